//! χMCF 3.1.1, declared once and laid out as a tree of [`Node`]s.
//!
//! A new attribute is one line in `points.rs` or `lines.rs`.

#[doc(hidden)]
pub mod declaration;
mod lines;
mod points;

use std::fmt;
use std::sync::LazyLock;

pub use declaration::{Declaration, Key, Kind, Range, Scalar};
use declaration::{attribute, count, field, number, text};
use foldhash::HashMap;

use crate::Dimension;
use crate::limits;
use crate::units::Quantity;

/// What any connection may have. Groups and the root use a few of these, too. [`Node`]'s constants follow this order.
const COMMON: &[Declaration] = &[
    attribute("label", Scalar::Label, "A name, which need not be unique."),
    count("ident", "A number that is unique within the project."),
    text("quality_control", "The kind of inspection that it gets."),
    field("partners", Kind::Partners, "The parts that it joins."),
    field("type", Kind::Type, "The type, such as `rivet/blind`."),
    field(
        "geometry",
        Kind::Geometry,
        "The point, the polylines or the mesh.",
    ),
    field(
        "stacking",
        Kind::Stacking,
        "The order or the number of the sheets.",
    ),
    field("custom", Kind::Custom, "A custom attribute."),
    field("appdata", Kind::Appdata, "An application's own XML."),
    field("femdata", Kind::Femdata, "A solver's entities."),
    field(
        "pid",
        Kind::Alias(Scalar::Integer(Range::Positive)),
        "A part's property id.",
    ),
    field(
        "pname",
        Kind::Alias(Scalar::Name),
        "A part's property name.",
    ),
    field("contact", Kind::Contact, "Friction between two partners.").with(&[
        number("static_friction", "The static coefficient.").or_zero(),
        number("kinetic_friction", "The kinetic coefficient.").or_zero(),
    ]),
];

const TYPES: &[Declaration] = &[
    points::SPOTWELD,
    points::ROBSCAN,
    points::RIVET,
    points::THREADED_CONNECTION,
    points::GUMDROP,
    points::CLINCH,
    points::HEAT_STAKE,
    points::CLIP,
    points::NAIL,
    points::ROTATION_JOINT,
    lines::SEAMWELD,
    lines::ADHESIVE_LINE,
    lines::HEMMING,
    lines::SEQUENCE,
    lines::ADHESIVE_FACE,
];

/// One place in the tree of declarations, such as `rivet.blind.min_grip`.
///
/// Nodes are numbered depth first, so a subtree is a range. The numbers change with the declarations and are
/// never stored.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(u16);

struct Slot {
    declaration: &'static Declaration,
    parent: Node,
    /// The nearest connection at or above it.
    scope: Node,
    /// The nearest alternative at or above it, within its scope.
    alternative: Option<Node>,
    /// The nearest element above it whose presence is a field.
    holder: Option<Node>,
    /// One past its last descendant.
    end: u16,
    /// How many keyed elements lie at or above it.
    keys: usize,
    children: Vec<Node>,
    declared_children: Vec<&'static Declaration>,
    path: String,
    type_name: String,
}

struct Tree {
    slots: Vec<Slot>,
    by_path: HashMap<String, Node>,
}

static TREE: LazyLock<Tree> = LazyLock::new(|| {
    const TOP: &Declaration = &field("connection", Kind::Connection, "A connection.");
    let mut slots = Vec::new();
    grow(&mut slots, TOP, None, 0);
    let by_path = (0..)
        .zip(&slots)
        .skip(1)
        .map(|(index, slot)| (slot.path.clone(), Node(index)))
        .collect();
    Tree { slots, by_path }
});

