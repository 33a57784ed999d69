//! The three-way merge of the product structure, by part and occurrence and then by field.

use std::collections::BTreeSet;

use serde_json::Value;
use sha2::{Digest, Sha256};
use uuid::Uuid;

use super::conflict::{Subject, SubjectKey};
use super::deletes::is_mass_delete;
use super::{Conflict, ConflictKind, Options, Outcome, Scope, Take};
use jointbase_model::diagnostic::Diagnostic;
use jointbase_model::structure::{Item, ItemChange, Items, Said, Structure, same_json, title};
use jointbase_model::{Fields, Revision};

/// Begins the name of a structure's field in a conflict.
pub(super) const PREFIX: &str = "structure.";

/// The head's structure, and the revision that last changed each item.
pub struct StoredStructure {
    pub items: Items,
    pub written: foldhash::HashMap<String, Revision>,
}

struct Merger<'a> {
    master: &'a StoredStructure,
    options: &'a Options<'a>,
    outcome: &'a mut Outcome,
    removes: bool,
}

fn agree(a: Option<&Value>, b: Option<&Value>) -> bool {
    a.zip(b)
        .map_or(a.is_none() && b.is_none(), |(a, b)| same_json(a, b))
}

/// The first field that `item` has and `base` has not, or has otherwise.
fn first_edit<'i>(item: &'i Item, base: &Item) -> Option<&'i String> {
    item.iter()
        .find(|(field, value)| !agree(Some(value), base.get(*field)))
        .map(|(field, _)| field)
}

/// Adds what `said` does to the structure to `outcome`. `known` is what the sender last knew, and `had` what it had.
pub fn merge_structure(
    said: &Said,
    [known, had]: [&Items; 2],
    master: &StoredStructure,
    options: &Options<'_>,
    outcome: &mut Outcome,
) -> Result<(), Vec<Diagnostic>> {
    let [known, had] = said
        .replaces
        .as_ref()
        .map_or([known, had], |replaced| [replaced; 2]);
    let removes = options.scope == Scope::Complete || said.replaces.is_some();
    let omitted = Vec::from_iter(
        had.keys()
            .filter(|key| !said.items.contains_key(*key) && master.items.contains_key(*key)),
    );
    if !removes && !omitted.is_empty() {
        let message = format!(
            "the file omits {} parts and occurrences that its source had; they stay, as it is not said to be complete",
            omitted.len()
        );
        outcome.warnings.push(Diagnostic::warning(None, message));
    } else if said.replaces.is_none() && !options.force && is_mass_delete(omitted.len(), had.len())
    {
        let message = format!(
            "this would delete {} of the {} parts and occurrences that the sender had; if that is meant, use force",
            omitted.len(),
            had.len()
        );
        return Err(vec![Diagnostic::error(None, message)]);
    }
    let (mut merger, none) = (
        Merger {
            master,
            options,
            outcome,
            removes,
        },
        Item::new(),
    );
    for (key, incoming) in said.items.iter().chain(
        omitted
            .into_iter()
            .filter(|_| removes)
            .map(|key| (key, &none)),
    ) {
        let before = master.items.get(key).unwrap_or(&none);
        let after = merger.item(
            key,
            [known.get(key).unwrap_or(&none), before, incoming],
            had.get(key).unwrap_or(&none),
        );
        if after != *before {
            merger.outcome.structure.push(ItemChange {
                key: key.clone(),
                before: before.clone(),
                after,
            });
        }
    }

    let mut merged = master.items.clone();
    merged.extend(
        outcome
            .structure
            .iter()
            .map(|change| (change.key.clone(), change.after.clone())),
    );
    merged.retain(|_, item| !item.is_empty());
    let merged = Structure::from_items(&merged)
        .map_err(|error| vec![Diagnostic::error(None, error.to_string())])?;
    merged.cycle().map_or(Ok(()), |key| {
        Err(vec![Diagnostic::error(
            None,
            format!("with what the master has, the occurrence {key} makes a part contain itself"),
        )])
    })
}

impl Merger<'_> {
    fn item(
        &mut self,
        key: &str,
        sides @ [base, master, incoming]: [&Item; 3],
        had: &Item,
    ) -> Item {
        // One side has deleted it, which holds unless the other has changed it.
        if !base.is_empty() && (incoming.is_empty() || master.is_empty()) {
            let edit = first_edit(
                if incoming.is_empty() {
                    master
                } else {
                    incoming
                },
                base,
            );
            self.outcome.behind += usize::from(edit.is_none() && master.is_empty());
            let takes_incoming = edit.map_or(incoming.is_empty(), |field| {
                self.ask(ConflictKind::Delete, key, field, sides)
            });
            return if takes_incoming { incoming } else { master }.clone();
        }
        let mut merged = master.clone();
        for field in BTreeSet::from_iter(incoming.keys().chain(had.keys().filter(|_| self.removes)))
        {
            let [old, ours, theirs] = sides.map(|side| side.get(field));
            let lands = match () {
                () if agree(theirs, ours) => false,
                () if agree(theirs, old) => (self.outcome.behind += 1, false).1,
                () => agree(old, ours) || self.ask(ConflictKind::Field, key, field, sides),
            };
            match theirs.filter(|_| lands) {
                Some(value) => drop(merged.insert(field.clone(), value.clone())),
                None if lands => drop(merged.remove(field)),
                None => {}
            }
        }
        merged
    }

    /// Whether someone has chosen the incoming side. Without an answer, the conflict goes into the outcome.
    fn ask(&mut self, kind: ConflictKind, key: &str, field: &str, sides: [&Item; 3]) -> bool {
        let digest = Sha256::new()
            .chain_update(key)
            .chain_update([0])
            .chain_update(field)
            .finalize();
        let id = SubjectKey::Stored(Uuid::from_bytes(std::array::from_fn(|index| digest[index])));
        let subject = Subject {
            key: id,
            id: None,
            is_connection: false,
            fields: Fields::NONE,
            position: None,
            allows_both: false,
        };
        let [base, master, incoming] =
            sides.map(|side| side.get(field).cloned().unwrap_or_default());
        let [base_text, master_text, incoming_text] =
            [(0, "unknown"), (1, "deleted"), (2, "deleted")].map(|(side, absent)| {
                if sides[side].is_empty() {
                    absent.into()
                } else {
                    ItemChange::in_words(sides[side].get(field))
                }
            });
        let blank = if kind == ConflictKind::Delete {
            subject.conflict(kind, None, sides[1])
        } else {
            subject.conflict(kind, None, &master)
        };
        let (subject, field, master_revision) = (
            title(key),
            Some(format!("{PREFIX}{field}")),
            self.master.written.get(key).copied(),
        );
        let conflict = Conflict {
            subject,
            field,
            base,
            master,
            incoming,
            base_text,
            master_text,
            incoming_text,
            master_revision,
            ..blank
        };
        let ruling = self.options.rulings.iter().rfind(|ruling| {
            ruling.question == conflict.question && ruling.against == conflict.against
        });
        self.outcome
            .conflicts
            .extend(ruling.is_none().then_some(conflict));
        ruling.is_some_and(|ruling| ruling.take == Take::Incoming)
    }
}
