//! What a reader makes of a file.

use crate::{Diagnostic, Document};

/// A file that could be read, and what is odd about it.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    pub document: Document,
    pub warnings: Vec<Diagnostic>,
}

impl Reading {
    #[doc(hidden)]
    pub fn unless_faulty(
        document: Document,
        diagnostics: Vec<Diagnostic>,
    ) -> Result<Self, Vec<Diagnostic>> {
        if diagnostics.iter().any(Diagnostic::is_error) {
            Err(diagnostics)
        } else {
            Ok(Self {
                document,
                warnings: diagnostics,
            })
        }
    }
}
