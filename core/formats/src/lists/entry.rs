//! Builds one connection from the values of a list, each checked as an edit's would be.

use serde_json::json;

use crate::typed;
use jointbase_model::diagnostic::{Diagnostics, Position};
use jointbase_model::rules;
use jointbase_model::schema::Node;
use jointbase_model::{Connection, Field, Fields, Part, Partner, Partners, Value};

pub(super) struct Entry<'a> {
    pub connection: Connection,
    diagnostics: &'a mut Diagnostics,
    /// Where the value that is being read stands.
    pub at: Option<Position>,
}

impl<'a> Entry<'a> {
    pub fn new(position: Option<Position>, diagnostics: &'a mut Diagnostics) -> Self {
        Self {
            connection: Connection {
                position,
                ..Connection::default()
            },
            diagnostics,
            at: position,
        }
    }

    pub fn fields(&mut self) -> &mut Fields {
        &mut self.connection.fields
    }

    pub fn warn(&mut self, message: String) {
        self.diagnostics.warn(self.at, message);
    }

    /// The value, or else nothing and an error at the present place.
    pub fn checked<T>(&mut self, result: Result<T, String>) -> Option<T> {
        result
            .map_err(|problem| self.diagnostics.error(self.at, problem))
            .ok()
    }

    pub fn fault(&mut self, message: String) {
        self.diagnostics.error(self.at, message);
    }

    pub fn set(&mut self, field: Field, value: serde_json::Value) {
        let Some(value) = self.checked(typed::typed(&field, &value)) else {
            return;
        };
        for holder in std::iter::successors(field.node.holder(), |holder| holder.holder()) {
            self.fields().set(field.relative(holder), Value::Present);
        }
        self.fields().set(field, value);
    }

    pub fn set_type(&mut self, name: &str) {
        self.set(Field::TYPE, name.into());
    }

    /// Sets what the connection's type has under this name. Without such a field, the value is a custom attribute.
    pub fn set_parameter(&mut self, name: &str, value: serde_json::Value, owner: &str) {
        let node = self
            .connection
            .fields
            .connection_type()
            .and_then(|stated| stated.parameter(name));
        self.set(
            node.map_or_else(|| Field::custom(owner, "", name), Field::from),
            value,
        );
    }

    /// A whole number is an ident, and anything else a label.
    pub fn set_id(&mut self, id: &str) {
        match id.parse::<i64>() {
            _ if id.is_empty() => {}
            Ok(0) => {}
            Ok(ident) if ident > 0 => self.set(Field::IDENT, ident.into()),
            _ => self.set(Field::LABEL, id.into()),
        }
    }

    /// χMCF states a number of sheets only where that is more than the parts.
    pub fn set_sheets(&mut self, sheets: Option<usize>, parts: usize) {
        match sheets {
            Some(sheets) if sheets > parts && parts > 0 => {
                self.set(Node::STACKING.into(), sheets.into())
            }
            Some(sheets) if sheets < parts => self.warn(format!(
                "it has {sheets} sheets but names {parts} parts; all are kept"
            )),
            _ => {
                self.connection.sheets = sheets
                    .and_then(|sheets| sheets.try_into().ok())
                    .filter(|sheets| *sheets > 0)
            }
        }
    }

    pub fn set_parts(&mut self, parts: Vec<Part>, sheets: Option<usize>) {
        self.set_sheets(sheets, parts.len());
        self.set(
            Field::PARTNERS,
            json!(parts.into_iter().map(Partner::from).collect::<Partners>()),
        );
    }

    pub fn finish(mut self) -> Connection {
        self.at = self.connection.position;
        let has_partners = self.connection.fields.partners().is_some();
        let broken = rules::relations(&self.connection.fields).into_iter();
        broken
            .filter(|rule| has_partners || !rule.fields.contains(&Field::PARTNERS))
            .for_each(|rule| self.fault(rule.message));
        Connection {
            dimension: self.connection.fields.dimension(),
            ..self.connection
        }
    }
}

pub(super) fn pid(text: &str) -> Result<Part, String> {
    let number = text
        .parse()
        .ok()
        .filter(|pid| (1..=jointbase_model::limits::INTEGER).contains(pid));
    number.map(Part::Pid).ok_or_else(|| {
        format!(
            "the pid \"{}\" must be a whole number greater than 0",
            jointbase_model::diagnostic::excerpt(text)
        )
    })
}
