//! A weld list with a header, in CSV or xlsx: another tool's report, or one of our own exports after editing.

mod row;

use foldhash::HashMap;

use self::row::RowReader;
use super::cell::Decimals;
use super::columns::{Column, Map, Meaning};
use super::export::unguarded;
use super::export_heading;
use super::table::{self, Row, Table};
use super::workbook;
use jointbase_model::Reading;
use jointbase_model::diagnostic::{Diagnostic, Diagnostics, excerpt};
use jointbase_model::limits;
use jointbase_model::schema::{Kind, Scalar};
use jointbase_model::units::Units;
use jointbase_model::{Document, ExportStamp, Field, Fields, Stamp};

const TOTALS: [&str; 8] = [
    "total",
    "totals",
    "grandtotal",
    "sum",
    "summe",
    "gesamt",
    "gesamtsumme",
    "ergebnis",
];

/// A list whose header has been found. It is read in a second step, as that needs the connections that it stamps.
#[derive(Debug)]
pub struct WeldList {
    table: Table,
    columns: Vec<Column>,
    stamp: Option<ExportStamp>,
    diagnostics: Diagnostics,
}

fn refusal(message: String) -> Vec<Diagnostic> {
    vec![Diagnostic::error(None, message)]
}

impl WeldList {
    /// `map` gives meanings to other headings than the usual ones: `HEADING=MEANING`, one pair on each line.
    pub fn from_csv(
        bytes: &[u8],
        encoding: Option<&str>,
        map: &str,
    ) -> Result<Self, Vec<Diagnostic>> {
        let (map, mut diagnostics) = (Map::parse(map).map_err(refusal)?, Diagnostics::default());
        let text = table::decode(bytes, encoding, &mut diagnostics).map_err(|error| vec![error])?;
        Self::new(
            Table::from_text(&text, |row| map.score(row)),
            &map,
            diagnostics,
        )
    }

    /// Reads the sheet that has the best header.
    pub fn from_xlsx(bytes: &[u8], map: &str) -> Result<Self, Vec<Diagnostic>> {
        let (map, mut diagnostics) = (Map::parse(map).map_err(refusal)?, Diagnostics::default());
        let sheets = workbook::sheets(bytes)
            .map_err(refusal)?
            .into_iter()
            .filter(|(_, rows)| !rows.is_empty());
        let mut tables = Vec::from_iter(
            sheets.map(|(name, rows)| (name, Table::from_rows(rows, |row| map.score(row)))),
        );
        tables.sort_by_key(|(_, table)| {
            std::cmp::Reverse(table.as_ref().map(|table| map.score(&table.header)))
        });
        for (name, _) in tables.iter().skip(1) {
            diagnostics.warn(
                None,
                format!(
                    "only the sheet \"{}\" is read, and not \"{}\"",
                    excerpt(&tables[0].0),
                    excerpt(name)
                ),
            );
        }
        Self::new(
            tables.into_iter().next().and_then(|(_, table)| table),
            &map,
            diagnostics,
        )
    }

