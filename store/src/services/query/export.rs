//! Writes the master, or a part of it, as a file.

use std::io::Write;

use chrono::SubsecRound;
use jointbase_core::model::{ExportStamp, Stamp};
use jointbase_core::units::Units;
use jointbase_core::xmcf::{self, Exported};
use jointbase_core::{lists, parallel};
use serde::{Deserialize, Serialize};

use super::Filter;
use crate::master::Which;
use crate::{Error, Project, Result, RevisionRef, db};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ExportFormat {
    #[default]
    Xmcf,
    Csv,
    Xlsx,
}

impl ExportFormat {
    pub const ALL: &[Self] = &[Self::Xmcf, Self::Csv, Self::Xlsx];

    pub fn name(self) -> &'static str {
        ["xmcf", "csv", "xlsx"][self as usize]
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Export {
    pub revision: RevisionRef,
    /// Leaves out the appdata of every other role.
    pub role: Option<String>,
    /// Leaves out the stamps, without which a push back has no base.
    pub plain: bool,
    pub units: Units,
    pub format: ExportFormat,
    pub filter: Filter,
}

impl Project {
    /// The same request always gives the same bytes, whatever has been pushed since.
    pub fn export(&self, request: &Export, sink: &mut dyn Write) -> Result<()> {
        self.store.report("loading the master");
        let role = request.role.as_deref().map(str::to_lowercase);
        let (revision, time, parts, connections, shared) = self.read(|master| {
            let revision = master.revision(&request.revision)?;
            role.iter()
                .try_for_each(|role| master.revisions_by(role).map(drop))?;
            let time = master
                .revision_row(revision)?
                .map(|row| db::time(row.created_at).trunc_subsecs(0));
            let parts = request
                .filter
                .part
                .as_deref()
                .map(|part| master.demand_parts(part))
                .transpose()?
                .unwrap_or_default();
            Ok((
                revision,
                time,
                parts,
                master.filtered(revision, &request.filter)?,
                master.shared(revision, Which::All)?,
            ))
        })?;
        // The stamp names only parts that the export has, so that it stays the same when others are added.
        let is_exported = |part: &_| {
            connections
                .iter()
                .filter_map(|c| c.version.fields.partners())
                .any(|p| p.parts().any(|own| own == part))
        };
        let parts = Vec::from_iter(parts.into_iter().filter(is_exported));
        let is_selection = Filter {
            part: request.filter.part.clone().filter(|_| parts.is_empty()),
            ..request.filter.clone()
        } != Filter::default();
        let stamp = ExportStamp {
            project: self.row.uuid.0,
            project_name: self.name().into(),
            revision,
            is_selection,
            filter: is_selection.then(|| request.filter.to_json()),
            parts,
            role: role.clone(),
        };
        let stamped = |id| (!request.plain).then_some(Stamp { id, revision });
        let export = xmcf::Export {
            time,
            units: request.units,
            stamp: (!request.plain).then_some(stamp),
            role: role.as_deref(),
            shared: shared
                .iter()
                .map(|(_, version)| &version.fields)
                .filter(|fields| !fields.is_empty())
                .collect(),
            connections: connections
                .iter()
                .map(|c| Exported {
                    fields: &c.version.fields,
                    stamp: stamped(c.id),
                })
                .collect(),
        };
        self.store.report("writing");
        match request.format {
            ExportFormat::Xmcf => xmcf::write(&export, sink)?,
            _ if request.units != Units::default() => {
                return Err(Error::invalid(
                    "a table is always in mm and the other default units",
                ));
            }
            ExportFormat::Csv => lists::write_csv(&export.connections, sink)?,
            ExportFormat::Xlsx => lists::write_xlsx(&export.connections, sink)?,
        }
        parallel::discard(connections);
        Ok(())
    }
}
