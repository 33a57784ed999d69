//! Carries a distance along one line over to the same place on another.

use glam::DVec3;
use jointbase_model::path::Path;
use jointbase_model::schema::{Kind, Node};
use jointbase_model::{Fields, Geometry, Value};

/// Lengths within so many mm are equal, and a stretch that is no longer is none.
const SLIGHT: f64 = 0.05;

/// How distances along an old line become distances along a new one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gauge {
    is_reversed: bool,
    /// Where the old line's start lies along the new one. It may be off that line.
    origin: f64,
    new_length: f64,
}

/// Whether the value at `node` is measured along its line.
pub(super) fn is_along_line(node: Node) -> bool {
    let is_fraction = node.name() == "u" && node.parent().name() == "weld_position";
    is_fraction || node.kind() == Kind::Segments
}

impl Gauge {
    /// None if distances stay as they are: the line has not changed, has only moved, or is another.
    pub fn between(old: &Geometry, new: &Geometry, radius: f64) -> Option<Self> {
        if old.same(new) {
            return None;
        }
        let old = Path::new(old.lines())?;
        let new = Path::new(new.lines())?;
        let difference = (old.length() - new.length()).abs();
        if difference > SLIGHT
            && let Some(gauge) = Self::of_overlap(&old, &new, radius)
        {
            return Some(gauge);
        }
        let is_reversed = heading(&old).dot(heading(&new)) < -0.5;
        if !is_reversed || difference > 0.1 * old.length() {
            return None;
        }
        Some(Self {
            is_reversed,
            origin: new.length(),
            new_length: new.length(),
        })
    }

    /// For a line that was extended, shortened or split. It compares two places that both have.
    fn of_overlap(old: &Path, new: &Path, radius: f64) -> Option<Self> {
        let is_old_shorter = old.length() < new.length();
        let (shorter, longer) = if is_old_shorter {
            (old, new)
        } else {
            (new, old)
        };
        let mut on_old = Vec::new();
        let mut on_new = Vec::new();
        for fraction in [0.45, 0.55] {
            let on_shorter = fraction * shorter.length();
            let (on_longer, away) = longer.nearest(shorter.stop(on_shorter).0);
            if away > 2.0 * radius {
                return None;
            }
            on_old.push(if is_old_shorter {
                on_shorter
            } else {
                on_longer
            });
            on_new.push(if is_old_shorter {
                on_longer
            } else {
                on_shorter
            });
        }
        let is_reversed = (on_old[1] - on_old[0]) * (on_new[1] - on_new[0]) < 0.0;
        let origin = if is_reversed {
            on_new[0] + on_old[0]
        } else {
            on_new[0] - on_old[0]
        };
        Some(Self {
            is_reversed,
            origin: if origin.abs() <= SLIGHT { 0.0 } else { origin },
            new_length: new.length(),
        })
    }

    fn distance(&self, old: f64) -> f64 {
        let new = if self.is_reversed {
            self.origin - old
        } else {
            self.origin + old
        };
        rounded(new.clamp(0.0, self.new_length))
    }

    /// The value for the new line. None if it is segments, and none of them lies on that.
    pub fn convert(&self, node: Node, value: &Value) -> Option<Value> {
        match value {
            // A fraction says where a direction is given, which is as good on a line of another length.
            Value::Real(u) if self.is_reversed => Some(Value::Real(rounded(1.0 - u))),
            Value::Spans(spans) if !spans.is_empty() => self.convert_spans(spans),
            Value::Record(rule) if self.is_reversed => Some(with_ends_swapped(rule, node)),
            other => Some(other.clone()),
        }
    }

    fn convert_spans(&self, spans: &[[f64; 2]]) -> Option<Value> {
        let mut converted = Vec::new();
        for span in spans {
            let [a, b] = span.map(|end| self.distance(end));
            if (a - b).abs() > SLIGHT {
                converted.push([a.min(b), a.max(b)]);
            }
        }
        if converted.is_empty() {
            return None;
        }
        converted.sort_by(|a, b| a[0].total_cmp(&b[0]));
        Some(Value::Spans(converted.into()))
    }
}

/// The way that a line runs. Unlike its two ends, its quarters differ on a closed line too.
fn heading(path: &Path) -> DVec3 {
    let [from, to] = [0.25, 0.75].map(|fraction| path.stop(fraction * path.length()).0);
    (to - from).normalize_or_zero()
}

/// Arithmetic must not turn 170 into 169.99999999999997.
fn rounded(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}

fn with_ends_swapped(rule: &Fields, segments: Node) -> Value {
    let mut swapped = rule.clone();
    if let (Some(first), Some(last)) = (
        segments.child("first_spacing"),
        segments.child("last_spacing"),
    ) {
        swapped.assign(&first.into(), rule.get(&last.into()));
        swapped.assign(&last.into(), rule.get(&first.into()));
    }
    Value::Record(swapped.into())
}
