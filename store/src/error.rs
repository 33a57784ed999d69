//! Why an operation failed. Errors travel to a remote command line as they are.

use jointbase_core::Diagnostic;
use serde::{Deserialize, Serialize};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    pub kind: ErrorKind,
    pub message: String,
    /// For a refused contribution, all that is wrong with it.
    #[serde(default)]
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ErrorKind {
    /// The request makes no sense, or not in the project's present state.
    Invalid,
    NotFound,
    /// The content that was handed in has faults.
    Refused,
    /// A limit on size was passed.
    TooLarge,
    Unauthenticated,
    Forbidden,
    /// The database or a file failed, or holds what it should not.
    Storage,
    /// Whoever was reading the output has gone.
    Disconnected,
}

impl Error {
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            diagnostics: Vec::new(),
        }
    }

    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    pub fn not_found(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::NotFound, message)
    }

    pub(crate) fn forbidden(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Forbidden, message)
    }

    pub fn storage(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Storage, message)
    }

    pub(crate) fn damaged(cause: impl std::fmt::Display) -> Self {
        Self::storage(format!(
            "the database holds a value that cannot be read ({cause}); run `jointbase fsck`"
        ))
    }
}

impl From<Vec<Diagnostic>> for Error {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        let errors = diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.is_error())
            .count();
        let message = format!(
            "refused with {errors} error{}; nothing was changed",
            if errors == 1 { "" } else { "s" }
        );
        Self {
            kind: ErrorKind::Refused,
            message,
            diagnostics,
        }
    }
}

impl From<diesel::result::Error> for Error {
    fn from(error: diesel::result::Error) -> Self {
        Self::storage(format!("the database failed: {}", error.to_string().trim()))
    }
}

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        Self::damaged(error)
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        let is_gone = error.kind() == std::io::ErrorKind::BrokenPipe;
        Self::new(
            if is_gone {
                ErrorKind::Disconnected
            } else {
                ErrorKind::Storage
            },
            error.to_string(),
        )
    }
}
