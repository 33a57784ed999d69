//! Matching a flange at a time, which is how engineers change them.
//!
//! A flange is the open statements of one set of partners that lie together, with the candidates
//! around them. All flanges are judged on one state, so their order does not matter.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};
use jointbase_model::{Dimension, Fields, Nearby, Partners, Point, graph};

use super::coverage::Coverage;
use super::inquiry::{Inquiry, Offer};
use super::kinship::{Kinship, is_other_type};
use super::matcher::Matcher;
use super::names::{Name, Renumbering};
use super::pool::{Among, CROWD, Pool, Search, Standing, centre, exactly};
use super::verdict::{Flange, Link, Verdict};
use crate::Doubt;

/// Each round explains one motion of each flange. What is left after so many is asked about.
const ROUNDS: usize = 12;
/// A connection lies together with so many of its nearest, if they are within twice the reach.
const NEIGHBOURS: usize = 6;
/// Around each incoming place, so many of the master's are looked at.
const PLACES_AROUND: usize = 16;

/// The statements that have one dimension and one set of partners.
#[derive(Default)]
struct Members {
    open: Vec<usize>,
    settled: Vec<Point>,
}

/// What all flanges of one round are judged on.
struct Round<'r, 'a> {
    matcher: &'r Matcher<'a>,
    pool: &'r Pool<'a>,
    coverage: Coverage,
    among: Among,
    renumbering: Renumbering,
    slots_by_name: HashMap<Name<'r>, Vec<usize>>,
}

/// Lands the readings that are clear. Equal partners and types go first, because that is the
/// smaller change.
pub(super) fn land_clear<'a>(matcher: &mut Matcher<'a>, pool: &Pool<'a>, coverage: Coverage) {
    for among in [Among::EqualPartners, Among::RelatedPartners] {
        for _ in 0..ROUNDS {
            if pool.is_empty() || !matcher.has_work() {
                return;
            }
            let round = Round::new(matcher, pool, coverage, among);
            let clear = uncontested(round.judge_each(|flange| flange.judge()));
            if clear.is_empty() {
                break;
            }
            for link in clear {
                pool.take(link.slot);
                matcher.recognise(
                    link.ordinal,
                    pool.candidates[link.slot].index,
                    link.evidence,
                );
            }
        }
    }
}

/// Asks one question about each flange that is left and looks like something in the pool.
pub(super) fn ask<'a>(matcher: &mut Matcher<'a>, pool: &Pool<'a>, coverage: Coverage) {
    if pool.is_empty() || !matcher.has_work() {
        return;
    }
    let round = Round::new(matcher, pool, coverage, Among::RelatedPartners);
    let mut inquiries = round.judge_each(|flange| inquiry_about(flange));
    give_each_to_the_nearest(&mut inquiries, matcher);
    for inquiry in inquiries {
        inquiry.settle(matcher);
    }
}

/// The links of the clear verdicts, but for those that want a candidate which another flange has
/// about as good a claim to.
fn uncontested(verdicts: Vec<Verdict>) -> Vec<Link> {
    let mut claims: HashMap<usize, Vec<Link>> = HashMap::default();
    for link in verdicts.iter().flat_map(|verdict| &verdict.links) {
        claims.entry(link.slot).or_default().push(*link);
    }
    let prevails = |link: &Link| {
        let mut others = claims[&link.slot]
            .iter()
            .filter(|other| other.ordinal != link.ordinal);
        others.all(|other| other.distance > link.distance + link.gate)
    };
    let mut clear = Vec::new();
    for verdict in verdicts {
        if verdict.doubt.is_none() && verdict.links.iter().all(prevails) {
            clear.extend(verdict.links);
        }
    }
    clear
}

/// So that accepting every proposal never gives one connection to two.
fn give_each_to_the_nearest(inquiries: &mut [Inquiry], matcher: &Matcher<'_>) {
    let mut nearest: HashMap<usize, (f64, usize)> = HashMap::default();
    for inquiry in inquiries.iter() {
        for &(ordinal, offer) in &inquiry.proposed {
            let Some(offer) = offer.map(|offer| &inquiry.offers[offer]) else {
                continue;
            };
            let places = matcher.incoming[ordinal]
                .fields
                .geometry()
                .zip(offer.fields.geometry());
            let claim = (
                places.map_or(0.0, |(own, other)| own.deviation(other)),
                ordinal,
            );
            let best = nearest.entry(offer.index).or_insert(claim);
            if claim < *best {
                *best = claim;
            }
        }
    }
    for inquiry in inquiries {
        for (ordinal, offer) in &mut inquiry.proposed {
            offer.take_if(|offer| nearest[&inquiry.offers[*offer].index].1 != *ordinal);
        }
        if inquiry.proposed.iter().all(|(_, offer)| offer.is_none()) {
            inquiry.doubt = Doubt::Contested;
        }
    }
}

