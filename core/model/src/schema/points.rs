//! The types of `<connection_0d>`.

use super::declaration::Rule::{AtLeast, Below, Excludes, PositiveNeeds, ZeroNeeds};
use super::declaration::*;
use crate::Dimension::Point;
use crate::units::Quantity;

const NORMAL: Declaration = field(
    "normal_direction",
    Kind::Direction,
    "The axis of the connection and of its tool.",
);
const TANGENT: Declaration = field(
    "tangential_direction",
    Kind::Direction,
    "The orientation about that axis.",
);
const MATERIAL: Declaration = text("material", "The material.");
const PART_CODE: Declaration = text("part_code", "The code under which the item is stocked.");
const PROPERTY_CLASS: Declaration = text(
    "strength_property_class",
    "The strength class, such as 8.8.",
);
const HARDNESS: Declaration = number("hardness", "Vickers hardness.");
const SHAFT_DIAMETER: Declaration = length("shaft_diameter", "The diameter of the shaft.");
const HEAD_DIAMETER: Declaration = length("head_diameter", "The diameter of the head.");
const HEAD_HEIGHT: Declaration = length("head_height", "How far the head stands proud.");
const HEAD_TYPE: Declaration = text("head_type", "The shape of the head.");
const SINK_SIZE: Declaration = length("sink_size", "How deep the head is sunk.").or_zero();
const MIN_GRIP: Declaration = length("min_grip", "The thinnest stack that the rivet holds.");
const MAX_GRIP: Declaration =
    length("max_grip", "The thickest stack that the rivet holds.").rules(&[AtLeast("min_grip")]);
const SHEAR_STRENGTH: Declaration = force("shear_strength", "The load at which it fails in shear.");
const PEEL_STRENGTH: Declaration = force("peel_strength", "The load at which it fails in peel.");
const STATIC_FRICTION: Declaration =
    number("static_friction", "Static friction on the bearing face.");
const KINETIC_FRICTION: Declaration =
    number("kinetic_friction", "Kinetic friction on the bearing face.");
const TORQUE: Declaration = measure("torque", Quantity::Torque, "The tightening torque.");
const TURN: Declaration = angle("angle", "The tightening angle.");
const CLIPPED_TO: Declaration = partner("clipped_to", "The partner that it is clipped to.");
const FIXED_TO: Declaration = partner("fixed_to", "The partner that it is welded or pressed to.");
const SPOT_TECHNOLOGIES: &[&str] = &["resistance", "laser", "projection", "friction"];

pub(super) const SPOTWELD: Declaration =
    connection_type("spotweld", Point, "A spot weld.").with(&[
        length("diameter", "The diameter of the nugget."),
        choice("technology", SPOT_TECHNOLOGIES, "How it is welded."),
        NORMAL,
        TANGENT,
    ]);

pub(super) const ROBSCAN: Declaration =
    connection_type("robscan", Point, "A pattern welded by remote laser.").with(&[
        partner("base", "The partner that the pattern is laid on."),
        attribute("pattern", Scalar::Name, "The name of the pattern."),
        length("gap", "The gap between the sheets.").or_zero(),
        length("width", "The width of the beam's track."),
        length("pattern_width", "The width of the whole pattern."),
        length("pattern_length", "The length of the whole pattern."),
        flag("mirrored", "Whether the pattern is mirrored."),
        angle(
            "orientation_angle",
            "The turn of the pattern about its axis.",
        )
        .range(Range::Between(-180.0, 180.0)),
        text("filler_material", "The filler material."),
        NORMAL,
        TANGENT,
    ]);

