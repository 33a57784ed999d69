//! Generated flanges, and what designers do to them.

use fastrand::Rng;
use glam::{DQuat, DVec3};

#[derive(Clone, Debug)]
pub struct Weld {
    /// Its place in the first file. None if a change has added it.
    pub origin: Option<usize>,
    pub at: DVec3,
    pub partners: String,
    pub kind: &'static str,
}

pub type Flange = Vec<Weld>;
pub type Change = fn(Flange, &mut Rng) -> Flange;

fn between(least: f64, most: f64, random: &mut Rng) -> f64 {
    least + (most - least) * random.f64()
}

fn any_direction(random: &mut Rng) -> DVec3 {
    DVec3::from_array([(); 3].map(|()| between(-1.0, 1.0, random))).normalize()
}

/// Twelve flanges, straight or curved, and evenly spaced or not. They lie in pairs 45 mm apart, which
/// share one part or both.
pub fn body(random: &mut Rng) -> Vec<Flange> {
    let mut flanges = Vec::new();
    let mut count = 0;
    for pair in 0..6 {
        let start = DVec3::new(1500.0 * f64::from(pair), 700.0, between(0.0, 900.0, random));
        let bend = DQuat::from_rotation_z([0.0, 0.04][random.usize(..2)]);
        for side in 0..2 {
            let pitch = between(30.0, 60.0, random);
            let scatter = [0.0, 0.2][random.usize(..2)];
            let mut at = start + DVec3::Z * 45.0 * f64::from(side);
            let mut heading = DVec3::X;
            let mut flange = Vec::new();
            for _ in 0..random.usize(5..=20) {
                flange.push(Weld {
                    origin: Some(count),
                    at,
                    partners: format!("INNER{pair},OUTER{pair}-{}", side * (pair % 2)),
                    kind: "spotweld",
                });
                count += 1;
                heading = bend * heading;
                at += heading * pitch * between(1.0 - scatter, 1.0 + scatter, random);
            }
            flanges.push(flange);
        }
    }
    flanges
}

fn each(mut flange: Flange, mut change: impl FnMut(&mut Weld)) -> Flange {
    flange.iter_mut().for_each(&mut change);
    flange
}

fn chord(flange: &Flange) -> DVec3 {
    (flange[flange.len() - 1].at - flange[0].at).normalize()
}

fn across(flange: Flange, least: f64, most: f64, random: &mut Rng) -> Flange {
    let direction = chord(&flange).cross(any_direction(random)).normalize();
    let shift = direction * between(least, most, random);
    each(flange, |weld| weld.at += shift)
}

fn added(like: &Weld, at: DVec3) -> Weld {
    Weld {
        origin: None,
        at,
        ..like.clone()
    }
}

fn slides_along(flange: Flange, random: &mut Rng) -> Flange {
    let shift = chord(&flange) * between(3.0, 25.0, random);
    each(flange, |weld| weld.at += shift)
}

fn turns(flange: Flange, random: &mut Rng) -> Flange {
    let pivot = flange[random.usize(..flange.len())].at;
    let turn = DQuat::from_axis_angle(any_direction(random), between(0.02, 0.09, random));
    each(flange, |weld| weld.at = pivot + turn * (weld.at - pivot))
}

fn stretches(flange: Flange, random: &mut Rng) -> Flange {
    let start = flange[0].at;
    let factor = between(0.94, 1.06, random);
    each(flange, |weld| weld.at = start + (weld.at - start) * factor)
}

/// As when the welds are projected onto a new surface.
fn moves_unevenly(flange: Flange, random: &mut Rng) -> Flange {
    let moved = across(flange, 4.0, 15.0, random);
    each(moved, |weld| {
        weld.at += any_direction(random) * between(0.0, 1.5, random)
    })
}

fn half_moves(mut flange: Flange, random: &mut Rng) -> Flange {
    let half = flange.split_off(flange.len() / 2);
    flange.extend(across(half, 4.0, 20.0, random));
    flange
}

fn some_are_nudged(mut flange: Flange, random: &mut Rng) -> Flange {
    for _ in 0..3 {
        let index = random.usize(..flange.len());
        flange[index].at += any_direction(random) * between(0.5, 3.5, random);
    }
    flange
}

fn gains_one(mut flange: Flange, random: &mut Rng) -> Flange {
    let index = random.usize(1..flange.len());
    let weld = added(&flange[0], flange[index - 1].at.midpoint(flange[index].at));
    flange.insert(index, weld);
    flange
}

fn grows_at_its_start(mut flange: Flange, random: &mut Rng) -> Flange {
    let weld = added(&flange[0], 2.0 * flange[0].at - flange[1].at);
    flange.insert(0, weld);
    across(flange, 0.0, 12.0, random)
}

fn loses_one(mut flange: Flange, random: &mut Rng) -> Flange {
    flange.remove(random.usize(..flange.len()));
    across(flange, 0.0, 12.0, random)
}

fn gets_a_second_row(mut flange: Flange, random: &mut Rng) -> Flange {
    let beside = across(flange.clone(), 18.0, 30.0, random);
    flange.extend(each(beside, |weld| weld.origin = None));
    flange
}

fn is_mirrored(mut flange: Flange, _: &mut Rng) -> Flange {
    flange.extend(each(flange.clone(), |weld| {
        weld.origin = None;
        weld.at.y = -weld.at.y;
        weld.partners += "-R";
    }));
    flange
}

fn is_replaced_elsewhere(flange: Flange, _: &mut Rng) -> Flange {
    each(flange, |weld| {
        weld.origin = None;
        weld.at.y += 3000.0;
        weld.partners = "HOOD,HINGE".into();
    })
}

pub const CHANGES: [(&str, Change); 20] = [
    ("moves up to 5 mm", |own, random| {
        across(own, 0.5, 5.0, random)
    }),
    ("moves 5 to 20 mm", |own, random| {
        across(own, 5.0, 20.0, random)
    }),
    ("moves 20 to 60 mm", |own, random| {
        across(own, 20.0, 60.0, random)
    }),
    ("slides along itself", slides_along),
    ("turns", turns),
    ("stretches or shrinks", stretches),
    ("moves unevenly", moves_unevenly),
    ("half of it moves", half_moves),
    ("some are nudged", some_are_nudged),
    ("gains one", gains_one),
    ("gains one and moves", |own, random| {
        across(gains_one(own, random), 2.0, 12.0, random)
    }),
    ("grows at its start and moves", grows_at_its_start),
    ("loses one and moves", loses_one),
    ("is listed backwards", |own, _| {
        own.into_iter().rev().collect()
    }),
    ("gets a new part number", |own, random| {
        each(across(own, 0.0, 4.0, random), |weld| weld.partners += "-B")
    }),
    ("gets a third sheet", |own, random| {
        each(across(own, 0.0, 4.0, random), |weld| {
            weld.partners += ",PATCH"
        })
    }),
    ("is riveted instead", |own, random| {
        each(across(own, 0.0, 4.0, random), |weld| weld.kind = "rivet")
    }),
    ("gets a second row", gets_a_second_row),
    ("is mirrored", is_mirrored),
    ("is replaced elsewhere", is_replaced_elsewhere),
];
