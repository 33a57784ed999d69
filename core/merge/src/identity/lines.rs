//! Lines that were extended, shortened, split or joined. They are known by running along each other.

use std::borrow::Cow;

use jointbase_model::history::History;
use jointbase_model::path::Path;
use jointbase_model::{Bounds, Boxes, Dimension, Fields, Geometry, Intent};

use super::inquiry::{Inquiry, Offer};
use super::kinship::{Kinship, is_other_type};
use super::matcher::{Evidence, Matcher};
use super::names::Name;
use super::pool::{CROWD, Pool, Standing};
use super::{Identity, Match, Mode, Retired};
use crate::normalise::Statement;
use crate::{Answer, Doubt, Scope};

/// A line is looked at in so many places.
const SAMPLES: usize = 20;

/// A matched line whose path has changed.
struct Redrawn<'a> {
    ordinal: usize,
    found: Match,
    before: Cow<'a, Fields>,
}

/// The free lines of a pool.
struct Lines<'a> {
    pool: Pool<'a>,
    boxes: Boxes,
}

pub(super) fn match_overlapping(matcher: &mut Matcher<'_>, standing: Standing) {
    if matcher.master.connections.is_empty() {
        return;
    }
    let has_open_lines = !open_lines(matcher).is_empty();
    if !has_open_lines && redrawn(matcher).is_empty() {
        return;
    }
    let lines = Lines::new(matcher, standing);
    match_longest_overlaps(matcher, &lines);
    let redrawn = redrawn(matcher);
    cut_pieces(matcher, &redrawn);
    for line in &redrawn {
        join_covered(matcher, line, &lines);
    }
}

/// The length for which two lines run together, if that is most of the shorter one.
pub(super) fn overlap(one: &Geometry, other: &Geometry, radius: f64) -> Option<f64> {
    let (shorter, longer) = if one.length() <= other.length() {
        (one, other)
    } else {
        (other, one)
    };
    let path = Path::new(shorter.lines())?;
    let step = path.length() / SAMPLES as f64;
    // Short stitches that merely follow each other are within the radius too.
    let tolerance = radius.min(path.length() / 4.0);
    let is_on_longer = |sample: &usize| {
        let (point, _) = path.stop((*sample as f64 + 0.5) * step);
        longer.distance_to(point.into()) <= tolerance
    };
    let together = (0..SAMPLES).filter(is_on_longer).count();
    if together * 2 > SAMPLES {
        Some(together as f64 * step)
    } else {
        None
    }
}

/// [`overlap`], for lines of the same parts and type. An adhesive may well run along a seam.
fn overlap_of_alike(statement: &Statement, other: &Fields, radius: f64) -> Option<f64> {
    if Kinship::of(&statement.fields, other).differs() || is_other_type(statement, other) {
        return None;
    }
    overlap(statement.fields.geometry()?, other.geometry()?, radius)
}

fn is_line(statement: &Statement) -> bool {
    statement.intent == Intent::Describe
        && matches!(statement.fields.geometry(), Some(Geometry::Lines(_)))
}

fn open_lines(matcher: &Matcher<'_>) -> Vec<usize> {
    let mut open = matcher.open();
    open.retain(|ordinal| is_line(&matcher.incoming[*ordinal]));
    open
}

fn redrawn<'a>(matcher: &Matcher<'a>) -> Vec<Redrawn<'a>> {
    let mut redrawn = Vec::new();
    for (ordinal, found) in matcher.found() {
        let statement = &matcher.incoming[ordinal];
        let head = &matcher.history(found.index).head;
        if !is_line(statement) || !head.exists() || found.mode == Mode::MasterWins {
            continue;
        }
        let before = matcher
            .base(&found)
            .fields
            .unwrap_or(Cow::Borrowed(&head.fields));
        if let (Some(old), Some(new)) = (before.geometry(), statement.fields.geometry())
            && !old.same(new)
        {
            redrawn.push(Redrawn {
                ordinal,
                found,
                before,
            });
        }
    }
    redrawn
}

fn bounds(fields: &Fields) -> Option<Bounds> {
    fields.geometry().map(Geometry::bounds)
}

impl<'a> Lines<'a> {
    fn new(matcher: &Matcher<'a>, standing: Standing) -> Self {
        let is_line =
            |history: &History| history.last_alive().fields.dimension() == Some(Dimension::Line);
        let pool = Pool::of(matcher, standing, is_line);
        let usable = pool.left().filter(|(_, candidate)| !candidate.was_dropped);
        let boxes = Boxes::new(usable.filter_map(|(slot, own)| Some((bounds(&own.fields)?, slot))));
        Self { pool, boxes }
    }

