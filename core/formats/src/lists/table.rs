//! Delimited text as people save it: any usual delimiter, a title above the header, empty rows.

use super::cell::Cell;
use crate::encoding;
use jointbase_model::diagnostic::{Diagnostic, Diagnostics, Locator, Position};

const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// How far down the header is looked for.
const HEADER_ROWS: usize = 50;

#[derive(Debug, Default)]
pub(crate) struct Row {
    pub line: u32,
    pub cells: Vec<Cell>,
}

#[derive(Debug, Default)]
pub(crate) struct Table {
    pub header: Row,
    pub rows: Vec<Row>,
    /// What goes with its delimiter.
    pub usual_decimal_mark: Option<char>,
}

impl Row {
    pub fn cell(&self, column: usize) -> Option<&Cell> {
        self.cells.get(column).filter(|cell| !cell.text.is_empty())
    }

    /// A table's columns are counted in cells.
    pub fn position(&self, column: usize) -> Option<Position> {
        Some(Position {
            line: self.line,
            column: column as u32 + 1,
        })
    }
}

/// A heading without letter case, blanks or punctuation: `X_POS` and `x pos` are both `xpos`.
pub(crate) fn plain(heading: &str) -> String {
    let spelt = heading
        .to_lowercase()
        .replace('ß', "ss")
        .replace("ue", "u")
        .replace('ü', "u");
    spelt.chars().filter(|c| c.is_alphanumeric()).collect()
}

/// Decodes a list, which cannot name its encoding. What is not Unicode is taken for Windows-1252, with a warning.
pub(crate) fn decode(
    bytes: &[u8],
    label: Option<&str>,
    diagnostics: &mut Diagnostics,
) -> Result<String, Diagnostic> {
    let decoded = encoding::decode(bytes, label).or_else(|error| {
        // A file that is UTF-8 but for some bytes is damaged, and any code page would garble its other letters.
        let is_code_page = label.is_none() && bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii());
        if !is_code_page {
            return Err(error);
        }
        let western = encoding::decode(bytes, Some("windows-1252")).map_err(|_| error.clone())?;
        diagnostics.warn(
            error.position,
            "the file is not UTF-8 and is read as windows-1252; if that is wrong, name its encoding".into(),
        );
        Ok(western)
    })?;
    Ok(decoded
        .text
        .trim_end_matches(['\u{1A}', '\0'])
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let mut locator = Locator::new(text.as_bytes());
    let rows = reader.into_records().flatten().map(move |record| {
        let start = record
            .position()
            .map_or(0, |position| position.byte() as usize);
        let blank_lines = text
            .bytes()
            .skip(start)
            .take_while(|byte| *byte == b'\n')
            .count();
        Row {
            line: locator.locate(start + blank_lines).line,
            cells: record.iter().map(Cell::text).collect(),
        }
    });
    rows.filter(|row| row.cells.iter().any(|cell| !cell.text.is_empty()))
}

impl Table {
    /// Finds the delimiter and the row for which `score` knows the most headings.
    pub fn from_text(text: &str, score: impl Fn(&Row) -> usize) -> Option<Self> {
        let best = |delimiter| {
            rows(text, delimiter)
                .take(HEADER_ROWS)
                .map(|row| score(&row))
                .max()
        };
        let delimiter = DELIMITERS
            .into_iter()
            .rev()
            .max_by_key(|delimiter| best(*delimiter))?;
        let table = Self::from_rows(rows(text, delimiter).collect(), score)?;
        Some(Self {
            usual_decimal_mark: (delimiter == b',').then_some('.'),
            ..table
        })
    }

    pub fn from_rows(mut rows: Vec<Row>, score: impl Fn(&Row) -> usize) -> Option<Self> {
        let (index, _) = rows
            .iter()
            .take(HEADER_ROWS)
            .map(score)
            .enumerate()
            .rev()
            .max_by_key(|(_, score)| *score)
            .filter(|(_, s)| *s > 0)?;
        let header = rows.drain(..=index).next_back()?;
        rows.retain(|row| row.cells != header.cells);
        Some(Self {
            header,
            rows,
            usual_decimal_mark: None,
        })
    }
}
