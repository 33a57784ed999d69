use std::path::PathBuf;

use anyhow::Result;
use jointbase_core::xmcf;
use serde_json::json;

use crate::context::{Context, Exit, InFile, diagnose, note};
use crate::files::{self, Target};
use crate::render::count;

/// Merge three complete χMCF files, with no database. Where they conflict, the result holds our side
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
        let [base, ours, theirs] = paths.map(|path| files::read_xmcf(path));
        let merged = jointbase_core::files::merge(base?, ours?, theirs?)
            .map_err(|(file, faults)| InFile::new(paths[file].display(), faults))?;
        let mut content = Vec::new();
        xmcf::write(&merged.export(), &mut content)?;
        match self.target.file() {
            Some(path) => files::replace(path, |sink| Ok(sink.write_all(&content)?))?,
            None if context.json => {}
            None => drop(files::print(content.clone())?),
        }

        diagnose(&self.theirs.to_string_lossy(), &merged.warnings);
        for conflict in &merged.conflicts {
            note(format!("Conflict ({}): {conflict}.", conflict.kind.name()));
        }
        let is_clean = merged.conflicts.is_empty();
        if !is_clean {
            let conflicts = count(merged.conflicts.len(), "conflict");
            note(format!(
                "{conflicts}: the master is our file, and the result holds its side of each."
            ));
        }
        let result = json!({
            "status": if is_clean { "merged" } else { "conflicted" },
            "conflicts": merged.conflicts,
            "changes": merged.changes,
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
