//! A guard against files that have lost their `<units>`, whose stamps would move every connection.

use glam::DVec3;
use jointbase_model::diagnostic::Diagnostics;

use crate::Change;

/// Millimetres in a metre and in an inch.
const FACTORS: [f64; 2] = [1000.0, 25.4];
/// So many connections do not move by one such factor by chance.
const ENOUGH: usize = 3;

pub(crate) fn refuse_wrong_units(changes: &[Change], diagnostics: &mut Diagnostics) {
    for factor in FACTORS {
        let count = changes
            .iter()
            .filter(|change| is_scaled(change, factor))
            .count();
        if count >= ENOUGH {
            let message = format!(
                "the coordinates of {count} connections would change by a factor of {factor}, \
                 so the file's units are probably wrong; if it is meant, use force"
            );
            diagnostics.error(None, message);
        }
    }
}

fn is_scaled(change: &Change, factor: f64) -> bool {
    let (Some(old), Some(new)) = (
        change.fields_before().geometry(),
        change.after.fields.geometry(),
    ) else {
        return false;
    };
    let [old, new] = [old.start(), new.start()].map(DVec3::from);
    let is_multiple =
        |large: DVec3, small: DVec3| large.distance(small * factor) < 1e-3 * large.length();
    is_multiple(old, new) || is_multiple(new, old)
}
