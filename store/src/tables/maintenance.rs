//! Statements on the database as a whole.

use std::path::Path;

use diesel::prelude::*;
use diesel::sql_types::Text;

use super::Db;
pub use super::rows::copy_all;
use crate::{Error, Result, Topic};

pub fn ping(db: &mut Db) -> Result<()> {
    Ok(db.run("SELECT 1")?)
}

/// Has PostgreSQL measure the tables anew that a large push grows. SQLite needs no such help.
pub fn analyse_master(db: &mut Db) -> Result<()> {
    if let Db::Postgres(_) = db {
        db.run("ANALYZE (SKIP_LOCKED) connections, connection_groups, group_parts, parts, custom_attributes")?;
    }
    Ok(())
}

/// [`analyse_master`] for every table.
pub fn analyse_all(db: &mut Db) -> Result<()> {
    if let Db::Postgres(_) = db {
        db.run("ANALYZE")?;
    }
    Ok(())
}

pub fn back_up(db: &mut Db, target: &Path) -> Result<()> {
    let Db::Sqlite(connection) = db else {
        return Err(Error::about(Topic::PostgresBackup, ""));
    };
    let path = Path::new(".").join(target).to_string_lossy().into_owned();
    diesel::sql_query("VACUUM INTO ?")
        .bind::<Text, _>(&path)
        .execute(connection)?;
    // The copy comes out with a rollback journal, in which readers would wait for writers.
    let copy =
        SqliteConnection::establish(&path).map_err(|error| Error::storage(error.to_string()))?;
    Ok(Db::Sqlite(copy).run("PRAGMA journal_mode = WAL")?)
}
