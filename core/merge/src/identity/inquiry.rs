//! One question about who is who, and what its answer does.

use foldhash::HashSet;
use jointbase_model::{Field, Fields, Revision};

use super::matcher::Matcher;
use super::pool::Candidate;
use super::{Identity, Match, Mode};
use crate::target::Target;
use crate::{Answer, Dispute, Doubt, Pairing, Proposal, Question};

/// A connection of the master that a question names.
pub(super) struct Offer {
    pub index: usize,
    pub revision: Option<Revision>,
    pub fields: Fields,
}

pub(super) struct Inquiry {
    /// Tells it from other questions about the same incoming connection. Stores keep it.
    topic: &'static str,
    pub doubt: Doubt,
    /// Each incoming connection by its ordinal, with the offer that it seems to be.
    pub proposed: Vec<(usize, Option<usize>)>,
    pub offers: Vec<Offer>,
}

impl Offer {
    pub fn of(candidate: &Candidate<'_>, matcher: &Matcher<'_>) -> Self {
        Self {
            index: candidate.index,
            revision: matcher.revision_of(candidate.index),
            fields: candidate.fields.clone().into_owned(),
        }
    }

    pub fn matched(&self, mode: Mode) -> Match {
        Match {
            index: self.index,
            revision: self.revision,
            mode,
        }
    }
}

impl Inquiry {
    pub fn new(topic: &'static str, doubt: Doubt) -> Self {
        Self {
            topic,
            doubt,
            proposed: Vec::new(),
            offers: Vec::new(),
        }
    }

    /// The answer, if one holds. Otherwise the question is put, and its connections wait.
    pub fn ask<'a>(&self, matcher: &mut Matcher<'a>) -> Option<&'a Answer> {
        let first = self.proposed.iter().map(|(ordinal, _)| *ordinal).min()?;
        let statement = &matcher.incoming[first];
        let mut target = Target::unmatched(first, &statement.fields, statement.position);
        target.allows_both = self.doubt != Doubt::OtherForm;
        let dispute = Dispute::Identity(self.proposal(matcher));
        let mut conflict = target.conflict(dispute, &self.masters_side(matcher));
        conflict.question = Question::of_identity(first, self.topic);

        let rulings = matcher.context.rulings;
        let answer = rulings.ask(conflict, &mut matcher.matching.questions);
        if answer.is_none() {
            self.drop_all(matcher);
        }
        answer
    }

    /// Nothing of the incoming connections lands, and the master's stay.
    pub fn drop_all(&self, matcher: &mut Matcher<'_>) {
        for (ordinal, _) in &self.proposed {
            matcher.settle(*ordinal, Identity::Idle);
        }
        for offer in &self.offers {
            matcher.spare(offer.index);
        }
    }

    /// Asks about pairs, and makes them as the answer says.
    pub fn settle(mut self, matcher: &mut Matcher<'_>) {
        let Some(answer) = self.ask(matcher) else {
            return;
        };
        let mut mode = Mode::Confirmed;
        match answer {
            Answer::Incoming if self.proposed.len() == 1 && self.offers.len() > 1 => {
                mode = Mode::IncomingWins;
            }
            Answer::Incoming => {}
            Answer::Both => self
                .proposed
                .iter_mut()
                .for_each(|(_, offer)| *offer = None),
            Answer::Candidate(id) => self.correct(&[(0, Some(*id))], matcher),
            Answer::Pairs(pairs) => self.correct(pairs, matcher),
            Answer::Master | Answer::Value(_) => mode = Mode::MasterWins,
        }
        for &(ordinal, offer) in &self.proposed {
            let found = offer.map(|offer| self.offers[offer].matched(mode));
            if found.is_some_and(|found| matcher.pair(ordinal, found)) {
                continue;
            }
            if mode == Mode::MasterWins {
                matcher.settle(ordinal, Identity::Idle);
            } else if found.is_none() {
                matcher.settle(ordinal, Identity::New);
            } else {
                refuse_second_claim(matcher, ordinal);
            }
        }
        if mode == Mode::MasterWins {
            self.offers
                .iter()
                .for_each(|offer| matcher.spare(offer.index));
        }
    }

    /// A connection whose proposed candidate is given to another is new, unless it gets one too.
    fn correct(&mut self, pairs: &[(usize, Option<uuid::Uuid>)], matcher: &Matcher<'_>) {
        let id_of = |offer: &Offer| matcher.history(offer.index).id;
        let given: HashSet<_> = pairs.iter().filter_map(|(_, id)| *id).collect();
        for (_, offer) in &mut self.proposed {
            offer.take_if(|offer| given.contains(&id_of(&self.offers[*offer])));
        }
        for (number, id) in pairs {
            if let Some((_, offer)) = self.proposed.get_mut(*number) {
                *offer = self.offers.iter().position(|own| Some(id_of(own)) == *id);
            }
        }
    }

    fn proposal(&self, matcher: &Matcher<'_>) -> Proposal {
        let mut pairings = Vec::new();
        for &(ordinal, offer) in &self.proposed {
            let statement = &matcher.incoming[ordinal];
            pairings.push(Pairing {
                incoming: statement.fields.clone(),
                position: statement.position,
                candidate: offer,
            });
        }
        let mut candidates = Vec::new();
        for offer in &self.offers {
            candidates.push(crate::Candidate {
                id: matcher.history(offer.index).id,
                fields: offer.fields.clone(),
            });
        }
        Proposal {
            doubt: self.doubt,
            pairings,
            candidates,
        }
    }

    /// An answer holds while the proposal is the same, and the connections that it pairs are where
    /// and what they were. Others' edits to their other fields are merged as ever.
    fn masters_side(&self, matcher: &Matcher<'_>) -> impl serde::Serialize {
        let shown = [Field::LABEL, Field::PARTNERS, Field::TYPE, Field::GEOMETRY];
        let mut offers = Vec::new();
        for offer in &self.offers {
            let history = matcher.history(offer.index);
            let mut fields = history.head.fields.clone();
            if self.proposed.len() > 1 {
                fields.retain(|field, _| shown.contains(field));
            }
            offers.push((history.id, fields));
        }
        (self.proposed.clone(), offers)
    }
}

/// The answers to two questions have given one connection to both.
fn refuse_second_claim(matcher: &mut Matcher<'_>, ordinal: usize) {
    let statement = &matcher.incoming[ordinal];
    let message = format!(
        "{} cannot be the connection that its answer names, because another one is; change one of the answers",
        statement.fields.title()
    );
    matcher
        .matching
        .diagnostics
        .error(statement.position, message);
    matcher.settle(ordinal, Identity::Idle);
}
