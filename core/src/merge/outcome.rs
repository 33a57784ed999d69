//! What a merge found.

use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::{Conflict, Memory};
use jointbase_model::diagnostic::Diagnostic;
use jointbase_model::diff::Difference;
use jointbase_model::history::Version;
use jointbase_model::structure::ItemChange;
use jointbase_model::{Fields, Part};

/// If there are conflicts, nothing of it may be stored: a contribution lands whole or not at all.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    pub connections: Vec<Change>,
    /// Changes to groups and the root.
    pub shared: Vec<Change>,
    pub structure: Vec<ItemChange>,
    pub conflicts: Vec<Conflict>,
    /// What the source is now known to hold, where that is news.
    pub memory: Vec<(Uuid, Memory)>,
    /// The aliases that are new or changed, each with all the parts it may mean.
    pub aliases: Vec<(Part, Vec<Part>)>,
    /// How many values in the file are as the sender took them, while the master has moved on.
    pub behind: usize,
    pub ignored: Vec<Ignored>,
    pub matched: Matches,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub struct Change {
    pub id: Uuid,
    /// The head's version, which may be that of something deleted.
    pub before: Option<Box<Version>>,
    pub after: Version,
}

impl Change {
    pub fn adds(&self) -> bool {
        !self.before.as_ref().is_some_and(|before| before.exists())
    }

    pub fn deletes(&self) -> bool {
        !self.after.exists()
    }
}

impl Outcome {
    pub fn changes_master(&self) -> bool {
        !self.connections.is_empty() || !self.shared.is_empty() || !self.structure.is_empty()
    }

    /// How many connections, parts and occurrences are added, changed and deleted.
    pub fn counts(&self) -> [usize; 3] {
        let of_structure = self
            .structure
            .iter()
            .map(|change| (change.before.is_empty(), change.after.is_empty()));
        let all = self
            .connections
            .iter()
            .map(|change| (change.adds(), change.deletes()))
            .chain(of_structure);
        [(true, false), (false, false), (false, true)]
            .map(|wanted| all.clone().filter(|kind| *kind == wanted).count())
    }

    /// By how much the number of connections grows.
    pub fn growth(&self) -> i32 {
        self.connections
            .iter()
            .map(|change| i32::from(change.adds()) - i32::from(change.deletes()))
            .sum()
    }
}

/// A change that was dropped because other roles own the field.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ignored {
    pub connection: Option<Uuid>,
    pub subject: String,
    /// None for adding or deleting the connection.
    pub field: Option<String>,
    pub incoming: String,
    pub owners: Vec<String>,
}

/// How many connections were recognised by each step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Matches {
    pub stamp: usize,
    pub place: usize,
    pub label: usize,
    pub ident: usize,
    pub nearest: usize,
}

impl Outcome {
    /// Everything that lands with it.
    pub fn differences(&self) -> impl Iterator<Item = Difference> {
        let changes = self
            .connections
            .iter()
            .map(|change| (change, true))
            .chain(self.shared.iter().map(|change| (change, false)));
        let of_connections = changes.filter_map(|(Change { id, before, after }, is_connection)| {
            let before = before
                .as_ref()
                .map_or(Fields::NONE, |before| &before.fields);
            Difference::between(*id, is_connection, before, &after.fields, |_| true)
        });
        of_connections.chain(self.structure.iter().filter_map(ItemChange::difference))
    }
}
