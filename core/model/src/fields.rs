//! The values of one connection, group or root.

use std::fmt;

use super::{Dimension, Field, Geometry, Partner, Partners, Selector, Stacking, Value, View};
use crate::diagnostic::excerpt;
use crate::schema::{Kind, Node};

/// A map from [`Field`] to [`Value`], sorted in the order of the schema.
#[derive(Clone, Default, PartialEq)]
pub struct Fields(Vec<(Field, Value)>);

impl Fields {
    pub const NONE: &'static Self = &Self::new();

    pub const fn new() -> Self {
        Self(Vec::new())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Field, &Value)> + Clone {
        self.0.iter().map(|(field, value)| (field, value))
    }

    pub fn keys(&self) -> impl Iterator<Item = &Field> {
        self.0.iter().map(|(field, _)| field)
    }

    fn search(&self, field: &Field) -> Result<usize, usize> {
        // The fields that are asked for most stand first, where a scan finds them sooner than halving does.
        if field.node <= Node::GEOMETRY {
            let index = self
                .0
                .iter()
                .take_while(|(other, _)| other.node < field.node)
                .count();
            return if self
                .0
                .get(index)
                .is_some_and(|(other, _)| other.node == field.node)
            {
                Ok(index)
            } else {
                Err(index)
            };
        }
        self.0.binary_search_by(|(other, _)| other.cmp(field))
    }

    pub fn get(&self, field: &Field) -> Option<&Value> {
        self.search(field).ok().map(|index| &self.0[index].1)
    }

    pub fn has(&self, field: &Field) -> bool {
        self.search(field).is_ok()
    }

    pub fn set(&mut self, field: Field, value: Value) {
        match self.search(&field) {
            Ok(index) => self.0[index].1 = value,
            Err(index) => self.0.insert(index, (field, value)),
        }
    }

    pub fn remove(&mut self, field: &Field) -> Option<Value> {
        self.search(field).ok().map(|index| self.0.remove(index).1)
    }

