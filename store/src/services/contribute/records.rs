//! Contributions, conflicts and reports as callers see them.

use chrono::{DateTime, Utc};
use diesel::prelude::*;
use foldhash::HashMap;
use jointbase_core::diff::Difference;
use jointbase_core::merge::{Conflict, Ignored, Matches, Take};
use jointbase_core::model::Revision;
use jointbase_core::structure::Census;
use serde::{Deserialize, Serialize};

use super::{Format, Terms, originals};
use crate::db::rows::{ConflictRow, ContributionRow, EventRow};
use crate::db::schema::{conflicts, contributions, events, sources};
use crate::db::{self, IN_LIST};
use crate::master::Master;
use crate::{Error, Project, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// It has landed as a revision.
    Merged,
    /// It had nothing new for the master.
    Unchanged,
    /// It is held until its conflicts are resolved.
    Conflicted,
    /// It is held until someone accepts it.
    Proposed,
    Withdrawn,
    Rejected,
}

impl Status {
    pub const ALL: [Self; 6] = [
        Self::Merged,
        Self::Unchanged,
        Self::Conflicted,
        Self::Proposed,
        Self::Withdrawn,
        Self::Rejected,
    ];
    pub(crate) const HELD: [Self; 2] = [Self::Conflicted, Self::Proposed];

    pub fn name(self) -> &'static str {
        [
            "merged",
            "unchanged",
            "conflicted",
            "proposed",
            "withdrawn",
            "rejected",
        ][self as usize]
    }

    pub fn is_held(self) -> bool {
        Self::HELD.contains(&self)
    }
}

/// Reads a name that serde wrote.
pub(super) fn from_name<T: serde::de::DeserializeOwned>(name: &str) -> Result<T> {
    Ok(serde_json::from_value(name.into())?)
}

