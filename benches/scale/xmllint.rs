//! The program's times as multiples of what `xmllint` takes just to parse the same file.
//!
//! Such a ratio says more than seconds do on another machine.

use std::fs;
use std::process::Command;
use std::time::Instant;

use crate::body::{self, Shape};
use crate::{PUSH, prepared, program};

const COUNT: usize = 100_000;
const RUNS: usize = 7;

const STEPS: [&str; 6] = [
    "xmllint --noout",
    "Validate",
    "First push",
    "Export",
    "Whole file, 1 % edited, stamped",
    "Whole file, 1 % edited, unstamped",
];

fn seconds(mut command: Command) -> f64 {
    let start = Instant::now();
    let status = command.status().unwrap();
    assert!(status.success(), "{command:?} failed");
    start.elapsed().as_secs_f64()
}

/// The seconds of each of [`STEPS`], on a new store.
fn one_run() -> [f64; STEPS.len()] {
    let database = prepared(COUNT, Shape::Usual);
    let original = database.folder.path().join("body.xml");
    let copy = database.folder.path().join("copy.xml");
    let time = |arguments| seconds(program(&database, arguments));

    let mut xmllint = Command::new("xmllint");
    xmllint.arg("--noout").arg(&original);
    let parse = seconds(xmllint);
    let validate = time("validate body.xml");
    let first_push = time(PUSH);
    let export = time("export p -o copy.xml");

    let exported = fs::read_to_string(&copy).unwrap();
    let edited = exported.replacen("\"resistance\"", "\"laser\"", COUNT / 100);
    fs::write(&copy, edited).unwrap();
    let stamped = time("push p copy.xml --role cae");

    body::write(&original, COUNT, Shape::Usual, true).unwrap();
    let unstamped = time(PUSH);
    [parse, validate, first_push, export, stamped, unstamped]
}

pub fn run() {
    if Command::new("xmllint").arg("--version").output().is_err() {
        println!("The comparison with xmllint is left out, because xmllint is not installed.");
        return;
    }
    let runs: Vec<_> = (0..RUNS).map(|_| one_run()).collect();
    let median = |step: usize| {
        let mut times: Vec<f64> = runs.iter().map(|run| run[step]).collect();
        times.sort_by(f64::total_cmp);
        times[RUNS / 2]
    };
    println!("| Step | Time | In units |\n|---|---|---|");
    for (step, name) in STEPS.iter().enumerate() {
        let time = median(step);
        println!("| {name} | {time:.2} s | {:.2} |", time / median(0));
    }
}
