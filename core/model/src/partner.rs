//! Parts, the partners they form, and sets of partners.

use std::fmt;
use std::ops::Deref;
use std::str::FromStr;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use uuid::Uuid;

use super::Text;
use super::words::{self, IN_PARTNER, Scanner};

/// A part is its label (with instance), else its pid, else its pname. Written `A`, `A:2`, `pid=11` or `pname=Roof`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Part {
    Label { label: Text, instance: Option<Text> },
    Pid(i64),
    Pname(Text),
}

/// One side of a flange: a part, or an assembly of several. Written `A` or `A+B`, and `A#2` where the same one
/// stands twice in a group.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Partner {
    parts: Arc<[Part]>,
    occurrence: u16,
}

/// The partners of a connection, sorted. Empty means "whatever lies near".
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "Vec<Partner>", into = "Vec<Partner>")]
pub struct Partners(Arc<[Partner]>);

impl Part {
    pub fn labelled(label: &str) -> Self {
        Self::Label {
            label: label.into(),
            instance: None,
        }
    }

    pub fn label(&self) -> Option<&str> {
        match self {
            Self::Label { label, .. } => Some(label),
            _ => None,
        }
    }

    /// Whether both are named in the same way, so that different names mean different parts.
    fn is_named_like(&self, other: &Self) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
    }

    fn scan(scanner: &mut Scanner<'_>) -> Option<Self> {
        if scanner.eat("pid=") {
            return scanner.number().map(Self::Pid);
        }
        if scanner.eat("pname=") {
            return scanner.word(IN_PARTNER).map(Self::Pname);
        }
        let label = scanner.word(IN_PARTNER)?;
        let instance = if scanner.eat(":") {
            Some(scanner.word(IN_PARTNER)?)
        } else {
            None
        };
        Some(Self::Label { label, instance })
    }
}

impl Partner {
    pub fn new(parts: impl IntoIterator<Item = Part>) -> Self {
        let mut parts: Vec<_> = parts.into_iter().collect();
        parts.sort();
        Self {
            parts: parts.into(),
            occurrence: 1,
        }
    }

    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    pub(super) fn scan(scanner: &mut Scanner<'_>) -> Option<Self> {
        let mut parts = vec![Part::scan(scanner)?];
        while scanner.eat("+") {
            parts.push(Part::scan(scanner)?);
        }
        let occurrence = if scanner.eat("#") {
            scanner.number()?
        } else {
            1
        };
        Some(Self {
            occurrence,
            ..Self::new(parts)
        })
    }

    pub(super) fn after(self, repeats: usize) -> Self {
        Self {
            occurrence: (repeats as u16).saturating_add(1),
            ..self
        }
    }

    /// Tells equal partners apart by counting them in the order given.
    #[doc(hidden)]
    pub fn number_repeats(partners: &mut [Self]) {
        for index in 0..partners.len() {
            let earlier = partners[..index]
                .iter()
                .filter(|other| other.parts == partners[index].parts)
                .count();
            partners[index].occurrence = earlier as u16 + 1;
        }
    }
}

impl From<Part> for Partner {
    fn from(part: Part) -> Self {
        Self {
            parts: Arc::new([part]),
            occurrence: 1,
        }
    }
}

impl Partners {
    pub fn parts(&self) -> impl Iterator<Item = &Part> {
        self.iter().flat_map(|partner| partner.parts())
    }

    /// Whether one of its parts is `wanted`. A label without an instance stands for all instances.
    #[doc(hidden)]
    pub fn includes(&self, wanted: &Part) -> bool {
        match wanted {
            Part::Label {
                label,
                instance: None,
            } => self.parts().any(|part| part.label() == Some(label)),
            _ => self.parts().any(|part| part == wanted),
        }
    }

    /// Whether it names a part by a pid or pname that could well be one of the parts in `known`,
    /// which names none in that way.
    #[doc(hidden)]
    pub fn has_names_foreign_to(&self, known: &Self) -> bool {
        let is_foreign = |part: &Part| {
            part.label().is_none() && !known.parts().any(|other| other.is_named_like(part))
        };
        !known.is_empty() && self.parts().any(is_foreign)
    }

