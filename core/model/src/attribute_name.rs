//! How users name a custom attribute when they select or sort by it.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::words::{self, IN_PATH, Scanner};
use super::{Custom, Fields};
use crate::schema::Node;

/// `KEY`, `OWNER.KEY` or `OWNER.FOR.KEY`. What is left out may be anything.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct AttributeName {
    pub owner: Option<String>,
    /// χMCF's `for`.
    pub purpose: Option<String>,
    pub key: String,
}

impl AttributeName {
    pub fn fits(&self, [owner, purpose, key]: [&str; 3]) -> bool {
        self.key == key
            && self.owner.as_deref().is_none_or(|own| own == owner)
            && self.purpose.as_deref().is_none_or(|own| own == purpose)
    }

    /// The first attribute of a connection that fits.
    #[doc(hidden)]
    pub fn value_in<'a>(&self, fields: &'a Fields) -> Option<&'a Custom> {
        fields
            .under(Node::CUSTOM)
            .find(|(field, _)| self.fits(field.words()))?
            .1
            .as_custom()
    }
}

impl FromStr for AttributeName {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let scan = |scanner: &mut Scanner<'_>| {
            let mut words = vec![String::from(scanner.word(IN_PATH)?)];
            while words.len() < 3 && scanner.eat(".") {
                words.push(scanner.word(IN_PATH)?.into());
            }
            let key = words.pop()?;
            Some(Self {
                owner: words.first().cloned(),
                purpose: words.get(1).cloned(),
                key,
            })
        };
        let problem = || {
            format!(
                "`{text}` must be KEY, OWNER.KEY or OWNER.FOR.KEY, with double quotes round a name that has a dot"
            )
        };
        Scanner::whole(text.strip_prefix("custom.").unwrap_or(text), scan).ok_or_else(problem)
    }
}

impl fmt::Display for AttributeName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for word in self.owner.iter().chain(&self.purpose) {
            words::write(f, word, IN_PATH)?;
            f.write_str(".")?;
        }
        words::write(f, &self.key, IN_PATH)
    }
}

crate::serde_as_text!(AttributeName);
