//! The table `projects`.

use diesel::prelude::*;
use uuid::Uuid;

use super::db::Row;
use super::rows::ProjectRow;
use super::schema::projects;
use super::{Db, Id, ProjectId, RevisionNumber, Tables, now};
use crate::Result;

pub fn all(db: &mut Db) -> Result<Vec<ProjectRow>> {
    Ok(load!(db, projects::table)?)
}

pub fn named(db: &mut Db, name: &str) -> Result<Option<ProjectRow>> {
    Ok(first!(db, projects::table.filter(projects::name.eq(name)))?)
}

pub fn any(db: &mut Db) -> Result<bool> {
    let first: Option<ProjectId> = first!(db, projects::table.select(projects::id))?;
    Ok(first.is_some())
}

/// Needs [`super::Lock::Store`].
pub fn add(db: &mut Db, name: &str, first_revision: RevisionNumber) -> Result<ProjectRow> {
    let row = ProjectRow {
        id: ProjectId(next_number!(db, projects::table, projects::id)?),
        uuid: Id(Uuid::new_v4()),
        name: name.into(),
        head: RevisionNumber::EMPTY,
        first_revision,
        created_at: now(),
    };
    row.insert(db)?;
    Ok(row)
}

/// Reads the head anew, which other writers may have moved.
pub fn refresh_head(tables: &mut Tables<'_>) -> Result<()> {
    let head = first!(
        tables.db,
        projects::table.find(tables.project).select(projects::head)
    )?;
    tables.head = head.unwrap_or(RevisionNumber::EMPTY);
    Ok(())
}

pub fn move_head(tables: &mut Tables<'_>, head: RevisionNumber) -> Result<()> {
    let update = diesel::update(projects::table.find(tables.project)).set(projects::head.eq(head));
    execute!(tables.db, update)?;
    tables.head = head;
    Ok(())
}
