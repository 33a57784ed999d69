//! Which field goes into which column or table.

use jointbase_core::history::Version;
use jointbase_core::model::{Field, Fields, FieldsJson, Geometry, Revision, Value};
use jointbase_core::schema::Node;
use uuid::Uuid;

use super::cells;
use crate::tables::rows::{AppdataRow, ConnectionRow, CustomRow, NO_CELL, SharedRow};
use crate::tables::{GroupId, Id, ProjectId, RevisionNumber};
use crate::{Error, Result};

pub type Entries = Vec<(Field, Value)>;

fn rewritten(version: &Version) -> Result<Option<String>> {
    Ok((!version.rewritten.is_empty())
        .then(|| serde_json::to_string(&version.rewritten))
        .transpose()?)
}

pub fn connection_row(
    project_id: ProjectId,
    id: Uuid,
    version: &Version,
    group_id: Option<GroupId>,
) -> Result<ConnectionRow> {
    let fields = &version.fields;
    let has_column = |(field, value): &(&Field, &Value)| match field.node {
        Node::LABEL | Node::IDENT | Node::PARTNERS | Node::TYPE | Node::CUSTOM | Node::APPDATA => {
            true
        }
        Node::GEOMETRY => matches!(value, Value::Geometry(Geometry::Point(_))),
        _ => false,
    };
    // Adding zero turns -0 into 0, which is what SQLite would make of it behind the hash's back.
    let [min_x, min_y, min_z] = fields
        .geometry()
        .map_or([0.0; 3], Geometry::anchor)
        .map(|value| value + 0.0);
    let extended = fields
        .geometry()
        .filter(|geometry| !matches!(geometry, Geometry::Point(_)));
    let [max_x, max_y, max_z] = extended.map_or([None; 3], |geometry| {
        geometry.bounds().max.map(|value| Some(value + 0.0))
    });
    Ok(ConnectionRow {
        project_id,
        id: Id(id),
        valid_to: RevisionNumber(version.until),
        valid_from: RevisionNumber(version.since),
        group_id,
        connection_type: fields.connection_type().map(|node| node.type_name().into()),
        label: fields.label().map(String::from),
        ident: fields.ident(),
        cell: fields.geometry().map_or(NO_CELL, cells::of),
        min_x,
        min_y,
        min_z,
        max_x,
        max_y,
        max_z,
        parameters: serde_json::to_string(&FieldsJson(
            fields.iter().filter(|entry| !has_column(entry)),
        ))?,
        created: RevisionNumber(version.created),
        rewritten: rewritten(version)?,
    })
}

pub fn shared_row(project_id: ProjectId, id: Uuid, version: &Version) -> Result<SharedRow> {
    Ok(SharedRow {
        project_id,
        id: Id(id),
        valid_to: RevisionNumber(version.until),
        valid_from: RevisionNumber(version.since),
        parameters: serde_json::to_string(&FieldsJson(
            version
                .fields
                .iter()
                .filter(|(field, _)| field.node != Node::APPDATA),
        ))?,
        created: RevisionNumber(version.created),
        rewritten: rewritten(version)?,
    })
}

/// A version that still lacks its fields.
fn outline(
    since: RevisionNumber,
    until: RevisionNumber,
    created: RevisionNumber,
    rewritten: Option<&str>,
) -> Result<Version> {
    let mut rewritten: Vec<(Field, Revision)> = rewritten
        .map(serde_json::from_str)
        .transpose()?
        .unwrap_or_default();
    rewritten.sort();
    Ok(Version {
        since: since.0,
        until: until.0,
        fields: Fields::new(),
        created: created.0,
        rewritten,
    })
}

fn read_parameters(parameters: &str, entries: &mut Entries) -> Result<()> {
    Ok(Fields::read_json(
        &mut serde_json::Deserializer::from_str(parameters),
        entries,
    )?)
}

impl ConnectionRow {
    /// Appends its fields to `entries`. Its partners are still empty.
    pub(super) fn decode(self, entries: &mut Entries) -> Result<Version> {
        if self.group_id.is_some() {
            entries.extend(self.label.map(|label| (Field::LABEL, Value::text(&label))));
            entries.extend(
                self.ident
                    .map(|ident| (Field::IDENT, Value::Integer(ident))),
            );
            entries.push((Field::PARTNERS, Value::Unset));
            if let Some(name) = &self.connection_type {
                entries.push((
                    Field::TYPE,
                    Value::Type(
                        Node::TOP
                            .type_named(name)
                            .ok_or_else(|| Error::damaged(name))?,
                    ),
                ));
            }
            if self.max_x.is_none() {
                entries.push((
                    Field::GEOMETRY,
                    Value::Geometry(Geometry::Point([self.min_x, self.min_y, self.min_z])),
                ));
            }
            read_parameters(&self.parameters, entries)?;
        }
        outline(
            self.valid_from,
            self.valid_to,
            self.created,
            self.rewritten.as_deref(),
        )
    }
}

impl SharedRow {
    pub(super) fn decode(self, entries: &mut Entries) -> Result<Version> {
        read_parameters(&self.parameters, entries)?;
        outline(
            self.valid_from,
            self.valid_to,
            self.created,
            self.rewritten.as_deref(),
        )
    }
}

impl CustomRow {
    pub(super) fn decode(&self) -> Result<(Field, Value)> {
        Ok((
            Field::custom(&self.owner, &self.purpose, &self.key),
            Value::Custom(serde_json::from_str(&self.value)?),
        ))
    }
}

impl AppdataRow {
    pub(super) fn decode(&self) -> Result<(Field, Value)> {
        Ok((
            Field::appdata(&self.role, &self.application),
            Value::Blocks(serde_json::from_str(&self.blocks)?),
        ))
    }
}
