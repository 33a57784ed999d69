//! A seam's weld positions have no names, so each is recognised by the side that it is on.

use glam::DVec3;
use jointbase_model::schema::{Key, Kind};
use jointbase_model::{Field, Fields, Selector, View, vector};

/// Weld positions whose directions differ by less than this many degrees are on one side.
const SAME_SIDE: f64 = 44.0;
const ANY_SIDE: f64 = 180.0;

/// One weld position.
struct Side<'a> {
    element: &'a Field,
    number: u32,
    direction: DVec3,
    u: f64,
}

/// A weld position that gets another number.
struct Move {
    element: Field,
    number: u32,
}

/// Gives each weld position the number of the master's on the same side, or a new one.
pub(super) fn renumber(incoming: &mut Fields, base: Option<&Fields>, master: &Fields) {
    let mut moves = Vec::new();
    // A hemming can hold several seams. The first position of each stands for it.
    let firsts = incoming
        .keys()
        .filter(|field| field.node.kind() == Kind::Keyed(Key::Side) && number(field) == 1);
    for first in firsts {
        let new = sides(incoming, first);
        let known = sides(base.unwrap_or(Fields::NONE), first);
        let numbers = numbers(&new, &known, &sides(master, first));
        for (side, number) in new.iter().zip(numbers) {
            if number != side.number {
                moves.push(Move {
                    element: side.element.clone(),
                    number,
                });
            }
        }
    }
    if !moves.is_empty() {
        let entries = std::mem::take(incoming).into_iter();
        *incoming = entries
            .map(|(field, value)| (moved(field, &moves), value))
            .collect();
    }
}

fn moved(field: Field, moves: &[Move]) -> Field {
    let Some(Move { element, number }) = moves.iter().find(|own| own.element.contains(&field))
    else {
        return field;
    };
    let above = element.selectors.leading(element.node.keys() - 1);
    Field::new(field.node, above.and([Selector::Side(*number)]))
}

fn number(element: &Field) -> u32 {
    match element.selectors.last() {
        Some(Selector::Side(number)) => *number,
        _ => 0,
    }
}

/// The weld positions of `fields` that are in the same seam as `sibling`.
fn sides<'a>(fields: &'a Fields, sibling: &Field) -> Vec<Side<'a>> {
    let seam = sibling.relative(sibling.node.parent());
    let seam = View {
        fields,
        node: seam.node,
        selectors: seam.selectors,
    };
    let mut sides = Vec::new();
    for ((element, _), position) in seam.entries(sibling.node).zip(seam.elements(sibling.node)) {
        sides.push(Side {
            element,
            number: number(element),
            direction: position
                .direction("direction")
                .and_then(vector::unit)
                .unwrap_or_default(),
            u: position.real("u").unwrap_or_default(),
        });
    }
    sides
}

/// The number for each of `new`.
fn numbers(new: &[Side<'_>], known: &[Side<'_>], current: &[Side<'_>]) -> Vec<u32> {
    let mut found = vec![None; new.len()];
    pair_closest(new, known, SAME_SIDE, &mut found);
    pair_closest(new, current, SAME_SIDE, &mut found);
    // A sender that lists as many sides as it knew has turned one, not dropped one and added another.
    if new.len() >= known.len() {
        pair_closest(new, known, ANY_SIDE, &mut found);
    }
    let mut highest = known
        .iter()
        .chain(current)
        .map(|side| side.number)
        .max()
        .unwrap_or_default();
    let mut next_free = || {
        highest += 1;
        highest
    };
    found
        .into_iter()
        .map(|number| number.unwrap_or_else(&mut next_free))
        .collect()
}

/// Pairs by angle, to a tenth of a degree, and then by the place along the line.
fn pair_closest(
    new: &[Side<'_>],
    candidates: &[Side<'_>],
    widest_angle: f64,
    found: &mut [Option<u32>],
) {
    struct Pair {
        tenths: f64,
        along: f64,
        index: usize,
        number: u32,
    }
    let mut pairs = Vec::new();
    for (index, side) in new.iter().enumerate() {
        for other in candidates {
            let angle = degrees_between(side.direction, other.direction);
            if angle <= widest_angle {
                let tenths = (angle * 10.0).round();
                pairs.push(Pair {
                    tenths,
                    along: (side.u - other.u).abs(),
                    index,
                    number: other.number,
                });
            }
        }
    }
    pairs.sort_by(|a, b| {
        a.tenths
            .total_cmp(&b.tenths)
            .then(a.along.total_cmp(&b.along))
    });
    for Pair { index, number, .. } in pairs {
        if found[index].is_none() && !found.contains(&Some(number)) {
            found[index] = Some(number);
        }
    }
}

/// The directions have length 1.
fn degrees_between(a: DVec3, b: DVec3) -> f64 {
    let half_chord = a.distance(b) / 2.0;
    2.0 * half_chord.min(1.0).asin().to_degrees()
}
