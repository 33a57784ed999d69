//! Answers as people give them, checked and turned into the merge's rulings.

use std::collections::HashSet;

use jointbase_formats::typed::{parse_typed, typed};
use jointbase_merge::{Answer, ConflictKind, Ruling};
use jointbase_model::diagnostic::excerpt;
use jointbase_model::{Field, Value};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::Conflict;
use crate::conflict::STRUCTURE_PREFIX;

/// An error names so many candidates at most.
const LISTED: usize = 20;

/// An answer as it is stored.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Take {
    Master,
    Incoming,
    /// They are two connections.
    Both,
    /// A value for the field; for an identity conflict, the id of the candidate that is meant,
    /// or corrections to its pairs such as `2=ID,3=new`.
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
            Take::Both if self.kind == ConflictKind::Identity => {
                return Err("the master cannot have both forms, so take master or incoming".into());
            }
            Take::Both => {
                return Err(
                    "`both` is only for a connection that was recognised without a stamp".into(),
                );
            }
            Take::Value(text) if self.kind == ConflictKind::Identity => {
                self.other_pairs(text.as_str().unwrap_or_default())?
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

    /// Reads the id of a candidate, or corrections such as `2=ID,3=new`.
    fn other_pairs(&self, text: &str) -> Result<Answer, String> {
        if self.candidates.is_empty() {
            return Err("it has no pairs to choose among, so take master or incoming".into());
        }
        if self.pairs.len() <= 1 {
            let id = text.trim().strip_prefix("1=").unwrap_or(text);
            return self.candidate(id).map(Answer::Candidate);
        }
        let mut pairs = Vec::new();
        let mut numbers = HashSet::new();
        let mut ids = HashSet::new();
        for correction in text.split(',') {
            let (index, id) = self.correction(correction)?;
            if !numbers.insert(index) || id.is_some_and(|id| !ids.insert(id)) {
                return Err(format!(
                    "{:?} names a pair or a connection for the second time",
                    correction.trim()
                ));
            }
            pairs.push((index, id));
        }
        Ok(Answer::Pairs(pairs))
    }

    fn correction(&self, text: &str) -> Result<(usize, Option<Uuid>), String> {
        let count = self.pairs.len();
        let (number, meant) = text.split_once('=').unwrap_or_default();
        let Some(number) = number
            .trim()
            .parse()
            .ok()
            .filter(|number| (1..=count).contains(number))
        else {
            return Err(format!(
                "write the pairs that differ as NUMBER=ID or NUMBER=new, with numbers from 1 to {count} \
                 and commas between them; {:?} is not so",
                excerpt(text.trim())
            ));
        };
        if meant.trim() == "new" {
            return Ok((number - 1, None));
        }
        Ok((number - 1, Some(self.candidate(meant)?)))
    }

    fn candidate(&self, id: &str) -> Result<Uuid, String> {
        if let Ok(chosen) = Uuid::parse_str(id.trim())
            && self.candidates.contains(&chosen)
        {
            return Ok(chosen);
        }
        let shown = self.candidates.iter().take(LISTED).map(Uuid::to_string);
        let mut message = format!(
            "the value must be the id of a candidate: {}",
            shown.collect::<Vec<_>>().join(" or ")
        );
        if self.candidates.len() > LISTED {
            message += &format!(" or one of {} more", self.candidates.len() - LISTED);
        }
        Err(message)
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
