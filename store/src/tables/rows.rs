//! One struct for each table. The migrations say what the columns mean.

use diesel::backend::Backend;
use diesel::deserialize::{self, FromSql, FromSqlRow};
use diesel::dsl::SqlTypeOf;
use diesel::expression::AsExpression;
use diesel::prelude::*;
use diesel::query_builder::AstPass;
use diesel::serialize::{self, Output, ToSql};
use diesel::sql_types::Binary;
use diesel::sqlite::Sqlite;
use uuid::Uuid;

use super::schema::*;

/// A UUID as 16 bytes, which both databases sort alike.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, AsExpression, FromSqlRow,
)]
#[diesel(sql_type = Binary)]
pub struct Id(pub Uuid);

impl<B: Backend> ToSql<Binary, B> for Id
where
    [u8]: ToSql<Binary, B>,
{
    fn to_sql<'a>(&'a self, out: &mut Output<'a, '_, B>) -> serialize::Result {
        self.0.as_bytes()[..].to_sql(out)
    }
}

impl<B: Backend> FromSql<Binary, B> for Id
where
    Vec<u8>: FromSql<Binary, B>,
{
    fn from_sql(bytes: B::RawValue<'_>) -> deserialize::Result<Self> {
        Ok(Self(
            Uuid::from_slice(&Vec::from_sql(bytes)?).map_err(|error| error.to_string())?,
        ))
    }
}

macro_rules! rows {
    ($($name:ident in $table:ident { $($column:ident: $kind:ty),* $(,)? })*) => {
        $(
            #[derive(Clone, Debug, Default, PartialEq, Queryable, Insertable)]
            #[diesel(table_name = $table, treat_none_as_default_value = false)]
            pub struct $name { $(pub $column: $kind),* }

            impl super::insert::Bound for $name {
                const TABLE: &str = stringify!($table);
                const COLUMNS: &[&str] = &[$(stringify!($column)),*];

                fn bind<'a>(&'a self, pass: &mut AstPass<'_, 'a, Sqlite>) -> QueryResult<()> {
                    let mut separator = "";
                    $(
                        pass.push_sql(std::mem::replace(&mut separator, ", "));
                        pass.push_bind_param::<SqlTypeOf<$table::$column>, _>(&self.$column)?;
                    )*
                    Ok(())
                }
            }

            impl super::Row for $name {
                fn insert_all(db: &mut super::Db, rows: &[Self]) -> QueryResult<()> {
                    match db {
                        super::Db::Sqlite(connection) => super::insert::all(connection, rows),
                        super::Db::Postgres(_) if rows.is_empty() => Ok(()),
                        super::Db::Postgres(connection) => {
                            diesel::copy_from($table::table).from_insertable(rows).execute(connection).map(drop)
                        }
                    }
                }
            }
        )*

        /// Copies every table, in batches.
        pub fn copy_all(from: &mut super::Db, to: &mut super::Db) -> crate::Result<()> {
            $(
                let mut batch = super::Batch::default();
                each!(from, $table::table, |row: $name| batch.push(to, row)?);
                batch.flush(to)?;
            )*
            Ok(())
        }
    };
}

rows! {
    ProjectRow in projects { id: i32, uuid: Id, name: String, head: i32, first_revision: i32, created_at: i64 }
    SettingsRow in settings { project_id: i32, number: i32, toml: String, author: String, created_at: i64 }
    TokenRow in tokens {
        id: i32, name: String, hash: Vec<u8>, project: Option<String>, access: String, role: Option<String>,
        created_at: i64, expires_at: Option<i64>, revoked_at: Option<i64>,
    }
    OriginalRow in originals { hash: Vec<u8>, size: i64, content: Vec<u8> }
    SourceRow in sources { project_id: i32, id: i32, role: String, name: String }
    MemoryRow in source_memory { project_id: i32, source_id: i32, held_for: i32, page: Id, strays: i32, entries: String }
    ContributionRow in contributions {
        project_id: i32, number: i32, status: String, format: String, role: String, author: String,
        source_id: Option<i32>, message: String, file_name: Option<String>, original: Vec<u8>, terms: String,
        summary: String, revision: Option<i32>, idempotency_key: Option<String>, created_at: i64,
        closed_by: Option<String>, closed_at: Option<i64>,
    }
    ConflictRow in conflicts {
        project_id: i32, id: i32, contribution: i32, kind: String, connection_id: Option<Id>, field: Option<String>,
        detail: String, resolution: Option<String>,
    }
    RevisionRow in revisions {
        project_id: i32, number: i32, contribution: i32, created_at: i64, added: i32, changed: i32, deleted: i32,
        connection_count: i32, hash: Vec<u8>,
    }
    TagRow in tags { project_id: i32, name: String, revision: i32, author: String, created_at: i64 }
    ReleaseRow in releases { project_id: i32, name: String, revision: i32, record: String, checks: String, hash: Vec<u8> }
    ItemRow in structure_items { project_id: i32, key: String, valid_to: i32, valid_from: i32, fields: String }
    EventRow in events { project_id: i32, number: i32, contribution: i32, status: String }
    PartRow in parts { project_id: i32, id: i32, name: String, label: Option<String> }
    AliasRow in part_aliases { project_id: i32, alias: String, part: String }
    GroupRow in connection_groups { project_id: i32, id: i32, uuid: Id, partners: String, valid_from: i32 }
    GroupPartRow in group_parts { project_id: i32, part_id: i32, group_id: i32 }
    ConnectionRow in connections {
        project_id: i32, id: Id, valid_to: i32, valid_from: i32, group_id: Option<i32>,
        connection_type: Option<String>, label: Option<String>, ident: Option<i64>, cell: i64,
        min_x: f64, min_y: f64, min_z: f64, max_x: Option<f64>, max_y: Option<f64>, max_z: Option<f64>,
        parameters: String, created: i32, rewritten: Option<String>,
    }
    SharedRow in shared_fields {
        project_id: i32, id: Id, valid_to: i32, valid_from: i32, parameters: String, created: i32,
        rewritten: Option<String>,
    }
    CustomRow in custom_attributes {
        project_id: i32, connection_id: Id, owner: String, purpose: String, key: String, valid_to: i32,
        valid_from: i32, role: String, value: String,
    }
    AppdataRow in appdata {
        project_id: i32, subject_id: Id, role: String, application: String, valid_to: i32, valid_from: i32,
        blocks: String,
    }
}
