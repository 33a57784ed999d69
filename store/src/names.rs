//! Checks the names and texts that users give.

use crate::{Error, Result};

/// Names go into URLs, file names and headers, so they are plain.
pub fn check_name(of: &str, name: &str) -> Result<()> {
    let is_plain = name.starts_with(char::is_alphanumeric)
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || "-_.".contains(c));
    if is_plain && name.len() <= 100 {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "{name:?} cannot name {of}: use up to 100 letters, digits, - _ and . and begin with a letter or digit"
    )))
}

/// Checks free text, such as a message or an author, before it is stored or searched for.
pub fn check_text(what: &str, text: &str, limit: usize) -> Result<()> {
    jointbase_core::rules::check_text(text, limit)
        .map_err(|problem| Error::invalid(format!("the {what} cannot be used: {problem}")))
}
