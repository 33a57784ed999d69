//! Keeps what is measured along a line, its segments and each `u`, at its place on the car.
//!
//! The base, the master and the sender may each have the line another way round, or with another
//! start. So all three are measured along the line that lands, and merged only then.

mod gauge;

use jointbase_model::history::Version;
use jointbase_model::{Field, Fields, Geometry, Value};

use self::gauge::{Gauge, is_along_line};
use crate::apply::{Referee, apply, owners_of};
use crate::compare::{Sides, compare};
use crate::outcome::Findings;
use crate::target::Target;
use crate::{Answer, Cause, Dispute, Values};

/// [`apply`], for a connection that may be a line.
///
/// `is_own_work` says that the sender's values are its own, and not copies of other roles'.
pub(crate) fn apply_along_line(
    target: &Target<'_>,
    sides: &Sides<'_>,
    is_own_work: bool,
    referee: &Referee<'_>,
    findings: &mut Findings,
) -> Option<Fields> {
    let Some(gauges) = Gauges::of(target, sides, referee) else {
        return apply(compare(sides), target, sides, referee, findings);
    };
    let mut base = sides.base.cloned();
    let mut master = sides.master.clone();
    let mut incoming = sides.incoming.clone();
    for (field, stored, sent) in sides.master.fields.zip(sides.incoming) {
        if !is_along_line(field.node) {
            continue;
        }
        let known = sides.base.and_then(|base| base.get(field));
        let is_untouched = sent.is_some() && Value::agree(field.node, sent, known);
        let is_undisputed = is_untouched && Value::agree(field.node, stored, known);
        // A file that states a value along its own new line means it so, unless it only repeats
        // what another role has measured.
        if is_undisputed && gauges.incoming.is_none() && is_own_work {
            continue;
        }

        let known = converted(field, known, gauges.base).or(known.cloned());
        if let Some(base) = &mut base {
            base.assign(field, known.as_ref());
        }
        if is_untouched {
            incoming.assign(field, known.as_ref());
        } else if let Some(sent) = converted(field, sent, gauges.incoming) {
            incoming.set(field.clone(), sent);
        }
        let is_replaced = sent.is_some() && !is_untouched;
        match converted(field, stored, gauges.master) {
            Some(value) => {
                warn_if_cut(field, stored, &value, target, findings);
                master.fields.set(field.clone(), value);
            }
            None if stored.is_none() || is_replaced => {}
            None => {
                incoming.remove(field);
                ask_about_stranded(field, &mut master, target, sides, referee, findings);
            }
        }
    }

    let aligned = Sides {
        base: base.as_ref(),
        master: &master,
        incoming: &incoming,
        ..*sides
    };
    let merged = apply(compare(&aligned), target, &aligned, referee, findings);
    // The master's own values may have been converted even if nothing else lands.
    let result = merged.unwrap_or(master.fields);
    if result == sides.master.fields {
        return None;
    }
    Some(result)
}

/// From each side's line to the one that lands.
struct Gauges {
    base: Option<Gauge>,
    master: Option<Gauge>,
    incoming: Option<Gauge>,
}

impl Gauges {
    /// None if there is nothing to convert.
    fn of(target: &Target<'_>, sides: &Sides<'_>, referee: &Referee<'_>) -> Option<Self> {
        let master = sides.master.fields.geometry()?;
        if master.lines().is_empty() {
            return None;
        }
        let mut fields = sides.master.fields.keys().chain(sides.incoming.keys());
        if !fields.any(|field| is_along_line(field.node)) {
            return None;
        }
        let base = sides.base.and_then(Fields::geometry).unwrap_or(master);
        let incoming = sides.incoming.geometry().unwrap_or(base);
        let landing = landing_line(target, sides, referee);
        let landing = landing.as_ref().unwrap_or(master);
        let gauge = |line| Gauge::between(line, landing, referee.policy.match_radius);
        let gauges = Self {
            base: gauge(base),
            master: gauge(master),
            incoming: gauge(incoming),
        };
        if gauges.base.is_none() && gauges.master.is_none() && gauges.incoming.is_none() {
            return None;
        }
        Some(gauges)
    }
}

/// The geometry that the merge will give, if it is not the master's. Owners and answers have a say
/// in that, so it is merged by itself first, and what that finds is thrown away.
fn landing_line(target: &Target<'_>, sides: &Sides<'_>, referee: &Referee<'_>) -> Option<Geometry> {
    let mut verdicts = compare(sides);
    verdicts.retain(|judged| *judged.field == Field::GEOMETRY);
    let merged = apply(verdicts, target, sides, referee, &mut Findings::default())?;
    merged.geometry().cloned()
}

fn converted(field: &Field, value: Option<&Value>, gauge: Option<Gauge>) -> Option<Value> {
    let value = value?;
    let Some(gauge) = gauge else {
        return Some(value.clone());
    };
    let converted = gauge.convert(field.node, value)?;
    // A value that stays keeps its digits.
    if converted.same(value) {
        return Some(value.clone());
    }
    Some(converted)
}

fn warn_if_cut(
    field: &Field,
    before: Option<&Value>,
    after: &Value,
    target: &Target<'_>,
    findings: &mut Findings,
) {
    let (Some(Value::Spans(before)), Value::Spans(after)) = (before, after) else {
        return;
    };
    let length = |spans: &[[f64; 2]]| spans.iter().map(|[from, to]| to - from).sum::<f64>();
    let lost = length(before) - length(after);
    if lost > 0.1 {
        let message = format!(
            "{}: {lost:.1} mm of {field} lay where this line no longer runs, and the rest stays in place",
            target.title()
        );
        findings.diagnostics.warn(target.position, message);
    }
}

/// A side without segments is welded from end to end, so they cannot just be dropped.
fn ask_about_stranded(
    field: &Field,
    master: &mut Version,
    target: &Target<'_>,
    sides: &Sides<'_>,
    referee: &Referee<'_>,
    findings: &mut Findings,
) {
    let stored = &sides.master.fields;
    let dispute = Dispute::Field {
        field: field.clone(),
        values: Values::of(field, sides.base, stored, None),
        cause: Some(Cause::OffTheLine),
    };
    let mut conflict = target.conflict(dispute, &(stored.get(field), stored.geometry()));
    conflict.master_revision = Some(sides.master.written(field));
    conflict.owners = owners_of(field, referee);
    match referee.rulings.ask(conflict, &mut findings.conflicts) {
        Some(Answer::Incoming) => master.fields.assign(field, None),
        Some(Answer::Value(value)) => master.fields.assign(field, Some(value)),
        _ => {}
    }
}
