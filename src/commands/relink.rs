use anyhow::Result;
use jointbase_store::operations::ApplyRelink;
use jointbase_store::{Relink, RevisionRef};

use crate::arguments::SubmissionArgs;
use crate::context::{Context, Exit};
use crate::render;

/// Say that two connections are one, or that a push took one connection for another
#[derive(clap::Args)]
pub struct Args {
    /// The project's name
    project: String,
    /// Its label, its id, or ident=NUMBER. Of two, this one keeps its id
    connection: String,
    /// The connection that is the same. Its fields and history join the first's
    #[arg(required_unless_present = "separate")]
    twin: Option<String>,
    /// The match was wrong: the connection goes back to what it was, and what was pushed becomes a new one
    #[arg(long, conflicts_with = "twin")]
    separate: bool,
    /// The revision of the wrong match [default: the last that moved, renamed or retyped it]
    #[arg(long, conflicts_with = "twin")]
    revision: Option<RevisionRef>,
    #[command(flatten)]
    submission: SubmissionArgs,
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let relink = match self.twin {
            Some(twin) => Relink::Join {
                keep: self.connection,
                twin,
            },
            None => Relink::Separate {
                connection: self.connection,
                revision: self.revision,
            },
        };
        let request = ApplyRelink::new(self.project.clone(), self.submission.into(), relink);
        render::report(context, &self.project, &context.run(request)?)
    }
}
