//! The table `conflicts`.

use diesel::prelude::*;

use super::rows::ConflictRow;
use super::schema::conflicts;
use super::{ContributionNumber, Tables};
use crate::Result;

/// Answered ones included, oldest first.
pub fn of(
    tables: &mut Tables<'_>,
    contributions: &[ContributionNumber],
) -> Result<Vec<ConflictRow>> {
    let mut rows: Vec<ConflictRow> = load_in!(
        tables.db,
        rows_of!(tables, conflicts),
        conflicts::contribution,
        contributions
    );
    rows.sort_by_key(|row| row.id);
    Ok(rows)
}

pub fn next_id(tables: &mut Tables<'_>) -> Result<i32> {
    Ok(next_number!(
        tables.db,
        rows_of!(tables, conflicts),
        conflicts::id
    )?)
}

pub fn set_resolution(tables: &mut Tables<'_>, id: i32, resolution: &str) -> Result<()> {
    let stored = conflicts::table.find((tables.project, id));
    execute!(
        tables.db,
        diesel::update(stored).set(conflicts::resolution.eq(resolution))
    )?;
    Ok(())
}
