//! The formats and the calculations, with no database.

#![expect(clippy::unwrap_used, reason = "a panic is how a test fails")]

mod checks;
mod design_changes;
mod fuzz;
mod harness;
mod lists;
mod merging;
mod reading;
mod robot;
mod support;
