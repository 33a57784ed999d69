//! The dictionaries of parts, their aliases, and groups.

use std::collections::BTreeSet;

use diesel::prelude::*;
use foldhash::{HashMap, HashSet};
use jointbase_core::model::Aliases;
use jointbase_core::model::{Part, Partners, Revision};

use super::Master;
use super::chain::Links;
use crate::db::rows::{AliasRow, GroupPartRow, GroupRow, Id, PartRow};
use crate::db::schema::{connection_groups, connections, group_parts, part_aliases, parts};
use crate::db::{IN_LIST, Row};
use crate::{Error, Result};

fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.dedup();
    items.sort_unstable();
    items.dedup();
    items
}

impl Master<'_> {
    pub fn groups_by_id(
        &mut self,
        ids: impl IntoIterator<Item = i32>,
    ) -> Result<HashMap<i32, Partners>> {
        let mut found = HashMap::default();
        for chunk in distinct(ids).chunks(IN_LIST) {
            let groups =
                connection_groups::table.filter(connection_groups::project_id.eq(self.project));
            let groups = groups.select((connection_groups::id, connection_groups::partners));
            let (first, last) = (chunk[0], chunk[chunk.len() - 1]);
            let rows: Vec<(i32, String)> = if (last - first) as usize <= 2 * chunk.len() {
                load!(
                    self.db,
                    groups.filter(connection_groups::id.between(first, last))
                )?
            } else {
                load!(self.db, groups.filter(connection_groups::id.eq_any(chunk)))?
            };
            for (id, partners) in rows {
                found.insert(id, partners.parse().map_err(Error::damaged)?);
            }
        }
        Ok(found)
    }

    /// The ids of those sets that have ever had a connection.
    pub fn group_ids<'p>(
        &mut self,
        sets: impl IntoIterator<Item = &'p Partners>,
    ) -> Result<HashMap<&'p Partners, i32>> {
        let by_uuid: HashMap<Id, &Partners> = sets
            .into_iter()
            .map(|partners| (Id(partners.group_id()), partners))
            .collect();
        let mut found = HashMap::default();
        for chunk in Vec::from_iter(by_uuid.keys().copied()).chunks(IN_LIST) {
            let query = connection_groups::table.filter(
                connection_groups::project_id
                    .eq(self.project)
                    .and(connection_groups::uuid.eq_any(chunk)),
            );
            let rows: Vec<(Id, i32)> = load!(
                self.db,
                query.select((connection_groups::uuid, connection_groups::id))
            )?;
            found.extend(
                rows.into_iter()
                    .filter_map(|(uuid, id)| Some((*by_uuid.get(&uuid)?, id))),
            );
        }
        Ok(found)
    }

    /// The ids of those parts that have ever had a connection.
    pub fn part_ids<'p>(
        &mut self,
        wanted: impl IntoIterator<Item = &'p Part>,
    ) -> Result<HashMap<&'p Part, i32>> {
        let by_name: HashMap<String, &Part> = wanted
            .into_iter()
            .map(|part| (part.to_string(), part))
            .collect();
        let mut found = HashMap::default();
        for chunk in Vec::from_iter(by_name.keys()).chunks(IN_LIST) {
            let query = parts::table.filter(
                parts::project_id
                    .eq(self.project)
                    .and(parts::name.eq_any(chunk)),
            );
            let rows: Vec<(String, i32)> = load!(self.db, query.select((parts::name, parts::id)))?;
            found.extend(
                rows.into_iter()
                    .filter_map(|(name, id)| Some((*by_name.get(&name)?, id))),
            );
        }
        Ok(found)
    }

    /// The parts that a user means by `text`: all instances of a label, or a part's name, pid or pname.
    pub fn find_parts(&mut self, text: &str) -> Result<Vec<Part>> {
        crate::store::check_text("part", text, 4 * jointbase_core::limits::NAME_BYTES)?;
        let query = parts::table.filter(
            parts::project_id
                .eq(self.project)
                .and(parts::label.eq(text)),
        );
        let names: Vec<String> = load!(self.db, query.select(parts::name))?;
        if !names.is_empty() {
            return names
                .iter()
                .map(|name| name.parse().map_err(Error::damaged))
                .collect::<Result<Vec<_>>>()
                .map(distinct);
        }
        let readings = Vec::from_iter(
            [
                text.parse().ok(),
                text.parse().ok().map(Part::Pid),
                Some(Part::Pname(text.into())),
            ]
            .into_iter()
            .flatten(),
        );
        let aliases = self.aliases(readings.clone())?;
        for reading in &readings {
            let found = distinct(
                self.part_ids([reading, aliases.resolve(reading)])?
                    .into_keys()
                    .cloned(),
            );
            if !found.is_empty() {
                return Ok(found);
            }
        }
        Ok(Vec::new())
    }

    /// [`Self::find_parts`], where finding none is an error.
    pub fn demand_parts(&mut self, text: &str) -> Result<Vec<Part>> {
        let found = self.find_parts(text)?;
        if found.is_empty() {
            Err(Error::not_found(format!(
                "there is no part {text:?}; `jointbase parts` lists them"
            )))
        } else {
            Ok(found)
        }
    }

    /// The groups that any of these parts has ever been in.
    pub fn groups_of(&mut self, wanted: &[Part]) -> Result<Vec<i32>> {
        let mut groups = Vec::new();
        for chunk in Vec::from_iter(self.part_ids(wanted)?.into_values()).chunks(IN_LIST) {
            let query = group_parts::table.filter(
                group_parts::project_id
                    .eq(self.project)
                    .and(group_parts::part_id.eq_any(chunk)),
            );
            let ids: Vec<i32> = load!(self.db, query.select(group_parts::group_id))?;
            groups.extend(ids);
        }
        Ok(distinct(groups))
    }

    /// How many connections each group has at `revision`, of all groups or of those given. Empty ones are left out.
    pub fn group_sizes(
        &mut self,
        revision: Revision,
        among: Option<&[i32]>,
    ) -> Result<Vec<(Partners, usize)>> {
        let live = connections::table
            .filter(
                connections::project_id
                    .eq(self.project)
                    .and(connections::group_id.is_not_null()),
            )
            .filter(
                connections::valid_to
                    .gt(revision)
                    .and(connections::valid_from.le(revision)),
            );
        let columns = (
            connections::group_id.assume_not_null(),
            diesel::dsl::count_star(),
        );
        let mut sizes: Vec<(i32, i64)> = Vec::new();
        if among.is_none() {
            sizes = load!(
                self.db,
                live.group_by(connections::group_id).select(columns)
            )?;
        }
        for chunk in among.unwrap_or_default().chunks(IN_LIST) {
            let rows: Vec<(i32, i64)> = load!(
                self.db,
                live.filter(connections::group_id.eq_any(chunk))
                    .group_by(connections::group_id)
                    .select(columns)
            )?;
            sizes.extend(rows);
        }
        let mut groups = self.groups_by_id(sizes.iter().map(|(id, _)| *id))?;
        Ok(distinct(sizes.into_iter().filter_map(|(id, size)| {
            Some((groups.remove(&id)?, size as usize))
        })))
    }

    /// What these pids and pnames stand for, followed through to labels.
    pub fn aliases(&mut self, mut names: Vec<Part>) -> Result<Aliases> {
        let (mut aliases, mut asked) = (Aliases::default(), HashSet::default());
        loop {
            let fresh = Vec::from_iter(
                names
                    .drain(..)
                    .filter(|name| name.label().is_none() && asked.insert(name.clone()))
                    .map(String::from),
            );
            if fresh.is_empty() {
                return Ok(aliases);
            }
            for chunk in fresh.chunks(IN_LIST) {
                let query = part_aliases::table.filter(
                    part_aliases::project_id
                        .eq(self.project)
                        .and(part_aliases::alias.eq_any(chunk)),
                );
                let rows: Vec<AliasRow> = load!(self.db, query)?;
                for row in rows {
                    let part: Part = row.part.parse().map_err(Error::damaged)?;
                    names.push(part.clone());
                    aliases.add(row.alias.parse().map_err(Error::damaged)?, part);
                }
            }
        }
    }

    /// The pids and pnames that have been used for each of these parts.
    pub fn aliases_of(&mut self, wanted: &[Part]) -> Result<HashMap<Part, Vec<Part>>> {
        let mut found: HashMap<Part, Vec<Part>> = HashMap::default();
        for chunk in Vec::from_iter(wanted.iter().map(Part::to_string)).chunks(IN_LIST) {
            let query = part_aliases::table.filter(
                part_aliases::project_id
                    .eq(self.project)
                    .and(part_aliases::part.eq_any(chunk)),
            );
            let rows: Vec<AliasRow> = load!(self.db, query)?;
            for row in rows {
                found
                    .entry(row.part.parse().map_err(Error::damaged)?)
                    .or_default()
                    .push(row.alias.parse().map_err(Error::damaged)?);
            }
        }
        found.values_mut().for_each(|aliases| aliases.sort());
        Ok(found)
    }

    pub fn save_aliases(&mut self, aliases: &[(Part, Vec<Part>)]) -> Result<()> {
        for chunk in aliases.chunks(IN_LIST) {
            let names = Vec::from_iter(chunk.iter().map(|(alias, _)| alias.to_string()));
            let old = part_aliases::table.filter(
                part_aliases::project_id
                    .eq(self.project)
                    .and(part_aliases::alias.eq_any(&names)),
            );
            execute!(self.db, diesel::delete(old))?;
            let rows = chunk.iter().flat_map(|(alias, parts)| {
                parts.iter().map(|part| AliasRow {
                    project_id: self.project,
                    alias: alias.to_string(),
                    part: part.to_string(),
                })
            });
            let rows = Vec::from_iter(rows);
            AliasRow::insert_all(self.db, &rows)?;
        }
        Ok(())
    }

    /// The id of each set, after adding those groups and parts that are new.
    pub(super) fn ensure_groups<'p>(
        &mut self,
        sets: Vec<&'p Partners>,
        links: &mut Links,
    ) -> Result<HashMap<&'p Partners, i32>> {
        let project_id = self.project;
        let mut seen = HashSet::default();
        let sets = Vec::from_iter(sets.into_iter().filter(|partners| seen.insert(*partners)));
        let mut ids = if self.head == 0 {
            HashMap::default()
        } else {
            self.group_ids(sets.iter().copied())?
        };
        let new_sets = Vec::from_iter(
            sets.into_iter()
                .filter(|partners| !ids.contains_key(partners)),
        );
        if new_sets.is_empty() {
            return Ok(ids);
        }
        let named: BTreeSet<&Part> = new_sets
            .iter()
            .flat_map(|partners| partners.parts())
            .collect();
        let mut part_ids = self.part_ids(named.iter().copied())?;
        let new_parts = Vec::from_iter(
            named
                .into_iter()
                .filter(|part| !part_ids.contains_key(part)),
        );
        let mut part_rows = Vec::new();
        for (id, part) in (next_number!(
            self.db,
            parts::table.filter(parts::project_id.eq(project_id)),
            parts::id
        )?..)
            .zip(new_parts)
        {
            part_ids.insert(part, id);
            part_rows.push(PartRow {
                project_id,
                id,
                name: part.to_string(),
                label: part.label().map(String::from),
            });
        }
        let (mut groups, mut members) = (Vec::new(), BTreeSet::new());
        let first = next_number!(
            self.db,
            connection_groups::table.filter(connection_groups::project_id.eq(project_id)),
            connection_groups::id
        )?;
        for (id, partners) in (first..).zip(new_sets) {
            ids.insert(partners, id);
            members.extend(
                partners
                    .parts()
                    .filter_map(|part| Some((*part_ids.get(part)?, id))),
            );
            groups.push(GroupRow {
                project_id,
                id,
                uuid: Id(partners.group_id()),
                partners: partners.to_string(),
                valid_from: self.head + 1,
            });
        }
        groups.iter().for_each(|group| links.open(group));
        let members = Vec::from_iter(members.into_iter().map(|(part_id, group_id)| GroupPartRow {
            project_id,
            part_id,
            group_id,
        }));
        PartRow::insert_all(self.db, &part_rows)?;
        GroupRow::insert_all(self.db, &groups)?;
        GroupPartRow::insert_all(self.db, &members)?;
        Ok(ids)
    }
}