/// The proposal is the best reading, then the best of what that leaves, and so on.
fn inquiry_about(mut flange: Flange<'_, '_>) -> Option<Inquiry> {
    let first = flange.judge()?;
    let topic = match flange.pool.standing {
        Standing::Known => "flange",
        _ => "unknown flange",
    };
    let mut inquiry = Inquiry::new(topic, first.doubt.unwrap_or(Doubt::OtherPairs));
    let ordinals = flange.ordinals.clone();
    let slots = flange.slots.clone();

    let mut slot_of = HashMap::default();
    let mut next = Some(first);
    for _ in 0..ROUNDS {
        let Some(verdict) = next else { break };
        slot_of.extend(verdict.links.iter().map(|link| (link.ordinal, link.slot)));
        let paired: HashSet<usize> = slot_of.values().copied().collect();
        flange
            .ordinals
            .retain(|ordinal| !slot_of.contains_key(ordinal));
        flange.slots.retain(|slot| !paired.contains(slot));
        next = flange.judge();
    }

    for slot in &slots {
        let candidate = &flange.pool.candidates[*slot];
        inquiry.offers.push(Offer::of(candidate, flange.matcher));
    }
    for ordinal in ordinals {
        let offer = slot_of
            .get(&ordinal)
            .and_then(|slot| slots.binary_search(slot).ok());
        inquiry.proposed.push((ordinal, offer));
    }
    Some(inquiry)
}

impl<'r, 'a> Round<'r, 'a> {
    fn new(matcher: &'r Matcher<'a>, pool: &'r Pool<'a>, coverage: Coverage, among: Among) -> Self {
        let open = matcher.open().into_iter();
        let names = open.filter_map(|ordinal| Name::of(&matcher.incoming[ordinal].fields));
        let mut slots_by_name: HashMap<Name<'_>, Vec<usize>> =
            names.map(|name| (name, Vec::new())).collect();
        for (slot, candidate) in pool.candidates.iter().enumerate() {
            if candidate.was_dropped || !matcher.is_free(candidate.index) {
                pool.take(slot);
                continue;
            }
            for name in [candidate.name(), candidate.ident()].iter().flatten() {
                if let Some(slots) = slots_by_name.get_mut(name)
                    && slots.len() < CROWD
                {
                    slots.push(slot);
                }
            }
        }
        Self {
            matcher,
            pool,
            coverage,
            among,
            renumbering: Renumbering::so_far(matcher),
            slots_by_name,
        }
    }

