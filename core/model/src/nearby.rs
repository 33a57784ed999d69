//! Finds items by place without comparing all with all.

use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use crate::{Bounds, Point};

/// The numbers of items, each at a point.
pub struct Nearby(RTree<GeomWithData<Point, usize>>);

impl Nearby {
    pub fn new(items: impl IntoIterator<Item = (Point, usize)>) -> Self {
        let entries = items
            .into_iter()
            .map(|(point, item)| GeomWithData::new(point, item));
        Self(RTree::bulk_load(entries.collect()))
    }

    /// The items that are no further than `reach` from `point` along any axis, in no order.
    pub fn within(&self, point: Point, reach: f64) -> impl Iterator<Item = usize> + use<'_> {
        // The margin keeps rounding from losing an item that lies exactly at the edge.
        let Bounds { min, max } = Bounds::around(point, reach + 1e-6);
        self.0
            .locate_in_envelope(AABB::from_corners(min, max))
            .map(|entry| entry.data)
    }
}
