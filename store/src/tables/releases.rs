//! The table `releases`.

use diesel::prelude::*;

use super::Tables;
use super::rows::ReleaseRow;
use super::schema::releases;
use crate::Result;

pub fn all(tables: &mut Tables<'_>) -> Result<Vec<ReleaseRow>> {
    Ok(load!(tables.db, rows_of!(tables, releases))?)
}

/// Without the results of their checks, which can be large.
pub fn records(tables: &mut Tables<'_>) -> Result<Vec<String>> {
    Ok(load!(
        tables.db,
        rows_of!(tables, releases).select(releases::record)
    )?)
}

pub fn named(tables: &mut Tables<'_>, name: &str) -> Result<Option<ReleaseRow>> {
    Ok(first!(
        tables.db,
        releases::table.find((tables.project, name))
    )?)
}
