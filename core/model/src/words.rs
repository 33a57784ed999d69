//! Users' text inside the names of fields and partners: bare where that is unambiguous, else a JSON string.

use std::fmt;

use super::Text;

/// What ends a word in a partner: `A:2+pid=7#2`.
pub const IN_PARTNER: &str = "\"[],+#:=";
/// What ends a word in a field name: `custom.cae.mode`.
pub const IN_PATH: &str = "\".[]*";

pub fn write(f: &mut fmt::Formatter<'_>, word: &str, special: &str) -> fmt::Result {
    if word.is_empty()
        || word.trim() != word
        || word.chars().any(|c| c.is_control() || special.contains(c))
    {
        write!(f, "{}", serde_json::Value::from(word))
    } else {
        f.write_str(word)
    }
}

/// Reads words and punctuation off the front of a name.
pub struct Scanner<'a>(pub &'a str);

impl Scanner<'_> {
    /// Runs `parse`, which must use up all of `text`.
    pub fn whole<T>(text: &str, parse: impl FnOnce(&mut Scanner<'_>) -> Option<T>) -> Option<T> {
        let mut scanner = Scanner(text);
        let parsed = parse(&mut scanner)?;
        let is_used_up = scanner.0.trim().is_empty();
        is_used_up.then_some(parsed)
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.0
            .trim_start()
            .strip_prefix(token)
            .inspect(|rest| self.0 = rest)
            .is_some()
    }

    pub fn expect(&mut self, token: &str) -> Option<()> {
        self.eat(token).then_some(())
    }

    pub fn word(&mut self, special: &str) -> Option<Text> {
        let text = self.0.trim_start();
        if text.starts_with('"') {
            let mut strings = serde_json::Deserializer::from_str(text).into_iter::<Text>();
            let word = strings.next()?.ok()?;
            self.0 = &text[strings.byte_offset()..];
            return Some(word);
        }
        let (word, rest) = text.split_at(text.find(|c| special.contains(c)).unwrap_or(text.len()));
        self.0 = rest;
        Some(Text::from(word.trim_end())).filter(|word| !word.is_empty())
    }

    pub fn number<T: std::str::FromStr>(&mut self) -> Option<T> {
        self.word(IN_PARTNER)?.parse().ok()
    }
}
