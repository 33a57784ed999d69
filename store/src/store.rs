//! A database of projects: its connections, and its public methods, each of which calls one service.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use diesel::r2d2::{NopErrorHandler, Pool, PooledConnection};
use foldhash::HashMap;

use crate::services::{admin, projects, releases, tokens};
use crate::tables::{self, Db, Location, Lock, Manager, maintenance};
use crate::{Caller, Error, NewToken, Project, Result, Token};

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
        if let Some(progress) = &self.progress {
            progress(stage);
        }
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
        maintenance::ping(&mut *self.db()?)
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
        projects::create(self, caller, name)
    }

    /// A project that the caller may not see is not found.
    pub fn project(&self, caller: &Caller, name: &str) -> Result<Project> {
        projects::find(self, caller, name)
    }

    /// The projects that the caller may see, by name.
    pub fn projects(&self, caller: &Caller) -> Result<Vec<Project>> {
        projects::list(self, caller)
    }

    /// Makes a project of an archive package: a zip file of one bag that has no components. It is verified first.
    pub fn restore(&self, caller: &Caller, name: &str, package: &[u8]) -> Result<Project> {
        releases::restore(self, caller, name, package)
    }

    pub fn create_token(&self, caller: &Caller, grant: NewToken) -> Result<Token> {
        tokens::create(self, caller, grant)
    }

    pub fn tokens(&self, caller: &Caller) -> Result<Vec<Token>> {
        tokens::list(self, caller)
    }

    /// Revokes the token with this id, or the one valid token with this name.
    pub fn revoke_token(&self, caller: &Caller, id_or_name: &str) -> Result<Token> {
        tokens::revoke(self, caller, id_or_name)
    }

    /// Whether a token has ever been made. Revoking the last one does not open a server again.
    pub fn has_tokens(&self) -> Result<bool> {
        tables::tokens::any(&mut *self.db()?)
    }

    pub fn authenticate(&self, secret: &str) -> Result<Caller> {
        tokens::authenticate(self, secret)
    }

    /// Writes a consistent copy of a SQLite store to `target`, which is new or empty, while others go on using it.
    pub fn backup(&self, target: &Path) -> Result<()> {
        maintenance::back_up(&mut *self.db()?, target)
    }

    /// Copies every project with its whole history, and the tokens, into an empty store. It is all or nothing.
    pub fn copy_to(&self, target: &Self) -> Result<()> {
        admin::copy(self, target)
    }
}
