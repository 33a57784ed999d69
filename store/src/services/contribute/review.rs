//! What can be done with a held contribution: resolve, preview, accept, reject, withdraw.

use chrono::Utc;
use jointbase_core::merge::{Conflict, ConflictKind, Take};
use jointbase_core::settings::FieldPattern;
use serde::{Deserialize, Serialize};

use super::attempt::{Attempt, Request, attempt};
use super::formats::{self, Format};
use super::settle::{Later, settle};
use super::submission::Terms;
use super::{
    Origin, Report, Resolution, StoredConflict, base, conflicts, originals, records, sources,
};
use crate::services::{revisions, settings};
use crate::tables::memory::{self, Shelf};
use crate::tables::rows::ContributionRow;
use crate::tables::{ContributionNumber, SourceId, Tables, contributions, events, now};
use crate::{Error, Project, Result, Status, Topic};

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
    /// Fails unless it answers `conflict`.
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
        let has_id =
            self.conflicts.is_empty() || stored.id.is_some_and(|id| self.conflicts.contains(&id));
        let has_kind = self.kind.is_none_or(|kind| kind == stored.conflict.kind);
        has_id && has_kind && self.picks_field(stored.conflict.field.as_deref())
    }

    fn picks_field(&self, name: Option<&str>) -> bool {
        let Some(pattern) = self.field.as_deref().map(FieldPattern) else {
            return true;
        };
        let Some(name) = name else { return false };
        match name.parse() {
            Ok(field) => pattern.fits(&field),
            // The fields of the product structure are known by their names alone.
            Err(_) => pattern.fits_name(name),
        }
    }
}

pub fn resolve(project: &Project, request: &Resolve) -> Result<Report> {
    let role = project.caller().role(request.role.as_deref())?;
    project.write(|tables| {
        if let Some(role) = &role {
            settings::demand_role(tables, role)?;
        }
        let row = held(
            tables,
            ContributionNumber(request.contribution),
            &[Status::Conflicted],
        )?;
        let open = records::waiting(tables, &row)?;
        let picked = pick(request, &open)?;
        for stored in &picked {
            let id = stored.id.unwrap_or_default();
            let resolution = Resolution {
                take: permitted_answer(&request.take, id, &stored.conflict, role.as_ref())?,
                author: project.caller().author.clone(),
                role: role.clone(),
                time: Utc::now(),
            };
            conflicts::answer(tables, id, &resolution)?;
        }
        if picked.len() < open.len() {
            return records::report(tables, &row);
        }
        let attempt = attempt_again(project, tables, &row)?;
        conclude(project, tables, row, attempt)
    })
}

fn pick<'a>(request: &Resolve, open: &'a [StoredConflict]) -> Result<Vec<&'a StoredConflict>> {
    let number = request.contribution;
    for id in &request.conflicts {
        if !open.iter().any(|stored| stored.id == Some(*id)) {
            return Err(Error::not_found(format!(
                "contribution {number} has no open conflict {id}"
            )));
        }
    }
    let picked: Vec<&StoredConflict> = open.iter().filter(|stored| request.picks(stored)).collect();
    if picked.is_empty() {
        return Err(Error::about(
            Topic::NoConflictFits,
            format!(" {number} fits"),
        ));
    }
    Ok(picked)
}

/// Anyone may keep the master's side of an owned field. Any other answer needs an owner.
fn permitted_answer(
    answer: &Answer,
    id: i32,
    conflict: &Conflict,
    role: Option<&String>,
) -> Result<Take> {
    let take = answer
        .to(conflict)
        .map_err(|problem| Error::invalid(format!("conflict {id}: {problem}")))?;
    let is_owner =
        conflict.owners.is_empty() || role.is_some_and(|role| conflict.owners.contains(role));
    if !is_owner && take != Take::Master {
        let owners = conflict.owners.join(" or ");
        return Err(Error::forbidden(format!(
            "conflict {id} can only be accepted in the role {owners}"
        )));
    }
    Ok(take)
}

/// Gives a held file its base, or another one, and merges it again.
pub fn set_origin(
    project: &Project,
    number: ContributionNumber,
    origin: &Origin,
) -> Result<Report> {
    project.caller().demand_writer()?;
    project.write(|tables| {
        let mut row = held(tables, number, &Status::HELD)?;
        if !Format::FILES.contains(&Format::stored_as(&row.format)?) {
            return Err(Error::invalid(format!(
                "contribution {number} is no file, so it has had its base from the start"
            )));
        }
        let mut terms: Terms = serde_json::from_str(&row.terms)?;
        if let Some(shelf) = lender(&terms, &row) {
            memory::clear(tables, shelf)?;
        }
        terms.base = None;
        terms.made_from = None;
        match meant_origin(tables, &row, origin)? {
            Origin::Revision(revision) => {
                terms.base = Some(revisions::resolve(tables, &revision)?.0)
            }
            Origin::Source(name) => {
                let source = sources::demand(tables, &row.role, &name)?;
                if Some(source) != row.source_id {
                    super::memory::shelve(tables, source, number)?;
                    terms.made_from = Some(source.0);
                }
            }
        }
        row.terms = serde_json::to_string(&terms)?;
        let attempt = attempt_again(project, tables, &row)?;
        conclude(project, tables, row, attempt)
    })
}

