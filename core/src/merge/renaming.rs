//! The master under the names that its parts have now.

use super::Snapshot;
use jointbase_model::{Aliases, Fields};

/// A copy in which connections name their parts as they are named now, if that differs anywhere.
pub(super) fn rename_snapshot(aliases: &Aliases, snapshot: &Snapshot) -> Option<Snapshot> {
    let renaming = |fields: &Fields| aliases.renaming(fields.partners()?);
    let versions = snapshot
        .connections
        .iter()
        .flat_map(|history| history.versions())
        .map(|version| &version.fields);
    if aliases.entries().next().is_none()
        || versions
            .chain(snapshot.memory.values().map(|memory| &memory.said))
            .all(|f| renaming(f).is_none())
    {
        return None;
    }
    let mut renamed = snapshot.clone();
    for version in renamed
        .connections
        .iter_mut()
        .flat_map(|history| history.older.iter_mut().chain([&mut history.head]))
    {
        version.fields = renaming(&version.fields)
            .map_or_else(|| version.fields.clone(), |r| r.apply(&version.fields));
    }
    for said in renamed.memory.values_mut().map(|memory| &mut memory.said) {
        let one_by_one =
            || said.renamed(&|partner| aliases.rename(partner).unwrap_or_else(|| partner.clone()));
        *said = renaming(said).map_or_else(one_by_one, |renaming| renaming.apply(said));
    }
    Some(renamed)
}
