//! Repairs who is who: two connections are one, or a match was wrong.
//!
//! A relink is a contribution of edits, so owners and conflicts hold as on every way in. When it
//! lands, it also corrects what the sources remember.

mod join;
mod separate;

use jointbase_core::Reading;
use jointbase_core::history::Version;
use jointbase_core::model::Revision;
use jointbase_merge::Outcome;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::submission::Terms;
use crate::master::{self, Detail};
use crate::services::query::connections;
use crate::tables::{RevisionNumber, Tables, Which, contributions};
use crate::{Error, Result, RevisionRef};

/// A repair. Connections are named by id, by label, or as `ident=N`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
#[non_exhaustive]
pub enum Relink {
    /// These two are one. `keep` keeps its id and gets the twin's fields, and the twin is deleted.
    /// The label, partners and place are those of the one that was placed last.
    Join { keep: String, twin: String },
    /// A push took another connection for this one. It goes back to what it was, and the other is added.
    Separate {
        connection: String,
        /// The revision of that push. Without it, the last that moved, renamed or retyped the connection.
        revision: Option<RevisionRef>,
    },
}

/// A [`Relink`] as it is stored.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Repair {
    Join { keep: Uuid, twin: Uuid },
    Separate { connection: Uuid },
}

/// A repair, with all that a contribution needs of it.
pub(super) struct Plan {
    pub repair: Repair,
    pub base: Revision,
    pub message: String,
}

pub(super) fn plan(tables: &mut Tables<'_>, relink: &Relink) -> Result<Plan> {
    match relink {
        Relink::Join { keep, twin } => {
            let keep = connections::find(tables, tables.head, keep)?;
            let twin = connections::find(tables, tables.head, twin)?;
            join::plan(tables, keep, twin)
        }
        Relink::Separate {
            connection,
            revision,
        } => {
            let connection = connections::find(tables, tables.head, connection)?;
            separate::plan(tables, connection, revision.as_ref())
        }
    }
}

pub(super) fn read(
    tables: &mut Tables<'_>,
    repair: Repair,
    base: RevisionNumber,
) -> Result<Reading> {
    match repair {
        Repair::Join { keep, twin } => join::read(tables, keep, twin, base),
        Repair::Separate { connection } => separate::read(tables, connection, base),
    }
}

/// The repair has landed with this outcome, or has had nothing to change.
pub(super) fn correct_memories(
    tables: &mut Tables<'_>,
    repair: Repair,
    base: RevisionNumber,
    outcome: &Outcome,
) -> Result<()> {
    match repair {
        Repair::Join { keep, twin } => join::correct_memories(tables, keep, twin),
        Repair::Separate { connection } => {
            separate::correct_memory(tables, connection, base, outcome)
        }
    }
}

/// A connection that was joined to another. Its history is part of that one's.
pub struct Joined {
    pub keep: Uuid,
    pub twin: Uuid,
}

/// Every join that has landed.
pub fn joins(tables: &mut Tables<'_>) -> Result<Vec<Joined>> {
    let mut joins = Vec::new();
    for terms in contributions::terms_of_landed(tables, "%\"repair\":%")? {
        let terms: Terms = serde_json::from_str(&terms)?;
        if let Some(Repair::Join { keep, twin }) = terms.repair {
            joins.push(Joined { keep, twin });
        }
    }
    Ok(joins)
}

/// It has no fields if the connection was deleted by then.
fn version_at(tables: &mut Tables<'_>, id: Uuid, revision: RevisionNumber) -> Result<Version> {
    match master::connections(tables, revision, Which::Ids(&[id]), Detail::Full)?.pop() {
        Some((_, version)) => Ok(version),
        None => Err(Error::not_found(format!(
            "revision {revision} has no connection {id}"
        ))),
    }
}
