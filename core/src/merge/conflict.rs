//! Conflicts, and the answers to them.

use std::fmt;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use uuid::Uuid;

use super::{Ignored, Merger};
use crate::settings::Ownership;
use jointbase_model::diagnostic::Position;
use jointbase_model::history::{Attribution, ROOT};
use jointbase_model::{Field, Fields, Point, Revision, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ConflictKind {
    /// Both sides changed one field.
    Field,
    /// Two valid edits together break a rule of χMCF.
    Rule,
    /// An incoming connection could be any of several.
    Identity,
    /// One side deleted what the other changed.
    Delete,
    /// The change needs an owner's consent.
    Ownership,
}

impl ConflictKind {
    pub const ALL: [Self; 5] = [
        Self::Field,
        Self::Rule,
        Self::Identity,
        Self::Delete,
        Self::Ownership,
    ];

    pub fn name(self) -> &'static str {
        ["field", "rule", "identity", "delete", "ownership"][self as usize]
    }
}

/// Finds a conflict again when its contribution is merged anew.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Question {
    pub(super) subject: SubjectKey,
    pub(super) kind: ConflictKind,
    pub(super) field: Option<String>,
}

impl Question {
    fn none() -> Self {
        Self {
            subject: SubjectKey::Stored(Uuid::max()),
            kind: ConflictKind::Field,
            field: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum SubjectKey {
    /// The nth connection of the contribution.
    Incoming(usize),
    /// A group, the root, or a connection that the contribution omits.
    Stored(Uuid),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Take {
    Master,
    Incoming,
    /// They are two connections.
    Both,
    /// A value for the field; for an identity conflict, the id of the candidate that is meant.
    Value(serde_json::Value),
}

/// An answer. It holds only while the master is what it was when the question was asked.
#[derive(Clone, Debug, PartialEq)]
pub struct Ruling {
    pub question: Question,
    pub against: String,
    pub take: Take,
    /// The master's connections that the conflict named.
    pub concerns: Vec<Uuid>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Conflict {
    pub kind: ConflictKind,
    /// None for a group, the root, or a connection that is not in the master.
    pub connection: Option<Uuid>,
    /// What it is about, in words: `spot weld W1 between A and B`.
    pub subject: String,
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
    /// For an identity conflict, nearest first.
    pub candidates: Vec<Uuid>,
    pub allows_both: bool,
    /// These two tie an answer to this conflict, and to the master as it is now. Reports do not show them.
    #[doc(hidden)]
    #[serde(skip, default = "Question::none")]
    pub question: Question,
    #[doc(hidden)]
    #[serde(skip)]
    pub against: String,
}

impl Conflict {
    /// The answer for a value as someone has typed it: JSON, plain text, or the id of a candidate.
    pub fn typed(&self, text: &str) -> Result<Take, String> {
        match &self.field {
            Some(field) if field.starts_with(super::structure::PREFIX) => {
                Err("it is about the structure, so take master or incoming".into())
            }
            Some(field) => Ok(Take::Value(
                jointbase_formats::typed::parse_typed(&field.parse()?, text)?.to_json(),
            )),
            None => Ok(Take::Value(text.into())),
        }
    }

    /// Checks that `take` answers this conflict.
    pub fn rule(&self, take: Take) -> Result<Ruling, String> {
        match (&take, self.kind, &self.field) {
            (Take::Both, ..) if !self.allows_both => {
                return Err(
                    "`both` is only for a connection that was recognised without a stamp".into(),
                );
            }
            (Take::Value(id), ConflictKind::Identity, _) => {
                let chosen = id.as_str().and_then(|id| id.parse().ok());
                if !chosen.is_some_and(|id| self.candidates.contains(&id)) {
                    let candidates = Vec::from_iter(self.candidates.iter().map(Uuid::to_string));
                    return Err(format!(
                        "the value must be the id of a candidate: {}",
                        candidates.join(" or ")
                    ));
                }
            }
            (Take::Value(_), ConflictKind::Delete, _) | (Take::Value(_), _, None) => {
                return Err("it is about a whole connection, so take master or incoming".into());
            }
            (Take::Value(value), _, Some(field)) => {
                let field = field.parse()?;
                if jointbase_formats::typed::typed(&field, value)? == Value::Unset
                    && super::align::is_permanent(&field)
                {
                    return Err(format!("a connection cannot be without {field}"));
                }
            }
            _ => {}
        }
        let concerns = self
            .connection
            .iter()
            .chain(&self.candidates)
            .copied()
            .collect();
        Ok(Ruling {
            question: self.question.clone(),
            against: self.against.clone(),
            take,
            concerns,
        })
    }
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
        let by = self
            .master_by
            .as_ref()
            .map(|by| format!(" ({by})"))
            .unwrap_or_default();
        match (&self.field, self.kind) {
            (_, ConflictKind::Identity) => write!(f, "{subject} could be the master's {master}")?,
            (Some(field), _) => write!(
                f,
                "{subject}: {field} was {base} in the base, is {master} in the master{by} and {incoming} in this contribution"
            )?,
            (None, _) => write!(
                f,
                "{subject} is {master} in the master{by} and {incoming} in this contribution"
            )?,
        }
        self.reason
            .iter()
            .try_for_each(|reason| write!(f, "; {reason}"))?;
        if self.owners.is_empty() {
            Ok(())
        } else {
            write!(f, "; only {} can accept it", self.owners.join(" or "))
        }
    }
}

/// What is being merged.
#[derive(Clone, Copy)]
pub(super) struct Subject<'s> {
    pub key: SubjectKey,
    pub id: Option<Uuid>,
    pub is_connection: bool,
    /// Enough to name it by.
    pub fields: &'s Fields,
    pub position: Option<Position>,
    pub allows_both: bool,
}

impl Subject<'_> {
    pub fn title(&self) -> String {
        jointbase_model::diff::title(self.id.unwrap_or(ROOT), self.fields, self.is_connection)
    }

    pub fn question(&self, kind: ConflictKind, field: Option<&Field>) -> Question {
        Question {
            subject: self.key,
            kind,
            field: field.map(Field::to_string),
        }
    }

    /// A conflict with no values yet. `master` is all that an answer depends on.
    pub fn conflict(
        &self,
        kind: ConflictKind,
        field: Option<&Field>,
        master: &impl Serialize,
    ) -> Conflict {
        let digest = Sha256::digest(serde_json::to_vec(&(self.id, master)).unwrap_or_default());
        Conflict {
            kind,
            connection: self.id.filter(|_| self.is_connection),
            subject: self.title(),
            location: self.fields.geometry().map(|geometry| geometry.start()),
            position: self.position,
            field: field.map(Field::to_string),
            base: serde_json::Value::Null,
            master: serde_json::Value::Null,
            incoming: serde_json::Value::Null,
            base_text: "unknown".into(),
            master_text: "absent".into(),
            incoming_text: "deleted".into(),
            reason: None,
            master_revision: None,
            master_by: None,
            owners: Vec::new(),
            candidates: Vec::new(),
            allows_both: self.allows_both,
            question: self.question(kind, field),
            against: digest[..16]
                .iter()
                .map(|byte| format!("{byte:02x}"))
                .collect(),
        }
    }
}

impl Conflict {
    /// Fills in the three values of `field`. No `base` means that the sender knew nothing of the subject.
    pub(super) fn showing(
        mut self,
        field: &Field,
        base: Option<&Fields>,
        master: &Fields,
        incoming: Option<&Value>,
    ) -> Self {
        let show = |value: Option<&Value>| {
            let value = value.unwrap_or(&Value::Unset);
            (value.to_json(), value.in_words(field.node))
        };
        if let Some(base) = base {
            (self.base, self.base_text) = show(base.get(field));
        }
        (self.master, self.master_text) = show(master.get(field));
        (self.incoming, self.incoming_text) = show(incoming);
        if self.master_text == self.incoming_text {
            self.reason = master
                .get(field)
                .zip(incoming)
                .and_then(|(master, incoming)| jointbase_model::diff::summary(master, incoming));
        }
        self
    }

    pub(super) fn because(self, reason: Option<String>) -> Self {
        Self {
            reason: reason.or(self.reason),
            ..self
        }
    }

    pub(super) fn guarded_by(self, guard: Option<&Ownership>) -> Self {
        Self {
            owners: guard.map(|guard| guard.roles.clone()).unwrap_or_default(),
            ..self
        }
    }
}

impl<'a> Merger<'a> {
    /// The answer to `conflict`, if one holds. Otherwise the conflict goes into the outcome.
    pub(super) fn ask(&mut self, conflict: Conflict) -> Option<&'a Take> {
        let ruling = self
            .rulings
            .get(&conflict.question)
            .filter(|ruling| ruling.against == conflict.against);
        if ruling.is_none() {
            self.outcome.conflicts.push(conflict);
        }
        ruling.map(|ruling| &ruling.take)
    }

    pub(super) fn ignore(
        &mut self,
        subject: &Subject<'_>,
        field: Option<&Field>,
        incoming: String,
        guard: &Ownership,
    ) {
        self.outcome.ignored.push(Ignored {
            connection: subject.id.filter(|_| subject.is_connection),
            subject: subject.title(),
            field: field.map(Field::to_string),
            incoming,
            owners: guard.roles.clone(),
        });
    }
}
