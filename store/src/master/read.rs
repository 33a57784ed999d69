//! Reads the versions that were valid at one revision. Those never change, so this needs no transaction.

use std::sync::mpsc::sync_channel;

use foldhash::{HashMap, HashSet};
use jointbase_core::history::Version;
use jointbase_core::model::{Field, Value};
use jointbase_core::parallel;
use uuid::Uuid;

use super::encoding::Entries;
use super::groups;
use crate::tables::rows::ConnectionRow;
use crate::tables::{self, GroupId, RevisionNumber, Tables, Which, attached};
use crate::{Error, Result};

/// How many rows go to the decoding thread at once.
const HANDED_OVER: usize = 512;

/// By ascending id, which is the order in which they were added. Deleted ones have no fields.
pub type Versions = Vec<(Uuid, Version)>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Detail {
    Full,
    /// Without custom attributes and appdata.
    Standard,
}

pub fn living(mut versions: Versions) -> Versions {
    versions.retain(|(_, version)| version.exists());
    versions
}

pub fn connections(
    tables: &mut Tables<'_>,
    revision: RevisionNumber,
    which: Which<'_>,
    detail: Detail,
) -> Result<Versions> {
    let mut assembly = Assembly::default();
    if detail == Detail::Full {
        assembly.attach_custom_attributes(tables, revision, which)?;
        assembly.attach_appdata(tables, revision, which)?;
    }
    match which {
        Which::All => assembly.add_all_connections(tables, revision)?,
        Which::Ids(_) => tables::connections::each_valid(tables, revision, which, |row| {
            assembly.add_connection(row)
        })?,
    }
    assembly.with_partners(tables)
}

/// The connections of these groups, without custom attributes and appdata.
pub fn connections_in(
    tables: &mut Tables<'_>,
    revision: RevisionNumber,
    groups: &[GroupId],
) -> Result<Versions> {
    let mut assembly = Assembly::default();
    tables::connections::each_in_groups(tables, revision, groups, |row| {
        assembly.add_connection(row)
    })?;
    assembly.with_partners(tables)
}

/// The fields of groups and of the root.
pub fn shared(
    tables: &mut Tables<'_>,
    revision: RevisionNumber,
    which: Which<'_>,
) -> Result<Versions> {
    let rows = tables::shared::valid(tables, revision, which)?;
    let ids: Vec<Uuid> = rows.iter().map(|row| row.id.0).collect();
    let mut assembly = Assembly::default();
    assembly.attach_appdata(tables, revision, Which::Ids(&ids))?;
    for (id, row) in ids.into_iter().zip(rows) {
        let version = row.decode(&mut assembly.entries)?;
        assembly.add(id, version);
    }
    Ok(assembly.sorted())
}

/// Builds versions from rows.
#[derive(Default)]
struct Assembly {
    /// Custom attributes and appdata by what they belong to.
    attached: HashMap<Uuid, Entries>,
    /// The fields of the version that is being built.
    entries: Entries,
    versions: Versions,
    /// The group of each of `versions`.
    groups: Vec<Option<GroupId>>,
}

impl Assembly {
    fn attach_custom_attributes(
        &mut self,
        tables: &mut Tables<'_>,
        revision: RevisionNumber,
        which: Which<'_>,
    ) -> Result<()> {
        // Connections with one attribute share the memory of its name.
        let mut names: HashSet<Field> = HashSet::default();
        attached::each_valid_custom(tables, revision, which, |row| {
            let (mut field, value) = row.decode()?;
            if let Some(known) = names.get(&field) {
                field = known.clone();
            } else {
                names.insert(field.clone());
            }
            self.attached
                .entry(row.connection_id.0)
                .or_default()
                .push((field, value));
            Ok(())
        })
    }

    fn attach_appdata(
        &mut self,
        tables: &mut Tables<'_>,
        revision: RevisionNumber,
        which: Which<'_>,
    ) -> Result<()> {
        attached::each_valid_appdata(tables, revision, which, |row| {
            self.attached
                .entry(row.subject_id.0)
                .or_default()
                .push(row.decode()?);
            Ok(())
        })
    }

    /// Decoding takes as long as fetching, so a whole project's rows go to another thread for it.
    fn add_all_connections(
        &mut self,
        tables: &mut Tables<'_>,
        revision: RevisionNumber,
    ) -> Result<()> {
        let (sender, batches) = sync_channel::<Vec<ConnectionRow>>(4);
        let fetch = move || {
            let hand_over = |batch| {
                sender
                    .send(batch)
                    .map_err(|_| Error::storage("decoding has stopped"))
            };
            let mut batch = Vec::new();
            tables::connections::each_valid(tables, revision, Which::All, |row| {
                batch.push(row);
                if batch.len() == HANDED_OVER {
                    hand_over(std::mem::replace(
                        &mut batch,
                        Vec::with_capacity(HANDED_OVER),
                    ))?;
                }
                Ok(())
            })?;
            hand_over(batch)
        };
        let decode = || {
            batches
                .into_iter()
                .flatten()
                .try_for_each(|row| self.add_connection(row))
        };
        let (fetched, decoded) = parallel::join(fetch, decode);
        // Fetching fails too once decoding has, so the latter's error is the cause.
        decoded?;
        fetched
    }

    fn add_connection(&mut self, row: ConnectionRow) -> Result<()> {
        let id = row.id.0;
        self.groups.push(row.group_id);
        let version = row.decode(&mut self.entries)?;
        self.add(id, version);
        Ok(())
    }

    fn add(&mut self, id: Uuid, mut version: Version) {
        self.entries
            .extend(self.attached.remove(&id).unwrap_or_default());
        version.fields = self.entries.drain(..).collect();
        self.versions.push((id, version));
    }

    fn with_partners(mut self, tables: &mut Tables<'_>) -> Result<Versions> {
        let sets = groups::partners(tables, self.groups.iter().flatten().copied())?;
        for ((_, version), group) in self.versions.iter_mut().zip(&self.groups) {
            let Some(group) = group else { continue };
            let partners = sets
                .get(group)
                .ok_or_else(|| Error::damaged(format!("group {group} is missing")))?;
            version
                .fields
                .set(Field::PARTNERS, Value::Partners(partners.clone()));
        }
        Ok(self.sorted())
    }

    fn sorted(mut self) -> Versions {
        self.versions.sort_unstable_by_key(|(id, _)| *id);
        self.versions.dedup_by_key(|(id, _)| *id);
        self.versions
    }
}
