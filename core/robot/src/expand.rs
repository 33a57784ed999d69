//! Where the segments of an intermittent weld lie along its line.

use jointbase_model::schema::Node;
use jointbase_model::{Fields, Value, View};

/// The most segments of one line.
const MOST: f64 = 10_000.0;

/// Stretches as distances along the line, and what is odd about them.
pub(super) type Segments = (Vec<[f64; 2]>, Option<String>);

pub(super) fn segments(position: &View<'_>, line: f64) -> Result<Segments, String> {
    match position
        .get("segments")
        .zip(position.node.child("segments"))
    {
        Some((Value::Record(rule), node)) => regular(rule, node, line),
        Some((Value::Spans(spans), _)) if !spans.is_empty() => {
            let beyond = spans
                .iter()
                .any(|[_, to]| *to > line + jointbase_model::POSITION_TOLERANCE);
            let within = Vec::from_iter(
                spans
                    .iter()
                    .filter(|[from, _]| *from < line)
                    .map(|[from, to]| [*from, to.min(line)]),
            );
            Ok((
                within,
                beyond.then(|| {
                    format!(
                        "its segments reach beyond its line of {line:.2} mm, and are cut off there"
                    )
                }),
            ))
        }
        _ => Ok((vec![[0.0, line]], None)),
    }
}

fn regular(rule: &Fields, node: Node, line: f64) -> Result<Segments, String> {
    let value = |name| rule.get(&node.child(name)?.into());
    let real = |name| value(name).and_then(Value::as_real);
    let count = value("num_segments")
        .and_then(Value::as_integer)
        .unwrap_or(1) as f64;
    let [length, spacing, first, last] = ["length", "spacing", "first_spacing", "last_spacing"]
        .map(|name| real(name).unwrap_or_default());
    let (free, gaps) = (line - first - last, count - 1.0);
    let (new_length, new_spacing) = match value("keep").and_then(Value::as_text) {
        Some("length") if gaps == 0.0 => (length.min(free), spacing),
        Some("length") => (length, (free - count * length) / gaps),
        Some("spacing") => ((free - gaps * spacing) / count, spacing),
        _ => [length, spacing]
            .map(|size| size * free / (count * length + gaps * spacing))
            .into(),
    };
    if count > MOST {
        return Err(format!("it has more than the limit of {MOST} segments"));
    } else if new_length <= 0.0 || new_spacing < -1e-9 {
        return Err(format!(
            "its {count} segments do not fit its line of {line:.2} mm"
        ));
    }
    let is_too_much = |(old, new): (f64, f64)| {
        let allowed = real("max_absolute_compensation")
            .unwrap_or(old * real("max_percentage_of_compensation").unwrap_or(1.0) / 100.0);
        (new - old).abs() > allowed + 1e-9
    };
    let doubt = (is_too_much((length, new_length)) || (gaps > 0.0 && is_too_much((spacing, new_spacing)))).then(|| {
        format!("to fit its line, segments of {length} mm at {spacing} mm become {new_length:.2} mm at {new_spacing:.2} mm, which is more than its compensation allows")
    });
    let starts = (0..count as usize).map(|index| first + index as f64 * (new_length + new_spacing));
    Ok((
        starts.map(|start| [start, start + new_length]).collect(),
        doubt,
    ))
}

/// What is wrong with the way that a seam's segments fit its line.
pub fn segment_warnings(fields: &Fields) -> impl Iterator<Item = String> {
    let line = fields.geometry().map_or(0.0, |geometry| geometry.length());
    let positions = fields
        .view()
        .alternatives()
        .flat_map(|step| step.named("weld_position"));
    positions
        .filter_map(move |position| segments(&position, line).map_or_else(Some, |(_, doubt)| doubt))
}
