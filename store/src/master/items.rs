//! The rows of the product structure: one for each version of each part and occurrence.

use diesel::prelude::*;
use jointbase_core::history::FOREVER;
use jointbase_core::model::Revision;
use jointbase_core::structure::{ItemChange, Structure};
use jointbase_merge::StructureSnapshot;

use super::Master;
use super::chain::Links;
use crate::Result;
use crate::db::rows::{Id, ItemRow};
use crate::db::schema::structure_items;
use crate::db::{Batch, IN_LIST};

impl Master<'_> {
    pub fn items(&mut self, revision: Revision) -> Result<StructureSnapshot> {
        let mut stored = StructureSnapshot::default();
        let valid = structure_items::valid_to
            .gt(revision)
            .and(structure_items::valid_from.le(revision));
        each!(
            self.db,
            structure_items::table.filter(structure_items::project_id.eq(self.project).and(valid)),
            |row: ItemRow| {
                stored.written.insert(row.key.clone(), row.valid_from);
                stored
                    .items
                    .insert(row.key, serde_json::from_str(&row.fields)?);
            }
        );
        Ok(stored)
    }

    pub fn structure(&mut self, revision: Revision) -> Result<Structure> {
        Ok(Structure::from_items(&self.items(revision)?.items)?)
    }

    /// The items that differ between two revisions, as they are in each. `from` may be the later one.
    pub fn item_changes(&mut self, from: Revision, to: Revision) -> Result<Vec<ItemChange>> {
        use structure_items::{project_id, table, valid_from, valid_to};
        let (first, last) = (from.min(to) + 1, from.max(to));
        let mut rows: Vec<ItemRow> = load!(
            self.db,
            table.filter(
                project_id
                    .eq(self.project)
                    .and(valid_from.between(first, last))
            )
        )?;
        rows.append(&mut load!(
            self.db,
            table.filter(
                project_id
                    .eq(self.project)
                    .and(valid_to.between(first, last))
            )
        )?);
        rows.sort_by(|a, b| a.key.cmp(&b.key));
        let change = |rows: &[ItemRow]| {
            let at = |revision| {
                rows.iter()
                    .find(|row| (row.valid_from..row.valid_to).contains(&revision))
                    .map_or("{}", |row| &row.fields)
            };
            Ok(ItemChange {
                key: rows[0].key.clone(),
                before: serde_json::from_str(at(from))?,
                after: serde_json::from_str(at(to))?,
            })
        };
        rows.chunk_by(|a, b| a.key == b.key).map(change).collect()
    }

    pub(super) fn write_items(&mut self, changes: &[ItemChange], links: &mut Links) -> Result<()> {
        let closed = Vec::from_iter(
            changes
                .iter()
                .filter(|change| !change.before.is_empty())
                .map(|change| &change.key),
        );
        closed
            .iter()
            .for_each(|key| links.close("structure_items", Id::default(), &[key]));
        for chunk in closed.chunks(IN_LIST) {
            let current = structure_items::project_id
                .eq(self.project)
                .and(structure_items::key.eq_any(chunk))
                .and(structure_items::valid_to.eq(FOREVER));
            execute!(
                self.db,
                diesel::update(structure_items::table.filter(current))
                    .set(structure_items::valid_to.eq(self.head + 1))
            )?;
        }
        let mut rows = Batch::default();
        for ItemChange { key, after, .. } in
            changes.iter().filter(|change| !change.after.is_empty())
        {
            let row = ItemRow {
                project_id: self.project,
                key: key.clone(),
                valid_to: FOREVER,
                valid_from: self.head + 1,
                fields: serde_json::to_string(after)?,
            };
            links.open(&row);
            rows.push(self.db, row)?;
        }
        Ok(rows.flush(self.db)?)
    }
}
