//! Where a statement names a deleted connection, a living one may have taken its place.

use std::borrow::Cow;

use jointbase_model::Intent;

use super::inquiry::{Inquiry, Offer};
use super::kinship::{Kinship, is_other_type};
use super::matcher::Matcher;
use super::places::is_same_place;
use super::pool::{Among, Candidate, Pool, Search, Standing};
use super::{Identity, Match, Mode};
use crate::{Answer, Doubt};

pub(super) fn prefer_living(matcher: &mut Matcher<'_>) {
    let is_deleted = |(_, found): &(usize, Match)| !matcher.history(found.index).head.exists();
    let deleted: Vec<(usize, Match)> = matcher.found().filter(is_deleted).collect();
    if deleted.is_empty() {
        return;
    }
    let pool = living(matcher);
    for (ordinal, found) in deleted {
        let is_undisputed = matches!(found.mode, Mode::Stamped | Mode::Recognised);
        if is_undisputed && let Some(slot) = successor(matcher, &pool, ordinal, &found) {
            pool.take(slot);
            choose(matcher, ordinal, &found, &pool.candidates[slot]);
        }
    }
}

/// All that are free, as they are now.
fn living<'a>(matcher: &Matcher<'a>) -> Pool<'a> {
    let mut candidates = Vec::new();
    for (index, history) in matcher.master.connections.iter().enumerate() {
        if matcher.is_free(index) && history.head.exists() {
            candidates.push(Candidate {
                index,
                fields: Cow::Borrowed(&history.head.fields),
                dimension: history.head.fields.dimension(),
                was_sent: false,
                was_dropped: false,
            });
        }
    }
    Pool::with(Standing::Head, candidates)
}

/// One like it at the same place, or one that has come near since it was deleted.
fn successor(
    matcher: &Matcher<'_>,
    pool: &Pool<'_>,
    ordinal: usize,
    found: &Match,
) -> Option<usize> {
    let statement = &matcher.incoming[ordinal];
    let radius = matcher.master.policy.match_radius;
    let search = Search::around(&statement.fields, Among::RelatedPartners, radius)?;
    let deleted_in = matcher.history(found.index).head.since;
    pool.find(&search).into_iter().find(|slot| {
        let Candidate { index, fields, .. } = &pool.candidates[*slot];
        let placed_in = matcher
            .history(*index)
            .head
            .written(&jointbase_model::Field::GEOMETRY);
        let is_alike =
            !Kinship::of(&statement.fields, fields).differs() && !is_other_type(statement, fields);
        is_alike && (placed_in >= deleted_in || is_same_place(&statement.fields, fields))
    })
}

fn choose(matcher: &mut Matcher<'_>, ordinal: usize, deleted: &Match, living: &Candidate<'_>) {
    let statement = &matcher.incoming[ordinal];
    let base = matcher.base(deleted);
    let as_living = matcher.unstamped(living.index, Mode::Recognised);
    let is_tied_to_it = matcher.base(&as_living).was_sent || base.memory.dropped;
    let is_where_it_is = is_same_place(&statement.fields, &living.fields);
    if deleted.mode == Mode::Recognised && is_tied_to_it && is_where_it_is {
        matcher.claim(living.index);
        matcher.settle(ordinal, Identity::Found(as_living));
        return;
    }
    // A stale copy that has not been touched brings nothing back, and so doubles nothing.
    let mut fields = statement.fields.iter();
    let is_edited = fields.any(|(field, value)| base.differs(field, value));
    if statement.intent == Intent::Delete || !(is_edited || base.memory.dropped) {
        return;
    }

    let mut inquiry = Inquiry::new("successor", Doubt::Replaced);
    inquiry.proposed.push((ordinal, Some(0)));
    inquiry.offers.push(Offer::of(living, matcher));
    match inquiry.ask(matcher) {
        None | Some(Answer::Both) => {}
        Some(Answer::Incoming | Answer::Candidate(_)) => {
            matcher.claim(living.index);
            // It is a stranger to the sender, so what differs is asked about next.
            let confirmed = Match {
                index: living.index,
                revision: None,
                mode: Mode::Confirmed,
            };
            matcher.settle(ordinal, Identity::Found(confirmed));
        }
        Some(_) => inquiry.drop_all(matcher),
    }
}
