//! The heading in which a table says what it is an export of: `export door UUID@3 {"type":"rivet"}`.
//!
//! Its column is empty. A heading survives sorting, filtering and deleting rows, and CSV has no
//! other place for it.

use jointbase_model::{ExportStamp, Stamp};

const WORD: &str = "export";

pub(super) fn write(export: &ExportStamp) -> String {
    let mut heading = format!(
        "{WORD} {} {}@{}",
        export.project_name, export.project, export.revision
    );
    if let Some(filter) = &export.filter {
        heading.push(' ');
        heading.push_str(filter);
    }
    heading
}

pub(super) fn read(heading: &str) -> Option<ExportStamp> {
    let mut words = heading.trim().splitn(4, ' ');
    if !words.next()?.eq_ignore_ascii_case(WORD) {
        return None;
    }
    let project_name = words.next()?.into();
    let Stamp { id, revision } = words.next()?.parse().ok()?;
    let filter = words.next().map(String::from);
    Some(ExportStamp {
        project: id,
        project_name,
        revision,
        parts: Vec::new(),
        role: None,
        is_selection: filter.is_some(),
        filter,
    })
}
