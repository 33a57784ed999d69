//! Matching by the same place, and by nearness.

use std::cmp::Reverse;
use std::hash::BuildHasher;

use foldhash::HashMap;

use super::{Candidate, Identity, Matcher, Mode};
use crate::normalise::Statement;
use crate::target::Target;
use crate::{Answer, Dispute};
use jointbase_model::{Fields, Geometry, Nearby, POSITION_TOLERANCE, Partners};

/// How many candidates at one place are compared. It bounds the work when a faulty file has all at the origin.
const CROWD: usize = 64;

/// How alike two connections at one place are. More is better, and earlier members count first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Likeness {
    has_equal_partners: bool,
    has_equal_type: bool,
    has_equal_label: bool,
    differing: Reverse<usize>,
    one_sided: Reverse<usize>,
}

impl Likeness {
    pub fn of(incoming: &Fields, known: &Fields) -> Self {
        let (mut differing, mut one_sided) = (0, 0);
        for (_, a, b) in incoming.zip(known) {
            match a.zip(b) {
                Some((a, b)) => differing += usize::from(!a.same(b)),
                None => one_sided += 1,
            }
        }
        let types = incoming.connection_type().zip(known.connection_type());
        Self {
            has_equal_partners: incoming.partners() == known.partners(),
            has_equal_type: types.is_none_or(|(a, b)| a.contains(b) || b.contains(a)),
            has_equal_label: incoming.label().is_some() && incoming.label() == known.label(),
            differing: Reverse(differing),
            one_sided: Reverse(one_sided),
        }
    }
}

/// Whether one names no partners, or names them in a way that the other does not.
fn cannot_be_compared(a: Option<&Partners>, b: Option<&Partners>) -> bool {
    a.zip(b).is_none_or(|(a, b)| {
        a.is_empty() || b.is_empty() || a.has_names_foreign_to(b) || b.has_names_foreign_to(a)
    })
}

fn may_share_partner(a: Option<&Partners>, b: Option<&Partners>) -> bool {
    let share = |(a, b): (&Partners, &Partners)| {
        a == b || a.parts().any(|part| b.parts().any(|other| other == part))
    };
    a.zip(b).is_some_and(share) || cannot_be_compared(a, b)
}

fn is_same_place(a: &Geometry, b: &Geometry) -> bool {
    a.same(b) || (a.dimension() == b.dimension() && a.deviation(b) <= POSITION_TOLERANCE)
}

