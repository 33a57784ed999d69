use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result};
use jointbase_core::robot::{self, Frame, Language, Order, Plan, Split};
use jointbase_store::operations::PlanRobots;
use jointbase_store::{Error, RevisionRef, Robot};
use serde_json::json;

use crate::arguments::{At, FilterArgs, one_of};
use crate::context::{Context, Exit, note};
use crate::files;
use crate::render::count;

/// Write tool poses for offline robot programming. Reach and collisions are not checked
#[derive(clap::Args)]
pub struct Args {
    /// The project's name
    project: String,
    /// What to write [default: by the ending of --output, else json]
    #[arg(long, value_parser = one_of(Language::ALL, Language::name))]
    format: Option<Language>,
    /// A file; for krl and rapid a folder, or one program's .src or .mod file [default: standard output]
    #[arg(short, long, value_name = "FILE|FOLDER")]
    output: Option<PathBuf>,
    #[command(flatten)]
    at: At,
    /// Only the operations that were added, moved, changed or removed after this revision
    #[arg(long, value_name = "REVISION")]
    since: Option<RevisionRef>,
    /// A program for each set of parts, each type, or each value of a custom attribute
    #[arg(long, value_name = "part|type|ATTRIBUTE")]
    split: Option<Split>,
    /// As in the master, by a short tour, or by a custom attribute. A line is never reversed
    #[arg(long, default_value = "master", value_name = "master|tour|ATTRIBUTE")]
    order: Order,
    /// Where the vehicle's origin is in the cell, in mm and degrees about z, y and x
    #[arg(long, value_name = "X,Y,Z,A,B,C", allow_hyphen_values = true)]
    frame: Option<Frame>,
    /// Add a pose before and after each operation, this far out along the normal
    #[arg(long, value_name = "MM")]
    approach: Option<f64>,
    /// Point the tool's z axis against the normal
    #[arg(long)]
    flip: bool,
    /// The normal of whatever has none. Without it, krl and rapid refuse those
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true)]
    default_normal: Option<String>,
    #[command(flatten)]
    filter: FilterArgs,
}

fn language_of(path: &Path) -> Option<Language> {
    match path.extension()?.to_ascii_lowercase().to_str()? {
        "csv" => Some(Language::Csv),
        "src" | "dat" => Some(Language::Krl),
        "mod" => Some(Language::Rapid),
        _ => None,
    }
}

fn tell(plan: &Plan) {
    if plan.operations.is_empty() {
        note(if plan.since.is_some() {
            "No operation differs."
        } else {
            "warning: there is no operation; is the filter right?"
        });
    }
    let notes = [
        ("no orientation", &plan.without_normal),
        ("left out", &plan.skipped),
        ("warning", &plan.warnings),
    ];
    for (kind, notes) in notes {
        notes
            .iter()
            .for_each(|one| note(format!("{kind}: {}", one.message)));
    }
    for program in &plan.programs {
        let (name, operations) = (&program.name, count(program.operation_count, "operation"));
        note(format!(
            "{name}: {operations}, {:.0} mm of travel ({:.0} mm in the master's order)",
            program.travel_after, program.travel_before
        ));
    }
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let Self {
            project,
            format,
            output,
            at: At { revision },
            since,
            split,
            order,
            frame,
            approach,
            flip,
            default_normal,
            filter,
        } = self;
        let format = format
            .or_else(|| language_of(output.as_deref()?))
            .unwrap_or_default();
        let (frame, filter) = (frame.unwrap_or_default(), filter.into());
        let request = Robot {
            revision,
            since,
            format,
            split,
            order,
            frame,
            approach,
            flip,
            default_normal,
            filter,
        };
        let plan = context.run(PlanRobots { project, request })?;

        let output = output.filter(|path| !files::is_standard_stream(path));
        let is_program = matches!(format, Language::Krl | Language::Rapid);
        let named = output.as_deref().filter(|path| {
            is_program && matches!(language_of(path), Some(Language::Krl | Language::Rapid))
        });
        let written = robot::files(
            &plan,
            format,
            named.and_then(|path| path.file_stem()?.to_str()),
        )
        .map_err(Error::invalid)?;
        tell(&plan);
        let Some(output) = &output else {
            if context.json && format != Language::Json {
                return context.show(
                    &Vec::from_iter(
                        written
                            .iter()
                            .map(|(name, content)| json!({ "file": name, "content": content })),
                    ),
                    |_| String::new(),
                );
            }
            return files::print(
                written
                    .iter()
                    .flat_map(|(_, content)| content.bytes())
                    .collect(),
            );
        };
        if is_program && named.is_none() {
            std::fs::create_dir_all(output)
                .with_context(|| format!("cannot make {}", output.display()))?;
        }
        let path_of = |name: &String| match (is_program, named) {
            (false, _) => output.clone(),
            (true, Some(path)) => path.with_file_name(name),
            (true, None) => output.join(name),
        };
        files::replace_all(
            context,
            written
                .iter()
                .map(|(name, content)| (path_of(name), content.as_bytes())),
        )
    }
}
