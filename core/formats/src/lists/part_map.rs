//! A table that says which labelled part each pid or pname is.

use super::cell::Cell;
use super::columns::{Map, Meaning};
use super::table::{self, Row, Table};
use crate::typed;
use jointbase_model::Reading;
use jointbase_model::diagnostic::{Diagnostic, Diagnostics};
use jointbase_model::limits;
use jointbase_model::{Document, Part};

/// The headings of the label, the instance, the pid and the pname.
const HEADINGS: [&[&str]; 4] = [
    &[
        "label",
        "part",
        "partlabel",
        "partnumber",
        "teil",
        "teilenummer",
        "sachnummer",
        "bauteil",
    ],
    &["instance", "instanz"],
    &["pid", "propertyid"],
    &["pname", "propertyname"],
];

fn columns(header: &Row) -> [Option<usize>; 4] {
    HEADINGS.map(|names| {
        header
            .cells
            .iter()
            .position(|cell| names.contains(&&*table::plain(&cell.text)))
    })
}

fn score(row: &Row) -> usize {
    match columns(row) {
        found @ ([Some(_), _, Some(_), _] | [Some(_), _, _, Some(_)]) => {
            found.iter().flatten().count()
        }
        _ => 0,
    }
}

/// A weld list may have these columns too, but it has a place or a stamp as well.
pub(super) fn is_part_map(text: &str) -> bool {
    let is_of_a_weld = |cell: &Cell| {
        Map::default()
            .column(&cell.text)
            .is_ok_and(|column| matches!(column.meaning, Meaning::Axis(..) | Meaning::Stamp))
    };
    Table::from_text(text, score).is_some_and(|table| !table.header.cells.iter().any(is_of_a_weld))
}

/// Reads CSV with the columns `label` and `pid` or `pname`, and optionally `instance`.
pub fn read_part_map(bytes: &[u8], encoding: Option<&str>) -> Result<Reading, Vec<Diagnostic>> {
    let (mut document, mut diagnostics) = (Document::default(), Diagnostics::default());
    let text = table::decode(bytes, encoding, &mut diagnostics).map_err(|error| vec![error])?;
    let no_header = || {
        vec![Diagnostic::error(
            None,
            "a part map needs a header with the columns label, and pid or pname",
        )]
    };
    let Table { header, rows, .. } = Table::from_text(&text, score).ok_or_else(no_header)?;
    let columns = columns(&header);
    for row in &rows {
        let [label, instance, pid, pname] = columns.map(|column| Some(&*row.cell(column?)?.text));
        let mut fault = |index: usize, message: String| {
            diagnostics.error(row.position(columns[index].unwrap_or_default()), message)
        };
        for (index, name) in [label, instance, pid, pname].into_iter().enumerate() {
            if let Err(problem) = typed::check_text(name.unwrap_or_default(), limits::NAME_BYTES) {
                fault(index, format!("this cannot be a name: {problem}"));
            }
        }
        let Some(label) = label else {
            fault(0, "the label is missing".into());
            continue;
        };
        let pid = pid.and_then(|pid| {
            super::entry::pid(pid.strip_suffix(".0").unwrap_or(pid))
                .map_err(|problem| fault(2, problem))
                .ok()
        });
        let part = Part::Label {
            label: label.into(),
            instance: instance.map(Into::into),
        };
        let aliases = pid
            .into_iter()
            .chain(pname.map(|name| Part::Pname(name.into())));
        document
            .part_map
            .extend(aliases.map(|alias| (alias, part.clone())));
    }
    Reading::unless_faulty(document, diagnostics.finish())
}
