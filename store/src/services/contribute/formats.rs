//! Which reader turns a contribution's bytes into a document.

use foldhash::HashMap;
use jointbase_core::edits::{self, Edit};
use jointbase_core::lists::{Content, WeldList};
use jointbase_core::model::{Document, Fields, Stamp};
use jointbase_core::{Reading, ap242, lists, xmcf};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::relink::{self, Repair};
use super::submission::Terms;
use crate::master::{self, Detail};
use crate::tables::{RevisionNumber, Tables, Which};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::IntoStaticStr)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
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
        self.into()
    }

    pub(super) fn stored_as(name: &str) -> Result<Self> {
        Ok(serde_json::from_value(name.into())?)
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
}

/// As far as a contribution can be read without the master. Parsing a large file must not hold a
/// connection to the database.
pub(super) enum Parsed {
    Whole(Reading),
    /// Its cells are held against the connections that its stamps name.
    List(WeldList),
    Edits(Vec<Edit>),
    Revert,
    Repair(Repair),
}

pub(super) fn parse(format: Format, bytes: &[u8], terms: &Terms, role: &str) -> Result<Parsed> {
    if let Some(repair) = terms.repair {
        return Ok(Parsed::Repair(repair));
    }
    let encoding = terms.encoding.as_deref();
    let map = terms.map.as_deref().unwrap_or_default();
    Ok(match format {
        Format::Xmcf => Parsed::Whole(xmcf::read(bytes)?),
        Format::Ap242 => Parsed::Whole(ap242::read(bytes)?),
        Format::Mcf => Parsed::Whole(lists::read_mcf(bytes, role)?),
        Format::Mwf => Parsed::Whole(lists::read_master_weld_file(bytes, encoding)?),
        Format::Vip => Parsed::Whole(lists::read_vip(bytes, encoding)?),
        Format::PartMap => Parsed::Whole(lists::read_part_map(bytes, encoding)?),
        Format::Csv => Parsed::List(WeldList::from_csv(bytes, encoding, map)?),
        Format::Xlsx => Parsed::List(WeldList::from_xlsx(bytes, map)?),
        Format::Edits => Parsed::Edits(serde_json::from_slice(bytes)?),
        Format::Revert => Parsed::Revert,
        Format::Archived => {
            return Err(Error::invalid(
                "only the record of this contribution was archived",
            ));
        }
    })
}

impl Parsed {
    pub fn complete(self, tables: &mut Tables<'_>, terms: &Terms, role: &str) -> Result<Reading> {
        let base = RevisionNumber(terms.base.unwrap_or_default());
        let document = match self {
            Self::Whole(reading) => return Ok(reading),
            Self::List(list) => {
                let known = stamped(tables, list.stamps())?;
                return Ok(list.read(role, &known)?);
            }
            Self::Edits(list) => {
                let ids: Vec<Uuid> = list.iter().filter_map(Edit::connection).collect();
                edits::read(&list, base.0, role, &fields_at(tables, base, &ids)?)?
            }
            Self::Revert => revert(tables, base)?,
            Self::Repair(repair) => return relink::read(tables, repair, base),
        };
        Ok(Reading {
            document,
            warnings: Vec::new(),
        })
    }
}

fn revert(tables: &mut Tables<'_>, revision: RevisionNumber) -> Result<Document> {
    let changes = master::changes(tables, revision.previous(), revision)?;
    let items = master::items::changes(tables, revision.previous(), revision)?;
    Ok(edits::revert(revision.0, changes, items))
}

/// Those of these connections that existed at `revision`.
fn fields_at(
    tables: &mut Tables<'_>,
    revision: RevisionNumber,
    ids: &[Uuid],
) -> Result<HashMap<Uuid, Fields>> {
    let versions = master::connections(tables, revision, Which::Ids(ids), Detail::Full)?;
    Ok(master::living(versions)
        .into_iter()
        .map(|(id, version)| (id, version.fields))
        .collect())
}

/// The connections that these stamps name, as they were then.
fn stamped(tables: &mut Tables<'_>, mut stamps: Vec<Stamp>) -> Result<HashMap<Stamp, Fields>> {
    stamps.retain(|stamp| RevisionNumber(stamp.revision) <= tables.head);
    stamps.sort_by_key(|stamp| stamp.revision);
    let mut found = HashMap::default();
    for alike in stamps.chunk_by(|a, b| a.revision == b.revision) {
        let revision = alike[0].revision;
        let ids: Vec<Uuid> = alike.iter().map(|stamp| stamp.id).collect();
        for (id, fields) in fields_at(tables, RevisionNumber(revision), &ids)? {
            found.insert(Stamp { id, revision }, fields);
        }
    }
    Ok(found)
}
