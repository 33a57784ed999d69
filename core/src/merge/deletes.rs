//! Deleting connections, on request or because a complete file omits them.

use super::conflict::{Subject, SubjectKey};
use super::connections::Seen;
use super::memory::Base;
use super::{Change, ConflictKind, Merger, Scope, Take};
use jointbase_model::history::{History, Version};
use jointbase_model::{Field, Fields, Value};

/// Whether deleting so many of what the sender had needs `force`.
pub(super) fn is_mass_delete(doomed: usize, had: usize) -> bool {
    doomed > 10 && doomed * 4 > had
}

impl<'a> Merger<'a> {
    pub(super) fn omitted_connections(&mut self, seen: &Seen) {
        let histories = &self.master.connections;
        let (mut had, mut omitted) = (0, Vec::new());
        for (index, history) in histories
            .iter()
            .enumerate()
            .filter(|_| self.options.scope != Scope::Partial)
        {
            let base = self.base(history, self.revision);
            if !self.sender_had(history, &base) {
                continue;
            }
            had += usize::from(history.head.exists());
            if !seen.matched[index] {
                omitted.push((index, base));
            }
        }
        let doomed = omitted
            .iter()
            .map(|(index, _)| &histories[*index])
            .filter(|h| h.head.exists() && !self.spared.contains(&h.id))
            .count();
        if self.options.scope == Scope::Complete
            && is_mass_delete(doomed, had)
            && !self.options.force
        {
            let message = format!(
                "this would delete {doomed} of the {had} connections that the sender had; if that is meant, use force"
            );
            return self.diagnostics.error(None, message);
        }
        if self.options.scope == Scope::Complete
            && had == 0
            && histories.iter().any(|history| history.head.exists())
        {
            let message = "the file is said to be complete, but nothing is known of what its source had, so nothing is deleted";
            self.diagnostics.warn(None, message.into());
        }
        for (index, base) in omitted {
            let history = &histories[index];
            let fields = &history.head.fields;
            let key = SubjectKey::Stored(history.id);
            if !self.spared.contains(&history.id) {
                let subject = Subject {
                    key,
                    id: Some(history.id),
                    is_connection: true,
                    fields,
                    position: None,
                    allows_both: false,
                };
                self.delete(&subject, index, &base);
            }
            self.remember_dropped(history, &base);
        }
    }

    /// A stamped file is a new working copy, so what its source had before counts only if it was added to this copy.
    fn sender_had(&self, history: &History, base: &Base<'_>) -> bool {
        let exported = self.export.as_ref().and_then(|export| {
            Some(
                export.covers(history.fields_at(export.revision)?)
                    || self.master.selected.binary_search(&history.id).is_ok(),
            )
        });
        !base.memory.dropped && exported.unwrap_or(base.is_remembered())
    }

    pub(super) fn delete(&mut self, subject: &Subject<'_>, index: usize, base: &Base<'_>) {
        let master = &self.master.connections[index].head;
        if !master.exists() {
            return;
        }
        let known = base.fields.as_deref();
        let is_unknown = |(field, value): &(&Field, &Value)| {
            **field != Field::IDENT
                && !Value::agree(
                    field.node,
                    Some(value),
                    known.and_then(|known| known.get(field)),
                )
        };
        let unknown: Vec<_> = master.fields.iter().filter(is_unknown).collect();
        if let Some((field, _)) = unknown
            .iter()
            .find(|(_, value)| **value != Value::Present)
            .or(unknown.first())
        {
            let mut conflict = subject
                .conflict(ConflictKind::Delete, Some(field), &master.fields)
                .showing(field, known, &master.fields, None);
            conflict.incoming_text = "deleted with its connection".into();
            conflict.master_revision = Some(master.written(field));
            let others = Vec::from_iter(
                unknown
                    .iter()
                    .filter(|(other, _)| other != field)
                    .map(|(other, _)| other.to_string()),
            );
            let reason = (!others.is_empty()).then(|| {
                format!(
                    "the sender has not seen the master's {} either",
                    others.join(", ")
                )
            });
            if self.ask(conflict.because(reason)) != Some(&Take::Incoming) {
                return;
            }
        }
        if self.may_add_or_delete(subject, Some(master), "deleted") {
            let history = &self.stored.connections[index];
            let after = Version::after(None, Fields::new(), self.next_revision());
            self.outcome.connections.push(Change {
                id: history.id,
                before: Some(Box::new(history.head.clone())),
                after,
            });
        }
    }
}
