//! The working copies that a project knows.

use chrono::{DateTime, Utc};
use foldhash::HashMap;
use jointbase_core::limits;
use serde::{Deserialize, Serialize};

use super::memory;
use crate::names::check_text;
use crate::tables::memory::Shelf;
use crate::tables::{SourceId, Tables, contributions, sources, time};
use crate::{Error, Result, Topic};

/// One working copy, such as a CAD model or a CAE deck. Its name is unique within its role.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Source {
    pub name: String,
    pub role: String,
    /// How many connections it is known to have.
    pub connections: usize,
    pub contributions: usize,
    /// The numbers of its contributions that are held.
    pub held: Vec<i32>,
    pub last_contribution: i32,
    pub last_author: String,
    pub last_pushed_at: DateTime<Utc>,
}

/// By role and name.
pub fn list(tables: &mut Tables<'_>) -> Result<Vec<Source>> {
    let mut pushes: HashMap<SourceId, Vec<contributions::Push>> = HashMap::default();
    for push in contributions::pushes_of_sources(tables)? {
        pushes.entry(push.source).or_default().push(push);
    }
    let mut listed = Vec::new();
    for row in sources::all(tables)? {
        let pushes = pushes.remove(&row.id).unwrap_or_default();
        let Some(last) = pushes.last() else { continue };
        let held = pushes.iter().filter(|push| push.status.is_held());
        listed.push(Source {
            connections: memory::count_all_sent(tables, Shelf::current(row.id))?,
            name: row.name,
            role: row.role,
            contributions: pushes.len(),
            held: held.map(|push| push.number.0).collect(),
            last_contribution: last.number.0,
            last_author: last.author.clone(),
            last_pushed_at: time(last.created_at),
        });
    }
    listed.sort_by(|a, b| a.role.cmp(&b.role).then(a.name.cmp(&b.name)));
    Ok(listed)
}

pub(super) fn demand(tables: &mut Tables<'_>, role: &str, name: &str) -> Result<SourceId> {
    check_text("source", name, 4 * limits::NAME_BYTES)?;
    let found = sources::find(tables, role, name)?;
    found.ok_or_else(|| Error::about(Topic::NoSource, format!(" {name:?} in the role {role}")))
}
