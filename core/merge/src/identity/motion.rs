//! The shift, turn and stretch that carry one set of points onto another.

use glam::{DMat3, DQuat, DVec3};

const MOST_STRETCH: f64 = 0.1;
/// In radians. A flange that has turned further is not known by its pattern, which also keeps a
/// straight row from fitting itself backwards.
const MOST_TURN: f64 = 0.5;
/// Each step takes the turn that is left for a small one, and roughly squares the error.
const STEPS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Motion {
    from: DVec3,
    to: DVec3,
    turn: DQuat,
    scale: f64,
}

impl Motion {
    pub const NONE: Self = Self::shift(DVec3::ZERO, DVec3::ZERO);

    pub const fn shift(from: DVec3, to: DVec3) -> Self {
        Self {
            from,
            to,
            turn: DQuat::IDENTITY,
            scale: 1.0,
        }
    }

    pub fn apply(&self, point: DVec3) -> DVec3 {
        self.to + self.scale * (self.turn * (point - self.from))
    }

    /// The least-squares fit that carries the first point of each pair to the second.
    ///
    /// Two pairs would fit almost anything, so they only give a shift.
    pub fn fit(pairs: &[(DVec3, DVec3)]) -> Self {
        if pairs.is_empty() {
            return Self::NONE;
        }
        let count = pairs.len() as f64;
        let from = pairs.iter().map(|(from, _)| *from).sum::<DVec3>() / count;
        let to = pairs.iter().map(|(_, to)| *to).sum::<DVec3>() / count;
        let shift = Self::shift(from, to);
        let arms: Vec<(DVec3, DVec3)> = pairs.iter().map(|(a, b)| (*a - from, *b - to)).collect();
        let spread: f64 = arms.iter().map(|(arm, _)| arm.length_squared()).sum();
        if pairs.len() < 3 || spread < 1e-6 {
            return shift;
        }
        let mut turn = DQuat::IDENTITY;
        for _ in 0..STEPS {
            turn = (remaining_turn(&arms, turn, spread) * turn).normalize();
        }
        if !turn.is_finite() || turn.angle_between(DQuat::IDENTITY) > MOST_TURN {
            return shift;
        }
        let along: f64 = arms.iter().map(|(a, b)| (turn * *a).dot(*b)).sum();
        let scale = (along / spread).clamp(1.0 / (1.0 + MOST_STRETCH), 1.0 / (1.0 - MOST_STRETCH));
        Self {
            turn,
            scale,
            ..shift
        }
    }
}

/// Solves `inertia · angle = torque`, as for a rigid body that springs pull into place.
fn remaining_turn(arms: &[(DVec3, DVec3)], turn: DQuat, spread: f64) -> DQuat {
    // A straight row has no inertia about its own line. The small surplus keeps it from spinning.
    let mut inertia = DMat3::IDENTITY * (spread * 1.0001);
    let mut torque = DVec3::ZERO;
    for (arm, target) in arms {
        let arm = turn * *arm;
        inertia -= DMat3::from_cols(arm * arm.x, arm * arm.y, arm * arm.z);
        torque += arm.cross(*target);
    }
    DQuat::from_scaled_axis(inertia.inverse() * torque)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn worst_residual(points: &[DVec3], change: impl Fn(DVec3) -> DVec3) -> f64 {
        let pairs: Vec<_> = points
            .iter()
            .map(|point| (*point, change(*point)))
            .collect();
        let motion = Motion::fit(&pairs);
        let residuals = pairs.iter().map(|(a, b)| motion.apply(*a).distance(*b));
        residuals.fold(0.0, f64::max)
    }

    fn row(bend: f64) -> Vec<DVec3> {
        let steps = (0..12).map(f64::from);
        steps
            .map(|n| DVec3::new(1000.0 + 40.0 * n, bend * n * n, 300.0))
            .collect()
    }

    #[test]
    fn straight_and_curved_rows_are_followed_through_a_shift_a_turn_and_a_stretch() {
        let turn = DQuat::from_axis_angle(DVec3::new(0.6, 0.0, 0.8), 0.15);
        for bend in [0.0, 0.5] {
            let residual = worst_residual(&row(bend), |point| 1.06 * (turn * point) + DVec3::Y);
            assert!(residual < 0.1, "{residual} mm at a bend of {bend}");
        }
    }

    #[test]
    fn a_row_that_is_a_fifth_longer_does_not_fit() {
        assert!(worst_residual(&row(0.0), |point| 1.2 * point) > 15.0);
    }
}
