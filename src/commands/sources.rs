use anyhow::Result;
use jointbase_store::Source;
use jointbase_store::operations::ListSources;

use crate::context::{Context, Exit};
use crate::render::{list, table, time};

/// List the working copies that have pushed. What each last said is the base of its next file
#[derive(clap::Args)]
pub struct Args {
    /// The project's name
    project: String,
}

const HEADINGS: [&str; 7] = [
    "role",
    "source",
    "connections",
    "pushes",
    "held",
    "last author",
    "last push",
];

fn row(source: &Source) -> [String; 7] {
    [
        source.role.clone(),
        source.name.clone(),
        source.connections.to_string(),
        source.contributions.to_string(),
        list(&source.held),
        source.last_author.clone(),
        time(source.last_pushed_at),
    ]
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let sources = context.run(ListSources::new(self.project))?;
        context.show(&sources, |all| {
            table(HEADINGS, all.iter().map(row), "No source has pushed yet.")
        })
    }
}
