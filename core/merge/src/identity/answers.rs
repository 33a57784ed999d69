//! What is settled before any evidence is weighed, because someone has said so.

use foldhash::HashMap;
use jointbase_model::Intent;
use uuid::Uuid;

use super::matcher::Matcher;
use super::{Identity, Mode};
use crate::ruling::digest;
use crate::{Answer, ConflictKind, Ruling};

pub(super) fn apply(matcher: &mut Matcher<'_>) {
    for (ordinal, statement) in matcher.incoming.iter().enumerate() {
        if statement.intent == Intent::Add {
            matcher.settle(ordinal, Identity::New);
        }
    }
    for ordinal in matcher.context.options.outranked.additions() {
        if ordinal < matcher.incoming.len() {
            matcher.settle(ordinal, Identity::Idle);
        }
    }
    let rulings = matcher.context.options.rulings;
    if rulings.is_empty() {
        return;
    }
    let histories = matcher.master.connections.iter();
    let indices: HashMap<Uuid, usize> = histories.map(|history| history.id).zip(0..).collect();
    for ruling in rulings.iter().rev() {
        let Some(ordinal) = ruling.question.about_one_incoming() else {
            continue;
        };
        if ordinal >= matcher.incoming.len() || !matcher.is_open(ordinal) {
            continue;
        }
        if ruling.answer == Answer::Both {
            matcher.settle(ordinal, Identity::New);
            matcher.matching.spared.extend(&ruling.concerns);
        } else if ruling.question.kind() == ConflictKind::Identity {
            choose_candidate(matcher, ordinal, ruling, &indices);
        }
    }
    if matcher.context.options.answers_confirm_matches {
        for ruling in rulings {
            keep_match(matcher, ruling, &indices);
        }
    }
}

/// A stamp finds its connection again by itself, and brings its base along.
fn keep_match(matcher: &mut Matcher<'_>, ruling: &Ruling, indices: &HashMap<Uuid, usize>) {
    if let Some(ordinal) = ruling.question.about_one_incoming()
        && ruling.question.kind() != ConflictKind::Identity
        && matcher
            .incoming
            .get(ordinal)
            .is_some_and(|own| own.stamp.is_none())
        && let [id] = &ruling.concerns[..]
        && let Some(&index) = indices.get(id)
    {
        matcher.pair(ordinal, matcher.unstamped(index, Mode::Recognised));
    }
}

/// Stores of format 1 hold identity questions that are about one connection and its candidates,
/// the nearest first. An answer to one holds while the candidates are as they were.
fn choose_candidate(
    matcher: &mut Matcher<'_>,
    ordinal: usize,
    ruling: &Ruling,
    indices: &HashMap<Uuid, usize>,
) {
    let mut heads = Vec::new();
    for id in &ruling.concerns {
        let Some(&index) = indices.get(id) else {
            return;
        };
        heads.push((*id, &matcher.history(index).head.fields));
    }
    let Some((nearest, _)) = heads.first() else {
        return;
    };
    if digest(None, &heads) != ruling.against {
        return;
    }
    let (chosen, mode) = match &ruling.answer {
        Answer::Incoming => (nearest, Mode::IncomingWins),
        Answer::Candidate(chosen) => (chosen, Mode::Confirmed),
        _ => (nearest, Mode::MasterWins),
    };
    if let Some(&index) = indices.get(chosen) {
        matcher.pair(ordinal, matcher.unstamped(index, mode));
    }
    if mode == Mode::MasterWins {
        matcher.matching.spared.extend(&ruling.concerns);
    }
}
