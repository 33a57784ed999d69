//! Steps through a document's elements, and checks what quick-xml leaves to its caller.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::errors::{Error, IllFormedError};
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, Event};

use super::{Malformed, illegal_character, is_blank};
use jointbase_model::diagnostic::excerpt;
use jointbase_model::limits;

/// A start tag.
#[derive(Clone, Copy, Debug)]
pub struct Tag<'a> {
    pub name: &'a str,
    /// Everything between the name and the closing bracket.
    pub attributes: &'a str,
    pub offset: usize,
    pub is_empty: bool,
}

pub(crate) enum Token<'a> {
    Open(Tag<'a>),
    Text(Cow<'a, str>),
    Close,
}

pub struct Cursor<'a> {
    pub text: &'a str,
    reader: Reader<&'a [u8]>,
    /// Where in `text` the reader began.
    start: usize,
    open: Vec<Tag<'a>>,
    /// Blank space stood before the XML declaration, which XML forbids.
    pub has_late_declaration: bool,
}

impl<'a> Cursor<'a> {
    /// Opens a document, and returns its root's tag.
    pub fn open(text: &'a str) -> Result<(Self, Tag<'a>), Malformed> {
        if let Some((offset, character)) = illegal_character(text) {
            return Malformed::at(
                offset,
                format!(
                    "the character U+{:04X} is not allowed in XML",
                    u32::from(character)
                ),
            );
        }
        let mut cursor = Self::at(text, 0);
        loop {
            let offset = cursor.offset();
            match cursor.next()? {
                Some(Token::Open(root)) => return Ok((cursor, root)),
                Some(Token::Text(text)) if is_blank(&text) => {}
                None => return Malformed::at(offset, "the file is empty, or holds no XML element"),
                Some(_) => {
                    return Malformed::at(
                        offset,
                        "this is not XML: it begins with text, not with an element",
                    );
                }
            }
        }
    }

    /// Reads again from an element that an earlier cursor has passed.
    pub fn again(text: &'a str, tag: &Tag<'a>) -> Result<Self, Malformed> {
        let mut cursor = Self::at(text, tag.offset);
        cursor.next()?;
        Ok(cursor)
    }

    /// Begins at `start`, which is taken to lie between two children of the root.
    pub fn inside(text: &'a str, root: &Tag<'a>, start: usize) -> Self {
        Self {
            open: vec![*root],
            ..Self::at(text, start)
        }
    }

    fn at(text: &'a str, start: usize) -> Self {
        let mut reader = Reader::from_str(&text[start..]);
        let config = reader.config_mut();
        config.check_comments = true;
        // End tags are checked against `open`, which also has those that began before `start`.
        (config.check_end_names, config.allow_unmatched_ends) = (false, true);
        Self {
            text,
            reader,
            start,
            open: Vec::new(),
            has_late_declaration: false,
        }
    }

    pub fn offset(&self) -> usize {
        self.start + self.reader.buffer_position() as usize
    }

