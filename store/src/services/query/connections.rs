//! Finds the connections that pass a filter.
//!
//! Each condition has an index, and gives a list of ids; the answer is their intersection. That keeps every statement
//! simple enough for both query planners.

use diesel::prelude::*;
use jointbase_core::history::Version;
use jointbase_core::limits;
use jointbase_core::model::{Bounds, Custom, Fields, Partners, Revision};
use jointbase_core::schema::Node;
use jointbase_core::structure::Boundary;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::{AttributeFilter, Filter};
use crate::db::IN_LIST;
use crate::db::rows::{CustomRow, Id};
use crate::db::schema::{connections, contributions, custom_attributes};
use crate::master::{Detail, Master, Which, cells};
use crate::project::check_role;
use crate::store::check_text;
use crate::{Error, Project, Result, RevisionRef};

/// A connection as it was at some revision.
#[derive(Clone, Debug, PartialEq)]
pub struct StoredConnection {
    pub id: Uuid,
    pub version: Version,
}

/// A connection with all its fields, as JSON shows it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ConnectionInfo {
    pub id: Uuid,
    /// The revision that last changed it.
    pub revision: Revision,
    pub fields: Fields,
}

impl From<StoredConnection> for ConnectionInfo {
    fn from(StoredConnection { id, version }: StoredConnection) -> Self {
        Self {
            id,
            revision: version.since,
            fields: version.fields,
        }
    }
}

pub(super) fn living(versions: Vec<(Uuid, Version)>) -> Vec<StoredConnection> {
    versions
        .into_iter()
        .filter(|(_, version)| version.exists())
        .map(|(id, version)| StoredConnection { id, version })
        .collect()
}

/// The connections that exist at `$revision`.
macro_rules! alive {
    ($master:expr, $revision:expr) => {
        connections::table
            .filter(connections::project_id.eq($master.project))
            .filter(
                connections::valid_to
                    .gt($revision)
                    .and(connections::valid_from.le($revision)),
            )
            .filter(connections::cell.ne(-1))
    };
}

macro_rules! ids_where {
    ($master:expr, $revision:expr, $condition:expr) => {{
        let ids: Vec<Id> = load!(
            $master.db,
            alive!($master, $revision)
                .filter($condition)
                .select(connections::id)
        )?;
        Vec::from_iter(ids.into_iter().map(|id| id.0))
    }};
}

pub(super) fn parse_type(name: &str) -> Result<Node> {
    Node::TOP.type_named(name).ok_or_else(|| {
        let families = Vec::from_iter(
            Node::types()
                .filter(|node| node.family() == *node)
                .map(Node::name),
        );
        Error::invalid(format!(
            "{name:?} is not a type; there are {}, and subtypes such as rivet/blind",
            families.join(", ")
        ))
    })
}

