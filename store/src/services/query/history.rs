//! Who changed what: the log of revisions, and blame for each field.

use std::collections::BTreeSet;

use chrono::{DateTime, Utc};
use diesel::prelude::*;
use foldhash::HashMap;
use jointbase_core::history::{Attribution, Version};
use jointbase_core::model::{Revision, Value};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::db::rows::RevisionRow;
use crate::db::schema::{connections, revisions, tags};
use crate::db::{self, IN_LIST};
use crate::master::{Detail, Master, Which};
use crate::{Error, Project, Result, RevisionRef};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RevisionInfo {
    pub revision: Revision,
    pub contribution: i32,
    pub role: String,
    pub author: String,
    pub source: Option<String>,
    pub message: String,
    pub file_name: Option<String>,
    #[serde(rename = "created_at")]
    pub time: DateTime<Utc>,
    pub added: usize,
    pub changed: usize,
    pub deleted: usize,
    pub connection_count: usize,
    pub tags: Vec<String>,
    /// SHA-256 over its changes and its parent's hash.
    pub hash: String,
}

/// Which revisions to list.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Log {
    /// Only those that changed a connection of this part.
    pub part: Option<String>,
    /// Only those that changed this connection: its id, its label, or `ident=N`.
    pub connection: Option<String>,
    pub role: Option<String>,
    /// Only those with a lower number.
    pub before: Option<Revision>,
    pub limit: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Blame {
    pub connection: Uuid,
    pub subject: String,
    pub revision: Revision,
    pub fields: Vec<BlamedField>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BlamedField {
    pub field: String,
    pub value: serde_json::Value,
    /// The value for people, with its unit.
    pub text: String,
    #[serde(flatten)]
    pub written: Attribution,
}

impl RevisionInfo {
    pub(crate) fn attribution(&self) -> Attribution {
        let Self {
            revision,
            role,
            author,
            source,
            time,
            ..
        } = self.clone();
        Attribution {
            revision,
            role,
            author,
            source,
            time,
        }
    }
}

impl Master<'_> {
    /// Newest first.
    pub(crate) fn revisions(
        &mut self,
        numbers: impl IntoIterator<Item = Revision>,
    ) -> Result<Vec<RevisionInfo>> {
        let (mut rows, mut tagged): (Vec<RevisionRow>, Vec<(Revision, String)>) =
            Default::default();
        for chunk in Vec::from_iter(BTreeSet::from_iter(numbers)).chunks(IN_LIST) {
            rows.append(&mut load!(
                self.db,
                revisions::table.filter(
                    revisions::project_id
                        .eq(self.project)
                        .and(revisions::number.eq_any(chunk))
                )
            )?);
            let query = tags::table.filter(
                tags::project_id
                    .eq(self.project)
                    .and(tags::revision.eq_any(chunk)),
            );
            tagged.append(&mut load!(
                self.db,
                query.select((tags::revision, tags::name))
            )?);
        }
        rows.sort_by_key(|row| -row.number);
        tagged.sort();
        let made = self.contributions(&Vec::from_iter(rows.iter().map(|row| row.contribution)))?;
        let mut made: HashMap<_, _> = made
            .into_iter()
            .map(|contribution| (contribution.number, contribution))
            .collect();
        let describe = |row: RevisionRow| {
            let by = made.remove(&row.contribution).ok_or_else(|| {
                Error::damaged(format!("contribution {} is missing", row.contribution))
            })?;
            Ok(RevisionInfo {
                revision: row.number,
                contribution: row.contribution,
                role: by.role,
                author: by.author,
                source: by.source,
                message: by.message,
                file_name: by.file_name,
                time: db::time(row.created_at),
                added: row.added as usize,
                changed: row.changed as usize,
                deleted: row.deleted as usize,
                connection_count: row.connection_count as usize,
                tags: tagged
                    .iter()
                    .filter(|(revision, _)| *revision == row.number)
                    .map(|(_, name)| name.clone())
                    .collect(),
                hash: hex::encode(row.hash),
            })
        };
        rows.into_iter().map(describe).collect()
    }

    pub(crate) fn attributions(
        &mut self,
        numbers: impl IntoIterator<Item = Revision>,
    ) -> Result<HashMap<Revision, Attribution>> {
        Ok(self
            .revisions(numbers)?
            .iter()
            .map(|info| (info.revision, info.attribution()))
            .collect())
    }

    /// The revisions at which a connection came to, changed at, or left one of the part's groups.
    fn revisions_of_part(&mut self, part: &str) -> Result<BTreeSet<Revision>> {
        let (parts, mut numbers) = (self.demand_parts(part)?, BTreeSet::new());
        let groups = self.groups_of(&parts)?;
        for chunk in groups.chunks(IN_LIST) {
            let query = connections::table.filter(
                connections::project_id
                    .eq(self.project)
                    .and(connections::group_id.eq_any(chunk)),
            );
            let spans: Vec<(Revision, Revision)> = load!(
                self.db,
                query
                    .select((connections::valid_from, connections::valid_to))
                    .distinct()
            )?;
            numbers.extend(spans.into_iter().flat_map(<[Revision; 2]>::from));
        }
        let shared = Vec::from_iter(
            self.groups_by_id(groups)?
                .values()
                .map(|partners| crate::db::rows::Id(partners.group_id())),
        );
        for chunk in shared.chunks(IN_LIST) {
            use crate::db::schema::shared_fields::{id, project_id, table, valid_from};
            let changed: Vec<Revision> = load!(
                self.db,
                table
                    .filter(project_id.eq(self.project).and(id.eq_any(chunk)))
                    .select(valid_from)
            )?;
            numbers.extend(changed);
        }
        Ok(numbers)
    }
}