    fn fields(&self, ordinal: usize) -> &'a Fields {
        &self.matcher.incoming[ordinal].fields
    }

    fn place(&self, ordinal: usize) -> Point {
        self.fields(ordinal)
            .geometry()
            .map(centre)
            .unwrap_or_default()
    }

    /// What `judge` makes of each flange that has candidates.
    fn judge_each<T>(&self, judge: impl Fn(Flange<'_, 'a>) -> Option<T>) -> Vec<T> {
        let mut results = Vec::new();
        for members in self.members().into_values() {
            let settled = Nearby::new(members.settled.into_iter().zip(0..));
            for ordinals in self.lying_together(members.open) {
                let slots = self.candidates_around(&ordinals);
                if slots.is_empty() {
                    continue;
                }
                results.extend(judge(Flange {
                    matcher: self.matcher,
                    pool: self.pool,
                    coverage: self.coverage,
                    renumbering: &self.renumbering,
                    settled: &settled,
                    ordinals,
                    slots,
                }));
            }
        }
        results
    }

    /// For each dimension and set of partners that has open statements.
    fn members(&self) -> BTreeMap<(Option<&'a Partners>, Dimension), Members> {
        let key = |ordinal: usize| {
            let fields = self.fields(ordinal);
            Some((fields.partners(), fields.geometry()?.dimension()))
        };
        let mut groups: HashMap<_, Members> = HashMap::default();
        for ordinal in self.matcher.open() {
            if let Some(key) = key(ordinal) {
                groups.entry(key).or_default().open.push(ordinal);
            }
        }
        let mut seen = HashSet::default();
        for (ordinal, _) in self.matcher.found() {
            if let Some(key) = key(ordinal)
                && let Some(members) = groups.get_mut(&key)
                && seen.insert((key, exactly(self.place(ordinal))))
            {
                members.settled.push(self.place(ordinal));
            }
        }
        groups.into_iter().collect()
    }

    /// Each set is sorted by place, so that the order of the file does not matter.
    fn lying_together(&self, mut ordinals: Vec<usize>) -> Vec<Vec<usize>> {
        ordinals.sort_by(|a, b| {
            let by_place = self.place(*a).partial_cmp(&self.place(*b));
            let by_name = Name::of(self.fields(*a)).cmp(&Name::of(self.fields(*b)));
            by_place.unwrap_or(by_name).then(by_name)
        });
        let piles: Vec<&[usize]> = self.piles(&ordinals).collect();
        let nearby = Nearby::new(piles.iter().map(|pile| self.place(pile[0])).zip(0..));
        let gap = 2.0 * self.matcher.master.policy.reach;
        let links = piles.iter().map(|pile| {
            let nearest = nearby
                .nearest(self.place(pile[0]), gap)
                .take(1 + NEIGHBOURS);
            nearest.map(|(pile, _)| pile).collect()
        });
        let mut sets = Vec::new();
        for (_, members) in graph::components(links) {
            sets.push(
                members
                    .iter()
                    .flat_map(|pile| piles[*pile])
                    .copied()
                    .collect(),
            );
        }
        sets
    }

    /// The runs of sorted ordinals that lie at exactly one place.
    fn piles<'o>(&self, ordinals: &'o [usize]) -> impl Iterator<Item = &'o [usize]> {
        ordinals.chunk_by(|a, b| self.place(*a) == self.place(*b))
    }

    /// Their slots, sorted.
    fn candidates_around(&self, ordinals: &[usize]) -> Vec<usize> {
        let policy = &self.matcher.master.policy;
        let mut slots = BTreeSet::new();
        for pile in self.piles(ordinals) {
            let Some(mut search) = Search::around(self.fields(pile[0]), self.among, policy.reach)
            else {
                continue;
            };
            search.most_places = PLACES_AROUND;
            search.most_candidates = CROWD + pile.len();
            let mut found = self.pool.find(&search);
            // Both parts may have new numbers.
            if self.among != Among::EqualPartners && self.pool.standing == Standing::Known {
                search.among = Among::All;
                search.reach = policy.match_radius;
                found.extend(self.pool.find(&search));
            }
            for slot in found {
                if !slots.contains(&slot)
                    && pile.iter().take(CROWD).any(|own| self.could_be(*own, slot))
                {
                    slots.insert(slot);
                }
            }
        }
        for &ordinal in ordinals {
            let Some(name) = Name::of(self.fields(ordinal)) else {
                continue;
            };
            let namesakes = self.slots_by_name[&name].iter();
            slots.extend(namesakes.filter(|slot| self.could_be_namesake(ordinal, **slot)));
        }
        slots.into_iter().collect()
    }

    /// For a candidate that a search has found within reach.
    fn could_be(&self, ordinal: usize, slot: usize) -> bool {
        let known = &self.pool.candidates[slot].fields;
        let kinship = Kinship::of(self.fields(ordinal), known);
        if self.among == Among::EqualPartners {
            return kinship == Kinship::Equal
                && !is_other_type(&self.matcher.incoming[ordinal], known);
        }
        if kinship != Kinship::Foreign {
            return true;
        }
        self.pool.standing == Standing::Known
            && self.lies_within(ordinal, slot, self.matcher.master.policy.match_radius)
    }

    /// Numbers are reused, so a name counts from afar only between the same parts.
    fn could_be_namesake(&self, ordinal: usize, slot: usize) -> bool {
        let policy = &self.matcher.master.policy;
        let reach = match Kinship::of(self.fields(ordinal), &self.pool.candidates[slot].fields) {
            Kinship::Equal => f64::INFINITY,
            _ if self.among == Among::EqualPartners => return false,
            Kinship::Unknown if self.pool.candidates[slot].was_sent => f64::INFINITY,
            Kinship::Foreign if self.pool.standing != Standing::Known => policy.match_radius,
            _ => policy.reach,
        };
        self.lies_within(ordinal, slot, reach)
    }

    fn lies_within(&self, ordinal: usize, slot: usize, reach: f64) -> bool {
        let known = &self.pool.candidates[slot].fields;
        match (self.fields(ordinal).geometry(), known.geometry()) {
            (Some(own), Some(other)) => {
                own.dimension() == other.dimension() && own.deviation(other) <= reach
            }
            _ => false,
        }
    }
}
