//! The table `tags`.

use diesel::prelude::*;

use super::rows::TagRow;
use super::schema::tags;
use super::{RevisionNumber, Tables};
use crate::Result;

/// By revision, and then oldest first.
pub fn all(tables: &mut Tables<'_>) -> Result<Vec<TagRow>> {
    Ok(load!(
        tables.db,
        rows_of!(tables, tags).order((tags::revision, tags::created_at))
    )?)
}

pub fn named(tables: &mut Tables<'_>, name: &str) -> Result<Option<TagRow>> {
    Ok(first!(tables.db, tags::table.find((tables.project, name)))?)
}

pub fn of_revisions(tables: &mut Tables<'_>, revisions: &[RevisionNumber]) -> Result<Vec<TagRow>> {
    Ok(load_in!(
        tables.db,
        rows_of!(tables, tags),
        tags::revision,
        revisions
    ))
}
