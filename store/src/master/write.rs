//! Writes one revision: it closes the rows that have changed, and opens their successors.

use jointbase_core::model::{Field, Value};
use jointbase_core::parallel;
use jointbase_core::schema::Node;
use jointbase_merge::{Change, Counts, Outcome};

use super::chain::Links;
use super::{encoding, groups, items};
use crate::Result;
use crate::tables::rows::{AppdataRow, ConnectionRow, ContributionRow, CustomRow, RevisionRow};
use crate::tables::{
    Batch, Id, RevisionNumber, Tables, attached, connections, projects, revisions, shared,
};

/// How many connections one thread encodes at a time.
const PIECE: usize = 2048;

/// What a revision records beside its changes.
pub struct Seal<'a> {
    pub contribution: &'a ContributionRow,
    pub counts: Counts,
    pub time: i64,
    /// The role in which a revision was made. A custom attribute is kept with its writer's.
    pub role_of: &'a dyn Fn(RevisionNumber) -> &'a str,
}

/// Makes an outcome the new head.
pub fn commit(tables: &mut Tables<'_>, outcome: &Outcome, seal: &Seal<'_>) -> Result<()> {
    let mut links = Links::default();
    write_connections(tables, &outcome.connections, &mut links)?;
    write_shared(tables, &outcome.shared, &mut links)?;

    let mut attachments = Attachments {
        customs: Batch::new(),
        blocks: Batch::new(),
        links: &mut links,
        seal,
    };
    for change in outcome.connections.iter().chain(&outcome.shared) {
        attachments.write(tables, change)?;
    }
    attachments.finish(tables)?;

    items::write(tables, &outcome.structure, &mut links)?;
    write_revision(tables, links, outcome.growth(), seal)
}

/// The ids of those changes that have a row to close, which are noted in `links`.
fn closing(table: &str, changes: &[Change], links: &mut Links) -> Vec<Id> {
    let mut ids = Vec::new();
    for change in changes.iter().filter(|change| change.before.is_some()) {
        links.close(table, Id(change.id), &[]);
        ids.push(Id(change.id));
    }
    ids
}

fn write_connections(tables: &mut Tables<'_>, changes: &[Change], links: &mut Links) -> Result<()> {
    let sets = changes
        .iter()
        .filter_map(|change| change.after.fields.partners());
    let group_ids = groups::ensure(tables, sets.collect(), links)?;
    connections::close(tables, &closing("connections", changes, links))?;

    // Other threads encode and hash the rows while this one inserts them.
    let project = tables.project;
    let encode = |piece: &&[Change]| -> Result<(Vec<ConnectionRow>, Links)> {
        let mut rows = Vec::with_capacity(piece.len());
        let mut links = Links::default();
        for change in *piece {
            let group = change
                .after
                .fields
                .partners()
                .and_then(|partners| group_ids.get(partners));
            let row = encoding::connection_row(project, change.id, &change.after, group.copied())?;
            links.open(&row);
            rows.push(row);
        }
        Ok((rows, links))
    };
    let pieces: Vec<&[Change]> = changes.chunks(PIECE).collect();
    parallel::map_in_order(&pieces, encode, |encoded| {
        let (rows, more) = encoded?;
        links.append(more);
        tables.insert(&rows)
    })
}

fn write_shared(tables: &mut Tables<'_>, changes: &[Change], links: &mut Links) -> Result<()> {
    shared::close(tables, &closing("shared_fields", changes, links))?;
    let mut rows = Batch::new();
    for change in changes {
        let row = encoding::shared_row(tables.project, change.id, &change.after)?;
        links.open(&row);
        rows.push(tables, row)?;
    }
    rows.finish(tables)
}

/// Adds the revision's own row, and moves the head to it.
fn write_revision(
    tables: &mut Tables<'_>,
    links: Links,
    growth: i32,
    seal: &Seal<'_>,
) -> Result<()> {
    let (parent_hash, parent_count) = match revisions::find(tables, tables.head)? {
        Some(parent) => (parent.hash, parent.connection_count),
        None => (Vec::new(), 0),
    };
    let number = tables.head.next();
    let mut row = RevisionRow {
        project_id: tables.project,
        number,
        contribution: seal.contribution.number,
        created_at: seal.time,
        added: seal.counts.added as i32,
        changed: seal.counts.changed as i32,
        deleted: seal.counts.deleted as i32,
        connection_count: parent_count + growth,
        hash: Vec::new(),
    };
    row.hash = links.seal(&parent_hash, &row, seal.contribution);
    tables.insert(&[row])?;
    projects::move_head(tables, number)
}

/// Writes the custom attributes and appdata that have changed.
struct Attachments<'a, 's> {
    customs: Batch<CustomRow>,
    blocks: Batch<AppdataRow>,
    links: &'a mut Links,
    seal: &'a Seal<'s>,
}

impl Attachments<'_, '_> {
    fn write(&mut self, tables: &mut Tables<'_>, change: &Change) -> Result<()> {
        for (field, old, new) in change.fields_before().zip(&change.after.fields) {
            if !matches!(field.node, Node::CUSTOM | Node::APPDATA) || old == new {
                continue;
            }
            if old.is_some() {
                self.close(tables, Id(change.id), field)?;
            }
            if let Some(value) = new {
                self.open(tables, change, field, value)?;
            }
        }
        Ok(())
    }

    fn close(&mut self, tables: &mut Tables<'_>, id: Id, field: &Field) -> Result<()> {
        if field.node == Node::CUSTOM {
            let names = field.words();
            self.links.close("custom_attributes", id, &names);
            attached::close_custom(tables, id, names)
        } else {
            let names = field.words();
            self.links.close("appdata", id, &names);
            attached::close_appdata(tables, id, names)
        }
    }

    fn open(
        &mut self,
        tables: &mut Tables<'_>,
        change: &Change,
        field: &Field,
        value: &Value,
    ) -> Result<()> {
        let json = serde_json::to_string(value)?;
        if field.node == Node::CUSTOM {
            let [owner, purpose, key] = field.words().map(String::from);
            let row = CustomRow {
                project_id: tables.project,
                connection_id: Id(change.id),
                owner,
                purpose,
                key,
                valid_to: RevisionNumber::FOREVER,
                valid_from: tables.head.next(),
                role: (self.seal.role_of)(RevisionNumber(change.after.written(field))).into(),
                value: json,
            };
            self.links.open(&row);
            self.customs.push(tables, row)
        } else {
            let [role, application] = field.words().map(String::from);
            let row = AppdataRow {
                project_id: tables.project,
                subject_id: Id(change.id),
                role,
                application,
                valid_to: RevisionNumber::FOREVER,
                valid_from: tables.head.next(),
                blocks: json,
            };
            self.links.open(&row);
            self.blocks.push(tables, row)
        }
    }

    fn finish(self, tables: &mut Tables<'_>) -> Result<()> {
        self.customs.finish(tables)?;
        self.blocks.finish(tables)
    }
}
