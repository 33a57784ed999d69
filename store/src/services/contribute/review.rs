//! What can be done with a held contribution: resolve, preview, accept, reject, withdraw.

use chrono::Utc;
use diesel::prelude::*;
use jointbase_core::merge::{Conflict, ConflictKind, Take};
use jointbase_core::settings::FieldPattern;
use jointbase_merge::Ruling;
use serde::{Deserialize, Serialize};

use super::attempt::{Attempt, Later, Material};
use super::memory::Shelf;
use super::records::from_name;
use super::{Format, Report, Resolution, Status, StoredConflict, Terms, originals};
use crate::db::rows::ContributionRow;
use crate::db::schema::{conflicts, contributions};
use crate::master::Master;
use crate::project::check_role;
use crate::{Error, Project, Result, db};

/// Answers some or all of a contribution's open conflicts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Resolve {
    pub contribution: i32,
    pub take: Answer,
    /// Only these conflicts.
    #[serde(default)]
    pub conflicts: Vec<i32>,
    /// Only conflicts in the fields that fit this pattern.
    pub field: Option<String>,
    pub kind: Option<ConflictKind>,
    /// The role of whoever answers. Only an owner can accept a change to an owned field.
    pub role: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Answer {
    Master,
    Incoming,
    Both,
    /// A value as typed: JSON, or plain text. For an identity conflict, the id of a candidate.
    Value(String),
}

impl Answer {
    fn to(&self, conflict: &Conflict) -> Result<Take, String> {
        let take = match self {
            Self::Master => Take::Master,
            Self::Incoming => Take::Incoming,
            Self::Both => Take::Both,
            Self::Value(text) => conflict.typed(text)?,
        };
        conflict.rule(take.clone())?;
        Ok(take)
    }
}

impl Resolve {
    fn picks(&self, stored: &StoredConflict) -> bool {
        let fits = |pattern: &String| {
            let (pattern, name) = (FieldPattern(pattern), stored.conflict.field.as_deref());
            name.is_some_and(|name| {
                name.parse()
                    .map_or_else(|_| pattern.fits_name(name), |field| pattern.fits(&field))
            })
        };
        (self.conflicts.is_empty() || stored.id.is_some_and(|id| self.conflicts.contains(&id)))
            && self.kind.is_none_or(|kind| kind == stored.conflict.kind)
            && self.field.as_ref().is_none_or(fits)
    }
}

impl Project {
    /// When the last conflict is answered, the contribution merges again, on the master as it then is.
    pub fn resolve(&self, request: &Resolve) -> Result<Report> {
        let role = self.caller.role(request.role.as_deref())?;
        self.write(|master| {
            role.iter()
                .try_for_each(|role| check_role(&master.settings()?, role))?;
            let mut row = master.held(request.contribution, &[Status::Conflicted])?;
            let open = master.report(&row)?.conflicts;
            if let Some(id) = request
                .conflicts
                .iter()
                .find(|id| !open.iter().any(|conflict| conflict.id == Some(**id)))
            {
                return Err(Error::not_found(format!(
                    "contribution {} has no open conflict {id}",
                    row.number
                )));
            }
            let picked = Vec::from_iter(open.iter().filter(|conflict| request.picks(conflict)));
            if picked.is_empty() {
                return Err(Error::not_found(format!(
                    "no open conflict of contribution {} fits; `jointbase conflicts` lists them",
                    row.number
                )));
            }
            for StoredConflict { id, conflict, .. } in &picked {
                let id = id.unwrap_or_default();
                let take = request
                    .take
                    .to(conflict)
                    .map_err(|problem| Error::invalid(format!("conflict {id}: {problem}")))?;
                let is_owner = conflict.owners.is_empty()
                    || role
                        .as_ref()
                        .is_some_and(|role| conflict.owners.contains(role));
                if !is_owner && take != Take::Master {
                    return Err(Error::forbidden(format!(
                        "conflict {id} can only be accepted in the role {}",
                        conflict.owners.join(" or ")
                    )));
                }
                let resolution = serde_json::to_string(&Resolution {
                    take,
                    author: self.caller.author.clone(),
                    role: role.clone(),
                    time: Utc::now(),
                })?;
                execute!(
                    master.db,
                    diesel::update(conflicts::table.find((master.project, id)))
                        .set(conflicts::resolution.eq(&resolution))
                )?;
            }
            if picked.len() == open.len() {
                self.merge_again(master, &mut row, false)?;
            }
            master.report(&row)
        })
    }