    /// The slots of those that a statement runs along, each with the length for which it does.
    fn along(&self, statement: &Statement, matcher: &Matcher<'_>) -> Vec<(usize, f64)> {
        let radius = matcher.master.policy.match_radius;
        let Some(bounds) = bounds(&statement.fields) else {
            return Vec::new();
        };
        let mut found = Vec::new();
        for slot in self.boxes.touching(&bounds, radius).take(4 * CROWD) {
            let candidate = &self.pool.candidates[slot];
            if matcher.is_free(candidate.index)
                && let Some(length) = overlap_of_alike(statement, &candidate.fields, radius)
            {
                found.push((slot, length));
            }
        }
        found.sort_by_key(|(slot, _)| *slot);
        found
    }
}

/// Of the pieces of a line, the one with its name keeps its id, or else the longest.
fn match_longest_overlaps(matcher: &mut Matcher<'_>, lines: &Lines<'_>) {
    struct Overlap {
        has_its_name: bool,
        length: f64,
        start: [f64; 3],
        ordinal: usize,
        index: usize,
    }
    let mut overlaps = Vec::new();
    for ordinal in open_lines(matcher) {
        let statement = &matcher.incoming[ordinal];
        let name = Name::of(&statement.fields);
        for (slot, length) in lines.along(statement, matcher) {
            let candidate = &lines.pool.candidates[slot];
            overlaps.push(Overlap {
                has_its_name: name.is_some() && name == candidate.name(),
                length,
                start: statement
                    .fields
                    .geometry()
                    .map(Geometry::anchor)
                    .unwrap_or_default(),
                ordinal,
                index: candidate.index,
            });
        }
    }
    overlaps.sort_by(|a, b| {
        let by_name = b.has_its_name.cmp(&a.has_its_name);
        let by_start = a.start.partial_cmp(&b.start).unwrap_or(by_name);
        by_name.then(b.length.total_cmp(&a.length)).then(by_start)
    });
    for overlap in overlaps {
        matcher.recognise(overlap.ordinal, overlap.index, Evidence::Pattern);
    }
}

/// An open line is a piece of a matched one if it runs where that ran, and no longer does.
fn cut_pieces(matcher: &mut Matcher<'_>, redrawn: &[Redrawn<'_>]) {
    let radius = matcher.master.policy.match_radius;
    let numbered = redrawn.iter().zip(0..);
    let boxes =
        Boxes::new(numbered.filter_map(|(line, number)| Some((bounds(&line.before)?, number))));
    for ordinal in open_lines(matcher) {
        let statement = &matcher.incoming[ordinal];
        let Some(bounds) = bounds(&statement.fields) else {
            continue;
        };
        let is_cut_from = |number: &usize| {
            let line = &redrawn[*number];
            let now = &matcher.incoming[line.ordinal].fields;
            overlap_of_alike(statement, &line.before, radius).is_some()
                && overlap_of_alike(statement, now, radius).is_none()
        };
        let touching = boxes.touching(&bounds, radius).take(4 * CROWD);
        if let Some(number) = touching.filter(is_cut_from).min() {
            matcher.settle(ordinal, Identity::Piece(redrawn[number].found));
        }
    }
}

/// The lines that a redrawn one now covers are joined to it. That deletes them, so it is asked
/// about unless the file is complete.
fn join_covered(matcher: &mut Matcher<'_>, line: &Redrawn<'_>, lines: &Lines<'_>) {
    let radius = matcher.master.policy.match_radius;
    let statement = &matcher.incoming[line.ordinal];
    let mut inquiry = match lines.pool.standing {
        Standing::Known => Inquiry::new("join", Doubt::Joined),
        _ => Inquiry::new("unknown join", Doubt::Joined),
    };
    for (slot, _) in lines.along(statement, matcher) {
        let candidate = &lines.pool.candidates[slot];
        let places = line.before.geometry().zip(candidate.fields.geometry());
        let was_covered = places.is_some_and(|(own, other)| overlap(own, other, radius).is_some());
        if !was_covered && matcher.history(candidate.index).head.exists() {
            inquiry.offers.push(Offer::of(candidate, matcher));
        }
    }
    if inquiry.offers.is_empty() {
        return;
    }
    inquiry
        .offers
        .iter()
        .for_each(|offer| matcher.claim(offer.index));
    inquiry.proposed.push((line.ordinal, Some(0)));

    let may_delete =
        matcher.context.options.scope != Scope::Partial && lines.pool.standing == Standing::Known;
    let answer = if may_delete {
        Some(&Answer::Incoming)
    } else {
        matcher.spare(line.found.index);
        inquiry.ask(matcher)
    };
    match answer {
        None => {}
        Some(Answer::Incoming) => {
            for offer in &inquiry.offers {
                matcher.matching.retired.push(Retired {
                    index: offer.index,
                    revision: offer.revision,
                    heirs: vec![line.ordinal],
                });
            }
        }
        Some(Answer::Both) => inquiry
            .offers
            .iter()
            .for_each(|offer| matcher.spare(offer.index)),
        Some(_) => {
            inquiry.drop_all(matcher);
            let kept = Match {
                mode: Mode::MasterWins,
                ..line.found
            };
            matcher.settle(line.ordinal, Identity::Found(kept));
        }
    }
}
