//! MCF 1.0, the forerunner of χMCF.

use serde_json::json;

use super::cell::{Cell, Decimals};
use super::entry::{Entry, pid};
use crate::encoding;
use crate::xml::{Cursor, Element, Malformed, Tree};
use jointbase_model::Reading;
use jointbase_model::diagnostic::{Diagnostic, Diagnostics, Locator, excerpt};
use jointbase_model::{Connection, Dimension, Document, Field, Part, Point};

const DECIMALS: Decimals = Decimals(Some('.'));
/// Elements of the root that say nothing of connections.
const HEADER: [&str; 3] = ["version", "date", "time"];

struct Reader<'a> {
    locator: Locator<'a>,
    diagnostics: Diagnostics,
    owner: &'a str,
    document: Document,
}

/// An `<info>` line that χMCF has no field for becomes a custom attribute of `owner`.
pub fn read_mcf(bytes: &[u8], owner: &str) -> Result<Reading, Vec<Diagnostic>> {
    let text = encoding::decode_xml(bytes)
        .map_err(|error| vec![error])?
        .text;
    let mut reader = Reader {
        locator: Locator::new(text.as_bytes()),
        diagnostics: Diagnostics::default(),
        owner,
        document: Document {
            is_list: true,
            ..Document::default()
        },
    };
    if let Err(Malformed { offset, message }) = reader.root(&text) {
        reader.fault(offset, message);
    }
    Reading::unless_faulty(reader.document, reader.diagnostics.finish())
}

