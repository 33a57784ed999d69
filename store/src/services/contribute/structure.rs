//! Loads what the merge of a product structure needs.

use jointbase_core::ap242;
use jointbase_core::model::Revision;
use jointbase_core::structure::Items;
use jointbase_merge::{StructureSnapshot, renumbered};

use super::submission::Terms;
use super::{Format, originals};
use crate::Result;
use crate::master::items;
use crate::tables::memory::Shelf;
use crate::tables::{RevisionNumber, Tables, contributions};

pub(super) fn gather(
    tables: &mut Tables<'_>,
    shelf: Option<Shelf>,
    base: Option<Revision>,
) -> Result<StructureSnapshot> {
    let mut structure = items::snapshot(tables, tables.head)?;
    if let Some(base) = base {
        structure.at_base = items::snapshot(tables, RevisionNumber(base))?.items;
    }
    if let Some(shelf) = shelf {
        structure.sent = last_sent(tables, shelf, base)?;
    }
    Ok(structure)
}

/// A structure comes in whole files, so the source's last one serves as its memory.
fn last_sent(tables: &mut Tables<'_>, shelf: Shelf, base: Option<Revision>) -> Result<Items> {
    let mut earlier = contributions::landed_in_format(tables, shelf.source, Format::Ap242.name())?;
    if let Some(own_number) = shelf.held_for {
        earlier.retain(|row| row.number < own_number);
    }
    // One that was held counts from when it landed.
    let last = earlier
        .iter()
        .max_by_key(|row| (row.closed_at.unwrap_or(row.created_at), row.number));
    let Some(last) = last else {
        return Ok(Items::new());
    };
    let terms: Terms = serde_json::from_str(&last.terms)?;
    let is_new_copy = base.is_some() && terms.base != base;
    if is_new_copy {
        return Ok(Items::new());
    }
    let bytes = originals::unpack(tables, &last.original)?;
    let said = ap242::read(&bytes)?.document.structure.unwrap_or_default();
    Ok(renumbered(said.items, &terms.twins))
}
