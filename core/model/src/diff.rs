//! What differs between two versions, field by field. Spelling never shows up as a difference.

use serde::{Deserialize, Serialize};
use similar::TextDiff;
use uuid::Uuid;

use crate::history::ROOT;
use crate::{Field, Fields, POSITION_TOLERANCE, Point, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ChangeKind {
    Added,
    Changed,
    Deleted,
}

/// How one connection, group or root differs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Difference {
    pub change: ChangeKind,
    /// None for a group or the root.
    pub connection: Option<Uuid>,
    pub label: Option<String>,
    /// What it is about, in words.
    pub subject: String,
    pub location_before: Option<Point>,
    pub location_after: Option<Point>,
    pub fields: Vec<FieldDifference>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FieldDifference {
    pub field: String,
    pub before: serde_json::Value,
    pub after: serde_json::Value,
    pub before_text: String,
    pub after_text: String,
    /// What the two texts do not show, such as how far a line has moved.
    pub summary: Option<String>,
    /// For appdata and femdata, a unified diff.
    pub patch: Option<String>,
}

/// Names a connection, a group or the root in a sentence.
#[doc(hidden)]
pub fn title(id: Uuid, fields: &Fields, is_connection: bool) -> String {
    match fields
        .partners()
        .filter(|partners| !is_connection || !partners.is_empty())
    {
        Some(partners) if is_connection => {
            format!("{} between {}", fields.title(), partners.in_words())
        }
        None if is_connection => fields.title(),
        Some(partners) if id != ROOT => format!("the group of {}", partners.in_words()),
        _ => "the file's root".into(),
    }
}

#[doc(hidden)]
pub fn summary(before: &Value, after: &Value) -> Option<String> {
    match (before, after) {
        (Value::Geometry(a), Value::Geometry(b)) => Some(match a.deviation(b) {
            deviation if deviation > POSITION_TOLERANCE => {
                format!("they lie up to {deviation:.2} mm apart")
            }
            _ => "the same place, but the other way round or in other pieces".into(),
        }),
        (Value::Custom(a), Value::Custom(b)) if a.type_name() != b.type_name() => Some(format!(
            "one is of type {}, the other of type {}",
            a.type_name(),
            b.type_name()
        )),
        (Value::Blocks(_), Value::Blocks(_)) => Some("their content differs".into()),
        _ => None,
    }
}

fn patch(before: Option<&Value>, after: Option<&Value>) -> Option<String> {
    let lines = |value: Option<&Value>| -> String {
        let blocks = value
            .into_iter()
            .flat_map(Value::as_blocks)
            .map(|block| block.xml().replace("><", ">\n<"));
        blocks
            .flat_map(|xml| Vec::from_iter(xml.lines().map(|line| format!("{}\n", line.trim()))))
            .collect()
    };
    text_patch(&lines(before), &lines(after))
}

pub(crate) fn text_patch(before: &str, after: &str) -> Option<String> {
    let diff = TextDiff::configure()
        .timeout(std::time::Duration::from_secs(1))
        .diff_lines(before, after);
    Some(diff.unified_diff().context_radius(2).to_string()).filter(|patch| !patch.is_empty())
}

impl Difference {
    /// The difference in the fields that `keep` picks, if there is one. Empty fields mean that it does not exist.
    pub fn between(
        id: Uuid,
        is_connection: bool,
        before: &Fields,
        after: &Fields,
        keep: impl Fn(&Field) -> bool,
    ) -> Option<Self> {
        let differs = |(field, a, b): &(&Field, _, _)| {
            (is_connection || **field != Field::PARTNERS) && !Value::agree(field.node, *a, *b)
        };
        let changed: Vec<_> = before
            .zip(after)
            .filter(differs)
            .filter(|(field, ..)| keep(field))
            .collect();
        // That an element came or went is plain from the fields inside it.
        let is_implied = |element: &Field| {
            changed
                .iter()
                .any(|(field, ..)| *field != element && element.contains(field))
        };
        let shown = changed
            .iter()
            .filter(|(field, a, b)| a.or(*b) != Some(&Value::Present) || !is_implied(field));
        let fields = Vec::from_iter(shown.map(|(field, a, b)| {
            let [old, new] = [a, b].map(|value| value.unwrap_or(&Value::Unset));
            FieldDifference {
                field: field.to_string(),
                before: old.to_json(),
                after: new.to_json(),
                before_text: old.in_words(field.node),
                after_text: new.in_words(field.node),
                summary: summary(old, new),
                patch: (!old.as_blocks().is_empty() || !new.as_blocks().is_empty())
                    .then(|| patch(*a, *b))
                    .flatten(),
            }
        }));
        let (change, latest) = match (before.is_empty(), after.is_empty()) {
            (true, _) if is_connection => (ChangeKind::Added, after),
            (_, true) => (
                if is_connection {
                    ChangeKind::Deleted
                } else {
                    ChangeKind::Changed
                },
                before,
            ),
            _ => (ChangeKind::Changed, after),
        };
        (!fields.is_empty()).then(|| Self {
            change,
            connection: is_connection.then_some(id),
            label: latest.label().map(String::from),
            subject: title(id, latest, is_connection),
            location_before: before.geometry().map(|geometry| geometry.start()),
            location_after: after.geometry().map(|geometry| geometry.start()),
            fields,
        })
    }
}