fn grow(
    slots: &mut Vec<Slot>,
    declaration: &'static Declaration,
    parent: Option<Node>,
    hemmings: usize,
) -> Node {
    let node = Node(slots.len() as u16);
    let above = parent.map(|parent| &slots[parent.index()]);
    let join = |above: Option<&str>, separator| match above {
        None | Some("") => declaration.name.to_owned(),
        Some(above) => format!("{above}{separator}{}", declaration.name),
    };
    // A connection inside another begins a scope of its own.
    let in_scope = if declaration.kind == Kind::Connection {
        None
    } else {
        above
    };
    let is_alternative = matches!(declaration.kind, Kind::Alternative(_));
    let slot = Slot {
        declaration,
        parent: parent.unwrap_or(node),
        scope: in_scope.map_or(node, |above| above.scope),
        alternative: if is_alternative {
            Some(node)
        } else {
            in_scope.and_then(|a| a.alternative)
        },
        holder: above.and_then(|above| match above.declaration.kind {
            Kind::Element | Kind::Keyed(_) | Kind::Connection => {
                parent.filter(|parent| *parent != Node::TOP)
            }
            _ => above.holder,
        }),
        end: 0,
        keys: above.map_or(0, |above| above.keys)
            + usize::from(matches!(declaration.kind, Kind::Keyed(_))),
        children: Vec::new(),
        declared_children: Vec::new(),
        path: above.map_or(String::new(), |above| join(Some(&above.path), '.')),
        type_name: if is_alternative {
            join(above.map(|above| &*above.type_name), '/')
        } else {
            String::new()
        },
    };
    slots.push(slot);

    let hemmings = hemmings + usize::from(declaration.name == lines::HEMMING.name);
    let may_nest = |child: &&Declaration| {
        child.kind != Kind::Alternative(Some(Dimension::Point))
            && (child.name != lines::HEMMING.name || hemmings < limits::HEMMING_DEPTH)
    };
    let below: Vec<_> = if declaration.kind == Kind::Connection {
        COMMON
            .iter()
            .chain(
                TYPES
                    .iter()
                    .filter(|child| parent.is_none() || may_nest(child)),
            )
            .collect()
    } else {
        declaration.children.iter().collect()
    };
    slots[node.index()].children = below
        .iter()
        .map(|child| grow(slots, child, Some(node), hemmings))
        .collect();
    slots[node.index()].declared_children = below;
    slots[node.index()].end = slots.len() as u16;
    node
}

impl Node {
    pub const TOP: Self = Self(0);
    pub const LABEL: Self = Self(1);
    pub const IDENT: Self = Self(2);
    pub const QUALITY_CONTROL: Self = Self(3);
    pub const PARTNERS: Self = Self(4);
    pub const TYPE: Self = Self(5);
    pub const GEOMETRY: Self = Self(6);
    pub const STACKING: Self = Self(7);
    pub const CUSTOM: Self = Self(8);
    pub const APPDATA: Self = Self(9);
    pub const FEMDATA: Self = Self(10);
    pub const PID: Self = Self(11);
    pub const PNAME: Self = Self(12);
    pub const CONTACT: Self = Self(13);

    fn index(self) -> usize {
        usize::from(self.0)
    }

