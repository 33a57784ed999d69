//! Phrases that conflicts and reports share.

use jointbase_model::schema::Node;
use jointbase_model::{Fields, POSITION_TOLERANCE, Partners};

/// `12 spot welds`, or `12 connections` if their types differ.
pub(crate) fn counted<'a>(connections: impl IntoIterator<Item = &'a Fields>) -> String {
    let mut count = 0;
    let mut common: Option<Node> = None;
    for fields in connections {
        let family = fields.connection_type().map(Node::family);
        if count == 0 {
            common = family;
        } else if common != family {
            common = None;
        }
        count += 1;
    }
    let noun = common.map_or_else(|| "connection".into(), Node::noun);
    match count {
        1 => format!("1 {noun}"),
        _ if noun.ends_with("ch") => format!("{count} {noun}es"),
        _ => format!("{count} {noun}s"),
    }
}

/// ` between A and B`, or nothing if no partners are named.
pub(crate) fn between(partners: Option<&Partners>) -> String {
    match partners {
        Some(partners) if !partners.is_empty() => format!(" between {}", partners.in_words()),
        _ => String::new(),
    }
}

/// How far one connection lies from another, in mm.
pub(crate) fn distance(one: &Fields, other: &Fields) -> f64 {
    match (one.geometry(), other.geometry()) {
        (Some(one), Some(other)) => one.deviation(other),
        _ => 0.0,
    }
}

/// `moved 8.0 mm` or `moved 2.0 to 8.0 mm`. None if all have stayed.
pub(crate) fn moved(distances: &[f64]) -> Option<String> {
    let least = distances.iter().copied().reduce(f64::min)?;
    let most = distances.iter().copied().fold(least, f64::max);
    if most <= POSITION_TOLERANCE {
        return None;
    }
    let digits = if most < 0.1 { 2 } else { 1 };
    let least = format!("{least:.digits$}");
    let most = format!("{most:.digits$}");
    if least == most {
        Some(format!("moved {most} mm"))
    } else {
        Some(format!("moved {least} to {most} mm"))
    }
}
