//! Two connections are one.

use jointbase_core::history::{History, Version};
use jointbase_core::model::{Connection, Document, Field, Fields, Intent, Stamp};
use jointbase_core::{Diagnostic, Reading};
use jointbase_merge::Memory;
use uuid::Uuid;

use super::super::memory;
use super::{Plan, Repair, version_at};
use crate::tables::memory::Shelf;
use crate::tables::{RevisionNumber, Tables, sources};
use crate::{Error, Result};

/// These say which connection it is, so they come from one side together.
const PLACING: [Field; 3] = [Field::LABEL, Field::PARTNERS, Field::GEOMETRY];

/// One of the two, as it is or as it last was.
struct Side {
    version: Version,
    exists: bool,
}

fn side(tables: &mut Tables<'_>, id: Uuid, revision: RevisionNumber) -> Result<Side> {
    let mut version = version_at(tables, id, revision)?;
    let exists = version.exists();
    if !exists {
        version = version_at(tables, id, RevisionNumber(version.since).previous())?;
    }
    Ok(Side { version, exists })
}

/// If one of them has been deleted, the other keeps its id.
pub(super) fn plan(tables: &mut Tables<'_>, mut keep: Uuid, mut twin: Uuid) -> Result<Plan> {
    if keep == twin {
        return Err(Error::invalid(
            "both names mean the same connection; name each by its id",
        ));
    }
    let mut kept = side(tables, keep, tables.head)?;
    let mut other = side(tables, twin, tables.head)?;
    if !kept.exists {
        std::mem::swap(&mut keep, &mut twin);
        std::mem::swap(&mut kept, &mut other);
    }
    let titles = format!(
        "{} and {}",
        kept.version.fields.title(),
        other.version.fields.title()
    );
    if !kept.exists {
        return Err(Error::invalid(format!("{titles} have both been deleted")));
    }
    if kept.version.fields.dimension() != other.version.fields.dimension() {
        return Err(Error::invalid(format!(
            "{titles} cannot be one, because their dimensions differ"
        )));
    }
    Ok(Plan {
        repair: Repair::Join { keep, twin },
        base: tables.head.0,
        message: format!("Relink: {titles} are one"),
    })
}

pub(super) fn read(
    tables: &mut Tables<'_>,
    keep: Uuid,
    twin: Uuid,
    base: RevisionNumber,
) -> Result<Reading> {
    let kept = side(tables, keep, base)?.version;
    let other = side(tables, twin, base)?;
    let placed = |version: &Version| version.written(&Field::GEOMETRY);
    let is_twin_newer = other.exists && placed(&other.version) > placed(&kept);
    let (newer, older) = if is_twin_newer {
        (&other.version, &kept)
    } else {
        (&kept, &other.version)
    };
    let mut warnings = Vec::new();
    for field in &PLACING {
        if let (Some(stays), Some(goes)) = (newer.fields.get(field), older.fields.get(field))
            && !stays.same(goes)
        {
            let [stays, goes] = [stays, goes].map(|value| value.in_words(field.node));
            let message =
                format!("{field} is {stays}, from the one that was placed last, and not {goes}");
            warnings.push(Diagnostic::warning(None, message));
        }
    }

    let mut carried = other.version.fields.clone();
    if !is_twin_newer {
        carried.retain(|field, _| !PLACING.contains(field) || !kept.fields.has(field));
    }
    let statement = |id, intent, fields| Connection {
        stamp: Some(Stamp {
            id,
            revision: base.0,
        }),
        intent,
        fields,
        ..Connection::default()
    };
    let mut document = Document::default();
    document
        .connections
        .push(statement(keep, Intent::Edit, carried));
    if other.exists {
        document
            .connections
            .push(statement(twin, Intent::Delete, Fields::new()));
    }
    Ok(Reading { document, warnings })
}

/// A source that knows the twin now knows the one that is left by that description.
///
/// If it knew both, it gets the two the other way round. Should it still send both, the second then
/// stays deleted.
pub(super) fn correct_memories(tables: &mut Tables<'_>, keep: Uuid, twin: Uuid) -> Result<()> {
    let result = version_at(tables, keep, tables.head)?.fields;
    if version_at(tables, twin, tables.head)?.exists() {
        return Ok(());
    }
    for source in sources::all(tables)? {
        let shelf = Shelf::current(source.id);
        let memories = memory::recall(tables, shelf, [keep, twin])?;
        let Some(of_twin) = memories.get(&twin) else {
            continue;
        };
        let Some(twin_as_known) = knowledge(tables, twin, of_twin)? else {
            continue;
        };
        let mut for_twin = of_twin.forgotten();
        if let Some(of_kept) = memories.get(&keep)
            && let Some(kept_as_known) = knowledge(tables, keep, of_kept)?
        {
            // A copy of an export tells the two apart by their stamps.
            if of_kept.took.is_some() || is_nearer(&kept_as_known, &twin_as_known, &result) {
                continue;
            }
            for_twin = Memory::of_own(kept_as_known, None);
        }
        let for_kept = Memory::of_own(twin_as_known, of_twin.took);
        memory::memorise(tables, shelf, vec![(keep, for_kept), (twin, for_twin)])?;
    }
    Ok(())
}

/// What a source knows of a connection, unless it has deleted it.
fn knowledge(tables: &mut Tables<'_>, id: Uuid, memory: &Memory) -> Result<Option<Fields>> {
    if memory.dropped {
        return Ok(None);
    }
    let revision = memory.mirrors.map_or(tables.head, RevisionNumber);
    let history = History::new(id, version_at(tables, id, revision)?);
    Ok(memory.knowledge(&history).map(|known| known.into_owned()))
}

fn is_nearer(one: &Fields, other: &Fields, goal: &Fields) -> bool {
    let away = |fields: &Fields| match (fields.geometry(), goal.geometry()) {
        (Some(own), Some(goal)) => own.deviation(goal),
        _ => f64::INFINITY,
    };
    away(one) < away(other)
}
