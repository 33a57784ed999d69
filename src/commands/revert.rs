use anyhow::Result;
use jointbase_store::RevisionRef;
use jointbase_store::operations::Revert;

use crate::arguments::SubmissionArgs;
use crate::context::{Context, Exit};
use crate::render;

/// Take a revision back with a new one. Later changes to the same fields are conflicts
#[derive(clap::Args)]
pub struct Args {
    /// The project's name
    project: String,
    /// A revision's number or a tag
    revision: RevisionRef,
    #[command(flatten)]
    submission: SubmissionArgs,
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let Self {
            project,
            revision,
            submission,
        } = self;
        let report = context.run(Revert {
            project: project.clone(),
            submission: submission.into(),
            revision,
        })?;
        render::report(context, &project, &report)
    }
}
