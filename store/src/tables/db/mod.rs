//! One connection to either database. A query is written once, and the macros here run it on whichever it is.

/// Expands `$body` once for each back end.
macro_rules! on_either {
    ($db:expr, |$connection:ident| $body:expr) => {
        match &mut *$db {
            $crate::db::Db::Sqlite($connection) => $body,
            $crate::db::Db::Postgres($connection) => $body,
        }
    };
}

macro_rules! load {
    ($db:expr, $query:expr) => {
        on_either!($db, |connection| $query.load(connection))
    };
}

/// The first row, if there is one.
macro_rules! first {
    ($db:expr, $query:expr) => {
        on_either!($db, |connection| $query.first(connection).optional())
    };
}

macro_rules! execute {
    ($db:expr, $query:expr) => {
        on_either!($db, |connection| $query.execute(connection))
    };
}

/// Runs `$body` for each row as it arrives, so that a large result is never held twice.
macro_rules! each {
    ($db:expr, $query:expr, |$row:ident: $kind:ty| $body:expr) => {{
        let rows: Box<dyn Iterator<Item = diesel::QueryResult<$kind>>> = match &mut *$db {
            $crate::db::Db::Sqlite(connection) => Box::new(
                $query.load_iter::<$kind, diesel::connection::DefaultLoadingMode>(connection)?,
            ),
            $crate::db::Db::Postgres(connection) => {
                Box::new($query.load_iter::<$kind, diesel::pg::PgRowByRowLoadingMode>(connection)?)
            }
        };
        for $row in rows {
            let $row = $row?;
            $body;
        }
    }};
}

/// One more than the highest `$column` among the rows of `$query`.
macro_rules! next_number {
    ($db:expr, $query:expr, $column:expr) => {
        first!($db, $query.select($column).order($column.desc()))
            .map(|highest: Option<i32>| highest.unwrap_or(0) + 1)
    };
}

mod insert;
mod open;
pub mod rows;
pub mod schema;

use chrono::{DateTime, Utc};
use diesel::connection::{AnsiTransactionManager, SimpleConnection, TransactionManager};
use diesel::prelude::*;
pub use open::{Location, Manager};

use crate::Result;

/// How many values go into one `IN (…)`. SQLite binds each, and allows 32,766.
pub const IN_LIST: usize = 10_000;

pub enum Db {
    Sqlite(SqliteConnection),
    Postgres(PgConnection),
}

/// What a writer locks. SQLite has one lock for everything.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lock {
    /// The schema, and the lists of projects and tokens.
    Store,
    Project(i32),
}

impl Db {
    pub fn run(&mut self, sql: &str) -> QueryResult<()> {
        on_either!(self, |connection| connection.batch_execute(sql))
    }

    /// Runs `work` in a transaction, after any other writer that holds `lock` has finished.
    pub fn write<T>(&mut self, lock: Lock, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        /// The first half of our advisory locks' keys: "JOIN".
        const NAMESPACE: i32 = 0x4A4F_494E;
        self.transaction(
            ["BEGIN IMMEDIATE", "BEGIN ISOLATION LEVEL READ COMMITTED"],
            |db| {
                if let Self::Postgres(connection) = db {
                    let key = if let Lock::Project(id) = lock { id } else { 0 };
                    connection.batch_execute(&format!(
                        "SELECT pg_advisory_xact_lock({NAMESPACE}, {key})"
                    ))?;
                }
                work(db)
            },
        )
    }

    /// Runs `work` on one state of the whole database. Reading the master at a revision needs no such care.
    pub fn read<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.transaction(
            ["BEGIN", "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"],
            work,
        )
    }

    fn transaction<T>(
        &mut self,
        [sqlite, postgres]: [&str; 2],
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        match self {
            Self::Sqlite(connection) => {
                AnsiTransactionManager::begin_transaction_sql(connection, sqlite)?
            }
            Self::Postgres(connection) => {
                AnsiTransactionManager::begin_transaction_sql(connection, postgres)?
            }
        }
        match work(self) {
            Ok(value) => Ok(on_either!(self, |connection| {
                AnsiTransactionManager::commit_transaction(connection)
            })
            .map(|()| value)?),
            Err(error) => {
                // If even this fails, the pool drops the connection, and that rolls back.
                let _ = on_either!(self, |connection| {
                    AnsiTransactionManager::rollback_transaction(connection)
                });
                Err(error)
            }
        }
    }
}

pub trait Row: Sized {
    fn insert_all(db: &mut Db, rows: &[Self]) -> QueryResult<()>;

    fn insert(&self, db: &mut Db) -> QueryResult<()> {
        Self::insert_all(db, std::slice::from_ref(self))
    }
}

/// Inserts rows a few thousand at a time.
pub struct Batch<R>(Vec<R>);

impl<R> Default for Batch<R> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<R: Row> Batch<R> {
    pub fn push(&mut self, db: &mut Db, row: R) -> QueryResult<()> {
        self.0.push(row);
        if self.0.len() >= 2048 {
            self.flush(db)
        } else {
            Ok(())
        }
    }

    pub fn flush(&mut self, db: &mut Db) -> QueryResult<()> {
        R::insert_all(db, &self.0).map(|()| self.0.clear())
    }
}

pub fn now() -> i64 {
    Utc::now().timestamp_millis()
}

pub fn time(milliseconds: i64) -> DateTime<Utc> {
    DateTime::from_timestamp_millis(milliseconds).unwrap_or_default()
}