/// What a merge found. While a contribution is held, the counts are of what would land.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Summary {
    pub added: usize,
    pub changed: usize,
    pub deleted: usize,
    /// Values that the sender has not touched, and that the master has since changed.
    pub behind: usize,
    pub matched: Matches,
    /// Pids and pnames whose meaning is new.
    pub aliases: usize,
    pub ignored: Vec<Ignored>,
    pub warnings: Vec<String>,
    /// What an AP242 file held.
    #[serde(flatten)]
    pub census: Option<Census>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub status: Status,
    /// None for a dry run.
    pub contribution: Option<i32>,
    /// The head afterwards.
    pub revision: Revision,
    pub dry_run: bool,
    #[serde(flatten)]
    pub summary: Summary,
    /// Those that wait for an answer.
    pub conflicts: Vec<StoredConflict>,
    /// For a dry run, all that would land.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub changes: Option<Vec<Difference>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredConflict {
    /// None in a dry run.
    pub id: Option<i32>,
    pub contribution: Option<i32>,
    /// All of it in one sentence.
    pub message: String,
    #[serde(flatten)]
    pub conflict: Conflict,
    pub resolution: Option<Resolution>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Resolution {
    pub take: Take,
    pub author: String,
    pub role: Option<String>,
    #[serde(rename = "created_at")]
    pub time: DateTime<Utc>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Contribution {
    pub number: i32,
    pub status: Status,
    pub format: Format,
    pub role: String,
    pub author: String,
    pub source: Option<String>,
    pub message: String,
    pub file_name: Option<String>,
    /// Of the bytes that were handed in.
    pub sha256: String,
    pub base: Option<Revision>,
    pub complete: bool,
    /// The revision that it made.
    pub revision: Option<Revision>,
    pub created_at: DateTime<Utc>,
    /// Who ended the hold on it.
    pub closed_by: Option<String>,
    pub closed_at: Option<DateTime<Utc>>,
    #[serde(flatten)]
    pub summary: Summary,
}

/// A contribution has got a status.
#[derive(Clone, Debug, PartialEq)]
pub struct Event {
    pub number: i32,
    pub contribution: i32,
    pub status: Status,
}

impl StoredConflict {
    pub(super) fn new(conflict: Conflict) -> Self {
        Self {
            id: None,
            contribution: None,
            message: conflict.to_string(),
            conflict,
            resolution: None,
        }
    }

    /// What the column `detail` holds.
    pub(super) fn detail(conflict: &Conflict) -> Result<String> {
        Ok(serde_json::to_string(&(
            conflict,
            &conflict.question,
            &conflict.against,
        ))?)
    }

    fn read(row: ConflictRow) -> Result<Self> {
        let (conflict, question, against) = serde_json::from_str(&row.detail)?;
        let resolution = row
            .resolution
            .as_deref()
            .map(serde_json::from_str)
            .transpose()?;
        Ok(Self {
            id: Some(row.id),
            contribution: Some(row.contribution),
            resolution,
            ..Self::new(Conflict {
                question,
                against,
                ..conflict
            })
        })
    }
}

impl Master<'_> {
    pub fn contribution_row(&mut self, number: i32) -> Result<ContributionRow> {
        let row = first!(self.db, contributions::table.find((self.project, number)))?;
        row.ok_or_else(|| {
            Error::not_found(format!(
                "there is no contribution {number}; `jointbase contributions` lists them"
            ))
        })
    }

    pub fn contributions(&mut self, numbers: &[i32]) -> Result<Vec<Contribution>> {
        let mut rows = Vec::new();
        for chunk in numbers.chunks(IN_LIST) {
            let query = contributions::table.filter(
                contributions::project_id
                    .eq(self.project)
                    .and(contributions::number.eq_any(chunk)),
            );
            rows.append(&mut load!(self.db, query)?);
        }
        self.describe(rows)
    }

    fn describe(&mut self, rows: Vec<ContributionRow>) -> Result<Vec<Contribution>> {
        let mut names: HashMap<i32, String> = HashMap::default();
        for chunk in Vec::from_iter(rows.iter().filter_map(|row| row.source_id)).chunks(IN_LIST) {
            let query = sources::table.filter(
                sources::project_id
                    .eq(self.project)
                    .and(sources::id.eq_any(chunk)),
            );
            let found: Vec<(i32, String)> =
                load!(self.db, query.select((sources::id, sources::name)))?;
            names.extend(found);
        }
        let describe = |row: ContributionRow| {
            let terms: Terms = serde_json::from_str(&row.terms)?;
            Ok(Contribution {
                number: row.number,
                status: from_name(&row.status)?,
                format: from_name(&row.format)?,
                role: row.role,
                author: row.author,
                source: row.source_id.and_then(|id| names.get(&id).cloned()),
                message: row.message,
                file_name: row.file_name,
                sha256: hex::encode(row.original),
                base: terms.base,
                complete: terms.complete,
                revision: row.revision,
                created_at: db::time(row.created_at),
                closed_by: row.closed_by,
                closed_at: row.closed_at.map(db::time),
                summary: serde_json::from_str(&row.summary)?,
            })
        };
        rows.into_iter().map(describe).collect()
    }

    /// Answered ones included, oldest first.
    pub fn conflicts(&mut self, of: &[i32]) -> Result<Vec<StoredConflict>> {
        let mut rows: Vec<ConflictRow> = Vec::new();
        for chunk in of.chunks(IN_LIST) {
            rows.append(&mut load!(
                self.db,
                conflicts::table.filter(
                    conflicts::project_id
                        .eq(self.project)
                        .and(conflicts::contribution.eq_any(chunk))
                )
            )?);
        }
        rows.sort_by_key(|row| row.id);
        rows.into_iter().map(StoredConflict::read).collect()
    }

    /// How a stored contribution stands now.
    pub fn report(&mut self, row: &ContributionRow) -> Result<Report> {
        let status: Status = from_name(&row.status)?;
        let mut conflicts = if status == Status::Conflicted {
            self.conflicts(&[row.number])?
        } else {
            Vec::new()
        };
        conflicts.retain(|conflict| conflict.resolution.is_none());
        let summary = serde_json::from_str(&row.summary)?;
        Ok(Report {
            status,
            contribution: Some(row.number),
            revision: self.head,
            dry_run: false,
            summary,
            conflicts,
            changes: None,
        })
    }
}