impl Reader<'_> {
    fn fault(&mut self, offset: usize, message: String) {
        self.diagnostics
            .error(Some(self.locator.locate(offset)), message);
    }

    fn root(&mut self, text: &str) -> Result<(), Malformed> {
        let ((mut cursor, root), mut tree) = (Cursor::open(text)?, Tree::default());
        if root.name != "xml_connection_file" {
            return Malformed::at(
                root.offset,
                "this is not MCF 1.0: the root is not <xml_connection_file>",
            );
        }
        while let Some(tag) = cursor.next_child(&root, drop)? {
            let element = tree.read(&mut cursor, tag)?;
            if tag.name == "connection_group" {
                self.group(element);
            } else if !HEADER.contains(&tag.name) {
                self.fault(
                    tag.offset,
                    format!("<xml_connection_file> cannot hold <{}>", excerpt(tag.name)),
                );
            }
        }
        cursor.finish()
    }

    /// Nothing is dropped without a word.
    fn only(&mut self, element: Element<'_>, allowed: &[&str]) {
        for child in element
            .children()
            .filter(|child| !allowed.contains(&child.name()))
        {
            self.fault(
                child.offset(),
                format!(
                    "<{}> cannot hold <{}>; it takes {}",
                    element.name(),
                    excerpt(child.name()),
                    allowed.join(", ")
                ),
            );
        }
    }

    fn group(&mut self, group: Element<'_>) {
        self.only(group, &["id", "connected_to", "connection_list"]);
        let mut parts = Vec::new();
        for list in group.all("connected_to") {
            self.only(list, &["pid"]);
            parts.extend(list.all("pid").filter_map(|item| {
                pid(item.text().trim())
                    .map_err(|problem| self.fault(item.offset(), problem))
                    .ok()
            }));
        }
        for list in group.all("connection_list") {
            self.only(list, &Dimension::ALL.map(Dimension::tag));
            for (dimension, element) in list
                .children()
                .filter_map(|child| Some((Dimension::of_tag(child.name())?, child)))
            {
                let connection = self.connection(element, dimension, &parts);
                self.document.connections.push(connection);
            }
        }
    }

    fn points(&mut self, parent: Element<'_>) -> Vec<Point> {
        let point = |element: Element<'_>| {
            let numbers: Result<Vec<f64>, _> = element
                .text()
                .split_whitespace()
                .map(|text| DECIMALS.number(&Cell::text(text)))
                .collect();
            let point = numbers.and_then(|numbers| {
                numbers
                    .try_into()
                    .map_err(|_| "<loc> must hold three numbers".into())
            });
            point
                .map_err(|problem| self.fault(element.offset(), problem))
                .ok()
        };
        parent.all("loc").filter_map(point).collect()
    }

    fn geometry(&mut self, element: Element<'_>, dimension: Dimension) -> serde_json::Value {
        let lists = Vec::from_iter(element.all("loc_list").map(|list| {
            self.only(list, &["loc"]);
            self.points(list)
        }));
        // A corner that is no number from 1 up becomes one that no mesh has.
        let corner = |text: &str| {
            text.parse::<u32>()
                .map_or(u32::MAX, |number| number.wrapping_sub(1))
        };
        let faces = element
            .all("face_list")
            .chain([element])
            .flat_map(|list| list.all("face"));
        let faces = Vec::from_iter(
            faces.map(|face| Vec::from_iter(face.text().split_whitespace().map(corner))),
        );
        match (dimension, &self.points(element)[..]) {
            (Dimension::Point, [only]) => json!(only),
            (Dimension::Point, _) => json!("no single <loc>"),
            (Dimension::Line, _) => json!(lists),
            (Dimension::Face, _) => json!({ "vertices": lists.concat(), "faces": faces }),
        }
    }

    fn connection(
        &mut self,
        element: Element<'_>,
        dimension: Dimension,
        parts: &[Part],
    ) -> Connection {
        let places: &[&str] = [
            &["loc"][..],
            &["loc_list"],
            &["loc_list", "face_list", "face"],
        ][dimension as usize];
        self.only(element, &[&["id", "type", "info"], places].concat());
        let (geometry, text) = (self.geometry(element, dimension), |name| {
            element
                .all(name)
                .next()
                .map_or("", |child| child.text().trim())
        });
        let mut entry = Entry::new(
            Some(self.locator.locate(element.offset())),
            &mut self.diagnostics,
        );
        entry.set_id(text("id"));
        entry.set(Field::GEOMETRY, geometry);
        entry.set_parts(parts.into(), None);
        let kind = text("type").to_lowercase();
        match (&*kind, dimension) {
            ("spotweld" | "gumdrop", Dimension::Point) => entry.set_type(&kind),
            ("spotline", Dimension::Line) => entry.set_type("sequence_connection_0d/spotweld"),
            ("adhesive", Dimension::Line) => entry.set_type("adhesive_line"),
            ("adhesive", Dimension::Face) => entry.set_type("adhesive_face"),
            _ => entry.fault(format!(
                "<{}> cannot be of the type \"{}\"",
                element.name(),
                excerpt(&kind)
            )),
        }

        let mut seen: Vec<(String, &str)> = Vec::new();
        for info in element.all("info") {
            entry.at = Some(self.locator.locate(info.offset()));
            for line in info
                .text()
                .lines()
                .map(str::trim)
                .filter(|line| !line.is_empty())
            {
                let (key, value) = line
                    .split_once(char::is_whitespace)
                    .map_or((line, ""), |(key, value)| (key, value.trim()));
                seen.push((key.to_lowercase(), value));
                read_info(&mut entry, &seen, self.owner);
            }
        }
        if kind == "spotline"
            && entry
                .fields()
                .view()
                .alternative()
                .is_some_and(|sequence| sequence.get("spacing").is_none())
        {
            entry.warn("the spot line gives no spacing, so it gets 0".into());
            entry.set_parameter("spacing", 0.into(), self.owner);
        }
        entry.finish()
    }
}

/// Reads the last of `seen`. Lines with one key, as comments often are, make one text.
fn read_info(entry: &mut Entry<'_>, seen: &[(String, &str)], owner: &str) {
    let Some((key, value)) = seen.last() else {
        return;
    };
    let name = match &**key {
        "dia" | "diameter" => "diameter",
        "height" | "thickness" => "thickness",
        "spacing" | "pitch" => "spacing",
        "width" | "margin" => key,
        _ if seen.len() > jointbase_model::limits::LIST_ITEMS => {
            return entry.fault(format!(
                "it is over the limit of {} <info> lines",
                jointbase_model::limits::LIST_ITEMS
            ));
        }
        _ => {
            let lines = Vec::from_iter(
                seen.iter()
                    .filter(|(other, _)| other == key)
                    .map(|(_, value)| *value),
            );
            return entry.set(Field::custom(owner, "", key), lines.join("\n").into());
        }
    };
    // Zero leaves the value to the solver's default.
    if let Some(number) = entry
        .checked(DECIMALS.number(&Cell::text(value)))
        .filter(|number| *number != 0.0)
    {
        entry.set_parameter(name, number.into(), owner);
    }
}