    fn new(
        table: Option<Table>,
        map: &Map,
        mut diagnostics: Diagnostics,
    ) -> Result<Self, Vec<Diagnostic>> {
        let advice = "this is neither χMCF nor a known list; a weld list needs a header with x, y and z, or a map for other headings";
        let table = table.ok_or_else(|| refusal(advice.into()))?;
        let header = &table.header;
        if header.cells.len() > limits::LIST_ITEMS {
            return Err(refusal(format!(
                "the list is over the limit of {} columns",
                limits::LIST_ITEMS
            )));
        }
        map.check(header).map_err(refusal)?;
        let mut columns: Vec<Column> = Vec::new();
        let mut stamp = None;
        for (index, heading) in header
            .cells
            .iter()
            .map(|cell| unguarded(&cell.text))
            .enumerate()
        {
            if let Some(export) = export_heading::read(heading) {
                stamp = Some(export);
                columns.push(Column {
                    meaning: Meaning::Other(String::new()),
                    units: Units::default(),
                });
                continue;
            }
            let column = map
                .column(heading)
                .map_err(|problem| vec![Diagnostic::error(header.position(index), problem)])?;
            let may_repeat = heading.is_empty()
                || matches!(
                    column.meaning,
                    Meaning::Part | Meaning::Pid | Meaning::Ignored
                );
            if !may_repeat
                && let Some(first) = columns
                    .iter()
                    .position(|other| other.meaning == column.meaning)
            {
                let [first, second] = [&header.cells[first].text, heading].map(excerpt);
                diagnostics.error(header.position(index), format!("the columns \"{first}\" and \"{second}\" mean the same; map one to something else, or to ignore"));
            }
            columns.push(column);
        }
        if !columns
            .iter()
            .any(|column| column.meaning == Meaning::Field(Field::LABEL))
        {
            columns
                .iter_mut()
                .filter(|column| column.meaning == Meaning::Id)
                .for_each(|column| column.meaning = Meaning::Field(Field::LABEL));
        }
        let list = Self {
            table,
            columns,
            stamp,
            diagnostics,
        };
        let missing = (0..)
            .zip(["x", "y", "z"])
            .filter(|(axis, _)| list.index(&Meaning::Axis(None, *axis)).is_none());
        match Vec::from_iter(missing.map(|(_, name)| name)) {
            _ if list.diagnostics.has_errors() => Err(list.diagnostics.finish()),
            missing if matches!(missing.len(), 1 | 2) => Err(vec![Diagnostic::error(
                list.table.header.position(0),
                format!(
                    "there is no column for {}; a map can name it",
                    missing.join(" or ")
                ),
            )]),
            _ => Ok(list),
        }
    }

    fn index(&self, meaning: &Meaning) -> Option<usize> {
        self.columns
            .iter()
            .position(|column| column.meaning == *meaning)
    }

    /// A spreadsheet's last row may sum its columns up, which would make a weld far out in space.
    fn drop_total(&mut self, diagnostics: &mut Diagnostics) {
        let stamps = self.index(&Meaning::Stamp);
        let is_total = |row: &mut Row| {
            let first = row.cells.iter().find(|cell| !cell.text.is_empty());
            first.is_some_and(|cell| TOTALS.contains(&&*table::plain(&cell.text)))
                && stamps.is_none_or(|column| row.cell(column).is_none())
        };
        if let Some(row) = self.table.rows.pop_if(is_total) {
            diagnostics.warn(
                row.position(0),
                "this row is taken for the list's total, and left out".into(),
            );
        }
    }

    pub fn stamps(&self) -> Vec<Stamp> {
        let column = self.index(&Meaning::Stamp);
        self.table
            .rows
            .iter()
            .filter_map(|row| row.cell(column?)?.text.parse().ok())
            .collect()
    }

    /// `known` has the stamped connections as they were exported. A column without a meaning becomes a custom
    /// attribute of `owner`.
    pub fn read(
        mut self,
        owner: &str,
        known: &HashMap<Stamp, Fields>,
    ) -> Result<Reading, Vec<Diagnostic>> {
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        self.drop_total(&mut diagnostics);
        let is_number = |column: &Column| match &column.meaning {
            Meaning::Field(field) => matches!(field.node.kind(), Kind::Attribute(Scalar::Real(..))),
            other => matches!(other, Meaning::Axis(..) | Meaning::Parameter(_)),
        };
        let numbers = self
            .table
            .rows
            .iter()
            .flat_map(|row| row.cells.iter().zip(&self.columns))
            .filter(|(_, column)| is_number(column));
        let decimals = Decimals::of(numbers.map(|(cell, _)| cell), self.table.usual_decimal_mark);
        let read = |row| {
            RowReader {
                list: &self,
                row,
                decimals,
                owner,
                base: Fields::NONE,
            }
            .read(known, &mut diagnostics)
        };
        let connections = self.table.rows.iter().map(read).collect();
        Reading::unless_faulty(
            Document {
                stamp: self.stamp,
                connections,
                is_list: true,
                ..Document::default()
            },
            diagnostics.finish(),
        )
    }
}
