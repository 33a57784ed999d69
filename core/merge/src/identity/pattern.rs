//! The ways to lay one flange's new connections over its old ones, each with its cost.
//!
//! This is geometry and arithmetic alone. What a reading is good enough for is in `verdict`.

use foldhash::{HashMap, HashSet};
use glam::DVec3;
use jointbase_model::schema::Node;
use jointbase_model::{Fields, Nearby, POSITION_TOLERANCE};

use super::motion::Motion;
use super::names::{Name, unique};
use super::pool::{CROWD, centre, exactly};

// What a reading costs. The unit is one connection that it leaves unexplained.
/// For a pair at the edge of its gate. That is as much as leaving both unexplained.
const AT_THE_GATE: f64 = 2.0;
/// For a move by one pitch. It is a little less than a weld taken from one end and put at the other.
const EACH_PITCH: f64 = 1.9;
/// For changing any names. It is paid once, because a tool renumbers a whole row.
const RENAMING: f64 = 1.0;
/// For parting any two connections that lie at the very same place.
const PARTING: f64 = 0.9;

/// The pitch of a connection that has no neighbour, and the most that counts, in mm.
const LONE_PITCH: f64 = 30.0;
const WIDEST_PITCH: f64 = 60.0;

// These bound the readings of one flange, whatever its size.
const SEEDS: usize = 5;
const SHIFTS_OF_A_SEED: usize = 10;
const RIVAL_SHIFTS: usize = 4;
/// A reading that costs so much more than another is no rival, even where the pitch is uneven.
const HOPELESS: f64 = 1.3;
const FIRST_NEIGHBOURHOOD: usize = 5;
const LARGE_NEIGHBOURHOOD: usize = 40;

/// One connection in a pattern.
#[derive(Clone, Copy)]
pub(super) struct Mark<'a> {
    pub at: DVec3,
    /// The size of its bounds, which is zero for a point.
    pub extent: DVec3,
    pub name: Option<Name<'a>>,
    pub family: Option<Node>,
}

/// The old connections at exactly one place.
struct Site {
    at: DVec3,
    marks: Vec<usize>,
    /// The distance to the next site.
    pitch: f64,
}

pub(super) struct Pattern<'a> {
    pub old: Vec<Mark<'a>>,
    pub new: Vec<Mark<'a>>,
    sites: Vec<Site>,
    site_of: Vec<usize>,
    nearby: Nearby,
    reach: f64,
    /// For each new mark, the site that it lies exactly on.
    unmoved: Vec<Option<usize>>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub new: usize,
    pub old: usize,
    /// How far apart they lie, and how much of that the motion does not explain.
    pub distance: f64,
    pub residual: f64,
    /// The most residual that is allowed here: a third of the local pitch.
    pub gate: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Reading {
    /// Sorted by their new marks.
    pub pairs: Vec<Pair>,
    pub cost: f64,
    /// The least that it would cost to give an old mark to another new one, under the same motion.
    pub closest_call: f64,
}

impl<'a> Mark<'a> {
    pub fn of(fields: &Fields, name: Option<Name<'a>>) -> Option<Self> {
        let geometry = fields.geometry()?;
        let bounds = geometry.bounds();
        Some(Self {
            at: centre(geometry).into(),
            extent: DVec3::from(bounds.max) - DVec3::from(bounds.min),
            name,
            family: fields.connection_type().map(Node::family),
        })
    }

    fn has_shape_of(&self, other: &Self) -> bool {
        let size = self.extent.length().max(other.extent.length());
        let has_its_size = (self.extent.length() - other.extent.length()).abs() <= 0.1 * size;
        has_its_size && self.extent.distance(other.extent) <= 0.25 * size
    }

    pub fn is_renamed_from(&self, old: &Self) -> bool {
        match (self.name, old.name) {
            (Some(new), Some(old)) => new.differs_from(old),
            _ => false,
        }
    }
}

