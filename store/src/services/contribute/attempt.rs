//! One merge of a contribution against the head, and what is stored of it.

use diesel::prelude::*;
use foldhash::HashMap;
use jointbase_core::merge::{Conflict, Ignored};
use jointbase_core::model::Partners;
use jointbase_core::schema::Node;
use jointbase_core::{Diagnostic, Reading, parallel};
use jointbase_merge::{Counts, Options, Outcome, Ruling, Scope, merge, needs, normalise};

use super::gather::Preloaded;
use super::memory::Shelf;
use super::{Report, Status, StoredConflict, Summary, Terms};
use crate::db::rows::{ConflictRow, ContributionRow, EventRow, Id};
use crate::db::schema::{conflicts, contributions, events};
use crate::db::{self, Row};
use crate::master::{Master, Seal, Which};
use crate::{Project, Result};

/// A report lists this many warnings and ignored changes at most.
const LISTED: usize = jointbase_core::limits::DIAGNOSTICS;

/// What can be got ready before the project is locked.
pub(super) struct Material {
    pub reading: Reading,
    pub preloaded: Option<Preloaded>,
}

/// The contributions that a held one's source has made after it.
#[derive(Default)]
pub(super) struct Later {
    /// The newest that was merged, or changed nothing.
    pub landed: Option<i32>,
    pub held: Vec<i32>,
}

pub(super) struct Attempt {
    outcome: Outcome,
    conflicts: Vec<Conflict>,
    summary: Summary,
    terms: Terms,
}

impl Project {
    /// A `row` that has its number already is a held contribution, which has a memory of its own.
    pub(super) fn attempt(
        &self,
        master: &mut Master<'_>,
        row: &ContributionRow,
        terms: &Terms,
        material: Material,
        rulings: &[Ruling],
    ) -> Result<Attempt> {
        let Material {
            reading: Reading {
                document,
                mut warnings,
            },
            preloaded,
        } = material;
        let scope = if terms.complete {
            Scope::Complete
        } else {
            Scope::Partial
        };
        let mut options = Options::new(&row.role);
        options.base = terms.base;
        options.scope = scope;
        options.force = terms.force;
        options.first_id = terms.first_id;
        options.rulings = rulings;
        self.store.report("loading the master");
        let census = document
            .structure
            .as_ref()
            .and_then(|said| said.census.clone());
        let aliases = master.aliases(document.alias_names())?;
        let contribution = normalise(document, &aliases);
        let needs = needs(&contribution, &options);
        let shelf = row.source_id.map(|source| Shelf {
            source,
            held_for: row.number,
        });
        let mut snapshot = master.gather(&needs, shelf, preloaded)?;
        snapshot.project = self.row.uuid.0;
        if needs.structure() {
            snapshot.structure = master.gather_structure(row, &options)?;
        }
        self.store.report("merging");
        let mut outcome = merge(contribution, &snapshot, &options)?;
        parallel::discard(snapshot.connections);

        let mut conflicts: Vec<Conflict> = outcome.conflicts.iter().map(Conflict::from).collect();
        let authors = master.attributions(
            conflicts
                .iter()
                .filter_map(|conflict| conflict.master_revision),
        )?;
        for conflict in &mut conflicts {
            conflict.master_by = conflict
                .master_revision
                .and_then(|revision| authors.get(&revision))
                .cloned();
        }
        warnings.append(&mut outcome.warnings);
        let notes = master
            .emptied_groups(&outcome)?
            .into_iter()
            .chain(master.other_held(row)?);
        let unlisted = outcome
            .ignored
            .len()
            .checked_sub(LISTED)
            .map(|count| format!("{count} more changes were ignored than are listed"));
        warnings.extend(
            notes
                .chain(unlisted)
                .map(|message| Diagnostic::warning(None, message)),
        );
        let Counts {
            added,
            changed,
            deleted,
            ..
        } = outcome.counts();
        let summary = Summary {
            added,
            changed,
            deleted,
            behind: outcome.behind,
            matched: outcome.matched,
            aliases: outcome.aliases.len(),
            census,
            ignored: outcome
                .ignored
                .iter()
                .take(LISTED)
                .map(Ignored::from)
                .collect(),
            warnings: warnings
                .iter()
                .map(|warning| warning.in_file(row.file_name.as_deref().unwrap_or(&row.format)))
                .collect(),
        };
        Ok(Attempt {
            terms: Terms {
                twins: outcome.twins.clone(),
                ..terms.clone()
            },
            outcome,
            conflicts,
            summary,
        })
    }
}

