use anyhow::Result;
use jointbase_store::Audit;
use jointbase_store::operations::{Fsck, ListProjects};

use crate::context::{Context, Exit};
use crate::render::count;

/// Verify the hash chain against the stored rows and originals
#[derive(clap::Args)]
pub struct Args {
    /// The project's name [default: all]
    project: Option<String>,
}

fn in_words(audit: &Audit) -> String {
    let Audit {
        project,
        revisions,
        contributions,
        hash,
        problems,
    } = audit;
    if !problems.is_empty() {
        return problems
            .iter()
            .map(|problem| format!("{project}: {problem}\n"))
            .collect();
    }
    let hash = hash
        .as_ref()
        .map(|hash| format!(", head {hash}"))
        .unwrap_or_default();
    format!(
        "{project} is sound: {}, {}{hash}\n",
        count(*revisions, "revision"),
        count(*contributions, "contribution")
    )
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let backend = context.backend()?;
        let names = match self.project {
            Some(name) => vec![name],
            None => backend
                .run(ListProjects {})?
                .into_iter()
                .map(|project| project.name)
                .collect(),
        };
        let audits = names
            .into_iter()
            .map(|project| backend.run(Fsck { project }))
            .collect::<Result<Vec<_>, _>>()?;
        context.show(&audits, |audits| audits.iter().map(in_words).collect())?;
        Ok(if audits.iter().all(|audit| audit.problems.is_empty()) {
            Exit::Done
        } else {
            Exit::Failed
        })
    }
}
