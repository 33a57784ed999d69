//! Making and finding projects.

use chrono::{DateTime, Utc};
use jointbase_core::model::Revision;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::names::check_name;
use crate::tables::rows::ProjectRow;
use crate::tables::{Db, Lock, RevisionNumber, projects};
use crate::{Caller, Error, Project, Result, Store, Topic};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ProjectInfo {
    pub name: String,
    pub id: Uuid,
    /// The latest revision, or 0.
    pub head: Revision,
    pub created_at: DateTime<Utc>,
}

pub fn create(store: &Store, caller: &Caller, name: &str) -> Result<Project> {
    caller.demand_admin_of(name)?;
    check_name("a project", name)?;
    let row = store.write(Lock::Store, |db| add(db, name, RevisionNumber(1)))?;
    Ok(Project::new(store, caller, row))
}

/// Needs [`Lock::Store`]. `first` is the first revision that will have content.
pub fn add(db: &mut Db, name: &str, first: RevisionNumber) -> Result<ProjectRow> {
    if projects::named(db, name)?.is_some() {
        return Err(Error::invalid(format!(
            "there is a project {name:?} already"
        )));
    }
    projects::add(db, name, first)
}

pub fn find(store: &Store, caller: &Caller, name: &str) -> Result<Project> {
    if caller.may_see(name)
        && check_name("a project", name).is_ok()
        && let Some(row) = projects::named(&mut *store.db()?, name)?
    {
        return Ok(Project::new(store, caller, row));
    }
    Err(Error::about(Topic::NoProject, format!(" {name:?}")))
}

pub fn list(store: &Store, caller: &Caller) -> Result<Vec<Project>> {
    let mut rows = projects::all(&mut *store.db()?)?;
    rows.retain(|row| caller.may_see(&row.name));
    rows.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(rows
        .into_iter()
        .map(|row| Project::new(store, caller, row))
        .collect())
}
