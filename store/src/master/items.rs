//! The product structure as rows.

use jointbase_core::structure::{Item, ItemChange, Structure};
use jointbase_merge::StructureSnapshot;

use super::chain::Links;
use crate::Result;
use crate::tables::rows::ItemRow;
use crate::tables::{Batch, Id, RevisionNumber, Tables, items};

/// The items at `revision`, each with the revision that wrote it.
pub fn snapshot(tables: &mut Tables<'_>, revision: RevisionNumber) -> Result<StructureSnapshot> {
    let mut snapshot = StructureSnapshot::default();
    items::each_valid(tables, revision, |row| {
        snapshot.written.insert(row.key.clone(), row.valid_from.0);
        snapshot
            .items
            .insert(row.key, serde_json::from_str(&row.fields)?);
        Ok(())
    })?;
    Ok(snapshot)
}

pub fn structure(tables: &mut Tables<'_>, revision: RevisionNumber) -> Result<Structure> {
    Ok(Structure::from_items(&snapshot(tables, revision)?.items)?)
}

/// The items that a revision between the two has touched, as they are in each. `from` may be the later one.
pub fn changes(
    tables: &mut Tables<'_>,
    from: RevisionNumber,
    to: RevisionNumber,
) -> Result<Vec<ItemChange>> {
    let mut rows = items::touched_in(tables, from.min(to).next(), from.max(to))?;
    rows.sort_by(|a, b| a.key.cmp(&b.key));
    let mut changes = Vec::new();
    for versions in rows.chunk_by(|a, b| a.key == b.key) {
        changes.push(ItemChange {
            key: versions[0].key.clone(),
            before: item_at(versions, from)?,
            after: item_at(versions, to)?,
        });
    }
    Ok(changes)
}

fn item_at(versions: &[ItemRow], revision: RevisionNumber) -> Result<Item> {
    match versions
        .iter()
        .find(|row| (row.valid_from..row.valid_to).contains(&revision))
    {
        Some(row) => Ok(serde_json::from_str(&row.fields)?),
        None => Ok(Item::new()),
    }
}

pub(super) fn write(
    tables: &mut Tables<'_>,
    changes: &[ItemChange],
    links: &mut Links,
) -> Result<()> {
    let mut closed = Vec::new();
    for change in changes.iter().filter(|change| !change.before.is_empty()) {
        links.close("structure_items", Id::default(), &[&change.key]);
        closed.push(&change.key);
    }
    items::close(tables, &closed)?;

    let mut rows = Batch::new();
    for change in changes.iter().filter(|change| !change.after.is_empty()) {
        let row = ItemRow {
            project_id: tables.project,
            key: change.key.clone(),
            valid_to: RevisionNumber::FOREVER,
            valid_from: tables.head.next(),
            fields: serde_json::to_string(&change.after)?,
        };
        links.open(&row);
        rows.push(tables, row)?;
    }
    rows.finish(tables)
}
