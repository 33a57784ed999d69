//! A revert corrects the memory of the source whose push it takes back. Otherwise a wrong match
//! would outlive it, and the same file, pushed again, would seem to have nothing new.

use jointbase_merge::{Change, Memory, Outcome};

use super::conflicts::Asked;
use super::memory;
use crate::Result;
use crate::tables::memory::Shelf;
use crate::tables::rows::ContributionRow;
use crate::tables::{RevisionNumber, Tables, contributions, revisions};

/// The contribution that made a revision.
pub(super) fn maker_of(
    tables: &mut Tables<'_>,
    revision: RevisionNumber,
) -> Result<Option<ContributionRow>> {
    match revisions::find(tables, revision)? {
        Some(row) => contributions::find(tables, row.contribution),
        None => Ok(None),
    }
}

/// `revert` has landed with this outcome, and has taken `revision` back.
pub(super) fn correct_memory(
    tables: &mut Tables<'_>,
    revert: &ContributionRow,
    revision: RevisionNumber,
    outcome: &Outcome,
) -> Result<()> {
    let Some(push) = maker_of(tables, revision)? else {
        return Ok(());
    };
    let Some(shelf) = push.source_id.map(Shelf::current) else {
        return Ok(());
    };
    // A role that takes back its own push wants to try again. Another role disagrees with it.
    let is_own = revert.role == push.role;
    let asked = Asked::in_contributions(tables, &[push.number, revert.number])?;
    let changes: Vec<&Change> = outcome.connections.iter().chain(&outcome.shared).collect();
    let mut memories = memory::recall(tables, shelf, changes.iter().map(|change| change.id))?;

    let mut corrected = Vec::new();
    for change in changes {
        let Some(mut memory) = memories.remove(&change.id) else {
            continue;
        };
        // A copy that was taken since has that revision as its base, like anyone's.
        if memory.took.is_some_and(|took| took >= revision.0) {
            continue;
        }
        let is_connection = !jointbase_core::history::is_shared(change.id);
        if is_connection && change.deletes() {
            memory = after_undone_add(memory, is_own);
        } else if is_connection && change.adds() {
            memory.dropped &= !is_own;
        } else {
            memory.take_back(change, revision.0, |field| {
                !is_own || asked.has(change.id, field)
            });
        }
        corrected.push((change.id, memory));
    }
    memory::memorise(tables, shelf, corrected)
}

/// A source with no memory of a deleted connection, and no base, is asked before it adds one there.
fn after_undone_add(memory: Memory, is_own: bool) -> Memory {
    if is_own {
        memory.forgotten()
    } else if memory.took.is_none() {
        Memory::default()
    } else {
        memory
    }
}
