//! XML comments, which a merge does not keep, and the one that marks a merge's conflicts.

use jointbase_model::diagnostic::{Diagnostic, Locator};
use memchr::memmem;

use crate::encoding;

/// It looks like git's own mark, so editors and `git diff --check` point at it.
const MARK: &str = "<<<<<<< jointbase: unsettled conflicts";
/// The mark is at the top of a file.
const TOP: usize = 4096;

/// The texts of a file's comments.
pub fn comments(bytes: &[u8]) -> Vec<String> {
    let Ok(decoded) = encoding::decode(bytes, None) else {
        return Vec::new();
    };
    let mut comments = Vec::new();
    let mut rest: &str = &decoded.text;
    while let Some((_, markup)) = rest.split_once("<!") {
        rest = markup;
        if let Some((comment, after)) = markup
            .strip_prefix("--")
            .and_then(|own| own.split_once("-->"))
        {
            comments.push(comment.trim().to_owned());
            rest = after;
        } else if let Some((_, after)) = markup
            .strip_prefix("[CDATA[")
            .and_then(|own| own.split_once("]]>"))
        {
            rest = after;
        }
    }
    comments
}

/// Puts a comment that lists the conflicts at the top of a file that [`write`](super::write) made.
///
/// The file stays well-formed, but jointbase refuses it until someone has removed the comment.
pub fn mark_conflicts(file: &mut Vec<u8>, conflicts: &[String]) {
    let mut comment = format!("<!--\n{MARK}\n");
    for conflict in conflicts {
        // A comment cannot hold two hyphens in a row, nor control characters.
        let text = jointbase_model::printable(conflict.chars());
        comment += &text.replace("--", "- -").replace("--", "- -");
        comment.push('\n');
    }
    comment +=
        "=======\nThe file holds our side of each. Settle them, and then delete this comment.\n";
    comment += ">>>>>>> jointbase\n-->\n";
    let mut start = 0;
    if file.starts_with(b"<?xml") {
        start = memchr::memchr(b'\n', file).map_or(0, |end| end + 1);
    }
    file.splice(start..start, comment.into_bytes());
}

/// An error if the file still has the mark of [`mark_conflicts`].
pub(super) fn unsettled(bytes: &[u8]) -> Option<Diagnostic> {
    let top = &bytes[..bytes.len().min(TOP)];
    let offset = memmem::find(top, MARK.as_bytes())?;
    let position = Locator::new(top).locate(offset);
    let message = "a merge has left conflicts in this file; settle those that this comment lists, and delete it";
    Some(Diagnostic::error(Some(position), message))
}
