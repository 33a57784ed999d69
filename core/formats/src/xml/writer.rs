//! Writes indented XML into a string.

use jointbase_model::push_number;

#[derive(Debug, Default)]
pub struct Writer {
    pub out: String,
    open: Vec<&'static str>,
    /// The last start tag still takes attributes.
    in_tag: bool,
    /// The open element holds text, so its end tag stays on the line.
    has_text: bool,
}

impl Writer {
    pub fn document() -> Self {
        Self {
            out: r#"<?xml version="1.0" encoding="UTF-8"?>"#.into(),
            ..Self::default()
        }
    }

    /// For a piece of a document that begins within these elements.
    pub fn inside(open: &[&'static str]) -> Self {
        Self {
            open: open.into(),
            ..Self::default()
        }
    }

    /// What has been written, for the next piece to follow.
    pub fn finish(mut self) -> String {
        self.close_tag();
        self.out
    }

    pub fn start(&mut self, name: &'static str) -> &mut Self {
        self.new_line();
        self.out.push('<');
        self.out.push_str(name);
        self.open.push(name);
        self.in_tag = true;
        self
    }

    pub fn attribute(&mut self, name: &str, value: &str) -> &mut Self {
        self.attribute_with(name, |out| escape(out, value, true))
    }

    pub fn number(&mut self, name: &str, value: f64) -> &mut Self {
        self.attribute_with(name, |out| push_number(out, value))
    }

    pub fn integer(&mut self, name: &str, value: impl Into<i64>) -> &mut Self {
        self.attribute_with(name, |out| {
            out.push_str(itoa::Buffer::new().format(value.into()))
        })
    }

    fn attribute_with(&mut self, name: &str, value: impl FnOnce(&mut String)) -> &mut Self {
        self.out.push(' ');
        self.out.push_str(name);
        self.out.push_str("=\"");
        value(&mut self.out);
        self.out.push('"');
        self
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        self.text_with(|out| escape(out, text, false))
    }

    /// Writes text that needs no escaping, such as numbers.
    pub fn text_with(&mut self, text: impl FnOnce(&mut String)) -> &mut Self {
        self.close_tag();
        text(&mut self.out);
        self.has_text = true;
        self
    }

    /// An element that holds only text.
    pub fn leaf(&mut self, name: &'static str, text: &str) -> &mut Self {
        self.start(name).text(text).end()
    }

    /// Copies an element that is known to be well-formed.
    pub fn verbatim(&mut self, xml: &str) -> &mut Self {
        self.new_line();
        self.out.push_str(xml);
        self
    }

    pub fn end(&mut self) -> &mut Self {
        let name = self.open.pop().unwrap_or_default();
        if std::mem::take(&mut self.in_tag) {
            self.out.push_str("/>");
        } else {
            if !std::mem::take(&mut self.has_text) {
                self.new_line();
            }
            self.out.push_str("</");
            self.out.push_str(name);
            self.out.push('>');
        }
        if self.open.is_empty() {
            self.out.push('\n');
        }
        self
    }

    fn close_tag(&mut self) {
        if std::mem::take(&mut self.in_tag) {
            self.out.push('>');
        }
    }

    fn new_line(&mut self) {
        const INDENT: &str = "\n                                                ";
        self.close_tag();
        self.out
            .push_str(&INDENT[..INDENT.len().min(1 + 2 * self.open.len())]);
    }
}

/// A parser turns line breaks and tabs in an attribute into blanks, unless they are written as references.
pub fn escape(out: &mut String, text: &str, in_attribute: bool) {
    let mut written = 0;
    for (index, byte) in text.bytes().enumerate() {
        let reference = match byte {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'\r' => "&#13;",
            b'"' if in_attribute => "&quot;",
            b'\n' if in_attribute => "&#10;",
            b'\t' if in_attribute => "&#9;",
            _ => continue,
        };
        out.push_str(&text[written..index]);
        out.push_str(reference);
        written = index + 1;
    }
    out.push_str(&text[written..]);
}
