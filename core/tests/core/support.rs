//! Fixtures as text.

use jointbase_core::model::Fields;
use jointbase_core::{Diagnostic, Reading, xmcf};

pub fn example(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../examples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// A group of connections between parts with these labels. The connections begin on its second line.
pub fn group(id: usize, labels: &str, connections: &str) -> String {
    let parts: String = (1..)
        .zip(labels.split_whitespace())
        .map(|(index, label)| format!("<part index='{index}' label='{label}'/>"))
        .collect();
    format!(
        "<connection_group id='{id}'><connected_to>{parts}</connected_to><connection_list>\n{connections}</connection_list></connection_group>"
    )
}

pub fn document(groups: &str) -> String {
    format!("<xmcf><version>3.1.1</version>{groups}</xmcf>")
}

pub fn file(connections: &str) -> String {
    document(&group(1, "A B", connections))
}

pub fn point(label: &str, place: &str, content: &str) -> String {
    format!("<connection_0d label='{label}'><loc>{place}</loc>{content}</connection_0d>\n")
}

/// `places` has commas between the vertices, and semicolons between the polylines.
pub fn line(label: &str, places: &str, content: &str) -> String {
    let list = |(index, polyline): (usize, &str)| {
        let vertices: String = (1..)
            .zip(polyline.split(','))
            .map(|(v, place)| format!("<loc v='{v}'>{place}</loc>"))
            .collect();
        format!("<loc_list index='{index}'>{vertices}</loc_list>")
    };
    format!(
        "<connection_1d label='{label}'>{}{content}</connection_1d>\n",
        (1..).zip(places.split(';')).map(list).collect::<String>()
    )
}

#[track_caller]
pub fn fields_of(reading: Result<Reading, Vec<Diagnostic>>) -> Vec<Fields> {
    reading
        .unwrap()
        .document
        .connections
        .into_iter()
        .map(|connection| connection.fields)
        .collect()
}

#[track_caller]
pub fn connections(file: &str) -> Vec<Fields> {
    fields_of(xmcf::read(file.as_bytes()))
}

/// All its messages, one on each line.
#[track_caller]
pub fn refusal(reading: Result<Reading, Vec<Diagnostic>>) -> String {
    reading
        .unwrap_err()
        .iter()
        .map(|fault| format!("{fault}\n"))
        .collect()
}

pub fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{FEFF}{text}")
        .encode_utf16()
        .flat_map(order)
        .collect()
}
