//! A database of projects.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use diesel::prelude::*;
use diesel::r2d2::{NopErrorHandler, Pool, PooledConnection};
use foldhash::HashMap;

use crate::db::rows::{Id, ProjectRow};
use crate::db::schema::projects;
use crate::db::{self, Db, Location, Lock, Manager, Row};
use crate::{Caller, Error, Project, Result};

/// The most connections that one program keeps to its database.
const POOL_SIZE: u32 = 16;

/// Told what a long operation is doing now.
pub type Progress = Arc<dyn Fn(&str) + Send + Sync>;

/// A handle that is cheap to clone and can be shared between threads.
#[derive(Clone)]
pub struct Store {
    pool: Pool<Manager>,
    location: Arc<Location>,
    statements: Arc<AtomicU64>,
    /// Writers of one program queue here, so that they do not use up the pool while they wait for the database's lock.
    queues: Arc<Mutex<HashMap<Lock, Arc<Mutex<()>>>>>,
    progress: Option<Progress>,
}

impl Store {
    /// Opens a store that exists, and migrates it if it is from an earlier release.
    pub fn open(location: &Location) -> Result<Self> {
        Self::connect(location, false)
    }

    pub fn open_or_create(location: &Location) -> Result<Self> {
        Self::connect(location, true)
    }

    fn connect(location: &Location, may_create: bool) -> Result<Self> {
        let statements = Arc::<AtomicU64>::default();
        let pool = Pool::builder()
            .max_size(POOL_SIZE)
            .min_idle(Some(0))
            .connection_timeout(Duration::from_secs(10))
            .error_handler(Box::new(NopErrorHandler))
            .build_unchecked(Manager::open(location, may_create, statements.clone())?);
        Ok(Self {
            pool,
            location: Arc::new(location.clone()),
            statements,
            queues: Arc::default(),
            progress: None,
        })
    }

    pub fn with_progress(self, progress: Progress) -> Self {
        Self {
            progress: Some(progress),
            ..self
        }
    }

    pub(crate) fn report(&self, stage: &str) {
        self.progress.iter().for_each(|progress| progress(stage));
    }

    pub fn location(&self) -> &Location {
        &self.location
    }

    /// How many SQL statements have run.
    pub fn statement_count(&self) -> u64 {
        self.statements.load(Ordering::Relaxed)
    }

    /// Fails if the database does not answer.
    pub fn check_health(&self) -> Result<()> {
        Ok(self.db()?.run("SELECT 1")?)
    }

    pub(crate) fn db(&self) -> Result<PooledConnection<Manager>> {
        self.pool
            .get()
            .map_err(|error| Error::storage(format!("the database is not available: {error}")))
    }

    pub(crate) fn write<T>(
        &self,
        lock: Lock,
        work: impl FnOnce(&mut Db) -> Result<T>,
    ) -> Result<T> {
        let key = if let Location::Sqlite(_) = *self.location {
            Lock::Store
        } else {
            lock
        };
        let queue = self
            .queues
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(key)
            .or_default()
            .clone();
        let _turn = queue.lock().unwrap_or_else(PoisonError::into_inner);
        self.db()?.write(lock, work)
    }

    pub fn create_project(&self, caller: &Caller, name: &str) -> Result<Project> {
        caller.demand_admin_of(name)?;
        check_name("a project", name)?;
        let row = self.write(Lock::Store, |db| {
            insert_project(db, name, uuid::Uuid::new_v4())
        })?;
        Ok(Project::new(self.clone(), caller.clone(), row))
    }

    /// A project that the caller may not see is not found.
    pub fn project(&self, caller: &Caller, name: &str) -> Result<Project> {
        let row = if caller.may_see(name) && check_name("a project", name).is_ok() {
            find_project(&mut *self.db()?, name)?
        } else {
            None
        };
        let missing = || {
            Error::not_found(format!(
                "there is no project {name:?}; `jointbase init` makes one, `jointbase projects` lists them"
            ))
        };
        Ok(Project::new(
            self.clone(),
            caller.clone(),
            row.ok_or_else(missing)?,
        ))
    }

    /// The projects that the caller may see, by name.
    pub fn projects(&self, caller: &Caller) -> Result<Vec<Project>> {
        let mut rows: Vec<ProjectRow> = load!(self.db()?, projects::table)?;
        rows.retain(|row| caller.may_see(&row.name));
        rows.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(rows
            .into_iter()
            .map(|row| Project::new(self.clone(), caller.clone(), row))
            .collect())
    }
}

pub(crate) fn find_project(db: &mut Db, name: &str) -> Result<Option<ProjectRow>> {
    Ok(first!(db, projects::table.filter(projects::name.eq(name)))?)
}

/// Needs [`Lock::Store`].
pub(crate) fn insert_project(db: &mut Db, name: &str, uuid: uuid::Uuid) -> Result<ProjectRow> {
    if find_project(db, name)?.is_some() {
        return Err(Error::invalid(format!(
            "there is a project {name:?} already"
        )));
    }
    let id = next_number!(db, projects::table, projects::id)?;
    let row = ProjectRow {
        id,
        uuid: Id(uuid),
        name: name.into(),
        head: 0,
        first_revision: 1,
        created_at: db::now(),
    };
    row.insert(db)?;
    Ok(row)
}

/// Names go into URLs, file names and headers, so they are plain.
pub(crate) fn check_name(of: &str, name: &str) -> Result<()> {
    let is_plain = name.starts_with(char::is_alphanumeric)
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || "-_.".contains(c));
    if is_plain && name.len() <= 100 {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "{name:?} cannot name {of}: use up to 100 letters, digits, - _ and . and begin with a letter or digit"
    )))
}

/// Checks free text, such as a message or an author, before it is stored or searched for.
pub(crate) fn check_text(what: &str, text: &str, limit: usize) -> Result<()> {
    jointbase_core::rules::check_text(text, limit)
        .map_err(|problem| Error::invalid(format!("the {what} cannot be used: {problem}")))
}
