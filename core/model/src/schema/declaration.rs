//! The vocabulary in which χMCF's elements and attributes are declared.

use crate::Dimension;
use crate::units::Quantity;

/// One element or attribute. Reading, writing, validation, merging and the API's types all follow from these.
#[derive(Clone, Copy, Debug)]
pub struct Declaration {
    pub name: &'static str,
    pub about: &'static str,
    pub kind: Kind,
    /// For an attribute: it must be given. For a type: one of its subtypes must be.
    pub required: bool,
    pub(crate) default: Option<DefaultValue>,
    pub(crate) rules: &'static [Rule],
    pub(crate) children: &'static [Declaration],
    #[doc(hidden)]
    pub quirk: Option<Quirk>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// A whole connection: the top of the tree, or the one inside a hemming region.
    Connection,
    /// One of the alternatives that make up a connection's type, such as `rivet` or `blind`.
    Alternative(Option<Dimension>),
    /// An element that may be there once, such as a nut.
    Element,
    /// An element that may be there once for each key.
    Keyed(Key),
    Attribute(Scalar),
    Type,
    Partners,
    Geometry,
    Direction,
    Stacking,
    Contact,
    Segments,
    Custom,
    Appdata,
    Femdata,
    /// A further name (pid or pname) that a group gives to one of its parts.
    Alias(Scalar),
}

/// What tells the occurrences of a repeated element apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Partner,
    Region,
    Side,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scalar {
    Text,
    /// Text that is indexed, and so is limited in length.
    Label,
    /// A label that must not be empty.
    Name,
    Choice(&'static [&'static str]),
    Flag,
    Integer(Range),
    Real(Option<Quantity>, Range),
    /// The index of one of the group's partners.
    Partner,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Range {
    Any,
    Positive,
    NotNegative,
    Between(f64, f64),
}

impl Range {
    /// Compares in single precision, as the schema's `xs:float` does.
    #[doc(hidden)]
    pub fn holds_real(self, value: f64) -> bool {
        (value as f32).is_finite() && self.holds(f64::from(value as f32))
    }

    #[doc(hidden)]
    pub fn holds(self, value: f64) -> bool {
        match self {
            Self::Any => true,
            Self::Positive => value > 0.0,
            Self::NotNegative => value >= 0.0,
            Self::Between(low, high) => (low..=high).contains(&value),
        }
    }

    /// Completes "it must …".
    #[doc(hidden)]
    pub fn demand(self) -> String {
        match self {
            Self::Any => "be a finite number".into(),
            Self::Positive => "be greater than 0".into(),
            Self::NotNegative => "not be negative".into(),
            Self::Between(low, high) => format!("be between {low} and {high}"),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum DefaultValue {
    False,
    Zero,
    Word(&'static str),
}

/// A demand that an attribute, when given, makes on another. Paths are relative to the attribute's element.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Rule {
    AtLeast(&'static str),
    Below(&'static str),
    /// The other must be absent, unless this one is a flag that is off.
    Excludes(&'static str),
    /// If this one is 0, the other must be given and greater than 0.
    ZeroNeeds(&'static str),
    /// If this one is greater than 0, the other must not be 0.
    PositiveNeeds(&'static str),
}

/// Where the schema departs from its own pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Quirk {
    /// A part index that the schema does not hold against `<connected_to>`.
    UncheckedIndex,
    /// Version 3.0.0 allowed this attribute here; it belongs to the parent element.
    MovedToParent,
}

const fn declare(name: &'static str, about: &'static str, kind: Kind) -> Declaration {
    Declaration {
        name,
        about,
        kind,
        required: false,
        default: None,
        rules: &[],
        children: &[],
        quirk: None,
    }
}

impl Declaration {
    #[doc(hidden)]
    pub const fn required(mut self) -> Self {
        self.required = true;
        self
    }

    pub(crate) const fn default(mut self, value: DefaultValue) -> Self {
        self.default = Some(value);
        self
    }

    pub(crate) const fn rules(mut self, rules: &'static [Rule]) -> Self {
        self.rules = rules;
        self
    }

    pub(crate) const fn quirk(mut self, quirk: Quirk) -> Self {
        self.quirk = Some(quirk);
        self
    }

    pub(crate) const fn with(mut self, children: &'static [Declaration]) -> Self {
        self.children = children;
        self
    }

    /// Replaces the range of a real, which is "greater than 0" unless stated.
    #[doc(hidden)]
    pub const fn range(mut self, range: Range) -> Self {
        if let Kind::Attribute(Scalar::Real(quantity, _)) = self.kind {
            self.kind = Kind::Attribute(Scalar::Real(quantity, range));
        }
        self
    }

    #[doc(hidden)]
    pub const fn or_zero(self) -> Self {
        self.range(Range::NotNegative)
    }
}

pub(crate) const fn field(name: &'static str, kind: Kind, about: &'static str) -> Declaration {
    declare(name, about, kind)
}

#[doc(hidden)]
pub const fn attribute(name: &'static str, scalar: Scalar, about: &'static str) -> Declaration {
    declare(name, about, Kind::Attribute(scalar))
}

pub(crate) const fn connection_type(
    name: &'static str,
    dimension: Dimension,
    about: &'static str,
) -> Declaration {
    declare(name, about, Kind::Alternative(Some(dimension)))
}

pub(crate) const fn subtype(name: &'static str, about: &'static str) -> Declaration {
    declare(name, about, Kind::Alternative(None))
}

pub(crate) const fn measure(
    name: &'static str,
    quantity: Quantity,
    about: &'static str,
) -> Declaration {
    attribute(name, Scalar::Real(Some(quantity), Range::Positive), about)
}

#[doc(hidden)]
pub const fn length(name: &'static str, about: &'static str) -> Declaration {
    measure(name, Quantity::Length, about)
}

pub(crate) const fn force(name: &'static str, about: &'static str) -> Declaration {
    measure(name, Quantity::Force, about)
}

pub(crate) const fn angle(name: &'static str, about: &'static str) -> Declaration {
    measure(name, Quantity::Angle, about)
}

#[doc(hidden)]
pub const fn number(name: &'static str, about: &'static str) -> Declaration {
    attribute(name, Scalar::Real(None, Range::Positive), about)
}

#[doc(hidden)]
pub const fn count(name: &'static str, about: &'static str) -> Declaration {
    attribute(name, Scalar::Integer(Range::Positive), about)
}

pub(crate) const fn text(name: &'static str, about: &'static str) -> Declaration {
    attribute(name, Scalar::Text, about)
}

#[doc(hidden)]
pub const fn choice(
    name: &'static str,
    words: &'static [&'static str],
    about: &'static str,
) -> Declaration {
    attribute(name, Scalar::Choice(words), about)
}

pub(crate) const fn flag(name: &'static str, about: &'static str) -> Declaration {
    attribute(name, Scalar::Flag, about).default(DefaultValue::False)
}

#[doc(hidden)]
pub const fn partner(name: &'static str, about: &'static str) -> Declaration {
    attribute(name, Scalar::Partner, about)
}
