use anyhow::Result;
use jointbase_store::operations::ShowLog;
use jointbase_store::{Log, RevisionInfo};

use crate::context::{Context, Exit};
use crate::render::{list, table, time};

/// List the revisions of a project, a part or a connection, newest first
#[derive(clap::Args)]
pub struct Args {
    /// The project's name
    project: String,
    /// Only those that changed a connection of this part
    #[arg(long)]
    part: Option<String>,
    /// Only those that changed this connection: its label, its id, or ident=NUMBER
    #[arg(long)]
    connection: Option<String>,
    /// Only those made in this role
    #[arg(long)]
    role: Option<String>,
    /// Only the newest N
    #[arg(short = 'n', long, value_name = "N")]
    limit: Option<usize>,
}

fn row(info: &RevisionInfo) -> [String; 7] {
    let RevisionInfo {
        revision,
        time: made,
        role,
        author,
        added,
        changed,
        deleted,
        tags,
        message,
        ..
    } = info.clone();
    [
        revision.to_string(),
        time(made),
        role,
        author,
        format!("+{added} ~{changed} -{deleted}"),
        list(tags),
        message,
    ]
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let Self {
            project,
            part,
            connection,
            role,
            limit,
        } = self;
        let revisions = context.run(ShowLog {
            project,
            wanted: Log {
                part,
                connection,
                role,
                before: None,
                limit,
            },
        })?;
        let headings = [
            "revision",
            "time",
            "role",
            "author",
            "connections",
            "tags",
            "message",
        ];
        context.show(&revisions, |revisions| {
            table(headings, revisions.iter().map(row), "No revision to list.")
        })
    }
}
