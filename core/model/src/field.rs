//! The name of one mergeable value, such as `seamweld.y_joint.sheet_parameter[B].gap` or `custom.cae.crash.mode`.

use std::fmt;
use std::ops::Deref;
use std::str::FromStr;
use std::sync::Arc;

use super::words::{self, IN_PARTNER, IN_PATH, Scanner};
use super::{Part, Partner, Text};
use crate::schema::{Key, Kind, Node};

/// A node of the schema, and a key for each repeated element on the way to it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Field {
    pub node: Node,
    pub selectors: Selectors,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Selector {
    Word(Text),
    Partner(Partner),
    /// A weld position. The number is given once and stays with that side of the seam.
    Side(u32),
}

/// One pointer wide, and no allocation for the usual field, which has none.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Selectors(Option<Arc<Vec<Selector>>>);

impl Selectors {
    pub const NONE: Self = Self(None);

    pub fn and(&self, more: impl IntoIterator<Item = Selector>) -> Self {
        self.iter().cloned().chain(more).collect()
    }

    #[doc(hidden)]
    pub fn leading(&self, count: usize) -> Self {
        if count == self.len() {
            self.clone()
        } else {
            self.iter().take(count).cloned().collect()
        }
    }
}

impl FromIterator<Selector> for Selectors {
    fn from_iter<I: IntoIterator<Item = Selector>>(selectors: I) -> Self {
        let selectors = Vec::from_iter(selectors);
        Self((!selectors.is_empty()).then(|| Arc::new(selectors)))
    }
}

impl Deref for Selectors {
    type Target = [Selector];

    fn deref(&self) -> &[Selector] {
        self.0.as_ref().map_or(&[], |selectors| selectors)
    }
}

impl Selector {
    pub fn word(word: &str) -> Self {
        Self::Word(word.into())
    }

    pub fn as_word(&self) -> &str {
        if let Self::Word(word) = self {
            word
        } else {
            ""
        }
    }

    pub fn as_partner(&self) -> Option<&Partner> {
        if let Self::Partner(partner) = self {
            Some(partner)
        } else {
            None
        }
    }
}

impl From<Node> for Field {
    fn from(node: Node) -> Self {
        Self::plain(node)
    }
}

impl Field {
    pub const LABEL: Self = Self::plain(Node::LABEL);
    pub const IDENT: Self = Self::plain(Node::IDENT);
    pub const PARTNERS: Self = Self::plain(Node::PARTNERS);
    pub const TYPE: Self = Self::plain(Node::TYPE);
    pub const GEOMETRY: Self = Self::plain(Node::GEOMETRY);

    const fn plain(node: Node) -> Self {
        Self {
            node,
            selectors: Selectors::NONE,
        }
    }

    pub fn new(node: Node, selectors: Selectors) -> Self {
        Self { node, selectors }
    }

    /// A custom attribute. `purpose` is χMCF's `for`, and may be empty.
    pub fn custom(owner: &str, purpose: &str, key: &str) -> Self {
        Self::new(
            Node::CUSTOM,
            [owner, purpose, key]
                .map(Selector::word)
                .into_iter()
                .collect(),
        )
    }

    /// An application's blocks. The role is empty in a file, which does not tell.
    pub fn appdata(role: &str, application: &str) -> Self {
        Self::new(
            Node::APPDATA,
            [role, application]
                .map(Selector::word)
                .into_iter()
                .collect(),
        )
    }

    /// The pid or pname that a group gives to `part`, which is `partner` or stands in it after `repeats` equals.
    #[doc(hidden)]
    pub fn alias(node: Node, partner: &Partner, part: &Part, repeats: usize) -> Self {
        Self::new(
            node,
            [partner.clone(), Partner::from(part.clone()).after(repeats)]
                .map(Selector::Partner)
                .into_iter()
                .collect(),
        )
    }

    /// The selectors that come after those of the elements above: a custom attribute's owner, purpose and key.
    pub fn own_selectors(&self) -> &[Selector] {
        let above = if self.node == Node::TOP {
            0
        } else {
            self.node.parent().keys()
        };
        self.selectors.get(above..).unwrap_or_default()
    }

    /// [`Self::own_selectors`] as words.
    pub fn words<const N: usize>(&self) -> [&str; N] {
        std::array::from_fn(|index| {
            self.own_selectors()
                .get(index)
                .map_or("", Selector::as_word)
        })
    }

    /// The same field with other [`Self::own_selectors`].
    #[doc(hidden)]
    pub fn with_words(&self, words: &[&str]) -> Self {
        let above = self.selectors.leading(self.node.parent().keys());
        Self::new(
            self.node,
            above.and(words.iter().copied().map(Selector::word)),
        )
    }

    /// The field at `node`, which lies above or beside this one, in the same occurrence of their elements.
    #[doc(hidden)]
    pub fn relative(&self, node: Node) -> Self {
        Self::new(node, self.selectors.leading(node.keys()))
    }

    /// Whether `other` is this field or lies inside it.
    pub fn contains(&self, other: &Self) -> bool {
        self.node.contains(other.node) && other.selectors.starts_with(&self.selectors)
    }