    /// Sets the field, or removes it if there is no value.
    #[doc(hidden)]
    pub fn assign(&mut self, field: &Field, value: Option<&Value>) {
        match value.and_then(Value::given) {
            Some(value) => self.set(field.clone(), value.clone()),
            None => drop(self.remove(field)),
        }
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&Field, &Value) -> bool) {
        self.0.retain(|(field, value)| keep(field, value));
    }

    /// The fields at `node` or below it.
    pub fn under(&self, node: Node) -> impl Iterator<Item = (&Field, &Value)> + Clone {
        let start = self.0.partition_point(|(field, _)| field.node < node);
        self.0[start..]
            .iter()
            .take_while(move |(field, _)| node.contains(field.node))
            .map(|(field, value)| (field, value))
    }

    /// Every field of either, with its value in each.
    pub fn zip<'a>(
        &'a self,
        other: &'a Self,
    ) -> impl Iterator<Item = (&'a Field, Option<&'a Value>, Option<&'a Value>)> {
        let (mut left, mut right) = (self.iter().peekable(), other.iter().peekable());
        std::iter::from_fn(move || {
            let field = match (left.peek(), right.peek()) {
                (Some((a, _)), Some((b, _))) => *a.min(b),
                (Some((only, _)), None) | (None, Some((only, _))) => only,
                (None, None) => return None,
            };
            let value = |(_, value)| value;
            Some((
                field,
                left.next_if(|(f, _)| *f == field).map(value),
                right.next_if(|(f, _)| *f == field).map(value),
            ))
        })
    }

    /// Whether both say the same, spelling aside.
    pub fn same(&self, other: &Self) -> bool {
        self.zip(other)
            .all(|(field, a, b)| Value::agree(field.node, a, b))
    }

    pub fn view(&self) -> View<'_> {
        View::of(self)
    }

    pub fn label(&self) -> Option<&str> {
        self.get(&Field::LABEL).and_then(Value::as_text)
    }

    pub fn ident(&self) -> Option<i64> {
        self.get(&Field::IDENT).and_then(Value::as_integer)
    }

    pub fn partners(&self) -> Option<&Partners> {
        if let Some(Value::Partners(partners)) = self.get(&Field::PARTNERS) {
            Some(partners)
        } else {
            None
        }
    }

    /// The deepest alternative of its type.
    pub fn connection_type(&self) -> Option<Node> {
        self.get(&Field::TYPE).and_then(Value::as_type)
    }

    pub fn geometry(&self) -> Option<&Geometry> {
        self.get(&Field::GEOMETRY).and_then(Value::as_geometry)
    }

    #[doc(hidden)]
    pub fn stacking(&self) -> Option<&Stacking> {
        if let Some(Value::Stacking(stacking)) = self.get(&Node::STACKING.into()) {
            Some(stacking)
        } else {
            None
        }
    }

    pub fn contacts(&self) -> Self {
        self.under(Node::CONTACT)
            .map(|(field, value)| (field.clone(), value.clone()))
            .collect()
    }

    pub fn dimension(&self) -> Option<Dimension> {
        self.geometry()
            .map(Geometry::dimension)
            .or_else(|| self.connection_type()?.dimension())
    }

    /// Whether the type that these fields state, and that of any connection around it, has room for `field`.
    #[doc(hidden)]
    pub fn type_admits(&self, field: &Field) -> bool {
        let scope = field.node.scope();
        let own = field.node.alternative().is_none_or(|needed| {
            let stated = self
                .get(&field.relative(scope.common(Node::TYPE)))
                .and_then(Value::as_type);
            stated.is_some_and(|stated| needed.contains(stated))
        });
        own && (scope == Node::TOP || self.type_admits(&field.relative(scope.parent())))
    }

    /// Drops the fields of types that it no longer has.
    #[doc(hidden)]
    pub fn prune(&mut self) {
        if !self.keys().all(|field| self.type_admits(field)) {
            let whole = self.clone();
            self.retain(|field, _| whole.type_admits(field));
        }
    }

    /// These fields with `changes` laid over them.
    #[doc(hidden)]
    pub fn overlaid(&self, changes: &Self) -> Self {
        let mut result: Self = (self.zip(changes))
            .filter_map(|(field, old, new)| Some((field.clone(), new.or(old)?.given()?.clone())))
            .collect();
        result.prune();
        result
    }

    /// The same fields, with every mention of a partner replaced.
    #[doc(hidden)]
    pub fn renamed(&self, rename: &impl Fn(&Partner) -> Partner) -> Self {
        let rename_field = |field: &Field| {
            let mut selectors: Vec<_> = (field.selectors.iter())
                .map(|selector| {
                    selector
                        .as_partner()
                        .map_or_else(|| selector.clone(), |p| Selector::Partner(rename(p)))
                })
                .collect();
            if field.node.kind() == Kind::Contact {
                selectors[field.node.keys()..].sort();
            }
            Field::new(field.node, selectors.into_iter().collect())
        };
        self.iter()
            .map(|(field, value)| (rename_field(field), value.renamed(rename)))
            .collect()
    }

    /// A short name for a connection: `spot weld W1`, or its place if it has no label.
    pub fn title(&self) -> String {
        let noun = self
            .connection_type()
            .map_or_else(|| "connection".into(), Node::noun);
        match (
            self.label().filter(|label| !label.is_empty()),
            self.ident(),
            self.geometry(),
        ) {
            (Some(label), ..) => format!("{noun} {}", excerpt(label)),
            (None, _, Some(geometry)) => format!("{noun} at {}", Geometry::Point(geometry.start())),
            (None, Some(ident), None) => format!("{noun} with ident {ident}"),
            (None, None, None) => noun,
        }
    }
}

/// Of two values for one field, the later counts.
impl FromIterator<(Field, Value)> for Fields {
    fn from_iter<I: IntoIterator<Item = (Field, Value)>>(entries: I) -> Self {
        let mut entries = Vec::from_iter(entries);
        if !entries.is_sorted_by(|a, b| a.0 < b.0) {
            entries.sort_by(|a, b| a.0.cmp(&b.0));
            entries.dedup_by(|later, earlier| {
                let repeated = later.0 == earlier.0;
                if repeated {
                    std::mem::swap(later, earlier);
                }
                repeated
            });
        }
        Self(entries)
    }
}

impl IntoIterator for Fields {
    type Item = (Field, Value);
    type IntoIter = std::vec::IntoIter<(Field, Value)>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl fmt::Debug for Fields {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
