//! Writes one revision: it closes the rows that have changed, and opens their successors.

use diesel::prelude::*;
use jointbase_core::history::FOREVER;
use jointbase_core::model::{Field, Fields, Revision};
use jointbase_core::parallel;
use jointbase_core::schema::Node;
use jointbase_merge::{Change, Counts, Outcome};

use super::chain::Links;
use super::{Master, encoding};
use crate::Result;
use crate::db::rows::{AppdataRow, ConnectionRow, ContributionRow, CustomRow, Id, RevisionRow};
use crate::db::schema::{
    appdata, connections, custom_attributes, projects, revisions, shared_fields,
};
use crate::db::{Batch, IN_LIST, Row};

/// Closes the current rows of `$table` for those of `$changes` that have one.
macro_rules! close {
    ($master:expr, $table:ident, $changes:expr, $links:expr) => {
        let ids = Vec::from_iter(
            $changes
                .iter()
                .filter(|change| change.before.is_some())
                .map(|change| Id(change.id)),
        );
        ids.iter()
            .for_each(|id| $links.close(stringify!($table), *id, &[]));
        for chunk in ids.chunks(IN_LIST) {
            let current = $table::project_id
                .eq($master.project)
                .and($table::id.eq_any(chunk))
                .and($table::valid_to.eq(FOREVER));
            execute!(
                $master.db,
                diesel::update($table::table.filter(current))
                    .set($table::valid_to.eq($master.head + 1))
            )?;
        }
    };
}

/// What a revision's own row says.
pub struct Seal<'a> {
    pub contribution: &'a ContributionRow,
    pub counts: Counts,
    pub time: i64,
}

impl Master<'_> {
    pub fn revision_row(&mut self, number: Revision) -> Result<Option<RevisionRow>> {
        Ok(first!(
            self.db,
            revisions::table.find((self.project, number))
        )?)
    }

    /// Makes an outcome the new head. `role_of` gives the role in which a revision was made.
    pub fn commit<'r>(
        &mut self,
        outcome: &Outcome,
        seal: &Seal<'_>,
        role_of: &dyn Fn(Revision) -> &'r str,
    ) -> Result<()> {
        let mut links = Links::default();
        let sets = outcome
            .connections
            .iter()
            .filter_map(|change| change.after.fields.partners());
        let groups = self.ensure_groups(sets.collect(), &mut links)?;

        close!(self, connections, outcome.connections, links);
        let project = self.project;
        let encode = |changes: &&[Change]| {
            let row = |Change { id, after, .. }: &Change| {
                let group = after
                    .fields
                    .partners()
                    .and_then(|partners| groups.get(partners))
                    .copied();
                encoding::connection_row(project, *id, after, group)
            };
            let (rows, mut links) = (
                changes.iter().map(row).collect::<Result<Vec<_>>>()?,
                Links::default(),
            );
            rows.iter().for_each(|row| links.open(row));
            Ok((rows, links))
        };
        parallel::map_in_order(
            &Vec::from_iter(outcome.connections.chunks(2048)),
            encode,
            |encoded: Result<_>| {
                let (rows, more) = encoded?;
                links.append(more);
                Result::<()>::Ok(ConnectionRow::insert_all(self.db, &rows)?)
            },
        )?;

        close!(self, shared_fields, outcome.shared, links);
        let mut rows = Batch::default();
        for Change { id, after, .. } in &outcome.shared {
            let row = encoding::shared_row(self.project, *id, after)?;
            links.open(&row);
            rows.push(self.db, row)?;
        }
        rows.flush(self.db)?;

        self.write_attached(
            outcome.connections.iter().chain(&outcome.shared),
            role_of,
            &mut links,
        )?;
        self.write_items(&outcome.structure, &mut links)?;
        self.seal(links, outcome.growth(), seal)
    }

    /// Adds the revision's own row, and moves the head to it.
    fn seal(
        &mut self,
        links: Links,
        growth: i32,
        &Seal {
            contribution,
            counts,
            time,
        }: &Seal<'_>,
    ) -> Result<()> {
        let parent = self.revision_row(self.head)?.unwrap_or_default();
        let [added, changed, deleted] =
            [counts.added, counts.changed, counts.deleted].map(|count| count as i32);
        let mut row = RevisionRow {
            project_id: self.project,
            number: self.head + 1,
            contribution: contribution.number,
            created_at: time,
            added,
            changed,
            deleted,
            connection_count: parent.connection_count + growth,
            hash: Vec::new(),
        };
        row.hash = links.seal(&parent.hash, &row, contribution);
        row.insert(self.db)?;
        self.head = row.number;
        execute!(
            self.db,
            diesel::update(projects::table.find(self.project)).set(projects::head.eq(self.head))
        )?;
        Ok(())
    }

    /// Custom attributes and appdata have rows of their own, so that a change elsewhere does not copy them.
    fn write_attached<'c, 'r>(
        &mut self,
        changes: impl Iterator<Item = &'c Change>,
        role_of: &dyn Fn(Revision) -> &'r str,
        links: &mut Links,
    ) -> Result<()> {
        let (project_id, valid_from, valid_to) = (self.project, self.head + 1, FOREVER);
        let (mut customs, mut blocks) = (Batch::default(), Batch::default());
        for change in changes {
            let (id, before) = (
                Id(change.id),
                change
                    .before
                    .as_ref()
                    .map_or(Fields::NONE, |before| &before.fields),
            );
            let is_attached = |field: &Field| matches!(field.node, Node::CUSTOM | Node::APPDATA);
            for (field, old, new) in before
                .zip(&change.after.fields)
                .filter(|(field, old, new)| is_attached(field) && old != new)
            {
                if old.is_some() {
                    self.close_attached(id, field, links)?;
                }
                let Some(json) = new.map(serde_json::to_string).transpose()? else {
                    continue;
                };
                if field.node == Node::CUSTOM {
                    let [owner, purpose, key] = field.words().map(String::from);
                    let row = CustomRow {
                        project_id,
                        connection_id: id,
                        owner,
                        purpose,
                        key,
                        valid_to,
                        valid_from,
                        role: role_of(change.after.written(field)).into(),
                        value: json,
                    };
                    links.open(&row);
                    customs.push(self.db, row)?;
                } else {
                    let [role, application] = field.words().map(String::from);
                    let row = AppdataRow {
                        project_id,
                        subject_id: id,
                        role,
                        application,
                        valid_to,
                        valid_from,
                        blocks: json,
                    };
                    links.open(&row);
                    blocks.push(self.db, row)?;
                }
            }
        }
        customs.flush(self.db)?;
        Ok(blocks.flush(self.db)?)
    }

    fn close_attached(&mut self, id: Id, field: &Field, links: &mut Links) -> Result<()> {
        let until = self.head + 1;
        if field.node == Node::CUSTOM {
            let names @ [owner, purpose, key] = field.words();
            links.close("custom_attributes", id, &names);
            let current =
                custom_attributes::table.find((self.project, id, owner, purpose, key, FOREVER));
            execute!(
                self.db,
                diesel::update(current).set(custom_attributes::valid_to.eq(until))
            )?;
        } else {
            let names @ [role, application] = field.words();
            links.close("appdata", id, &names);
            let current = appdata::table.find((self.project, id, role, application, FOREVER));
            execute!(
                self.db,
                diesel::update(current).set(appdata::valid_to.eq(until))
            )?;
        }
        Ok(())
    }
}
