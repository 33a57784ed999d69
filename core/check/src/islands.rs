//! Parts that are not joined to the rest.

use super::{Findings, Rule, Subject};
use jointbase_model::graph;
use jointbase_model::{Part, Partners};

/// The island with the most parts is the product. Each other is reported at its first connection.
pub(super) fn check(connections: &[Subject<'_>], findings: &mut Findings<'_>) {
    let parts = |subject: &Subject<'_>| {
        Vec::from_iter(
            subject
                .1
                .partners()
                .into_iter()
                .flat_map(Partners::parts)
                .cloned(),
        )
    };
    let mut islands: Vec<(usize, Vec<Part>)> = graph::components(connections.iter().map(parts));
    islands.sort_by_key(|(first, parts)| (std::cmp::Reverse(parts.len()), *first));
    for (first, parts) in islands.iter().skip(1) {
        let named = parts
            .iter()
            .take(8)
            .cloned()
            .map(Into::into)
            .collect::<Partners>()
            .in_words();
        let message = match parts.len() {
            1 => format!("{named} is joined to no other part"),
            2..=8 => format!("{named} are joined to nothing else"),
            count => format!("{count} parts, among them {named}, are joined to nothing else"),
        };
        findings.add(Rule::Island, Some(connections[*first]), None, message);
    }
}
