//! Connecting to a database, and bringing its tables up to date.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use diesel::connection::InstrumentationEvent;
use diesel::migration::MigrationSource;
use diesel::prelude::*;
use diesel::r2d2::{ManageConnection, R2D2Connection};
use diesel::sql_types::Text;
use diesel_migrations::MigrationHarness;

use super::{Db, Lock};
use crate::{Error, Result, Topic};

/// Where a store is: a SQLite file, or a `postgres://` URL. Its `Display` leaves out the password.
#[derive(Clone, PartialEq, Eq)]
pub enum Location {
    Sqlite(PathBuf),
    Postgres(String),
}

impl std::str::FromStr for Location {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.split_once("://") {
            None if text.is_empty() => Err(Error::invalid("the name of the database is empty")),
            None => Ok(Self::Sqlite(text.into())),
            Some(("postgres" | "postgresql", _)) => Ok(Self::Postgres(text.into())),
            Some((scheme, _)) => Err(Error::invalid(format!(
                "a database is a file or a postgres:// URL, not a {scheme}:// URL"
            ))),
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sqlite(path) => path.display().fmt(f),
            Self::Postgres(url) => {
                let address = url
                    .rsplit_once('@')
                    .or(url.split_once("://"))
                    .map_or("", |(_, address)| address);
                write!(
                    f,
                    "postgres://{}",
                    address.split('?').next().unwrap_or_default()
                )
            }
        }
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Makes connections for the pool.
pub struct Manager {
    location: Location,
    statements: Arc<AtomicU64>,
    /// The connection that checked the schema, until the pool asks for its first.
    spare: Mutex<Option<Db>>,
}

#[derive(QueryableByName)]
struct Name {
    #[diesel(sql_type = Text)]
    name: String,
}

impl Manager {
    /// Connects and migrates. `statements` counts every SQL statement from then on.
    pub fn open(location: &Location, may_create: bool, statements: Arc<AtomicU64>) -> Result<Self> {
        match location {
            Location::Sqlite(path) if !may_create && !path.exists() => {
                return Err(Error::about(Topic::NoDatabase, format!(" {location}")));
            }
            Location::Postgres(url)
                if !cfg!(feature = "tls")
                    && (url.contains("sslmode=require") || url.contains("sslmode=verify")) =>
            {
                return Err(Error::about(Topic::NoTls, ", which this sslmode needs"));
            }
            _ => {}
        }
        let manager = Self {
            location: location.clone(),
            statements,
            spare: Mutex::new(None),
        };
        let mut db = manager.establish()?;
        if manager.is_outdated(&mut db)? {
            if matches!(db, Db::Sqlite(_)) {
                switch_to_wal(&mut db)?;
            }
            db.write(Lock::Store, |db| {
                let migrated = match db {
                    Db::Sqlite(connection) => connection
                        .run_pending_migrations(jointbase_migrations::SQLITE)
                        .map(drop),
                    Db::Postgres(connection) => connection
                        .run_pending_migrations(jointbase_migrations::POSTGRES)
                        .map(drop),
                };
                migrated.map_err(|error| {
                    Error::storage(format!("{location} could not be migrated: {error}"))
                })
            })?;
        }
        Ok(Self {
            spare: Mutex::new(Some(db)),
            ..manager
        })
    }

    fn establish(&self) -> Result<Db> {
        let failed = |cause: String| {
            Error::storage(format!("cannot open {}: {}", self.location, cause.trim()))
        };
        let mut db = match &self.location {
            // With a directory in front, SQLite takes no name for a URI or for `:memory:`.
            Location::Sqlite(path) => {
                SqliteConnection::establish(&Path::new(".").join(path).to_string_lossy())
                    .map(Db::Sqlite)
            }
            Location::Postgres(url) => PgConnection::establish(url).map(Db::Postgres),
        }
        .map_err(|error| match &self.location {
            Location::Postgres(url) => failed(error.to_string().replace(url, "the URL")),
            Location::Sqlite(_) => failed(error.to_string()),
        })?;
        db.run(match db {
            Db::Sqlite(_) => {
                "PRAGMA busy_timeout = 600000; PRAGMA synchronous = FULL; PRAGMA cache_size = -48000; \
                 PRAGMA journal_size_limit = 16777216"
            }
            // A plan made for one project's size is wrong for another's.
            Db::Postgres(_) => {
                "SET client_min_messages = warning; SET plan_cache_mode = force_custom_plan; SET jit = off"
            }
        })
        .map_err(|error| failed(error.to_string()))?;
        let statements = self.statements.clone();
        let count = move |event: InstrumentationEvent<'_>| {
            statements.fetch_add(
                matches!(event, InstrumentationEvent::StartQuery { .. }).into(),
                Ordering::Relaxed,
            );
        };
        on_either!(&mut db, |connection| connection.set_instrumentation(count));
        Ok(db)
    }

    /// Only reads, so that a database which is refused stays untouched.
    fn is_outdated(&self, db: &mut Db) -> Result<bool> {
        let names = |db: &mut Db, sql| -> Result<Vec<String>> {
            let rows: Vec<Name> = load!(db, diesel::sql_query(sql))?;
            Ok(rows.into_iter().map(|row| row.name).collect())
        };
        let tables = match db {
            Db::Sqlite(_) => names(db, "SELECT name FROM sqlite_schema WHERE type = 'table'")?,
            Db::Postgres(_) => names(
                db,
                "SELECT tablename::text AS name FROM pg_tables WHERE schemaname = current_schema()",
            )?,
        };
        if !tables.iter().any(|table| table == "source_memory") {
            let is_foreign = matches!(db, Db::Sqlite(_)) && !tables.is_empty();
            return if is_foreign {
                Err(Error::invalid(format!(
                    "{} is another program's database",
                    self.location
                )))
            } else {
                Ok(true)
            };
        }
        let known =
            MigrationSource::<diesel::sqlite::Sqlite>::migrations(&jointbase_migrations::SQLITE)
                .unwrap_or_default();
        let known = Vec::from_iter(
            known
                .iter()
                .map(|migration| migration.name().version().to_string()),
        );
        let applied = names(db, "SELECT version AS name FROM __diesel_schema_migrations")?;
        match applied.iter().find(|version| !known.contains(version)) {
            Some(version) => Err(Error::invalid(format!(
                "{} was written by a newer jointbase (migration {version}), and is left untouched; upgrade this program",
                self.location
            ))),
            None => Ok(applied.len() < known.len()),
        }
    }
}

/// SQLite does not wait for this lock, which matters when two programs make one file at once.
fn switch_to_wal(db: &mut Db) -> Result<()> {
    let mut attempt = || db.run("PRAGMA page_size = 8192; PRAGMA journal_mode = WAL");
    for _ in 0..100 {
        match attempt() {
            Err(error) if error.to_string().contains("locked") => {
                std::thread::sleep(std::time::Duration::from_millis(50))
            }
            done => return Ok(done?),
        }
    }
    Ok(attempt()?)
}

impl ManageConnection for Manager {
    type Connection = Db;
    type Error = Error;

    fn connect(&self) -> Result<Db> {
        self.spare
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take()
            .map_or_else(|| self.establish(), Ok)
    }

    /// PostgreSQL may have been restarted since the connection was last used.
    fn is_valid(&self, db: &mut Db) -> Result<()> {
        if let Db::Postgres(connection) = db {
            Ok(connection.ping()?)
        } else {
            Ok(())
        }
    }

    fn has_broken(&self, db: &mut Db) -> bool {
        std::thread::panicking() || on_either!(db, |connection| connection.is_broken())
    }
}
