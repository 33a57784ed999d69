//! A connection's polylines as one way, measured from its start.

use glam::{DQuat, DVec3};

use crate::{POSITION_TOLERANCE, Point};

/// One straight piece, from the distance `start` along the way.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    from: DVec3,
    pub direction: DVec3,
    start: f64,
    length: f64,
}

impl Piece {
    fn at(&self, distance: f64) -> DVec3 {
        self.from + self.direction * (distance - self.start).clamp(0.0, self.length)
    }
}

/// A place on the way, and the index of the piece that it is on.
pub type Stop = (DVec3, usize);

pub struct Path(pub Vec<Piece>);

impl Path {
    /// The gap between two polylines is no part of the way. There is none if all vertices coincide.
    pub fn new(lines: &[Vec<Point>]) -> Option<Self> {
        let (mut pieces, mut start) = (Vec::new(), 0.0);
        for [from, to] in lines
            .iter()
            .flat_map(|line| line.array_windows())
            .map(|pair| pair.map(DVec3::from))
        {
            let length = from.distance(to);
            if length > 1e-9 {
                pieces.push(Piece {
                    from,
                    direction: (to - from) / length,
                    start,
                    length,
                });
                start += length;
            }
        }
        (!pieces.is_empty()).then_some(Self(pieces))
    }

    pub fn length(&self) -> f64 {
        self.0.last().map_or(0.0, |last| last.start + last.length)
    }

    /// At a vertex, that is the piece which leaves it.
    pub fn stop(&self, distance: f64) -> Stop {
        let index = self
            .0
            .partition_point(|piece| piece.start <= distance + 1e-9)
            .saturating_sub(1);
        (self.0[index].at(distance), index)
    }

    /// The distance along the way of the place that is nearest to `point`, and how far off that is.
    pub fn nearest(&self, point: DVec3) -> (f64, f64) {
        let mut best = (0.0, f64::INFINITY);
        for piece in &self.0 {
            let along = piece.start
                + (point - piece.from)
                    .dot(piece.direction)
                    .clamp(0.0, piece.length);
            let away = piece.at(along).distance(point);
            if away < best.1 {
                best = (along, away);
            }
        }
        best
    }

    /// The ends of a stretch and the vertices between them, in one run for each part that hangs together.
    pub fn runs(&self, from: f64, to: f64) -> Vec<Vec<Stop>> {
        let (mut runs, first) = (Vec::<Vec<Stop>>::new(), self.stop(from).1);
        for (index, piece) in (first..)
            .zip(&self.0[first..])
            .take_while(|(index, piece)| *index == first || piece.start < to - 1e-9)
        {
            let (start, end) = ((piece.at(from), index), (piece.at(to), index));
            let mut run = runs
                .pop_if(|run| {
                    run.last()
                        .is_some_and(|last| last.0.distance(start.0) <= POSITION_TOLERANCE)
                })
                .unwrap_or_default();
            run.pop();
            run.extend([start, end]);
            runs.push(run);
        }
        runs
    }

    /// For each piece, `direction` as it is carried there from `distance`: it bends with the line, and never twists.
    pub fn carry(&self, direction: DVec3, distance: f64) -> Vec<DVec3> {
        let (given, mut all) = (self.stop(distance).1, vec![direction; self.0.len()]);
        let steps = (given + 1..all.len())
            .map(|index| (index - 1, index))
            .chain((0..given).rev().map(|index| (index + 1, index)));
        for (from, to) in steps {
            let [old, new] = [from, to].map(|index| self.0[index].direction);
            // Where the line turns right back, no one bend leads there, and the side stays.
            all[to] = if old.dot(new) < -1.0 + 1e-9 {
                all[from]
            } else {
                DQuat::from_rotation_arc(old, new) * all[from]
            };
        }
        all
    }
}
