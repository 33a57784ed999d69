//! The two formats that have one spot weld on each line: master weld files and VIP.

use serde_json::json;

use super::cell::{Cell, Decimals};
use super::entry::{Entry, pid};
use super::table;
use jointbase_model::Reading;
use jointbase_model::diagnostic::{Diagnostic, Diagnostics, Position, excerpt};
use jointbase_model::{Document, Field, Part};

/// One value of a line, and where it stands.
type Item<'a> = (Option<Position>, &'a str);

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with(['#', '$']) || line.trim().is_empty()
}

pub(super) fn is_master_weld(line: &str) -> bool {
    !is_comment(line)
        && line.matches("::").count() >= 4
        && line
            .split("::")
            .nth(1)
            .is_some_and(|layers| layers.trim().parse::<u8>().is_ok())
}

pub(super) fn is_vip(line: &str) -> bool {
    line.split_once(',')
        .is_some_and(|(first, _)| first.trim().eq_ignore_ascii_case("WSPOT"))
}

/// Calls `read` with the items of each line that is no comment, less any empty ones at its end.
fn each_line(
    bytes: &[u8],
    encoding: Option<&str>,
    delimiter: &str,
    read: impl Fn(&mut Entry<'_>, &[Item<'_>], Decimals),
) -> Result<Reading, Vec<Diagnostic>> {
    let (mut document, mut diagnostics) = (Document::default(), Diagnostics::default());
    let text = table::decode(bytes, encoding, &mut diagnostics).map_err(|error| vec![error])?;
    let lines = (1..)
        .zip(text.lines())
        .filter(|(_, line)| !is_comment(line));
    let with_commas = lines
        .clone()
        .flat_map(|(_, line)| line.split(delimiter))
        .filter(|item| item.contains(','))
        .take(1000);
    let decimals = Decimals::of(
        Vec::from_iter(with_commas.map(Cell::text)).iter(),
        Some('.'),
    );
    for (line, content) in lines {
        let mut column = 1;
        let mut items = Vec::from_iter(content.split(delimiter).map(|item| {
            let start = column;
            column += (item.chars().count() + delimiter.len()) as u32;
            (
                Some(Position {
                    line,
                    column: start,
                }),
                item.trim(),
            )
        }));
        while items.pop_if(|(_, item)| item.is_empty()).is_some() {}
        let mut entry = Entry::new(Some(Position { line, column: 1 }), &mut diagnostics);
        entry.set_type("spotweld");
        read(&mut entry, &items, decimals);
        document.connections.push(entry.finish());
    }
    document.is_list = true;
    Reading::unless_faulty(document, diagnostics.finish())
}

fn number(entry: &mut Entry<'_>, (at, text): Item<'_>, decimals: Decimals) -> Option<f64> {
    entry.at = at;
    entry.checked(decimals.number(&Cell::text(text)))
}

fn place(entry: &mut Entry<'_>, items: [Item<'_>; 3], decimals: Decimals) {
    if let [Some(x), Some(y), Some(z)] = items.map(|item| number(entry, item, decimals)) {
        entry.set(Field::GEOMETRY, json!([x, y, z]));
    }
}

/// Reads lines of `id::layers::x::y::z::pid::pid…`.
pub fn read_master_weld_file(
    bytes: &[u8],
    encoding: Option<&str>,
) -> Result<Reading, Vec<Diagnostic>> {
    each_line(bytes, encoding, "::", |entry, items, decimals| {
        let [(_, id), layers, x, y, z, pids @ ..] = items else {
            return entry.fault("a line must be id::layers::x::y::z::pid::pid".into());
        };
        entry.connection.is_type_assumed = true;
        entry.set_id(id);
        place(entry, [*x, *y, *z], decimals);
        entry.at = layers.0;
        let count = layers.1.parse().map_err(|_| {
            format!(
                "the number of layers, \"{}\", must be a whole number",
                excerpt(layers.1)
            )
        });
        let Some(count) = entry.checked(count) else {
            return;
        };
        let parts = Vec::from_iter(pids.iter().take(count).filter_map(|(at, text)| {
            entry.at = *at;
            entry.checked(pid(text))
        }));
        entry.set_parts(parts, Some(count));
    })
}

/// Reads lines of `WSPOT,id,diameter,x,y,z,part,part…`.
pub fn read_vip(bytes: &[u8], encoding: Option<&str>) -> Result<Reading, Vec<Diagnostic>> {
    each_line(bytes, encoding, ",", |entry, items, decimals| {
        let Some([_, (_, id), diameter, x, y, z, parts @ ..]) = Some(items).filter(|all| {
            all.first()
                .is_some_and(|(_, kind)| kind.eq_ignore_ascii_case("WSPOT"))
        }) else {
            return entry.fault("a line must be WSPOT,id,diameter,x,y,z,part,part".into());
        };
        entry.set_id(id);
        place(entry, [*x, *y, *z], decimals);
        // Zero leaves the diameter to the solver's default.
        if let Some(size) = Some(*diameter)
            .filter(|(_, text)| !text.is_empty())
            .and_then(|item| number(entry, item, decimals))
            .filter(|size| *size != 0.0)
        {
            entry.set_parameter("diameter", size.into(), "");
        }
        let names = parts
            .iter()
            .map(|(_, name)| name.trim_matches('"'))
            .filter(|name| !name.is_empty());
        entry.set_parts(
            names
                .map(|name| pid(name).unwrap_or_else(|_| Part::labelled(name)))
                .collect(),
            None,
        );
    })
}
