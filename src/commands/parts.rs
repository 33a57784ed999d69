use anyhow::Result;
use jointbase_store::operations::ListParts;

use crate::arguments::At;
use crate::context::{Context, Exit};
use crate::render::{list, table};

/// List the parts that have connections, with the pids and pnames that stand for them
#[derive(clap::Args)]
pub struct Args {
    /// The project's name
    project: String,
    #[command(flatten)]
    at: At,
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        context.show(
            &context.run(ListParts {
                project: self.project,
                revision: self.at.revision,
            })?,
            |parts| {
                let rows = parts.iter().map(|info| {
                    [
                        info.part.to_string(),
                        info.connection_count.to_string(),
                        list(&info.aliases),
                    ]
                });
                table(
                    ["part", "connections", "aliases"],
                    rows,
                    "No part has a connection.",
                )
            },
        )
    }
}
