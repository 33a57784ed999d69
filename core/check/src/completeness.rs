//! What each connection still lacks for one role's work.

use foldhash::HashMap;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::Subject;
use jointbase_model::FieldPattern;
use jointbase_model::schema::{Kind, Node};
use jointbase_model::{Field, Point, Value};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Completeness {
    pub role: String,
    /// How many connections lack nothing.
    pub complete: usize,
    pub lacking: Vec<Lack>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lack {
    pub connection: Uuid,
    pub label: Option<String>,
    pub location: Option<Point>,
    /// The patterns that none of its fields fits.
    pub fields: Vec<String>,
}

/// Whether a connection of this type, or of a subtype that it may yet get, can have a field that fits.
fn applies(pattern: &str, stated: Option<Node>) -> bool {
    let has_room = |node: Node| {
        node.alternative().is_none_or(|needed| {
            stated.is_some_and(|own| needed.contains(own) || own.contains(needed))
        })
    };
    let is_named = |node: Node| {
        matches!(node.kind(), Kind::Custom | Kind::Appdata | Kind::Femdata)
            && pattern.starts_with(node.path())
    };
    Node::all().any(|node| {
        node.scope() == Node::TOP
            && has_room(node)
            && (is_named(node) || FieldPattern(pattern).fits_name(node.path()))
    })
}

impl Completeness {
    pub(super) fn of(role: &str, patterns: &[String], connections: &[Subject<'_>]) -> Self {
        let (mut by_type, mut fitting) = (
            HashMap::<_, Vec<&String>>::default(),
            HashMap::<(&String, &Field), bool>::default(),
        );
        let mut lacking = Vec::new();
        for (id, fields) in connections {
            let stated = fields.connection_type();
            let needed = by_type.entry(stated).or_insert_with(|| {
                patterns
                    .iter()
                    .filter(|pattern| applies(pattern, stated))
                    .collect()
            });
            let given = || {
                fields.iter().filter(
                    |(_, value)| !matches!(value, Value::Partners(partners) if partners.is_empty()),
                )
            };
            let mut missing = Vec::new();
            for &pattern in needed.iter() {
                if !given().any(|(field, _)| {
                    *fitting
                        .entry((pattern, field))
                        .or_insert_with(|| FieldPattern(pattern).fits(field))
                }) {
                    missing.push(pattern.clone());
                }
            }
            if !missing.is_empty() {
                let (label, location) = (
                    fields.label().map(String::from),
                    fields.geometry().map(|geometry| geometry.start()),
                );
                lacking.push(Lack {
                    connection: *id,
                    label,
                    location,
                    fields: missing,
                });
            }
        }
        Self {
            role: role.into(),
            complete: connections.len() - lacking.len(),
            lacking,
        }
    }
}
