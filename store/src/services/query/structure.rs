//! The assembly tree, the harness, and the federated export.

use jointbase_core::ap242::{self, Federated};
use jointbase_core::archive::plain_name;
use jointbase_core::model::{Field, Fields, Revision};
use jointbase_core::schema::Node;
use jointbase_core::structure::{Assembly, Boundary, Harness, Structure};
use jointbase_core::xmcf::{self, Exported};
use serde::{Deserialize, Serialize};

use super::Filter;
use crate::master::{Master, Which};
use crate::{Error, Project, Result, RevisionRef, db};

/// A χMCF file, and an AP242 file that refers to it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Federation {
    pub revision: RevisionRef,
    /// The name of the χMCF file. Without it, the project's.
    pub xmcf_name: Option<String>,
    /// Leaves out the connections that do not fit federated use, instead of refusing.
    pub skip_unfit: bool,
    pub filter: Filter,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FederatedFiles {
    pub ap242: String,
    pub xmcf: String,
    pub xmcf_name: String,
    /// Each connection that was left out, with the reason.
    pub unfit: Vec<String>,
}

fn demand<'s>(structure: &'s Structure, number: &str) -> Result<&'s str> {
    structure.find(number).ok_or_else(|| {
        Error::not_found(format!(
            "the product structure has no part {number:?}; `jointbase ap242 tree` shows it"
        ))
    })
}

fn roots<'s>(structure: &'s Structure, assembly: Option<&str>) -> Result<Vec<&'s str>> {
    assembly.map_or_else(
        || Ok(structure.roots()),
        |number| Ok(vec![demand(structure, number)?]),
    )
}

impl Master<'_> {
    /// The groups that lie within an assembly, or across its boundary, as that is at the revision `structure`.
    pub(super) fn groups_at(
        &mut self,
        revision: Revision,
        structure: Revision,
        assembly: &str,
        wanted: Boundary,
    ) -> Result<Vec<i32>> {
        let (structure, groups) = (
            self.structure(structure)?,
            self.group_sizes(revision, None)?,
        );
        let scope = structure.scope(demand(&structure, assembly)?);
        Ok(self
            .group_ids(
                groups
                    .iter()
                    .map(|(partners, _)| partners)
                    .filter(|partners| scope.boundary(partners) == wanted),
            )?
            .into_values()
            .collect())
    }
}

impl Project {
    /// The tree and bill of materials of one assembly, or of all that nothing uses.
    pub fn assembly(&self, revision: &RevisionRef, assembly: Option<&str>) -> Result<Assembly> {
        self.read(|master| {
            let revision = master.revision(revision)?;
            let (structure, within) = (
                master.structure(revision)?,
                Filter {
                    assembly: assembly.map(String::from),
                    ..Filter::default()
                },
            );
            let connections = master.filtered(revision, &within)?;
            structure
                .assembly(
                    revision,
                    &roots(&structure, assembly)?,
                    connections.iter().map(|stored| &stored.version.fields),
                )
                .map_err(Error::invalid)
        })
    }

    /// The wiring of one assembly, or of all that nothing uses.
    pub fn harness(&self, revision: &RevisionRef, assembly: Option<&str>) -> Result<Harness> {
        let structure = self.read(|master| {
            master
                .revision(revision)
                .and_then(|revision| master.structure(revision))
        })?;
        structure
            .harness(&roots(&structure, assembly)?)
            .map_err(Error::invalid)
    }

    pub fn federate(&self, request: &Federation) -> Result<FederatedFiles> {
        let xmcf_name = request
            .xmcf_name
            .clone()
            .unwrap_or_else(|| format!("{}.xml", plain_name(self.name())));
        crate::store::check_text("file name", &xmcf_name, 255)?;
        if xmcf_name.contains('/') || !jointbase_core::bundle::is_contained(&xmcf_name) {
            return Err(Error::invalid(
                "the χMCF file lies beside the AP242 file, so its name has no folder",
            ));
        }
        self.read(|master| {
            let revision = master.revision(&request.revision)?;
            let (all, time) = (
                master.filtered(revision, &request.filter)?,
                master.revision_row(revision)?.map(|row| db::time(row.created_at)),
            );
            let all = all.iter().map(|stored| &stored.version.fields);
            let (unfit, connections) = (
                Vec::from_iter(all.clone().filter_map(ap242::unfit)),
                Vec::from_iter(all.filter(|fields| ap242::unfit(fields).is_none())),
            );
            if !unfit.is_empty() && !request.skip_unfit {
                let advice = "federated use allows only parts with labels; load a part map, or skip what is unfit";
                return Err(Error::invalid(format!("{advice}:\n  {}", unfit.join("\n  "))));
            }
            let without_aliases = |fields: Fields| {
                fields
                    .into_iter()
                    .filter(|(field, _): &(Field, _)| !matches!(field.node, Node::PID | Node::PNAME))
                    .collect()
            };
            let shared: Vec<Fields> = master
                .shared(revision, Which::All)?
                .into_iter()
                .map(|(_, version)| without_aliases(version.fields))
                .collect();
            let export = xmcf::Export {
                shared: shared.iter().filter(|fields| !fields.is_empty()).collect(),
                connections: connections.iter().map(|fields| Exported { fields, stamp: None }).collect(),
                ..xmcf::Export::default()
            };
            let mut xmcf = Vec::new();
            xmcf::write(&export, &mut xmcf)?;
            let number = format!("{}-joints", request.filter.assembly.as_deref().unwrap_or(self.name()));
            let federated = Federated {
                number: &number,
                file_name: &xmcf_name,
                time,
                connections: &connections,
                structure: &master.structure(revision)?,
            };
            Ok(FederatedFiles {
                ap242: ap242::write(&federated),
                xmcf: String::from_utf8_lossy(&xmcf).into_owned(),
                xmcf_name: xmcf_name.clone(),
                unfit,
            })
        })
    }
}