/// `origin`, or what `auto` stands for.
fn meant_origin(tables: &mut Tables<'_>, row: &ContributionRow, origin: &Origin) -> Result<Origin> {
    match origin {
        Origin::Revision(revision) if base::is_auto(tables, revision)? => {
            let question = records::report(tables, row)?.summary.base_question;
            question
                .and_then(|question| question.clear_origin())
                .ok_or_else(|| {
                    Error::invalid(format!(
                        "no base is clear for contribution {}; name one",
                        row.number
                    ))
                })
        }
        _ => Ok(origin.clone()),
    }
}

pub fn report(project: &Project, number: ContributionNumber) -> Result<Report> {
    project.refreshed()?.read(|tables| {
        let row = records::demand(tables, number)?;
        let mut report = records::report(tables, &row)?;
        if report.status.is_held() {
            let attempt = attempt_again(project, tables, &row)?;
            report.changes = Some(attempt.outcome.differences().collect());
        }
        Ok(report)
    })
}

pub fn accept(project: &Project, number: ContributionNumber) -> Result<Report> {
    project.caller().demand_writer()?;
    project.write(|tables| {
        let row = held(tables, number, &[Status::Proposed])?;
        let mut attempt = attempt_again(project, tables, &row)?;
        attempt.needs_review = false;
        conclude(project, tables, row, attempt)
    })
}

/// `status` is that of a rejected or of a withdrawn contribution.
pub fn turn_down(project: &Project, number: ContributionNumber, status: Status) -> Result<Report> {
    project.caller().demand_writer()?;
    project.write(|tables| {
        let mut row = held(tables, number, &Status::HELD)?;
        if status == Status::Withdrawn {
            project.caller().role(Some(&row.role))?;
        }
        row.status = status;
        events::add(tables, number, status)?;
        save(project, tables, row)
    })
}

fn held(
    tables: &mut Tables<'_>,
    number: ContributionNumber,
    expected: &[Status],
) -> Result<ContributionRow> {
    let row = records::demand(tables, number)?;
    if expected.contains(&row.status) {
        return Ok(row);
    }
    let advice = match row.status {
        Status::Conflicted => "resolve its conflicts first",
        Status::Proposed => "it has no conflicts, so accept or reject it",
        _ => "it is not held",
    };
    Err(Error::invalid(format!(
        "contribution {number} is {}; {advice}",
        row.status.name()
    )))
}

/// Reads a held contribution's original again, and merges it with the answers given so far.
fn attempt_again(
    project: &Project,
    tables: &mut Tables<'_>,
    row: &ContributionRow,
) -> Result<Attempt> {
    let terms: Terms = serde_json::from_str(&row.terms)?;
    let bytes = originals::unpack(tables, &row.original)?;
    let format = Format::stored_as(&row.format)?;
    let reading =
        formats::parse(format, &bytes, &terms, &row.role)?.complete(tables, &terms, &row.role)?;
    let request = Request {
        role: &row.role,
        author: &row.author,
        name: row.file_name.as_deref().unwrap_or(&row.format),
        shelf: row
            .source_id
            .map(|source| Shelf::of_held(source, row.number)),
        lender: lender(&terms, row),
        terms,
        reading,
        preloaded: None,
        rulings: conflicts::rulings(tables, row.number)?,
    };
    attempt(project, tables, request)
}

/// The copy that a held contribution keeps of the memory of the source that it was made from.
fn lender(terms: &Terms, row: &ContributionRow) -> Option<Shelf> {
    terms
        .made_from
        .map(|source| Shelf::of_held(SourceId(source), row.number))
}

/// Lands a held contribution, or holds it anew.
fn conclude(
    project: &Project,
    tables: &mut Tables<'_>,
    mut row: ContributionRow,
    attempt: Attempt,
) -> Result<Report> {
    let later = Later::than(tables, &row)?;
    settle(tables, &mut row, attempt, &later)?;
    save(project, tables, row)
}

fn save(project: &Project, tables: &mut Tables<'_>, mut row: ContributionRow) -> Result<Report> {
    if !row.status.is_held() {
        row.closed_by = Some(project.caller().author.clone());
        row.closed_at = Some(now());
        if let Some(source) = row.source_id {
            memory::clear(tables, Shelf::of_held(source, row.number))?;
        }
        if let Some(shelf) = lender(&serde_json::from_str(&row.terms)?, &row) {
            memory::clear(tables, shelf)?;
        }
    }
    contributions::update(tables, &row)?;
    records::report(tables, &row)
}
