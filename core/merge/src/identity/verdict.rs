//! Which reading of a flange is best, and whether it is sure enough to land.

use foldhash::HashSet;
use jointbase_model::Nearby;

use super::coverage::Coverage;
use super::kinship::{Kinship, is_other_type};
use super::matcher::{Evidence, Matcher};
use super::names::{Name, Renumbering, is_swap};
use super::pattern::{Mark, Pair, Pattern, Reading};
use super::places::is_same_place;
use super::pool::{Candidate, Pool, Standing};
use crate::Doubt;
use crate::normalise::Statement;

/// How much less than any rival a reading must cost to land.
const MARGIN: f64 = 0.7;
/// Fewer points than this fit any pattern by chance.
const LEAST_PATTERN: usize = 3;

/// Some open statements, and the candidates that they could be. All of both have a place.
pub(super) struct Flange<'f, 'a> {
    pub matcher: &'f Matcher<'a>,
    pub pool: &'f Pool<'a>,
    pub coverage: Coverage,
    pub renumbering: &'f Renumbering,
    /// The places of the flange's connections that are matched already.
    pub settled: &'f Nearby,
    pub ordinals: Vec<usize>,
    pub slots: Vec<usize>,
}

/// The best reading of a flange.
pub(super) struct Verdict {
    pub links: Vec<Link>,
    /// Why it must not land unasked.
    pub doubt: Option<Doubt>,
}

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub ordinal: usize,
    pub slot: usize,
    pub evidence: Evidence,
    pub distance: f64,
    pub gate: f64,
}

/// What is true of all the pairs of a reading, or of any.
struct Facts {
    any_near: bool,
    all_near: bool,
    all_within_gate: bool,
    all_within_reach: bool,
    all_named_alike: bool,
    /// The sender had them, and its file would have them if they had stayed.
    all_missed: bool,
    /// Some have a name that the flange has never had, and so has nothing else in it.
    is_relabelled: bool,
    any_other_partners: bool,
    any_foreign_partners: bool,
    any_other_type: bool,
    /// The motion explains most of the flange closely.
    is_pattern: bool,
}

struct Judge<'j, 'f, 'a> {
    flange: &'j Flange<'f, 'a>,
    pattern: Pattern<'j>,
    old_names: HashSet<Name<'j>>,
    new_names: HashSet<Name<'j>>,
}

impl Flange<'_, '_> {
    /// None if nothing suggests that any of the statements is one of the candidates.
    pub fn judge(&self) -> Option<Verdict> {
        if self.ordinals.is_empty() || self.slots.is_empty() {
            return None;
        }
        Judge::new(self)?.verdict()
    }
}

impl<'j, 'f, 'a> Judge<'j, 'f, 'a> {
    fn new(flange: &'j Flange<'f, 'a>) -> Option<Self> {
        let mut new = Vec::new();
        for ordinal in &flange.ordinals {
            let fields = &flange.matcher.incoming[*ordinal].fields;
            new.push(Mark::of(fields, Name::of(fields))?);
        }
        let has_labels = new
            .iter()
            .any(|mark| matches!(mark.name, Some(Name::Label(_))));
        let mut old = Vec::new();
        for slot in &flange.slots {
            let candidate = &flange.pool.candidates[*slot];
            let name = if has_labels {
                candidate.name()
            } else {
                candidate.ident()
            };
            old.push(Mark::of(&candidate.fields, name)?);
        }
        let mut old_names: HashSet<Name<'_>> = old.iter().filter_map(|mark| mark.name).collect();
        let mut new_names: HashSet<Name<'_>> = new.iter().filter_map(|mark| mark.name).collect();
        if flange.renumbering.discredits(&old_names, &new_names) {
            for mark in old.iter_mut().chain(&mut new) {
                mark.name = None;
            }
            old_names.clear();
            new_names.clear();
        }
        let reach = flange.matcher.master.policy.reach;
        Some(Self {
            flange,
            pattern: Pattern::new(old, new, flange.settled, reach),
            old_names,
            new_names,
        })
    }

