use anyhow::Result;
use jointbase_store::Store;
use serde_json::json;

use crate::backend::spinner;
use crate::context::{Context, Exit};
use crate::render::count;

/// Copy every project with its history, and the tokens, into an empty database
#[derive(clap::Args)]
pub struct Args {
    /// A postgres:// URL, or a SQLite file
    target: String,
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let (from, to) = (
            Store::open(&context.location()?)?,
            Store::open_or_create(&self.target.parse()?)?,
        );
        let bar = spinner("copying");
        from.copy_to(&to)?;
        drop(bar);
        let names = Vec::from_iter(
            to.projects(&context.caller())?
                .iter()
                .map(|project| project.name().to_owned()),
        );
        context.show(&json!({ "projects": names }), |_| {
            format!(
                "Copied {} to {}.",
                count(names.len(), "project"),
                to.location()
            )
        })
    }
}
