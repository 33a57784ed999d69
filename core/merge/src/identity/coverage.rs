//! Whether a file has all that its sender had. Only then does leaving a connection out say that it
//! has moved or gone.

use super::matcher::Matcher;
use super::pool::{Among, Candidate, Pool, Search};
use crate::Scope;

/// A file may lack one connection for so many that it has, and still have "all else".
const PRESENT_FOR_EACH_MISSING: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(super) struct Coverage {
    /// It has all that its source has sent.
    of_source: bool,
    /// It has all of its base revision.
    of_base: bool,
    /// It is said to be complete, or has connections that stayed. Otherwise it might be a file of
    /// other connections that merely has the same size.
    pub is_witnessed: bool,
}

impl Coverage {
    pub const NONE: Self = Self {
        of_source: false,
        of_base: false,
        is_witnessed: false,
    };

    /// Comes after the plain cases.
    pub fn of(matcher: &Matcher<'_>, known: &Pool<'_>) -> Self {
        if known.is_empty() {
            return Self::NONE;
        }
        let context = matcher.context;
        if context.options.scope != Scope::Partial {
            return Self {
                of_source: true,
                of_base: context.export.is_some(),
                is_witnessed: true,
            };
        }
        let settled = matcher.found().count();
        let present = settled + with_something_near(matcher, known);
        let has_all =
            |had: usize| had.saturating_sub(present) <= present / PRESENT_FOR_EACH_MISSING;
        let is_filtered = context.export.is_some_and(|export| export.is_filtered());
        let totals = matcher.master.totals(context.revision);
        Self {
            of_source: has_all(totals.sent),
            of_base: context.revision.is_some() && !is_filtered && has_all(totals.at_base),
            is_witnessed: settled > 0,
        }
    }

    /// Whether it means something that the file lacks this known connection.
    pub fn misses(self, candidate: &Candidate<'_>, matcher: &Matcher<'_>) -> bool {
        let id = matcher.history(candidate.index).id;
        self.of_base || (self.of_source && matcher.master.memory.contains_key(&id))
    }
}

/// How many open statements could be a known connection that has moved.
fn with_something_near(matcher: &Matcher<'_>, known: &Pool<'_>) -> usize {
    let policy = &matcher.master.policy;
    let finds_any = |ordinal: usize, among, reach| {
        let Some(mut search) = Search::around(&matcher.incoming[ordinal].fields, among, reach)
        else {
            return false;
        };
        search.most_candidates = 1;
        !known.find(&search).is_empty()
    };
    let has_something_near = |ordinal: &usize| {
        finds_any(*ordinal, Among::RelatedPartners, policy.reach)
            || finds_any(*ordinal, Among::All, policy.match_radius)
    };
    matcher
        .open()
        .into_iter()
        .filter(has_something_near)
        .count()
}