    /// The next token, or `None` at the end of a complete document. An empty element has no `Close`.
    pub(crate) fn next(&mut self) -> Result<Option<Token<'a>>, Malformed> {
        loop {
            let offset = self.offset();
            let event = self
                .reader
                .read_event()
                .map_err(|error| self.explain(&error))?;
            return Ok(Some(match event {
                Event::Start(ref start) | Event::Empty(ref start) => {
                    let content = self
                        .text
                        .get(offset + 1..offset + 1 + start.len())
                        .unwrap_or_default();
                    let (name, attributes) = content
                        .split_at_checked(start.name().0.len())
                        .unwrap_or_default();
                    let tag = Tag {
                        name,
                        attributes,
                        offset,
                        is_empty: matches!(event, Event::Empty(_)),
                    };
                    if !tag.is_empty {
                        self.open.push(tag);
                    }
                    if self.open.len() > limits::NESTING {
                        return Malformed::at(
                            offset,
                            format!("elements nest deeper than the limit of {}", limits::NESTING),
                        );
                    }
                    Token::Open(tag)
                }
                Event::End(end) => match (end.name().0, self.open.pop()) {
                    (found, Some(due)) if found == due.name => Token::Close,
                    (found, due) => {
                        let due = due.map_or("no end tag".into(), |due| {
                            format!("</{}>", excerpt(due.name))
                        });
                        return Malformed::at(
                            offset,
                            format!("</{}> stands where {due} is due", excerpt(found)),
                        );
                    }
                },
                Event::Text(text) if is_blank(&text) => Token::Text(text.into_inner()),
                Event::Text(text) if text.contains("]]>") => {
                    return Malformed::at(offset, "`]]>` must be written `]]&gt;`");
                }
                Event::Text(text) => Token::Text(text.xml10_content()),
                Event::CData(data) => Token::Text(data.xml10_content()),
                Event::GeneralRef(reference) => Token::Text(resolve(&reference, offset)?),
                Event::DocType(declaration)
                    if declaration.contains("<!ENTITY") || declaration.contains("<!ATTLIST") =>
                {
                    return Malformed::at(
                        offset,
                        "a DOCTYPE that declares entities or attributes is not read; remove it",
                    );
                }
                Event::Decl(_) if !is_blank(&self.text[..offset]) => {
                    return Malformed::at(
                        offset,
                        "the XML declaration must come first, and only once",
                    );
                }
                Event::Decl(_) => {
                    self.has_late_declaration = offset > 0;
                    continue;
                }
                Event::Comment(_) | Event::PI(_) | Event::DocType(_) => continue,
                Event::Eof => {
                    return self.open.last().map_or(Ok(None), |tag| {
                        Malformed::at(
                            offset,
                            format!(
                                "the file ends inside <{}>: it was cut short",
                                excerpt(tag.name)
                            ),
                        )
                    });
                }
            }));
        }
    }

    /// The next element inside `parent`. `on_text` gets the offset of any text that stands between the elements.
    pub fn next_child(
        &mut self,
        parent: &Tag<'a>,
        mut on_text: impl FnMut(usize),
    ) -> Result<Option<Tag<'a>>, Malformed> {
        if parent.is_empty {
            return Ok(None);
        }
        loop {
            let offset = self.offset();
            match self.next()? {
                Some(Token::Open(tag)) => return Ok(Some(tag)),
                Some(Token::Text(text)) if is_blank(&text) => {}
                Some(Token::Text(text)) => on_text(offset + text.len() - text.trim_start().len()),
                Some(Token::Close) | None => return Ok(None),
            }
        }
    }

    /// Passes over the content of the element that has just been opened.
    pub fn skip(&mut self, tag: &Tag<'a>) -> Result<(), Malformed> {
        while let Some(child) = self.next_child(tag, drop)? {
            self.skip(&child)?;
        }
        Ok(())
    }

    /// Checks that nothing follows the root.
    pub fn finish(&mut self) -> Result<(), Malformed> {
        loop {
            let offset = self.offset();
            match self.next()? {
                None => return Ok(()),
                Some(Token::Text(text)) if is_blank(&text) => {}
                Some(_) => {
                    return Malformed::at(
                        offset,
                        "there is more after the end of the root element",
                    );
                }
            }
        }
    }

    fn explain(&self, error: &Error) -> Malformed {
        let message = match error {
            Error::IllFormed(IllFormedError::UnclosedReference) => {
                "a lone `&` must be written `&amp;`".into()
            }
            Error::Syntax(syntax) if self.offset() >= self.text.len() => {
                format!("the file was cut short: {syntax}")
            }
            other => format!(
                "this is not well-formed XML: {}",
                jointbase_model::printable(other.to_string().chars().take(200))
            ),
        };
        Malformed {
            offset: self.start + self.reader.error_position() as usize,
            message,
        }
    }
}

fn resolve(reference: &BytesRef<'_>, offset: usize) -> Result<Cow<'static, str>, Malformed> {
    let character = reference
        .resolve_char_ref()
        .ok()
        .flatten()
        .map(String::from);
    match (resolve_xml_entity(reference), character) {
        (Some(text), _) => Ok(text.into()),
        (None, Some(text)) if illegal_character(&text).is_none() => Ok(text.into()),
        _ => Malformed::at(
            offset,
            format!(
                "`&{};` is not an entity or character of XML",
                excerpt(reference)
            ),
        ),
    }
}
