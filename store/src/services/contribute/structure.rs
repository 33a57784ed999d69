//! Merges what a contribution says of the product structure.

use diesel::prelude::*;
use jointbase_core::ap242;
use jointbase_core::structure::Items;
use jointbase_merge::{Options, StructureSnapshot, renumbered};

use super::{Format, Status, Terms, originals};
use crate::Result;
use crate::db::rows::ContributionRow;
use crate::db::schema::contributions;
use crate::master::Master;

impl Master<'_> {
    pub(super) fn gather_structure(
        &mut self,
        row: &ContributionRow,
        options: &Options<'_>,
    ) -> Result<StructureSnapshot> {
        let mut structure = self.items(self.head)?;
        structure.sent = self.last_structure_of_source(row, options)?;
        if let Some(base) = options.base {
            structure.at_base = self.items(base)?.items;
        }
        Ok(structure)
    }

    /// A structure comes in whole files, so the source's last one serves as its memory, unless it has a new base.
    fn last_structure_of_source(
        &mut self,
        row: &ContributionRow,
        options: &Options<'_>,
    ) -> Result<Items> {
        let earlier = contributions::table
            .filter(
                contributions::project_id
                    .eq(self.project)
                    .and(contributions::source_id.eq(row.source_id)),
            )
            .filter(contributions::number.lt(if row.number == 0 {
                i32::MAX
            } else {
                row.number
            }))
            .filter(contributions::format.eq(Format::Ap242.name()))
            .filter(
                contributions::status.eq_any([Status::Merged, Status::Unchanged].map(Status::name)),
            );
        // One that was held counts from when it landed.
        let earlier: Vec<ContributionRow> = load!(self.db, earlier)?;
        let Some(last) = earlier
            .iter()
            .max_by_key(|row| (row.closed_at.unwrap_or(row.created_at), row.number))
        else {
            return Ok(Items::new());
        };
        let terms: Terms = serde_json::from_str(&last.terms)?;
        if options.base.is_some() && terms.base != options.base {
            return Ok(Items::new());
        }
        let said = ap242::read(&originals::unpack(self.db, &last.original)?)?
            .document
            .structure
            .unwrap_or_default();
        Ok(renumbered(said.items, &terms.twins))
    }
}
