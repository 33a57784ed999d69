//! Looking after a store: checking it, backing it up, and moving it.

mod fsck;

use std::path::Path;

use diesel::prelude::*;
use diesel::sql_types::Text;
pub use fsck::Audit;

use crate::db::schema::{projects, tokens};
use crate::db::{Db, Lock, rows};
use crate::{Error, Result, Store};

impl Store {
    /// Writes a consistent copy of a SQLite store to `target`, which is new or empty, while others go on using it.
    pub fn backup(&self, target: &Path) -> Result<()> {
        let Db::Sqlite(connection) = &mut *self.db()? else {
            return Err(Error::invalid(
                "back up PostgreSQL with pg_dump, or write it to a SQLite file with `jointbase copy`",
            ));
        };
        let path = Path::new(".").join(target).to_string_lossy().into_owned();
        diesel::sql_query("VACUUM INTO ?")
            .bind::<Text, _>(&path)
            .execute(connection)?;
        // The copy comes out with a rollback journal, in which readers would wait for writers.
        let copy = SqliteConnection::establish(&path)
            .map_err(|error| Error::storage(error.to_string()))?;
        Ok(Db::Sqlite(copy).run("PRAGMA journal_mode = WAL")?)
    }

    /// Copies every project with its whole history, and the tokens, into an empty store. It is all or nothing.
    pub fn copy_to(&self, target: &Self) -> Result<()> {
        target.write(Lock::Store, |to| {
            let (project, token): (Option<i32>, Option<i32>) = (
                first!(to, projects::table.select(projects::id))?,
                first!(to, tokens::table.select(tokens::id))?,
            );
            if project.or(token).is_some() {
                return Err(Error::invalid(format!(
                    "{} is not empty, so nothing is copied into it",
                    target.location()
                )));
            }
            self.db()?.read(|from| rows::copy_all(from, to))?;
            if let Db::Postgres(_) = to {
                Ok(to.run("ANALYZE")?)
            } else {
                Ok(())
            }
        })
    }
}
