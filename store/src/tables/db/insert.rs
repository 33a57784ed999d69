//! Inserts many rows into SQLite with one prepared statement.
//!
//! diesel's own insert takes a row at a time there, and writes out its SQL anew for each to find it in the cache.

use diesel::prelude::*;
use diesel::query_builder::{AstPass, QueryFragment, QueryId};
use diesel::sqlite::Sqlite;

/// Rows in one statement. SQLite allows 32,766 parameters.
const ROWS: usize = 32;

pub trait Bound: 'static {
    const TABLE: &str;
    const COLUMNS: &[&str];

    /// Binds each column, with commas between them.
    fn bind<'a>(&'a self, pass: &mut AstPass<'_, 'a, Sqlite>) -> QueryResult<()>;
}

struct Insert<'r, R, const N: usize>(&'r [R; N]);

impl<R: Bound, const N: usize> QueryId for Insert<'_, R, N> {
    type QueryId = Insert<'static, R, N>;
    const HAS_STATIC_QUERY_ID: bool = true;
}

impl<R: Bound, const N: usize> QueryFragment<Sqlite> for Insert<'_, R, N> {
    fn walk_ast<'a>(&'a self, mut pass: AstPass<'_, 'a, Sqlite>) -> QueryResult<()> {
        // Any failure ends the transaction anyway, and saying so spares SQLite a journal for each statement.
        pass.push_sql("INSERT OR FAIL INTO ");
        pass.push_identifier(R::TABLE)?;
        for (index, column) in R::COLUMNS.iter().enumerate() {
            pass.push_sql(if index == 0 { " (" } else { ", " });
            pass.push_identifier(column)?;
        }
        for (index, row) in self.0.iter().enumerate() {
            pass.push_sql(if index == 0 { ") VALUES (" } else { "), (" });
            row.bind(&mut pass)?;
        }
        pass.push_sql(")");
        Ok(())
    }
}

pub fn all<R: Bound>(connection: &mut SqliteConnection, rows: &[R]) -> QueryResult<()> {
    let (full, rest) = rows.as_chunks::<ROWS>();
    full.iter()
        .try_for_each(|rows| connection.execute_returning_count(&Insert(rows)).map(drop))?;
    rest.iter().try_for_each(|row| {
        connection
            .execute_returning_count(&Insert(std::array::from_ref(row)))
            .map(drop)
    })
}
