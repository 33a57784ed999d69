//! Which connection of the master each incoming one is.
//!
//! Stamps come first. The rest is matched by place, label, ident and nearness: against what the sender knew, and then
//! against the rest of the master. Matching is one to one and within one dimension.

mod names;
mod places;

use std::borrow::Cow;
use std::cell::OnceCell;

use foldhash::HashMap;
use uuid::Uuid;

use super::conflict::SubjectKey;
use super::{Merger, Take};
use jointbase_model::{Connection, Dimension, Fields, Geometry, Intent, Revision};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Identity {
    New,
    /// It waits for the answer to an identity conflict, or has been refused.
    Undecided,
    /// It is the snapshot's connection at `index`, as the sender knew it from `revision`.
    Found {
        index: usize,
        revision: Option<Revision>,
        mode: Mode,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Mode {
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
    merger: &'m mut Merger<'a>,
    incoming: &'m [Connection],
    identities: Vec<Option<Identity>>,
    claimed: Vec<bool>,
}

impl<'a> Merger<'a> {
    pub(super) fn identify(&mut self, incoming: &[Connection]) -> Vec<Identity> {
        let mut identities: Vec<_> = incoming
            .iter()
            .map(|connection| (connection.intent == Intent::Add).then_some(Identity::New))
            .collect();
        for ruling in self
            .options
            .rulings
            .iter()
            .filter(|ruling| ruling.take == Take::Both)
        {
            if let SubjectKey::Incoming(ordinal) = ruling.question.subject
                && let Some(identity) = identities.get_mut(ordinal)
            {
                *identity = Some(Identity::New);
                self.spared.extend(&ruling.concerns);
            }
        }
        let claimed = vec![false; self.master.connections.len()];
        let mut matcher = Matcher {
            merger: self,
            incoming,
            identities,
            claimed,
        };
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
        matcher
            .identities
            .into_iter()
            .map(|identity| identity.unwrap_or(Identity::New))
            .collect()
    }
}

impl<'m, 'a> Matcher<'m, 'a> {
    /// The incoming connections that have no match yet.
    fn open(&self) -> impl Iterator<Item = (usize, &'m Connection)> + use<'_, 'm, 'a> {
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
            self.identities[ordinal] = Some(Identity::Found {
                index: candidate.index,
                revision: self.merger.revision,
                mode,
            });
        }
        is_possible
    }

    fn pool(&self, is_known: bool) -> Vec<Candidate<'a>> {
        let histories = self
            .merger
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
            let base = self.merger.base(history, self.merger.revision);
            let (was_sent, was_dropped) = (base.is_remembered(), base.memory.dropped);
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
                self.merger.master.connections[sent.index].id,
            ))
        })
        .collect()
    }

    /// Of several connections with one stamp, the one nearest to the base keeps it, unless that is a copy which has
    /// become a connection of its own already.
    fn by_stamp(&mut self) {
        let master = self.merger.master;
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
                    self.merger.notes.foreign_stamps += 1;
                } else {
                    self.identities[ordinal] = Some(Identity::Undecided);
                    self.merger.diagnostics.error(
                        None,
                        format!("revision {} has no connection {}", stamp.revision, stamp.id),
                    );
                }
                continue;
            };
            let distance = |ordinal: usize| {
                let (fields, base) = (
                    &self.incoming[ordinal].fields,
                    self.merger.base(history, Some(stamp.revision)).fields,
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
            self.identities[ordinal] = Some(Identity::Found {
                index,
                revision,
                mode: Mode::Stamped,
            });
            self.merger.outcome.matched.stamp += 1;
        }
    }
}
