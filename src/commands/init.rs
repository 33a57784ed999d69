use anyhow::Result;
use jointbase_store::Store;
use jointbase_store::operations::Init;

use crate::context::{Context, Exit};

/// Make an empty project, and the database if there is none
#[derive(clap::Args)]
pub struct Args {
    /// Its name: letters, digits, hyphens, underscores and dots
    project: String,
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let project = context
            .backend_by(Store::open_or_create)?
            .run(Init { name: self.project })?;
        context.show(&project, |project| {
            format!(
                "Made the project {0}. Next: jointbase push {0} FILE --role design",
                project.name
            )
        })
    }
}
