//! The attributes that are spelling: they order, number or name things, and are no fields themselves.

use jointbase_model::limits;
use jointbase_model::schema::declaration::{attribute, choice, count, length, number, partner};
use jointbase_model::schema::{Declaration, Range, Scalar};
use jointbase_model::units::Quantity;

const fn name(name: &'static str) -> Declaration {
    attribute(name, Scalar::Name, "")
}

const fn integer(name: &'static str) -> Declaration {
    attribute(name, Scalar::Integer(Range::Any), "")
}

const fn real(name: &'static str) -> Declaration {
    number(name, "").range(Range::Any).required()
}

/// `xs:int`.
pub const INT: Scalar = Scalar::Integer(Range::Between(i32::MIN as f64, i32::MAX as f64));
pub const INTEGER: Scalar = Scalar::Integer(Range::Any);
pub const REAL: Scalar = Scalar::Real(None, Range::Any);
pub const COORDINATE: Scalar = Scalar::Real(Some(Quantity::Length), Range::Any);

/// How often a child may occur: its name, at least, at most.
pub type Occurs = (&'static str, usize, usize);
pub const MANY: usize = usize::MAX;
pub const LIST: usize = limits::LIST_ITEMS;

pub const GROUP: [Declaration; 1] = [attribute("id", INT, "").required()];
pub const INDEX: [Declaration; 1] = [count("index", "").required()];
pub const OPTIONAL_INDEX: [Declaration; 1] = [count("index", "")];
pub const MEMBER: [Declaration; 4] = [
    name("label"),
    name("instance"),
    count("pid", ""),
    name("pname"),
];
pub const PART: [Declaration; 5] = [MEMBER[0], MEMBER[1], MEMBER[2], MEMBER[3], INDEX[0]];
pub const XYZ: [Declaration; 3] = [real("x"), real("y"), real("z")];
pub const SHEET: [Declaration; 1] = [partner("index", "").required()];
pub const REGION: [Declaration; 1] = [choice("label", &["A", "B", "C"], "").required()];
pub const LINE_VERTEX: [Declaration; 1] = [real("v")];
pub const MESH_VERTEX: [Declaration; 1] = [integer("v").required()];
pub const FACE: [Declaration; 4] = [
    integer("v1").required(),
    integer("v2").required(),
    integer("v3").required(),
    integer("v4"),
];
pub const STACKING: [Declaration; 1] = [count("nr_levels", "")];
pub const CONTACT_PARTNER: [Declaration; 1] = [partner("part_index", "").required()];
pub const LEVEL: [Declaration; 2] = [attribute("order", INT, "").required(), CONTACT_PARTNER[0]];
pub const SEGMENT: [Declaration; 2] = [
    length("from", "").or_zero().required(),
    length("to", "").required(),
];
pub const OWNER: [Declaration; 2] = [name("owner").required(), name("for")];
pub const KEY: [Declaration; 1] = [name("key").required()];

pub const UNITS: [Declaration; Quantity::ALL.len()] = {
    let mut units = [name(""); Quantity::ALL.len()];
    let mut index = 0;
    while index < units.len() {
        units[index] = choice(
            Quantity::ALL[index].name(),
            Quantity::ALL[index].symbols(),
            "",
        );
        index += 1;
    }
    units
};
