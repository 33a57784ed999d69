//! Verifies the hash chain against the stored rows.

use std::collections::{BTreeMap, BTreeSet};

use diesel::prelude::*;
use foldhash::HashMap;
use jointbase_core::history::FOREVER;
use jointbase_core::model::{Part, Partners, Revision};
use serde::{Deserialize, Serialize};

use crate::contribute::originals;
use crate::db::rows::{
    AppdataRow, ConnectionRow, ContributionRow, CustomRow, GroupPartRow, GroupRow, Id, ItemRow,
    PartRow, ReleaseRow, RevisionRow, SharedRow,
};
use crate::db::schema::{
    appdata, connection_groups, connections, contributions, custom_attributes, group_parts, parts,
    releases, revisions, shared_fields, structure_items,
};
use crate::master::Master;
use crate::master::chain::Links;
use crate::store::find_project;
use crate::{Project, Result};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Audit {
    pub project: String,
    pub revisions: usize,
    pub contributions: usize,
    /// The head's hash. Noted elsewhere, it also shows a forgery of the whole chain.
    pub hash: Option<String>,
    pub problems: Vec<String>,
}

impl Project {
    pub fn fsck(&self) -> Result<Audit> {
        self.caller.demand_admin_of(self.name())?;
        self.store.report("checking");
        self.store.db()?.read(|db| {
            let head = find_project(db, self.name())?.map_or(0, |row| row.head);
            let mut master = Master {
                db,
                project: self.row.id,
                head,
                first: self.row.first_revision,
            };
            let mut problems = master.check_dictionaries()?;
            let made: Vec<ContributionRow> = load!(
                master.db,
                contributions::table.filter(contributions::project_id.eq(master.project))
            )?;
            for (hash, number) in
                BTreeMap::from_iter(made.iter().map(|row| (&row.original, row.number)))
            {
                if originals::unpack(master.db, hash).is_err() {
                    problems.push(format!(
                        "the original of contribution {number} is missing or altered"
                    ));
                }
            }
            let released: Vec<ReleaseRow> = load!(
                master.db,
                releases::table.filter(releases::project_id.eq(master.project))
            )?;
            let altered = released
                .iter()
                .filter(|row| Links::digest(*row) != row.hash);
            problems.extend(
                altered.map(|row| format!("the release {} does not match its hash", row.name)),
            );
            let chain = master.check_chain(&made, &mut problems)?;
            let hash = chain.last().map(|row| hex::encode(&row.hash));
            Ok(Audit {
                project: self.name().into(),
                revisions: chain.len(),
                contributions: made.len(),
                hash,
                problems,
            })
        })
    }
}

impl Master<'_> {
    fn check_chain(
        &mut self,
        made: &[ContributionRow],
        problems: &mut Vec<String>,
    ) -> Result<Vec<RevisionRow>> {
        let mut links = self.links()?;
        let chain: Vec<RevisionRow> = load!(
            self.db,
            revisions::table
                .filter(revisions::project_id.eq(self.project))
                .order(revisions::number)
        )?;
        if !chain.iter().map(|row| row.number).eq(1..=self.head) {
            problems.push(format!(
                "the revisions are not 1 to {}, which is the head",
                self.head
            ));
        }
        let made: HashMap<i32, &ContributionRow> =
            made.iter().map(|row| (row.number, row)).collect();
        let mut parent: &[u8] = &[];
        for row in &chain {
            let links = links.remove(&row.number).unwrap_or_default();
            match made.get(&row.contribution).filter(|contribution| contribution.revision == Some(row.number)) {
                Some(contribution) if links.seal(parent, row, contribution) == row.hash => {}
                Some(_) => problems.push(format!(
                    "revision {} does not match its hash: one of its rows was altered, added or removed",
                    row.number
                )),
                None => {
                    problems.push(format!("revision {} has lost its contribution {}", row.number, row.contribution))
                }
            }
            parent = &row.hash;
        }
        problems.extend(links.keys().map(|revision| {
            format!("some rows begin or end at revision {revision}, which does not exist")
        }));
        Ok(chain)
    }

    /// What each revision has opened and closed, according to the rows.
    fn links(&mut self) -> Result<BTreeMap<Revision, Links>> {
        let mut links: BTreeMap<Revision, Links> = BTreeMap::new();
        macro_rules! scan {
            ($table:ident, $kind:ty, $id:ident $(, $name:ident)*) => {
                each!(self.db, $table::table.filter($table::project_id.eq(self.project)), |row: $kind| {
                    links.entry(row.valid_from).or_default().open(&row);
                    if row.valid_to != FOREVER {
                        links.entry(row.valid_to).or_default().close(stringify!($table), row.$id, &[$(&row.$name),*]);
                    }
                });
            };
        }
        scan!(connections, ConnectionRow, id);
        scan!(shared_fields, SharedRow, id);
        scan!(
            custom_attributes,
            CustomRow,
            connection_id,
            owner,
            purpose,
            key
        );
        scan!(appdata, AppdataRow, subject_id, role, application);
        each!(
            self.db,
            connection_groups::table.filter(connection_groups::project_id.eq(self.project)),
            |row: GroupRow| {
                links.entry(row.valid_from).or_default().open(&row);
            }
        );
        each!(
            self.db,
            structure_items::table.filter(structure_items::project_id.eq(self.project)),
            |row: ItemRow| {
                links.entry(row.valid_from).or_default().open(&row);
                if row.valid_to != FOREVER {
                    links.entry(row.valid_to).or_default().close(
                        "structure_items",
                        Id::default(),
                        &[&row.key],
                    );
                }
            }
        );
        Ok(links)
    }

    /// The tables of parts are not hashed, because they follow from the groups, which are.
    fn check_dictionaries(&mut self) -> Result<Vec<String>> {
        let groups: Vec<GroupRow> = load!(
            self.db,
            connection_groups::table.filter(connection_groups::project_id.eq(self.project))
        )?;
        let named: Vec<PartRow> = load!(
            self.db,
            parts::table.filter(parts::project_id.eq(self.project))
        )?;
        let members: Vec<GroupPartRow> = load!(
            self.db,
            group_parts::table.filter(group_parts::project_id.eq(self.project))
        )?;
        let sound = |row: &PartRow| {
            Some((
                row.id,
                row.name
                    .parse::<Part>()
                    .ok()
                    .filter(|part| part.label() == row.label.as_deref())?,
            ))
        };
        let named: HashMap<i32, Part> = named.iter().filter_map(sound).collect();
        let listed = BTreeSet::from_iter(
            members
                .iter()
                .map(|row| (row.group_id, named.get(&row.part_id).cloned())),
        );
        let mut expected = BTreeSet::new();
        for group in &groups {
            expected.extend(
                group
                    .partners
                    .parse::<Partners>()
                    .unwrap_or_default()
                    .parts()
                    .map(|part| (group.id, Some(part.clone()))),
            );
        }
        let wrong = BTreeSet::from_iter(
            listed
                .symmetric_difference(&expected)
                .map(|(group, _)| *group),
        );
        Ok(wrong
            .into_iter()
            .map(|group| {
                format!("the parts that are listed for group {group} are not its partners")
            })
            .collect())
    }
}