pub(super) const RIVET: Declaration = connection_type("rivet", Point, "A rivet.").with(&[
    HARDNESS,
    SHAFT_DIAMETER,
    length("length", "The overall length."),
    HEAD_DIAMETER,
    HEAD_HEIGHT.or_zero().rules(&[ZeroNeeds("sink_size")]),
    HEAD_TYPE,
    SINK_SIZE.rules(&[ZeroNeeds("head_height")]),
    PROPERTY_CLASS,
    PART_CODE,
    NORMAL,
    TANGENT,
    subtype("blind", "A rivet that is set from one side.").with(&[
        MIN_GRIP,
        MAX_GRIP,
        length("clearance", "The room needed on the blind side."),
        MATERIAL,
    ]),
    subtype("self_piercing", "A rivet that punches its own hole.").with(&[
        text("head_label", "The name of the head shape."),
        text("shaft_label", "The name of the shaft shape."),
        text("die_label", "The name of the die."),
        length("die_diameter", "The diameter of the die."),
        length("die_depth", "The depth of the die."),
        HARDNESS.quirk(Quirk::MovedToParent),
    ]),
    subtype("solid", "A solid or semi-tubular rivet.").with(&[
        MIN_GRIP,
        MAX_GRIP,
        length("hole_diameter", "The diameter of the bore in the shaft."),
        length("hole_depth", "The depth of the bore in the shaft."),
        length("shoulder_diameter", "The diameter of the shoulder."),
        length("shoulder_length", "The length of the shoulder."),
        length("tennon_diameter", "The diameter of the tenon."),
        length("tennon_length", "The length of the tenon."),
    ]),
    subtype("swop", "An insert that is spot welded through a hole.").with(&[
        text("insert_shape", "The shape of the insert."),
        length("insert_height", "The height of the insert."),
        length("spotweld_diameter", "The diameter of the weld nugget."),
        choice(
            "spotweld_technology",
            SPOT_TECHNOLOGIES,
            "How it is welded.",
        ),
    ]),
    subtype(
        "clinch_rivet_stud",
        "A stud that is pressed into the sheet.",
    )
    .with(&[force("press_in_force", "The force that sets it.")]),
]);

const WASHER: Declaration = field("washer", Kind::Element, "A washer.").with(&[
    length("outer_diameter", "The outer diameter.").required(),
    length("inner_diameter", "The inner diameter."),
    length("thickness", "The thickness."),
    flag("attached", "Whether it is one piece with its screw or nut.")
        .rules(&[Excludes("part_code")]),
    STATIC_FRICTION,
    KINETIC_FRICTION,
    PROPERTY_CLASS,
    PART_CODE,
]);

const NUT: Declaration = field("nut", Kind::Element, "The nut of a bolt.").with(&[
    length("diameter", "The outer diameter."),
    length("height", "The height."),
    TORQUE,
    TURN,
    STATIC_FRICTION,
    KINETIC_FRICTION,
    CLIPPED_TO.rules(&[Excludes("fixed_to")]),
    FIXED_TO,
    PROPERTY_CLASS,
    PART_CODE,
    WASHER,
]);

pub(super) const THREADED_CONNECTION: Declaration =
    connection_type("threaded_connection", Point, "A bolt or a screw.")
        .required()
        .with(&[
            length("diameter", "The nominal diameter.").or_zero(),
            length("length", "The length below the head.").rules(&[AtLeast("thread_length")]),
            length("thread_length", "The length of the thread."),
            HEAD_DIAMETER,
            HEAD_HEIGHT.or_zero(),
            HEAD_TYPE,
            SINK_SIZE,
            length("pitch", "The distance between two turns of the thread."),
            length("lead", "The advance in one turn."),
            TORQUE,
            TURN,
            force("pretension", "The preload."),
            STATIC_FRICTION,
            KINETIC_FRICTION,
            number("thread_static_friction", "Static friction in the thread."),
            number("thread_kinetic_friction", "Kinetic friction in the thread."),
            PROPERTY_CLASS,
            PART_CODE,
            NORMAL,
            TANGENT,
            WASHER,
            subtype("bolt", "A bolt, held by a nut.").with(&[
                CLIPPED_TO.rules(&[
                    Excludes("fixed_to"),
                    Excludes("nut.clipped_to"),
                    Excludes("nut.fixed_to"),
                ]),
                FIXED_TO.rules(&[Excludes("nut.clipped_to"), Excludes("nut.fixed_to")]),
                NUT,
            ]),
            subtype("screw", "A screw, held by a thread in a partner.").with(&[
                partner("base", "The partner that carries the thread."),
                subtype(
                    "flow_drilled",
                    "A screw that forms its own hole and thread.",
                )
                .with(&[
                    length(
                        "pre_machined_hole_diameter",
                        "The diameter of the clearance hole.",
                    )
                    .or_zero(),
                    partner(
                        "pre_machined_hole_index",
                        "The partner that has the clearance hole.",
                    ),
                    length("pilot_hole_diameter", "The diameter of the pilot hole.").or_zero(),
                ]),
            ]),
        ]);

