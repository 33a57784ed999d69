//! What lies between two revisions.

use foldhash::HashMap;
use jointbase_core::edits::Changed;
use jointbase_core::model::Fields;
use uuid::Uuid;

use super::{Detail, Versions, connections, shared};
use crate::Result;
use crate::tables::{self, Id, RevisionNumber, Tables, Which};

/// The connections, and then the groups, that a revision between the two has touched, as they are
/// in each. `from` may be the later one.
pub fn changes(
    tables: &mut Tables<'_>,
    from: RevisionNumber,
    to: RevisionNumber,
) -> Result<Vec<Changed>> {
    let first = from.min(to).next();
    let last = from.max(to);

    let ids = distinct(tables::connections::written_in(tables, first, last)?);
    let before = connections(tables, from, Which::Ids(&ids), Detail::Full)?;
    let after = connections(tables, to, Which::Ids(&ids), Detail::Full)?;
    let mut changes: Vec<Changed> = side_by_side(ids, before, after).collect();

    let ids = distinct(tables::shared::written_in(tables, first, last)?);
    let before = shared(tables, from, Which::Ids(&ids))?;
    let after = shared(tables, to, Which::Ids(&ids))?;
    changes.extend(side_by_side(ids, before, after).map(|change| Changed {
        is_connection: false,
        ..change
    }));
    Ok(changes)
}

fn distinct(ids: Vec<Id>) -> Vec<Uuid> {
    let mut ids: Vec<Uuid> = ids.into_iter().map(|id| id.0).collect();
    ids.sort_unstable();
    ids.dedup();
    ids
}

fn side_by_side(
    ids: Vec<Uuid>,
    before: Versions,
    after: Versions,
) -> impl Iterator<Item = Changed> {
    let mut before = fields_by_id(before);
    let mut after = fields_by_id(after);
    ids.into_iter().map(move |id| Changed {
        id,
        is_connection: true,
        before: before.remove(&id).unwrap_or_default(),
        after: after.remove(&id).unwrap_or_default(),
    })
}

fn fields_by_id(versions: Versions) -> HashMap<Uuid, Fields> {
    versions
        .into_iter()
        .map(|(id, version)| (id, version.fields))
        .collect()
}
