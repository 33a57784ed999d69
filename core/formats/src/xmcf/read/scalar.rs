//! Turns the text of an attribute or element into a value of its declared type.

use super::{Fault, Reader};
use jointbase_model::Value;
use jointbase_model::diagnostic::excerpt;
use jointbase_model::limits;
use jointbase_model::schema::{Range, Scalar};
use jointbase_model::units::Quantity;

/// A text and where it stands: in an attribute, or as the content of an element.
#[derive(Clone, Copy)]
pub(super) struct Raw<'r> {
    pub text: &'r str,
    pub element: &'r str,
    pub attribute: Option<&'r str>,
    pub offset: usize,
}

impl Reader<'_> {
    /// Reports a problem with `raw`, and gives no value.
    pub(super) fn complain<T>(
        &mut self,
        fault: Fault,
        raw: Raw<'_>,
        problem: impl FnOnce() -> String,
    ) -> Option<T> {
        self.fault(fault, raw.offset, || match raw.attribute {
            Some(name) => format!(
                "{name}=\"{}\" of <{}> {}",
                excerpt(raw.text),
                raw.element,
                problem()
            ),
            None => format!(
                "\"{}\" in <{}> {}",
                excerpt(raw.text.trim_ascii()),
                raw.element,
                problem()
            ),
        });
        None
    }

    pub(super) fn scalar(&mut self, scalar: Scalar, raw: Raw<'_>) -> Option<Value> {
        let text = raw.text.trim_ascii();
        match scalar {
            Scalar::Text | Scalar::Label | Scalar::Name => {
                let limit = if scalar == Scalar::Text {
                    limits::TEXT_BYTES
                } else {
                    limits::NAME_BYTES
                };
                match (scalar, text) {
                    _ if text.len() > limit => self.complain(Fault::Invalid, raw, || {
                        format!("is longer than the limit of {limit} bytes")
                    }),
                    (Scalar::Name, "") if raw.text.is_empty() => {
                        self.complain(Fault::Invalid, raw, || "must not be empty".into())
                    }
                    // The schema takes a blank for a name, so one blank has to stay.
                    (Scalar::Name, "") => Some(Value::text(" ")),
                    _ => Some(Value::text(text)),
                }
            }
            Scalar::Choice(words) => self.word(words, raw).map(Value::text),
            Scalar::Flag => {
                let word = self.word(&["true", "false", "1", "0"], Raw { text, ..raw })?;
                Some(Value::Flag(matches!(word, "true" | "1")))
            }
            Scalar::Integer(range) => self.integer(range, raw).map(Value::Integer),
            Scalar::Real(quantity, range) => self.real(quantity, range, raw).map(Value::Real),
            Scalar::Partner => self.partner(raw, Fault::Invalid),
        }
    }

    fn word(&mut self, words: &[&'static str], raw: Raw<'_>) -> Option<&'static str> {
        let Some(word) = words
            .iter()
            .find(|word| word.eq_ignore_ascii_case(raw.text.trim_ascii()))
        else {
            return self.complain(Fault::Invalid, raw, || {
                format!("must be one of {}", words.join(", "))
            });
        };
        if *word != raw.text {
            self.complain::<()>(Fault::Deviation, raw, || {
                format!("should be written \"{word}\"")
            });
        }
        Some(word)
    }

    fn integer(&mut self, range: Range, raw: Raw<'_>) -> Option<i64> {
        let text = raw.text.trim_ascii();
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        let problem = match text.parse::<i64>() {
            Ok(integer) if !range.holds(integer as f64) => format!("must {}", range.demand()),
            Ok(integer) if integer.unsigned_abs() <= limits::INTEGER.unsigned_abs() => {
                return Some(integer);
            }
            _ if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                "is past the limit of 18 digits".into()
            }
            _ => "must be a whole number".into(),
        };
        self.complain(Fault::Invalid, raw, || problem)
    }

    /// `fault` is what an index is that names no partner.
    pub(super) fn partner(&mut self, raw: Raw<'_>, fault: Fault) -> Option<Value> {
        let index = self.integer(Range::Positive, raw)?;
        if let Some((_, partner)) = self.indexed.iter().find(|(known, _)| *known == index) {
            return Some(Value::Partner(partner.clone()));
        }
        let fault = if self
            .subject
            .as_ref()
            .is_some_and(|subject| subject.is_nested)
        {
            Fault::Unusable
        } else {
            fault
        };
        self.complain(fault, raw, || {
            "is not the index of a part or assembly in its group's <connected_to>".into()
        })
    }

    fn real(&mut self, quantity: Option<Quantity>, range: Range, raw: Raw<'_>) -> Option<f64> {
        let text = raw.text.trim_ascii();
        let written = match text.parse::<f64>() {
            Ok(written) => written,
            Err(_) => self.decimal_comma(raw)?,
        };
        let real = self
            .header
            .units
            .unwrap_or_default()
            .to_default(quantity, written);
        if range.holds_real(real) {
            // The schema compares in single precision, in which π is a little over 180°.
            return Some(if let Range::Between(low, high) = range {
                real.clamp(low, high)
            } else {
                real
            });
        }
        let mut fault = Fault::Invalid;
        if let (Some(Quantity::Angle), Range::Between(low, high), true) =
            (quantity, range, real.is_finite())
        {
            // A full turn in radians, rounded to six digits, is a little over 360°.
            if Value::Real(real).same(&Value::Real(real.clamp(low, high))) {
                self.complain::<()>(Fault::Deviation, raw, || {
                    format!("is rounded past its limit; it must {} deg", range.demand())
                });
                return Some(real.clamp(low, high));
            }
            // The schema checks angles only where the file states its units, and never in a hemming region.
            if self.header.units.is_none()
                || self
                    .subject
                    .as_ref()
                    .is_some_and(|subject| subject.is_nested)
            {
                fault = Fault::Unusable;
            }
        }
        self.complain(fault, raw, || match (range, quantity) {
            _ if !Range::Any.holds_real(real) => "must be a finite number".into(),
            (Range::Between(..), Some(quantity)) => {
                format!("must {} {}", range.demand(), quantity.default_symbol())
            }
            _ => format!("must {}", range.demand()),
        })
    }

    fn decimal_comma(&mut self, raw: Raw<'_>) -> Option<f64> {
        let text = raw.text.trim_ascii();
        let parsed = text.split_once(',').and_then(|(whole, fraction)| {
            let is_number =
                !whole.is_empty() && fraction.starts_with(|first: char| first.is_ascii_digit());
            if !is_number {
                return None;
            }
            format!("{whole}.{fraction}").parse::<f64>().ok()
        });
        let Some(real) = parsed else {
            return self.complain(Fault::Invalid, raw, || "must be a number".into());
        };
        if self.uses_decimal_commas() || !crate::numbers::may_group_thousands(text, ',') {
            self.complain::<()>(Fault::Deviation, raw, || {
                "has a decimal comma; χMCF wants a point".into()
            });
            return Some(real);
        }
        self.complain(Fault::Invalid, raw, || {
            format!(
                "may mean {real} or {}; write it with a decimal point",
                text.replace(',', "")
            )
        })
    }

    /// Whether some number in the file has a comma that can only be a decimal one, which settles the others.
    fn uses_decimal_commas(&mut self) -> bool {
        *self.decimal_commas.get_or_insert_with(|| {
            let words = self
                .text
                .split(|c: char| c.is_ascii_whitespace() || "<>\"'".contains(c));
            let is_decimal = |word: &str| {
                word.replacen(',', ".", 1).parse::<f64>().is_ok() && !word.ends_with(',')
            };
            words
                .filter(|word| word.contains(','))
                .any(|word| is_decimal(word) && !crate::numbers::may_group_thousands(word, ','))
        })
    }
}
