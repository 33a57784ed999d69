//! The checks of a revision, by the project's present settings.

use foldhash::HashMap;
use jointbase_core::check::{self, Inspection, Product};
use jointbase_core::model::Revision;
use uuid::Uuid;

use super::Filter;
use crate::master::Master;
use crate::{Project, Result, RevisionRef};

/// The last step of a path, as any system writes it.
fn base_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

impl Master<'_> {
    pub(crate) fn check(&mut self, revision: Revision, filter: &Filter) -> Result<Inspection> {
        let (all, wanted) = (
            self.filtered(revision, &Filter::default())?,
            self.matching(revision, filter)?,
        );
        let connections =
            Vec::from_iter(all.iter().map(|stored| (stored.id, &stored.version.fields)));
        let made = self.revisions(all.iter().map(|stored| stored.version.created))?;
        let files: HashMap<Revision, Option<String>> = made
            .into_iter()
            .map(|info| (info.revision, info.file_name))
            .collect();
        let is_from_file = |id: Uuid, name: &str| {
            let added = all
                .binary_search_by_key(&id, |stored| stored.id)
                .ok()
                .map(|index| all[index].version.created);
            added
                .and_then(|revision| files.get(&revision)?.as_deref())
                .is_some_and(|own| base_name(own) == base_name(name))
        };
        let product = Product {
            revision,
            connections: &connections,
            structure: &self.structure(revision)?,
            is_from_file: &is_from_file,
        };
        let is_wanted = |id: Option<_>| {
            wanted
                .as_ref()
                .is_none_or(|ids| id.is_some_and(|id| ids.binary_search(&id).is_ok()))
        };
        Ok(check::inspect(
            &product,
            is_wanted,
            &self.settings()?.checks,
        ))
    }
}

impl Project {
    /// The filter narrows what is reported. The connections that pass are still held against all others.
    pub fn check(&self, revision: &RevisionRef, filter: &Filter) -> Result<Inspection> {
        self.store.report("checking");
        self.read(|master| {
            master
                .revision(revision)
                .and_then(|revision| master.check(revision, filter))
        })
    }
}
