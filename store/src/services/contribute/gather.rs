//! Loads as much of the master as one merge needs. A small push must not load the project.

use diesel::prelude::*;
use foldhash::HashSet;
use jointbase_core::history::{History, Version};
use jointbase_core::model::{ExportStamp, Fields, Revision};
use jointbase_merge::{Needs, Snapshot};
use uuid::Uuid;

use super::memory::{Pages, Shelf};
use crate::db::IN_LIST;
use crate::db::rows::Id;
use crate::db::schema::{connections, contributions};
use crate::master::{Detail, Master, Which, cells};
use crate::{ErrorKind, Project, Result};

/// A contribution with more than this share of the project's connections is quicker to merge against all of them.
const LARGE_SHARE: usize = 20;

/// The labels, idents and cells at which an incoming connection's match can be.
#[derive(Default)]
struct Leads<'a> {
    labels: HashSet<&'a str>,
    idents: HashSet<i64>,
    cells: HashSet<i64>,
}

impl<'a> Leads<'a> {
    fn of(leads: jointbase_merge::Leads<'a>) -> Self {
        let cells = leads
            .places
            .iter()
            .flat_map(|place| cells::around(place.geometry, place.reach))
            .collect();
        Self {
            labels: leads.labels,
            idents: leads.idents,
            cells,
        }
    }

    fn lead_to(&self, fields: &Fields) -> bool {
        fields
            .label()
            .is_some_and(|label| self.labels.contains(label))
            || fields
                .ident()
                .is_some_and(|ident| self.idents.contains(&ident))
            || fields
                .geometry()
                .is_some_and(|geometry| self.cells.contains(&cells::of(geometry)))
    }
}

fn histories(versions: Vec<(Uuid, Version)>) -> Vec<History> {
    versions
        .into_iter()
        .map(|(id, head)| History::new(id, head))
        .collect()
}

/// All connections of one revision. They are of use if that is still the head once the project is locked.
pub struct Preloaded {
    revision: Revision,
    connections: Vec<History>,
}

impl Project {
    /// Loads the master while a file is being read, if the file's size says that the merge will need all of it.
    pub(super) fn preload(&self, file_bytes: usize) -> Result<Option<Preloaded>> {
        /// More than one connection takes in a usual file.
        const BYTES_EACH: usize = 1000;
        // Beyond this, the file and the master together would take too much memory.
        if !(1 << 20..128 << 20).contains(&file_bytes) {
            return Ok(None);
        }
        self.read(|master| {
            let total = master
                .revision_row(master.head)?
                .map_or(0, |row| row.connection_count as usize);
            let is_needed = file_bytes / BYTES_EACH * LARGE_SHARE > total;
            let all = is_needed
                .then(|| master.connections(master.head, Which::All, Detail::Full))
                .transpose()?;
            Ok(all.map(|all| Preloaded {
                revision: master.head,
                connections: histories(all),
            }))
        })
    }
}

