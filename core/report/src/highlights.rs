//! What a contribution does to the connections, as an engineer would say it.

use std::collections::BTreeMap;

use jointbase_merge::{Change, Outcome};
use jointbase_model::{Field, Fields, Partners, Value};

use crate::phrases::{between, counted, distance, moved};

/// Of one kind of change, so many flanges or fields get a sentence each.
const LISTED: usize = 6;

/// Changes by the flange that they are on.
type ByFlange<'a> = BTreeMap<Option<&'a Partners>, Vec<&'a Change>>;

/// Short sentences, such as `12 spot welds between A and B moved 8.0 mm`. They are few, whatever
/// the size of the outcome.
pub fn highlights(outcome: &Outcome) -> Vec<String> {
    let mut added = Vec::new();
    let mut deleted = Vec::new();
    let mut changed = Vec::new();
    for change in &outcome.connections {
        if change.adds() {
            added.push(&change.after.fields);
        } else if change.deletes() {
            deleted.push(change.fields_before());
        } else {
            changed.push(change);
        }
    }
    let mut sentences = moves(&changed);
    sentences.extend(new_partners(&changed));
    sentences.extend(other_fields(&changed));
    sentences.extend(comings_or_goings(&added, "added"));
    sentences.extend(comings_or_goings(&deleted, "deleted"));
    sentences
}

fn differs(change: &Change, field: &Field) -> bool {
    !Value::agree(
        field.node,
        change.fields_before().get(field),
        change.after.fields.get(field),
    )
}

fn as_they_were(changes: &[&Change]) -> String {
    counted(changes.iter().map(|change| change.fields_before()))
}

fn moves(changed: &[&Change]) -> Vec<String> {
    let mut flanges = ByFlange::new();
    for change in changed
        .iter()
        .filter(|change| differs(change, &Field::GEOMETRY))
    {
        flanges
            .entry(change.fields_before().partners())
            .or_default()
            .push(change);
    }
    let mut sentences = Vec::new();
    for (partners, changes) in flanges.iter().take(LISTED) {
        let distances: Vec<f64> = changes
            .iter()
            .map(|own| distance(own.fields_before(), &own.after.fields))
            .collect();
        let is_resized =
            |own: &&Change| (length(own.fields_before()) - length(&own.after.fields)).abs() > 0.05;
        let what = match (&changes[..], moved(&distances)) {
            ([only], _) if is_resized(only) => format!(
                "went from {:.1} to {:.1} mm in length",
                length(only.fields_before()),
                length(&only.after.fields)
            ),
            _ if changes.iter().any(is_resized) => "changed in length".into(),
            (_, Some(motion)) => motion,
            (_, None) => "stayed in place, with another direction or other pieces".into(),
        };
        sentences.push(format!(
            "{}{} {what}",
            as_they_were(changes),
            between(*partners)
        ));
    }
    let rest: Vec<&Change> = flanges.into_values().skip(LISTED).flatten().collect();
    if !rest.is_empty() {
        sentences.push(format!(
            "{} on other flanges moved too",
            as_they_were(&rest)
        ));
    }
    sentences
}

fn length(fields: &Fields) -> f64 {
    fields.geometry().map_or(0.0, |geometry| geometry.length())
}

fn new_partners(changed: &[&Change]) -> Vec<String> {
    let mut flanges: BTreeMap<_, Vec<&Change>> = BTreeMap::new();
    for change in changed
        .iter()
        .filter(|change| differs(change, &Field::PARTNERS))
    {
        let sets = (
            change.fields_before().partners(),
            change.after.fields.partners(),
        );
        flanges.entry(sets).or_default().push(change);
    }
    let mut sentences = Vec::new();
    for ((old, new), changes) in flanges.iter().take(LISTED) {
        let new = new.cloned().unwrap_or_default().in_words();
        sentences.push(format!(
            "{}{} went over to {new}",
            as_they_were(changes),
            between(*old)
        ));
    }
    let rest: Vec<&Change> = flanges.into_values().skip(LISTED).flatten().collect();
    if !rest.is_empty() {
        sentences.push(format!(
            "{} on other flanges got other partners too",
            as_they_were(&rest)
        ));
    }
    sentences
}

/// The fields that changed most often come first.
fn other_fields(changed: &[&Change]) -> Vec<String> {
    let mut by_field: BTreeMap<&Field, Vec<&Change>> = BTreeMap::new();
    for change in changed {
        for (field, old, new) in change.fields_before().zip(&change.after.fields) {
            let is_told_elsewhere = *field == Field::GEOMETRY || *field == Field::PARTNERS;
            if old != new && old.or(new) != Some(&Value::Present) && !is_told_elsewhere {
                by_field.entry(field).or_default().push(change);
            }
        }
    }
    let mut fields: Vec<_> = by_field.into_iter().collect();
    fields.sort_by_key(|(_, changes)| std::cmp::Reverse(changes.len()));
    let mut sentences = Vec::new();
    for (field, changes) in fields.iter().take(LISTED) {
        let verb = if changes.iter().all(|own| !own.after.fields.has(field)) {
            "lost"
        } else if changes.iter().all(|own| !own.fields_before().has(field)) {
            "got"
        } else {
            "got another"
        };
        sentences.push(format!("{} {verb} {field}", as_they_were(changes)));
    }
    match fields.len().saturating_sub(LISTED) {
        0 => {}
        1 => sentences.push("1 more field changed".into()),
        more => sentences.push(format!("{more} more fields changed")),
    }
    sentences
}

/// One sentence for each flange, or one for all if they are many.
fn comings_or_goings(connections: &[&Fields], participle: &str) -> Vec<String> {
    let sentence = |some: &[&Fields], place: &str| {
        let verb = if some.len() == 1 { "was" } else { "were" };
        format!(
            "{}{place} {verb} {participle}",
            counted(some.iter().copied())
        )
    };
    let mut flanges: BTreeMap<Option<&Partners>, Vec<&Fields>> = BTreeMap::new();
    for fields in connections {
        flanges.entry(fields.partners()).or_default().push(fields);
        if flanges.len() > LISTED {
            return vec![sentence(connections, "")];
        }
    }
    flanges
        .iter()
        .map(|(partners, some)| sentence(some, &between(*partners)))
        .collect()
}
