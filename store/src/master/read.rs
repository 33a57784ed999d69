//! Reads the versions that were valid at one revision. Those rows never change, so this needs no transaction.

use std::sync::mpsc::sync_channel;

use diesel::prelude::*;
use foldhash::{HashMap, HashSet};
use jointbase_core::history::Version;
use jointbase_core::model::{Field, Revision, Value};
use jointbase_core::parallel;
use uuid::Uuid;

use super::Master;
use super::encoding::Entries;
use crate::db::IN_LIST;
use crate::db::rows::{AppdataRow, ConnectionRow, CustomRow, Id, SharedRow};
use crate::db::schema::{appdata, connections, custom_attributes, shared_fields};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug)]
pub enum Which<'a> {
    All,
    Ids(&'a [Uuid]),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Detail {
    Full,
    /// Without custom attributes and appdata.
    Standard,
}

/// Runs `$body` for the rows of `$table` that were valid at `$revision` and that `$which` picks by `$id`.
macro_rules! each_valid {
    ($master:expr, $table:ident::$id:ident, $revision:expr, $which:expr, |$row:ident: $kind:ty| $body:expr) => {{
        let valid = $table::table
            .filter($table::project_id.eq($master.project))
            .filter($table::valid_to.gt($revision))
            .filter($table::valid_from.le($revision));
        match $which {
            Which::All => each!($master.db, valid, |$row: $kind| $body),
            Which::Ids(ids) => {
                for chunk in ids.chunks(IN_LIST) {
                    each!(
                        $master.db,
                        valid.filter($table::$id.eq_any(chunk.iter().copied().map(Id))),
                        |$row: $kind| $body
                    );
                }
            }
        }
    }};
}

/// Custom attributes and appdata by what they belong to.
type Attached = HashMap<Uuid, Entries>;

/// Builds versions from rows.
#[derive(Default)]
struct Assembly {
    attached: Attached,
    entries: Entries,
    versions: Vec<(Uuid, Version)>,
    groups: Vec<Option<i32>>,
}

impl Assembly {
    fn finish(&mut self, id: Uuid, mut version: Version) {
        self.entries
            .extend(self.attached.remove(&id).unwrap_or_default());
        version.fields = self.entries.drain(..).collect();
        self.versions.push((id, version));
    }

    fn connection(&mut self, row: ConnectionRow) -> Result<()> {
        let id = row.id.0;
        self.groups.push(row.group_id);
        row.decode(&mut self.entries)
            .map(|version| self.finish(id, version))
    }

    fn sorted(mut self) -> Vec<(Uuid, Version)> {
        self.versions.sort_unstable_by_key(|(id, _)| *id);
        self.versions.dedup_by_key(|(id, _)| *id);
        self.versions
    }
}

