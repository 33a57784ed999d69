//! Which revision, or which source's working copy, a file with no base was probably made from.

use std::collections::BTreeMap;

use foldhash::HashMap;
use jointbase_model::history::History;
use jointbase_model::{Field, Fields, Revision, Value};
use uuid::Uuid;

use crate::{Memory, Outcome, Snapshot};

/// What a file has said of the connections for which it has no base, beside their histories.
#[derive(Debug)]
pub struct Provenance<'a> {
    connections: Vec<(&'a History, &'a Fields)>,
}

/// How well a file fits one possible base.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fit {
    /// How many of its values the base has.
    pub agreeing: usize,
    /// How many the base lacks although some revision has them. The sender has hardly made those
    /// up, so they speak for another base.
    pub foreign: usize,
}

fn values(said: &Fields) -> impl Iterator<Item = (&Field, &Value)> {
    said.iter()
        .filter(|(_, value)| !matches!(value, Value::Present | Value::Unset))
}

fn has(fields: &Fields, field: &Field, value: &Value) -> bool {
    !fields.is_empty() && Value::agree(field.node, Some(value), fields.get(field))
}

fn ever_had(history: &History, field: &Field, value: &Value) -> bool {
    history
        .versions()
        .any(|version| has(&version.fields, field, value))
}

impl<'a> Provenance<'a> {
    /// None unless some of the outcome's conflicts are for want of a base.
    pub fn of(outcome: &'a Outcome, snapshot: &'a Snapshot) -> Option<Self> {
        if outcome.unbased.is_empty() || !outcome.conflicts.iter().any(|own| own.lacks_base()) {
            return None;
        }
        let histories: HashMap<Uuid, &History> = snapshot
            .connections
            .iter()
            .map(|own| (own.id, own))
            .collect();
        let mut connections = Vec::new();
        for (id, said) in &outcome.unbased {
            connections.extend(histories.get(id).map(|history| (*history, said)));
        }
        Some(Self { connections })
    }

    /// The connections of which a source's memory is needed.
    pub fn ids(&self) -> impl Iterator<Item = Uuid> {
        self.connections.iter().map(|(history, _)| history.id)
    }

    /// How many values are compared.
    pub fn value_count(&self) -> usize {
        self.connections
            .iter()
            .map(|(_, said)| values(said).count())
            .sum()
    }

    /// Of the revisions that fit equally well, it is the earliest. With that one, what changed
    /// between them is still asked about.
    pub fn best_revision(&self) -> (Revision, Fit) {
        // By how much the number of agreeing values changes at each revision.
        let mut steps: BTreeMap<Revision, isize> = BTreeMap::new();
        for (history, said) in &self.connections {
            for version in history.versions() {
                let agreeing =
                    values(said).filter(|(field, value)| has(&version.fields, field, value));
                let count = agreeing.count() as isize;
                *steps.entry(version.since).or_default() += count;
                *steps.entry(version.until).or_default() -= count;
            }
        }
        let mut best = 0;
        let mut most = 0;
        let mut agreeing = 0;
        for (revision, step) in steps {
            agreeing += step;
            if agreeing > most {
                most = agreeing;
                best = revision;
            }
        }
        (best, self.fit(|history| history.fields_at(best).cloned()))
    }

    /// How well it fits what a source has said.
    pub fn fit_of_source(&self, memories: &HashMap<Uuid, Memory>) -> Fit {
        self.fit(|history| Some(memories.get(&history.id)?.knowledge(history)?.into_owned()))
    }

    fn fit(&self, base_of: impl Fn(&History) -> Option<Fields>) -> Fit {
        let mut fit = Fit::default();
        for (history, said) in &self.connections {
            let base = base_of(history).unwrap_or_default();
            for (field, value) in values(said) {
                if has(&base, field, value) {
                    fit.agreeing += 1;
                } else if ever_had(history, field, value) {
                    fit.foreign += 1;
                }
            }
        }
        fit
    }
}