    fn statement(&self, pair: &Pair) -> &'a Statement {
        &self.flange.matcher.incoming[self.flange.ordinals[pair.new]]
    }

    fn candidate(&self, pair: &Pair) -> &'f Candidate<'a> {
        &self.flange.pool.candidates[self.flange.slots[pair.old]]
    }

    fn radius(&self) -> f64 {
        // The margin keeps rounding from losing a move of exactly the radius.
        self.flange.matcher.master.policy.match_radius + 1e-9
    }

    fn verdict(&self) -> Option<Verdict> {
        let by_name = self.pattern.reading_by_name();
        let mut readings: Vec<Reading> = by_name.iter().cloned().collect();
        // These are never proposed, but they can cast doubt on what is.
        let mut mere_rivals = Vec::new();
        for reading in self.pattern.readings_by_place() {
            let facts = self.facts(&reading);
            if !self.is_suspected(&reading, &facts) {
                continue;
            }
            let defies_names = by_name
                .as_ref()
                .is_some_and(|own| own.conflicts_with(&reading));
            if !defies_names || facts.is_pattern || facts.all_near {
                readings.push(reading);
            } else if self.may_have_slid(&facts) {
                mere_rivals.push(reading);
            }
        }
        let mut best = readings
            .iter()
            .min_by(|a, b| a.cost.total_cmp(&b.cost))?
            .clone();
        let mut margin = best.closest_call;
        for rival in readings.iter().chain(&mere_rivals) {
            if rival.cost - best.cost < margin && best.conflicts_with(rival) {
                margin = rival.cost - best.cost;
            }
        }
        // Names also carry the connections that have moved by themselves.
        if let Some(by_name) = by_name
            && by_name.pairs.len() > best.pairs.len()
            && !by_name.conflicts_with(&best)
            && self.facts(&best).all_named_alike
        {
            best = by_name;
        }

        let is_firm = self.drop_chance_pairs(&mut best);
        let doubt = if margin < MARGIN {
            Some(Doubt::OtherPairs)
        } else if !is_firm {
            Some(Doubt::PoorFit)
        } else {
            self.doubt(&best)
        };
        let links = best.pairs.iter().map(|pair| self.link(pair)).collect();
        Some(Verdict { links, doubt })
    }

    /// Running numbers slide only where a connection comes or goes.
    fn may_have_slid(&self, facts: &Facts) -> bool {
        let has_gained = !self.new_names.is_subset(&self.old_names);
        let has_lost = facts.all_missed && !self.old_names.is_subset(&self.new_names);
        has_gained || has_lost
    }

    fn is_named_alike(&self, pair: &Pair) -> bool {
        let name = self.pattern.new[pair.new].name;
        name.is_some() && name == self.pattern.old[pair.old].name
    }

    fn is_tight(&self, pair: &Pair) -> bool {
        pair.residual <= pair.gate / 4.0
    }

    /// How far the geometries stray from each other. Of a line, the pattern knows only the centre.
    fn deviation(&self, pair: &Pair) -> f64 {
        let own = self.statement(pair).fields.geometry();
        match (own, self.candidate(pair).fields.geometry()) {
            (Some(own), Some(other)) => own.deviation(other),
            _ => pair.distance,
        }
    }

    fn facts(&self, reading: &Reading) -> Facts {
        let flange = self.flange;
        let mut facts = Facts {
            any_near: false,
            all_near: true,
            all_within_gate: true,
            all_within_reach: true,
            all_named_alike: true,
            all_missed: true,
            is_relabelled: false,
            any_other_partners: false,
            any_foreign_partners: false,
            any_other_type: false,
            is_pattern: self.is_pattern(reading),
        };
        for pair in &reading.pairs {
            let statement = self.statement(pair);
            let candidate = self.candidate(pair);
            let deviation = self.deviation(pair);
            let kinship = Kinship::of(&statement.fields, &candidate.fields);
            facts.any_near |= deviation <= self.radius();
            facts.all_near &= deviation <= self.radius();
            facts.all_within_gate &= deviation <= pair.gate.max(self.radius());
            facts.all_within_reach &= deviation <= flange.matcher.master.policy.reach;
            facts.all_named_alike &= self.is_named_alike(pair);
            facts.all_missed &= flange.coverage.misses(candidate, flange.matcher);
            facts.is_relabelled |=
                self.pattern.new[pair.new].is_renamed_from(&self.pattern.old[pair.old]);
            facts.any_other_partners |= kinship.differs();
            facts.any_foreign_partners |= kinship == Kinship::Foreign;
            facts.any_other_type |= is_other_type(statement, &candidate.fields);
        }
        facts.is_relabelled &= self.old_names.is_disjoint(&self.new_names);
        facts
    }

    fn is_pattern(&self, reading: &Reading) -> bool {
        let Pattern { old, new, .. } = &self.pattern;
        let mut tight = 0;
        let mut has_shape = false;
        for pair in reading.pairs.iter().filter(|pair| self.is_tight(pair)) {
            tight += 1;
            // A line or a face that has kept its size is a pattern by itself.
            let extent = old[pair.old].extent;
            has_shape |= extent.length() > 0.0 && extent.distance(new[pair.new].extent) < 1.0;
        }
        let explains_its_pairs = tight * 3 >= reading.pairs.len() * 2;
        let explains_the_flange =
            tight * 3 >= new.len() && tight * 4 >= old.len().min(4 * new.len());
        (tight >= LEAST_PATTERN || has_shape) && explains_its_pairs && explains_the_flange
    }

    /// Whether anything suggests that these are the same connections. If not, they are new.
    fn is_suspected(&self, reading: &Reading, facts: &Facts) -> bool {
        if facts.any_near || facts.all_named_alike {
            return true;
        }
        if facts.all_missed {
            return !facts.is_relabelled || facts.all_within_gate || facts.is_pattern;
        }
        if facts.any_other_partners || facts.any_other_type {
            return facts.all_within_gate && facts.is_pattern;
        }
        if facts.all_within_gate {
            return true;
        }
        // Whoever knew the old labels, and gives others, means other connections.
        if facts.is_relabelled && self.flange.pool.standing == Standing::Known {
            return false;
        }
        let tight = reading
            .pairs
            .iter()
            .filter(|pair| self.is_tight(pair))
            .count();
        let sent = self.pattern.new.len();
        let is_row_like_them = tight * 3 >= sent * 2 && (tight >= LEAST_PATTERN || tight == sent);
        is_row_like_them && (tight >= 2 || facts.is_pattern)
    }

    /// Where a reading leaves connections unexplained, it may have paired others by chance.
    /// Those are left for the next round. It returns false if they are too many to trust the rest.
    fn drop_chance_pairs(&self, reading: &mut Reading) -> bool {
        let count = reading.pairs.len();
        if count == self.pattern.old.len() && count == self.pattern.new.len() {
            return true;
        }
        let is_firm = |pair: &Pair| {
            self.is_tight(pair) || pair.distance <= self.radius() || self.is_named_alike(pair)
        };
        let firm = reading.pairs.iter().filter(|pair| is_firm(pair)).count();
        if firm * 3 < count * 2 {
            return false;
        }
        reading.pairs.retain(is_firm);
        true
    }

    /// What speaks against a reading that has no rival.
    fn doubt(&self, reading: &Reading) -> Option<Doubt> {
        let facts = self.facts(reading);
        let is_known = self.flange.pool.standing == Standing::Known;
        let is_surely_missed = facts.all_missed && self.flange.coverage.is_witnessed;
        if self.swaps_labels(reading) {
            return Some(Doubt::Labels);
        }
        if facts.any_other_partners && !is_surely_missed {
            let is_unnamed_stranger = facts.any_foreign_partners && !facts.all_named_alike;
            if !is_known || facts.is_relabelled || is_unnamed_stranger || !facts.all_within_gate {
                return Some(Doubt::OtherPartners);
            }
        }
        if facts.any_other_type && facts.is_relabelled && !is_surely_missed {
            return Some(Doubt::Labels);
        }
        if facts.all_near {
            return None;
        }
        if facts.all_named_alike && self.may_have_borrowed_names(reading, &facts) {
            return Some(Doubt::SecondRow);
        }
        if facts.all_named_alike && (facts.all_within_reach || facts.is_pattern) {
            return None;
        }
        if facts.is_relabelled {
            return Some(Doubt::Labels);
        }
        if !facts.all_missed && !facts.all_named_alike {
            return Some(Doubt::SecondRow);
        }
        if facts.all_within_gate || facts.is_pattern {
            return None;
        }
        Some(Doubt::FarMove)
    }

    /// A new row may have the running numbers of one that a partial file leaves out. It then has
    /// another pattern than that, or is a copy of a row that stays.
    fn may_have_borrowed_names(&self, reading: &Reading, facts: &Facts) -> bool {
        if facts.all_missed || facts.all_within_gate || reading.pairs.len() < LEAST_PATTERN {
            return false;
        }
        !facts.is_pattern || self.flange.settled.count() == self.pattern.new.len()
    }

    fn swaps_labels(&self, reading: &Reading) -> bool {
        let mut changes = Vec::new();
        for pair in &reading.pairs {
            let old = &self.pattern.old[pair.old];
            let new = &self.pattern.new[pair.new];
            if new.is_renamed_from(old) {
                changes.extend(old.name.zip(new.name));
            }
        }
        is_swap(&changes)
    }

    fn link(&self, pair: &Pair) -> Link {
        let name = self.pattern.new[pair.new].name;
        let evidence = if is_same_place(&self.statement(pair).fields, &self.candidate(pair).fields)
        {
            Evidence::Place
        } else if self.is_named_alike(pair) {
            name.map_or(Evidence::Label, Name::evidence)
        } else if pair.distance <= self.radius() {
            Evidence::Nearness
        } else {
            Evidence::Pattern
        };
        Link {
            ordinal: self.flange.ordinals[pair.new],
            slot: self.flange.slots[pair.old],
            evidence,
            distance: pair.distance,
            gate: pair.gate,
        }
    }
}