impl Master<'_> {
    /// The sorted ids of the connections that pass, or `None` if the filter has no condition.
    pub(crate) fn matching(
        &mut self,
        revision: Revision,
        filter: &Filter,
    ) -> Result<Option<Vec<Uuid>>> {
        self.matching_by_structure(revision, revision, filter)
    }

    /// [`Self::matching`], with the assemblies as they are at `structure`.
    pub(super) fn matching_by_structure(
        &mut self,
        revision: Revision,
        structure: Revision,
        filter: &Filter,
    ) -> Result<Option<Vec<Uuid>>> {
        for text in [
            &filter.label,
            &filter.search,
            &filter.partners,
            &filter.attribute.as_ref().map(AttributeFilter::to_string),
        ] {
            check_text(
                "filter",
                text.as_deref().unwrap_or_default(),
                limits::TEXT_BYTES,
            )?;
        }
        let mut lists = Vec::new();
        if let Some(part) = &filter.part {
            let parts = self.demand_parts(part)?;
            let groups = self.groups_of(&parts)?;
            lists.push(self.in_groups(revision, &groups)?);
        }
        if let Some(partners) = &filter.partners {
            let partners: Partners = partners.parse().map_err(Error::invalid)?;
            let groups = Vec::from_iter(self.group_ids([&partners])?.into_values());
            if groups.is_empty() {
                partners
                    .parts()
                    .try_for_each(|part| self.demand_parts(&part.to_string()).map(drop))?;
            }
            lists.push(self.in_groups(revision, &groups)?);
        }
        for (assembly, boundary) in [
            (&filter.assembly, Boundary::Within),
            (&filter.crossing, Boundary::Crossing),
        ] {
            if let Some(assembly) = assembly {
                let groups = self.groups_at(revision, structure, assembly, boundary)?;
                lists.push(self.in_groups(revision, &groups)?);
            }
        }
        if let Some(wanted) = filter
            .connection_type
            .as_deref()
            .map(parse_type)
            .transpose()?
        {
            let names = Vec::from_iter(
                Node::types()
                    .filter(|node| wanted.contains(*node))
                    .map(Node::type_name),
            );
            lists.push(ids_where!(
                self,
                revision,
                connections::connection_type.eq_any(&names)
            ));
        }
        if let Some(label) = &filter.label {
            lists.push(ids_where!(self, revision, connections::label.eq(label)));
        }
        if let Some(ident) = filter.ident {
            lists.push(ids_where!(self, revision, connections::ident.eq(ident)));
        }
        if let Some(since) = filter
            .changed_since
            .as_ref()
            .map(|since| self.revision(since))
            .transpose()?
        {
            lists.push(ids_where!(
                self,
                revision,
                connections::valid_from.gt(since)
            ));
        }
        lists.extend(
            filter
                .search
                .as_deref()
                .map(|text| self.with_text_in_label(revision, text))
                .transpose()?,
        );
        lists.extend(
            filter
                .changed_by
                .as_deref()
                .map(|role| self.last_changed_by(revision, role))
                .transpose()?,
        );
        lists.extend(
            filter
                .attribute
                .as_ref()
                .map(|attribute| self.with_attribute(revision, attribute))
                .transpose()?,
        );
        lists.extend(
            filter
                .within
                .map(|region| self.overlapping(revision, &region.0))
                .transpose()?,
        );
        if let Some(sphere) = filter.near {
            let close =
                self.overlapping(revision, &Bounds::around(sphere.centre, sphere.radius))?;
            let mut close = self.connections(revision, Which::Ids(&close), Detail::Standard)?;
            close.retain(|(_, version)| {
                version
                    .fields
                    .geometry()
                    .is_some_and(|geometry| geometry.distance_to(sphere.centre) <= sphere.radius)
            });
            lists.push(close.into_iter().map(|(id, _)| id).collect());
        }
        for list in &mut lists {
            list.sort_unstable();
            list.dedup();
        }
        Ok(lists.into_iter().reduce(|all, list| {
            all.into_iter()
                .filter(|id| list.binary_search(id).is_ok())
                .collect()
        }))
    }

    fn in_groups(&mut self, revision: Revision, groups: &[i32]) -> Result<Vec<Uuid>> {
        let mut ids = Vec::new();
        for chunk in groups.chunks(IN_LIST) {
            ids.extend(ids_where!(
                self,
                revision,
                connections::group_id.eq_any(chunk)
            ));
        }
        Ok(ids)
    }

    /// Compares here, because the two databases fold the case of other letters than ASCII differently.
    fn with_text_in_label(&mut self, revision: Revision, text: &str) -> Result<Vec<Uuid>> {
        let (mut ids, text) = (Vec::new(), text.to_lowercase());
        each!(
            self.db,
            alive!(self, revision).select((connections::id, connections::label)),
            |row: (Id, Option<String>)| {
                ids.extend(
                    row.1
                        .is_some_and(|label| label.to_lowercase().contains(&text))
                        .then_some(row.0.0),
                );
            }
        );
        Ok(ids)
    }

    pub(super) fn revisions_by(&mut self, role: &str) -> Result<Vec<Revision>> {
        check_text("role", role, limits::NAME_BYTES)?;
        let role = role.to_lowercase();
        let made = contributions::table.filter(
            contributions::project_id
                .eq(self.project)
                .and(contributions::role.eq(&role)),
        );
        let revisions: Vec<Option<Revision>> =
            load!(self.db, made.select(contributions::revision))?;
        if revisions.is_empty() {
            check_role(&self.settings()?, &role)?;
        }
        Ok(revisions.into_iter().flatten().collect())
    }

    fn last_changed_by(&mut self, revision: Revision, role: &str) -> Result<Vec<Uuid>> {
        let mut ids = Vec::new();
        for chunk in self.revisions_by(role)?.chunks(IN_LIST) {
            ids.extend(ids_where!(
                self,
                revision,
                connections::valid_from.eq_any(chunk)
            ));
        }
        Ok(ids)
    }

    fn with_attribute(
        &mut self,
        revision: Revision,
        wanted: &AttributeFilter,
    ) -> Result<Vec<Uuid>> {
        let query = custom_attributes::table
            .filter(
                custom_attributes::project_id
                    .eq(self.project)
                    .and(custom_attributes::key.eq(&wanted.name.key)),
            )
            .filter(
                custom_attributes::valid_to
                    .gt(revision)
                    .and(custom_attributes::valid_from.le(revision)),
            );
        let mut ids = Vec::new();
        each!(self.db, query, |row: CustomRow| {
            let has_value = match &wanted.value {
                Some(value) => serde_json::from_str::<Custom>(&row.value)?
                    .items()
                    .contains(value),
                None => true,
            };
            ids.extend(
                (has_value && wanted.name.fits([&row.owner, &row.purpose, &row.key]))
                    .then_some(row.connection_id.0),
            );
        });
        Ok(ids)
    }

    fn overlapping(&mut self, revision: Revision, bounds: &Bounds) -> Result<Vec<Uuid>> {
        use connections::{cell, id, max_x, max_y, max_z, min_x, min_y, min_z};
        let mut ids = Vec::new();
        for range in cells::overlapping(bounds) {
            let query = alive!(self, revision).filter(cell.between(*range.start(), *range.end()));
            each!(
                self.db,
                query.select((id, (min_x, min_y, min_z), (max_x, max_y, max_z))),
                |row: (Id, (f64, f64, f64), (Option<f64>, Option<f64>, Option<f64>))| {
                    let (min, max): ([f64; 3], [Option<f64>; 3]) = (row.1.into(), row.2.into());
                    ids.extend(
                        bounds
                            .overlaps(&Bounds {
                                min,
                                max: std::array::from_fn(|axis| max[axis].unwrap_or(min[axis])),
                            })
                            .then_some(row.0.0),
                    );
                }
            );
        }
        Ok(ids)
    }

    pub(crate) fn filtered(
        &mut self,
        revision: Revision,
        filter: &Filter,
    ) -> Result<Vec<StoredConnection>> {
        let ids = self.matching(revision, filter)?;
        self.connections(
            revision,
            ids.as_deref().map_or(Which::All, Which::Ids),
            Detail::Full,
        )
        .map(living)
    }

    /// The one connection that a user means by an id, a label, or `ident=N`. A deleted one is found if no other is.
    pub(super) fn find_connection(&mut self, revision: Revision, text: &str) -> Result<Uuid> {
        check_text("connection", text, limits::NAME_BYTES)?;
        let in_project = connections::table.filter(
            connections::project_id
                .eq(self.project)
                .and(connections::valid_from.le(revision)),
        );
        let columns = (connections::id, connections::valid_to);
        let rows: Vec<(Id, Revision)> = match (
            text.parse(),
            text.strip_prefix("ident=")
                .and_then(|ident| ident.parse::<i64>().ok()),
        ) {
            (Ok(id), _) => load!(
                self.db,
                in_project
                    .filter(connections::id.eq(Id(id)))
                    .select(columns)
                    .limit(1)
            )?,
            (_, Some(ident)) => load!(
                self.db,
                in_project
                    .filter(connections::ident.eq(ident))
                    .select(columns)
            )?,
            _ => match ids_where!(self, revision, connections::label.eq(text))[..] {
                [only] => return Ok(only),
                _ => load!(
                    self.db,
                    in_project
                        .filter(connections::label.eq(text))
                        .select(columns)
                )?,
            },
        };
        let any_alive = rows.iter().any(|(_, until)| *until > revision);
        let ids = std::collections::BTreeSet::from_iter(
            rows.into_iter()
                .filter(|(_, until)| !any_alive || *until > revision)
                .map(|(id, _)| id.0),
        );
        match Vec::from_iter(ids)[..] {
            [] => Err(Error::not_found(format!(
                "there is no connection {text:?}; give its label, its id, or ident=NUMBER"
            ))),
            [only] => Ok(only),
            ref several => {
                let some = Vec::from_iter(several.iter().take(5).map(Uuid::to_string)).join(", ");
                Err(Error::invalid(format!(
                    "{} connections are labelled {text:?}; give the id of one, such as {some}",
                    several.len()
                )))
            }
        }
    }
}

