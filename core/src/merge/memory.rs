//! The base: what the sender last knew of something.

use std::borrow::Cow;

use super::{Change, Merger};
use jointbase_model::history::History;
use jointbase_model::{Field, Fields, Revision, Value};

/// What one source last said of one connection, group or root.
///
/// Mostly that is just what the master held at some revision, so only the difference to that is kept.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Memory {
    /// The revision that the source's copy was taken from.
    pub took: Option<Revision>,
    /// The revision whose version `said` is laid over.
    pub mirrors: Option<Revision>,
    pub said: Fields,
    /// The source has said that it no longer has it.
    pub dropped: bool,
}

impl Memory {
    /// Whether the source knows it by a label, ident or place that a search of the master might not find.
    pub fn strays(&self) -> bool {
        [Field::LABEL, Field::IDENT, Field::GEOMETRY]
            .iter()
            .any(|field| self.said.has(field))
    }

    /// Takes in a change that an earlier, held push of this source has only now made.
    ///
    /// Otherwise the source's later word on those fields would look like no edit. A field that someone was asked about
    /// is left alone, so that their answer stands.
    pub fn catch_up(&mut self, change: &Change, was_asked: impl Fn(&Field) -> bool) {
        self.dropped |= change.deletes();
        let before = change
            .before
            .as_ref()
            .map_or(Fields::NONE, |before| &before.fields);
        for (field, old, new) in before
            .zip(&change.after.fields)
            .filter(|_| !change.deletes())
        {
            if old != new && *field != Field::IDENT && !was_asked(field) {
                self.said
                    .set(field.clone(), new.cloned().unwrap_or(Value::Unset));
            }
        }
    }

    pub(super) fn knowledge<'a>(&'a self, history: &'a History) -> Option<Cow<'a, Fields>> {
        match (
            self.mirrors
                .and_then(|revision| history.fields_at(revision)),
            self.said.is_empty(),
        ) {
            (mirrored, true) => mirrored.map(Cow::Borrowed),
            (Some(mirrored), false) => Some(Cow::Owned(mirrored.overlaid(&self.said))),
            (None, false) => Some(Cow::Owned(Fields::new().overlaid(&self.said))),
        }
    }
}

pub(super) struct Base<'a> {
    /// None if the sender knew nothing of it.
    pub fields: Option<Cow<'a, Fields>>,
    /// `fields`, as a memory.
    pub memory: Cow<'a, Memory>,
}

impl Base<'_> {
    /// Whether this very source has sent it before.
    pub fn is_remembered(&self) -> bool {
        matches!(self.memory, Cow::Borrowed(_))
    }
}

impl<'a> Merger<'a> {
    /// The master at `revision`, overlaid with what this source has said since it took that revision.
    pub(super) fn base<'h>(&self, history: &'h History, revision: Option<Revision>) -> Base<'h>
    where
        'a: 'h,
    {
        match self
            .master
            .memory
            .get(&history.id)
            .filter(|memory| revision.is_none() || memory.took == revision)
        {
            Some(memory) => Base {
                fields: memory.knowledge(history),
                memory: Cow::Borrowed(memory),
            },
            None => {
                let fields = revision.and_then(|revision| history.fields_at(revision));
                let memory = Memory {
                    took: revision,
                    mirrors: fields.and(revision),
                    ..Memory::default()
                };
                Base {
                    fields: fields.map(Cow::Borrowed),
                    memory: Cow::Owned(memory),
                }
            }
        }
    }

    /// Notes that the source has said `said`. `merged` is what the master becomes, if it changes.
    pub(super) fn remember(
        &mut self,
        history: &History,
        base: &Base<'_>,
        said: &Fields,
        merged: Option<&Fields>,
    ) {
        let known = base.fields.as_deref();
        // A value that only differs in spelling is no news, or a slow drift would never reach the master.
        let is_news =
            |(field, value): &(&Field, &Value)| match known.and_then(|known| known.get(field)) {
                Some(known) => !known.same(value),
                None => value.given().is_some(),
            };
        let mut memory = Memory {
            dropped: false,
            ..base.memory.as_ref().clone()
        };
        if said.iter().any(|entry| is_news(&entry)) {
            let knowledge = known.map_or(Cow::Borrowed(said), |known| {
                Cow::Owned(known.overlaid(said))
            });
            let (result, revision) = merged
                .map_or((&history.head.fields, self.master.head), |merged| {
                    (merged, self.next_revision())
                });
            if knowledge
                .zip(result)
                .all(|(field, a, b)| *field == Field::IDENT || Value::agree(field.node, a, b))
            {
                let ident = knowledge
                    .ident()
                    .filter(|ident| Some(*ident) != result.ident());
                memory.said = ident
                    .map(|ident| (Field::IDENT, Value::Integer(ident)))
                    .into_iter()
                    .collect();
                memory.mirrors = Some(revision);
            } else {
                let news = said
                    .iter()
                    .filter(is_news)
                    .map(|(field, value)| (field.clone(), value.clone()));
                // What went with an old type must not show through when that type comes back.
                let gone = known
                    .into_iter()
                    .flat_map(Fields::keys)
                    .filter(|field| !knowledge.has(field));
                memory.said = memory
                    .said
                    .into_iter()
                    .chain(news)
                    .chain(gone.map(|field| (field.clone(), Value::Unset)))
                    .collect();
            }
        }
        if self.master.memory.get(&history.id) != Some(&memory) {
            self.outcome.memory.push((history.id, memory));
        }
    }

    pub(super) fn remember_dropped(&mut self, history: &History, base: &Base<'_>) {
        self.outcome.memory.push((
            history.id,
            Memory {
                dropped: true,
                ..base.memory.as_ref().clone()
            },
        ));
    }
}
