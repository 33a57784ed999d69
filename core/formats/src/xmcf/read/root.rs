//! The `<xmcf>` element.

use chrono::NaiveDate;

use super::{Draft, Fault, Reader};
use crate::xmcf::syntax;
use crate::xml::{Cursor, Element, Malformed, Tag, Tree};
use jointbase_model::diagnostic::excerpt;
use jointbase_model::schema::{Node, Scalar};
use jointbase_model::units::{Quantity, Units};
use jointbase_model::{Selectors, Value};

const ONCE: [&str; 4] = ["version", "units", "date", "time"];
pub(super) const GROUP: &str = "connection_group";
const REPEATED: [&str; 3] = ["appdata", "femdata", GROUP];

pub(super) enum Order {
    HeaderFirst,
    /// The units or the version changed after a group had been read, so the file must be read again.
    HeaderLate,
}

impl<'a> Reader<'a> {
    pub(super) fn root(&mut self) -> Result<Order, Malformed> {
        let (mut cursor, root) = Cursor::open(self.text)?;
        if cursor.has_late_declaration {
            self.fault(Fault::Deviation, 0, || {
                "there is blank space before the XML declaration".into()
            });
        }
        if root.name != "xmcf" {
            return Malformed::at(
                root.offset,
                format!(
                    "this is not χMCF: the root is <{}>, not <xmcf>",
                    excerpt(root.name)
                ),
            );
        }
        let (mut tree, mut draft) = (Tree::default(), Draft::default());
        self.attributes(tree.read_tag(root)?, &[]);
        let (mut seen, mut used_header) = ([None; ONCE.len()], None);
        let mut next = self.next_in_root(&mut cursor, &root)?;
        while let Some(tag) = next {
            if tag.name == GROUP {
                used_header.get_or_insert_with(|| self.header.clone());
                next = self.groups(&mut cursor, &root, tag)?;
                continue;
            }
            let outer_namespaces = self.namespaces.len();
            if let Some(index) = ONCE.iter().position(|name| *name == tag.name) {
                let element = tree.read(&mut cursor, tag)?;
                match seen[index].replace(tag.offset) {
                    None => self.header_element(element),
                    Some(_) => self.too_many("xmcf", tag.name, 1, tag.offset),
                }
            } else if REPEATED.contains(&tag.name)
                && let Some(node) = Node::TOP.child(tag.name)
            {
                self.opaque(
                    tree.read(&mut cursor, tag)?,
                    node,
                    &Selectors::NONE,
                    &mut draft,
                );
            } else {
                self.unknown_element(
                    "xmcf",
                    tag.name,
                    tag.offset,
                    ONCE.into_iter().chain(REPEATED),
                );
                cursor.skip(&tag)?;
            }
            self.namespaces.truncate(outer_namespaces);
            next = self.next_in_root(&mut cursor, &root)?;
        }
        cursor.finish()?;

        let [version, _, date, time] = seen;
        if version.is_none() {
            self.fault(Fault::Invalid, root.offset, || {
                "<xmcf> needs a <version>".into()
            });
        }
        if let (None, Some(offset)) = (date, time) {
            self.fault(Fault::Invalid, offset, || "a <time> needs a <date>".into());
        }
        self.document.stamp = self.take_export_stamp(&mut draft);
        self.document.root = draft.entries.into_iter().collect();
        Ok(if used_header.is_some_and(|used| used != self.header) {
            Order::HeaderLate
        } else {
            Order::HeaderFirst
        })
    }