impl Pair {
    fn cost(&self) -> f64 {
        AT_THE_GATE * (self.residual / self.gate).powi(2).min(1.0)
    }
}

impl Reading {
    fn has(&self, new: usize, old: usize) -> bool {
        let found = self.pairs.binary_search_by_key(&new, |pair| pair.new);
        found.is_ok_and(|index| self.pairs[index].old == old)
    }

    /// Whether both cannot be true, because they pair some connection differently.
    pub fn conflicts_with(&self, other: &Self) -> bool {
        let news: HashSet<usize> = self.pairs.iter().map(|pair| pair.new).collect();
        let olds: HashSet<usize> = self.pairs.iter().map(|pair| pair.old).collect();
        other.pairs.iter().any(|pair| {
            (news.contains(&pair.new) || olds.contains(&pair.old)) && !self.has(pair.new, pair.old)
        })
    }
}

impl<'a> Pattern<'a> {
    /// `settled` has the flange's connections that are matched already. They only narrow the gates.
    pub fn new(old: Vec<Mark<'a>>, new: Vec<Mark<'a>>, settled: &Nearby, reach: f64) -> Self {
        let mut sites: Vec<Site> = Vec::new();
        let mut site_of = Vec::new();
        let mut site_at = HashMap::default();
        for (index, mark) in old.iter().enumerate() {
            let site = *site_at
                .entry(exactly(mark.at.into()))
                .or_insert(sites.len());
            if site == sites.len() {
                sites.push(Site {
                    at: mark.at,
                    marks: Vec::new(),
                    pitch: LONE_PITCH,
                });
            }
            sites[site].marks.push(index);
            site_of.push(site);
        }
        let nearby = Nearby::new(sites.iter().map(|site| site.at.into()).zip(0..));
        for site in &mut sites {
            let gaps = [&nearby, settled].map(|others| gap_around(site.at, others));
            if let Some(gap) = gaps.into_iter().flatten().reduce(f64::min) {
                site.pitch = gap.min(WIDEST_PITCH);
            }
        }
        let mut unmoved = Vec::new();
        for mark in &new {
            let here = nearby.nearest(mark.at.into(), POSITION_TOLERANCE).next();
            unmoved.push(here.map(|(site, _)| site));
        }
        Self {
            old,
            new,
            sites,
            site_of,
            nearby,
            reach,
            unmoved,
        }
    }

    /// The readings that the places suggest: no motion, and the shifts of some pairs.
    pub fn readings_by_place(&self) -> Vec<Reading> {
        let all: Vec<usize> = (0..self.new.len()).collect();
        let unmoved = self.read(&all, &Motion::NONE);
        let refined = self.read(&all, &self.fit(&unmoved.pairs));
        let mut readings = vec![unmoved, refined];

        for seed in evenly_spread(self.new.len(), SEEDS) {
            let nearest = self.nearby.nearest(self.new[seed].at.into(), self.reach);
            for (site, _) in nearest.take(SHIFTS_OF_A_SEED) {
                self.try_shift(seed, site, &mut readings);
            }
        }
        // The likeliest mistake is to be one off, so the best reading must beat those.
        let best = readings.iter().min_by(|a, b| a.cost.total_cmp(&b.cost));
        if let Some(middle) = best
            .and_then(|best| best.pairs.get(best.pairs.len() / 2))
            .copied()
        {
            let neighbours = self
                .nearby
                .nearest(self.old[middle.old].at.into(), self.reach);
            for (site, _) in neighbours.skip(1).take(RIVAL_SHIFTS) {
                self.try_shift(middle.new, site, &mut readings);
            }
        }
        readings.retain(|reading| !reading.pairs.is_empty());
        readings
    }

