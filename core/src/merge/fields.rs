//! The three-way merge of one connection, group or root, field by field.

use std::borrow::Cow;

use super::conflict::Subject;
use super::identity::Mode;
use super::{ConflictKind, Merger, Scope, Take};
use crate::settings::Others;
use jointbase_formats::typed;
use jointbase_model::history::Version;
use jointbase_model::rules;
use jointbase_model::schema::Kind;
use jointbase_model::{Field, Fields, Value};

pub(super) struct Sides<'s> {
    /// None if the sender knew nothing of the subject.
    pub base: Option<&'s Fields>,
    pub master: &'s Version,
    pub incoming: &'s Fields,
    /// Partners that were taken out of `incoming` as no opinion, in case someone insists on that side.
    pub withheld: Option<&'s Value>,
    pub mode: Mode,
}

#[derive(Debug, PartialEq)]
enum Verdict {
    Same,
    /// The sender has not touched it, and the master has moved on.
    Behind,
    Lands,
    Clashes(Option<String>),
}

/// The table that everything else serves. `base` is `None` if the sender knew nothing of the subject.
fn three_way(
    field: &Field,
    base: Option<Option<&Value>>,
    master: Option<&Value>,
    incoming: &Value,
) -> Verdict {
    let agree = |a, b| Value::agree(field.node, a, b);
    match base {
        _ if agree(Some(incoming), master) => Verdict::Same,
        Some(base) if agree(Some(incoming), base) => Verdict::Behind,
        _ if agree(base.flatten(), master) => Verdict::Lands,
        _ => Verdict::Clashes(None),
    }
}

/// The fields that `fields` would lose if `type_field` became `new`.
fn lost_with_type(fields: &Fields, type_field: &Field, new: Option<&Value>) -> Fields {
    let mut retyped = fields.clone();
    retyped.assign(type_field, new);
    fields
        .iter()
        .filter(|(field, _)| !retyped.type_admits(field))
        .map(|(field, value)| (field.clone(), value.clone()))
        .collect()
}

impl Sides<'_> {
    /// Whether the answer to an identity conflict decides a clash in this field. It never overrules a known edit.
    fn is_settled(&self, field: &Field) -> bool {
        self.base.is_none()
            && (self.mode == Mode::IncomingWins
                || (self.mode == Mode::Named && *field == Field::GEOMETRY))
    }

    /// `merged`, with the fields of each broken rule as the sender has them: as it knew them, or else not at all.
    fn as_sent(&self, merged: &Fields, check: fn(&Fields) -> Vec<rules::Violation>) -> Fields {
        let mut fields = merged.clone();
        for known in [self.base, None] {
            take_side(&mut fields, check, |field, kept| {
                match self.incoming.get(field) {
                    None if *field == Field::PARTNERS => self.withheld.or(kept).cloned(),
                    None if super::align::is_permanent(field) => kept.cloned(),
                    given => given.or(known.and_then(|known| known.get(field))).cloned(),
                }
            });
        }
        fields
    }

    fn verdict(&self, field: &Field, incoming: &Value) -> Verdict {
        let master = &self.master.fields;
        // Under a type that the master is only now getting, nothing can be behind.
        let base = self
            .base
            .filter(|_| master.type_admits(field))
            .map(|base| base.get(field));
        let verdict = three_way(field, base, master.get(field), incoming);
        if field.node.kind() == Kind::Type {
            self.type_verdict(verdict, field, incoming)
        } else {
            verdict
        }
    }

    /// A change of type drops the old type's fields, so it clashes with the other side's edit of one.
    fn type_verdict(&self, verdict: Verdict, field: &Field, incoming: &Value) -> Verdict {
        let master = &self.master.fields;
        let edited = |side: &Fields, other_type| {
            let lost = lost_with_type(side, field, other_type);
            let is_edit = |(field, value): &(&Field, &Value)| {
                value.given().is_some()
                    && !Value::agree(
                        field.node,
                        Some(value),
                        self.base.and_then(|b| b.get(field)),
                    )
            };
            let edits = lost
                .iter()
                .filter(is_edit)
                .map(|(field, value)| format!("{field} to {}", value.in_words(field.node)));
            Some(Vec::from_iter(edits).join(", ")).filter(|edits| !edits.is_empty())
        };
        let type_in = |fields: &Fields| fields.get(field).and_then(Value::as_type);
        let refines = |other| {
            type_in(master)
                .zip(other)
                .is_some_and(|(vague, fuller)| vague != fuller && vague.contains(fuller))
        };
        match verdict {
            Verdict::Behind => {
                edited(self.incoming, master.get(field)).map_or(Verdict::Behind, |edits| {
                    Verdict::Clashes(Some(format!(
                        "this contribution sets {edits}, which the master's type does not have"
                    )))
                })
            }
            Verdict::Lands => edited(master, Some(incoming)).map_or(Verdict::Lands, |edits| {
                Verdict::Clashes(Some(format!(
                    "the master has since set {edits}, which the new type would drop"
                )))
            }),
            Verdict::Clashes(_)
                if refines(incoming.as_type()) && !refines(self.base.and_then(type_in)) =>
            {
                Verdict::Lands
            }
            other => other,
        }
    }
}

