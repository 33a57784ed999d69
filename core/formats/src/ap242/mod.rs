//! STEP AP242 XML: the Business Object model and the Domain Model are read, and edition 5 is written.
//!
//! Elements go by their local names and may stand in any order, because real files bend the schema.

mod entities;
mod joints;
mod occurrences;
mod parts;
mod topology;
mod values;
mod write;

pub use write::{Federated, unfit, write};

use self::entities::Entities;
use crate::encoding;
use crate::xml::{Cursor, Malformed, Tree, local_name};
use jointbase_model::Document;
use jointbase_model::Reading;
use jointbase_model::diagnostic::{Diagnostic, Locator, excerpt};
use jointbase_model::structure::{Census, Said};

/// The name of the root element.
pub const ROOT: &str = "Uos";

/// Each entity at the top of the file, as a tree of its own.
fn trees(text: &str) -> Result<Vec<Tree<'_>>, Malformed> {
    let ((mut cursor, root), mut trees) = (Cursor::open(text)?, Vec::new());
    if local_name(root.name) != ROOT {
        return Malformed::at(
            root.offset,
            format!(
                "this is not AP242 XML: the root is <{}>, not <{ROOT}>",
                excerpt(root.name)
            ),
        );
    }
    while let Some(section) = cursor.next_child(&root, drop)? {
        while let Some(tag) = cursor.next_child(&section, drop)? {
            let mut tree = Tree::default();
            tree.read(&mut cursor, tag)?;
            trees.extend((local_name(section.name) == "DataContainer").then_some(tree));
        }
    }
    cursor.finish().map(|()| trees)
}

pub fn read(bytes: &[u8]) -> Result<Reading, Vec<Diagnostic>> {
    if bytes.trim_ascii_start().starts_with(b"ISO-10303-21") {
        return Err(vec![Diagnostic::error(
            None,
            "this is a STEP file in the Part 21 format; only AP242 XML (.stpx) is read",
        )]);
    }
    let text = encoding::decode_xml(bytes)
        .map_err(|error| vec![error])?
        .text;
    let malformed = |Malformed { offset, message }| {
        vec![Diagnostic::error(
            Some(Locator::new(text.as_bytes()).locate(offset)),
            message,
        )]
    };
    let trees = trees(&text).map_err(malformed)?;
    let entities = Entities::new(&text, &trees);
    let structure = parts::read(&entities);
    let (unread, diagnostics) = entities.finish();
    let census = Census {
        parts: entities.top("Part").count(),
        occurrences: structure.occurrences.len(),
        usages: structure
            .occurrences
            .values()
            .map(|occurrence| occurrence.usages.len())
            .sum(),
        joints: structure.parts.values().map(|part| part.joints.len()).sum(),
        unread,
    };
    let said = Said {
        items: structure.to_items(),
        replaces: None,
        census: Some(census),
    };
    Reading::unless_faulty(
        Document {
            structure: Some(said),
            ..Document::default()
        },
        diagnostics,
    )
}
