//! Values as JSON: in the store, in reports, and as users type them. The field's node tells how to read one.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Field, Fields, Text, Value};
use crate::schema::{Kind, Node, Scalar};

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Unset => serializer.serialize_none(),
            Self::Present => serializer.serialize_bool(true),
            Self::Text(text) => text.serialize(serializer),
            Self::Flag(flag) => flag.serialize(serializer),
            Self::Integer(integer) => integer.serialize(serializer),
            Self::Real(real) => real.serialize(serializer),
            Self::Partner(partner) => partner.serialize(serializer),
            Self::Partners(partners) => partners.serialize(serializer),
            Self::Type(node) => node.type_name().serialize(serializer),
            Self::Geometry(geometry) => geometry.serialize(serializer),
            Self::Direction(direction) => direction.serialize(serializer),
            Self::Stacking(stacking) => stacking.serialize(serializer),
            Self::Spans(spans) => spans.serialize(serializer),
            Self::Record(fields) => serializer.collect_map(
                fields
                    .iter()
                    .map(|(field, value)| (field.node.name(), value)),
            ),
            Self::Custom(custom) => custom.serialize(serializer),
            Self::Blocks(blocks) => blocks.serialize(serializer),
        }
    }
}

impl Value {
    pub fn to_json(&self) -> serde_json::Value {
        serde_json::to_value(self).unwrap_or_default()
    }

    /// Reads the JSON of a value at `node`. It checks the shape only: users' values are also held to their ranges.
    #[doc(hidden)]
    pub fn from_json<'de, D: Deserializer<'de>>(node: Node, json: D) -> Result<Self, D::Error> {
        At(node).deserialize(json)
    }
}

/// Reads a value at one node; `null` is [`Value::Unset`].
struct At(Node);

impl<'de> DeserializeSeed<'de> for At {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<Value, D::Error> {
        json.deserialize_option(self)
    }
}

impl<'de> Visitor<'de> for At {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a value for {}", self.0.path())
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::Unset)
    }

    fn visit_some<D: Deserializer<'de>>(self, json: D) -> Result<Value, D::Error> {
        fn read<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
            json: D,
            wrap: fn(T) -> Value,
        ) -> Result<Value, D::Error> {
            T::deserialize(json).map(wrap)
        }
        match self.0.kind() {
            Kind::Connection | Kind::Element | Kind::Keyed(_) | Kind::Alternative(_) => {
                read(json, |present: bool| {
                    if present {
                        Value::Present
                    } else {
                        Value::Unset
                    }
                })
            }
            Kind::Attribute(scalar) | Kind::Alias(scalar) => match scalar {
                Scalar::Text | Scalar::Label | Scalar::Name | Scalar::Choice(_) => {
                    read(json, Value::Text)
                }
                Scalar::Flag => read(json, Value::Flag),
                Scalar::Integer(_) => read(json, Value::Integer),
                Scalar::Real(..) => read(json, Value::Real),
                Scalar::Partner => read(json, Value::Partner),
            },
            Kind::Type => {
                let name = Text::deserialize(json)?;
                let found = self.0.scope().type_named(&name).map(Value::Type);
                found.ok_or_else(|| {
                    de::Error::custom(format!(
                        "`{name}` is not a type, such as `spotweld` or `rivet/blind`"
                    ))
                })
            }
            Kind::Partners => read(json, Value::Partners),
            Kind::Geometry => read(json, Value::Geometry),
            Kind::Direction => read(json, Value::Direction),
            Kind::Stacking => read(json, Value::Stacking),
            Kind::Custom => read(json, Value::Custom),
            Kind::Appdata | Kind::Femdata => read(json, Value::Blocks),
            Kind::Contact => json.deserialize_map(self),
            Kind::Segments => json.deserialize_any(self),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, spans: A) -> Result<Value, A::Error> {
        Deserialize::deserialize(de::value::SeqAccessDeserializer::new(spans)).map(Value::Spans)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Value, A::Error> {
        let mut record = Fields::new();
        while let Some(name) = map.next_key::<Text>()? {
            let Some(node) = self.0.child(&name) else {
                map.next_value::<IgnoredAny>()?;
                return Err(de::Error::custom(format!(
                    "{} has no `{name}`",
                    self.0.name()
                )));
            };
            record.assign(&node.into(), Some(&map.next_value_seed(At(node))?));
        }
        Ok(Value::Record(Arc::new(record)))
    }
}

impl Serialize for Field {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.selectors.is_empty() {
            serializer.serialize_str(self.node.path())
        } else {
            serializer.collect_str(self)
        }
    }
}

impl<'de> Deserialize<'de> for Field {
    fn deserialize<D: Deserializer<'de>>(json: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        struct Name<'a>(#[serde(borrow)] Cow<'a, str>);
        Name::deserialize(json)?
            .0
            .parse()
            .map_err(de::Error::custom)
    }
}

/// Some of a connection's fields, as one JSON object.
pub struct FieldsJson<I>(pub I);

impl<'a, I: Iterator<Item = (&'a Field, &'a Value)> + Clone> Serialize for FieldsJson<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.clone())
    }
}

impl Serialize for Fields {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        FieldsJson(self.iter()).serialize(serializer)
    }
}

impl Fields {
    /// Appends the entries of a JSON object to `entries`, for a caller that has more to add before collecting them.
    pub fn read_json<'de, D: Deserializer<'de>>(
        json: D,
        entries: &mut Vec<(Field, Value)>,
    ) -> Result<(), D::Error> {
        struct Append<'a>(&'a mut Vec<(Field, Value)>);

        impl<'de> Visitor<'de> for Append<'_> {
            type Value = ();

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an object of fields and their values")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
                while let Some(field) = map.next_key::<Field>()? {
                    let value = map.next_value_seed(At(field.node))?;
                    self.0.push((field, value));
                }
                Ok(())
            }
        }
        json.deserialize_map(Append(entries))
    }
}

impl<'de> Deserialize<'de> for Fields {
    fn deserialize<D: Deserializer<'de>>(json: D) -> Result<Self, D::Error> {
        let mut entries = Vec::new();
        Self::read_json(json, &mut entries)?;
        Ok(entries.into_iter().collect())
    }
}
