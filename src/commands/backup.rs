use std::path::PathBuf;

use anyhow::{Context as _, Result, ensure};
use jointbase_store::Store;
use serde_json::json;

use crate::backend::spinner;
use crate::context::{Context, Exit};
use crate::files;

/// Copy a SQLite store to a new file while it is in use
#[derive(clap::Args)]
pub struct Args {
    /// The copy, which must not exist yet
    file: PathBuf,
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let (store, name) = (Store::open(&context.location()?)?, self.file.display());
        // The file may be a store with contributions of its own.
        ensure!(
            !self.file.exists(),
            "{name} exists, and a backup replaces nothing; give a new name"
        );
        let failed = || format!("cannot write {name}");
        let (draft, bar) = (
            files::draft_of(&self.file).with_context(failed)?,
            spinner("copying"),
        );
        store.backup(draft.path())?;
        draft.as_file().sync_all().with_context(failed)?;
        draft
            .persist_noclobber(&self.file)
            .map_err(|error| error.error)
            .with_context(failed)?;
        drop(bar);
        context.show(&json!({ "file": name.to_string() }), |_| {
            format!("Copied {} to {name}.", store.location())
        })
    }
}
