//! Distances between geometries, and when two are the same.

use glam::DVec3;

use super::{Geometry, Mesh, Nearby, Point};
use crate::units::Quantity;
use crate::vector::distance;

/// A move of up to this many mm is no change.
pub const POSITION_TOLERANCE: f64 = 0.01;

/// For each unit of length, the size in mm of the sixth significant digit of a coordinate.
fn last_digits(coordinate: f64) -> impl Iterator<Item = f64> {
    let in_unit =
        move |size: &f64| size * 10f64.powf((coordinate.abs() / size).log10().floor() - 5.0);
    Quantity::Length.factors().iter().map(in_unit)
}

/// How far apart writing one coordinate with six significant digits can put `a` and `b`.
///
/// That is one rounding in the least favourable unit, or two where each shows that it was rounded in a unit of its own.
fn rounding_error(a: f64, b: f64) -> f64 {
    let own_digit = |value: f64| {
        let is_rounded_to = |digit: &f64| (value / digit - (value / digit).round()).abs() < 1e-6;
        last_digits(value).filter(is_rounded_to).fold(0.0, f64::max)
    };
    let (once, own) = (
        last_digits(a.abs().max(b.abs())).fold(0.0, f64::max),
        [a, b].map(own_digit),
    );
    let twice = if (own[0] - own[1]).abs() > 1e-9 {
        own[0] + own[1]
    } else {
        0.0
    };
    0.5 * once.max(twice) * (1.0 + 1e-6)
}

fn same_point(a: Point, b: Point) -> bool {
    let is_small = |offset: DVec3| offset.length() <= POSITION_TOLERANCE + 1e-9;
    let mut offset = DVec3::from(a) - DVec3::from(b);
    if is_small(offset) {
        return true;
    }
    if offset.length() > 2.0 * slack(a) {
        return false;
    }
    for axis in 0..3 {
        if offset[axis].abs() <= rounding_error(a[axis], b[axis]) {
            offset[axis] = 0.0;
        }
    }
    is_small(offset)
}

/// No axis of a point that is the same as `point` is further off than this.
fn slack(point: Point) -> f64 {
    POSITION_TOLERANCE
        + 1e-5
            * point
                .iter()
                .fold(0.0, |largest, value| value.abs().max(largest))
}

fn same_points(a: &[Point], b: &[Point]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same_point(*a, *b))
}

/// Whether two polylines take one path in one direction, wherever they have their vertices.
fn same_path(a: &[Point], b: &[Point]) -> bool {
    if same_points(a, b) {
        return true;
    }
    let ([a_start, .., a_end], [b_start, .., b_end]) = (a, b) else {
        return false;
    };
    same_point(*a_start, *b_start)
        && same_point(*a_end, *b_end)
        && lies_along(a, b)
        && lies_along(b, a)
}

/// Whether one meets all the vertices, in their order, when walking along `line`.
fn lies_along(vertices: &[Point], line: &[Point]) -> bool {
    let mut here = DVec3::from(line[0]);
    let mut ahead = &line[1..];
    for vertex in vertices {
        loop {
            let Some(next) = ahead.first().copied().map(DVec3::from) else {
                return false;
            };
            let nearest = nearest_on_segment((*vertex).into(), here, next);
            if same_point(*vertex, nearest.into()) {
                here = nearest;
                break;
            }
            here = next;
            ahead = &ahead[1..];
        }
    }
    true
}

