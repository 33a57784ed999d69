use anyhow::Result;
use jointbase_store::operations::{CreateTag, ListTags};

use crate::arguments::At;
use crate::context::{Context, Exit};
use crate::render::{table, time};

/// Name a revision for good, or list the tags. A tag serves wherever a revision does
#[derive(clap::Args)]
pub struct Args {
    /// The project's name
    project: String,
    /// The new tag
    name: Option<String>,
    #[command(flatten)]
    at: At,
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let Self {
            project,
            name,
            at: At { revision },
        } = self;
        if let Some(name) = name {
            let tag = context.run(CreateTag {
                project,
                name,
                revision,
            })?;
            return context.show(&tag, |tag| {
                format!("{} names revision {}.", tag.name, tag.revision)
            });
        }
        context.show(&context.run(ListTags { project })?, |tags| {
            let rows = tags.iter().cloned().map(|tag| {
                [
                    tag.name,
                    tag.revision.to_string(),
                    tag.author,
                    time(tag.created_at),
                ]
            });
            table(
                ["tag", "revision", "author", "time"],
                rows,
                "There is no tag yet.",
            )
        })
    }
}
