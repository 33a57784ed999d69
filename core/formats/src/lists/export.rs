//! Writes connections as a table that can be edited in a spreadsheet and pushed back.

use std::collections::BTreeSet;
use std::io;

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook};

use super::cell::Cell;
use super::columns::{NORMAL, TANGENT};
use super::export_heading;
use crate::xmcf::Exported;
use jointbase_model::schema::{Kind, Node};
use jointbase_model::{Custom, ExportStamp, Field, Fields, Geometry, Value};

/// What one cell of a workbook holds at most.
const CELL_CHARACTERS: usize = 32_000;

/// Whether a spreadsheet that opens CSV would take the text for a formula or a date.
fn needs_guard(text: &str) -> bool {
    let is_date = text.contains(['-', '/'])
        && text.len() <= 10
        && text.chars().all(|c| c.is_ascii_digit() || "-/".contains(c));
    is_date
        || text.starts_with(['=', '+', '-', '@', '\t', '\r'])
        || text
            .strip_prefix('\'')
            .is_some_and(|rest| needs_guard(rest.trim_start_matches('\'')))
}

/// Text with an apostrophe in front where it needs one to stay text.
pub fn guarded(text: &str) -> String {
    if needs_guard(text) {
        format!("'{text}")
    } else {
        text.into()
    }
}

pub(super) fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'')
        .filter(|rest| needs_guard(rest))
        .unwrap_or(text)
}

fn number(number: f64) -> Cell {
    Cell {
        text: Value::Real(number).to_string(),
        number: Some(number),
    }
}

/// How a table shows a value, if it fits.
pub(super) fn cell_of(value: &Value) -> Option<Cell> {
    let cell = match value {
        Value::Real(real) | Value::Custom(Custom::Real(Some(real))) => number(*real),
        Value::Integer(integer) | Value::Custom(Custom::Int(Some(integer)))
            if integer.unsigned_abs() < 1 << 49 =>
        {
            number(*integer as f64)
        }
        Value::Custom(Custom::Int(Some(integer))) => Cell::text(&integer.to_string()),
        Value::Text(text) | Value::Custom(Custom::String(text)) => {
            Cell::text(&text.replace("\r\n", "\n").replace('\r', "\n"))
        }
        Value::Partners(partners) => Cell::text(&partners.to_string()),
        Value::Partner(_) | Value::Type(_) => Cell::text(&value.to_string()),
        other => Cell::text(&other.to_json().to_string()),
    };
    (cell.text.len() <= CELL_CHARACTERS).then_some(cell)
}