    /// The reading that pairs equal names, however they have moved.
    pub fn reading_by_name(&self) -> Option<Reading> {
        let named = |marks: &[Mark<'a>]| {
            let all = marks.iter().enumerate();
            unique(all.filter_map(|(index, mark)| Some((mark.name?, index))))
        };
        let olds = named(&self.old);
        let mut pairs = Vec::new();
        for (name, new) in named(&self.new) {
            if let Some(&old) = olds.get(&name) {
                pairs.push(self.pair(new, old, &Motion::NONE));
            }
        }
        if pairs.is_empty() {
            return None;
        }
        pairs.sort_by_key(|pair| pair.new);
        let motion = self.fit(&pairs);
        for pair in &mut pairs {
            *pair = self.pair(pair.new, pair.old, &motion);
        }
        Some(self.priced(pairs, &motion, f64::INFINITY))
    }

    /// Adds the reading in which one new mark has come from `site`, unless one like it is there, or
    /// its move alone costs too much to matter.
    fn try_shift(&self, seed: usize, site: usize, readings: &mut Vec<Reading>) {
        let has_it = |reading: &Reading| {
            let found = reading.pairs.binary_search_by_key(&seed, |pair| pair.new);
            found.is_ok_and(|index| self.site_of[reading.pairs[index].old] == site)
        };
        // The first two did not grow from a seed, and may have its pair by chance.
        if readings[2..].iter().any(has_it) {
            return;
        }
        let Site { at, pitch, .. } = self.sites[site];
        let unexplained = self.old.len().abs_diff(self.new.len()) as f64;
        let least_cost = unexplained + EACH_PITCH * self.new[seed].at.distance(at) / pitch;
        if readings
            .iter()
            .all(|reading| least_cost < reading.cost + HOPELESS)
        {
            readings.push(self.grow(seed, site));
        }
    }

    /// Fits ever wider neighbourhoods of the seed. Taken all at once, the far end of a row that has
    /// turned or stretched would be paired one off, and spoil the fit.
    fn grow(&self, seed: usize, site: usize) -> Reading {
        let start = self.new[seed].at;
        let mut outwards: Vec<usize> = (0..self.new.len()).collect();
        outwards.sort_by_cached_key(|new| self.new[*new].at.distance_squared(start).to_bits());

        let mut motion = Motion::shift(start, self.sites[site].at);
        let mut size = FIRST_NEIGHBOURHOOD;
        loop {
            let neighbourhood = &outwards[..size.min(outwards.len())];
            let reading = self.read(neighbourhood, &motion);
            let is_hopeless = size >= LARGE_NEIGHBOURHOOD && reading.pairs.len() * 3 < size;
            if reading.pairs.is_empty() {
                return reading;
            }
            motion = self.fit(&reading.pairs);
            if size >= outwards.len() || is_hopeless {
                return self.read(neighbourhood, &motion);
            }
            size *= 2;
        }
    }

    /// The motion that carries the new marks back to the old ones.
    fn fit(&self, pairs: &[Pair]) -> Motion {
        let ends = |pair: &Pair| (self.new[pair.new].at, self.old[pair.old].at);
        Motion::fit(&pairs.iter().map(ends).collect::<Vec<_>>())
    }

    fn pair(&self, new: usize, old: usize, motion: &Motion) -> Pair {
        let site = &self.sites[self.site_of[old]];
        Pair {
            new,
            old,
            distance: self.new[new].at.distance(site.at),
            residual: motion.apply(self.new[new].at).distance(site.at),
            gate: site.pitch / 3.0,
        }
    }