    /// How a contribution stands. Of a held one, it lists what would land now, with the answers given so far.
    pub fn report(&self, contribution: i32) -> Result<Report> {
        self.refreshed()?.read(|master| {
            let row = master.contribution_row(contribution)?;
            let mut report = master.report(&row)?;
            if report.status.is_held() {
                report.changes = self
                    .attempt_again(master, &row)?
                    .0
                    .preview(master, false)?
                    .changes;
            }
            Ok(report)
        })
    }

    /// Merges a proposal. It may have got conflicts meanwhile.
    pub fn accept(&self, contribution: i32) -> Result<Report> {
        self.caller.demand_writer()?;
        self.write(|master| {
            let mut row = master.held(contribution, &[Status::Proposed])?;
            self.merge_again(master, &mut row, true)?;
            master.report(&row)
        })
    }

    /// Turns a held contribution down. It stays on record.
    pub fn reject(&self, contribution: i32) -> Result<Report> {
        self.turn_down(contribution, Status::Rejected)
    }

    /// Takes back a held contribution of one's own role. It stays on record.
    pub fn withdraw(&self, contribution: i32) -> Result<Report> {
        self.turn_down(contribution, Status::Withdrawn)
    }

    fn turn_down(&self, contribution: i32, status: Status) -> Result<Report> {
        self.caller.demand_writer()?;
        self.write(|master| {
            let mut row = master.held(contribution, &Status::HELD)?;
            if status == Status::Withdrawn {
                self.caller.role(Some(&row.role))?;
            }
            master.announce(&mut row, status)?;
            self.save(master, &mut row, status)?;
            master.report(&row)
        })
    }

    fn attempt_again(
        &self,
        master: &mut Master<'_>,
        row: &ContributionRow,
    ) -> Result<(Attempt, Terms)> {
        let terms: Terms = serde_json::from_str(&row.terms)?;
        let bytes = originals::unpack(master.db, &row.original)?;
        let reading =
            from_name::<Format>(&row.format)?
                .read(&bytes, &terms, &row.role, |work| work(master))?;
        let answered = master
            .conflicts(&[row.number])?
            .into_iter()
            .filter_map(|stored| stored.conflict.rule(stored.resolution?.take).ok());
        let rulings: Vec<Ruling> = answered.collect();
        Ok((
            self.attempt(
                master,
                row,
                &terms,
                Material {
                    reading,
                    preloaded: None,
                },
                &rulings,
            )?,
            terms,
        ))
    }

    fn merge_again(
        &self,
        master: &mut Master<'_>,
        row: &mut ContributionRow,
        is_accepted: bool,
    ) -> Result<()> {
        let (attempt, terms) = self.attempt_again(master, row)?;
        let later = master.later_than(row)?;
        let status = attempt.settle(master, row, terms.propose && !is_accepted, &later)?;
        self.save(master, row, status)
    }

    fn save(
        &self,
        master: &mut Master<'_>,
        row: &mut ContributionRow,
        status: Status,
    ) -> Result<()> {
        if !status.is_held() {
            (row.closed_by, row.closed_at) = (Some(self.caller.author.clone()), Some(db::now()));
            row.source_id.iter().try_for_each(|source| {
                master.clear(Shelf {
                    source: *source,
                    held_for: row.number,
                })
            })?;
        }
        let values = (
            contributions::status.eq(&row.status),
            contributions::summary.eq(&row.summary),
            contributions::terms.eq(&row.terms),
            contributions::revision.eq(row.revision),
            contributions::closed_by.eq(&row.closed_by),
            contributions::closed_at.eq(row.closed_at),
        );
        Ok(execute!(
            master.db,
            diesel::update(contributions::table.find((master.project, row.number))).set(values)
        )
        .map(drop)?)
    }
}

impl Master<'_> {
    fn later_than(&mut self, row: &ContributionRow) -> Result<Later> {
        let later = contributions::table
            .filter(
                contributions::project_id
                    .eq(self.project)
                    .and(contributions::source_id.eq(row.source_id)),
            )
            .filter(contributions::number.gt(row.number))
            .select(contributions::number);
        let with = |statuses: [Status; 2]| {
            later.filter(contributions::status.eq_any(statuses.map(Status::name)))
        };
        Ok(Later {
            landed: first!(
                self.db,
                with([Status::Merged, Status::Unchanged]).order(contributions::number.desc())
            )?,
            held: load!(self.db, with(Status::HELD))?,
        })
    }

    fn held(&mut self, number: i32, expected: &[Status]) -> Result<ContributionRow> {
        let row = self.contribution_row(number)?;
        let advice = match from_name(&row.status)? {
            status if expected.contains(&status) => return Ok(row),
            Status::Conflicted => "resolve its conflicts first",
            Status::Proposed => "it has no conflicts, so accept or reject it",
            _ => "it is not held",
        };
        Err(Error::invalid(format!(
            "contribution {number} is {}; {advice}",
            row.status
        )))
    }
}
