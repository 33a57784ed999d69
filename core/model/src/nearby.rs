//! Finds items by place without comparing all with all.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::{Bounds, Point, vector};

/// The numbers of items, each at a point.
pub struct Nearby(RTree<GeomWithData<Point, usize>>);

impl Nearby {
    pub fn new(items: impl IntoIterator<Item = (Point, usize)>) -> Self {
        let entries = items
            .into_iter()
            .map(|(point, item)| GeomWithData::new(point, item));
        Self(RTree::bulk_load(entries.collect()))
    }

    pub fn count(&self) -> usize {
        self.0.size()
    }

    /// The items that are no further than `reach` from `point` along any axis, in no order.
    pub fn within(&self, point: Point, reach: f64) -> impl Iterator<Item = usize> + use<'_> {
        // The margin keeps rounding from losing an item that lies exactly at the edge.
        let Bounds { min, max } = Bounds::around(point, reach + 1e-6);
        self.0
            .locate_in_envelope(AABB::from_corners(min, max))
            .map(|entry| entry.data)
    }

    /// The items within `reach` of `point`, each with its distance, the nearest first.
    pub fn nearest(&self, point: Point, reach: f64) -> impl Iterator<Item = (usize, f64)> {
        self.0
            .nearest_neighbor_iter_with_distance_2(point)
            .map(|(entry, squared)| (entry.data, squared.sqrt()))
            .take_while(move |(_, distance)| *distance <= reach + 1e-6)
    }

    /// The first of [`Self::nearest`], found more quickly.
    pub fn nearest_one(&self, point: Point) -> Option<(usize, f64)> {
        let entry = self.0.nearest_neighbor(point)?;
        Some((entry.data, vector::distance(*entry.geom(), point)))
    }
}

/// The numbers of items, each with its bounds.
pub struct Boxes(RTree<GeomWithData<Rectangle<Point>, usize>>);

impl Boxes {
    pub fn new(items: impl IntoIterator<Item = (Bounds, usize)>) -> Self {
        let entries = items
            .into_iter()
            .map(|(own, item)| GeomWithData::new(Rectangle::from_corners(own.min, own.max), item));
        Self(RTree::bulk_load(entries.collect()))
    }

    /// The items that come within `reach` of `bounds` along every axis, in no order.
    pub fn touching(&self, bounds: &Bounds, reach: f64) -> impl Iterator<Item = usize> + use<'_> {
        let Bounds { min, max } = bounds.widened(reach);
        self.0
            .locate_in_envelope_intersecting(AABB::from_corners(min, max))
            .map(|entry| entry.data)
    }
}
