//! One connection, walked along the declarations of the schema.

use std::fmt;

use super::{Draft, Fault, Purpose, Reader};
use crate::xmcf::syntax::{self, LIST};
use crate::xml::Element;
use jointbase_model::diagnostic::excerpt;
use jointbase_model::limits;
use jointbase_model::rules;
use jointbase_model::schema::declaration::Quirk;
use jointbase_model::schema::{Declaration, Key, Kind, Node};
use jointbase_model::{Connection, Dimension, Field, Fields, Selector, Selectors, Text, Value};

/// Names the connection that a message is about.
pub(super) struct Subject {
    family: Option<Node>,
    label: Text,
    ident: Text,
    pub is_nested: bool,
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let noun = self.family.map_or_else(|| "connection".into(), Node::noun);
        match (self.label.trim(), self.ident.trim()) {
            ("", "") => write!(f, "unlabelled {noun}"),
            ("", ident) => write!(f, "{noun} with ident {}", excerpt(ident)),
            (label, _) => write!(f, "{noun} {}", excerpt(label)),
        }
    }
}

/// The child elements that stand for `node`, in a connection of `dimension`.
fn tags(node: Node, dimension: Dimension) -> &'static [&'static str] {
    let own = std::slice::from_ref(&node.declaration().name);
    match node.kind() {
        Kind::Alternative(Some(other)) if other != dimension && !node.parent().is_alternative() => {
            &[]
        }
        Kind::Attribute(_) | Kind::Alias(_) | Kind::Type | Kind::Partners => &[],
        Kind::Direction if node.declaration().required => &[],
        Kind::Geometry => {
            [&["loc"][..], &["loc_list"], &["loc_list", "face_list"]][dimension as usize]
        }
        Kind::Connection => &["connection_1d", "connection_2d"],
        Kind::Contact => &["contact_list"],
        Kind::Custom => &["custom_attributes_list"],
        Kind::Segments => &["segment_list", "regular_segments"],
        _ => own,
    }
}

