//! A guard against files that have lost their `<units>`, whose stamps would still move every connection.

use super::{Change, Merger};
use jointbase_model::vector::{distance, norm, scale};

/// Millimetres in a metre and in an inch.
const FACTORS: [f64; 2] = [1000.0, 25.4];
/// So many connections do not move by one such factor by chance.
const ENOUGH: usize = 3;

fn is_scaled(change: &Change, factor: f64) -> bool {
    let places = change
        .before
        .as_ref()
        .and_then(|before| before.fields.geometry())
        .zip(change.after.fields.geometry());
    places
        .map(|(old, new)| [old.start(), new.start()])
        .is_some_and(|[old, new]| {
            [(old, new), (new, old)]
                .into_iter()
                .any(|(large, small)| distance(large, scale(small, factor)) < 1e-3 * norm(large))
        })
}

impl Merger<'_> {
    pub(super) fn refuse_wrong_units(&mut self) {
        for factor in FACTORS {
            let count = self
                .outcome
                .connections
                .iter()
                .filter(|change| is_scaled(change, factor))
                .count();
            if count >= ENOUGH {
                let advice = "the file's units are probably wrong; if it is meant, use force";
                self.diagnostics.error(
                    None,
                    format!("the coordinates of {count} connections would change by a factor of {factor}, so {advice}"),
                );
            }
        }
    }
}