impl Merger<'_> {
    /// The merged fields, if they differ from the master's.
    pub(super) fn merge_fields(
        &mut self,
        subject: &Subject<'_>,
        sides: &Sides<'_>,
    ) -> Option<Fields> {
        let (master, conflicts) = (&sides.master.fields, self.outcome.conflicts.len());
        let mut merged = Cow::Borrowed(master);
        // In the order of the schema, so a type is settled before the fields that depend on it.
        for (field, incoming) in sides
            .incoming
            .iter()
            .filter(|(field, value)| master.get(field) != Some(value))
        {
            // The sender's type did not prevail. A field that fits no type at all goes on, to break a rule.
            if !merged.type_admits(field) && sides.incoming.type_admits(field) {
                continue;
            }
            let clash = match sides.verdict(field, incoming) {
                Verdict::Same => continue,
                Verdict::Behind => {
                    self.outcome.behind += usize::from(*incoming != Value::Present);
                    continue;
                }
                Verdict::Lands => None,
                Verdict::Clashes(reason) => Some(reason).filter(|_| !sides.is_settled(field)),
            };
            if let Some(value) = self.decide(subject, sides, field, incoming, clash) {
                merged.to_mut().assign(field, Some(&value));
                if field.node.kind() == Kind::Type {
                    merged.to_mut().prune();
                }
            }
        }
        let Cow::Owned(mut merged) = merged else {
            return None;
        };
        if self.outcome.conflicts.len() == conflicts {
            self.enforce_rules(subject, sides, &mut merged);
        }
        (merged != *master).then_some(merged)
    }

    /// The value that a changed field gets, if any, once owners and earlier answers have had their say.
    fn decide(
        &mut self,
        subject: &Subject<'_>,
        sides: &Sides<'_>,
        field: &Field,
        incoming: &Value,
        clash: Option<Option<String>>,
    ) -> Option<Value> {
        let master = &sides.master.fields;
        let lost = if field.node.kind() == Kind::Type {
            lost_with_type(master, field, Some(incoming))
        } else {
            Fields::new()
        };
        let guard = [field]
            .into_iter()
            .chain(lost.keys())
            .find_map(|field| self.master.settings.guard(Some(field), self.options.role));
        let was_overruled = || {
            let earlier = self
                .rulings
                .get(&subject.question(ConflictKind::Field, Some(field)));
            earlier.is_some_and(|ruling| ruling.take != Take::Incoming)
        };
        let kind = match guard {
            Some(guard) if guard.others == Others::Ignore => {
                self.ignore(subject, Some(field), incoming.in_words(field.node), guard);
                return None;
            }
            Some(_) => ConflictKind::Ownership,
            None if clash.is_some() || (!self.rulings.is_empty() && was_overruled()) => {
                ConflictKind::Field
            }
            None => return Some(incoming.clone()),
        };
        let mut conflict = subject.conflict(kind, Some(field), &(master.get(field), &lost));
        let written = lost
            .keys()
            .chain([field])
            .map(|field| sides.master.written(field))
            .max();
        conflict.master_revision = if master.has(field) {
            written
        } else {
            Some(sides.master.since).filter(|since| *since > 0)
        };
        match self.ask(
            conflict
                .showing(field, sides.base, master, Some(incoming))
                .because(clash.flatten())
                .guarded_by(guard),
        )? {
            Take::Incoming => Some(incoming.clone()),
            Take::Value(json) => typed::typed(field, json)
                .ok()
                .filter(|typed| !Value::agree(field.node, Some(typed), master.get(field))),
            Take::Master | Take::Both => None,
        }
    }

    /// Two valid edits can break a rule together. That is one conflict for the connection, over the fields involved.
    fn enforce_rules(&mut self, subject: &Subject<'_>, sides: &Sides<'_>, merged: &mut Fields) {
        let check = if subject.is_connection {
            rules::violations
        } else {
            rules::relations
        };
        let (master, violations) = (&sides.master.fields, check(merged));
        let involved: Vec<&Field> = violations
            .iter()
            .flat_map(|violation| &violation.fields)
            .collect();
        let is_changed = |field: &&&Field| merged.get(field) != master.get(field);
        let Some(&field) = involved.iter().find(is_changed).or(involved.first()) else {
            return;
        };

        let reason =
            Vec::from_iter(violations.iter().map(|violation| &*violation.message)).join("; ");
        if sides.base == Some(master)
            && subject.position.is_none()
            && self.options.scope == Scope::Partial
        {
            // An edit that breaks a rule all by itself is a mistake, and nobody else's business.
            return self
                .diagnostics
                .error(None, format!("{}: {reason}", subject.title()));
        }
        let guard = involved
            .iter()
            .find_map(|field| self.master.settings.guard(Some(field), self.options.role));
        let values = Vec::from_iter(involved.iter().map(|field| master.get(field)));
        let as_sent = sides.as_sent(merged, check);
        let undone = merged
            .zip(&as_sent)
            .filter(|(_, now, then)| now != then && *now != Some(&Value::Present))
            .map(|(field, _, then)| {
                then.map_or_else(
                    || format!("removes {field}"),
                    |value| format!("sets {field} to {}", value.in_words(field.node)),
                )
            });
        let price = Some(Vec::from_iter(undone).join(", ")).filter(|price| !price.is_empty());
        let price = price
            .map(|price| format!("; taking the incoming side also {price}"))
            .unwrap_or_default();
        let mut conflict = (subject.conflict(ConflictKind::Rule, Some(field), &values))
            .showing(field, sides.base, master, merged.get(field))
            .because(Some(format!("together they break a rule: {reason}{price}")))
            .guarded_by(guard);
        conflict.master_revision = involved
            .iter()
            .filter(|field| master.has(field))
            .map(|field| sides.master.written(field))
            .max();
        let Some(take) = self.ask(conflict.clone()) else {
            return;
        };

        let mut resolved = merged.clone();
        match take {
            Take::Value(json) => resolved.assign(field, typed::typed(field, json).ok().as_ref()),
            Take::Incoming => resolved = as_sent,
            Take::Master | Take::Both => {
                take_side(&mut resolved, check, |field, _| master.get(field).cloned())
            }
        }
        match check(&resolved).first() {
            None => *merged = resolved,
            Some(violation) => {
                self.outcome.conflicts.push(conflict.because(Some(format!(
                    "with the answer that was given, {}",
                    violation.message
                ))));
            }
        }
    }
}

