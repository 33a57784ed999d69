//! The table `parts`: every part that has ever had a connection.

use diesel::prelude::*;

use super::rows::PartRow;
use super::schema::parts;
use super::{PartId, Tables};
use crate::Result;

pub fn all(tables: &mut Tables<'_>) -> Result<Vec<PartRow>> {
    Ok(load!(tables.db, rows_of!(tables, parts))?)
}

pub fn named(tables: &mut Tables<'_>, names: &[&String]) -> Result<Vec<(String, PartId)>> {
    let query = rows_of!(tables, parts).select((parts::name, parts::id));
    Ok(load_in!(tables.db, query, parts::name, names))
}

/// The names of all instances of a label.
pub fn names_with_label(tables: &mut Tables<'_>, label: &str) -> Result<Vec<String>> {
    let query = rows_of!(tables, parts).filter(parts::label.eq(label));
    Ok(load!(tables.db, query.select(parts::name))?)
}

pub fn next_id(tables: &mut Tables<'_>) -> Result<PartId> {
    Ok(PartId(next_number!(
        tables.db,
        rows_of!(tables, parts),
        parts::id
    )?))
}

/// Those that are known by a pid or a pname.
pub fn without_label(tables: &mut Tables<'_>) -> Result<Vec<PartId>> {
    let query = rows_of!(tables, parts).filter(parts::label.is_null());
    Ok(load!(tables.db, query.select(parts::id))?)
}
