//! What a row of a list cannot tell: a part's instance, the type of a value, and the order of sheets.

use jointbase_model::schema::Node;
use jointbase_model::{Custom, Fields, Part, Partner, Stacking, Value};

/// A name stands for the one known partner that is written so, with or without its instance.
fn known_partner(partner: &Partner, known: &Fields) -> Option<Partner> {
    let ([part], partners) = (
        partner.parts(),
        known.partners().filter(|known| !known.contains(partner))?,
    ) else {
        return None;
    };
    let name = part
        .label()
        .filter(|label| *part == Part::labelled(label))?;
    let mut fitting = partners.iter().filter(|other| match other.parts() {
        [other] => other.label() == Some(name) || other.to_string() == name,
        _ => false,
    });
    fitting.next().filter(|_| fitting.next().is_none()).cloned()
}

/// Whether one cell would show both.
fn look_alike(cell: &Custom, known: &Custom) -> bool {
    cell.items() == known.items()
        || serde_json::to_string(known).is_ok_and(|json| cell.items() == [json])
}

/// Takes for each vague value of `incoming` the exact one that `known` has.
pub(super) fn sharpen(incoming: &mut Fields, known: &Fields) {
    if incoming.partners().is_some_and(|partners| {
        partners
            .iter()
            .any(|own| known_partner(own, known).is_some())
    }) {
        *incoming = incoming
            .renamed(&|partner| known_partner(partner, known).unwrap_or_else(|| partner.clone()));
    }
    for (field, value) in known.under(Node::CUSTOM) {
        let pair = incoming
            .get(field)
            .and_then(Value::as_custom)
            .zip(value.as_custom());
        if pair.is_some_and(|(cell, known)| look_alike(cell, known)) {
            incoming.set(field.clone(), value.clone());
        }
    }
    if let (Some(Stacking::Count(count)), Some(order @ Stacking::Levels(levels))) =
        (incoming.stacking(), known.stacking())
        && *count == levels.len() as i64
        && incoming
            .partners()
            .is_none_or(|partners| Some(partners) == known.partners())
    {
        incoming.set(Node::STACKING.into(), Value::Stacking(order.clone()));
    }
}

/// Says a row's number of sheets as χMCF does: by a count if it is more than the parts, and else by having no count.
///
/// It fails if the number cannot be said without removing a part or an order of sheets.
pub(super) fn state_sheets(
    incoming: &mut Fields,
    sheets: u16,
    base: Option<&Fields>,
    master: &Fields,
) -> Result<(), String> {
    let parts = incoming
        .partners()
        .or(master.partners())
        .map_or(0, |partners| partners.len());
    let least = if let Some(Stacking::Levels(levels)) = master.stacking() {
        levels.len()
    } else {
        parts
    };
    let has_count = |fields: &Fields| matches!(fields.stacking(), Some(Stacking::Count(_)));
    if usize::from(sheets) > parts {
        incoming.set(
            Node::STACKING.into(),
            Value::Stacking(Stacking::Count(sheets.into())),
        );
    } else if usize::from(sheets) < least {
        return Err(format!(
            "{} has {sheets} sheets here, but the master names {least}, which stay",
            master.title()
        ));
    } else if has_count(master) || (master.stacking().is_none() && base.is_some_and(has_count)) {
        incoming.set(Node::STACKING.into(), Value::Unset);
    }
    Ok(())
}
