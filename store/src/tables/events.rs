//! The table `events`, from which subscribers learn that a contribution has got a status.

use diesel::prelude::*;

use super::rows::EventRow;
use super::schema::events;
use super::{ContributionNumber, Tables};
use crate::{Result, Status};

const PAGE: i64 = 100;

/// The number of the latest event, or 0.
pub fn latest(tables: &mut Tables<'_>) -> Result<i32> {
    Ok(next_number!(tables.db, rows_of!(tables, events), events::number)? - 1)
}

/// The next page of events, oldest first.
pub fn after(tables: &mut Tables<'_>, number: i32) -> Result<Vec<EventRow>> {
    let later = rows_of!(tables, events).filter(events::number.gt(number));
    Ok(load!(tables.db, later.order(events::number).limit(PAGE))?)
}

pub fn add(
    tables: &mut Tables<'_>,
    contribution: ContributionNumber,
    status: Status,
) -> Result<()> {
    let row = EventRow {
        project_id: tables.project,
        number: latest(tables)? + 1,
        contribution,
        status,
    };
    tables.insert(&[row])
}
