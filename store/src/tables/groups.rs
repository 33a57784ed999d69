//! The tables `connection_groups` and `group_parts`: every set of partners that has ever had a
//! connection, and the parts in it.

use diesel::prelude::*;

use super::db::IN_LIST;
use super::rows::{GroupPartRow, GroupRow};
use super::schema::{connection_groups, group_parts};
use super::{GroupId, Id, PartId, Tables};
use crate::Result;

pub fn all(tables: &mut Tables<'_>) -> Result<Vec<GroupRow>> {
    Ok(load!(tables.db, rows_of!(tables, connection_groups))?)
}

pub fn all_members(tables: &mut Tables<'_>) -> Result<Vec<GroupPartRow>> {
    Ok(load!(tables.db, rows_of!(tables, group_parts))?)
}

/// The partners of these groups, and perhaps of some between them. `ids` must be sorted.
pub fn partners(tables: &mut Tables<'_>, ids: &[GroupId]) -> Result<Vec<(GroupId, String)>> {
    let groups = rows_of!(tables, connection_groups)
        .select((connection_groups::id, connection_groups::partners));
    let mut rows = Vec::new();
    for chunk in ids.chunks(IN_LIST) {
        let first = chunk[0];
        let last = chunk[chunk.len() - 1];
        // A range is much quicker to read than a long list.
        let is_dense = (last.0 - first.0) as usize <= 2 * chunk.len();
        let mut found = if is_dense {
            load!(
                tables.db,
                groups.filter(connection_groups::id.between(first, last))
            )?
        } else {
            load!(
                tables.db,
                groups.filter(connection_groups::id.eq_any(chunk))
            )?
        };
        rows.append(&mut found);
    }
    Ok(rows)
}

pub fn with_uuids(tables: &mut Tables<'_>, uuids: &[Id]) -> Result<Vec<(Id, GroupId)>> {
    let query = rows_of!(tables, connection_groups)
        .select((connection_groups::uuid, connection_groups::id));
    Ok(load_in!(tables.db, query, connection_groups::uuid, uuids))
}

/// A group comes once for each of these parts that it has.
pub fn with_parts(tables: &mut Tables<'_>, parts: &[PartId]) -> Result<Vec<GroupId>> {
    let query = rows_of!(tables, group_parts).select(group_parts::group_id);
    Ok(load_in!(tables.db, query, group_parts::part_id, parts))
}

pub fn next_id(tables: &mut Tables<'_>) -> Result<GroupId> {
    let id = next_number!(
        tables.db,
        rows_of!(tables, connection_groups),
        connection_groups::id
    )?;
    Ok(GroupId(id))
}
