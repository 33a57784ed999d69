//! Which reader turns a contribution's bytes into a document.

use foldhash::HashMap;
use jointbase_core::edits::{self, Changed, Edit};
use jointbase_core::history::Version;
use jointbase_core::lists::{Content, WeldList};
use jointbase_core::model::{Document, Fields, Revision, Stamp};
use jointbase_core::{Reading, ap242, lists, xmcf};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::Terms;
use crate::master::{Detail, Master, Which};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Format {
    Xmcf,
    /// MCF 1.0.
    Mcf,
    /// A master weld file.
    Mwf,
    Vip,
    /// A weld list with a header.
    Csv,
    Xlsx,
    /// CSV that says which part each pid or pname is.
    PartMap,
    /// STEP AP242 XML.
    Ap242,
    /// A list of edits, as JSON.
    Edits,
    /// The number of the revision to take back.
    Revert,
    /// The record of a contribution whose original was not in the archive package.
    Archived,
}

/// Work that needs the master, for the formats that refer to it.
pub(super) type WithMaster<'a> = &'a mut dyn FnMut(&mut Master<'_>) -> Result<()>;

impl Format {
    /// Those that a file can have.
    pub const FILES: &[Self] = &[
        Self::Xmcf,
        Self::Mcf,
        Self::Mwf,
        Self::Vip,
        Self::Csv,
        Self::Xlsx,
        Self::PartMap,
        Self::Ap242,
    ];

    pub fn name(self) -> &'static str {
        [
            "xmcf", "mcf", "mwf", "vip", "csv", "xlsx", "part-map", "ap242", "edits", "revert",
            "archived",
        ][self as usize]
    }

    pub(super) fn of(file: &[u8]) -> Self {
        match lists::content_of(file) {
            Content::Xml(root) if root == "xml_connection_file" => Self::Mcf,
            Content::Xml(root) if root == ap242::ROOT => Self::Ap242,
            Content::Xml(_) => Self::Xmcf,
            Content::Workbook => Self::Xlsx,
            Content::MasterWeldFile => Self::Mwf,
            Content::Vip => Self::Vip,
            Content::PartMap => Self::PartMap,
            Content::Table => Self::Csv,
        }
    }

    /// `with_master` lends a connection only if it is called, so that parsing a large file does not hold one.
    pub(super) fn read(
        self,
        bytes: &[u8],
        terms: &Terms,
        role: &str,
        with_master: impl FnOnce(WithMaster<'_>) -> Result<()>,
    ) -> Result<Reading> {
        let (base, encoding, map) = (
            terms.base.unwrap_or_default(),
            terms.encoding.as_deref(),
            terms.map.as_deref().unwrap_or_default(),
        );
        let (mut document, mut known) = (Document::default(), HashMap::default());
        let reading = match self {
            Self::Xmcf => xmcf::read(bytes),
            Self::Ap242 => ap242::read(bytes),
            Self::Archived => {
                return Err(Error::invalid(
                    "only the record of this contribution was archived",
                ));
            }
            Self::Mcf => lists::read_mcf(bytes, role),
            Self::Mwf => lists::read_master_weld_file(bytes, encoding),
            Self::Vip => lists::read_vip(bytes, encoding),
            Self::PartMap => lists::read_part_map(bytes, encoding),
            Self::Csv | Self::Xlsx => {
                let list = if self == Self::Csv {
                    WeldList::from_csv(bytes, encoding, map)
                } else {
                    WeldList::from_xlsx(bytes, map)
                }?;
                with_master(&mut |master| {
                    master.stamped(list.stamps()).map(|found| known = found)
                })?;
                list.read(role, &known)
            }
            Self::Edits | Self::Revert => {
                with_master(&mut |master| {
                    document = match self {
                        Self::Edits => master.read_edits(
                            &serde_json::from_slice::<Vec<Edit>>(bytes)?,
                            base,
                            role,
                        )?,
                        _ => edits::revert(
                            base,
                            master.changes(base - 1, base)?,
                            master.item_changes(base - 1, base)?,
                        ),
                    };
                    Ok(())
                })?;
                Ok(Reading {
                    document,
                    warnings: Vec::new(),
                })
            }
        };
        let mut reading = reading?;
        reading.document.is_list = matches!(
            self,
            Self::Mcf | Self::Mwf | Self::Vip | Self::Csv | Self::Xlsx
        );
        Ok(reading)
    }
}

fn by_id(versions: Vec<(Uuid, Version)>) -> HashMap<Uuid, Fields> {
    versions
        .into_iter()
        .filter(|(_, version)| version.exists())
        .map(|(id, version)| (id, version.fields))
        .collect()
}

impl Master<'_> {
    /// The connections that these stamps name, as they were then.
    fn stamped(&mut self, mut stamps: Vec<Stamp>) -> Result<HashMap<Stamp, Fields>> {
        let mut found = HashMap::default();
        stamps.retain(|stamp| stamp.revision <= self.head);
        stamps.sort_by_key(|stamp| stamp.revision);
        for alike in stamps.chunk_by(|a, b| a.revision == b.revision) {
            let (revision, ids) = (
                alike[0].revision,
                Vec::from_iter(alike.iter().map(|stamp| stamp.id)),
            );
            let versions = by_id(self.connections(revision, Which::Ids(&ids), Detail::Full)?);
            found.extend(
                versions
                    .into_iter()
                    .map(|(id, fields)| (Stamp { id, revision }, fields)),
            );
        }
        Ok(found)
    }

    fn read_edits(&mut self, list: &[Edit], base: Revision, role: &str) -> Result<Document> {
        let ids = Vec::from_iter(list.iter().filter_map(Edit::connection));
        Ok(edits::read(
            list,
            base,
            role,
            &by_id(self.connections(base, Which::Ids(&ids), Detail::Full)?),
        )?)
    }

    /// Whatever a revision between the two has touched, as it is in each. `from` may be the later one.
    pub fn changes(&mut self, from: Revision, to: Revision) -> Result<Vec<Changed>> {
        let mut changes = Vec::new();
        for (ids, is_connection) in self
            .changed_between(from.min(to), from.max(to))?
            .iter()
            .zip([true, false])
        {
            let mut at = |revision| {
                if is_connection {
                    self.connections(revision, Which::Ids(ids), Detail::Full)
                } else {
                    self.shared(revision, Which::Ids(ids))
                }
                .map(by_id)
            };
            let (mut before, mut after) = (at(from)?, at(to)?);
            changes.extend(ids.iter().map(|id| Changed {
                id: *id,
                is_connection,
                before: before.remove(id).unwrap_or_default(),
                after: after.remove(id).unwrap_or_default(),
            }));
        }
        Ok(changes)
    }
}
