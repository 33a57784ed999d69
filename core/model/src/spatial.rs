//! Distances between geometries, and a grid that finds what lies near.

use foldhash::HashMap;

use super::{Bounds, Geometry, Mesh, Point};
use crate::units::Quantity;
use vector::{add, cross, distance, dot, scale, sub};

/// A move of up to this many mm is no change.
pub const POSITION_TOLERANCE: f64 = 0.01;

/// Arithmetic on points and directions.
pub mod vector {
    use super::Point;

    pub fn add(a: Point, b: Point) -> Point {
        [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
    }

    pub(crate) fn sub(a: Point, b: Point) -> Point {
        [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
    }

    pub fn scale(a: Point, factor: f64) -> Point {
        a.map(|value| value * factor)
    }

    pub(crate) fn dot(a: Point, b: Point) -> f64 {
        a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
    }

    pub(crate) fn cross(a: Point, b: Point) -> Point {
        [
            a[1] * b[2] - a[2] * b[1],
            a[2] * b[0] - a[0] * b[2],
            a[0] * b[1] - a[1] * b[0],
        ]
    }

    pub fn norm(a: Point) -> f64 {
        dot(a, a).sqrt()
    }

    pub fn distance(a: Point, b: Point) -> f64 {
        norm(sub(a, b))
    }

    /// `a` at length 1, unless it is zero.
    pub fn unit(a: Point) -> Option<Point> {
        let length = norm(a);
        (length > 0.0).then(|| a.map(|value| value / length))
    }
}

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
    let within = |offset| vector::norm(offset) <= POSITION_TOLERANCE + 1e-9;
    let beyond_rounding = |axis: usize| {
        let offset = a[axis] - b[axis];
        if offset.abs() <= rounding_error(a[axis], b[axis]) {
            0.0
        } else {
            offset
        }
    };
    within(sub(a, b))
        || (distance(a, b) <= 2.0 * slack(a) && within(std::array::from_fn(beyond_rounding)))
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
    let grid = Grid::new(4.0 * widest, a.vertices.iter().copied().zip(0..));
    let canonical = |mesh: &Mesh| -> Option<Vec<Vec<usize>>> {
        let twin = |vertex: &Point| {
            grid.near(*vertex, widest)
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

fn distance_to_segment(point: Point, from: Point, to: Point) -> f64 {
    let along = sub(to, from);
    let fraction = if from == to {
        0.0
    } else {
        (dot(sub(point, from), along) / dot(along, along)).clamp(0.0, 1.0)
    };
    distance(point, add(from, scale(along, fraction)))
}

fn distance_to_triangle(point: Point, [a, b, c]: [Point; 3]) -> f64 {
    let edges = [(a, b), (b, c), (c, a)];
    let is_above = |normal: &Point| {
        edges
            .iter()
            .all(|(from, to)| dot(cross(sub(*to, *from), sub(point, *from)), *normal) >= 0.0)
    };
    match vector::unit(cross(sub(b, a), sub(c, a))).filter(is_above) {
        Some(normal) => dot(sub(point, a), normal).abs(),
        None => edges
            .iter()
            .map(|(from, to)| distance_to_segment(point, *from, *to))
            .fold(f64::INFINITY, f64::min),
    }
}

impl Geometry {
    /// Whether both are one geometry, spelling aside. A reversed line is another geometry.
    pub fn same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Point(a), Self::Point(b)) => same_point(*a, *b),
            (Self::Lines(a), Self::Lines(b)) => {
                a.len() == b.len() && a.iter().zip(b.iter()).all(|(a, b)| same_points(a, b))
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
            .map(|pair| distance_to_segment(point, pair[0], pair[1]));
        let mesh = if let Self::Mesh(mesh) = self {
            Some(mesh)
        } else {
            None
        };
        let to_faces = mesh
            .into_iter()
            .flat_map(|mesh| mesh.triangles())
            .map(|triangle| distance_to_triangle(point, triangle));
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
        let corners = sub(a.min, b.min)
            .into_iter()
            .chain(sub(a.max, b.max))
            .map(f64::abs);
        corners.fold(one_way(self, other).max(one_way(other, self)), f64::max)
    }
}

/// Finds items by place without comparing all with all.
pub struct Grid {
    cell_size: f64,
    cells: HashMap<[i64; 3], Vec<usize>>,
}

impl Grid {
    pub fn new(cell_size: f64, items: impl IntoIterator<Item = (Point, usize)>) -> Self {
        let mut grid = Self {
            cell_size,
            cells: HashMap::default(),
        };
        for (point, item) in items {
            grid.cells.entry(grid.cell(point)).or_default().push(item);
        }
        grid
    }

    fn cell(&self, point: Point) -> [i64; 3] {
        point.map(|value| (value / self.cell_size).floor() as i64)
    }

    /// The items of every cell within `reach` of `point`. The reach is cut off at one cell's size.
    pub fn near(&self, point: Point, reach: f64) -> impl Iterator<Item = usize> + use<'_> {
        let Bounds { min, max } = Bounds::around(point, reach.min(self.cell_size));
        let (low, high) = (self.cell(min), self.cell(max));
        let along = move |axis: usize| (low[axis]..=high[axis]).take(3);
        along(0)
            .flat_map(move |x| along(1).flat_map(move |y| along(2).map(move |z| [x, y, z])))
            .filter_map(|cell| self.cells.get(&cell))
            .flatten()
            .copied()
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
    fn a_reversed_or_resampled_line_lies_in_the_same_place() {
        let line =
            |xs: &[f64]| Geometry::Lines([xs.iter().map(|x| [*x, 0.0, 0.0]).collect()].into());
        assert!(!line(&[0.0, 80.0]).same(&line(&[80.0, 0.0])));
        assert_eq!(line(&[0.0, 80.0]).deviation(&line(&[80.0, 30.0, 0.0])), 0.0);
        assert_eq!(line(&[0.0, 80.0]).deviation(&line(&[0.0, 50.0])), 30.0);
    }
}
