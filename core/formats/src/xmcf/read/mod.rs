//! Reads χMCF in one pass: the root and the groups as a stream, each connection as a small tree.

mod attributes;
mod connection;
mod custom;
mod geometry;
mod group;
mod halves;
mod lists;
mod opaque;
mod root;
mod scalar;

use foldhash::HashMap;

use super::comments::unsettled;
use crate::encoding;
use jointbase_model::Reading;
use jointbase_model::diagnostic::{Diagnostic, Diagnostics, Locator, Position, Severity};
use jointbase_model::units::Units;
use jointbase_model::{Document, Field, Partner, Partners, Stamp, Value};

/// Gives the schema's verdict: the file is valid if none of the diagnostics is an error.
pub fn validate(bytes: &[u8]) -> Vec<Diagnostic> {
    let (_, diagnostics) = run(bytes, Purpose::Validate);
    unsettled(bytes).into_iter().chain(diagnostics).collect()
}

/// Reads a file for merging. It takes the deviations that real tools write, with a warning each.
pub fn read(bytes: &[u8]) -> Result<Reading, Vec<Diagnostic>> {
    if let Some(error) = unsettled(bytes) {
        return Err(vec![error]);
    }
    let (document, diagnostics) = run(bytes, Purpose::Merge);
    Reading::unless_faulty(document, diagnostics)
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Validate,
    Merge,
}

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    /// Wrong for every purpose.
    Invalid,
    /// The schema refuses it, but its meaning is plain.
    Deviation,
    /// The schema lets it pass, but it has no meaning that could be stored.
    Unusable,
    Doubt,
}

/// What governs the reading of everything else, wherever in the file it stands.
#[derive(Clone, Default, PartialEq)]
struct Header {
    units: Option<Units>,
    is_version_3_0: bool,
}

struct Reader<'a> {
    text: &'a str,
    purpose: Purpose,
    header: Header,
    diagnostics: Diagnostics,
    locator: Locator<'a>,
    document: Document,
    /// The prefixes in scope, for the appdata that uses them.
    namespaces: Vec<(String, String)>,
    /// The current group's partners by their indices.
    indexed: Vec<(i64, Partner)>,
    partners: Partners,
    /// What messages are about: the tag, type and label of the current connection.
    subject: Option<connection::Subject>,
    /// The line on which each ident was first used.
    idents: HashMap<i64, u32>,
    group_ids: HashMap<i64, u32>,
    decimal_commas: Option<bool>,
    /// Where another thread is to begin reading, until it has.
    middle: Option<usize>,
}

/// Fields as they are read, each with the offset it came from.
#[derive(Default)]
struct Draft {
    entries: Vec<(Field, Value)>,
    offsets: Vec<(Field, usize)>,
    stamp: Option<Stamp>,
}

impl Draft {
    fn push(&mut self, field: Field, value: Value, offset: usize) {
        self.offsets.push((field.clone(), offset));
        self.entries.push((field, value));
    }

    fn offset_of(&self, field: &Field) -> Option<usize> {
        self.offsets
            .iter()
            .find(|(other, _)| other == field)
            .map(|(_, offset)| *offset)
    }
}

fn run(bytes: &[u8], purpose: Purpose) -> (Document, Vec<Diagnostic>) {
    let decoded = match encoding::decode_xml(bytes) {
        Ok(decoded) => decoded,
        Err(error) => return (Document::default(), vec![error]),
    };
    let mut reader = read_text(&decoded.text, purpose, halves::middle(&decoded.text));
    if let Some(doubt) = &decoded.doubt {
        reader.fault(Fault::Doubt, 0, || doubt.clone());
    }
    (reader.document, reader.diagnostics.finish())
}

fn read_text(text: &str, purpose: Purpose, middle: Option<usize>) -> Reader<'_> {
    let mut reader = Reader::new(text, purpose, Header::default(), middle);
    let mut outcome = reader.root();
    if let Ok(root::Order::HeaderLate) = outcome {
        reader = Reader::new(text, purpose, reader.header, middle);
        outcome = reader.root();
    }
    reader.subject = None;
    if let Err(malformed) = outcome {
        reader.fault(Fault::Invalid, malformed.offset, || malformed.message);
    }
    reader
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, purpose: Purpose, header: Header, middle: Option<usize>) -> Self {
        Self {
            text,
            purpose,
            header,
            diagnostics: Diagnostics::default(),
            locator: Locator::new(text.as_bytes()),
            document: Document::default(),
            namespaces: Vec::new(),
            indexed: Vec::new(),
            partners: Partners::default(),
            subject: None,
            idents: HashMap::default(),
            group_ids: HashMap::default(),
            decimal_commas: None,
            middle,
        }
    }

    fn locate(&mut self, offset: usize) -> Position {
        self.locator.locate(offset)
    }

    fn fault(&mut self, fault: Fault, offset: usize, message: impl FnOnce() -> String) {
        let severity = match (fault, self.purpose) {
            (Fault::Invalid, _)
            | (Fault::Deviation, Purpose::Validate)
            | (Fault::Unusable, Purpose::Merge) => Severity::Error,
            _ => Severity::Warning,
        };
        self.diagnostics.add_with(severity, || {
            let subject = self
                .subject
                .as_ref()
                .map(|subject| format!("{subject}: "))
                .unwrap_or_default();
            (Some(self.locator.locate(offset)), subject + &message())
        });
    }

    /// Reports a fault and gives no value, so that nothing else stumbles over it.
    fn invalid<T>(&mut self, offset: usize, message: impl FnOnce() -> String) -> Option<T> {
        self.fault(Fault::Invalid, offset, message);
        None
    }
}
