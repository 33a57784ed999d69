//! Groups and the root. They merge like connections, but need no search: a group is its set of partners.

use std::borrow::Cow;
use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use uuid::Uuid;

use super::conflict::{Subject, SubjectKey};
use super::connections::Seen;
use super::fields::Sides;
use super::identity::Mode;
use super::{Change, Merger, Scope};
use jointbase_model::history::{History, ROOT, Version};
use jointbase_model::schema::Node;
use jointbase_model::{Field, Fields, Group, Partners, Value};

/// The fields that groups and the root will have, where they differ from the stored ones.
type Results = BTreeMap<Uuid, Fields>;

fn with_partners(mut fields: Fields, partners: &Partners) -> Fields {
    fields.set(Field::PARTNERS, Value::Partners(partners.clone()));
    fields
}

impl<'a> Merger<'a> {
    pub(super) fn shared(&mut self, root: Fields, groups: Vec<Group>, seen: &Seen) {
        let stored: HashMap<Uuid, &'a History> = self
            .stored
            .shared
            .iter()
            .map(|history| (history.id, history))
            .collect();
        let mut results = self.follow_renamed_parts(&stored, seen);
        let mut incoming = vec![(ROOT, None, root, None)];
        let mut described = HashSet::default();
        for Group {
            partners,
            fields,
            position,
            ..
        } in groups
        {
            let id = partners.group_id();
            if seen.groups.contains(&partners) || stored.contains_key(&id) || position.is_none() {
                described.insert(id);
                incoming.push((id, Some(partners), fields, position));
            } else if self.outcome.conflicts.is_empty()
                && fields
                    .keys()
                    .any(|field| !matches!(field.node, Node::PID | Node::PNAME))
            {
                let message = format!(
                    "no connection ends up between {}, so that group's contacts and appdata are not used",
                    partners.in_words()
                );
                self.diagnostics.warn(position, message);
            }
        }
        // A complete file that has a group without fields says that they are gone.
        for history in self.stored.shared.iter().filter(|history| {
            self.options.scope != Scope::Partial && !described.contains(&history.id)
        }) {
            let partners = history
                .head
                .fields
                .partners()
                .filter(|partners| seen.groups.contains(*partners));
            incoming.extend(
                partners.map(|partners| (history.id, Some(partners.clone()), Fields::new(), None)),
            );
        }

        let revision = self.revision.or(seen.revision);
        for (id, partners, mut fields, position) in incoming {
            let blank = History::new(id, Version::after(None, Fields::new(), 0));
            let history = stored.get(&id).copied().unwrap_or(&blank);
            let mut master = Cow::Borrowed(&history.head);
            if let Some(renamed) = results.get(&id) {
                master.to_mut().fields = renamed.clone();
            }
            if let Some(partners) = partners.as_ref().filter(|_| !master.exists()) {
                master.to_mut().fields = with_partners(Fields::new(), partners);
            }
            let base = self.base(history, revision);
            let echoed = self.align(&mut fields, &base, &master);
            let subject = Subject {
                key: SubjectKey::Stored(id),
                id: Some(id),
                is_connection: false,
                fields: &master.fields,
                position,
                allows_both: false,
            };
            let sides = Sides {
                base: base.fields.as_deref(),
                master: &master,
                incoming: &fields,
                withheld: None,
                mode: Mode::Stamped,
            };
            let merged = self.merge_fields(&subject, &sides);
            if let Some((partners, merged)) = partners
                .as_ref()
                .zip(merged.as_ref())
                .filter(|_| position.is_some())
            {
                let futility = self.why_futile(partners, &master.fields, merged, seen);
                futility
                    .into_iter()
                    .for_each(|message| self.diagnostics.warn(position, message));
            }
            let said: Fields = fields.into_iter().chain(echoed).collect();
            if !said.is_empty() {
                let said = partners.iter().fold(said, with_partners);
                self.remember(history, &base, &said, merged.as_ref().or(results.get(&id)));
            }
            results.extend(merged.map(|merged| (id, merged)));
        }

        for (id, mut fields) in results {
            if fields.keys().all(|field| *field == Field::PARTNERS) {
                fields = Fields::new();
            }
            let before = stored.get(&id).map(|history| &history.head);
            if before.map_or(!fields.is_empty(), |before| before.fields != fields) {
                let after = Version::after(before, fields, self.next_revision());
                self.outcome.shared.push(Change {
                    id,
                    before: before.cloned().map(Box::new),
                    after,
                });
            }
        }
    }

    /// Why a change to a group does not reach the connections that the file means it for, if so.
    fn why_futile(
        &self,
        partners: &Partners,
        before: &Fields,
        after: &Fields,
        seen: &Seen,
    ) -> Option<String> {
        let has_changed = |node| before.under(node).ne(after.under(node));
        let group = partners.in_words();
        if !seen.groups.contains(partners)
            && self.outcome.conflicts.is_empty()
            && self.options.scope != Scope::Literal
        {
            return (has_changed(Node::CONTACT) || has_changed(Node::APPDATA)).then(|| {
            format!("none of this file's connections is between {group} any more, so its change to that group does not reach them")
        });
        }
        let example = self
            .notes
            .with_own_contacts
            .get(partners)
            .filter(|_| has_changed(Node::CONTACT))?;
        Some(format!(
            "the new contacts between {group} do not reach connections that have their own in the master, such as {example}; a complete file or an edit removes those"
        ))
    }

    /// When a pid turns out to be a labelled part, its connections take the label, and their groups' fields move along.
    fn follow_renamed_parts(&mut self, stored: &HashMap<Uuid, &History>, seen: &Seen) -> Results {
        let mut results = Results::new();
        if std::ptr::eq(self.master, self.stored) {
            return results;
        }
        let changed: HashSet<Uuid> = self
            .outcome
            .connections
            .iter()
            .map(|change| change.id)
            .collect();
        let mut moved = HashSet::default();
        for (index, history) in self.stored.connections.iter().enumerate() {
            let Some(fields) = self.renamed_head(index) else {
                continue;
            };
            if !seen.matched[index] && !changed.contains(&history.id) {
                let after = Version::after(Some(&history.head), fields, self.next_revision());
                self.outcome.connections.push(Change {
                    id: history.id,
                    before: Some(Box::new(history.head.clone())),
                    after,
                });
            }
            let Some(old) = history
                .head
                .fields
                .partners()
                .filter(|old| moved.insert(*old))
            else {
                continue;
            };
            let Some(renaming) = self.aliases.renaming(old) else {
                continue;
            };
            let head = |id| {
                stored
                    .get(&id)
                    .map(|history| history.head.fields.clone())
                    .unwrap_or_default()
            };
            let (new, carried) = (
                renaming.partners(),
                self.aliases.rename_group(&renaming, &head(old.group_id())),
            );
            results.insert(old.group_id(), Fields::new());
            let target = results
                .entry(new.group_id())
                .or_insert_with(|| head(new.group_id()));
            for (field, value) in with_partners(carried, &new) {
                match target.get(&field) {
                    None => target.set(field, value),
                    Some(kept) if !kept.same(&value) => {
                        let groups = format!(
                            "the group of {} joins that of {}",
                            old.in_words(),
                            new.in_words()
                        );
                        self.diagnostics.warn(
                            None,
                            format!("{groups}, whose {field} stays {kept} rather than {value}"),
                        );
                    }
                    Some(_) => {}
                }
            }
        }
        results
    }
}
