//! Looking after a store: checking it, and moving it.

mod fsck;

pub use fsck::{Audit, fsck};

use crate::tables::{Lock, maintenance, projects, tokens};
use crate::{Error, Result, Store};

pub fn copy(source: &Store, target: &Store) -> Result<()> {
    target.write(Lock::Store, |to| {
        if projects::any(to)? || tokens::any(to)? {
            let message = format!(
                "{} is not empty, so nothing is copied into it",
                target.location()
            );
            return Err(Error::invalid(message));
        }
        source.db()?.read(|from| maintenance::copy_all(from, to))?;
        maintenance::analyse_all(to)
    })
}
