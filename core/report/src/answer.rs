//! Answers as people give them, checked and turned into the merge's rulings.

use jointbase_formats::typed::{parse_typed, typed};
use jointbase_merge::{Answer, ConflictKind, Ruling};
use jointbase_model::{Field, Value};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::Conflict;
use crate::conflict::STRUCTURE_PREFIX;

/// An answer as it is stored.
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

impl Conflict {
    /// The answer for a value as someone has typed it: JSON, plain text, or the id of a candidate.
    pub fn typed(&self, text: &str) -> Result<Take, String> {
        let Some(field) = &self.field else {
            return Ok(Take::Value(text.into()));
        };
        if field.starts_with(STRUCTURE_PREFIX) {
            return Err("it is about the structure, so take master or incoming".into());
        }
        let value = parse_typed(&field.parse()?, text)?;
        Ok(Take::Value(value.to_json()))
    }

    /// Checks that `take` answers this conflict.
    pub fn rule(&self, take: Take) -> Result<Ruling, String> {
        let answer = match take {
            Take::Master => Answer::Master,
            Take::Incoming => Answer::Incoming,
            Take::Both if self.allows_both => Answer::Both,
            Take::Both => {
                return Err(
                    "`both` is only for a connection that was recognised without a stamp".into(),
                );
            }
            Take::Value(id) if self.kind == ConflictKind::Identity => {
                Answer::Candidate(self.candidate(&id)?)
            }
            Take::Value(json) => Answer::Value(self.value(&json)?),
        };
        let concerns = self
            .connection
            .iter()
            .chain(&self.candidates)
            .copied()
            .collect();
        Ok(Ruling::new(
            self.question.clone(),
            self.against.clone(),
            answer,
            concerns,
        ))
    }

    fn candidate(&self, id: &serde_json::Value) -> Result<Uuid, String> {
        if let Some(Ok(chosen)) = id.as_str().map(Uuid::parse_str)
            && self.candidates.contains(&chosen)
        {
            return Ok(chosen);
        }
        let candidates: Vec<String> = self.candidates.iter().map(Uuid::to_string).collect();
        Err(format!(
            "the value must be the id of a candidate: {}",
            candidates.join(" or ")
        ))
    }

    fn value(&self, json: &serde_json::Value) -> Result<Value, String> {
        let field: Field = match &self.field {
            Some(name) if self.kind != ConflictKind::Delete => name.parse()?,
            _ => return Err("it is about a whole connection, so take master or incoming".into()),
        };
        let value = typed(&field, json)?;
        if value == Value::Unset && field.is_permanent() {
            return Err(format!("a connection cannot be without {field}"));
        }
        Ok(value)
    }
}