/// Compares meshes whatever their numbering. A face may start at any corner, but not turn the other way.
fn same_mesh(a: &Mesh, b: &Mesh) -> bool {
    if a.vertices.len() != b.vertices.len() || a.faces.len() != b.faces.len() {
        return false;
    }
    if a.faces == b.faces && same_points(&a.vertices, &b.vertices) {
        return true;
    }
    let widest = a
        .vertices
        .iter()
        .map(|vertex| slack(*vertex))
        .fold(0.0, f64::max);
    let nearby = Nearby::new(a.vertices.iter().copied().zip(0..));
    let canonical = |mesh: &Mesh| -> Option<Vec<Vec<usize>>> {
        let twin = |vertex: &Point| {
            nearby
                .within(*vertex, widest)
                .filter(|index| same_point(a.vertices[*index], *vertex))
                .min()
        };
        let twins: Vec<usize> = mesh.vertices.iter().map(twin).collect::<Option<_>>()?;
        let mut faces = Vec::new();
        for face in &mesh.faces {
            let mut corners: Vec<usize> = face
                .iter()
                .map(|index| twins.get(*index as usize).copied())
                .collect::<Option<_>>()?;
            let lowest = (0..corners.len()).min_by_key(|index| corners[*index])?;
            corners.rotate_left(lowest);
            faces.push(corners);
        }
        faces.sort();
        Some(faces)
    };
    canonical(b).is_some_and(|faces| Some(faces) == canonical(a))
}

fn nearest_on_segment(point: DVec3, from: DVec3, to: DVec3) -> DVec3 {
    if from == to {
        return from;
    }
    let along = to - from;
    let fraction = ((point - from).dot(along) / along.length_squared()).clamp(0.0, 1.0);
    from + along * fraction
}

fn distance_to_segment(point: DVec3, from: DVec3, to: DVec3) -> f64 {
    point.distance(nearest_on_segment(point, from, to))
}

fn distance_to_triangle(point: DVec3, [a, b, c]: [DVec3; 3]) -> f64 {
    let edges = [(a, b), (b, c), (c, a)];
    if let Some(normal) = (b - a).cross(c - a).try_normalize() {
        let is_above = edges
            .iter()
            .all(|&(from, to)| (to - from).cross(point - from).dot(normal) >= 0.0);
        if is_above {
            return (point - a).dot(normal).abs();
        }
    }
    let to_edges = edges.map(|(from, to)| distance_to_segment(point, from, to));
    to_edges.into_iter().fold(f64::INFINITY, f64::min)
}

