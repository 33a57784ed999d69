//! The verdict on each field of one connection, group or root.

use foldhash::HashSet;
use jointbase_model::history::Version;
use jointbase_model::schema::{Kind, Node};
use jointbase_model::{Field, Fields, Revision, Value};

use crate::identity::Mode;
use crate::{Cause, Known, Verdict, three_way};

#[derive(Clone, Copy)]
pub(crate) struct Sides<'a> {
    /// None if the sender knew nothing of the subject.
    pub base: Option<&'a Fields>,
    pub master: &'a Version,
    pub incoming: &'a Fields,
    /// Partners that were taken out of `incoming` because the project does not know their names.
    pub unknown_partners: Option<&'a Value>,
    pub mode: Mode,
    /// Values of the sender's that someone has reverted.
    pub overruled: &'a Fields,
    /// The revisions whose values the sender may never have seen, although its base has them.
    pub unseen: Option<&'a HashSet<Revision>>,
}

pub(crate) struct FieldVerdict<'a> {
    pub field: &'a Field,
    pub incoming: &'a Value,
    pub verdict: Verdict,
    /// Why it clashes although only one side has changed it.
    pub cause: Option<Cause>,
}

/// The verdicts on the incoming fields that the master does not have, in the order of the schema.
/// So a type comes before the fields that depend on it.
pub(crate) fn compare<'a>(sides: &Sides<'a>) -> Vec<FieldVerdict<'a>> {
    let master = &sides.master.fields;
    let mut verdicts = Vec::new();
    for (field, incoming) in sides.incoming.iter() {
        if master.get(field) == Some(incoming) {
            continue;
        }
        // Under a type that the master is only now getting, nothing can be behind.
        let base = match sides.base {
            Some(base) if master.type_admits(field) => Known::Value(base.get(field)),
            _ => Known::Nothing,
        };
        let verdict = three_way(base, master.get(field), Some(incoming), |a, b| {
            Value::agree(field.node, a, b)
        });
        let mut judged = FieldVerdict {
            field,
            incoming,
            verdict,
            cause: None,
        };
        if field.node.kind() == Kind::Type {
            judged = reconsider_type(judged, sides);
        }
        if judged.verdict == Verdict::Lands
            && let Some(cause) = why_base_misleads(field, incoming, sides)
        {
            judged.verdict = Verdict::Clashes;
            judged.cause = Some(cause);
        }
        if judged.verdict == Verdict::Clashes && is_settled_by_identity(field, sides) {
            judged.verdict = Verdict::Lands;
            judged.cause = None;
        }
        verdicts.push(judged);
    }
    verdicts
}

/// Why a value that looks like a plain edit would undo someone's work, if it would.
fn why_base_misleads(field: &Field, incoming: &Value, sides: &Sides<'_>) -> Option<Cause> {
    if *incoming == Value::Present {
        return None;
    }
    if sides
        .overruled
        .get(field)
        .is_some_and(|reverted| reverted.same(incoming))
    {
        return Some(Cause::Reverted);
    }
    let master = sides.master;
    if master.fields.has(field) && sides.unseen?.contains(&master.written(field)) {
        return Some(Cause::Colleague);
    }
    None
}

/// The fields that `fields` would lose if `type_field` became `new`.
pub(crate) fn lost_with_type(fields: &Fields, type_field: &Field, new: Option<&Value>) -> Fields {
    let mut retyped = fields.clone();
    retyped.assign(type_field, new);
    let mut lost = fields.clone();
    lost.retain(|field, _| !retyped.type_admits(field));
    lost
}

/// A change of type drops the old type's fields, so it clashes with the other side's edit of one.
fn reconsider_type<'a>(mut judged: FieldVerdict<'a>, sides: &Sides<'_>) -> FieldVerdict<'a> {
    let field = judged.field;
    let master = &sides.master.fields;
    match judged.verdict {
        Verdict::Behind => {
            let lost = lost_with_type(sides.incoming, field, master.get(field));
            judged.cause = edits_among(lost, sides.base).map(Cause::IncomingEdits);
        }
        Verdict::Lands => {
            let lost = lost_with_type(master, field, Some(judged.incoming));
            judged.cause = edits_among(lost, sides.base).map(Cause::MastersEdits);
        }
        Verdict::Clashes => {
            // A subtype fills a gap, unless the master has removed one that the sender knew.
            let masters = type_in(master, field);
            let known = sides.base.and_then(|base| type_in(base, field));
            if is_subtype(judged.incoming.as_type(), masters) && !is_subtype(known, masters) {
                judged.verdict = Verdict::Lands;
            }
        }
        Verdict::Same => {}
    }
    if judged.cause.is_some() {
        judged.verdict = Verdict::Clashes;
    }
    judged
}

/// Those of `fields` that have another value than in the base, if there are any.
fn edits_among(mut fields: Fields, base: Option<&Fields>) -> Option<Fields> {
    let base = base.unwrap_or(Fields::NONE);
    fields.retain(|field, value| {
        value.given().is_some() && !Value::agree(field.node, Some(value), base.get(field))
    });
    if fields.is_empty() {
        None
    } else {
        Some(fields)
    }
}

fn type_in(fields: &Fields, type_field: &Field) -> Option<Node> {
    fields.get(type_field)?.as_type()
}

fn is_subtype(fuller: Option<Node>, vague: Option<Node>) -> bool {
    match (fuller, vague) {
        (Some(fuller), Some(vague)) => fuller != vague && vague.contains(fuller),
        _ => false,
    }
}

/// Whether the answer to an identity conflict decides a clash too. It never overrules a known edit.
fn is_settled_by_identity(field: &Field, sides: &Sides<'_>) -> bool {
    if sides.base.is_some() {
        return false;
    }
    match sides.mode {
        Mode::IncomingWins => true,
        Mode::Confirmed => *field == Field::GEOMETRY || *field == Field::PARTNERS,
        Mode::Stamped | Mode::Recognised | Mode::Relinked | Mode::MasterWins => false,
    }
}
