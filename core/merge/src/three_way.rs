//! The table that everything else serves. Connections, groups and the structure share it.

/// What the sender knew of one value.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub enum Known<'a, T> {
    /// It knew nothing of the thing that has the value.
    Nothing,
    /// It knew the thing, with this value or without one.
    Value(Option<&'a T>),
}

/// What becomes of one incoming value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The master has it already.
    Same,
    /// The sender has not touched it, and the master has moved on. The master's stays.
    Behind,
    /// Only the sender has changed it.
    Lands,
    /// Both sides have changed it, or there is no telling who has.
    Clashes,
}

/// Decides one value. `None` is a value that is absent, and `agree` tells whether two are the same.
///
/// A sender that knew nothing can only fill a gap: that it differs from the master may be its edit
/// or someone else's.
///
/// ```
/// use jointbase_merge::{Known, Verdict, three_way};
///
/// let verdict = |base, master, incoming| three_way(base, master, incoming, |a, b| a == b);
/// assert_eq!(verdict(Known::Value(Some(&5)), Some(&5), Some(&6)), Verdict::Lands);
/// assert_eq!(verdict(Known::Value(Some(&5)), Some(&6), Some(&5)), Verdict::Behind);
/// assert_eq!(verdict(Known::Nothing, Some(&6), Some(&5)), Verdict::Clashes);
/// ```
pub fn three_way<T>(
    base: Known<'_, T>,
    master: Option<&T>,
    incoming: Option<&T>,
    agree: impl Fn(Option<&T>, Option<&T>) -> bool,
) -> Verdict {
    if agree(incoming, master) {
        return Verdict::Same;
    }
    match base {
        Known::Value(base) if agree(incoming, base) => Verdict::Behind,
        Known::Value(base) if agree(base, master) => Verdict::Lands,
        Known::Nothing if agree(None, master) => Verdict::Lands,
        _ => Verdict::Clashes,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const VALUES: [Option<&u8>; 4] = [None, Some(&1), Some(&2), Some(&3)];

    fn verdict(base: Known<'_, u8>, master: Option<&u8>, incoming: Option<&u8>) -> Verdict {
        three_way(base, master, incoming, |a, b| a == b)
    }

    /// The value after a merge that has no conflict.
    fn merged(base: Option<&u8>, master: Option<&u8>, incoming: Option<&u8>) -> Option<Option<u8>> {
        match verdict(Known::Value(base), master, incoming) {
            Verdict::Same | Verdict::Behind => Some(master.copied()),
            Verdict::Lands => Some(incoming.copied()),
            Verdict::Clashes => None,
        }
    }

    #[test]
    fn no_edit_is_lost_and_it_does_not_matter_who_comes_first() {
        for base in VALUES {
            for ours in VALUES {
                for theirs in VALUES {
                    let mut edits = vec![ours.copied(), theirs.copied()];
                    edits.retain(|value| *value != base.copied());
                    edits.dedup();
                    let expected = match edits[..] {
                        [] => Some(base.copied()),
                        [only] => Some(only),
                        _ => None,
                    };
                    assert_eq!(
                        merged(base, ours, theirs),
                        expected,
                        "{base:?} {ours:?} {theirs:?}"
                    );
                    assert_eq!(
                        merged(base, theirs, ours),
                        expected,
                        "{base:?} {theirs:?} {ours:?}"
                    );
                }
            }
        }
    }

    #[test]
    fn a_stranger_only_fills_gaps() {
        assert_eq!(verdict(Known::Nothing, None, Some(&1)), Verdict::Lands);
        assert_eq!(verdict(Known::Nothing, Some(&1), Some(&1)), Verdict::Same);
        assert_eq!(
            verdict(Known::Nothing, Some(&2), Some(&1)),
            Verdict::Clashes
        );
        assert_eq!(verdict(Known::Nothing, Some(&2), None), Verdict::Clashes);
    }
}