    fn scan(scanner: &mut Scanner<'_>) -> Option<Self> {
        let (mut node, mut selectors) = (Node::TOP, Vec::new());
        loop {
            node = node.child(&scanner.word(IN_PATH)?)?;
            match node.kind() {
                Kind::Keyed(key) => {
                    scanner.expect("[")?;
                    selectors.push(match key {
                        Key::Partner => Selector::Partner(Partner::scan(scanner)?),
                        Key::Region => Selector::Word(scanner.word(IN_PATH)?),
                        Key::Side => {
                            Selector::Side(scanner.word(IN_PARTNER)?.parse::<u16>().ok()?.into())
                        }
                    });
                    scanner.expect("]")?;
                }
                Kind::Contact | Kind::Alias(_) => {
                    scanner.expect("[")?;
                    let first = Partner::scan(scanner)?;
                    let second = if scanner.eat(",") {
                        Partner::scan(scanner)?
                    } else {
                        Partner::new(first.parts().to_vec())
                    };
                    scanner.expect("]")?;
                    let mut pair = [first, second];
                    if node.kind() == Kind::Contact {
                        pair.sort();
                    }
                    selectors.extend(pair.map(Selector::Partner));
                }
                Kind::Custom | Kind::Appdata | Kind::Femdata => {
                    let mut words = Vec::new();
                    while scanner.eat(".") {
                        words.push(scanner.word(IN_PATH)?);
                    }
                    match (node.kind(), words.len()) {
                        (Kind::Custom, 2) => words.insert(1, Text::default()),
                        (Kind::Appdata, 1) => words.insert(0, Text::default()),
                        (Kind::Custom, 3) | (Kind::Appdata, 2) | (Kind::Femdata, 1) => {}
                        _ => return None,
                    }
                    selectors.extend(words.into_iter().map(Selector::Word));
                }
                _ => {}
            }
            if !scanner.eat(".") {
                return node
                    .is_field()
                    .then(|| Self::new(node, selectors.into_iter().collect()));
            }
        }
    }

    /// Whether a connection must have this field, or keeps it for good.
    #[doc(hidden)]
    pub fn is_permanent(&self) -> bool {
        matches!(
            self.node,
            Node::IDENT | Node::PARTNERS | Node::TYPE | Node::GEOMETRY
        )
    }

    /// Whether one cell of a table can hold it. A seam's sides and sheets, and appdata, need χMCF.
    #[doc(hidden)]
    pub fn fits_a_cell(&self) -> bool {
        match self.node.kind() {
            Kind::Custom => self.node == Node::CUSTOM,
            Kind::Attribute(_)
            | Kind::Direction
            | Kind::Geometry
            | Kind::Partners
            | Kind::Stacking => self.selectors.is_empty(),
            _ => false,
        }
    }
}

impl FromStr for Field {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let plain = |node: &Node| {
            node.keys() == 0
                && node.is_field()
                && !matches!(
                    node.kind(),
                    Kind::Custom | Kind::Appdata | Kind::Femdata | Kind::Contact | Kind::Alias(_)
                )
        };
        (Node::at(name).filter(plain).map(Self::plain).or_else(|| Scanner::whole(name, Self::scan))).ok_or_else(|| {
            format!("`{name}` is not a field; they look like `label`, `spotweld.diameter` or `custom.OWNER.KEY`")
        })
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.selectors.is_empty() {
            return f.write_str(self.node.path());
        }
        if self.node.parent() != Node::TOP {
            write!(f, "{}.", self.relative(self.node.parent()))?;
        }
        f.write_str(self.node.name())?;
        match (self.node.kind(), self.own_selectors()) {
            (Kind::Alias(_), [Selector::Partner(partner), Selector::Partner(part)])
                if partner.parts() == part.parts() =>
            {
                write!(f, "[{partner}]")
            }
            (_, [Selector::Partner(first), Selector::Partner(second)]) => {
                write!(f, "[{first},{second}]")
            }
            (_, [Selector::Partner(partner)]) => write!(f, "[{partner}]"),
            (_, [Selector::Side(side)]) => write!(f, "[{side}]"),
            (Kind::Keyed(_), [Selector::Word(region)]) => write!(f, "[{region}]"),
            (_, words) => words
                .iter()
                .map(Selector::as_word)
                .filter(|word| !word.is_empty())
                .try_for_each(|word| {
                    f.write_str(".")?;
                    words::write(f, word, IN_PATH)
                }),
        }
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_read_as_they_are_written() {
        for name in [
            "label",
            "rivet.blind.min_grip",
            "threaded_connection.bolt.nut",
            "seamweld.y_joint.sheet_parameter[5G0.831:2].gap",
            "seamweld.y_joint.weld_position[2].segments",
            "hemming.region[A].connection.custom.cae.mode",
            "hemming.region[C#2].connection.adhesive_line.width",
            "custom.cae.crash.\"S-N curve v1.2\"",
            "appdata.cae.ANSA",
            "appdata.ANSA",
            "femdata.NASTRAN",
            "contact[A,B+C]",
            "pid[A#2]",
            "pname[B+C,C]",
        ] {
            assert_eq!(name.parse::<Field>().unwrap().to_string(), name);
        }
    }

    #[test]
    fn what_holds_no_value_is_no_field() {
        for name in [
            "",
            "rivet",
            "custom",
            "custom.cae",
            "contact.static_friction",
            "seamweld.y_joint.weld_position.u",
        ] {
            assert!(name.parse::<Field>().is_err(), "{name}");
        }
    }
}
