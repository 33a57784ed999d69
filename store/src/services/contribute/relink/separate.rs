//! A push has taken one connection for another.

use jointbase_core::edits::{self, Changed};
use jointbase_core::history::Version;
use jointbase_core::model::{Connection, Field, Fields, Intent};
use jointbase_core::schema::Node;
use jointbase_core::{Reading, rules};
use jointbase_merge::{Memory, Outcome};
use uuid::Uuid;

use super::super::memory;
use super::super::reverted::maker_of;
use super::{Plan, Repair, version_at};
use crate::services::revisions;
use crate::tables::memory::Shelf;
use crate::tables::{RevisionNumber, Tables, contributions};
use crate::{Error, Result, RevisionRef};

/// A wrong match changes at least one of these.
const IDENTIFYING: [Field; 4] = [Field::LABEL, Field::PARTNERS, Field::TYPE, Field::GEOMETRY];

pub(super) fn plan(
    tables: &mut Tables<'_>,
    connection: Uuid,
    revision: Option<&RevisionRef>,
) -> Result<Plan> {
    let head = version_at(tables, connection, tables.head)?;
    if !head.exists() {
        return Err(Error::invalid(format!(
            "the connection was deleted in revision {}",
            head.since
        )));
    }
    let title = head.fields.title();
    let revision = match revision {
        Some(revision) => revisions::resolve(tables, revision)?,
        None => {
            let written = IDENTIFYING.map(|field| head.written(&field));
            RevisionNumber(written.into_iter().max().unwrap_or(head.created))
        }
    };
    let then = version_at(tables, connection, revision)?;
    if !then.exists() || then.created == revision.0 {
        return Err(Error::invalid(format!(
            "{title} was added or deleted in revision {revision}, so nothing was taken for it there; \
             name the revision of the wrong match"
        )));
    }
    if then.since != revision.0 {
        return Err(Error::invalid(format!(
            "revision {revision} has not changed {title}"
        )));
    }
    Ok(Plan {
        repair: Repair::Separate { connection },
        base: revision.0,
        message: format!("Relink: revision {revision} took another connection for {title}"),
    })
}

pub(super) fn read(tables: &mut Tables<'_>, id: Uuid, revision: RevisionNumber) -> Result<Reading> {
    let before = version_at(tables, id, revision.previous())?;
    let after = version_at(tables, id, revision)?;
    let other = as_sent(tables, &after, revision)?;
    let change = Changed {
        id,
        is_connection: true,
        before: before.fields,
        after: after.fields,
    };
    let mut document = edits::revert(revision.0, vec![change], Vec::new());
    document.connections.push(Connection {
        dimension: other.dimension(),
        fields: other,
        intent: Intent::Add,
        ..Connection::default()
    });
    Ok(Reading {
        document,
        warnings: Vec::new(),
    })
}

/// What the push said of the connection, without what other sources had added to the wrong one.
fn as_sent(tables: &mut Tables<'_>, after: &Version, revision: RevisionNumber) -> Result<Fields> {
    let mut own_revisions = vec![revision];
    if let Some(source) = maker_of(tables, revision)?.and_then(|push| push.source_id) {
        own_revisions.extend(contributions::revisions_of_source(tables, source)?);
    }
    let is_own = |field: &Field| {
        IDENTIFYING.contains(field) || own_revisions.contains(&RevisionNumber(after.written(field)))
    };
    let mut fields = after.fields.clone();
    fields.retain(|field, _| is_own(field));
    // Some attributes of a type cannot be left out.
    if !rules::violations(&fields).is_empty() {
        fields = after.fields.clone();
        fields.retain(|field, _| {
            is_own(field) || !matches!(field.node, Node::CUSTOM | Node::APPDATA | Node::FEMDATA)
        });
    }
    fields.remove(&Field::IDENT);
    Ok(fields)
}

/// The source of the push now has the added connection, and no longer the old one.
pub(super) fn correct_memory(
    tables: &mut Tables<'_>,
    id: Uuid,
    revision: RevisionNumber,
    outcome: &Outcome,
) -> Result<()> {
    let source = maker_of(tables, revision)?.and_then(|push| push.source_id);
    let added = outcome.connections.iter().find(|change| change.adds());
    let (Some(source), Some(added)) = (source, added) else {
        return Ok(());
    };
    let shelf = Shelf::current(source);
    let mut of_old = memory::recall(tables, shelf, [id])?
        .remove(&id)
        .unwrap_or_default();
    let of_added = Memory::of_own(added.after.fields.clone(), of_old.took);
    if let Some(change) = outcome.connections.iter().find(|change| change.id == id) {
        of_old.take_back(change, revision.0, |_| false);
    }
    of_old.dropped = true;
    memory::memorise(tables, shelf, vec![(id, of_old), (added.id, of_added)])
}