impl Master<'_> {
    pub fn gather(
        &mut self,
        needs: &Needs<'_>,
        shelf: Option<Shelf>,
        preloaded: Option<Preloaded>,
    ) -> Result<Snapshot> {
        let head = self.head;
        let mut snapshot = Snapshot::default();
        snapshot.head = head;
        snapshot.policy = self.settings()?.policy();
        let total = self
            .revision_row(head)?
            .map_or(0, |row| row.connection_count as usize);
        let renames_parts = !self.part_ids(needs.renamed_parts())?.is_empty();
        if needs.everything() || renames_parts || needs.searches() * LARGE_SHARE > total {
            snapshot.connections = match preloaded.filter(|preloaded| preloaded.revision == head) {
                Some(preloaded) => preloaded.connections,
                None => histories(self.connections(head, Which::All, Detail::Full)?),
            };
            snapshot.shared = histories(self.shared(head, Which::All)?);
            snapshot.memory = shelf
                .map(|shelf| self.recall(shelf, Pages::All))
                .transpose()?
                .unwrap_or_default();
        } else {
            snapshot.is_partial = true;
            let mut ids = self.candidates(needs.leads(&snapshot.policy), shelf)?;
            snapshot.connections =
                histories(self.connections(head, Which::Ids(&ids), Detail::Full)?);
            snapshot.shared = histories(self.shared(head, Which::Ids(&needs.shared_ids()))?);
            ids.extend(snapshot.shared.iter().map(|history| history.id));
            snapshot.memory = shelf
                .map(|shelf| self.recall(shelf, Pages::Holding(&ids)))
                .transpose()?
                .unwrap_or_default();
        }
        self.add_older_versions(&mut snapshot, needs)?;
        if self.add_holders_of_freed_idents(&mut snapshot, needs)? {
            self.add_older_versions(&mut snapshot, needs)?;
        }

        snapshot.aliases = self.aliases(needs.alias_names(&snapshot))?;

        let idents = connections::table.filter(
            connections::project_id
                .eq(self.project)
                .and(connections::ident.is_not_null()),
        );
        let highest: Option<Option<i64>> = first!(
            self.db,
            idents
                .select(connections::ident)
                .order(connections::ident.desc())
        )?;
        snapshot.highest_ident = highest.flatten().unwrap_or_default();
        if let Some(shelf) = shelf.filter(|_| needs.everything()) {
            let own = contributions::table.filter(
                contributions::project_id
                    .eq(self.project)
                    .and(contributions::source_id.eq(shelf.source)),
            );
            let revisions: Vec<Option<Revision>> =
                load!(self.db, own.select(contributions::revision))?;
            snapshot.own_revisions = revisions.into_iter().flatten().collect();
        }
        if let Some(stamp) = needs.selection().filter(|stamp| stamp.revision <= head) {
            snapshot.selected = self.selected(stamp)?;
        }
        Ok(snapshot)
    }

    /// A filter that someone has spoilt, or that is another project's, has selected nothing.
    fn selected(&mut self, stamp: &ExportStamp) -> Result<Vec<Uuid>> {
        let Some(filter) = stamp
            .filter
            .as_deref()
            .and_then(|json| serde_json::from_str(json).ok())
        else {
            return Ok(Vec::new());
        };
        match self.matching(stamp.revision, &filter) {
            Err(error) if error.kind == ErrorKind::Storage => Err(error),
            found => Ok(found.ok().flatten().unwrap_or_default()),
        }
    }

    /// Every connection that is stamped, or that ever had, or is known to the source by, a fitting label, ident or place.
    fn candidates(
        &mut self,
        leads: jointbase_merge::Leads<'_>,
        shelf: Option<Shelf>,
    ) -> Result<Vec<Uuid>> {
        let mut ids = leads.stamped.clone();
        let leads = Leads::of(leads);
        ids.extend(self.holders(&leads)?);
        if let Some(shelf) = shelf {
            ids.extend(
                self.recall(shelf, Pages::Straying)?
                    .into_iter()
                    .filter(|(_, memory)| leads.lead_to(&memory.said))
                    .map(|(id, _)| id),
            );
        }
        ids.sort_unstable();
        ids.dedup();
        Ok(ids)
    }

    fn holders(&mut self, leads: &Leads<'_>) -> Result<Vec<Uuid>> {
        let mut ids: Vec<Id> = Vec::new();
        macro_rules! look_up {
            ($column:ident, $values:expr) => {
                for chunk in Vec::from_iter($values.iter().copied()).chunks(IN_LIST) {
                    let query = connections::table.filter(
                        connections::project_id
                            .eq(self.project)
                            .and(connections::$column.eq_any(chunk)),
                    );
                    ids.append(&mut load!(
                        self.db,
                        query.select(connections::id).distinct()
                    )?);
                }
            };
        }
        look_up!(label, leads.labels);
        look_up!(ident, leads.idents);
        look_up!(cell, leads.cells);
        Ok(ids.into_iter().map(|id| id.0).collect())
    }

    fn add_older_versions(&mut self, snapshot: &mut Snapshot, needs: &Needs<'_>) -> Result<()> {
        for missing in needs.older_versions(snapshot).chunk_by(|a, b| a.0 == b.0) {
            let (revision, ids) = (
                missing[0].0,
                Vec::from_iter(missing.iter().map(|(_, id)| *id)),
            );
            let loaded = [
                self.connections(revision, Which::Ids(&ids), Detail::Full)?,
                self.shared(revision, Which::Ids(&ids))?,
            ];
            for (histories, versions) in [&mut snapshot.connections, &mut snapshot.shared]
                .into_iter()
                .zip(loaded)
            {
                for (id, version) in versions {
                    if let Ok(index) = histories.binary_search_by_key(&id, |history| history.id) {
                        histories[index].older.push(version);
                    }
                }
            }
        }
        Ok(())
    }

    /// A deleted connection that comes back may find its ident taken. It returns whether any holder was missing.
    fn add_holders_of_freed_idents(
        &mut self,
        snapshot: &mut Snapshot,
        needs: &Needs<'_>,
    ) -> Result<bool> {
        let idents = needs.freed_idents(snapshot);
        let mut missing = self.holders(&Leads {
            idents,
            ..Leads::default()
        })?;
        missing.retain(|id| {
            snapshot
                .connections
                .binary_search_by_key(id, |history| history.id)
                .is_err()
        });
        if !missing.is_empty() {
            snapshot.connections.extend(histories(self.connections(
                self.head,
                Which::Ids(&missing),
                Detail::Full,
            )?));
            snapshot.connections.sort_by_key(|history| history.id);
        }
        Ok(!missing.is_empty())
    }
}
