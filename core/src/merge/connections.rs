//! What becomes of each incoming connection: it is merged into its match, restores it, or is added.

use foldhash::{HashMap, HashSet};
use uuid::Uuid;

use super::conflict::{Subject, SubjectKey};
use super::fields::Sides;
use super::identity::{Identity, Mode};
use super::memory::Base;
use super::{Change, ConflictKind, Memory, Merger, Scope, Take, align, incoming, lists};
use crate::settings::Others;
use jointbase_model::diagnostic::Diagnostics;
use jointbase_model::history::{History, Version};
use jointbase_model::rules;
use jointbase_model::schema::Node;
use jointbase_model::{Connection, Dimension, Field, Fields, Intent, Partners, Revision, Value};

/// What the later stages need to know of the incoming connections.
pub(super) struct Seen {
    /// For each connection of the snapshot, whether the contribution has it.
    pub matched: Vec<bool>,
    /// The sets of partners that its connections end up with.
    pub groups: HashSet<Partners>,
    /// The revision of its stamps, if they agree and are this project's.
    pub revision: Option<Revision>,
}

/// Things that a tool does to a whole file, and that deserve one warning each.
#[derive(Default)]
pub(super) struct Notes {
    pub foreign_stamps: usize,
    pub other_idents: usize,
    pub foreign_partners: HashSet<Partners>,
    pub highest_ident: i64,
    /// For each set of partners, a connection that keeps a contact list which the file does not state.
    pub with_own_contacts: HashMap<Partners, String>,
}

impl Notes {
    pub fn report(self, diagnostics: &mut Diagnostics) {
        let mut note = |count: usize, what: &str| {
            if count > 0 {
                diagnostics.warn(
                    None,
                    format!(
                        "{count} connection{} {what}",
                        if count == 1 { " has" } else { "s have" }
                    ),
                );
            }
        };
        note(
            self.foreign_stamps,
            "a stamp that fits nothing in this project; it is ignored",
        );
        note(
            self.other_idents,
            "another ident than in the master; an ident never changes, so the master's stays",
        );
        let mut foreign = Vec::from_iter(self.foreign_partners);
        foreign.sort();
        for partners in foreign {
            let advice = "give label and pid together once, or load a part map";
            diagnostics.warn(
                None,
                format!(
                    "not all of {} are known parts, so the master's partners stay; {advice}",
                    partners.in_words()
                ),
            );
        }
    }
}

impl<'a> Merger<'a> {
    pub(super) fn connections(&mut self, incoming: Vec<Connection>) -> Seen {
        let identities = self.identify(&incoming);
        let revision =
            incoming::common_revision(&incoming).filter(|_| self.notes.foreign_stamps == 0);
        let mut seen = Seen {
            matched: vec![false; self.master.connections.len()],
            groups: HashSet::default(),
            revision,
        };
        let mut last_group = None;
        for (ordinal, (connection, identity)) in incoming.into_iter().zip(identities).enumerate() {
            self.notes.highest_ident = self
                .notes
                .highest_ident
                .max(connection.fields.ident().unwrap_or_default());
            let changes = self.outcome.connections.len();
            let mut unchanged = None;
            match identity {
                Identity::New => self.add(ordinal, connection),
                Identity::Undecided => {}
                Identity::Found {
                    index,
                    revision,
                    mode,
                } => {
                    seen.matched[index] = true;
                    unchanged = Some(&self.master.connections[index].head);
                    self.update(ordinal, connection, index, revision, mode);
                }
            }
            let result = self
                .outcome
                .connections
                .get(changes)
                .map(|change| &change.after)
                .or(unchanged);
            if let Some(partners) = result
                .and_then(|version| version.fields.partners())
                .filter(|p| last_group.as_ref() != Some(*p))
            {
                seen.groups.insert(partners.clone());
                last_group = Some(partners.clone());
            }
        }
        seen
    }