    /// Assigns these new marks one to one, at least cost.
    ///
    /// Gates are so narrow that they cannot overlap. So each new mark has at most one site to go to,
    /// and giving each site to its nearest is the best that can be done.
    fn read(&self, marks: &[usize], motion: &Motion) -> Reading {
        let mut wishes = Vec::new();
        for &new in marks {
            let carried = motion.apply(self.new[new].at);
            if let Some((site, residual)) = self.nearby.nearest_one(carried.into())
                && residual <= self.sites[site].pitch / 3.0
            {
                wishes.push((site, residual, new));
            }
        }
        wishes.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2)));

        let mut pairs: Vec<Pair> = Vec::new();
        let mut closest_call = f64::INFINITY;
        for wishes in wishes.chunk_by(|a, b| a.0 == b.0) {
            let site = &self.sites[wishes[0].0];
            let mut free: Vec<usize> = site.marks.iter().rev().copied().collect();
            let first_here = pairs.len();
            for &(_, _, new) in wishes {
                if let Some(old) = self.take_likeliest(&mut free, &self.new[new]) {
                    pairs.push(self.pair(new, old, motion));
                } else if let Some(winner) = pairs[first_here..].last() {
                    let loser = self.pair(new, winner.old, motion);
                    closest_call = closest_call.min(self.lead(winner, &loser));
                }
            }
        }
        pairs.sort_by_key(|pair| pair.new);
        self.priced(pairs, motion, closest_call)
    }

    /// How much better one new mark fits an old one than another does.
    fn lead(&self, winner: &Pair, loser: &Pair) -> f64 {
        let old = &self.old[winner.old];
        if !self.new[loser.new].has_shape_of(old) {
            return f64::INFINITY;
        }
        let cost = |pair: &Pair| {
            let is_renamed = self.new[pair.new].is_renamed_from(old);
            pair.cost() + if is_renamed { RENAMING } else { 0.0 }
        };
        cost(loser) - cost(winner)
    }

    /// Of the old marks at one site, the last first.
    fn take_likeliest(&self, free: &mut Vec<usize>, new: &Mark<'_>) -> Option<usize> {
        let mut best = None;
        for (position, old) in free.iter().enumerate().rev().take(CROWD) {
            let old = &self.old[*old];
            let misfit = (new.family != old.family, new.is_renamed_from(old));
            if new.has_shape_of(old) && best.is_none_or(|(least, _)| misfit < least) {
                best = Some((misfit, position));
                if misfit == (false, false) {
                    break;
                }
            }
        }
        best.map(|(_, position)| free.remove(position))
    }

    fn priced(&self, pairs: Vec<Pair>, motion: &Motion, closest_call: f64) -> Reading {
        let unexplained = self.old.len() + self.new.len() - 2 * pairs.len();
        let mut cost = unexplained as f64 + pairs.iter().map(Pair::cost).sum::<f64>();

        let mut moves = 0.0;
        let mut pitches = 0.0;
        let mut renames = false;
        let mut kept_in_place = 0;
        for pair in &pairs {
            let new = &self.new[pair.new];
            let site = self.site_of[pair.old];
            moves += motion.apply(new.at).distance(new.at);
            pitches += self.sites[site].pitch;
            renames |= new.is_renamed_from(&self.old[pair.old]);
            if self.unmoved[pair.new] == Some(site) {
                kept_in_place += 1;
            }
        }
        if pitches > 0.0 {
            cost += EACH_PITCH * moves / pitches;
        }
        if renames {
            cost += RENAMING;
        }
        if kept_in_place < self.unmoved.iter().flatten().count() {
            cost += PARTING;
        }
        Reading {
            pairs,
            cost,
            closest_call,
        }
    }
}

/// The distance to the nearest of `others` that lies elsewhere.
fn gap_around(point: DVec3, others: &Nearby) -> Option<f64> {
    let nearest = others.nearest(point.into(), f64::INFINITY).take(CROWD);
    let mut distances = nearest.map(|(_, distance)| distance);
    distances.find(|distance| *distance > 2.0 * POSITION_TOLERANCE)
}

/// Up to `wanted` of the indices below `count`, with the first and the last among them.
fn evenly_spread(count: usize, wanted: usize) -> Vec<usize> {
    if count <= wanted {
        return (0..count).collect();
    }
    (0..wanted)
        .map(|n| n * (count - 1) / (wanted - 1))
        .collect()
}
