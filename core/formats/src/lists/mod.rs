//! Lists: the older weld formats, and tables that people keep in spreadsheets.

mod cell;
mod columns;
mod entry;
mod export;
mod export_heading;
mod mcf;
mod part_map;
mod records;
mod table;
mod weld_list;
mod workbook;

#[doc(hidden)]
pub use export::{csv_text, guarded};
pub use export::{write_csv, write_csv_export, write_table, write_xlsx, write_xlsx_export};
pub use mcf::read_mcf;
pub use part_map::read_part_map;
pub use records::{read_master_weld_file, read_vip};
pub use weld_list::WeldList;

use crate::encoding;
use crate::xml;
use jointbase_model::diagnostic::Diagnostics;

/// What a file's content says that it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    /// XML, with the name of its root if it has one.
    Xml(String),
    Workbook,
    MasterWeldFile,
    Vip,
    PartMap,
    /// Any other text.
    Table,
}

/// Looks at the start of a file.
pub fn content_of(bytes: &[u8]) -> Content {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(&workbook::OLD_EXCEL) {
        return Content::Workbook;
    }
    let text = encoding::decode_roughly(&bytes[..bytes.len().min(1 << 16)]);
    if text.trim().is_empty() || text.trim_start().starts_with('<') {
        return Content::Xml(xml::root_name(&text).unwrap_or_default().into());
    }
    let text =
        table::decode(text.as_bytes(), None, &mut Diagnostics::default()).unwrap_or_default();
    if text.lines().any(records::is_vip) {
        Content::Vip
    } else if text.lines().any(records::is_master_weld) {
        Content::MasterWeldFile
    } else if part_map::is_part_map(&text) {
        Content::PartMap
    } else {
        Content::Table
    }
}
