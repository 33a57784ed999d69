//! Reads the rows of an xlsx workbook.

use std::io::Cursor;

use calamine::{DataRef, Reader, Xlsx};

use super::cell::Cell;
use super::table::Row;
use jointbase_model::diagnostic::excerpt;
use jointbase_model::limits;

/// How an .xls file begins, and an .xlsx file that has a password.
pub(super) const OLD_EXCEL: [u8; 4] = [0xD0, 0xCF, 0x11, 0xE0];

fn unreadable(cause: impl ToString) -> String {
    format!(
        "this is not a whole xlsx workbook: {}",
        excerpt(&cause.to_string())
    )
}

fn cell(value: &DataRef<'_>) -> Cell {
    let number = |number: f64| Cell {
        text: number.to_string(),
        number: Some(number).filter(|number| number.is_finite()),
    };
    match value {
        DataRef::Int(integer) => number(*integer as f64),
        DataRef::Float(real) => number(*real),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            Cell::text(text)
        }
        DataRef::SharedString(text) => Cell::text(text),
        DataRef::Bool(flag) => Cell::text(&flag.to_string()),
        DataRef::DateTime(time) if (0.0..3e6).contains(&time.as_f64()) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            Cell::text(
                format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
                    .trim_end_matches(" 00:00:00"),
            )
        }
        DataRef::DateTime(time) => number(time.as_f64()),
        DataRef::Error(error) => Cell::text(&error.to_string()),
        DataRef::Empty => Cell::default(),
    }
}

/// Each sheet's name and rows. Cells are streamed, so that one far corner does not cost the area up to it.
pub(super) fn sheets(bytes: &[u8]) -> Result<Vec<(String, Vec<Row>)>, String> {
    if bytes.starts_with(&OLD_EXCEL) {
        return Err(
            "this is an .xls workbook, or one with a password; save it as a plain .xlsx".into(),
        );
    }
    // The workbook's reader would unpack any amount.
    crate::bundle::read_zip(bytes, limits::WORKBOOK_BYTES)?;
    let (mut workbook, mut sheets, mut room) = (
        Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?,
        Vec::new(),
        limits::WORKBOOK_BYTES,
    );
    for sheet in Vec::from_iter(
        workbook
            .sheets_metadata()
            .iter()
            .filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet)
            .cloned(),
    ) {
        let (mut reader, mut rows) = (
            workbook
                .worksheet_cells_reader(&sheet.name)
                .map_err(unreadable)?,
            Vec::<Row>::new(),
        );
        while let Some(found) = reader.next_cell().map_err(unreadable)? {
            let ((row, column), cell) = (found.get_position(), cell(found.get_value()));
            if cell.text.is_empty() {
                continue;
            } else if column as usize >= limits::LIST_ITEMS {
                return Err(format!(
                    "the sheet \"{}\" is over the limit of {} columns",
                    excerpt(&sheet.name),
                    limits::LIST_ITEMS
                ));
            }
            let line = row.saturating_add(1);
            let mut row = rows.pop_if(|last| last.line == line).unwrap_or(Row {
                line,
                cells: Vec::new(),
            });
            // Many cells may share one long text, which the packed size does not show.
            let cost = cell.text.len() + (column as usize).saturating_sub(row.cells.len());
            room = room.checked_sub(cost as u64).ok_or(format!(
                "the workbook's cells are over the limit of {} MiB",
                limits::WORKBOOK_BYTES >> 20
            ))?;
            row.cells
                .resize(row.cells.len().max(column as usize + 1), Cell::default());
            row.cells[column as usize] = cell;
            rows.push(row);
        }
        sheets.push((sheet.name, rows));
    }
    Ok(sheets)
}
