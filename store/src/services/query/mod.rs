//! Reading a project: connections, parts, history and exports, each at any revision.

mod check;
mod connections;
mod diff;
mod export;
mod filter;
mod history;
mod parts;
mod robot;
mod structure;

pub use connections::{ConnectionInfo, StoredConnection};
pub use diff::Diff;
pub use export::{Export, ExportFormat};
pub use filter::{AttributeFilter, Filter, Region, Sphere};
pub use history::{Blame, BlamedField, Log, RevisionInfo};
pub use parts::{GroupInfo, PartInfo, PartnerList, Reached};
pub use robot::Robot;
pub use structure::{FederatedFiles, Federation};