    fn next_in_root(
        &mut self,
        cursor: &mut Cursor<'a>,
        root: &Tag<'a>,
    ) -> Result<Option<Tag<'a>>, Malformed> {
        cursor.next_child(root, |offset| self.stray_text(root.name, offset))
    }

    /// Reads from `next` on while there are groups that begin before `end`, and returns the child at which it stops.
    pub(super) fn groups_before(
        &mut self,
        end: usize,
        cursor: &mut Cursor<'a>,
        root: &Tag<'a>,
        mut next: Option<Tag<'a>>,
    ) -> Result<Option<Tag<'a>>, Malformed> {
        let (mut tree, outer_namespaces) = (Tree::default(), self.namespaces.len());
        while let Some(tag) = next.filter(|tag| tag.name == GROUP && tag.offset < end) {
            self.group(cursor, tag, &mut tree)?;
            self.namespaces.truncate(outer_namespaces);
            next = self.next_in_root(cursor, root)?;
        }
        Ok(next)
    }

    fn header_element(&mut self, element: Element<'_>) {
        if element.name() == "units" {
            let mut units = Units::default();
            for (quantity, symbol) in Quantity::ALL
                .into_iter()
                .zip(self.leaf(element, &syntax::UNITS))
            {
                units.choose(
                    quantity,
                    symbol.as_ref().and_then(Value::as_text).unwrap_or_default(),
                );
            }
            self.header.units = Some(units);
            return;
        }
        self.attributes(element, &[]);
        let raw = self.text_of(element);
        let text = raw.text.trim_ascii();
        let (fault, problem) = match element.name() {
            "date" if !is_date(text) => (Fault::Invalid, "must be a date such as 2026-03-31"),
            "time" if !is_time(text) => (
                Fault::Invalid,
                "must be a time such as 14:30:00 or 14:30:00+01:00",
            ),
            "version" if self.scalar(Scalar::Name, raw).is_some() => {
                self.header.is_version_3_0 = text == "3.0.0";
                if text.starts_with("3.0") || text.starts_with("3.1") {
                    return;
                }
                (
                    Fault::Doubt,
                    "is not a version from 3.0 to 3.1.1; the file is read as 3.1.1",
                )
            }
            _ => return,
        };
        self.complain::<()>(fault, raw, || problem.into());
    }
}

/// Numbers of two digits each, between `separator`s.
fn pairs<const N: usize>(text: &str, separator: char) -> Option<[u32; N]> {
    let pair = |part: &str| {
        if part.len() != 2 || part.starts_with('+') {
            return None;
        }
        part.parse().ok()
    };
    text.split(separator)
        .map(pair)
        .collect::<Option<Vec<u32>>>()?
        .try_into()
        .ok()
}

/// What stands before a valid time zone.
fn without_zone(text: &str) -> &str {
    let offset = text
        .len()
        .checked_sub(6)
        .and_then(|start| text.split_at_checked(start))
        .filter(|(_, zone)| {
            let hours_and_minutes = zone
                .strip_prefix(['+', '-'])
                .and_then(|zone| pairs(zone, ':'));
            matches!(hours_and_minutes, Some([0..=13, 0..=59] | [14, 0]))
        });
    text.strip_suffix('Z')
        .or(offset.map(|(before, _)| before))
        .unwrap_or(text)
}

/// `xs:date`.
fn is_date(text: &str) -> bool {
    let text = without_zone(text);
    let date = text
        .strip_prefix('-')
        .unwrap_or(text)
        .split_once('-')
        .and_then(|(year, rest)| {
            let is_year = year.bytes().all(|byte| byte.is_ascii_digit())
                && (year.len() == 4 || (year.len() > 4 && !year.starts_with('0')));
            if !is_year {
                return None;
            }
            let [month, day] = pairs(rest, '-')?;
            // Leap years repeat every 400 years, so the last four digits decide.
            NaiveDate::from_ymd_opt(year[year.len() - 4..].parse().ok()?, month, day)
        });
    date.is_some()
}

/// `xs:time`.
fn is_time(text: &str) -> bool {
    let text = without_zone(text);
    let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
    let all = |digits: std::ops::RangeInclusive<u8>| {
        !fraction.is_empty() && fraction.bytes().all(|byte| digits.contains(&byte))
    };
    match pairs(whole, ':') {
        Some([0..=23, 0..=59, 0..=59]) => all(b'0'..=b'9'),
        Some([24, 0, 0]) => all(b'0'..=b'0'),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_and_times_follow_xml_schema() {
        assert!(
            [
                "2024-02-29",
                "2026-03-31Z",
                "2026-03-31-05:00",
                "-0044-03-15",
                "12026-01-01"
            ]
            .into_iter()
            .all(is_date)
        );
        assert!(
            ![
                "2023-02-29",
                "26-03-31",
                "2026-3-31",
                "31.03.2026",
                "2026-03-31+15:00",
                "ää-ää"
            ]
            .into_iter()
            .any(is_date)
        );
        assert!(
            ["14:30:00", "24:00:00", "14:30:00.125Z", "14:30:00+14:00"]
                .into_iter()
                .all(is_time)
        );
        assert!(
            ![
                "14:30",
                "24:00:01",
                "14:30:60",
                "14:30:00.",
                "14:30:00+14:01",
                "1ä:30:00"
            ]
            .into_iter()
            .any(is_time)
        );
    }
}
