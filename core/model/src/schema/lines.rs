//! The types of `<connection_1d>` and `<connection_2d>`.

use super::declaration::*;
use super::points::{GUMDROP, SPOTWELD};
use crate::Dimension::{Face, Line};

const BASE: Declaration = partner("base", "The base sheet.");
const TECHNOLOGY: Declaration = choice(
    "technology",
    &["resistance", "arc", "laser", "friction", "brazing"],
    "How it is welded.",
);

const U: Declaration = number(
    "u",
    "The fraction of the line's length at which the direction is given.",
)
.range(Range::Between(0.0, 1.0))
.required();
const DIRECTION: Declaration = field(
    "direction",
    Kind::Direction,
    "Points from the root to the side that is welded.",
)
.required();
const REFERENCE: Declaration = flag("reference", "Whether the line lies on this side.");
const SECTION: Declaration = text("section", "The cross section, such as V or Fillet.");
const WIDTH: Declaration = length("width", "The width of the weld.");
const THICKNESS: Declaration = length("thickness", "The throat thickness.");
const ANGLE: Declaration =
    angle("angle", "The angle of the weld to the base sheet.").range(Range::Any);
const FILLER: Declaration = choice("filler", &["yes", "no"], "Whether filler is added.");
const FILLER_MATERIAL: Declaration = text("filler_material", "The filler material.");
const SHAPE: Declaration = choice(
    "shape",
    &["straight", "convex", "concave"],
    "The shape of the surface.",
);
const PENETRATION: Declaration = number("penetration", "The fraction of the sheet that is melted.")
    .range(Range::Between(0.0, 1.0));

/// Its children are the attributes of `<regular_segments>`.
const SEGMENTS: Declaration = field(
    "segments",
    Kind::Segments,
    "The welded stretches of an intermittent weld.",
)
.with(&[
    count("num_segments", "The number of segments.").required(),
    length("length", "The length of a segment.").required(),
    length("spacing", "The gap between two segments.").required(),
    length("first_spacing", "The gap before the first segment.")
        .or_zero()
        .default(DefaultValue::Zero),
    length("last_spacing", "The gap after the last segment.")
        .or_zero()
        .default(DefaultValue::Zero),
    choice(
        "keep",
        &["spacing", "length", "density"],
        "What stays when the segments are fitted to the line.",
    )
    .default(DefaultValue::Word("density")),
    number(
        "max_percentage_of_compensation",
        "How far the fit may change a length, in percent.",
    )
    .range(Range::Between(0.0, 100.0))
    .rules(&[Rule::Excludes("max_absolute_compensation")]),
    length(
        "max_absolute_compensation",
        "How far the fit may change a length.",
    )
    .or_zero(),
]);

const fn weld_position(children: &'static [Declaration]) -> Declaration {
    field(
        "weld_position",
        Kind::Keyed(Key::Side),
        "One welded side of a seam.",
    )
    .with(children)
}

const GROOVE: Declaration = weld_position(&[
    U,
    DIRECTION,
    REFERENCE,
    SECTION,
    WIDTH,
    FILLER,
    FILLER_MATERIAL,
    SEGMENTS,
]);
const FILLET: Declaration = weld_position(&[
    BASE.quirk(Quirk::UncheckedIndex),
    U,
    DIRECTION,
    REFERENCE,
    SECTION,
    THICKNESS,
    ANGLE,
    FILLER,
    FILLER_MATERIAL,
    SHAPE,
    PENETRATION,
    SEGMENTS,
]);
/// A fillet, without a base of its own.
const CORNER: Declaration = weld_position(FILLET.children.split_at(1).1);

const ANGLED_SHEET: Declaration = field(
    "sheet_parameter",
    Kind::Keyed(Key::Partner),
    "One sheet of a seam.",
)
.with(&[
    length("gap", "The gap to the base sheet.").or_zero(),
    length("sheet_thickness", "The thickness of the sheet."),
    angle("sheet_angle", "The angle to the base sheet.").range(Range::Between(0.0, 360.0)),
]);
const PARALLEL_SHEET: Declaration = ANGLED_SHEET.with(ANGLED_SHEET.children.split_at(2).0);