impl Geometry {
    /// Whether both are one geometry, spelling aside. A line with other vertices along the same
    /// path is the same, and a reversed one is not.
    pub fn same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Point(a), Self::Point(b)) => same_point(*a, *b),
            (Self::Lines(a), Self::Lines(b)) => {
                a.len() == b.len() && a.iter().zip(b.iter()).all(|(a, b)| same_path(a, b))
            }
            (Self::Mesh(a), Self::Mesh(b)) => same_mesh(a, b),
            _ => false,
        }
    }

    /// How far from its anchor that of a geometry in the same place can be, along one axis.
    pub fn slack(&self) -> f64 {
        slack(self.anchor())
    }

    /// The shortest distance from `point` to any part of it.
    pub fn distance_to(&self, point: Point) -> f64 {
        let to_vertices = self.vertices().map(|vertex| distance(point, vertex));
        let to_lines = self
            .lines()
            .iter()
            .flat_map(|line| line.windows(2))
            .map(|pair| distance_to_segment(point.into(), pair[0].into(), pair[1].into()));
        let mesh = if let Self::Mesh(mesh) = self {
            Some(mesh)
        } else {
            None
        };
        let to_faces = mesh
            .into_iter()
            .flat_map(|mesh| mesh.triangles())
            .map(|triangle| distance_to_triangle(point.into(), triangle.map(DVec3::from)));
        to_vertices
            .chain(to_lines)
            .chain(to_faces)
            .fold(f64::INFINITY, f64::min)
    }

    /// How far one strays from the other at most (the Hausdorff distance).
    ///
    /// Long geometries are sampled, which keeps the work linear; the corners of their bounds catch what that misses.
    pub fn deviation(&self, other: &Self) -> f64 {
        const SAMPLES: usize = 64;
        if let (Self::Point(a), Self::Point(b)) = (self, other) {
            return distance(*a, *b);
        }
        let one_way = |from: &Self, to: &Self| {
            let step = from.vertices().count().div_ceil(SAMPLES).max(1);
            from.vertices()
                .step_by(step)
                .map(|vertex| to.distance_to(vertex))
                .fold(0.0, f64::max)
        };
        let (a, b) = (self.bounds(), other.bounds());
        let low_corners = (DVec3::from(a.min) - DVec3::from(b.min))
            .abs()
            .max_element();
        let high_corners = (DVec3::from(a.max) - DVec3::from(b.max))
            .abs()
            .max_element();
        let vertices = one_way(self, other).max(one_way(other, self));
        vertices.max(low_corners).max(high_corners)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;

    #[test]
    fn rounding_is_no_move_but_a_small_move_is() {
        assert!(same_point([1000.0, 0.0, 0.0], [1000.0, 0.01, 0.0]));
        assert!(!same_point([1000.0, 0.0, 0.0], [1000.012, 0.0, 0.0]));
        assert!(same_point([54321.049, 7.0, 0.0], [54321.0, 7.0, 0.0]));
        assert!(same_point([2761.78, 0.0, 0.0], [108.732 * 25.4, 0.0, 0.0]));
        assert!(!same_point([54321.0, 0.0, 0.0], [54321.2, 0.0, 0.0]));
        assert!(!same_point([54321.0, 7.0, 0.0], [54321.0, 7.02, 0.0]));
    }

    #[test]
    fn a_renumbered_mesh_is_the_same_and_a_flipped_one_is_not() {
        let [a, b, c, d] = [
            [0.0, 0.0, 0.0],
            [9.0, 0.0, 0.0],
            [9.0, 9.0, 0.0],
            [0.0, 9.0, 0.0],
        ];
        let mesh = |vertices: [Point; 4], faces: [[u32; 3]; 2]| {
            Geometry::Mesh(Arc::new(Mesh {
                vertices: vertices.into(),
                faces: faces.map(Vec::from).into(),
            }))
        };
        let square = mesh([a, b, c, d], [[0, 1, 2], [0, 2, 3]]);
        assert!(square.same(&mesh([d, c, b, a], [[1, 0, 3], [2, 1, 3]])));
        assert!(!square.same(&mesh([a, b, c, d], [[0, 2, 1], [0, 2, 3]])));
        assert_eq!(
            (square.area(), square.distance_to([4.0, 3.0, 2.0])),
            (81.0, 2.0)
        );
    }

    #[test]
    fn a_line_is_its_path_and_not_its_vertices() {
        let line = |points: &[[f64; 2]]| {
            Geometry::Lines([points.iter().map(|[x, y]| [*x, *y, 0.0]).collect()].into())
        };
        let corner = line(&[[0.0, 0.0], [80.0, 0.0], [80.0, 40.0]]);
        let finer = [
            [0.0, 0.0],
            [30.0, 0.004],
            [80.0, 0.0],
            [80.0, 9.0],
            [80.0, 40.0],
        ];
        assert!(corner.same(&line(&finer)) && line(&finer).same(&corner));
        let cut = [[0.0, 0.0], [79.0, 0.0], [80.0, 1.0], [80.0, 40.0]];
        let bulging = [[0.0, 0.0], [30.0, 0.02], [80.0, 0.0], [80.0, 40.0]];
        let doubling_back = [
            [0.0, 0.0],
            [50.0, 0.0],
            [20.0, 0.0],
            [80.0, 0.0],
            [80.0, 40.0],
        ];
        for other in [&cut[..], &bulging, &doubling_back] {
            assert!(!corner.same(&line(other)), "{other:?}");
        }
    }

    #[test]
    fn a_reversed_or_resampled_line_lies_in_the_same_place() {
        let line =
            |xs: &[f64]| Geometry::Lines([xs.iter().map(|x| [*x, 0.0, 0.0]).collect()].into());
        assert!(!line(&[0.0, 80.0]).same(&line(&[80.0, 0.0])));
        assert_eq!(line(&[0.0, 80.0]).deviation(&line(&[80.0, 30.0, 0.0])), 0.0);
        assert_eq!(line(&[0.0, 80.0]).deviation(&line(&[0.0, 50.0])), 30.0);
    }
}