impl Attempt {
    fn status(&self, is_proposal: bool) -> Status {
        match (
            self.outcome.conflicts.is_empty(),
            self.outcome.changes_master(),
        ) {
            (false, _) => Status::Conflicted,
            (true, changes) if is_proposal && (changes || !self.outcome.aliases.is_empty()) => {
                Status::Proposed
            }
            (true, true) => Status::Merged,
            (true, false) => Status::Unchanged,
        }
    }

    pub fn preview(self, master: &Master<'_>, is_proposal: bool) -> Result<Report> {
        let (status, changes) = (
            self.status(is_proposal),
            Some(self.outcome.differences().collect()),
        );
        let conflicts = self
            .conflicts
            .into_iter()
            .map(StoredConflict::new)
            .collect();
        Ok(Report {
            status,
            contribution: None,
            revision: master.head,
            dry_run: true,
            summary: self.summary,
            conflicts,
            changes,
        })
    }

    /// Lands or holds the contribution, and brings `row` up to date for the caller to save.
    ///
    /// `later` is what its source has pushed since.
    pub fn settle(
        self,
        master: &mut Master<'_>,
        row: &mut ContributionRow,
        is_proposal: bool,
        later: &Later,
    ) -> Result<Status> {
        let status = self.status(is_proposal);
        let Self {
            outcome,
            conflicts: worded,
            mut summary,
            terms,
        } = self;
        let shown: Option<Summary> = serde_json::from_str(&row.summary)
            .ok()
            .filter(|_| row.status == Status::Proposed.name());
        let mut warn = |message| {
            summary.warnings.push(
                Diagnostic::warning(None, message)
                    .in_file(row.file_name.as_deref().unwrap_or(&row.format)),
            )
        };
        if let Some(Counts {
            added,
            changed,
            deleted,
            ..
        }) = shown
            .map(|old| Counts::new(old.added, old.changed, old.deleted))
            .filter(|old| *old != outcome.counts())
        {
            warn(format!(
                "it was proposed with {added} added, {changed} changed and {deleted} deleted, and what has landed since changes that"
            ));
        }
        if let Some(number) = later.landed.filter(|_| outcome.changes_master()) {
            warn(format!(
                "its source has pushed again since, in contribution {number}; if that took back an edit of this one, push it once more"
            ));
        }
        (row.summary, row.terms) = (
            serde_json::to_string(&summary)?,
            serde_json::to_string(&terms)?,
        );
        if status == Status::Conflicted {
            let first = next_number!(
                master.db,
                conflicts::table.filter(conflicts::project_id.eq(master.project)),
                conflicts::id
            )?;
            let rows = (first..).zip(&worded).map(|(id, conflict)| {
                Ok(ConflictRow {
                    project_id: master.project,
                    id,
                    contribution: row.number,
                    kind: conflict.kind.name().into(),
                    connection_id: conflict.connection.map(Id),
                    field: conflict.field.clone(),
                    detail: StoredConflict::detail(conflict)?,
                    resolution: None,
                })
            });
            let rows = rows.collect::<Result<Vec<_>>>()?;
            ConflictRow::insert_all(master.db, &rows)?;
        }
        if status == Status::Merged {
            master.commit(
                &outcome,
                &Seal {
                    contribution: row,
                    counts: outcome.counts(),
                    time: db::now(),
                },
                &|_| &row.role,
            )?;
            row.revision = Some(master.head);
        }
        if !status.is_held() {
            master.save_aliases(&outcome.aliases)?;
            if let Some(source) = row.source_id {
                let current = Shelf {
                    source,
                    held_for: 0,
                };
                for held_for in later.held.iter().copied() {
                    master.catch_up(Shelf { source, held_for }, row.number, &outcome)?;
                }
                match later.landed {
                    Some(_) => master.catch_up(current, row.number, &outcome)?,
                    None => master.memorise(current, outcome.memory)?,
                }
            }
        }
        master.announce(row, status)?;
        parallel::discard(outcome.connections);
        Ok(status)
    }
}