    fn add(&mut self, ordinal: usize, connection: Connection) {
        let Connection {
            mut fields,
            position,
            dimension,
            ..
        } = connection;
        let is_fragment = fields.geometry().is_none()
            || (fields.connection_type().is_none() && dimension == Some(Dimension::Point));
        if is_fragment {
            let message = format!(
                "{} matches no connection of the master, and a new one needs a place and a type",
                fields.title()
            );
            return self.diagnostics.error(position, message);
        }
        if fields.connection_type().is_none() && fields.dimension() == Some(Dimension::Line) {
            fields.assign(
                &Field::TYPE,
                Node::TOP.type_named("seamweld").map(Value::Type).as_ref(),
            );
        }
        if fields.partners().is_none() {
            fields.set(Field::PARTNERS, Value::Partners(Partners::default()));
        }
        if self.options.scope != Scope::Literal {
            align::assign_appdata(&mut fields, self.options.role, None, &Fields::new(), false);
        }
        for violation in rules::violations(&fields) {
            self.diagnostics.error(
                position,
                format!("{} is new, and {}", fields.title(), violation.message),
            );
        }
        let subject = Subject {
            key: SubjectKey::Incoming(ordinal),
            id: None,
            is_connection: true,
            fields: &fields,
            position,
            allows_both: false,
        };
        if self.may_add_or_delete(&subject, None, "added") {
            let id = Uuid::from_u128(
                self.options
                    .first_id
                    .as_u128()
                    .wrapping_add(ordinal as u128),
            );
            self.outcome.memory.push((
                id,
                Memory {
                    took: self.revision,
                    mirrors: Some(self.next_revision()),
                    ..Memory::default()
                },
            ));
            self.outcome.connections.push(Change {
                id,
                before: None,
                after: Version::after(None, fields, self.next_revision()),
            });
        }
    }

    /// Whether the owners of `connection`, if there are any, let it happen.
    pub(super) fn may_add_or_delete(
        &mut self,
        subject: &Subject<'_>,
        master: Option<&Version>,
        wish: &str,
    ) -> bool {
        let Some(guard) = self.master.settings.guard(None, self.options.role) else {
            return true;
        };
        if guard.others == Others::Ignore {
            self.ignore(subject, None, wish.into(), guard);
            return false;
        }
        let mut conflict = subject
            .conflict(
                ConflictKind::Ownership,
                None,
                &master.map(|master| &master.fields),
            )
            .guarded_by(Some(guard));
        conflict.incoming_text = wish.into();
        conflict.master_revision = master.map(|master| master.since);
        if master.is_some_and(Version::exists) {
            conflict.master_text = "present".into();
        }
        self.ask(conflict) == Some(&Take::Incoming)
    }

    fn update(
        &mut self,
        ordinal: usize,
        connection: Connection,
        index: usize,
        revision: Option<Revision>,
        mode: Mode,
    ) {
        let history = &self.master.connections[index];
        let (master, base) = (history.last_alive(), self.base(history, revision));
        let subject = Subject {
            key: SubjectKey::Incoming(ordinal),
            id: Some(history.id),
            is_connection: true,
            fields: &master.fields,
            position: connection.position,
            allows_both: mode == Mode::Recognised,
        };
        if connection.intent == Intent::Delete {
            return self.delete(&subject, index, &base);
        }
        let mut incoming = connection.fields;
        if connection.is_type_assumed {
            align::adopt_type(
                &mut incoming,
                base.fields
                    .as_deref()
                    .filter(|known| known.has(&Field::TYPE))
                    .unwrap_or(&master.fields),
            );
        }
        if let Some(sheets) = connection.sheets
            && let Err(problem) = lists::state_sheets(
                &mut incoming,
                sheets,
                base.fields.as_deref(),
                &master.fields,
            )
        {
            self.diagnostics.warn(connection.position, problem);
        }
        // Most of a large file is as its sender got it, and as the master still has it.
        let knows_head = base
            .fields
            .as_deref()
            .is_some_and(|known| std::ptr::eq(known, &history.head.fields));
        if knows_head && incoming == history.head.fields && self.renamed_head(index).is_none() {
            return self.remember(history, &base, Fields::NONE, None);
        }
        let (withheld, said) = if connection.intent == Intent::Edit {
            (
                None,
                align::assign_appdata(&mut incoming, self.options.role, None, &Fields::new(), true),
            )
        } else {
            if connection.has_contacts_of_group
                && self.repeats_contacts_of_group(&incoming, &master.fields, revision)
            {
                incoming.retain(|field, _| field.node != Node::CONTACT);
            }
            self.translate(&mut incoming, &base, master)
        };
        let sides = Sides {
            base: base.fields.as_deref(),
            master,
            incoming: &incoming,
            withheld: withheld.as_ref(),
            mode,
        };
        let merged = if mode == Mode::MasterWins {
            None
        } else if history.head.exists() {
            self.merge_fields(&subject, &sides)
        } else if self.comes_back(&subject, history, &base, revision, &incoming) {
            let sides = Sides {
                base: sides.base.or(Some(&master.fields)),
                ..sides
            };
            Some(
                self.merge_fields(&subject, &sides)
                    .unwrap_or_else(|| master.fields.clone()),
            )
        } else {
            None
        };
        let said = if said.is_empty() {
            incoming
        } else {
            incoming.into_iter().chain(said).collect()
        };
        self.remember(history, &base, &said, merged.as_ref());
        let stored = &self.stored.connections[index].head;
        if let Some(fields) = merged.or_else(|| self.renamed_head(index)) {
            let after = Version::after(
                Some(self.stored.connections[index].last_alive()),
                fields,
                self.next_revision(),
            );
            self.outcome.connections.push(Change {
                id: history.id,
                before: Some(Box::new(stored.clone())),
                after,
            });
        }
    }