impl Master<'_> {
    /// Connections by ascending id, which is the order in which they were added. Deleted ones have no fields.
    pub fn connections(
        &mut self,
        revision: Revision,
        which: Which<'_>,
        detail: Detail,
    ) -> Result<Vec<(Uuid, Version)>> {
        let mut assembly = Assembly::default();
        if detail == Detail::Full {
            // Connections with one attribute share its name.
            let mut names: HashSet<Field> = HashSet::default();
            each_valid!(
                self,
                custom_attributes::connection_id,
                revision,
                which,
                |row: CustomRow| {
                    let (field, value) = row.decode()?;
                    let field = names.get(&field).cloned().unwrap_or_else(|| field.clone());
                    names.insert(field.clone());
                    assembly
                        .attached
                        .entry(row.connection_id.0)
                        .or_default()
                        .push((field, value));
                }
            );
            self.appdata(revision, which, &mut assembly.attached)?;
        }
        if let Which::Ids(_) = which {
            each_valid!(
                self,
                connections::id,
                revision,
                which,
                |row: ConnectionRow| assembly.connection(row)?
            );
            return self.fill_in_partners(assembly);
        }
        // Decoding takes as long as fetching, so a whole project's rows go to another thread for it.
        let (sender, batches) = sync_channel::<Vec<ConnectionRow>>(4);
        let fetch = || {
            let (sender, mut batch) = (sender, Vec::new());
            each_valid!(
                self,
                connections::id,
                revision,
                which,
                |row: ConnectionRow| {
                    batch.push(row);
                    if batch.len() == 512
                        && sender
                            .send(std::mem::replace(&mut batch, Vec::with_capacity(512)))
                            .is_err()
                    {
                        break;
                    }
                }
            );
            let _ = sender.send(batch);
            Result::<()>::Ok(())
        };
        let (fetched, decoded) = parallel::join(fetch, || {
            batches
                .into_iter()
                .flatten()
                .try_for_each(|row| assembly.connection(row))
        });
        fetched.and(decoded)?;
        self.fill_in_partners(assembly)
    }

    /// The connections of these groups, without custom attributes and appdata.
    pub fn connections_in(
        &mut self,
        revision: Revision,
        groups: &[i32],
    ) -> Result<Vec<(Uuid, Version)>> {
        let mut assembly = Assembly::default();
        for chunk in groups.chunks(IN_LIST) {
            let query = connections::table
                .filter(
                    connections::project_id
                        .eq(self.project)
                        .and(connections::group_id.eq_any(chunk)),
                )
                .filter(
                    connections::valid_to
                        .gt(revision)
                        .and(connections::valid_from.le(revision)),
                );
            each!(self.db, query.clone(), |row: ConnectionRow| assembly
                .connection(row)?);
        }
        self.fill_in_partners(assembly)
    }

    fn fill_in_partners(&mut self, mut assembly: Assembly) -> Result<Vec<(Uuid, Version)>> {
        let groups = self.groups_by_id(assembly.groups.iter().flatten().copied())?;
        for ((_, version), group) in assembly.versions.iter_mut().zip(&assembly.groups) {
            if let Some(group) = group {
                let partners = groups
                    .get(group)
                    .ok_or_else(|| Error::damaged(format!("group {group} is missing")))?;
                version
                    .fields
                    .set(Field::PARTNERS, Value::Partners(partners.clone()));
            }
        }
        Ok(assembly.sorted())
    }

    /// The fields of groups and of the root.
    pub fn shared(&mut self, revision: Revision, which: Which<'_>) -> Result<Vec<(Uuid, Version)>> {
        let (mut assembly, mut rows) = (Assembly::default(), Vec::new());
        each_valid!(
            self,
            shared_fields::id,
            revision,
            which,
            |row: SharedRow| rows.push(row)
        );
        self.appdata(
            revision,
            Which::Ids(&Vec::from_iter(rows.iter().map(|row| row.id.0))),
            &mut assembly.attached,
        )?;
        for row in rows {
            let id = row.id.0;
            row.decode(&mut assembly.entries)
                .map(|version| assembly.finish(id, version))?;
        }
        Ok(assembly.sorted())
    }

    fn appdata(
        &mut self,
        revision: Revision,
        which: Which<'_>,
        attached: &mut Attached,
    ) -> Result<()> {
        each_valid!(
            self,
            appdata::subject_id,
            revision,
            which,
            |row: AppdataRow| attached
                .entry(row.subject_id.0)
                .or_default()
                .push(row.decode()?)
        );
        Ok(())
    }

    /// The connections, and the groups and root, that any revision after `from` and up to `to` has changed.
    pub fn changed_between(&mut self, from: Revision, to: Revision) -> Result<[Vec<Uuid>; 2]> {
        macro_rules! changed {
            ($table:ident) => {{
                let query = $table::table.filter(
                    $table::project_id
                        .eq(self.project)
                        .and($table::valid_from.between(from + 1, to)),
                );
                let ids: Vec<Id> = load!(self.db, query.select($table::id))?;
                let mut ids = Vec::from_iter(ids.into_iter().map(|id| id.0));
                ids.sort_unstable();
                ids.dedup();
                ids
            }};
        }
        Ok([changed!(connections), changed!(shared_fields)])
    }

    /// For each of these connections, the revisions up to the head that have changed it, oldest first.
    pub fn revisions_of(&mut self, ids: &[Uuid]) -> Result<HashMap<Uuid, Vec<Revision>>> {
        let mut found: HashMap<Uuid, Vec<Revision>> = HashMap::default();
        for chunk in ids.chunks(IN_LIST) {
            let query = connections::table.filter(
                connections::project_id
                    .eq(self.project)
                    .and(connections::id.eq_any(chunk.iter().copied().map(Id))),
            );
            let rows: Vec<(Id, Revision)> = load!(
                self.db,
                query.select((connections::id, connections::valid_from))
            )?;
            for (id, revision) in rows
                .into_iter()
                .filter(|(_, revision)| *revision <= self.head)
            {
                found.entry(id.0).or_default().push(revision);
            }
        }
        found
            .values_mut()
            .for_each(|revisions| revisions.sort_unstable());
        Ok(found)
    }
}