impl<'a> Matcher<'_, 'a> {
    pub(super) fn nearby(&self, pool: &[Candidate<'_>]) -> Nearby {
        let free = pool
            .iter()
            .enumerate()
            .filter(|(_, candidate)| self.is_free(candidate));
        Nearby::new(
            free.filter_map(|(slot, candidate)| {
                Some((candidate.fields.geometry()?.anchor(), slot))
            }),
        )
    }

    pub(super) fn by_place(&mut self, pool: &[Candidate<'a>]) {
        self.by_identical_content(pool);
        let open = Vec::from_iter(
            self.open()
                .filter_map(|(ordinal, c)| Some((ordinal, &c.fields, c.fields.geometry()?))),
        );
        if open.is_empty() {
            return;
        }
        let nearby = self.nearby(pool);
        let mut pairs = Vec::new();
        for (ordinal, fields, geometry) in open {
            let fits = |candidate: &&Candidate<'_>| {
                self.is_free(candidate)
                    && (candidate.is_known
                        || may_share_partner(fields.partners(), candidate.fields.partners()))
                    && candidate
                        .fields
                        .geometry()
                        .is_some_and(|other| is_same_place(geometry, other))
            };
            let here = nearby
                .within(geometry.anchor(), geometry.slack())
                .map(|slot| &pool[slot])
                .filter(fits)
                .take(CROWD);
            let first = pairs.len();
            pairs.extend(here.map(|candidate| {
                (
                    Reverse(Likeness::of(fields, &candidate.fields)),
                    ordinal,
                    candidate,
                )
            }));
            if pairs.len() - first == CROWD {
                let best = pairs
                    .drain(first..)
                    .min_by_key(|(likeness, _, candidate)| (*likeness, candidate.index));
                self.matching.counts.place += usize::from(
                    best.is_some_and(|(.., best)| self.pair(ordinal, best, Mode::Recognised)),
                );
            }
        }
        pairs.sort_by_key(|(likeness, ordinal, candidate)| (*likeness, *ordinal, candidate.index));
        for (_, ordinal, candidate) in pairs {
            self.matching.counts.place +=
                usize::from(self.pair(ordinal, candidate, Mode::Recognised));
        }
    }

    /// Most of a nightly file is what it was the night before. No other pair could rank higher than these.
    fn by_identical_content(&mut self, pool: &[Candidate<'a>]) {
        let hasher = foldhash::fast::FixedState::default();
        let key = |fields: &Fields| {
            Some(hasher.hash_one((
                super::exactly(fields.geometry()?),
                fields.label(),
                fields.ident(),
            )))
        };
        // Candidates with one key are chained in their order.
        let (mut first, mut next) = (HashMap::<u64, usize>::default(), vec![None; pool.len()]);
        for (slot, candidate) in pool.iter().enumerate().rev() {
            next[slot] = key(&candidate.fields).and_then(|key| first.insert(key, slot));
        }
        for (ordinal, Statement { fields, .. }) in Vec::from_iter(self.open()) {
            let Some(head) = key(fields).and_then(|key| first.get_mut(&key)) else {
                continue;
            };
            while let Some(following) = next[*head].filter(|_| !self.is_free(&pool[*head])) {
                *head = following;
            }
            let mut chain = std::iter::successors(Some(*head), |slot| next[*slot])
                .take(CROWD)
                .map(|slot| &pool[slot]);
            if let Some(twin) =
                chain.find(|candidate| self.is_free(candidate) && *candidate.fields == *fields)
            {
                self.matching.counts.place +=
                    usize::from(self.pair(ordinal, twin, Mode::Recognised));
            }
        }
    }

    /// The candidates within the match radius that have the same partners and kind of type, each with its distance.
    pub(super) fn alike_near<'p>(
        &self,
        connection: &Statement,
        pool: &'p [Candidate<'a>],
        nearby: &Nearby,
    ) -> Vec<(f64, &'p Candidate<'a>)> {
        self.near(connection, pool, nearby, |own, other| own == other)
    }

    fn near<'p>(
        &self,
        connection: &Statement,
        pool: &'p [Candidate<'a>],
        nearby: &Nearby,
        partners_fit: fn(Option<&Partners>, Option<&Partners>) -> bool,
    ) -> Vec<(f64, &'p Candidate<'a>)> {
        let (fields, radius) = (&connection.fields, self.master.policy.match_radius);
        let Some(geometry) = fields.geometry() else {
            return Vec::new();
        };
        let family = |fields: &Fields| fields.connection_type().map(|node| node.family());
        let own_family = connection.stated_type().map(|node| node.family());
        let is_alike = |candidate: &&Candidate<'_>| {
            !candidate.was_dropped
                && candidate.dimension == Some(geometry.dimension())
                && partners_fit(fields.partners(), candidate.fields.partners())
                && own_family
                    .zip(family(&candidate.fields))
                    .is_none_or(|(a, b)| a == b)
        };
        let alike = nearby
            .within(geometry.anchor(), radius)
            .map(|slot| &pool[slot])
            .filter(is_alike);
        let measured = alike.filter_map(|candidate| {
            Some((geometry.deviation(candidate.fields.geometry()?), candidate))
        });
        measured
            .filter(|(distance, _)| *distance <= radius + 1e-9)
            .take(CROWD)
            .collect()
    }

    /// After the last pool, whatever is still open will be added.
    pub(super) fn by_nearness(&mut self, pool: &[Candidate<'a>], is_last_pool: bool) {
        let open = Vec::from_iter(
            self.open()
                .filter(|(_, c)| c.fields.geometry().is_some())
                .map(|(ordinal, _)| ordinal),
        );
        if open.is_empty() {
            return;
        }
        let (nearby, mut searches) = (self.nearby(pool), Vec::new());
        for ordinal in open {
            let mut near = self.alike_near(&self.incoming[ordinal], pool, &nearby);
            near.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.index.cmp(&b.1.index)));
            searches.extend((!near.is_empty()).then_some((ordinal, near)));
        }
        // The nearest pairs go first, so that a candidate that is plainly another's does not raise a question.
        searches.sort_by(|a, b| {
            (a.1.len() > 1)
                .cmp(&(b.1.len() > 1))
                .then(a.1[0].0.total_cmp(&b.1[0].0))
        });
        for (ordinal, mut near) in searches {
            near.retain(|(_, candidate)| self.is_free(candidate));
            let found = match near[..] {
                [] => None,
                [(_, only)] => Some((only, Mode::Recognised)),
                _ => self.ask_which(ordinal, &near),
            };
            self.matching.counts.nearest +=
                usize::from(found.is_some_and(|(found, mode)| self.pair(ordinal, found, mode)));
        }
        if is_last_pool {
            self.warn_of_doubles(pool, &nearby);
        }
    }

    /// Nearness needs equal partners. Where their names cannot tell, what is added may be there already.
    fn warn_of_doubles(&mut self, pool: &[Candidate<'a>], nearby: &Nearby) {
        let double = |(_, connection)| {
            let near = self.near(connection, pool, nearby, cannot_be_compared);
            let free = near.into_iter().filter(|(_, other)| self.is_free(other));
            let (distance, other) =
                free.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.index.cmp(&b.1.index)))?;
            Some((connection, distance, other))
        };
        let doubles = Vec::from_iter(self.open().filter_map(double));
        if let Some((first, distance, other)) = doubles.first() {
            let message = format!(
                "{} is added {distance:.2} mm from {}, because their partners cannot be compared ({} such in all); \
                 if they are the same, revert this, and name the parts or load a part map",
                first.fields.title(),
                other.fields.title(),
                doubles.len()
            );
            self.matching.diagnostics.warn(first.position, message);
        }
    }

    fn ask_which<'p>(
        &mut self,
        ordinal: usize,
        near: &[(f64, &'p Candidate<'a>)],
    ) -> Option<(&'p Candidate<'a>, Mode)> {
        let statement = &self.incoming[ordinal];
        let mut shown = Vec::new();
        let mut heads = Vec::new();
        for (distance, candidate) in near {
            let history = &self.master.connections[candidate.index];
            let fields = candidate.fields.clone().into_owned();
            shown.push(crate::Candidate {
                id: history.id,
                fields,
                distance: *distance,
            });
            heads.push((history.id, &history.head.fields));
        }
        let mut target = Target::unmatched(ordinal, &statement.fields, statement.position);
        target.allows_both = true;
        let conflict = target.conflict(Dispute::Identity(shown), &heads);
        let answer = match self.rulings.ask(conflict, &mut self.matching.questions) {
            Some(Answer::Incoming) => Some((near[0].1, Mode::IncomingWins)),
            Some(Answer::Candidate(chosen)) => {
                let slot = heads.iter().position(|(id, _)| id == chosen);
                slot.map(|slot| (near[slot].1, Mode::Named))
            }
            Some(_) => Some((near[0].1, Mode::MasterWins)),
            None => None,
        };
        if answer.is_none_or(|(_, mode)| mode == Mode::MasterWins) {
            self.matching.spared.extend(heads.iter().map(|(id, _)| id));
        }
        if answer.is_none() {
            self.identities[ordinal] = Some(Identity::Undecided);
        }
        answer
    }
}
