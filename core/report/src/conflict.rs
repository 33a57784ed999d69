//! Conflicts and ignored changes as reports show them.

use std::fmt;

use jointbase_merge::{ConflictKind, Question};
use jointbase_model::history::Attribution;
use jointbase_model::{Partners, Point, Position, Revision};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

/// Begins the name of a structure's field in a conflict.
pub(crate) const STRUCTURE_PREFIX: &str = "structure.";

/// A conflict with its values as JSON and in words.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Conflict {
    pub kind: ConflictKind,
    /// None for a group, the root, or a connection that is not in the master.
    pub connection: Option<Uuid>,
    /// What it is about, in words: `spot weld W1 between A and B`.
    pub subject: String,
    /// Those of its connection or group.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub partners: Option<Partners>,
    pub location: Option<Point>,
    /// Where the incoming side stands in its file.
    pub position: Option<Position>,
    pub field: Option<String>,
    pub base: serde_json::Value,
    pub master: serde_json::Value,
    pub incoming: serde_json::Value,
    pub base_text: String,
    pub master_text: String,
    pub incoming_text: String,
    pub reason: Option<String>,
    /// The revision that wrote the master's side.
    pub master_revision: Option<Revision>,
    /// Who made that revision. The store fills this in.
    pub master_by: Option<Attribution>,
    /// If there are any, only these roles can let the incoming side in.
    pub owners: Vec<String>,
    /// For an identity conflict, the connections that could be meant. If it is about one incoming
    /// connection, the likeliest comes first.
    pub candidates: Vec<Uuid>,
    /// For an identity conflict, what the answer `incoming` accepts.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pairs: Vec<Pair>,
    pub allows_both: bool,
    /// Ties an answer to this conflict. Reports do not show it.
    #[doc(hidden)]
    #[serde(skip)]
    pub question: Question,
    /// Ties an answer to the master as it is now. Reports do not show it.
    #[doc(hidden)]
    #[serde(skip)]
    pub against: String,
}

/// An incoming connection, and the connection of the master that it seems to be.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Pair {
    /// In words: `spot weld W1`.
    pub incoming: String,
    /// Where it stands in its file.
    pub position: Option<Position>,
    pub location: Option<Point>,
    /// None if it seems to be new.
    pub connection: Option<Uuid>,
    /// That connection in words.
    pub master: Option<String>,
    /// Between the two, in mm.
    pub distance: Option<f64>,
}

/// A change that was dropped because other roles own the field.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ignored {
    pub connection: Option<Uuid>,
    pub subject: String,
    /// None for adding or deleting the connection.
    pub field: Option<String>,
    pub incoming: String,
    pub owners: Vec<String>,
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            subject,
            base_text: base,
            master_text: master,
            incoming_text: incoming,
            ..
        } = self;
        let by = match &self.master_by {
            Some(by) => format!(" ({by})"),
            None => String::new(),
        };
        match &self.field {
            _ if self.pairs.len() > 1 => write!(f, "it looks as if {incoming}")?,
            _ if self.kind == ConflictKind::Identity => {
                write!(f, "{subject} could be the master's {master}")?
            }
            Some(field) => write!(
                f,
                "{subject}: {field} was {base} in the base, is {master} in the master{by} \
                 and {incoming} in this contribution"
            )?,
            None => write!(
                f,
                "{subject} is {master} in the master{by} and {incoming} in this contribution"
            )?,
        }
        if let Some(reason) = &self.reason {
            write!(f, "; {reason}")?;
        }
        if !self.owners.is_empty() {
            write!(f, "; only {} can accept it", self.owners.join(" or "))?;
        }
        Ok(())
    }
}