impl Master<'_> {
    /// Gives `row` its status, and tells subscribers.
    pub(crate) fn announce(&mut self, row: &mut ContributionRow, status: Status) -> Result<()> {
        row.status = status.name().into();
        let number = next_number!(
            self.db,
            events::table.filter(events::project_id.eq(self.project)),
            events::number
        )?;
        Ok(EventRow {
            project_id: self.project,
            number,
            contribution: row.number,
            status: row.status.clone(),
        }
        .insert(self.db)?)
    }

    fn other_held(&mut self, row: &ContributionRow) -> Result<Option<String>> {
        let Some(source) = row.source_id else {
            return Ok(None);
        };
        let query = contributions::table
            .filter(
                contributions::project_id
                    .eq(self.project)
                    .and(contributions::source_id.eq(source)),
            )
            .filter(contributions::status.eq_any(Status::HELD.map(Status::name)));
        let numbers: Vec<i32> = load!(self.db, query.select(contributions::number))?;
        let others = Vec::from_iter(
            numbers
                .into_iter()
                .filter(|number| *number != row.number)
                .map(|number| number.to_string()),
        );
        Ok((!others.is_empty()).then(|| {
            format!(
                "this source has other contributions that are still held: {}",
                others.join(", ")
            )
        }))
    }

    /// χMCF has no empty group, so a group's contacts and appdata leave the export with its last connection.
    fn emptied_groups(&mut self, outcome: &Outcome) -> Result<Vec<String>> {
        let mut balance: HashMap<&Partners, isize> = HashMap::default();
        if outcome.connections.iter().any(|change| !change.adds()) {
            for change in &outcome.connections {
                let before = change
                    .before
                    .as_ref()
                    .and_then(|before| before.fields.partners());
                for (partners, step) in [(before, -1), (change.after.fields.partners(), 1)] {
                    partners.inspect(|partners| *balance.entry(partners).or_default() += step);
                }
            }
        }
        balance.retain(|partners, net| {
            *net < 0
                && !outcome
                    .shared
                    .iter()
                    .any(|change| change.deletes() && change.id == partners.group_id())
        });
        let shared = self.shared(
            self.head,
            Which::Ids(&Vec::from_iter(
                balance.keys().map(|partners| partners.group_id()),
            )),
        )?;
        let with_data = shared
            .iter()
            .map(|(_, version)| &version.fields)
            .filter(|fields| {
                fields
                    .keys()
                    .any(|f| matches!(f.node, Node::CONTACT | Node::APPDATA))
            });
        let groups = Vec::from_iter(
            self.group_ids(with_data.filter_map(|fields| fields.partners()))?
                .into_values(),
        );
        let emptied = self
            .group_sizes(self.head, Some(&groups))?
            .into_iter()
            .filter(|(partners, size)| balance.get(partners) == Some(&-(*size as isize)));
        let message = |(partners, _): (Partners, _)| {
            format!(
                "no connection is left between {}; that group's contacts and appdata are kept, but not exported",
                partners.in_words()
            )
        };
        Ok(emptied.map(message).collect())
    }
}