/// Which contributions to list.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Contributions {
    /// Any status if empty.
    pub statuses: Vec<Status>,
    /// Only those with a lower number.
    pub before: Option<i32>,
    pub limit: Option<usize>,
}

macro_rules! selected {
    ($project:expr, $statuses:expr) => {{
        let query = contributions::table
            .filter(contributions::project_id.eq($project))
            .into_boxed();
        if $statuses.is_empty() {
            query
        } else {
            query.filter(contributions::status.eq_any($statuses.iter().map(|status| status.name())))
        }
    }};
}

impl Project {
    /// Newest first.
    pub fn contributions(&self, wanted: &Contributions) -> Result<Vec<Contribution>> {
        let (before, limit) = (
            wanted.before.unwrap_or(i32::MAX),
            wanted
                .limit
                .and_then(|limit| limit.try_into().ok())
                .unwrap_or(i64::MAX),
        );
        self.read(|master| {
            let rows = load!(
                master.db,
                selected!(self.row.id, wanted.statuses)
                    .filter(contributions::number.lt(before))
                    .order(contributions::number.desc())
                    .limit(limit)
            )?;
            master.describe(rows)
        })
    }

    pub fn count_contributions(&self, statuses: &[Status]) -> Result<usize> {
        let count: Option<i64> =
            first!(self.store.db()?, selected!(self.row.id, statuses).count())?;
        Ok(count.unwrap_or_default() as usize)
    }

    /// Those of these numbers that exist.
    pub fn contributions_numbered(&self, numbers: &[i32]) -> Result<Vec<Contribution>> {
        self.read(|master| master.contributions(numbers))
    }

    /// Every conflict that these contributions have had, oldest first.
    pub fn conflicts_of(&self, contributions: &[i32]) -> Result<Vec<StoredConflict>> {
        self.read(|master| master.conflicts(contributions))
    }

    /// The conflicts that wait for an answer, of one contribution or of all.
    pub fn open_conflicts(&self, contribution: Option<i32>) -> Result<Vec<StoredConflict>> {
        if let Some(number) = contribution {
            return self
                .read(|master| {
                    master
                        .contribution_row(number)
                        .and_then(|row| master.report(&row))
                })
                .map(|report| report.conflicts);
        }
        let held = self.contributions(&Contributions {
            statuses: vec![Status::Conflicted],
            ..Contributions::default()
        })?;
        let mut conflicts = self.conflicts_of(&Vec::from_iter(
            held.iter().map(|contribution| contribution.number),
        ))?;
        conflicts.retain(|conflict| conflict.resolution.is_none());
        Ok(conflicts)
    }

    /// The bytes that were handed in.
    pub fn original(&self, contribution: i32) -> Result<Vec<u8>> {
        self.read(|master| {
            master
                .contribution_row(contribution)
                .and_then(|row| originals::unpack(master.db, &row.original))
        })
    }

    /// The number of the latest event, or 0.
    pub fn latest_event(&self) -> Result<i32> {
        Ok(next_number!(
            self.store.db()?,
            events::table.filter(events::project_id.eq(self.row.id)),
            events::number
        )? - 1)
    }

    /// The next events after `number`, oldest first.
    pub fn events_after(&self, number: i32) -> Result<Vec<Event>> {
        let query = events::table
            .filter(
                events::project_id
                    .eq(self.row.id)
                    .and(events::number.gt(number)),
            )
            .order(events::number)
            .limit(100);
        let rows: Vec<EventRow> = load!(self.store.db()?, query)?;
        rows.into_iter()
            .map(|row| {
                Ok(Event {
                    number: row.number,
                    contribution: row.contribution,
                    status: from_name(&row.status)?,
                })
            })
            .collect()
    }
}
