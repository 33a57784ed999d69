//! The versioned store of jointbase, on SQLite or PostgreSQL, and the one service layer above it.
//!
//! Open a [`Store`], look up a [`Project`] as some [`Caller`], and call its methods. They check the caller's rights.

#[macro_use]
mod db;

mod access;
mod admin;
mod contribute;
mod downloads;
mod error;
mod master;
pub mod operations;
mod project;
mod query;
mod releases;
mod store;

pub use access::{Access, Caller, NewToken, Token};
pub use admin::Audit;
pub use contribute::{
    Answer, Contribution, Contributions, Event, Format, Report, Resolution, Resolve, Status,
    StoredConflict, Submission, Summary,
};
pub use db::Location;
pub use error::{Error, ErrorKind, Result};
pub use project::{Project, ProjectInfo, RevisionRef, SettingsChange, Tag};
pub use query::{
    AttributeFilter, Blame, BlamedField, ConnectionInfo, Diff, Export, ExportFormat,
    FederatedFiles, Federation, Filter, GroupInfo, Log, PartInfo, PartnerList, Reached, Region,
    RevisionInfo, Robot, Sphere, StoredConnection,
};
pub use store::{Progress, Store};

// These two only need to be linked.
extern crate libsqlite3_sys;
extern crate pq_sys;
