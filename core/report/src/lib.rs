//! The merge's conflicts and changes in words, and people's answers to them.
//!
//! The merge states facts. Here they become the sentences and the JSON that reports show and stores keep.

mod answer;
mod behind;
mod conflict;
mod highlights;
mod phrases;
mod proposal;
mod wording;

pub use answer::Take;
pub use behind::Behind;
pub use conflict::{Conflict, Ignored, Pair};
pub use highlights::highlights;