pub(super) const GUMDROP: Declaration = connection_type("gumdrop", Point, "A drop of adhesive.")
    .with(&[
        length("diameter", "The diameter of the drop.").or_zero(),
        measure("mass", Quantity::Mass, "The mass of the drop.").or_zero(),
        MATERIAL,
        NORMAL,
        TANGENT,
    ]);

pub(super) const CLINCH: Declaration =
    connection_type("clinch", Point, "A clinched point.").with(&[
        text("clinch_type", "The name of the clinching process."),
        text("strength_class", "The strength class."),
        SHEAR_STRENGTH,
        PEEL_STRENGTH,
        length("button_diameter", "The diameter of the button."),
        choice(
            "die_type",
            &["round", "rectangular"],
            "The shape of the die.",
        ),
        NORMAL,
        TANGENT,
    ]);

pub(super) const HEAT_STAKE: Declaration =
    connection_type("heat_stake", Point, "A plastic pin with a melted head.").with(&[
        text("heat_stake_type", "The shape of the stake."),
        force("strength", "The load at which it fails."),
        length("diameter", "The diameter of the pin.")
            .rules(&[Below("hole_diameter"), Below("head_diameter")]),
        HEAD_DIAMETER,
        HEAD_HEIGHT.or_zero(),
        length("void_diameter", "The bore of a hollow pin.")
            .or_zero()
            .rules(&[Below("diameter")]),
        length("hole_diameter", "The diameter of the hole.").rules(&[Below("head_diameter")]),
        NORMAL,
        TANGENT,
    ]);

pub(super) const CLIP: Declaration = connection_type("clip", Point, "A clip.").with(&[
    text("clip_type", "The kind of clip."),
    text("attachment_type", "How it is attached."),
    length(
        "hole_diameter",
        "The diameter of the hole, or the width of a slot.",
    )
    .or_zero(),
    length("hole_length", "The length of a slot.")
        .or_zero()
        .rules(&[PositiveNeeds("hole_diameter")]),
    length("pin_diameter", "The diameter of the pin.").or_zero(),
    length("pin_width", "The width of a pin that is not round.")
        .or_zero()
        .rules(&[PositiveNeeds("pin_diameter")]),
    length("pin_length", "The length of the pin.").or_zero(),
    length("strap_length", "The length of the strap.").or_zero(),
    CLIPPED_TO,
    MATERIAL,
    PART_CODE,
    NORMAL,
    TANGENT,
]);

pub(super) const NAIL: Declaration = connection_type("nail", Point, "A nail.").with(&[
    text("nail_type", "The kind of nail."),
    SHAFT_DIAMETER,
    length("length", "The overall length."),
    length("cylinder_length", "The length of the cylindrical part."),
    HEAD_DIAMETER,
    HEAD_HEIGHT,
    SHEAR_STRENGTH,
    PEEL_STRENGTH,
    MATERIAL,
    PART_CODE,
    NORMAL,
    TANGENT,
]);

pub(super) const ROTATION_JOINT: Declaration = connection_type(
    "rotation_joint",
    Point,
    "A pin that is spun into the sheets.",
)
.required()
.with(&[
    length("diameter", "The diameter of the pin."),
    NORMAL,
    subtype("rotav", "A ROTAV joint.").with(&[
        measure(
            "rotational_speed",
            Quantity::AngularSpeed,
            "The speed of the pin.",
        ),
        force("compression_force", "The force on the pin."),
        HARDNESS,
    ]),
]);
