//! Results as text for people.

mod changes;
mod report;

pub use changes::differences;
use chrono::{DateTime, Utc};
use jointbase_core::structure::Material;
pub use report::{conflict, report, report_text};
use unicode_width::UnicodeWidthStr;

pub fn time(time: DateTime<Utc>) -> String {
    time.format("%Y-%m-%d %H:%M UTC").to_string()
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(", ")
}

pub fn optional(value: &Option<impl ToString>) -> String {
    value.as_ref().map(ToString::to_string).unwrap_or_default()
}

/// Aligned columns, without those that are empty throughout. With no rows, it says `when_empty`.
pub fn table<const N: usize>(
    headings: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
    when_empty: &str,
) -> String {
    table_of(
        &headings,
        rows.into_iter().map(Vec::from).collect(),
        when_empty,
    )
}

/// [`table`], where each row has a cell for each heading.
pub fn table_of(headings: &[&str], mut rows: Vec<Vec<String>>, when_empty: &str) -> String {
    if rows.is_empty() {
        return when_empty.into();
    }
    rows.iter_mut()
        .flatten()
        .for_each(|cell| *cell = jointbase_core::printable(cell.chars()));
    let widest = |column: usize| {
        rows.iter()
            .map(|row| row[column].width())
            .max()
            .filter(|width| *width > 0)
    };
    let columns = Vec::from_iter(
        (0..headings.len())
            .filter_map(|column| Some((column, widest(column)?.max(headings[column].width())))),
    );
    let line = |row: &Vec<String>| {
        let cells = columns.iter().map(|(column, width)| {
            row[*column].clone() + &" ".repeat(width + 2 - row[*column].width())
        });
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    std::iter::once(
        &headings
            .iter()
            .map(|heading| heading.to_uppercase())
            .collect(),
    )
    .chain(&rows)
    .map(line)
    .collect()
}

/// The headings and rows of a bill of materials.
pub fn material_rows(materials: &[Material]) -> (&'static [&'static str], Vec<Vec<String>>) {
    let row = |own: &Material| {
        vec![
            own.part.clone(),
            own.count.to_string(),
            optional(&own.length),
            optional(&own.name),
            list(&own.categories),
        ]
    };
    (
        &["material", "count", "length", "name", "categories"],
        materials.iter().map(row).collect(),
    )
}

pub fn materials(materials: &[Material]) -> String {
    let (headings, rows) = material_rows(materials);
    table_of(headings, rows, "")
}
