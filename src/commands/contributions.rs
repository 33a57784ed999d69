use anyhow::Result;
use jointbase_store::operations::{ListContributions, Original, ShowContribution};
use jointbase_store::{Contribution, Contributions, Status};

use crate::arguments::one_of;
use crate::context::{Context, Exit};
use crate::files::Target;
use crate::render::{self, optional, table, time};

/// List what has been handed in, or show one contribution
#[derive(clap::Args)]
pub struct Args {
    /// The project's name
    project: String,
    /// Show this one. Of a held one, that is what would land now
    contribution: Option<i32>,
    /// Only those with this status
    #[arg(long, value_parser = one_of(&Status::ALL, Status::name), conflicts_with = "contribution")]
    status: Vec<Status>,
    /// Only the newest N
    #[arg(short = 'n', long, value_name = "N", conflicts_with = "contribution")]
    limit: Option<usize>,
    /// Give the very bytes that were handed in
    #[arg(long, requires = "contribution")]
    original: bool,
    #[command(flatten)]
    target: Target,
}

fn row(contribution: &Contribution) -> [String; 8] {
    let Contribution {
        number,
        status,
        revision,
        role,
        author,
        created_at,
        file_name,
        message,
        ..
    } = contribution.clone();
    [
        number.to_string(),
        status.name().into(),
        optional(&revision),
        role,
        author,
        time(created_at),
        optional(&file_name),
        message,
    ]
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let project = self.project;
        match self.contribution {
            Some(contribution) if self.original => {
                self.target
                    .download(context, &project, &Original { contribution })
            }
            Some(contribution) => {
                let report = context.run(ShowContribution {
                    project: project.clone(),
                    contribution,
                })?;
                render::report(context, &project, &report).map(|_| Exit::Done)
            }
            None => {
                let wanted = Contributions {
                    statuses: self.status,
                    before: None,
                    limit: self.limit,
                };
                let headings = [
                    "number", "status", "revision", "role", "author", "time", "file", "message",
                ];
                let all = context.run(ListContributions { project, wanted })?;
                context.show(&all, |all| {
                    table(headings, all.iter().map(row), "No contribution to list.")
                })
            }
        }
    }
}