    /// Leaves in `incoming` what a file wants of the master, in the master's terms.
    ///
    /// It returns partners that are unknown, and what else the sender has said or is taken to know.
    fn translate(
        &mut self,
        incoming: &mut Fields,
        base: &Base<'_>,
        master: &Version,
    ) -> (Option<Value>, Fields) {
        let (known, mut said, mut withheld) = (base.fields.as_deref(), Fields::new(), None);
        for exact in known
            .into_iter()
            .chain([&master.fields])
            .filter(|_| self.is_list)
        {
            lists::sharpen(incoming, exact);
        }
        if self.options.scope != Scope::Literal {
            withheld = self.withhold_no_opinion(incoming, &master.fields);
            said = align::sharpen_types(incoming, known, &master.fields);
        }
        // They are its base for the day when the project learns what they mean.
        said.assign(
            &Field::PARTNERS,
            withheld
                .as_ref()
                .filter(|_| known.and_then(Fields::partners).is_none()),
        );
        align::number_sides(incoming, known, &master.fields);
        self.align(incoming, base, master)
            .into_iter()
            .for_each(|(field, value)| said.set(field, value));
        self.withhold_ident(incoming, base, &master.fields, &mut said);
        if master
            .fields
            .under(Node::CONTACT)
            .any(|(field, _)| !incoming.has(field))
        {
            self.notes.with_own_contacts.extend(
                master
                    .fields
                    .partners()
                    .map(|partners| (partners.clone(), master.fields.title())),
            );
        }
        (withheld, said)
    }

    /// The connection's fields, if they change merely because one of its parts goes by another name now.
    pub(super) fn renamed_head(&self, index: usize) -> Option<Fields> {
        let (renamed, stored) = (
            &self.master.connections[index].head.fields,
            &self.stored.connections[index].head.fields,
        );
        (!std::ptr::eq(renamed, stored) && renamed != stored).then(|| renamed.clone())
    }

    /// Takes out an empty label, and partners that are empty or unknown. It returns unknown partners.
    fn withhold_no_opinion(&mut self, incoming: &mut Fields, master: &Fields) -> Option<Value> {
        if incoming.label() == Some("") {
            incoming.remove(&Field::LABEL);
        }
        let (partners, known) = incoming
            .partners()
            .zip(master.partners())
            .filter(|(partners, known)| partners != known)?;
        let is_foreign = align::has_foreign_names(partners, known);
        if is_foreign {
            self.notes.foreign_partners.insert(partners.clone());
        }
        (is_foreign || partners.is_empty())
            .then(|| incoming.remove(&Field::PARTNERS))
            .flatten()
            .filter(|_| is_foreign)
    }

    /// A list that a group has handed down is no news if it is the master's group's list, or was when the sender knew it.
    fn repeats_contacts_of_group(
        &self,
        incoming: &Fields,
        master: &Fields,
        revision: Option<Revision>,
    ) -> bool {
        // A complete file that hands all its lists down also says that the group has none any more.
        let group_stays = match self.options.scope {
            Scope::Partial => true,
            Scope::Complete => incoming.dimension() == Some(Dimension::Face),
            Scope::Literal => false,
        };
        let id = master
            .partners()
            .filter(|_| group_stays && master.contacts().is_empty())
            .map(Partners::group_id);
        let index = id.and_then(|id| {
            self.master
                .shared
                .binary_search_by_key(&id, |history| history.id)
                .ok()
        });
        index
            .map(|index| &self.master.shared[index])
            .is_some_and(|group| {
                let known = self.base(group, revision).fields;
                known
                    .as_deref()
                    .into_iter()
                    .chain([&group.head.fields])
                    .any(|fields| fields.contacts().same(&incoming.contacts()))
            })
    }

    /// An ident is set once. Between two files it may change, but never conflicts.
    fn withhold_ident(
        &mut self,
        incoming: &mut Fields,
        base: &Base<'_>,
        master: &Fields,
        said: &mut Fields,
    ) {
        let known = base.fields.as_ref().and_then(|base| base.ident());
        let is_free = master.ident().is_none()
            || (self.options.scope == Scope::Literal && known == master.ident());
        if !is_free
            && let Some(ident) = incoming
                .ident()
                .filter(|ident| Some(*ident) != master.ident())
        {
            self.notes.other_idents += usize::from(Some(ident) != known);
            said.assign(&Field::IDENT, incoming.remove(&Field::IDENT).as_ref());
        }
    }

