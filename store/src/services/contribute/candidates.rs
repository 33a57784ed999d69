//! Finds the connections that those of a small contribution could be, by the database's indexes.

use foldhash::HashSet;
use jointbase_core::model::{Fields, Part, Partners};
use jointbase_merge::{Leads, Region};
use uuid::Uuid;

use super::gather::Shelves;
use super::memory;
use crate::Result;
use crate::master::{cells, groups};
use crate::tables::{GroupId, Tables, search};

/// Where a flange's groups have more versions than these, it is quicker to search by place.
const MOST_IN_GROUPS: usize = 2000;

/// The connections that the leads point to. One may come several times.
pub(super) fn find(
    tables: &mut Tables<'_>,
    leads: &Leads<'_>,
    shelves: Shelves,
) -> Result<Vec<Uuid>> {
    let mut near_cells = HashSet::default();
    for place in &leads.places {
        near_cells.extend(cells::around(place.geometry, place.reach));
    }
    let labels: Vec<&str> = leads.labels.iter().copied().collect();
    let idents: Vec<i64> = leads.idents.iter().copied().collect();
    let cell_list: Vec<i64> = near_cells.iter().copied().collect();
    let mut ids = search::ever_with(tables, &labels, &idents, &cell_list)?;
    ids.extend(&leads.stamped);

    if !leads.regions.is_empty() {
        let unlabelled = groups::not_labelled(tables)?;
        for region in &leads.regions {
            ids.extend(in_region(tables, region, &unlabelled)?);
        }
    }
    for shelf in shelves.each() {
        for (id, remembered) in memory::recall_straying(tables, shelf)? {
            if is_led_to(&remembered.said, leads) {
                ids.push(id);
            }
        }
    }
    Ok(ids)
}

fn in_region(
    tables: &mut Tables<'_>,
    region: &Region<'_>,
    unlabelled: &[GroupId],
) -> Result<Vec<Uuid>> {
    let mut related = None;
    let mut versions = None;
    if let Some(partners) = region.partners {
        let parts: Vec<Part> = partners.parts().cloned().collect();
        let mut ids = groups::of_parts(tables, &parts)?;
        ids.extend(unlabelled);
        ids.sort_unstable();
        versions = search::ever_in_groups(tables, &ids, MOST_IN_GROUPS)?;
        related = Some(ids);
    }
    let versions = match versions {
        Some(versions) => versions,
        None => search::ever_in_cells(tables, &cells::overlapping(&region.bounds), &region.bounds)?,
    };
    let mut ids = Vec::new();
    for version in versions {
        let is_related = related
            .as_ref()
            .is_none_or(|ids| ids.binary_search(&version.group).is_ok());
        if is_related && version.bounds.overlaps(&region.bounds) {
            ids.push(version.id);
        }
    }
    Ok(ids)
}

/// Whether something that a source has said, and that the master may never have had, fits the leads.
fn is_led_to(said: &Fields, leads: &Leads<'_>) -> bool {
    if said
        .label()
        .is_some_and(|label| leads.labels.contains(label))
        || said
            .ident()
            .is_some_and(|ident| leads.idents.contains(&ident))
    {
        return true;
    }
    match (said.geometry(), said.partners()) {
        (Some(geometry), _) => {
            let bounds = geometry.bounds();
            leads
                .regions
                .iter()
                .any(|region| region.bounds.overlaps(&bounds))
        }
        (None, Some(partners)) => leads
            .regions
            .iter()
            .any(|region| shares_a_part(region, partners)),
        (None, None) => false,
    }
}

fn shares_a_part(region: &Region<'_>, partners: &Partners) -> bool {
    let mut parts = region.partners.into_iter().flat_map(Partners::parts);
    parts.any(|part| partners.includes(part))
}
