//! χMCF (ISO/PAS 8329): versions 3.0 to 3.1.1 are read, and 3.1.1 is written.

mod comments;
mod read;
mod syntax;
mod write;

pub use comments::{comments, mark_conflicts};
pub use read::{read, validate};
pub use write::{Export, Exported, write};

/// The owner of the custom attribute that holds a connection's stamp, and its key.
const STAMP_OWNER: &str = "jointbase";
const STAMP_KEY: &str = "ref";
/// The application whose appdata holds the export's stamp.
const STAMP_APPLICATION: &str = "JOINTBASE";
