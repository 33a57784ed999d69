//! The three-way merge. It is pure: a `Snapshot` of the master and an `Incoming` contribution go in, and an
//! `Outcome` comes out. A conflict is a value in the outcome, not an error.
//!
//! The store calls it for a project, and [`crate::files`] for three files; the items that only they need are hidden.
//!
//! The promise: no edit is lost or undone without a word, and nobody is asked about a change that is none.

mod align;
mod conflict;
mod connections;
mod deletes;
mod fields;
mod groups;
mod identity;
mod incoming;
mod lists;
mod memory;
mod outcome;
mod renaming;
mod scale;
mod shared;
mod snapshot;
mod structure;
#[doc(hidden)]
pub mod twins;

pub use conflict::{Conflict, ConflictKind, Take};
#[doc(hidden)]
pub use conflict::{Question, Ruling};
use foldhash::{HashMap, HashSet};
#[doc(hidden)]
pub use incoming::Incoming;
#[doc(hidden)]
pub use jointbase_model::Aliases;
#[doc(hidden)]
pub use memory::Memory;
#[doc(hidden)]
pub use outcome::{Change, Outcome};
pub use outcome::{Ignored, Matches};
#[doc(hidden)]
pub use snapshot::Snapshot;
#[doc(hidden)]
pub use structure::{StoredStructure, merge_structure};
use uuid::Uuid;

use jointbase_model::diagnostic::{Diagnostic, Diagnostics};
use jointbase_model::{ExportStamp, Intent, Revision};

/// How a contribution is to be taken.
#[derive(Clone, Debug, Default)]
#[doc(hidden)]
pub struct Options<'a> {
    pub role: &'a str,
    /// The revision that connections without a stamp are based on.
    pub base: Option<Revision>,
    pub scope: Scope,
    /// Allows a mass delete, and a move that looks like wrong units.
    pub force: bool,
    /// New connections get this id, counted up in its last four bytes.
    pub first_id: Uuid,
    /// Answers to the conflicts of an earlier attempt.
    pub rulings: &'a [Ruling],
}

/// What it means that a file leaves something out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(hidden)]
pub enum Scope {
    /// Nothing.
    #[default]
    Partial,
    /// The file is all that its source has: connections that it had are deleted, and so are fields that it last wrote.
    Complete,
    /// The file is the whole truth, as when two files are compared.
    Literal,
}

/// An id for [`Options::first_id`]. Ids that rise with time keep a push's rows together in the store.
#[doc(hidden)]
pub fn fresh_first_id() -> Uuid {
    Uuid::from_u128(Uuid::now_v7().as_u128() & !u128::from(u32::MAX))
}

/// Merges a contribution into the master, or says why it must be refused.
#[doc(hidden)]
pub fn merge(
    incoming: Incoming,
    master: &Snapshot,
    options: &Options<'_>,
) -> Result<Outcome, Vec<Diagnostic>> {
    let Incoming {
        mut document,
        aliases,
        taught,
        mut diagnostics,
    } = incoming;
    let aliases = master.aliases.with(&aliases);
    let renamed = renaming::rename_snapshot(&aliases, master);
    // A restored project has the ids of its original, whose later revisions are not its own.
    if document
        .stamp
        .as_ref()
        .is_some_and(|stamp| stamp.project != master.project)
    {
        document
            .connections
            .iter_mut()
            .for_each(|connection| connection.stamp = None);
    }
    let export = document
        .stamp
        .filter(|stamp| master.accepts(stamp, &mut diagnostics));
    let mut merger = Merger {
        stored: master,
        master: renamed.as_ref().unwrap_or(master),
        aliases: &aliases,
        options,
        revision: options
            .base
            .or(export.as_ref().map(|export| export.revision)),
        export,
        is_list: document.is_list,
        rulings: options
            .rulings
            .iter()
            .map(|ruling| (&ruling.question, ruling))
            .collect(),
        spared: HashSet::default(),
        outcome: Outcome {
            aliases: taught,
            ..Outcome::default()
        },
        diagnostics,
        notes: connections::Notes::default(),
    };
    let is_file = document
        .connections
        .first()
        .is_some_and(|first| first.intent == Intent::Describe);
    let seen = merger.connections(document.connections);
    if is_file && !options.force && options.rulings.is_empty() && options.scope != Scope::Literal {
        merger.refuse_wrong_units();
    }
    merger.omitted_connections(&seen);
    merger.shared(document.root, document.groups, &seen);
    merger.give_idents();

    let Merger {
        mut outcome,
        mut diagnostics,
        notes,
        ..
    } = merger;
    notes.report(&mut diagnostics);
    if diagnostics.has_errors() {
        return Err(diagnostics.finish());
    }
    outcome.warnings = diagnostics.finish();
    Ok(outcome)
}

struct Merger<'a> {
    stored: &'a Snapshot,
    /// `stored`, with its parts under the names that they have now.
    master: &'a Snapshot,
    aliases: &'a Aliases,
    options: &'a Options<'a>,
    /// The file's own stamp, if it is from this project.
    export: Option<ExportStamp>,
    is_list: bool,
    /// The base revision of whatever has no stamp.
    revision: Option<Revision>,
    rulings: HashMap<&'a Question, &'a Ruling>,
    /// Connections that an identity question is about, which must not be deleted as omitted.
    spared: HashSet<Uuid>,
    outcome: Outcome,
    diagnostics: Diagnostics,
    notes: connections::Notes,
}

impl Merger<'_> {
    fn next_revision(&self) -> Revision {
        self.master.head + 1
    }
}
