//! How a project's master becomes rows, and rows the master.

pub mod aliases;
pub mod cells;
pub mod chain;
mod changes;
mod encoding;
pub mod groups;
pub mod items;
mod read;
mod write;

pub use changes::changes;
pub use read::{Detail, Versions, connections, connections_in, living, shared};
pub use write::{Seal, commit};
