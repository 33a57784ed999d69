//! The table `originals`, which all projects share.

use diesel::prelude::*;

use super::Tables;
use super::rows::OriginalRow;
use super::schema::originals;
use crate::Result;

pub fn with_hash(tables: &mut Tables<'_>, hash: &[u8]) -> Result<Option<OriginalRow>> {
    Ok(first!(tables.db, originals::table.find(hash))?)
}

/// Does nothing if the same content is there already.
pub fn add(tables: &mut Tables<'_>, row: &OriginalRow) -> Result<()> {
    execute!(
        tables.db,
        diesel::insert_into(originals::table)
            .values(row)
            .on_conflict_do_nothing()
    )?;
    Ok(())
}
