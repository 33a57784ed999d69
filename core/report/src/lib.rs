//! The merge's conflicts in words, and people's answers to them.
//!
//! The merge states facts. Here they become the sentences and the JSON that reports show and stores keep.

mod answer;
mod conflict;
mod phrases;
mod proposal;
mod wording;

pub use answer::Take;
pub use conflict::{Conflict, Ignored, Pair};
