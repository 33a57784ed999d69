//! The base: what the sender last knew of something.

use std::borrow::Cow;

use jointbase_model::history::History;
use jointbase_model::{Field, Fields, Revision, Value};

use crate::{Change, Snapshot};

/// What one source last said of one connection, group or root.
///
/// Mostly that is just what the master held at some revision, so only the difference is kept.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Memory {
    /// The revision that the source's copy was taken from.
    pub took: Option<Revision>,
    /// The revision whose version `said` is laid over.
    pub mirrors: Option<Revision>,
    pub said: Fields,
    /// The source has said that it no longer has it.
    pub dropped: bool,
    /// Values of its own that someone has reverted. It is asked before they land again.
    pub overruled: Fields,
}

impl Memory {
    /// Of a copy that was taken at `revision`, and has not been changed.
    pub fn of_copy(revision: Revision) -> Self {
        Self {
            took: Some(revision),
            mirrors: Some(revision),
            ..Self::default()
        }
    }

    /// Of a source that knows just these fields.
    pub fn of_own(said: Fields, took: Option<Revision>) -> Self {
        Self {
            took,
            said,
            ..Self::default()
        }
    }

    /// Of a source that has nothing to do with it any more. Unlike having no memory at all, this
    /// keeps the source from being asked about it once it is deleted.
    pub fn forgotten(&self) -> Self {
        Self {
            took: self.took,
            dropped: true,
            ..Self::default()
        }
    }

    /// Makes it what it was before the source's push at `pushed`, which `revert` has taken back.
    /// The same file, pushed again, is then matched and merged afresh.
    ///
    /// Where the revert overrules the source, what it pushes again is asked about.
    pub fn take_back(
        &mut self,
        revert: &Change,
        pushed: Revision,
        overrules: impl Fn(&Field) -> bool,
    ) {
        let mirrors_push = self.mirrors.is_some_and(|revision| revision >= pushed);
        for (field, reverted, restored) in revert.fields_before().zip(&revert.after.fields) {
            let is_its_word = match self.said.get(field) {
                Some(said) => Value::agree(field.node, Some(said), reverted),
                None => mirrors_push,
            };
            if reverted == restored || !is_its_word {
                continue;
            }
            self.said
                .set(field.clone(), restored.cloned().unwrap_or(Value::Unset));
            if overrules(field) {
                self.overruled
                    .set(field.clone(), reverted.cloned().unwrap_or(Value::Unset));
            }
        }
    }

    /// Whether the source knows it by a label, ident, partners or place that the master may never
    /// have had.
    pub fn strays(&self) -> bool {
        let leads = [Field::LABEL, Field::IDENT, Field::PARTNERS, Field::GEOMETRY];
        leads.iter().any(|field| self.said.has(field))
    }

    /// Takes in a change that an earlier, held push of this source has only now made.
    ///
    /// Otherwise the source's later word on those fields would look like no edit. A field that
    /// someone was asked about is left alone, so that their answer stands.
    pub fn catch_up(&mut self, change: &Change, was_asked: impl Fn(&Field) -> bool) {
        if change.deletes() {
            self.dropped = true;
            return;
        }
        for (field, old, new) in change.fields_before().zip(&change.after.fields) {
            if old != new && *field != Field::IDENT && !was_asked(field) {
                self.said
                    .set(field.clone(), new.cloned().unwrap_or(Value::Unset));
            }
        }
    }

    /// What the source knows of it, if anything. `history` must have the version that it mirrors.
    pub fn knowledge<'a>(&self, history: &'a History) -> Option<Cow<'a, Fields>> {
        let mirrored = self
            .mirrors
            .and_then(|revision| history.fields_at(revision));
        if self.said.is_empty() {
            return mirrored.map(Cow::Borrowed);
        }
        Some(Cow::Owned(
            mirrored.unwrap_or(Fields::NONE).overlaid(&self.said),
        ))
    }
}

/// What the sender knew of one connection, group or root.
pub(crate) struct Base<'a> {
    /// None if it knew nothing of it.
    pub fields: Option<Cow<'a, Fields>>,
    /// `fields`, as a memory.
    pub memory: Cow<'a, Memory>,
    /// This very source has sent it before.
    pub was_sent: bool,
}