enum Column {
    Stamp,
    /// Its heading says what the table is an export of, and its cells are empty.
    Export(String),
    /// One axis of the place, or of the direction with this name.
    Axis(Option<&'static str>, usize),
    Field(Field),
}

fn direction(fields: &Fields, name: &str) -> Option<[f64; 3]> {
    if let Value::Direction(direction) =
        fields.get(&fields.connection_type()?.parameter(name)?.into())?
    {
        Some(*direction)
    } else {
        None
    }
}

impl Column {
    fn all(connections: &[Exported<'_>], export: Option<&ExportStamp>) -> Vec<Self> {
        let is_used = |name: &&str| {
            connections
                .iter()
                .any(|connection| direction(connection.fields, name).is_some())
        };
        let vectors = [None]
            .into_iter()
            .chain([NORMAL, TANGENT].into_iter().filter(is_used).map(Some));
        let first = [Field::LABEL, Field::IDENT, Field::TYPE, Field::PARTNERS];
        let has_own_column = |(field, value): &(&Field, &Value)| {
            field.fits_a_cell()
                && !first.contains(field)
                && field.node.kind() != Kind::Direction
                && !matches!(value, Value::Geometry(Geometry::Point(_)))
        };
        let fields = connections
            .iter()
            .flat_map(|connection| connection.fields.iter())
            .filter(has_own_column)
            .map(|(field, _)| field);
        let mut rest = Vec::from_iter(BTreeSet::from_iter(fields));
        // What a planner edits comes first, and the long texts last.
        rest.sort_by_key(|field| (field.node != Node::CUSTOM, field.node == Node::GEOMETRY));
        let axes = vectors.flat_map(|name| [0, 1, 2].map(|axis| Self::Axis(name, axis)));
        let stamp = connections
            .iter()
            .any(|connection| connection.stamp.is_some())
            .then_some(Self::Stamp);
        first
            .clone()
            .map(Self::Field)
            .into_iter()
            .chain(axes)
            .chain(rest.into_iter().cloned().map(Self::Field))
            .chain(export.map(export_heading::write).map(Self::Export))
            .chain(stamp)
            .collect()
    }

    fn heading(&self) -> Cell {
        Cell::text(&match self {
            Self::Stamp => "ref".into(),
            Self::Export(heading) => heading.clone(),
            Self::Axis(name, axis) => format!(
                "{}{}",
                name.map_or("", |name| &name[..1]),
                ["x", "y", "z"][*axis]
            ),
            Self::Field(field) => field.to_string(),
        })
    }

    fn cell(&self, Exported { fields, stamp }: &Exported<'_>) -> Option<Cell> {
        match (self, fields.geometry()) {
            (Self::Stamp, _) => stamp.map(|stamp| Cell::text(&stamp.to_string())),
            (Self::Export(_), _) => None,
            (Self::Axis(None, axis), Some(Geometry::Point(point))) => Some(number(point[*axis])),
            (Self::Axis(name, axis), _) => Some(number(direction(fields, (*name)?)?[*axis])),
            (Self::Field(field), Some(Geometry::Point(_))) if *field == Field::GEOMETRY => None,
            (Self::Field(field), _) => cell_of(fields.get(field)?),
        }
    }
}

/// The header, and a row for each connection.
fn rows(
    connections: &[Exported<'_>],
    export: Option<&ExportStamp>,
) -> impl Iterator<Item = Vec<Cell>> {
    let columns = Column::all(connections, export);
    let header = Vec::from_iter(columns.iter().map(Column::heading));
    let row = move |connection| {
        Vec::from_iter(
            columns
                .iter()
                .map(|column| column.cell(connection).unwrap_or_default()),
        )
    };
    std::iter::once(header).chain(connections.iter().map(row))
}

/// The cells are guarded already.
pub fn csv_text(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut writer = csv::WriterBuilder::new()
        .flexible(true)
        .from_writer(Vec::new());
    // Writing to memory cannot fail.
    rows.into_iter()
        .for_each(|row| _ = writer.write_record(row));
    let text = String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default();
    // Without a byte-order mark, Excel takes UTF-8 for its own code page. Plain ASCII needs none.
    if text.is_ascii() {
        text
    } else {
        format!("\u{FEFF}{text}")
    }
}

/// Any table of texts as CSV, in which no cell can become a formula.
pub fn write_table(headings: &[&str], rows: Vec<Vec<String>>) -> String {
    let header = headings.iter().map(|heading| (*heading).into()).collect();
    csv_text(
        [header]
            .into_iter()
            .chain(rows)
            .map(|row| row.iter().map(|cell| guarded(cell)).collect()),
    )
}

pub fn write_csv(connections: &[Exported<'_>], sink: &mut dyn io::Write) -> io::Result<()> {
    write_csv_export(connections, None, sink)
}

/// [`write_csv`], with a heading that says what it is an export of. Of a stamp, a table keeps the
/// `filter` and not the `parts`.
pub fn write_csv_export(
    connections: &[Exported<'_>],
    export: Option<&ExportStamp>,
    sink: &mut dyn io::Write,
) -> io::Result<()> {
    let text = |cell: Cell| {
        if cell.number.is_some() {
            cell.text
        } else {
            guarded(&cell.text)
        }
    };
    sink.write_all(
        csv_text(rows(connections, export).map(|row| row.into_iter().map(text).collect()))
            .as_bytes(),
    )
}

pub fn write_xlsx(connections: &[Exported<'_>], sink: &mut dyn io::Write) -> io::Result<()> {
    write_xlsx_export(connections, None, sink)
}

/// [`write_xlsx`], with a heading that says what it is an export of. Of a stamp, a table keeps the
/// `filter` and not the `parts`.
pub fn write_xlsx_export(
    connections: &[Exported<'_>],
    export: Option<&ExportStamp>,
    sink: &mut dyn io::Write,
) -> io::Result<()> {
    let write =
        || {
            let mut workbook = Workbook::new();
            // A fixed date keeps the bytes the same from one export to the next.
            workbook.set_properties(
                &DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?),
            );
            let (sheet, as_text, bold) = (
                workbook.add_worksheet().set_name("connections")?,
                Format::new().set_num_format("@"),
                Format::new().set_bold(),
            );
            let mut last = (0, 0);
            for (row, cells) in (0..).zip(rows(connections, export)) {
                for (column, cell) in (0..=u16::MAX)
                    .zip(cells)
                    .filter(|(_, cell)| !cell.text.is_empty())
                {
                    match cell.number {
                        Some(number) => sheet.write_number(row, column, number)?,
                        None if row == 0 => sheet
                            .set_column_width(column, cell.text.len().clamp(12, 40) as f64 + 3.0)?
                            .write_string_with_format(row, column, cell.text, &bold)?,
                        // The reader takes a guard off, so text that looks as if it had one needs its own.
                        None if unguarded(&cell.text) != cell.text => sheet
                            .write_string_with_format(row, column, guarded(&cell.text), &as_text)?,
                        None => sheet.write_string_with_format(row, column, cell.text, &as_text)?,
                    };
                    last = (row, last.1.max(column));
                }
            }
            sheet
                .set_freeze_panes(1, 1)?
                .autofilter(0, 0, last.0, last.1)?;
            workbook.save_to_buffer()
        };
    sink.write_all(&write().map_err(io::Error::other)?)
}
