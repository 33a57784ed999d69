//! Parts, their groups, and their flange partners.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use jointbase_core::flange::{self, FlangePartner};
use jointbase_core::model::{Fields, Part, Partners, Revision};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::StoredConnection;
use super::connections::living;
use crate::master::{Master, Which};
use crate::{Project, Result, RevisionRef};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PartInfo {
    pub part: Part,
    pub connection_count: usize,
    /// The pids and pnames that have been used for it.
    pub aliases: Vec<Part>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct GroupInfo {
    pub partners: Partners,
    pub connection_count: usize,
}

/// A part that is some joints away from another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reached {
    pub part: Part,
    pub joints: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PartnerList {
    /// The parts that were asked about: a label stands for all its instances.
    pub parts: Vec<Part>,
    pub revision: Revision,
    pub partners: Vec<FlangePartner>,
    /// The parts beyond its partners, if more than one joint was asked for.
    pub reachable: Vec<Reached>,
}

impl Master<'_> {
    fn groups_with(
        &mut self,
        revision: Revision,
        parts: &[Part],
    ) -> Result<Vec<(Partners, usize)>> {
        let groups = self.groups_of(parts)?;
        self.group_sizes(revision, Some(&groups))
    }
}

impl GroupInfo {
    fn of((partners, connection_count): (Partners, usize)) -> Self {
        Self {
            partners,
            connection_count,
        }
    }
}

impl Project {
    /// The parts that a user means by `text`: all instances of a label, or a part's name, pid or pname.
    pub fn find_parts(&self, text: &str) -> Result<Vec<Part>> {
        self.read(|master| master.find_parts(text))
    }

    /// The groups that have connections.
    pub fn groups(&self, revision: Revision) -> Result<Vec<GroupInfo>> {
        let sizes = self.read(|master| master.group_sizes(revision, None))?;
        Ok(sizes.into_iter().map(GroupInfo::of).collect())
    }

    /// The groups that have connections and any of these parts.
    pub fn groups_of(&self, revision: Revision, parts: &[Part]) -> Result<Vec<GroupInfo>> {
        let sizes = self.read(|master| {
            master
                .groups_of(parts)
                .and_then(|groups| master.group_sizes(revision, Some(&groups)))
        })?;
        Ok(sizes.into_iter().map(GroupInfo::of).collect())
    }

    /// The contacts, appdata, pids and pnames of groups, by [`Partners::group_id`], and those of the root.
    pub fn shared_fields(&self, revision: Revision, ids: &[Uuid]) -> Result<HashMap<Uuid, Fields>> {
        Ok(self
            .read(|master| master.shared(revision, Which::Ids(ids)))?
            .into_iter()
            .map(|(id, version)| (id, version.fields))
            .collect())
    }

    /// The parts that have connections, in order.
    pub fn parts(&self, revision: &RevisionRef) -> Result<Vec<PartInfo>> {
        let mut counts: BTreeMap<Part, usize> = BTreeMap::new();
        for group in self.groups(self.resolve_revision(revision)?)? {
            BTreeSet::from_iter(group.partners.parts())
                .into_iter()
                .for_each(|part| {
                    *counts.entry(part.clone()).or_default() += group.connection_count
                });
        }
        let mut aliases = self.aliases_of(&Vec::from_iter(counts.keys().cloned()))?;
        Ok(counts
            .into_iter()
            .map(|(part, connection_count)| PartInfo {
                aliases: aliases.remove(&part).unwrap_or_default(),
                part,
                connection_count,
            })
            .collect())
    }

    /// The pids and pnames that have been used for each of these parts.
    pub fn aliases_of(&self, parts: &[Part]) -> Result<HashMap<Part, Vec<Part>>> {
        self.read(|master| master.aliases_of(parts))
    }

    /// The connections of any of these parts, without their custom attributes and appdata.
    pub fn connections_of(
        &self,
        revision: Revision,
        parts: &[Part],
    ) -> Result<Vec<StoredConnection>> {
        self.read(|master| {
            master
                .groups_of(parts)
                .and_then(|groups| master.connections_in(revision, &groups))
        })
        .map(living)
    }

    /// The connections that have one of these sets of partners, without their custom attributes and appdata.
    pub fn connections_between(
        &self,
        revision: Revision,
        sets: &[Partners],
    ) -> Result<Vec<StoredConnection>> {
        self.read(|master| {
            let groups = Vec::from_iter(master.group_ids(sets)?.into_values());
            master.connections_in(revision, &groups).map(living)
        })
    }

    /// For each start, which is one or more parts, the parts within `joints` joints of it, nearest first.
    pub fn reachable(
        &self,
        revision: Revision,
        starts: &[Vec<Part>],
        joints: usize,
    ) -> Result<Vec<Vec<Reached>>> {
        let mut searches = Vec::from_iter(
            starts
                .iter()
                .map(|start| BTreeMap::from_iter(start.iter().map(|part| (part.clone(), 0)))),
        );
        let mut neighbours: HashMap<Part, BTreeSet<Part>> = HashMap::default();
        for step in 1..=joints {
            let frontier = |search: &BTreeMap<Part, usize>| {
                Vec::from_iter(
                    search
                        .iter()
                        .filter(|(_, at)| **at == step - 1)
                        .map(|(part, _)| part.clone()),
                )
            };
            let unknown = BTreeSet::from_iter(
                searches
                    .iter()
                    .flat_map(frontier)
                    .filter(|part| !neighbours.contains_key(part)),
            );
            for (partners, _) in self.read(|master| {
                master.groups_with(revision, &Vec::from_iter(unknown.iter().cloned()))
            })? {
                for part in partners.parts().filter(|part| unknown.contains(part)) {
                    neighbours.entry(part.clone()).or_default().extend(
                        flange::across(&partners, |other| other == part)
                            .into_iter()
                            .cloned(),
                    );
                }
            }
            for search in &mut searches {
                for next in frontier(search)
                    .iter()
                    .filter_map(|part| neighbours.get(part))
                    .flatten()
                {
                    search.entry(next.clone()).or_insert(step);
                }
            }
            if searches
                .iter()
                .all(|search| search.values().all(|at| *at < step))
            {
                break;
            }
        }
        let list = |search: BTreeMap<Part, usize>| {
            let mut reached = Vec::from_iter(
                search
                    .into_iter()
                    .filter(|(_, joints)| *joints > 0)
                    .map(|(part, joints)| Reached { part, joints }),
            );
            reached.sort_by_key(|reached| reached.joints);
            reached
        };
        Ok(searches.into_iter().map(list).collect())
    }

    pub fn partners(
        &self,
        part: &str,
        revision: &RevisionRef,
        joints: usize,
    ) -> Result<PartnerList> {
        let (revision, parts) = (
            self.resolve_revision(revision)?,
            self.read(|master| master.demand_parts(part))?,
        );
        let connections = self.connections_of(revision, &parts)?;
        let partners = flange::partners(
            connections
                .iter()
                .map(|connection| &connection.version.fields),
            |part| parts.contains(part),
        );
        let mut reachable = if joints > 1 {
            self.reachable(revision, std::slice::from_ref(&parts), joints)?
                .concat()
        } else {
            Vec::new()
        };
        reachable.retain(|reached| reached.joints > 1);
        Ok(PartnerList {
            parts,
            revision,
            partners,
            reachable,
        })
    }
}
