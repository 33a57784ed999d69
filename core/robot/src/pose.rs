//! A tool's place and orientation.

use std::fmt;
use std::str::FromStr;

use glam::{DMat3, DQuat, DVec3, EulerRot};
use serde::{Deserialize, Serialize};

use jointbase_model::Point;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pose {
    /// In mm.
    pub position: Point,
    /// `[w, x, y, z]`, or none where there is no normal.
    pub quaternion: Option<[f64; 4]>,
}

/// A place and a turn: `X,Y,Z,A,B,C` in mm and degrees. It turns by A about z, then B about the new y, then C about
/// the new x.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Frame(pub [f64; 6]);

/// The turn that takes z to `normal` and x towards `tangent`.
///
/// Without a usable tangent, x goes towards the vehicle's x axis, or towards its y axis if the normal is within about
/// 25° of that.
pub(super) fn orientation(normal: DVec3, tangent: Option<DVec3>) -> Option<DQuat> {
    let z = normal.try_normalize()?;
    let across = |direction: DVec3| {
        Some(direction.try_normalize()?.reject_from_normalized(z)).filter(|x| x.length() > 1e-4)
    };
    let x = tangent
        .and_then(across)
        .or_else(|| across(if z.x.abs() < 0.9 { DVec3::X } else { DVec3::Y }))?
        .normalize();
    Some(DQuat::from_mat3(&DMat3::from_cols(x, z.cross(x), z)).normalize())
}

impl Pose {
    pub(super) fn new(position: DVec3, turn: Option<DQuat>) -> Self {
        let round = |value: f64, scale: f64| (value * scale).round() / scale + 0.0;
        // A quaternion and its negative are one turn, so the first member that is not zero is made positive.
        let quaternion = turn
            .map(|turn| [turn.w, turn.x, turn.y, turn.z].map(|value| round(value, 1e12)))
            .map(|members| {
                let sign = members
                    .iter()
                    .find(|member| **member != 0.0)
                    .map_or(1.0, |member| member.signum());
                members.map(|member| member * sign + 0.0)
            });
        Self {
            position: position.to_array().map(|value| round(value, 1e6)),
            quaternion,
        }
    }

    pub(super) fn turn(&self) -> Option<DQuat> {
        self.quaternion
            .map(|[w, x, y, z]| DQuat::from_xyzw(x, y, z, w).normalize())
    }

    /// KUKA's A, B and C in degrees. Where B is ±90°, only their sum or difference counts, and C is 0.
    pub fn abc(&self) -> Option<[f64; 3]> {
        let DMat3 {
            x_axis: x,
            y_axis: y,
            z_axis: z,
        } = DMat3::from_quat(self.turn()?);
        let level = x.x.hypot(x.y);
        let [a, c] = if level < 1e-7 {
            [(-y.x).atan2(y.y), 0.0]
        } else {
            [x.y.atan2(x.x), y.z.atan2(z.z)]
        };
        Some([a, (-x.z).atan2(level), c].map(f64::to_degrees))
    }
}

impl Frame {
    pub(super) fn place(&self, position: DVec3, turn: Option<DQuat>) -> Pose {
        let [x, y, z, a, b, c] = self.0;
        let own = DQuat::from_euler(
            EulerRot::ZYX,
            a.to_radians(),
            b.to_radians(),
            c.to_radians(),
        );
        Pose::new(
            own * position + DVec3::new(x, y, z),
            turn.map(|turn| own * turn),
        )
    }
}

impl FromStr for Frame {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        jointbase_formats::numbers::listed(text, "X,Y,Z,A,B,C").map(Self)
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.map(|value| value.to_string()).join(","))
    }
}

jointbase_model::serde_as_text!(Frame);
