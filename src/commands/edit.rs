use anyhow::Result;
use jointbase_core::edits::Edit;
use jointbase_core::rules;
use jointbase_store::operations::{ApplyEdits, FindConnection};
use jointbase_store::{RevisionRef, Submission};
use serde_json::{Map, Value};

use crate::arguments::SubmissionArgs;
use crate::context::{Context, Exit};
use crate::render;

/// Add, change or delete one connection without a file
#[derive(clap::Args)]
pub struct Args {
    /// The project's name
    project: String,
    /// Its label, its id, or ident=NUMBER
    #[arg(required_unless_present = "add")]
    connection: Option<String>,
    /// Give a field a value, in mm and the other default units
    #[arg(long, value_name = "FIELD=VALUE", value_parser = assignment, required_unless_present_any = ["unset", "delete"])]
    set: Vec<(String, Value)>,
    /// Remove a field
    #[arg(long, value_name = "FIELD")]
    unset: Vec<String>,
    /// Delete the connection
    #[arg(long, conflicts_with_all = ["set", "unset"])]
    delete: bool,
    /// Add a connection with the fields of --set, which include type and geometry
    #[arg(long, conflicts_with_all = ["connection", "unset", "delete"])]
    add: bool,
    /// The revision that you were looking at
    #[arg(long, default_value = "head", value_name = "REVISION")]
    base: RevisionRef,
    #[command(flatten)]
    submission: SubmissionArgs,
}

/// A field's name may hold `=` too, as in `contact[pid=1,pid=2]`.
fn assignment(text: &str) -> Result<(String, Value), String> {
    let mut splits = text
        .match_indices('=')
        .map(|(index, _)| (&text[..index], &text[index + 1..]));
    let first = splits.clone().next().ok_or("write it as FIELD=VALUE")?;
    let (name, value) = splits
        .find(|(name, _)| name.parse::<jointbase_core::model::Field>().is_ok())
        .unwrap_or(first);
    Ok((
        name.into(),
        rules::parse_typed(&name.parse()?, value)?.to_json(),
    ))
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let (backend, project) = (context.backend()?, self.project);
        let (base, edits) = match self.connection {
            None => (
                self.base,
                vec![Edit::Add {
                    fields: Map::from_iter(self.set),
                }],
            ),
            Some(text) => {
                let (connection, base) = backend.run(FindConnection {
                    project: project.clone(),
                    connection: text,
                    revision: self.base,
                })?;
                let unset = self
                    .unset
                    .into_iter()
                    .map(|field| Edit::Unset { connection, field });
                let set = self.set.into_iter().map(|(field, value)| Edit::Set {
                    connection,
                    field,
                    value,
                });
                (
                    RevisionRef::Number(base),
                    unset
                        .chain(set)
                        .chain(self.delete.then_some(Edit::Delete { connection }))
                        .collect(),
                )
            }
        };
        let submission = Submission {
            base: Some(base),
            ..self.submission.into()
        };
        render::report(
            context,
            &project,
            &backend.run(ApplyEdits {
                project: project.clone(),
                submission,
                edits,
            })?,
        )
    }
}
