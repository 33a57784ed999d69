//! A document made ready for the merge: its parts go by the project's names, and its groups are joined.

use uuid::Uuid;

use super::Aliases;
use jointbase_model::diagnostic::Diagnostics;
use jointbase_model::history::ROOT;
use jointbase_model::schema::Node;
use jointbase_model::{Connection, Document, Part, Partners, Revision};

#[derive(Debug)]
pub struct Incoming {
    pub(super) document: Document,
    /// The project's aliases after this contribution.
    pub(super) aliases: Aliases,
    pub(super) taught: Vec<(Part, Vec<Part>)>,
    pub(super) diagnostics: Diagnostics,
}

impl Incoming {
    pub fn new(mut document: Document, known: &Aliases) -> Self {
        let (mut own, mut mapped) = (Aliases::default(), Aliases::default());
        document
            .groups
            .iter()
            .flat_map(|group| group.aliases())
            .for_each(|(alias, part)| own.add(alias, part));
        document
            .part_map
            .drain(..)
            .for_each(|(alias, part)| mapped.add(alias, part));

        // A file adds to what an alias may mean; a part map replaces it.
        let mut aliases = known.with(&mapped);
        own.entries().for_each(|(alias, parts)| {
            parts
                .iter()
                .for_each(|part| aliases.add(alias.clone(), part.clone()))
        });
        let is_news = |(alias, parts): &(&Part, &Vec<Part>)| known.get(alias) != *parts;
        let mut taught: Vec<_> = aliases
            .entries()
            .filter(is_news)
            .map(|(alias, parts)| (alias.clone(), parts.clone()))
            .collect();
        taught.sort();

        // Within the file, its own word on an alias counts.
        let in_file = aliases.with(&own);
        for group in &mut document.groups {
            if let Some(renaming) = in_file.renaming(&group.partners) {
                (group.partners, group.fields) = (
                    renaming.partners(),
                    in_file.rename_group(&renaming, &group.fields),
                );
            }
        }
        for fields in document
            .connections
            .iter_mut()
            .map(|connection| &mut connection.fields)
        {
            if let Some(renaming) = fields
                .partners()
                .and_then(|partners| in_file.renaming(partners))
            {
                *fields = renaming.apply(fields);
            }
        }
        let mut diagnostics = Diagnostics::default();
        for (alias, parts) in taught
            .iter()
            .filter(|(alias, parts)| parts.len() > 1 && aliases.resolve(alias) == alias)
        {
            let parts = parts
                .iter()
                .cloned()
                .map(Into::into)
                .collect::<Partners>()
                .in_words();
            diagnostics.warn(
                None,
                format!("{alias} has been used for {parts}, so by itself it finds none of them"),
            );
        }
        super::groups::join_groups(&mut document, &mut diagnostics);
        Self {
            document,
            aliases,
            taught,
            diagnostics,
        }
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    /// The pids and pnames whose meaning this contribution changes. Connections that use them may be renamed.
    pub fn taught(&self) -> impl Iterator<Item = &Part> {
        self.taught.iter().map(|(alias, _)| alias)
    }

    /// The ids of the root and of the groups that it may concern.
    pub fn shared_ids(&self) -> Vec<Uuid> {
        let with_contacts = self
            .document
            .connections
            .iter()
            .filter(|c| c.fields.under(Node::CONTACT).next().is_some());
        let sets = self
            .document
            .groups
            .iter()
            .map(|group| &group.partners)
            .chain(with_contacts.filter_map(|c| c.fields.partners()));
        sets.map(Partners::group_id).chain([ROOT]).collect()
    }

    /// The revision of its connections' stamps, if they agree. Groups fall back on it where a tool has dropped the
    /// file's own stamp.
    pub(super) fn common_revision(&self) -> Option<Revision> {
        common_revision(&self.document.connections)
    }
}

pub(super) fn common_revision(connections: &[Connection]) -> Option<Revision> {
    let mut revisions = connections
        .iter()
        .filter_map(|connection| connection.stamp)
        .map(|stamp| stamp.revision);
    revisions
        .next()
        .filter(|first| revisions.all(|other| other == *first))
}
