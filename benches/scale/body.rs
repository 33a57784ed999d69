//! Writes a synthetic series of car bodies.

use std::fs::File;
use std::io::{BufWriter, Result, Write};
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// Labels and idents, and twelve connections in a group.
    Usual,
    /// No labels and no idents.
    Unlabelled,
    OneGroup,
}

pub const ROW: usize = 12;

/// Each part is in about four groups, whatever the size.
pub fn part(number: usize) -> String {
    format!("P{number:07}")
}

pub fn place(number: usize) -> [f64; 3] {
    let row = number / ROW;
    let mut random = fastrand::Rng::with_seed(number as u64);
    let grid = [
        (number % ROW) * 45 + row / 900 * 700,
        row % 30 * 55,
        row / 30 % 30 * 55,
    ];
    grid.map(|step| (step as f64 * 1e4 + f64::from(random.u32(..90_000))) / 1e4)
}

/// With `is_edited`, one connection in a hundred has a quality control.
pub fn connection(number: usize, shape: Shape, is_edited: bool) -> String {
    connection_at(place(number), number, shape, is_edited)
}

pub fn connection_at([x, y, z]: [f64; 3], number: usize, shape: Shape, is_edited: bool) -> String {
    let row = number / ROW;
    let mut names = if shape == Shape::Unlabelled {
        String::new()
    } else {
        format!(" ident=\"{}\" label=\"J{number:07}\"", number + 1)
    };
    if is_edited && number.is_multiple_of(100) {
        names += " quality_control=\"A\"";
    }
    let point = |kind: &str| {
        format!("<connection_0d{names}>\n<loc>{x} {y} {z}</loc>\n{kind}\n</connection_0d>\n")
    };
    match row % 12 {
        0 => point(
            r#"<rivet shaft_diameter="5.3" length="6"><self_piercing die_label="FM-090"/></rivet>"#,
        ),
        1 => {
            let vertices: String = (1..=6)
                .map(|v| {
                    format!(
                        "<loc v=\"{v}\">{:.4} {y} {z}</loc>\n",
                        x + f64::from(v) * 4.0
                    )
                })
                .collect();
            let seam = r#"<overlap_weld base="1"><weld_position u="0.5" x="0" y="0.6" z="0.8" thickness="1.5"/></overlap_weld>"#;
            format!(
                "<connection_1d{names}>\n<loc_list>\n{vertices}</loc_list>\n<seamweld>{seam}</seamweld>\n</connection_1d>\n"
            )
        }
        _ => point(
            r#"<spotweld diameter="5" technology="resistance"><normal_direction x="0" y="0.6" z="0.8"/></spotweld>"#,
        ),
    }
}

pub fn group(row: usize, connections: &str) -> String {
    let (first, second) = (part(row / 2), part(row / 2 + 1 + row % 2 * 6));
    let partners = format!(
        "<connected_to><part index=\"1\" label=\"{first}\"/><part index=\"2\" label=\"{second}\"/></connected_to>"
    );
    format!(
        "<connection_group id=\"{}\">\n{partners}\n<connection_list>\n{connections}</connection_list>\n</connection_group>\n",
        row + 1
    )
}

/// A file of the one connection with this number, at another diameter.
pub fn single(number: usize, diameter: f64) -> String {
    let weld = connection(number, Shape::Usual, false)
        .replace("diameter=\"5\"", &format!("diameter=\"{diameter}\""));
    format!(
        "<xmcf><version>3.1.1</version>{}</xmcf>",
        group(number / ROW, &weld)
    )
}

pub fn write(path: &Path, count: usize, shape: Shape, is_edited: bool) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    file.write_all(b"<xmcf>\n<version>3.1.1</version>\n")?;
    let size = if shape == Shape::OneGroup { count } else { ROW };
    for (row, first) in (0..count).step_by(size).enumerate() {
        let connections: String = (first..count.min(first + size))
            .map(|number| connection(number, shape, is_edited))
            .collect();
        file.write_all(group(row, &connections).as_bytes())?;
    }
    file.write_all(b"</xmcf>\n")?;
    file.flush()
}
