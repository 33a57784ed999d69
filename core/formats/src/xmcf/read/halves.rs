//! Reads the two halves of a large file at once.
//!
//! Where the second half begins is a guess. Its result is used only if the first half ends there and shares no ident
//! or group id with it. Otherwise it is read again in turn, so the outcome never depends on the guess.

use foldhash::HashMap;

use super::{Reader, root::GROUP};
use crate::parallel;
use crate::xml::{Cursor, Malformed, Tag};
use jointbase_model::Group;

/// A smaller file is read before another thread would pay.
const LEAST_BYTES: usize = 1 << 20;

/// Where a group seems to begin near the middle of a large text.
pub(super) fn middle(text: &str) -> Option<usize> {
    if text.len() < LEAST_BYTES {
        return None;
    }
    let half = text.len() / 2;
    memchr::memmem::find(&text.as_bytes()[half..], format!("<{GROUP}").as_bytes())
        .map(|offset| half + offset)
}

fn overlap(a: &HashMap<i64, u32>, b: &HashMap<i64, u32>) -> bool {
    a.keys().any(|key| b.contains_key(key))
}

impl<'a> Reader<'a> {
    /// Reads `first` and the groups that follow it at once, and returns the root's next child.
    pub(super) fn groups(
        &mut self,
        cursor: &mut Cursor<'a>,
        root: &Tag<'a>,
        first: Tag<'a>,
    ) -> Result<Option<Tag<'a>>, Malformed> {
        let Some(middle) = self.middle.take().filter(|middle| *middle > first.offset) else {
            return self.groups_before(usize::MAX, cursor, root, Some(first));
        };
        let mut other = Self::new(self.text, self.purpose, self.header.clone(), None);
        other.namespaces.clone_from(&self.namespaces);
        let mut ahead = Cursor::inside(self.text, root, middle);
        let (own, others) = parallel::join(
            || self.groups_before(middle, cursor, root, Some(first)),
            || {
                let first = ahead.next_child(root, drop)?;
                other.groups_before(usize::MAX, &mut ahead, root, first)
            },
        );
        match (own?, others) {
            (Some(reached), Ok(next))
                if reached.offset == middle
                    && !overlap(&self.idents, &other.idents)
                    && !overlap(&self.group_ids, &other.group_ids) =>
            {
                self.append(other);
                *cursor = ahead;
                Ok(next)
            }
            (next, _) => Ok(next),
        }
    }

    fn append(&mut self, other: Self) {
        let before = self.document.connections.len();
        let shifted = |group: Group| Group {
            members: before + group.members.start..before + group.members.end,
            ..group
        };
        self.document
            .groups
            .extend(other.document.groups.into_iter().map(shifted));
        // Doubling would add to the peak of a push's memory, which is now.
        self.document
            .connections
            .reserve_exact(other.document.connections.len());
        self.document.connections.extend(other.document.connections);
        self.idents.extend(other.idents);
        self.group_ids.extend(other.group_ids);
        self.diagnostics.append(other.diagnostics);
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Purpose, read_text};

    fn group(id: u32, ident: u32, diameter: &str) -> String {
        format!(
            "<connection_group id=\"{id}\"><connected_to><part index=\"1\" label=\"P{id}\"/></connected_to>\n\
             <connection_list><connection_0d ident=\"{ident}\"><loc>{id} 0 0</loc><spotweld diameter=\"{diameter}\"/>\
             <appdata><n:A/></appdata></connection_0d></connection_list></connection_group>\n"
        )
    }

    #[test]
    fn no_guess_changes_the_outcome() {
        let oddities = [
            String::new(),
            group(9, 9, "-1"),
            group(9, 9, "5,5"),
            group(9, 2, "5"),
            group(2, 9, "5"),
            format!("<!-- {} -->", group(9, 9, "5")),
            format!("<appdata><A>{}</A></appdata>", group(9, 9, "5")),
            group(9, 9, "5").replace("</loc>", "</lock>"),
            "<units length=\"m\"/>".into(),
            "<connection_groups/>".into(),
            "text".into(),
            "</wrong>".into(),
            "</xmcf>".into(),
        ];
        for (oddity, place) in oddities
            .iter()
            .flat_map(|oddity| (0..=4).map(move |place| (oddity, place)))
        {
            let mut groups = Vec::from_iter((1..=4).map(|number| group(number, number, "5")));
            groups.insert(place, oddity.clone());
            let text = format!(
                "<xmcf xmlns:n=\"urn:n\"><version>3.1.1</version>{}</xmcf>",
                groups.concat()
            );
            let read = |middle| {
                let reader = read_text(&text, Purpose::Merge, middle);
                (reader.document, reader.diagnostics.finish())
            };
            for (middle, _) in text.match_indices("<connection_group") {
                assert_eq!(read(Some(middle)), read(None), "at {middle} of {text}");
            }
        }
    }
}