impl<'a> Base<'a> {
    /// The master at `revision`, overlaid with what the source has said since it took that revision.
    pub fn of(history: &'a History, revision: Option<Revision>, master: &'a Snapshot) -> Self {
        if let Some(memory) = master.memory.get(&history.id)
            && (revision.is_none() || memory.took == revision)
        {
            return Self {
                fields: memory.knowledge(history),
                memory: Cow::Borrowed(memory),
                was_sent: true,
            };
        }
        let fields = revision.and_then(|revision| history.fields_at(revision));
        let mirrors = if fields.is_some() { revision } else { None };
        Self {
            fields: fields.map(Cow::Borrowed),
            memory: Cow::Owned(Memory {
                took: revision,
                mirrors,
                ..Memory::default()
            }),
            was_sent: false,
        }
    }

    pub fn known(&self) -> Option<&Fields> {
        self.fields.as_deref()
    }

    /// Whether all that the sender knows is what it has said itself, as with a CAD system that
    /// never reads back.
    pub fn is_own_work(&self) -> bool {
        self.was_sent && self.memory.took.is_none()
    }

    /// Whether the sender knew the head's very version, and has said nothing else since.
    pub fn is_head_of(&self, history: &History) -> bool {
        let mirrors_head = self
            .memory
            .mirrors
            .is_some_and(|revision| revision >= history.head.since);
        mirrors_head && history.head.exists() && self.memory.said.is_empty()
    }

    /// Whether `value` is another than the sender knew. Idents are not compared: they are local to a file.
    pub fn differs(&self, field: &Field, value: &Value) -> bool {
        let known = self.known().and_then(|known| known.get(field));
        *field != Field::IDENT && !Value::agree(field.node, Some(value), known)
    }

    /// The memory of a source that no longer has it.
    pub fn dropped(&self) -> Memory {
        Memory {
            dropped: true,
            ..self.memory.as_ref().clone()
        }
    }
}

/// The source's memory now that it has said `said`, unless it is what the snapshot has.
///
/// `merged` is what the master becomes, if it changes.
pub(crate) fn remember(
    history: &History,
    base: &Base<'_>,
    said: &Fields,
    merged: Option<&Fields>,
    master: &Snapshot,
) -> Option<Memory> {
    let mut memory = base.memory.as_ref().clone();
    memory.dropped = false;
    memory.overruled.retain(|field, _| !said.has(field));
    let known = base.known().unwrap_or(Fields::NONE);
    if said
        .iter()
        .any(|(field, value)| is_news(field, value, known))
    {
        let knowledge = match base.known() {
            Some(known) => Cow::Owned(known.overlaid(said)),
            None => Cow::Borrowed(said),
        };
        let (result, revision) = match merged {
            Some(merged) => (merged, master.next_revision()),
            None => (&history.head.fields, master.head),
        };
        if agree_but_for_idents(&knowledge, result) {
            memory.mirrors = Some(revision);
            memory.said = own_ident(&knowledge, result);
        } else {
            add_news(&mut memory.said, said, known, &knowledge);
        }
    }
    if master.memory.get(&history.id) == Some(&memory) {
        return None;
    }
    Some(memory)
}

/// A value that differs only in spelling is no news. If it were remembered, a slow drift would
/// never reach the master.
fn is_news(field: &Field, value: &Value, known: &Fields) -> bool {
    match known.get(field) {
        Some(known) => !known.same(value),
        None => value.given().is_some(),
    }
}

fn agree_but_for_idents(one: &Fields, other: &Fields) -> bool {
    let mut pairs = one.zip(other);
    pairs.all(|(field, a, b)| *field == Field::IDENT || Value::agree(field.node, a, b))
}

/// The sender's ident alone, if the master's is another.
fn own_ident(knowledge: &Fields, master: &Fields) -> Fields {
    let mut fields = Fields::new();
    if knowledge.ident() != master.ident() {
        fields.assign(&Field::IDENT, knowledge.get(&Field::IDENT));
    }
    fields
}

fn add_news(remembered: &mut Fields, said: &Fields, known: &Fields, knowledge: &Fields) {
    for (field, value) in said.iter() {
        if is_news(field, value, known) {
            remembered.set(field.clone(), value.clone());
        }
    }
    // Fields that went with an old type must not show through when that type comes back.
    for field in known.keys() {
        if !knowledge.has(field) {
            remembered.set(field.clone(), Value::Unset);
        }
    }
}
