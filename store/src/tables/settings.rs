//! The table `settings`, which has a row for each change.

use diesel::prelude::*;

use super::rows::SettingsRow;
use super::schema::settings;
use super::{Tables, now};
use crate::Result;

/// Oldest first.
pub fn all(tables: &mut Tables<'_>) -> Result<Vec<SettingsRow>> {
    Ok(load!(
        tables.db,
        rows_of!(tables, settings).order(settings::number)
    )?)
}

pub fn latest_toml(tables: &mut Tables<'_>) -> Result<Option<String>> {
    let newest_first = rows_of!(tables, settings).order(settings::number.desc());
    Ok(first!(tables.db, newest_first.select(settings::toml))?)
}

pub fn add(tables: &mut Tables<'_>, toml: String, author: &str) -> Result<()> {
    let row = SettingsRow {
        project_id: tables.project,
        number: next_number!(tables.db, rows_of!(tables, settings), settings::number)?,
        toml,
        author: author.into(),
        created_at: now(),
    };
    tables.insert(&[row])
}
