//! The dictionaries of parts and of groups.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use jointbase_core::model::{Part, Partners};

use super::chain::Links;
use crate::tables::rows::{GroupPartRow, GroupRow, PartRow};
use crate::tables::{GroupId, Id, PartId, RevisionNumber, Tables, connections, groups, parts};
use crate::{Error, GroupInfo, Result};

pub fn partners(
    tables: &mut Tables<'_>,
    ids: impl IntoIterator<Item = GroupId>,
) -> Result<HashMap<GroupId, Partners>> {
    let mut ids: Vec<GroupId> = ids.into_iter().collect();
    // Neighbours mostly share a group, so this leaves little to sort.
    ids.dedup();
    ids.sort_unstable();
    ids.dedup();
    let mut found = HashMap::default();
    for (id, partners) in groups::partners(tables, &ids)? {
        if ids.binary_search(&id).is_ok() {
            found.insert(id, partners.parse().map_err(Error::damaged)?);
        }
    }
    Ok(found)
}

/// The ids of those sets that have ever had a connection.
pub fn ids<'p>(
    tables: &mut Tables<'_>,
    sets: impl IntoIterator<Item = &'p Partners>,
) -> Result<HashMap<&'p Partners, GroupId>> {
    let by_uuid: HashMap<Id, &Partners> = sets
        .into_iter()
        .map(|set| (Id(set.group_id()), set))
        .collect();
    let uuids: Vec<Id> = by_uuid.keys().copied().collect();
    let mut found = HashMap::default();
    for (uuid, id) in groups::with_uuids(tables, &uuids)? {
        if let Some(partners) = by_uuid.get(&uuid) {
            found.insert(*partners, id);
        }
    }
    Ok(found)
}

/// [`ids`] as a list.
pub fn id_list<'p>(
    tables: &mut Tables<'_>,
    sets: impl IntoIterator<Item = &'p Partners>,
) -> Result<Vec<GroupId>> {
    Ok(ids(tables, sets)?.into_values().collect())
}

/// The ids of those parts that have ever had a connection.
pub fn part_ids<'p>(
    tables: &mut Tables<'_>,
    wanted: impl IntoIterator<Item = &'p Part>,
) -> Result<HashMap<&'p Part, PartId>> {
    let by_name: HashMap<String, &Part> = wanted
        .into_iter()
        .map(|part| (part.to_string(), part))
        .collect();
    let names: Vec<&String> = by_name.keys().collect();
    let mut found = HashMap::default();
    for (name, id) in parts::named(tables, &names)? {
        if let Some(part) = by_name.get(&name) {
            found.insert(*part, id);
        }
    }
    Ok(found)
}

/// The groups that any of these parts has ever been in.
pub fn of_parts(tables: &mut Tables<'_>, wanted: &[Part]) -> Result<Vec<GroupId>> {
    let parts: Vec<PartId> = part_ids(tables, wanted)?.into_values().collect();
    let mut ids = groups::with_parts(tables, &parts)?;
    ids.sort_unstable();
    ids.dedup();
    Ok(ids)
}

/// The groups that name no part, or name one by pid or pname.
pub fn not_labelled(tables: &mut Tables<'_>) -> Result<Vec<GroupId>> {
    let parts = parts::without_label(tables)?;
    let mut ids = groups::with_parts(tables, &parts)?;
    ids.extend(id_list(tables, [&Partners::default()])?);
    ids.sort_unstable();
    ids.dedup();
    Ok(ids)
}

/// The groups that have connections at `revision`, of all or of those given, in order.
pub fn sizes(
    tables: &mut Tables<'_>,
    revision: RevisionNumber,
    among: Option<&[GroupId]>,
) -> Result<Vec<GroupInfo>> {
    let counts = connections::count_by_group(tables, revision, among)?;
    let mut sets = partners(tables, counts.iter().map(|(id, _)| *id))?;
    let mut sizes = Vec::new();
    for (id, count) in counts {
        if let Some(partners) = sets.remove(&id) {
            sizes.push(GroupInfo {
                partners,
                connection_count: count as usize,
            });
        }
    }
    sizes.sort_unstable_by(|a, b| a.partners.cmp(&b.partners));
    Ok(sizes)
}

/// The id of each set, after adding those groups and parts that are new.
pub(super) fn ensure<'p>(
    tables: &mut Tables<'_>,
    mut sets: Vec<&'p Partners>,
    links: &mut Links,
) -> Result<HashMap<&'p Partners, GroupId>> {
    let mut seen = HashSet::default();
    sets.retain(|partners| seen.insert(*partners));
    let mut group_ids = HashMap::default();
    if tables.head != RevisionNumber::EMPTY {
        group_ids = ids(tables, sets.iter().copied())?;
    }
    sets.retain(|partners| !group_ids.contains_key(partners));
    if sets.is_empty() {
        return Ok(group_ids);
    }

    let project_id = tables.project;
    let part_ids = ensure_parts(
        tables,
        sets.iter().flat_map(|partners| partners.parts()).collect(),
    )?;
    let mut rows = Vec::new();
    let mut members = BTreeSet::new();
    let fresh_ids = (groups::next_id(tables)?.0..).map(GroupId);
    for (id, partners) in fresh_ids.zip(sets) {
        group_ids.insert(partners, id);
        for part in partners.parts() {
            members.insert((part_ids[part], id));
        }
        let row = GroupRow {
            project_id,
            id,
            uuid: Id(partners.group_id()),
            partners: partners.to_string(),
            valid_from: tables.head.next(),
        };
        links.open(&row);
        rows.push(row);
    }
    let members: Vec<GroupPartRow> = members
        .into_iter()
        .map(|(part_id, group_id)| GroupPartRow {
            project_id,
            part_id,
            group_id,
        })
        .collect();
    tables.insert(&rows)?;
    tables.insert(&members)?;
    Ok(group_ids)
}

/// The id of each part, after adding those that are new.
fn ensure_parts<'p>(
    tables: &mut Tables<'_>,
    mut named: BTreeSet<&'p Part>,
) -> Result<HashMap<&'p Part, PartId>> {
    let mut ids = part_ids(tables, named.iter().copied())?;
    named.retain(|part| !ids.contains_key(part));
    let mut rows = Vec::new();
    let fresh_ids = (parts::next_id(tables)?.0..).map(PartId);
    for (id, part) in fresh_ids.zip(named) {
        ids.insert(part, id);
        rows.push(PartRow {
            project_id: tables.project,
            id,
            name: part.to_string(),
            label: part.label().map(String::from),
        });
    }
    tables.insert(&rows)?;
    Ok(ids)
}
