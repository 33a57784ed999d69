//! A database of its own for each test.

use diesel::connection::SimpleConnection;
use diesel::{Connection, PgConnection, SqliteConnection};
use tempfile::TempDir;

pub struct Database {
    /// What `--db` takes.
    pub url: String,
    pub folder: TempDir,
}

/// The URL of a database on a server where tests may make others.
pub fn postgres_server() -> Option<String> {
    std::env::var("JOINTBASE_TEST_POSTGRES")
        .ok()
        .filter(|url| !url.is_empty())
}

impl Database {
    pub fn new() -> Self {
        let mut database = Self::sqlite();
        if let Some(server) = postgres_server() {
            let name = database.name();
            PgConnection::establish(&server)
                .unwrap()
                .batch_execute(&format!("CREATE DATABASE {name}"))
                .unwrap();
            database.url = format!(
                "{server}{}dbname={name}",
                if server.contains('?') { '&' } else { '?' }
            );
        }
        database
    }

    pub fn sqlite() -> Self {
        let folder = tempfile::Builder::new()
            .prefix("jointbase_test_")
            .rand_bytes(12)
            .tempdir()
            .unwrap();
        Self {
            url: folder.path().join("store.db").to_str().unwrap().into(),
            folder,
        }
    }

    pub fn is_postgres(&self) -> bool {
        self.url.starts_with("postgres")
    }

    fn name(&self) -> String {
        self.folder
            .path()
            .file_name()
            .unwrap()
            .to_str()
            .unwrap()
            .to_lowercase()
    }

    /// Runs SQL behind the store's back.
    pub fn execute(&self, sql: &str) {
        if self.is_postgres() {
            PgConnection::establish(&self.url)
                .unwrap()
                .batch_execute(sql)
                .unwrap();
        } else {
            SqliteConnection::establish(&self.url)
                .unwrap()
                .batch_execute(sql)
                .unwrap();
        }
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        if let Some(Ok(mut server)) = postgres_server()
            .filter(|_| self.is_postgres())
            .map(|url| PgConnection::establish(&url))
        {
            let _ = server.batch_execute(&format!("DROP DATABASE {} WITH (FORCE)", self.name()));
        }
    }
}
