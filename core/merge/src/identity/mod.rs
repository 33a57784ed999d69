//! Which connection of the master each incoming one is.
//!
//! Stamps come first. The rest is matched by place, label, ident and nearness: against what the sender knew, and then
//! against the rest of the master. Matching is one to one and within one dimension.

mod names;
mod places;

use std::borrow::Cow;
use std::cell::OnceCell;

use foldhash::{HashMap, HashSet};
use jointbase_model::diagnostic::Diagnostics;
use jointbase_model::{Dimension, Fields, Geometry, Intent, Revision};
pub(crate) use names::usable_label;
use uuid::Uuid;

use crate::memory::Base;
use crate::normalise::Statement;
use crate::ruling::{Rulings, SubjectKey};
use crate::{Answer, Conflict, Matches, Snapshot};

/// All that the rest of the merge learns of matching.
#[derive(Default)]
pub(crate) struct Matching {
    /// One for each incoming connection.
    pub identities: Vec<Identity>,
    /// How many matches each kind of evidence has made.
    pub counts: Matches,
    pub questions: Vec<Conflict>,
    /// Connections that a question is about, which must not be deleted as omitted.
    pub spared: HashSet<Uuid>,
    /// How many stamps name nothing in this project.
    pub foreign_stamps: usize,
    pub diagnostics: Diagnostics,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Identity {
    New,
    /// It waits for the answer to an identity conflict, or has been refused.
    Undecided,
    Found(Match),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Match {
    /// Among the snapshot's connections.
    pub index: usize,
    /// The revision that the sender knew it from.
    pub revision: Option<Revision>,
    pub mode: Mode,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mode {
    Stamped,
    Recognised,
    /// Someone named this candidate, having seen both places.
    Named,
    /// Someone chose this candidate, and the incoming values with it.
    IncomingWins,
    /// Someone chose to keep the master as it is.
    MasterWins,
}

/// A connection of the master, as the sender knew it or as it is now.
struct Candidate<'a> {
    index: usize,
    fields: Cow<'a, Fields>,
    dimension: Option<Dimension>,
    is_known: bool,
    /// This very source has sent it.
    was_sent: bool,
    /// This source has deleted it, so only the very same place brings it back.
    was_dropped: bool,
}

fn exactly(geometry: &Geometry) -> [u64; 3] {
    geometry.start().map(f64::to_bits)
}

struct Matcher<'m, 'a> {
    master: &'a Snapshot,
    revision: Option<Revision>,
    rulings: &'a Rulings<'a>,
    incoming: &'m [Statement],
    identities: Vec<Option<Identity>>,
    claimed: Vec<bool>,
    matching: Matching,
}

/// `revision` is the base of whatever has no stamp.
pub(crate) fn identify(
    incoming: &[Statement],
    master: &Snapshot,
    revision: Option<Revision>,
    rulings: &Rulings<'_>,
) -> Matching {
    let mut matcher = Matcher {
        master,
        revision,
        rulings,
        incoming,
        identities: vec![None; incoming.len()],
        claimed: vec![false; master.connections.len()],
        matching: Matching::default(),
    };
    matcher.by_declaration();
    matcher.by_stamp();
    for is_known in [true, false] {
        if matcher.open().next().is_none() {
            break;
        }
        let pool = matcher.pool(is_known);
        if !pool.is_empty() {
            matcher.by_place(&pool);
            matcher.by_label(&pool);
            matcher.by_ident(&pool);
            matcher.by_nearness(&pool, !is_known);
        }
    }
    let identities = matcher
        .identities
        .into_iter()
        .map(|identity| identity.unwrap_or(Identity::New));
    Matching {
        identities: identities.collect(),
        ..matcher.matching
    }
}

impl<'m, 'a> Matcher<'m, 'a> {
    /// A connection is new if its sender says so, or if someone has answered that there are two.
    fn by_declaration(&mut self) {
        for (statement, identity) in self.incoming.iter().zip(&mut self.identities) {
            if statement.intent == Intent::Add {
                *identity = Some(Identity::New);
            }
        }
        for ruling in self.rulings.all() {
            if ruling.answer == Answer::Both
                && let SubjectKey::Incoming(ordinal) = ruling.question.subject
                && let Some(identity) = self.identities.get_mut(ordinal)
            {
                *identity = Some(Identity::New);
                self.matching.spared.extend(&ruling.concerns);
            }
        }
    }

    /// The incoming connections that have no match yet.
    fn open(&self) -> impl Iterator<Item = (usize, &'m Statement)> + use<'_, 'm, 'a> {
        self.incoming
            .iter()
            .enumerate()
            .filter(|(ordinal, _)| self.identities[*ordinal].is_none())
    }

    fn is_free(&self, candidate: &Candidate<'_>) -> bool {
        !self.claimed[candidate.index]
    }

    /// Makes the match, unless either side has found another meanwhile.
    fn pair(&mut self, ordinal: usize, candidate: &Candidate<'_>, mode: Mode) -> bool {
        let is_possible = self.identities[ordinal].is_none() && self.is_free(candidate);
        if is_possible {
            self.claimed[candidate.index] = true;
            self.identities[ordinal] = Some(Identity::Found(Match {
                index: candidate.index,
                revision: self.revision,
                mode,
            }));
        }
        is_possible
    }

    fn pool(&self, is_known: bool) -> Vec<Candidate<'a>> {
        let histories = self
            .master
            .connections
            .iter()
            .enumerate()
            .filter(|(index, _)| !self.claimed[*index]);
        let candidates = histories.filter_map(|(index, history)| {
            let dimension = history.last_alive().fields.dimension();
            if !is_known {
                let fields = Cow::Borrowed(&history.head.fields);
                return history.head.exists().then_some(Candidate {
                    index,
                    fields,
                    dimension,
                    is_known,
                    was_sent: false,
                    was_dropped: false,
                });
            }
            let base = Base::of(history, self.revision, self.master);
            let (was_sent, was_dropped) = (base.was_sent, base.memory.dropped);
            Some(Candidate {
                index,
                fields: base.fields?,
                dimension,
                is_known,
                was_sent,
                was_dropped,
            })
        });
        candidates.collect()
    }

    /// The connections that this source has sent, by where it said that they are.
    fn sent_places(&self) -> HashMap<[u64; 3], Uuid> {
        let sent = self
            .pool(true)
            .into_iter()
            .filter(|candidate| candidate.was_sent);
        sent.filter_map(|sent| {
            Some((
                exactly(sent.fields.geometry()?),
                self.master.connections[sent.index].id,
            ))
        })
        .collect()
    }

    /// Of several connections with one stamp, the one nearest to the base keeps it, unless that is a copy which has
    /// become a connection of its own already.
    fn by_stamp(&mut self) {
        let master = self.master;
        if self
            .incoming
            .iter()
            .all(|connection| connection.stamp.is_none())
        {
            return;
        }
        let by_id: HashMap<Uuid, usize> = master
            .connections
            .iter()
            .enumerate()
            .map(|(index, history)| (history.id, index))
            .collect();
        let sent_places = OnceCell::new();
        let mut holders: Vec<Option<usize>> = vec![None; master.connections.len()];
        for (ordinal, connection) in Vec::from_iter(self.open()) {
            let Some(stamp) = connection.stamp else {
                continue;
            };
            let found = by_id
                .get(&stamp.id)
                .map(|index| (*index, &master.connections[*index]))
                .filter(|(_, history)| {
                    let was_there = history.fields_at(stamp.revision).is_some()
                        || (connection.intent == Intent::Edit
                            && history.at(stamp.revision).is_some());
                    let dimension = history.last_alive().fields.dimension();
                    was_there
                        && stamp.revision <= master.head
                        && connection
                            .dimension
                            .is_none_or(|own| Some(own) == dimension)
                });
            let Some((index, history)) = found else {
                if connection.intent == Intent::Describe {
                    self.matching.foreign_stamps += 1;
                } else {
                    self.identities[ordinal] = Some(Identity::Undecided);
                    self.matching.diagnostics.error(
                        None,
                        format!("revision {} has no connection {}", stamp.revision, stamp.id),
                    );
                }
                continue;
            };
            let distance = |ordinal: usize| {
                let (fields, base) = (
                    &self.incoming[ordinal].fields,
                    Base::of(history, Some(stamp.revision), self.master).fields,
                );
                let places = fields
                    .geometry()
                    .zip(base.as_ref().and_then(|base| base.geometry()));
                let deviation = places.map_or(0.0, |(own, known)| {
                    if own.same(known) {
                        0.0
                    } else {
                        own.deviation(known)
                    }
                });
                let sent_as = fields.geometry().and_then(|own| {
                    sent_places
                        .get_or_init(|| self.sent_places())
                        .get(&exactly(own))
                });
                let is_another = deviation > 0.0 && sent_as.is_some_and(|id| *id != history.id);
                (
                    is_another,
                    deviation,
                    base.map(|base| places::Likeness::of(fields, &base))
                        .map(std::cmp::Reverse),
                )
            };
            holders[index] = Some(
                holders[index]
                    .filter(|holder| distance(*holder) <= distance(ordinal))
                    .unwrap_or(ordinal),
            );
        }
        for (index, ordinal) in holders
            .into_iter()
            .enumerate()
            .filter_map(|(index, holder)| Some((index, holder?)))
        {
            let revision = self.incoming[ordinal].stamp.map(|stamp| stamp.revision);
            self.claimed[index] = true;
            self.identities[ordinal] = Some(Identity::Found(Match {
                index,
                revision,
                mode: Mode::Stamped,
            }));
            self.matching.counts.stamp += 1;
        }
    }
}