impl Project {
    /// One page of revisions, newest first, and how many there are in all.
    pub fn log(&self, wanted: &Log) -> Result<(Vec<RevisionInfo>, usize)> {
        self.read(|master| {
            let mut sets: Vec<BTreeSet<Revision>> = Vec::new();
            sets.extend(
                wanted
                    .part
                    .as_deref()
                    .map(|part| master.revisions_of_part(part))
                    .transpose()?,
            );
            sets.extend(
                wanted
                    .role
                    .as_deref()
                    .map(|role| master.revisions_by(role))
                    .transpose()?
                    .map(BTreeSet::from_iter),
            );
            if let Some(text) = &wanted.connection {
                let id = master.find_connection(master.head, text)?;
                sets.push(
                    master
                        .revisions_of(&[id])?
                        .into_values()
                        .flatten()
                        .collect(),
                );
            }
            let all = (1..=master.head)
                .rev()
                .filter(|number| sets.iter().all(|set| set.contains(number)));
            let page = all
                .clone()
                .filter(|number| wanted.before.is_none_or(|before| *number < before));
            Ok((
                master.revisions(page.take(wanted.limit.unwrap_or(usize::MAX)))?,
                all.count(),
            ))
        })
    }

    /// Those of these revisions that exist, newest first.
    pub fn revisions(&self, numbers: &[Revision]) -> Result<Vec<RevisionInfo>> {
        self.read(|master| master.revisions(numbers.iter().copied()))
    }

    /// For each of these connections, the revisions that changed it, oldest first.
    pub fn revisions_of(&self, ids: &[Uuid]) -> Result<HashMap<Uuid, Vec<Revision>>> {
        self.read(|master| master.revisions_of(ids))
    }

    /// Who last wrote each field of a connection, which is named by its id, its label, or `ident=N`.
    pub fn blame(&self, connection: &str, revision: &RevisionRef) -> Result<Blame> {
        self.read(|master| {
            let revision = master.revision(revision)?;
            let id = master.find_connection(revision, connection)?;
            let found = master
                .connections(revision, Which::Ids(&[id]), Detail::Full)?
                .pop();
            let version: Version = found
                .ok_or_else(|| {
                    Error::not_found(format!("revision {revision} has no connection {id}"))
                })?
                .1;
            if !version.exists() {
                let since = version.since;
                return Err(Error::not_found(format!(
                    "{connection} was deleted in revision {since}; ask for revision {}",
                    since - 1
                )));
            }
            let authors =
                master.attributions(version.fields.keys().map(|field| version.written(field)))?;
            let fields = version
                .fields
                .iter()
                .filter(|(_, value)| **value != Value::Present)
                .filter_map(|(field, value)| {
                    let written = authors.get(&version.written(field))?.clone();
                    Some(BlamedField {
                        field: field.to_string(),
                        value: value.to_json(),
                        text: value.in_words(field.node),
                        written,
                    })
                });
            Ok(Blame {
                connection: id,
                subject: version.fields.title(),
                revision,
                fields: fields.collect(),
            })
        })
    }
}