    /// Assigns appdata to roles, and marks what a complete file removes. It returns what is said but not to be merged.
    pub(super) fn align(&self, incoming: &mut Fields, base: &Base<'_>, master: &Version) -> Fields {
        let (scope, known) = (self.options.scope, base.fields.as_deref());
        let echoed = match scope {
            Scope::Literal => Fields::new(),
            _ => align::assign_appdata(
                incoming,
                self.options.role,
                known,
                &master.fields,
                scope == Scope::Complete,
            ),
        };
        let is_removed = |(field, value): &(&Field, &Value)| {
            let was_own = || {
                !align::is_permanent(field)
                    && (!self.is_list || field.fits_a_cell())
                    && self.master.own_revisions.contains(&master.written(field))
                    && master
                        .fields
                        .get(field)
                        .is_some_and(|current| current.same(value))
            };
            !incoming.has(field)
                && incoming.type_admits(field)
                && (scope == Scope::Literal || was_own())
        };
        let removed = known
            .filter(|_| scope != Scope::Partial)
            .into_iter()
            .flat_map(Fields::iter)
            .filter(is_removed);
        for field in Vec::from_iter(
            removed
                .map(|(field, _)| field.clone())
                .filter(|field| *field != Field::PARTNERS),
        ) {
            incoming.set(field, Value::Unset);
        }
        echoed
    }

    /// Gives a free ident to each newcomer whose own is taken.
    pub(super) fn give_idents(&mut self) {
        let ident_of = |version: &Version| version.fields.ident();
        let is_newcomer = |change: &Change| {
            ident_of(&change.after).is_some()
                && change.before.as_deref().and_then(ident_of) != ident_of(&change.after)
        };
        if !self.outcome.connections.iter().any(is_newcomer) {
            return;
        }
        let mut taken: HashSet<i64> = self
            .stored
            .connections
            .iter()
            .filter_map(|history| ident_of(&history.head))
            .collect();
        for change in &self.outcome.connections {
            if let Some(ident) = change
                .before
                .as_deref()
                .and_then(ident_of)
                .filter(|ident| Some(*ident) != ident_of(&change.after))
            {
                taken.remove(&ident);
            }
        }
        let mut highest = self.master.highest_ident.max(self.notes.highest_ident);
        let mut wishes: HashMap<Uuid, i64> = HashMap::default();
        for change in self
            .outcome
            .connections
            .iter_mut()
            .filter(|change| is_newcomer(change))
        {
            let Some(wish) = ident_of(&change.after).filter(|wish| !taken.insert(*wish)) else {
                continue;
            };
            highest += 1;
            let free = if highest <= jointbase_model::limits::INTEGER {
                highest
            } else {
                (1..).find(|low| !taken.contains(low)).unwrap_or(1)
            };
            taken.insert(free);
            change.after.fields.set(Field::IDENT, Value::Integer(free));
            wishes.insert(change.id, wish);
            self.diagnostics.warn(
                None,
                format!(
                    "{}: ident {wish} is taken, so it gets {free}",
                    change.after.fields.title()
                ),
            );
        }
        for (id, memory) in self
            .outcome
            .memory
            .iter_mut()
            .filter(|_| !wishes.is_empty())
        {
            wishes
                .get(id)
                .inspect(|wish| memory.said.set(Field::IDENT, Value::Integer(**wish)));
        }
    }

    /// Whether a deleted connection that the sender still describes is to be restored.
    fn comes_back(
        &mut self,
        subject: &Subject<'_>,
        history: &History,
        base: &Base<'_>,
        revision: Option<Revision>,
        incoming: &Fields,
    ) -> bool {
        let knew_it_deleted =
            base.memory.dropped || revision.is_some_and(|revision| revision >= history.head.since);
        if !knew_it_deleted {
            let known = base.fields.as_deref();
            let is_edit = |(field, value): &(&Field, &Value)| {
                **field != Field::IDENT
                    && !Value::agree(
                        field.node,
                        Some(value),
                        known.and_then(|known| known.get(field)),
                    )
            };
            let Some((field, value)) = incoming.iter().find(is_edit) else {
                self.outcome.behind += 1;
                let message = format!(
                    "{} was deleted in revision {}, and stays deleted",
                    subject.title(),
                    history.head.since
                );
                self.diagnostics.warn(subject.position, message);
                return false;
            };
            let mut conflict = subject
                .conflict(ConflictKind::Delete, Some(field), &history.head.since)
                .showing(field, known, &Fields::new(), Some(value));
            (conflict.master_text, conflict.master_revision) = (
                "deleted with its connection".into(),
                Some(history.head.since),
            );
            if self.ask(conflict) != Some(&Take::Incoming) {
                return false;
            }
        }
        self.may_add_or_delete(subject, Some(&history.head), "restored")
    }
}
