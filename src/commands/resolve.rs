use anyhow::Result;
use jointbase_core::merge::ConflictKind;
use jointbase_store::operations::ResolveConflicts;
use jointbase_store::{Answer, Resolve};

use crate::arguments::one_of;
use crate::context::{Context, Exit};
use crate::render;

/// Answer the conflicts of a held contribution. After the last, it merges again
#[derive(clap::Args)]
pub struct Args {
    /// The project's name
    project: String,
    /// The held contribution's number
    contribution: i32,
    /// The side that is right
    #[arg(long, required_unless_present = "value", conflicts_with = "value")]
    take: Option<Side>,
    /// A third value, in default units. For an identity conflict, the id of the candidate that is meant, or other pairs: 2=ID,3=new
    #[arg(long, allow_hyphen_values = true)]
    value: Option<String>,
    /// Only this conflict
    #[arg(long, value_name = "ID")]
    conflict: Vec<i32>,
    /// Only conflicts in this field: geometry, spotweld.diameter, custom.cae.*
    #[arg(long, value_name = "PATTERN")]
    field: Option<String>,
    /// Only conflicts of this kind
    #[arg(long, value_parser = one_of(&ConflictKind::ALL, ConflictKind::name))]
    kind: Option<ConflictKind>,
    /// The role to answer in. Only an owner can accept a change to an owned field
    #[arg(long)]
    role: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Side {
    /// Keep what the master has
    Master,
    /// Take what the contribution says
    Incoming,
    /// They are two connections
    Both,
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let Self {
            project,
            contribution,
            take,
            value,
            conflict: conflicts,
            field,
            kind,
            role,
        } = self;
        let take = match take {
            Some(Side::Master) => Answer::Master,
            Some(Side::Incoming) => Answer::Incoming,
            Some(Side::Both) => Answer::Both,
            None => Answer::Value(value.unwrap_or_default()),
        };
        let request = Resolve {
            contribution,
            take,
            conflicts,
            field,
            kind,
            role,
        };
        render::report(
            context,
            &project,
            &context.run(ResolveConflicts {
                project: project.clone(),
                request,
            })?,
        )
    }
}
