//! What the schema allows but an engineer would query.

use super::is_adhesive;
use crate::schema::{Key, Kind, Node};
use crate::{Field, Fields, Value, vector};

/// Each doubtful field, with the reason.
pub fn doubts(fields: &Fields) -> impl Iterator<Item = (&Field, String)> {
    fields
        .iter()
        .filter_map(|(field, value)| Some((field, doubt(fields, field, value)?)))
}

fn doubt(fields: &Fields, field: &Field, value: &Value) -> Option<String> {
    let sibling = |name| fields.get(&field.relative(field.node.parent().child(name)?));
    match value {
        Value::Direction(direction) if *direction == [0.0; 3] => {
            Some(format!("{field} is zero, so it points nowhere"))
        }
        Value::Direction(tangent) if field.node.name() == "tangential_direction" => {
            let Value::Direction(normal) = sibling("normal_direction")? else {
                return None;
            };
            let sine = vector::unit(*tangent)?
                .cross(vector::unit(*normal)?)
                .length();
            (sine < 1e-4).then(|| format!("{field} is parallel to the normal direction"))
        }
        Value::Text(filler) if filler == "no" && field.node.name() == "filler" => {
            let material =
                sibling("filler_material").filter(|material| material.as_text() != Some(""))?;
            Some(format!(
                "{field} is \"no\", but the filler material is {material}"
            ))
        }
        Value::Spans(spans) => {
            let pair = spans.windows(2).find(|pair| pair[1][0] < pair[0][1])?;
            Some(format!(
                "{field} overlap between {} and {} mm",
                pair[1][0],
                pair[0][1].min(pair[1][1])
            ))
        }
        Value::Present if field.node.kind() == Kind::Keyed(Key::Region) => {
            let (label, _) = field.selectors.last()?.as_word().split_once('#')?;
            Some(format!("the hemming has more than one region {label}"))
        }
        Value::Type(_) if field.node.scope() != Node::TOP && !is_adhesive(Some(value)) => {
            let in_c = field.selectors.last()?.as_word().starts_with('C');
            in_c.then(|| "region C of a hemming should hold only an adhesive line or face".into())
        }
        _ => None,
    }
}
