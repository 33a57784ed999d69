//! Writes a file again as another tool would, with no change of meaning.

use fastrand::Rng;
use jointbase_core::xmcf::{self, Export, Exported};

use crate::generator::write;

/// Attributes that hold a part's index.
const INDICES: &str = "base clipped_to fixed_to pre_machined_hole_index folded_part top_index bottom_index part_index part@index assy@index sheet_parameter@index";

pub fn six_digits(number: f64) -> String {
    format!("{number:.5e}")
}

/// Other units, order, groups, indices, vertex numbers, lengths of directions, and six digits.
pub fn respell(file: &str, keeps_stamps: bool, random: &mut Rng) -> String {
    let document = xmcf::read(file.as_bytes()).unwrap().document;
    let exported = document.connections.iter().map(|c| Exported {
        fields: &c.fields,
        stamp: c.stamp.filter(|_| keeps_stamps),
    });
    let mut connections = Vec::from_iter(exported);
    random.shuffle(&mut connections);
    let units = random
        .choice(["mm", "m,rad,kN,t,rpm", "in,lb,kHz", "ft,g,rad/s"])
        .unwrap()
        .parse()
        .unwrap();
    let header = Export {
        units,
        stamp: document.stamp.clone().filter(|_| keeps_stamps),
        ..Export::default()
    };
    let pieces = connections
        .chunks(random.usize(1..6))
        .map(|some| write(some, header.clone()));
    let pieces = Vec::from_iter(pieces.map(|piece| piece.replace("</xmcf>", "")));
    let groups = pieces[1..]
        .iter()
        .map(|piece| &piece[piece.find("<connection_group").unwrap()..]);
    let whole = pieces[0].clone() + &groups.collect::<String>() + "</xmcf>";
    whole
        .split_inclusive('<')
        .enumerate()
        .map(|(number, piece)| respell_tag(piece, number))
        .collect()
}

/// `piece` runs from just after one `<` to the next.
fn respell_tag(piece: &str, number: usize) -> String {
    let Some((tag, text)) = piece.split_once('>') else {
        return piece.into();
    };
    let element = tag.split(' ').next().unwrap();
    let mut parts = Vec::from_iter(tag.split('"').map(String::from));
    for index in (1..parts.len()).step_by(2) {
        let name = parts[index - 1]
            .trim_end_matches('=')
            .rsplit(' ')
            .next()
            .unwrap();
        let Ok(value) = parts[index].parse::<f64>() else {
            continue;
        };
        let is_index = INDICES
            .split(' ')
            .any(|known| known == name || known == format!("{element}@{name}"));
        parts[index] = match name {
            // Nothing but their order tells two uses of one part apart, so 1 and 2 keep it.
            _ if is_index => [30, 90, 1][value as usize - 1].to_string(),
            "id" => number.to_string(),
            "v" | "v1" | "v2" | "v3" | "v4" => (value * 10.0).to_string(),
            "x" | "y" | "z" => six_digits(value * 3.0),
            _ if parts[index].len() > 8 && parts[index].contains('.') => six_digits(value),
            _ => continue,
        };
    }
    let rounded = |numbers: &str| {
        Vec::from_iter(
            numbers
                .split(' ')
                .map(|number| six_digits(number.parse().unwrap())),
        )
        .join("\t")
    };
    let text = if matches!(element, "loc" | "real") {
        rounded(text.trim_end_matches('<')) + "<"
    } else {
        text.into()
    };
    format!("{}>{text}", parts.join("\""))
}