    /// The id of the group that has these partners. It is the same in every project.
    pub fn group_id(&self) -> Uuid {
        let digest = Sha256::digest(self.to_string());
        uuid::Builder::from_custom_bytes(std::array::from_fn(|index| digest[index])).into_uuid()
    }

    /// For a sentence: `A, B and C`.
    pub fn in_words(&self) -> String {
        match &self[..] {
            [] => "no named parts".into(),
            [only] => only.to_string(),
            [first @ .., last] => format!("{} and {last}", Self(first.into())),
        }
    }
}

impl Deref for Partners {
    type Target = [Partner];

    fn deref(&self) -> &[Partner] {
        &self.0
    }
}

impl From<Vec<Partner>> for Partners {
    fn from(mut partners: Vec<Partner>) -> Self {
        partners.sort();
        Partner::number_repeats(&mut partners);
        Self(partners.into())
    }
}

impl From<Partners> for Vec<Partner> {
    fn from(partners: Partners) -> Self {
        partners.to_vec()
    }
}

impl FromIterator<Partner> for Partners {
    fn from_iter<I: IntoIterator<Item = Partner>>(partners: I) -> Self {
        Vec::from_iter(partners).into()
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Label { label, instance } => {
                words::write(f, label, IN_PARTNER)?;
                instance.iter().try_for_each(|instance| {
                    f.write_str(":")?;
                    words::write(f, instance, IN_PARTNER)
                })
            }
            Self::Pid(pid) => write!(f, "pid={pid}"),
            Self::Pname(name) => {
                f.write_str("pname=")?;
                words::write(f, name, IN_PARTNER)
            }
        }
    }
}

fn write_joined(
    f: &mut fmt::Formatter<'_>,
    items: &[impl fmt::Display],
    separator: &str,
) -> fmt::Result {
    items
        .iter()
        .enumerate()
        .try_for_each(|(index, item)| write!(f, "{}{item}", if index > 0 { separator } else { "" }))
}

impl fmt::Display for Partner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_joined(f, &self.parts, "+")?;
        if self.occurrence > 1 {
            write!(f, "#{}", self.occurrence)
        } else {
            Ok(())
        }
    }
}

impl fmt::Display for Partners {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_joined(f, self, ", ")
    }
}

fn misspelt(text: &str) -> String {
    format!(
        "`{text}` names no part: write LABEL, LABEL:INSTANCE, pid=NUMBER or pname=NAME, \
         and put a name with one of {IN_PARTNER} in double quotes"
    )
}

impl FromStr for Part {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Scanner::whole(text, Self::scan).ok_or_else(|| misspelt(text))
    }
}

impl FromStr for Partner {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Scanner::whole(text, Self::scan).ok_or_else(|| misspelt(text))
    }
}

impl FromStr for Partners {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let scan = |scanner: &mut Scanner<'_>| {
            let mut partners = Vec::new();
            while !scanner.0.trim().is_empty() && (partners.is_empty() || scanner.eat(",")) {
                partners.push(Partner::scan(scanner)?);
            }
            Some(partners.into())
        };
        Scanner::whole(text, scan).ok_or_else(|| misspelt(text))
    }
}

crate::serde_as_text!(Part, Partner);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_survives_being_written_and_read() {
        for name in [
            "A",
            "5G0.831.051",
            "pid=7",
            "a, b",
            " x",
            "\"",
            "A#2",
            "Tür links",
            "a\nb",
            "x:y+z",
        ] {
            let instanced = Part::Label {
                label: name.into(),
                instance: Some(name.into()),
            };
            let twice = Partner::from(Part::labelled(name));
            let assembly = Partner::new([instanced, Part::Pid(7), Part::Pname(name.into())]);
            let partners: Partners = [twice.clone(), assembly, twice].into_iter().collect();
            assert_eq!(partners.len(), 3);
            assert_eq!(partners.to_string().parse(), Ok(partners));
        }
    }
}
