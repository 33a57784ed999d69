//! The table `revisions`.

use diesel::prelude::*;

use super::rows::RevisionRow;
use super::schema::revisions;
use super::{RevisionNumber, Tables};
use crate::Result;

/// Oldest first.
pub fn all(tables: &mut Tables<'_>) -> Result<Vec<RevisionRow>> {
    Ok(load!(
        tables.db,
        rows_of!(tables, revisions).order(revisions::number)
    )?)
}

pub fn find(tables: &mut Tables<'_>, number: RevisionNumber) -> Result<Option<RevisionRow>> {
    Ok(first!(
        tables.db,
        revisions::table.find((tables.project, number))
    )?)
}

pub fn numbered(tables: &mut Tables<'_>, numbers: &[RevisionNumber]) -> Result<Vec<RevisionRow>> {
    Ok(load_in!(
        tables.db,
        rows_of!(tables, revisions),
        revisions::number,
        numbers
    ))
}

pub fn connection_count(tables: &mut Tables<'_>, number: RevisionNumber) -> Result<usize> {
    Ok(find(tables, number)?.map_or(0, |row| row.connection_count as usize))
}
