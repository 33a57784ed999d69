//! The table `sources`.

use diesel::prelude::*;

use super::rows::SourceRow;
use super::schema::sources;
use super::{SourceId, Tables};
use crate::Result;

pub fn find(tables: &mut Tables<'_>, role: &str, name: &str) -> Result<Option<SourceId>> {
    let query =
        rows_of!(tables, sources).filter(sources::role.eq(role).and(sources::name.eq(name)));
    Ok(first!(tables.db, query.select(sources::id))?)
}

pub fn find_or_add(tables: &mut Tables<'_>, role: &str, name: &str) -> Result<SourceId> {
    if let Some(id) = find(tables, role, name)? {
        return Ok(id);
    }
    let id = SourceId(next_number!(
        tables.db,
        rows_of!(tables, sources),
        sources::id
    )?);
    let row = SourceRow {
        project_id: tables.project,
        id,
        role: role.into(),
        name: name.into(),
    };
    tables.insert(&[row])?;
    Ok(id)
}

pub fn with_ids(tables: &mut Tables<'_>, ids: &[SourceId]) -> Result<Vec<SourceRow>> {
    Ok(load_in!(
        tables.db,
        rows_of!(tables, sources),
        sources::id,
        ids
    ))
}

/// Oldest first.
pub fn all(tables: &mut Tables<'_>) -> Result<Vec<SourceRow>> {
    Ok(load!(
        tables.db,
        rows_of!(tables, sources).order(sources::id)
    )?)
}