    fn slot(self) -> &'static Slot {
        &TREE.slots[self.index()]
    }

    /// The node with this dotted path, keys left out.
    pub fn at(path: &str) -> Option<Self> {
        TREE.by_path.get(path).copied()
    }

    pub fn path(self) -> &'static str {
        &self.slot().path
    }

    pub fn declaration(self) -> &'static Declaration {
        self.slot().declaration
    }

    pub fn name(self) -> &'static str {
        self.declaration().name
    }

    pub fn kind(self) -> Kind {
        self.declaration().kind
    }

    /// The top is its own parent.
    pub fn parent(self) -> Self {
        self.slot().parent
    }

    pub fn children(self) -> &'static [Self] {
        &self.slot().children
    }

    /// The declarations of [`Self::children`], in the same order.
    #[doc(hidden)]
    pub fn declared_children(self) -> impl Iterator<Item = &'static Declaration> + Clone {
        self.slot().declared_children.iter().copied()
    }

    pub fn child(self, name: &str) -> Option<Self> {
        self.children()
            .iter()
            .copied()
            .find(|child| child.name() == name)
    }

    /// Whether `other` is this node or lies below it.
    pub fn contains(self, other: Self) -> bool {
        (self.0..self.slot().end).contains(&other.0)
    }

    /// The connection that it is part of: the top, or one in a hemming region.
    pub fn scope(self) -> Self {
        self.slot().scope
    }

    /// One of the constants above, for the connection `self` instead of the top.
    pub fn common(self, constant: Self) -> Self {
        Self(self.0 + constant.0)
    }

    #[doc(hidden)]
    pub fn keys(self) -> usize {
        self.slot().keys
    }

    /// The type that a connection must have, at least, to have this node.
    #[doc(hidden)]
    pub fn alternative(self) -> Option<Self> {
        self.slot().alternative
    }

    #[doc(hidden)]
    pub fn holder(self) -> Option<Self> {
        self.slot().holder
    }

    /// Whether it can hold a value. An alternative cannot: it is the value of a type.
    pub(crate) fn is_field(self) -> bool {
        self != Self::TOP
            && !matches!(self.kind(), Kind::Alternative(_))
            && !matches!(self.parent().kind(), Kind::Contact | Kind::Segments)
            && self.declaration().quirk != Some(declaration::Quirk::MovedToParent)
    }

    /// Its children that have a place in today's χMCF.
    pub fn members(self) -> impl Iterator<Item = Self> {
        self.children()
            .iter()
            .copied()
            .filter(|child| child.declaration().quirk != Some(declaration::Quirk::MovedToParent))
    }

    /// For an alternative, its name as a type: `rivet/blind`.
    pub fn type_name(self) -> &'static str {
        &self.slot().type_name
    }

    /// The type with this name, among those of the connection `self`.
    pub fn type_named(self, name: &str) -> Option<Self> {
        name.split('/').try_fold(self, |node, step| {
            node.child(step).filter(|child| child.is_alternative())
        })
    }

    pub fn is_alternative(self) -> bool {
        matches!(self.kind(), Kind::Alternative(_))
    }

    /// For an alternative, the outermost one above it: `rivet` for `rivet/blind`.
    pub fn family(self) -> Self {
        if self.parent().is_alternative() {
            self.parent().family()
        } else {
            self
        }
    }

    /// For an alternative, the dimension of its connections.
    pub fn dimension(self) -> Option<Dimension> {
        match self.family().kind() {
            Kind::Alternative(dimension) => dimension,
            _ => None,
        }
    }

    /// For a type, its field with this name. Each type's main diameter goes by `diameter`.
    pub fn parameter(self, name: &str) -> Option<Self> {
        let steps = std::iter::successors(Some(self), |step| {
            Some(step.parent()).filter(|up| up.is_alternative())
        });
        let others: &[&str] = if name == "diameter" {
            &["shaft_diameter", "button_diameter"]
        } else {
            &[]
        };
        steps.flat_map(Self::members).find(|node| {
            !node.is_alternative() && (node.name() == name || others.contains(&node.name()))
        })
    }

    /// What it measures, if it is a number with a unit.
    pub fn quantity(self) -> Option<Quantity> {
        if let Kind::Attribute(Scalar::Real(quantity, _)) = self.kind() {
            quantity
        } else {
            None
        }
    }

    /// Every node, the top first.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::TOP.slot().end).map(Self)
    }

    /// Every type that a connection of the master can have, vague ones included.
    pub fn types() -> impl Iterator<Item = Self> {
        Self::all().filter(|node| node.is_alternative() && node.scope() == Self::TOP)
    }

    /// For an alternative, what an engineer calls it.
    pub fn noun(self) -> String {
        let named =
            if self.family().name() == "threaded_connection" && self.parent().is_alternative() {
                self.type_name().split('/').nth(1).unwrap_or_default()
            } else {
                self.family().name()
            };
        match named {
            "spotweld" => "spot weld".into(),
            "seamweld" => "seam weld".into(),
            "sequence_connection_0d" => "sequence".into(),
            other => other.replace('_', " "),
        }
    }
}

impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.path())
    }
}

#[cfg(test)]
mod tests {
    use super::declaration::Rule;
    use super::*;

    #[test]
    fn constants_name_their_nodes_in_every_scope() {
        let constants = [
            (Node::LABEL, "label"),
            (Node::IDENT, "ident"),
            (Node::QUALITY_CONTROL, "quality_control"),
            (Node::PARTNERS, "partners"),
            (Node::TYPE, "type"),
            (Node::GEOMETRY, "geometry"),
            (Node::STACKING, "stacking"),
            (Node::CUSTOM, "custom"),
            (Node::APPDATA, "appdata"),
            (Node::FEMDATA, "femdata"),
            (Node::PID, "pid"),
            (Node::PNAME, "pname"),
            (Node::CONTACT, "contact"),
        ];
        let nested = Node::at("hemming.region.connection").unwrap();
        for (constant, name) in constants {
            assert_eq!(constant.path(), name);
            assert_eq!(nested.common(constant), nested.child(name).unwrap());
        }
    }

    #[test]
    fn every_rule_names_a_node() {
        for node in Node::all() {
            for rule in node.declaration().rules {
                let (Rule::AtLeast(other)
                | Rule::Below(other)
                | Rule::Excludes(other)
                | Rule::ZeroNeeds(other)
                | Rule::PositiveNeeds(other)) = rule;
                assert!(
                    Node::at(&format!("{}.{other}", node.parent().path())).is_some(),
                    "{node:?}: {rule:?}"
                );
            }
        }
    }
}