impl Reader<'_> {
    pub(super) fn connection(
        &mut self,
        element: Element<'_>,
        dimension: Dimension,
        draft: &mut Draft,
    ) {
        let position = self.locate(element.offset());
        let name = |attribute| Text::from(element.attribute(attribute).unwrap_or_default());
        let family = element
            .children()
            .find_map(|child| Node::at(child.name()).filter(|node| node.is_alternative()));
        self.subject = Some(Subject {
            family,
            label: name("label"),
            ident: name("ident"),
            is_nested: false,
        });
        let outer_namespaces = self.namespaces.len();

        draft.offsets.clear();
        draft.push(
            Field::PARTNERS,
            Value::Partners(self.partners.clone()),
            element.offset(),
        );
        self.whole_connection(element, Node::TOP, &Selectors::NONE, dimension, draft);
        let stamp = draft.stamp.take();
        let fields: Fields = draft.entries.drain(..).collect();
        self.judge(&fields, element, draft);
        if let Some(ident) = fields.ident()
            && let Some(line) = self.idents.insert(ident, position.line)
        {
            let offset = draft.offset_of(&Field::IDENT).unwrap_or_default();
            self.fault(Fault::Invalid, offset, || {
                format!("the connection in line {line} has ident=\"{ident}\", too")
            });
        }
        if self.purpose == Purpose::Merge {
            let (dimension, position) = (Some(dimension), Some(position));
            self.document.connections.push(Connection {
                dimension,
                fields,
                stamp,
                position,
                ..Connection::default()
            });
        }
        self.namespaces.truncate(outer_namespaces);
        self.subject = None;
    }

    fn judge(&mut self, fields: &Fields, element: Element<'_>, draft: &Draft) {
        if fields.len() > limits::FIELDS {
            return self.fault(Fault::Invalid, element.offset(), || {
                format!("it has more than the limit of {} fields", limits::FIELDS)
            });
        }
        let offset = |field: &Field| draft.offset_of(field).unwrap_or(element.offset());
        for violation in rules::relations(fields) {
            let fault = if violation.breaks_schema {
                Fault::Invalid
            } else {
                Fault::Unusable
            };
            self.fault(fault, offset(&violation.fields[0]), || {
                violation.message.clone()
            });
        }
        for (field, doubt) in rules::doubts(fields) {
            self.fault(Fault::Doubt, offset(field), || doubt);
        }
    }

    /// Reads the connection at `scope`: the top, or the one in a hemming region.
    fn whole_connection(
        &mut self,
        element: Element<'_>,
        scope: Node,
        at: &Selectors,
        dimension: Dimension,
        draft: &mut Draft,
    ) {
        // A connection of the master may be a fragment, which only names its match. One in a region may not.
        let incomplete = if scope == Node::TOP {
            Fault::Deviation
        } else {
            Fault::Invalid
        };
        self.own_attributes(element, scope, at, draft);
        match self.children(element, scope, at, dimension, draft) {
            Some(found) => draft.push(
                Field::new(scope.common(Node::TYPE), at.clone()),
                Value::Type(found),
                element.offset(),
            ),
            None if dimension == Dimension::Face => {}
            None => self.fault(incomplete, element.offset(), || {
                let example = if dimension == Dimension::Point {
                    "spotweld"
                } else {
                    "seamweld"
                };
                format!("<{}> needs a type, such as <{example}>", element.name())
            }),
        }
        let geometry = scope.common(Node::GEOMETRY);
        if !element
            .children()
            .any(|child| tags(geometry, dimension).contains(&child.name()))
        {
            self.fault(incomplete, element.offset(), || {
                format!(
                    "<{}> needs a <{}>",
                    element.name(),
                    tags(geometry, dimension)[0]
                )
            });
        } else if let Some(found) = self.geometry(element, dimension) {
            draft.push(
                Field::new(geometry, at.clone()),
                Value::Geometry(found),
                element.offset(),
            );
        }
    }

    fn own_attributes(
        &mut self,
        element: Element<'_>,
        node: Node,
        at: &Selectors,
        draft: &mut Draft,
    ) {
        let mut overruled = None;
        self.each_attribute(element, node.declared_children(), |index, value, offset| {
            let child = node.children()[index];
            let moved = (child.declaration().quirk == Some(Quirk::MovedToParent))
                .then(|| node.parent().child(child.name()));
            let field = Field::new(moved.flatten().unwrap_or(child), at.clone());
            if moved.is_some()
                && draft
                    .entries
                    .iter()
                    .any(|(other, earlier)| *other == field && !earlier.same(&value))
            {
                overruled = Some((
                    offset,
                    format!(
                        "{field} is given twice, and the {value} of <{}> counts",
                        element.name()
                    ),
                ));
            }
            draft.push(field, value, offset);
        });
        overruled
            .into_iter()
            .for_each(|(offset, message)| self.fault(Fault::Doubt, offset, || message));
    }

    /// Reads the children of `element`, and returns the deepest alternative among them.
    fn children(
        &mut self,
        element: Element<'_>,
        node: Node,
        at: &Selectors,
        dimension: Dimension,
        draft: &mut Draft,
    ) -> Option<Node> {
        let known = || {
            node.children()
                .iter()
                .flat_map(|child| tags(*child, dimension))
                .copied()
        };
        self.no_text(
            element,
            !element.text().is_empty() && known().next().is_none(),
        );
        let (mut alternative, mut seen) = (None::<Node>, Seen::default());
        for child in element.children() {
            let Some(found) = node
                .children()
                .iter()
                .copied()
                .find(|found| tags(*found, dimension).contains(&child.name()))
            else {
                match child.name() {
                    "hemming"
                        if node.kind() == Kind::Connection && dimension == Dimension::Line =>
                    {
                        let message = || {
                            format!(
                                "hemmings nest deeper than the limit of {}",
                                limits::HEMMING_DEPTH
                            )
                        };
                        self.fault(Fault::Invalid, child.offset(), message);
                    }
                    name => self.unknown_element(element.name(), name, child.offset(), known()),
                }
                continue;
            };
            let (field, offset) = (Field::new(found, at.clone()), child.offset());
            match found.kind() {
                Kind::Geometry => {}
                Kind::Keyed(key) => self.keyed(child, field, key, &mut seen.keyed, draft),
                _ if seen.repeats(node, found) => {
                    self.too_many(
                        element.name(),
                        &tags(found, dimension).join("> or <"),
                        1,
                        offset,
                    );
                }
                Kind::Alternative(_) if let Some(first) = alternative => {
                    self.fault(Fault::Invalid, offset, || {
                        format!(
                            "<{}> cannot be of two types: it has <{}> and <{}>",
                            element.name(),
                            first.type_name(),
                            found.name()
                        )
                    })
                }
                Kind::Alternative(_) => {
                    self.own_attributes(child, found, at, draft);
                    let deepest = self.children(child, found, at, dimension, draft);
                    if deepest.is_none() && found.declaration().required {
                        let kinds = Vec::from_iter(
                            found
                                .children()
                                .iter()
                                .filter(|c| c.is_alternative())
                                .map(|c| c.name()),
                        );
                        self.fault(Fault::Deviation, offset, || {
                            format!("<{}> needs a <{}>", found.name(), kinds.join("> or <"))
                        });
                    }
                    alternative = deepest.or(Some(found));
                }
                _ => self.part_of_connection(child, field, dimension, draft),
            }
        }
        alternative
    }

    fn part_of_connection(
        &mut self,
        element: Element<'_>,
        field: Field,
        dimension: Dimension,
        draft: &mut Draft,
    ) {
        let (node, at) = (field.node, &field.selectors);
        let value = match node.kind() {
            Kind::Element => {
                self.own_attributes(element, node, at, draft);
                self.children(element, node, at, dimension, draft);
                Some(Value::Present)
            }
            Kind::Connection => {
                let was_nested = self
                    .subject
                    .as_mut()
                    .is_some_and(|subject| std::mem::replace(&mut subject.is_nested, true));
                self.whole_connection(
                    element,
                    node,
                    at,
                    Dimension::of_tag(element.name()).unwrap_or(dimension),
                    draft,
                );
                self.subject
                    .iter_mut()
                    .for_each(|subject| subject.is_nested = was_nested);
                Some(Value::Present)
            }
            Kind::Direction => direction(&self.leaf(element, &syntax::XYZ)),
            Kind::Stacking => self.stacking(element),
            Kind::Segments => self.segments(element, node),
            Kind::Custom => return self.custom_attributes(element, node, at, draft),
            Kind::Contact => {
                if dimension == Dimension::Face {
                    let fault = if node == Node::CONTACT {
                        Fault::Deviation
                    } else {
                        Fault::Invalid
                    };
                    self.fault(fault, element.offset(), || {
                        "since version 3.1.1 a face has no <contact_list>; its group has".into()
                    });
                }
                return self.contacts(element, node, at, draft);
            }
            _ => return self.opaque(element, node, at, draft),
        };
        if let Some(value) = value {
            draft.push(field, value, element.offset());
        }
    }

    /// Reads one occurrence of a repeated element. `earlier` holds those of its parent that were read before.
    fn keyed(
        &mut self,
        element: Element<'_>,
        field: Field,
        key: Key,
        earlier: &mut Vec<Field>,
        draft: &mut Draft,
    ) {
        let node = field.node;
        let (spelling, most): (&[Declaration], _) = match key {
            Key::Partner => (&syntax::SHEET, LIST),
            Key::Region => (&syntax::REGION, 3),
            Key::Side => (&syntax::XYZ, LIST),
        };
        let count = earlier.iter().filter(|other| other.node == node).count();
        if count >= most {
            return self.too_many(node.parent().name(), node.name(), most, element.offset());
        }
        let (mut keys, mut values) = ([None, None, None], Vec::new());
        self.each_attribute(
            element,
            spelling.iter().chain(node.declared_children()),
            |index, value, offset| match index.checked_sub(spelling.len()) {
                None => keys[index] = Some(value),
                Some(index) => values.push((node.children()[index], value, offset)),
            },
        );
        let occurrence = |selector| Field::new(node, field.selectors.and([selector]));
        let field = match &keys[0] {
            Some(Value::Partner(partner)) => occurrence(Selector::Partner(partner.clone())),
            Some(Value::Text(label)) => {
                let labels = [
                    label.to_string(),
                    format!("{label}#2"),
                    format!("{label}#3"),
                ];
                let mut free = labels
                    .iter()
                    .map(|label| occurrence(Selector::word(label)))
                    .filter(|field| !earlier.contains(field));
                free.next()
                    .unwrap_or_else(|| occurrence(Selector::word(label)))
            }
            _ => occurrence(Selector::Side(count as u32 + 1)),
        };
        if earlier.contains(&field) {
            self.fault(Fault::Invalid, element.offset(), || {
                format!("two <{}> have the same index", node.name())
            });
        }
        values.extend(
            node.child("direction")
                .zip(direction(&keys))
                .map(|(child, value)| (child, value, element.offset())),
        );
        for (child, value, offset) in values {
            draft.push(Field::new(child, field.selectors.clone()), value, offset);
        }
        self.children(element, node, &field.selectors, Dimension::Line, draft);
        draft.push(field.clone(), Value::Present, element.offset());
        earlier.push(field);
    }
}

/// The children that an element has had so far.
#[derive(Default)]
struct Seen {
    /// One bit for each child node.
    single: u128,
    keyed: Vec<Field>,
}

impl Seen {
    fn repeats(&mut self, parent: Node, child: Node) -> bool {
        let bit = 1 << parent.children().partition_point(|other| *other < child);
        let repeats = self.single & bit != 0;
        self.single |= bit;
        repeats
    }
}

fn direction(xyz: &[Option<Value>; 3]) -> Option<Value> {
    let [x, y, z] = xyz
        .each_ref()
        .map(|value| value.as_ref().and_then(Value::as_real));
    Some(Value::Direction([x?, y?, z?]))
}
