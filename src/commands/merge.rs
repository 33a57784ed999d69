use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::Result;
use jointbase_core::{printable, xmcf};
use serde_json::json;

use crate::context::{Context, Exit, InFile, diagnose, note};
use crate::files::{self, Target};
use crate::render::count;

/// Merge three complete χMCF files, with no database. Where they conflict, the result holds our side, under a mark
#[derive(clap::Args)]
pub struct Args {
    /// The file that both sides began with
    base: PathBuf,
    /// Our side, which stays where there is a conflict
    ours: PathBuf,
    /// Their side
    theirs: PathBuf,
    #[command(flatten)]
    target: Target,
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let paths = [&self.base, &self.ours, &self.theirs];
        let inputs = [
            files::read(paths[0])?,
            files::read(paths[1])?,
            files::read(paths[2])?,
        ];
        let [base, ours, theirs] =
            [0, 1, 2].map(|side| files::parse_xmcf(paths[side], &inputs[side]));
        let merged = jointbase_core::files::merge(base?, ours?, theirs?)
            .map_err(|(file, faults)| InFile::new(paths[file].display(), faults))?;
        let mut content = Vec::new();
        xmcf::write(&merged.export(), &mut content)?;
        let lost_comments = lost_comments(&inputs[1..], &content);
        let conflicts: Vec<String> = merged
            .conflicts
            .iter()
            .map(|conflict| format!("Conflict ({}): {conflict}.", conflict.kind.name()))
            .collect();
        if !conflicts.is_empty() {
            xmcf::mark_conflicts(&mut content, &conflicts);
        }
        match self.target.file() {
            Some(path) => files::replace(path, |sink| Ok(sink.write_all(&content)?))?,
            None if context.json => {}
            None => drop(files::print(content.clone())?),
        }

        diagnose(&self.theirs.to_string_lossy(), &merged.warnings);
        if let Some(first) = lost_comments.first() {
            let comments = count(lost_comments.len(), "XML comment");
            let example = printable(first.chars().take(60));
            note(format!(
                "warning: a merge does not keep comments; the result lacks {comments}, such as \"{example}\""
            ));
        }
        conflicts.iter().for_each(note);
        let is_clean = merged.conflicts.is_empty();
        if !is_clean {
            let conflicts = count(merged.conflicts.len(), "conflict");
            note(format!(
                "{conflicts}: the master is our file, and the result holds its side of each. A comment at its top lists them, and must be deleted once they are settled."
            ));
        }
        let result = json!({
            "status": if is_clean { "merged" } else { "conflicted" },
            "conflicts": merged.conflicts,
            "changes": merged.changes,
            "lost_comments": lost_comments,
            "content": self.target.file().is_none().then(|| String::from_utf8_lossy(&content)),
        });
        context.show(&result, |_| String::new())?;
        Ok(if is_clean {
            Exit::Done
        } else {
            Exit::Conflicts
        })
    }
}

/// Each comment that one of the sides has and the result lacks, once. Those inside appdata are kept.
fn lost_comments(sides: &[Vec<u8>], result: &[u8]) -> Vec<String> {
    let mut seen: HashSet<String> = xmcf::comments(result).into_iter().collect();
    let mut lost: Vec<String> = sides.iter().flat_map(|side| xmcf::comments(side)).collect();
    lost.retain(|comment| seen.insert(comment.clone()));
    lost
}
