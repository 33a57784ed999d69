//! Custom attributes, and the connection's stamp among them.

use foldhash::{HashMap, HashSet};

use super::{Draft, Fault, Reader};
use crate::xmcf::syntax::{self, MANY, Occurs};
use crate::xmcf::{STAMP_KEY, STAMP_OWNER};
use crate::xml::{self, Element};
use jointbase_model::diagnostic::excerpt;
use jointbase_model::schema::{Node, Scalar};
use jointbase_model::{Custom, Field, Selector, Selectors, Stamp, Text, Value};

const TYPES: [Occurs; 6] = [
    ("string", 0, MANY),
    ("real", 0, MANY),
    ("int", 0, MANY),
    ("string_list", 0, MANY),
    ("real_list", 0, MANY),
    ("int_list", 0, MANY),
];

fn into_text(value: Value) -> Option<Text> {
    if let Value::Text(text) = value {
        Some(text)
    } else {
        None
    }
}

impl Reader<'_> {
    pub(super) fn custom_attributes(
        &mut self,
        list: Element<'_>,
        node: Node,
        at: &Selectors,
        draft: &mut Draft,
    ) {
        self.attributes(list, &[]);
        self.content(list, &[("custom_attributes", 1, MANY)]);
        let mut purposes = HashSet::default();
        // For each field, its place in the draft and the list that gave it.
        let mut earlier: HashMap<Field, (usize, usize)> = HashMap::default();
        for owned in list.all("custom_attributes") {
            let [owner, purpose] = self
                .attributes(owned, &syntax::OWNER)
                .map(|name| name.and_then(into_text));
            self.content(owned, &TYPES);
            if owned.children().next().is_none() {
                self.fault(Fault::Invalid, owned.offset(), || {
                    "<custom_attributes> needs at least one attribute".into()
                });
            }
            let (owner, purpose) = (owner.unwrap_or_default(), purpose.unwrap_or_default());
            if !purpose.is_empty()
                && !purposes.insert((owned.attribute("owner"), owned.attribute("for")))
            {
                self.fault(Fault::Invalid, owned.offset(), || {
                    format!(
                        "two <custom_attributes> have owner=\"{}\" and for=\"{}\"",
                        excerpt(&owner),
                        excerpt(&purpose)
                    )
                });
            }
            for item in owned
                .children()
                .filter(|item| TYPES.iter().any(|(name, ..)| *name == item.name()))
            {
                let [key] = self.attributes(item, &syntax::KEY);
                let (Some(key), Some(custom)) = (key.and_then(into_text), self.custom(item)) else {
                    continue;
                };
                if node == Node::CUSTOM
                    && (&*owner, &*purpose, &*key) == (STAMP_OWNER, "", STAMP_KEY)
                {
                    self.stamp(&custom, item.offset(), draft);
                    continue;
                }
                let field = Field::new(
                    node,
                    at.and([owner.clone(), purpose.clone(), key].map(Selector::Word)),
                );
                match earlier.get(&field) {
                    Some(&(index, list)) => self.repeat(
                        &mut draft.entries[index],
                        custom,
                        list == owned.offset(),
                        item.offset(),
                    ),
                    None => {
                        earlier.insert(field.clone(), (draft.entries.len(), owned.offset()));
                        draft.push(field, Value::Custom(custom), item.offset());
                    }
                }
            }
        }
    }

    /// A key that is used again. The schema allows that with another type, or in another list of the same owner.
    fn repeat(
        &mut self,
        (field, value): &mut (Field, Value),
        custom: Custom,
        is_same_list: bool,
        offset: usize,
    ) {
        let known = value.as_custom().map_or(&[][..], Custom::each);
        match known
            .iter()
            .find(|other| other.type_name() == custom.type_name())
        {
            None => {
                *value = Value::Custom(Custom::Several(
                    known.iter().cloned().chain([custom]).collect(),
                ))
            }
            Some(other) if *other == custom && !is_same_list => {}
            Some(_) => {
                let fault = if is_same_list {
                    Fault::Invalid
                } else {
                    Fault::Unusable
                };
                self.fault(fault, offset, || {
                    format!("{field} is given twice as <{}>", custom.type_name())
                });
            }
        }
    }

    fn custom(&mut self, item: Element<'_>) -> Option<Custom> {
        let is_empty = xml::is_blank(item.text()) && item.children().next().is_none();
        Some(match item.name() {
            "string" => Custom::String(into_text(self.text_value(item, Scalar::Text)?)?),
            "real" if is_empty => Custom::Real(None),
            "real" => Custom::Real(self.text_value(item, syntax::REAL)?.as_real()),
            "int" if is_empty => Custom::Int(None),
            "int" => Custom::Int(self.text_value(item, syntax::INTEGER)?.as_integer()),
            "string_list" => Custom::StringList(self.custom_list(item, Scalar::Text, into_text)?),
            "real_list" => {
                Custom::RealList(self.custom_list(item, syntax::REAL, |value| value.as_real())?)
            }
            _ => Custom::IntList(self.custom_list(item, syntax::INT, |value| value.as_integer())?),
        })
    }

    fn custom_list<T>(
        &mut self,
        list: Element<'_>,
        scalar: Scalar,
        unpack: fn(Value) -> Option<T>,
    ) -> Option<Box<[T]>> {
        self.content(list, &[("value", 1, MANY)]);
        let values = list.all("value").map(|value| {
            let [index] = self.attributes(value, &syntax::INDEX);
            (
                index,
                value,
                self.text_value(value, scalar).and_then(unpack),
            )
        });
        let values = values.collect();
        self.in_order(values, "index").into_iter().collect()
    }

    fn stamp(&mut self, custom: &Custom, offset: usize, draft: &mut Draft) {
        let stamp = if let Custom::String(text) = custom {
            text.parse::<Stamp>().ok()
        } else {
            None
        };
        match stamp {
            None => self.fault(Fault::Doubt, offset, || {
                "its jointbase stamp is damaged, and is ignored".into()
            }),
            Some(_) if draft.stamp.is_some() => self.fault(Fault::Invalid, offset, || {
                "it has two jointbase stamps".into()
            }),
            Some(_) => draft.stamp = stamp,
        }
    }
}
