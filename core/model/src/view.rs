//! Walks the flat [`Fields`] of a connection as the tree of elements that they stand for.

use super::{Field, Fields, Geometry, Point, Selector, Selectors, Value};
use crate::schema::{Kind, Node};

/// One element of a connection: the connection itself, its `<rivet>`, one of its weld positions.
#[derive(Clone, Debug)]
pub struct View<'a> {
    pub fields: &'a Fields,
    pub node: Node,
    pub selectors: Selectors,
}

impl<'a> View<'a> {
    pub(super) fn of(fields: &'a Fields) -> Self {
        Self {
            fields,
            node: Node::TOP,
            selectors: Selectors::NONE,
        }
    }

    pub(crate) fn field(&self, child: Node) -> Field {
        Field::new(child, self.selectors.clone())
    }

    /// The value at a child node.
    pub fn value(&self, child: Node) -> Option<&'a Value> {
        self.fields.get(&self.field(child))
    }

    /// The value of the child with this name.
    pub fn get(&self, name: &str) -> Option<&'a Value> {
        self.value(self.node.child(name)?)
    }

    pub fn real(&self, name: &str) -> Option<f64> {
        self.get(name)?.as_real()
    }

    pub fn text(&self, name: &str) -> Option<&'a str> {
        self.get(name)?.as_text()
    }

    pub fn direction(&self, name: &str) -> Option<Point> {
        if let Value::Direction(direction) = self.get(name)? {
            Some(*direction)
        } else {
            None
        }
    }

    /// The fields of a child that has selectors of its own, such as the custom attributes.
    pub fn entries(
        &self,
        child: Node,
    ) -> impl Iterator<Item = (&'a Field, &'a Value)> + Clone + use<'a> {
        let selectors = self.selectors.clone();
        self.fields.under(child).filter(move |(field, _)| {
            field.node == child && field.selectors.starts_with(&selectors)
        })
    }

    /// The type of the connection that this element is part of.
    pub fn connection_type(&self) -> Option<Node> {
        self.common(Node::TYPE)?.as_type()
    }

    /// The geometry of the connection that this element is part of.
    pub fn geometry(&self) -> Option<&'a Geometry> {
        self.common(Node::GEOMETRY)?.as_geometry()
    }

    fn common(&self, constant: Node) -> Option<&'a Value> {
        let node = self.node.scope().common(constant);
        self.fields
            .get(&Field::new(node, self.selectors.leading(node.keys())))
    }

    /// The next step of the type: `<rivet>` below the connection, `<blind>` below that.
    #[doc(hidden)]
    pub fn alternative(&self) -> Option<Self> {
        let mut node = self.connection_type()?;
        while node.parent() != self.node {
            node = Some(node.parent()).filter(|parent| parent.is_alternative())?;
        }
        Some(Self {
            node,
            ..self.clone()
        })
    }

    /// All steps of the type, outermost first.
    #[doc(hidden)]
    pub fn alternatives(&self) -> impl Iterator<Item = Self> + use<'a> {
        std::iter::successors(self.alternative(), Self::alternative)
    }

    /// The occurrences of a child element.
    pub fn elements(&self, child: Node) -> impl Iterator<Item = Self> + use<'a> {
        let fields = self.fields;
        let alternative = child
            .is_alternative()
            .then(|| self.alternative())
            .flatten()
            .filter(|view| view.node == child);
        let present = self.entries(child).map(move |(field, _)| Self {
            fields,
            node: child,
            selectors: field.selectors.clone(),
        });
        alternative.into_iter().chain(present)
    }

    /// The occurrences of the child element with this name.
    pub fn named(&self, name: &str) -> impl Iterator<Item = Self> + use<'a> {
        let this = self.clone();
        self.node
            .child(name)
            .into_iter()
            .flat_map(move |child| this.elements(child))
    }

    /// For a keyed element, its key.
    pub fn key(&self) -> Option<&Selector> {
        match self.node.kind() {
            Kind::Keyed(_) => self.selectors.last(),
            _ => None,
        }
    }

    /// For a hemming region, its label. A second region of one label has the key `A#2`.
    pub fn region_label(&self) -> &str {
        self.key()
            .and_then(|key| key.as_word().split('#').next())
            .unwrap_or_default()
    }
}
