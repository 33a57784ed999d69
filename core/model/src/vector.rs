//! The two things that are asked of points everywhere. All other arithmetic is glam's.

use glam::DVec3;

use crate::Point;

pub fn distance(a: Point, b: Point) -> f64 {
    DVec3::from(a).distance(b.into())
}

/// `direction` at length 1, unless it is zero.
pub fn unit(direction: Point) -> Option<DVec3> {
    DVec3::from(direction).try_normalize()
}