impl Project {
    /// The id of the one connection that an id, a label or `ident=N` names, and the number of the revision.
    pub fn find_connection(&self, text: &str, revision: &RevisionRef) -> Result<(Uuid, Revision)> {
        let revision = self.resolve_revision(revision)?;
        Ok((
            self.read(|master| master.find_connection(revision, text))?,
            revision,
        ))
    }

    /// One page of the ids of the connections that pass the filter, and how many pass in all.
    pub fn connection_ids(
        &self,
        revision: Revision,
        filter: &Filter,
        after: Option<Uuid>,
        limit: usize,
    ) -> Result<(Vec<Uuid>, usize)> {
        self.read(|master| {
            if let Some(ids) = master.matching(revision, filter)? {
                return Ok((
                    ids.iter()
                        .copied()
                        .filter(|id| Some(*id) > after)
                        .take(limit)
                        .collect(),
                    ids.len(),
                ));
            }
            let query =
                alive!(master, revision).filter(connections::id.gt(Id(after.unwrap_or_default())));
            let ids: Vec<Id> = load!(
                master.db,
                query
                    .select(connections::id)
                    .order(connections::id)
                    .limit(limit.try_into().unwrap_or(i64::MAX))
            )?;
            let total = master
                .revision_row(revision)?
                .map_or(0, |row| row.connection_count as usize);
            Ok((ids.into_iter().map(|id| id.0).collect(), total))
        })
    }

    /// Those of these connections that exist at `revision`, in the order in which they were added.
    pub fn connections_by_id(
        &self,
        revision: Revision,
        ids: &[Uuid],
    ) -> Result<Vec<StoredConnection>> {
        self.read(|master| master.connections(revision, Which::Ids(ids), Detail::Full))
            .map(living)
    }

    /// All connections that pass the filter, in the order in which they were added.
    pub fn connections(
        &self,
        revision: Revision,
        filter: &Filter,
    ) -> Result<Vec<StoredConnection>> {
        self.read(|master| master.filtered(revision, filter))
    }
}