/// Takes the fields of each broken rule from one side, until no rule is broken or that no longer helps.
fn take_side(
    fields: &mut Fields,
    check: fn(&Fields) -> Vec<rules::Violation>,
    side: impl Fn(&Field, Option<&Value>) -> Option<Value>,
) {
    loop {
        let before = fields.clone();
        for field in check(&before)
            .iter()
            .flat_map(|violation| &violation.fields)
        {
            fields.assign(field, side(field, before.get(field)).as_ref());
        }
        if *fields == before {
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every combination of three values and absence.
    #[test]
    fn an_edit_lands_or_clashes_and_a_non_edit_does_neither() {
        let values = [
            None,
            Some(Value::text("a")),
            Some(Value::text("b")),
            Some(Value::text("c")),
        ];
        for (base, master) in values
            .iter()
            .flat_map(|base| values.iter().map(move |master| (base, master)))
        {
            for incoming in &values {
                let verdict = three_way(
                    &Field::LABEL,
                    Some(base.as_ref()),
                    master.as_ref(),
                    incoming.as_ref().unwrap_or(&Value::Unset),
                );
                let is_edit = incoming != base && incoming != master;
                assert_eq!(
                    verdict == Verdict::Lands,
                    is_edit && master == base,
                    "{base:?} {master:?} {incoming:?}"
                );
                assert_eq!(
                    verdict == Verdict::Clashes(None),
                    is_edit && master != base,
                    "{base:?} {master:?} {incoming:?}"
                );
            }
        }
    }

    #[test]
    fn a_stranger_only_fills_gaps() {
        let (a, b) = (Value::text("a"), Value::text("b"));
        assert_eq!(three_way(&Field::LABEL, None, None, &a), Verdict::Lands);
        assert_eq!(three_way(&Field::LABEL, None, Some(&a), &a), Verdict::Same);
        assert_eq!(
            three_way(&Field::LABEL, None, Some(&b), &a),
            Verdict::Clashes(None)
        );
    }
}
