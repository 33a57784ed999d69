//! The values in which a file is behind the master.

use std::fmt;

use jointbase_model::Revision;
use jointbase_model::history::Attribution;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::wording::title;

/// A value that the sender has not touched, and that the master has since changed. The master's stays.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Behind {
    pub connection: Option<Uuid>,
    /// What it is about, in words.
    pub subject: String,
    pub field: String,
    pub incoming_text: String,
    pub master_text: String,
    /// The revision that wrote the master's.
    pub master_revision: Option<Revision>,
    /// Who made that revision. The store fills this in.
    pub master_by: Option<Attribution>,
}

impl From<&jointbase_merge::Behind> for Behind {
    fn from(behind: &jointbase_merge::Behind) -> Self {
        Self {
            connection: behind.subject.connection(),
            subject: title(&behind.subject),
            field: behind.field.to_string(),
            incoming_text: behind.incoming.in_words(behind.field.node),
            master_text: behind.master.in_words(behind.field.node),
            master_revision: behind.master_revision,
            master_by: None,
        }
    }
}

impl fmt::Display for Behind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            subject,
            field,
            incoming_text,
            master_text,
            ..
        } = self;
        write!(
            f,
            "{subject}: {field} is {incoming_text} here, and {master_text} in the master"
        )?;
        match &self.master_by {
            Some(by) => write!(f, " ({by})"),
            None => Ok(()),
        }
    }
}
