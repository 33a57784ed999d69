//! What a source says later outranks what it has said in a contribution that is still held.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};
use jointbase_model::{Field, Fields, Nearby};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::identity::usable_label;
use crate::{Outcome, Policy};

/// How many additions at one place are compared.
const CROWD: usize = 64;

/// What a contribution has spoken of, whether or not that was news.
#[derive(Clone, Debug, Default)]
pub(crate) struct Heard {
    /// For connections, groups and the root.
    pub fields: HashMap<Uuid, Vec<Field>>,
    /// The connections that it deletes by leaving them out.
    pub omitted: HashSet<Uuid>,
    /// The incoming connections that have no match, by their numbers.
    pub unmatched: Vec<(usize, Fields)>,
    /// The keys of its parts and occurrences, if it is a product structure.
    pub items: Option<HashSet<String>>,
    /// It is all that its source has.
    pub is_whole: bool,
    /// It is a table, which cannot say all that χMCF can.
    pub is_table: bool,
}

/// The parts of a held contribution that later ones of its source have outranked. A store keeps it
/// with the contribution, and merges that with it from then on.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Outranked {
    /// What is named here is not deleted either.
    fields: BTreeMap<Uuid, BTreeSet<String>>,
    /// Connections that the source no longer has.
    gone: BTreeSet<Uuid>,
    /// The numbers of incoming connections that have no match.
    additions: BTreeSet<usize>,
}

pub(crate) static NOTHING_OUTRANKED: Outranked = Outranked {
    fields: BTreeMap::new(),
    gone: BTreeSet::new(),
    additions: BTreeSet::new(),
};

impl Outcome {
    /// Whether nothing at all is left of `earlier`. Both must have been merged with
    /// [`Options::listens`](crate::Options::listens).
    pub fn supersedes(&self, earlier: &Self) -> bool {
        let (Some(later), Some(earlier)) = (&self.heard, &earlier.heard) else {
            return false;
        };
        match (&later.items, &earlier.items) {
            (Some(later_keys), Some(earlier_keys)) => {
                later.is_whole || earlier_keys.is_subset(later_keys)
            }
            (None, None) => later.is_whole && (earlier.is_table || !later.is_table),
            _ => false,
        }
    }
}

impl Outranked {
    /// Adds what `later` says of the things that `earlier` would change. Both must have been merged
    /// with [`Options::listens`](crate::Options::listens).
    pub fn add(&mut self, earlier: &Outcome, later: &Outcome, policy: &Policy) {
        let (Some(earlier_words), Some(later_words)) = (&earlier.heard, &later.heard) else {
            return;
        };
        // The later one's questions are about connections that it may well have.
        let in_question: HashSet<Uuid> = candidates(later).collect();
        for id in at_stake(earlier) {
            if let Some(fields) = later_words.fields.get(&id) {
                self.fields
                    .entry(id)
                    .or_default()
                    .extend(fields.iter().map(Field::to_string));
            } else if later_words.omitted.contains(&id) {
                self.gone.insert(id);
            } else if in_question.contains(&id) {
                self.fields.entry(id).or_default();
            }
        }
        let repeated = repeated(
            &earlier_words.unmatched,
            &later_words.unmatched,
            policy.match_radius,
        );
        self.additions.extend(repeated);
    }

    pub(crate) fn additions(&self) -> impl Iterator<Item = usize> {
        self.additions.iter().copied()
    }

    pub(crate) fn mentions(&self, id: Uuid) -> bool {
        self.fields.contains_key(&id) || self.gone.contains(&id)
    }

    /// Takes the outranked fields out of what a sender wants of `master`.
    pub(crate) fn strip(&self, id: Uuid, wanted: &mut Fields, master: &Fields) {
        if self.gone.contains(&id) {
            *wanted = Fields::new();
        }
        let Some(names) = self.fields.get(&id) else {
            return;
        };
        wanted.retain(|field, _| !names.contains(&field.to_string()));
        // A type that has been taken back takes its attributes along.
        if names.contains(&Field::TYPE.to_string()) {
            wanted.retain(|field, _| master.type_admits(field));
        }
    }
}

fn candidates(outcome: &Outcome) -> impl Iterator<Item = Uuid> {
    let disputes = outcome.conflicts.iter().map(|conflict| &conflict.dispute);
    disputes
        .flat_map(|dispute| dispute.candidates())
        .map(|candidate| candidate.id)
}

/// All that an outcome would change, asks about, or has news of.
fn at_stake(outcome: &Outcome) -> HashSet<Uuid> {
    let changes = outcome.connections.iter().chain(&outcome.shared);
    let mut ids: HashSet<Uuid> = changes.map(|change| change.id).collect();
    ids.extend(outcome.memory.iter().map(|(id, _)| *id));
    ids.extend(
        outcome
            .conflicts
            .iter()
            .filter_map(|conflict| conflict.subject.connection()),
    );
    ids.extend(candidates(outcome));
    ids
}

/// The numbers of those of `earlier` that `later` has too, by place, label or ident, with all their fields.
fn repeated(earlier: &[(usize, Fields)], later: &[(usize, Fields)], radius: f64) -> Vec<usize> {
    let mut by_label = HashMap::default();
    let mut by_ident = HashMap::default();
    let mut places = Vec::new();
    for (index, (_, fields)) in later.iter().enumerate() {
        by_label.extend(usable_label(fields).map(|label| ((label, fields.partners()), index)));
        by_ident.extend(fields.ident().map(|ident| (ident, index)));
        places.extend(fields.geometry().map(|geometry| (geometry.anchor(), index)));
    }
    let nearby = Nearby::new(places);

    let mut is_used = vec![false; later.len()];
    let mut numbers = Vec::new();
    for (number, fields) in earlier {
        let mut options = Vec::new();
        if let Some(geometry) = fields.geometry() {
            options.extend(
                nearby
                    .nearest(geometry.anchor(), radius)
                    .take(CROWD)
                    .map(|(index, _)| index),
            );
        }
        options.extend(
            usable_label(fields).and_then(|label| by_label.get(&(label, fields.partners()))),
        );
        options.extend(fields.ident().and_then(|ident| by_ident.get(&ident)));
        let says_it_all = |index: &usize| {
            let (_, other) = &later[*index];
            !is_used[*index]
                && other.partners() == fields.partners()
                && fields.keys().all(|field| other.has(field))
        };
        if let Some(index) = options.into_iter().find(says_it_all) {
            is_used[index] = true;
            numbers.push(*number);
        }
    }
    numbers
}
