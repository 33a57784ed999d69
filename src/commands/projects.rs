use anyhow::Result;
use jointbase_store::operations::ListProjects;

use crate::context::{Context, Exit};
use crate::render::{table, time};

/// List the projects
#[derive(clap::Args)]
pub struct Args {}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        context.show(&context.run(ListProjects {})?, |projects| {
            let rows = projects.iter().map(|project| {
                [
                    project.name.clone(),
                    project.head.to_string(),
                    time(project.created_at),
                ]
            });
            table(
                ["project", "revision", "created"],
                rows,
                "There is no project yet; `jointbase init` makes one.",
            )
        })
    }
}