pub(super) const SEAMWELD: Declaration = connection_type("seamweld", Line, "A seam weld.").with(&[
    subtype("butt_joint", "Two sheets edge to edge.").with(&[
        BASE,
        TECHNOLOGY,
        GROOVE,
        ANGLED_SHEET,
    ]),
    subtype("corner_weld", "Two sheets that meet in a corner.").with(&[
        BASE,
        TECHNOLOGY,
        CORNER,
        ANGLED_SHEET,
    ]),
    subtype("edge_weld", "Parallel sheets, welded on their edges.").with(&[
        BASE,
        TECHNOLOGY,
        GROOVE,
        ANGLED_SHEET,
    ]),
    subtype("i_weld", "Stacked sheets, welded through.").with(&[
        BASE,
        TECHNOLOGY,
        weld_position(&[
            U,
            DIRECTION,
            REFERENCE,
            WIDTH,
            FILLER,
            FILLER_MATERIAL,
            SEGMENTS,
        ]),
        PARALLEL_SHEET,
    ]),
    subtype("overlap_weld", "A fillet on the edge of a lapping sheet.").with(&[
        BASE,
        TECHNOLOGY,
        FILLET,
        ANGLED_SHEET,
    ]),
    subtype("y_joint", "One sheet standing on another.").with(&[
        BASE,
        TECHNOLOGY,
        FILLET,
        ANGLED_SHEET,
    ]),
    subtype("k_joint", "Two sheets standing on one side of a third.").with(&[
        BASE,
        TECHNOLOGY,
        FILLET,
        ANGLED_SHEET,
    ]),
    subtype(
        "cruciform_joint",
        "A sheet standing on each side of a third.",
    )
    .with(&[BASE, TECHNOLOGY, FILLET, ANGLED_SHEET]),
    subtype("flared_joint", "Two bent flanges, welded in their groove.").with(&[
        BASE,
        TECHNOLOGY,
        weld_position(&[U, DIRECTION, REFERENCE, WIDTH, SEGMENTS]),
        PARALLEL_SHEET,
    ]),
]);

const COATED: Declaration = partner("base", "The partner that the adhesive is applied to.");
const LAYER: Declaration = length("thickness", "The thickness of the adhesive.").or_zero();
const ADHESIVE: Declaration = text("material", "The adhesive.");

pub(super) const ADHESIVE_LINE: Declaration =
    connection_type("adhesive_line", Line, "A bead of adhesive.").with(&[
        COATED.quirk(Quirk::UncheckedIndex),
        length("width", "The width of the bead.").or_zero(),
        LAYER,
        ADHESIVE,
    ]);

pub(super) const HEMMING: Declaration =
    connection_type("hemming", Line, "A sheet folded round another.").with(&[
        length("folded_width", "The width of the folded flange."),
        partner("folded_part", "The partner that is folded."),
        field(
            "region",
            Kind::Keyed(Key::Region),
            "One of the three regions of a hemming.",
        )
        .with(&[
            number(
                "fill_percentage",
                "How much of it is filled with adhesive, in percent.",
            )
            .range(Range::Between(0.0, 100.0)),
            partner("top_index", "The partner above the region."),
            partner("bottom_index", "The partner below the region."),
            field(
                "connection",
                Kind::Connection,
                "The adhesive in the region.",
            ),
        ]),
    ]);

pub(super) const SEQUENCE: Declaration = connection_type(
    "sequence_connection_0d",
    Line,
    "A row of spot welds or gumdrops along a line.",
)
.with(&[
    length("spacing", "The distance between two points.")
        .or_zero()
        .required(),
    length("margin", "The distance from each end of the line.")
        .or_zero()
        .default(DefaultValue::Zero),
    choice(
        "priority",
        &["spacing", "margin"],
        "What stays when the points are fitted to the line.",
    )
    .default(DefaultValue::Word("spacing")),
    SPOTWELD,
    GUMDROP,
]);

pub(super) const ADHESIVE_FACE: Declaration =
    connection_type("adhesive_face", Face, "An area of adhesive.").with(&[COATED, LAYER, ADHESIVE]);
