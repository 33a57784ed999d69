//! Merges what a contribution says of the product structure.

use diesel::prelude::*;
use jointbase_core::ap242;
use jointbase_core::merge::twins::{self, Renumbering};
use jointbase_core::merge::{self, Options, Outcome};
use jointbase_core::structure::{Items, Said};

use super::{Format, Status, Terms, originals};
use crate::Result;
use crate::db::rows::ContributionRow;
use crate::db::schema::contributions;
use crate::master::Master;

impl Master<'_> {
    pub(super) fn merge_structure(
        &mut self,
        mut said: Said,
        row: &ContributionRow,
        options: &Options<'_>,
        outcome: &mut Outcome,
    ) -> Result<Renumbering> {
        let had = self.last_structure_of_source(row, options)?;
        let mut known = options
            .base
            .map(|base| self.items(base))
            .transpose()?
            .map(|stored| stored.items)
            .unwrap_or_default();
        had.iter()
            .for_each(|(key, item)| known.entry(key.clone()).or_default().extend(item.clone()));
        let master = self.items(self.head)?;
        // A revert has the master's keys already.
        let keys = if said.replaces.is_none() {
            twins::renumbering(&said.items, &known, &master.items)
        } else {
            Renumbering::new()
        };
        said.items = twins::renumbered(said.items, &keys);
        merge::merge_structure(&said, [&known, &had], &master, options, outcome)?;
        Ok(keys)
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
        Ok(twins::renumbered(said.items, &terms.twins))
    }
}
