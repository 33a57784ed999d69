//! What it costs to find the flanges that have moved, in a file without labels.

use std::fs::File;
use std::io::{BufWriter, Result, Write};
use std::path::Path;
use std::time::Instant;

use crate::body::{self, ROW, Shape};
use crate::database::Database;
use crate::{PUSH, program};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Layout {
    Usual,
    OneGroup,
    /// As a faulty export has them.
    OnePlace,
    OnePlaceAndGroup,
}

/// With `has_moved`, every tenth flange lies 8 mm to the side.
fn write(path: &Path, count: usize, layout: Layout, has_moved: bool) -> Result<()> {
    let is_one_place = matches!(layout, Layout::OnePlace | Layout::OnePlaceAndGroup);
    let is_one_group = matches!(layout, Layout::OneGroup | Layout::OnePlaceAndGroup);
    let connection = |number: usize| {
        let mut place = if is_one_place {
            [0.0; 3]
        } else {
            body::place(number)
        };
        if has_moved && (number / ROW).is_multiple_of(10) {
            place[1] += 8.0;
        }
        body::connection_at(place, number, Shape::Unlabelled, false)
    };
    let mut file = BufWriter::new(File::create(path)?);
    file.write_all(b"<xmcf>\n<version>3.1.1</version>\n")?;
    let size = if is_one_group { count } else { ROW };
    for (row, first) in (0..count).step_by(size).enumerate() {
        let connections: String = (first..count.min(first + size)).map(connection).collect();
        file.write_all(body::group(row, &connections).as_bytes())?;
    }
    file.write_all(b"</xmcf>\n")?;
    file.flush()
}

/// The seconds that pushing an unchanged file takes, and then the moved one, with the outcome of that.
fn measure(count: usize, layout: Layout) -> (f64, f64, &'static str) {
    let database = Database::new();
    let path = database.folder.path().join("body.xml");
    let timed = |arguments| {
        let start = Instant::now();
        let status = program(&database, arguments).status().unwrap();
        (start.elapsed().as_secs_f64(), status.code())
    };
    write(&path, count, layout, false).unwrap();
    assert_eq!([timed("init p").1, timed(PUSH).1], [Some(0); 2]);
    let (unchanged, _) = timed(PUSH);
    write(&path, count, layout, true).unwrap();
    match timed(PUSH) {
        (moved, Some(0)) => (unchanged, moved, "landed"),
        (moved, Some(3)) => (unchanged, moved, "held"),
        (_, code) => panic!("the push ended with {code:?}"),
    }
}

pub fn run() {
    println!(
        "| Layout | Connections | Unchanged | A tenth moved | Outcome |\n|---|---|---|---|---|"
    );
    for layout in [
        Layout::Usual,
        Layout::OneGroup,
        Layout::OnePlace,
        Layout::OnePlaceAndGroup,
    ] {
        for count in [10_000, 100_000, 1_000_000] {
            let (unchanged, moved, outcome) = measure(count, layout);
            println!("| {layout:?} | {count} | {unchanged:.2} s | {moved:.2} s | {outcome} |");
        }
    }
}
