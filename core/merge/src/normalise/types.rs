//! Types that are vague or only assumed, and so no opinion.

use jointbase_model::schema::Node;
use jointbase_model::{Field, Fields, Value};

/// Replaces a vague type by the fuller one that it stands for: `rivet` by the master's `rivet/blind`.
///
/// It returns each such type as the sender knows it. A vague type teaches its sender nothing of a
/// subtype that someone else has set.
pub(super) fn sharpen(incoming: &mut Fields, base: Option<&Fields>, master: &Fields) -> Fields {
    let mut fuller_types = Vec::new();
    let mut known_types = Fields::new();
    for (field, value) in incoming.iter() {
        let Some(vague) = value.as_type() else {
            continue;
        };
        let known = base.and_then(|base| type_within(vague, base, field));
        if let Some(fuller) = type_within(vague, master, field).or(known)
            && fuller != vague
        {
            fuller_types.push((field.clone(), fuller));
            known_types.set(field.clone(), Value::Type(known.unwrap_or(vague)));
        }
    }
    for (field, fuller) in fuller_types {
        incoming.set(field, Value::Type(fuller));
    }
    known_types
}

/// The type that `fields` has, if it is `vague` or a subtype of that.
fn type_within(vague: Node, fields: &Fields, type_field: &Field) -> Option<Node> {
    let own = fields.get(type_field)?.as_type()?;
    vague.contains(own).then_some(own)
}

/// Puts the known type in place of the spot weld that a list assumed. A diameter or a direction
/// goes along, if the known type has one.
pub(super) fn replace_assumed(incoming: &mut Fields, known: &Fields) {
    let Some(known_type) = known.connection_type() else {
        incoming.remove(&Field::TYPE);
        return;
    };
    let mut retyped = Vec::new();
    for (mut field, mut value) in std::mem::take(incoming) {
        if field == Field::TYPE {
            value = Value::Type(known_type);
        } else if field.node.parent().name() == "spotweld"
            && let Some(parameter) = known_type.parameter(field.node.name())
        {
            field = parameter.into();
        }
        retyped.push((field, value));
    }
    *incoming = retyped.into_iter().collect();
}
