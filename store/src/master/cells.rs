//! The place index: one integer for a connection's dimension and the grid cell of its lowest corner.
//!
//! These numbers are stored, so the layout is fixed.

use std::ops::RangeInclusive;

use jointbase_core::model::{Bounds, Dimension, Geometry, Point};

const SIZE: f64 = 32.0;
const BITS: u32 = 20;
const LAST: i64 = (1 << BITS) - 1;

/// Places more than 16 km out share the outermost cells.
fn steps(point: Point) -> [i64; 3] {
    point.map(|value| {
        ((value / SIZE).floor() as i64)
            .saturating_add(1 << (BITS - 1))
            .clamp(0, LAST)
    })
}

fn pack(dimension: Dimension, steps: [i64; 3]) -> i64 {
    steps
        .into_iter()
        .fold(dimension as i64, |cell, step| cell << BITS | step)
}

pub fn of(geometry: &Geometry) -> i64 {
    pack(geometry.dimension(), steps(geometry.anchor()))
}

/// Every cell in which a geometry within `reach` of this one can be.
pub fn around(geometry: &Geometry, reach: f64) -> impl Iterator<Item = i64> + use<> {
    let (Bounds { min, max }, dimension) = (
        Bounds::around(geometry.anchor(), reach.min(4.0 * SIZE)),
        geometry.dimension(),
    );
    let (low, high) = (steps(min), steps(max));
    let along = move |axis: usize| low[axis]..=high[axis];
    along(0).flat_map(move |x| {
        along(1).flat_map(move |y| along(2).map(move |z| pack(dimension, [x, y, z])))
    })
}

/// For each dimension, a range that holds the cell of everything that overlaps `bounds`.
pub fn overlapping(bounds: &Bounds) -> [RangeInclusive<i64>; 3] {
    Dimension::ALL.map(|dimension| {
        let lowest = if dimension == Dimension::Point {
            steps(bounds.min)
        } else {
            [0; 3]
        };
        pack(dimension, lowest)..=pack(dimension, steps(bounds.max))
    })
}
