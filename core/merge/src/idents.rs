//! Keeps idents unique: a newcomer whose ident is taken gets a free one.

use foldhash::{HashMap, HashSet};
use jointbase_model::diagnostic::Diagnostics;
use jointbase_model::{Field, Value, limits};
use uuid::Uuid;

use crate::outcome::Effects;
use crate::{Change, Snapshot};

/// `highest` is the highest ident of the project and the contribution.
pub(crate) fn give_free_idents(
    effects: &mut Effects,
    master: &Snapshot,
    mut highest: i64,
    diagnostics: &mut Diagnostics,
) {
    if effects
        .changes
        .iter()
        .all(|change| new_ident(change).is_none())
    {
        return;
    }
    let mut taken = kept_idents(master, &effects.changes);
    let mut wishes: HashMap<Uuid, i64> = HashMap::default();
    for change in &mut effects.changes {
        let Some(wish) = new_ident(change) else {
            continue;
        };
        let was_free = taken.insert(wish);
        if was_free {
            continue;
        }
        highest += 1;
        let free = if highest <= limits::INTEGER {
            highest
        } else {
            lowest_free(&taken)
        };
        taken.insert(free);
        change.after.fields.set(Field::IDENT, Value::Integer(free));
        wishes.insert(change.id, wish);
        let title = change.after.fields.title();
        diagnostics.warn(
            None,
            format!("{title}: ident {wish} is taken, so it gets {free}"),
        );
    }
    // The source goes on knowing each by the ident that it asked for.
    for (id, memory) in &mut effects.memory {
        if let Some(wish) = wishes.get(id) {
            memory.said.set(Field::IDENT, Value::Integer(*wish));
        }
    }
}

/// The ident that a connection gets with this change.
fn new_ident(change: &Change) -> Option<i64> {
    let ident = change.after.fields.ident()?;
    if change.fields_before().ident() == Some(ident) {
        return None;
    }
    Some(ident)
}

/// The master's idents that the changes leave where they are.
fn kept_idents(master: &Snapshot, changes: &[Change]) -> HashSet<i64> {
    let heads = master.connections.iter().map(|history| &history.head);
    let mut kept: HashSet<i64> = heads.filter_map(|head| head.fields.ident()).collect();
    for change in changes {
        if let Some(old) = change.fields_before().ident()
            && change.after.fields.ident() != Some(old)
        {
            kept.remove(&old);
        }
    }
    kept
}

fn lowest_free(taken: &HashSet<i64>) -> i64 {
    let mut ident = 1;
    while taken.contains(&ident) {
        ident += 1;
    }
    ident
}
