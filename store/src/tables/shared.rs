//! The table `shared_fields`, which has a row for each version of a group's or the root's fields.

use diesel::prelude::*;

use super::rows::SharedRow;
use super::schema::shared_fields;
use super::{Id, RevisionNumber, Tables, Which};
use crate::Result;

/// Every version there has been.
pub fn each(tables: &mut Tables<'_>, mut visit: impl FnMut(SharedRow)) -> Result<()> {
    each!(
        tables.db,
        rows_of!(tables, shared_fields),
        |row: SharedRow| visit(row)
    );
    Ok(())
}

pub fn valid(
    tables: &mut Tables<'_>,
    revision: RevisionNumber,
    which: Which<'_>,
) -> Result<Vec<SharedRow>> {
    let mut rows = Vec::new();
    each_valid!(
        tables,
        shared_fields::id,
        revision,
        which,
        |row: SharedRow| rows.push(row)
    );
    Ok(rows)
}

/// An id comes once for each version that it has got in these revisions.
pub fn written_in(
    tables: &mut Tables<'_>,
    first: RevisionNumber,
    last: RevisionNumber,
) -> Result<Vec<Id>> {
    let query =
        rows_of!(tables, shared_fields).filter(shared_fields::valid_from.between(first, last));
    Ok(load!(tables.db, query.select(shared_fields::id))?)
}

/// Where the versions of these groups begin.
pub fn beginnings(tables: &mut Tables<'_>, ids: &[Id]) -> Result<Vec<RevisionNumber>> {
    let query = rows_of!(tables, shared_fields).select(shared_fields::valid_from);
    Ok(load_in!(tables.db, query, shared_fields::id, ids))
}

/// Ends the head's versions of these groups.
pub fn close(tables: &mut Tables<'_>, ids: &[Id]) -> Result<()> {
    close!(tables, shared_fields::id, ids);
    Ok(())
}
