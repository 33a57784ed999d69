//! Merges one part or occurrence.

use std::collections::BTreeSet;

use jointbase_model::Revision;
use jointbase_model::structure::{Item, same_json};
use serde_json::Value;
use sha2::{Digest, Sha256};
use uuid::Uuid;

use crate::outcome::Findings;
use crate::ruling::{SubjectKey, digest};
use crate::{
    Answer, Conflict, Dispute, ItemSide, ItemValues, Known, Question, Ruling, Subject, Verdict,
    three_way,
};

/// An item that is empty does not exist on that side.
pub(super) struct ItemSides<'a> {
    pub key: &'a str,
    pub base: &'a Item,
    pub master: &'a Item,
    pub incoming: &'a Item,
    /// The fields that are removed if `incoming` lacks them.
    pub removable: &'a Item,
    pub master_revision: Option<Revision>,
}

/// The item afterwards.
pub(super) fn merge(sides: &ItemSides<'_>, rulings: &[Ruling], findings: &mut Findings) -> Item {
    let is_deleted =
        !sides.base.is_empty() && (sides.incoming.is_empty() || sides.master.is_empty());
    if is_deleted {
        return merge_deletion(sides, rulings, findings).clone();
    }
    let mut merged = sides.master.clone();
    let fields: BTreeSet<&String> = sides
        .incoming
        .keys()
        .chain(sides.removable.keys())
        .collect();
    for field in fields {
        let incoming = sides.incoming.get(field);
        let masters = sides.master.get(field);
        let lands = match three_way(
            Known::Value(sides.base.get(field)),
            masters,
            incoming,
            agree,
        ) {
            Verdict::Same => false,
            Verdict::Behind => {
                findings.behind += 1;
                false
            }
            Verdict::Lands => true,
            Verdict::Clashes => {
                let dispute = Dispute::ItemField {
                    field: field.clone(),
                    values: values(sides, field),
                };
                let conflict = conflict(sides, field, dispute, digest(None, &masters));
                is_answered_with_incoming(conflict, rulings, findings)
            }
        };
        if lands {
            match incoming {
                Some(value) => merged.insert(field.clone(), value.clone()),
                None => merged.remove(field),
            };
        }
    }
    merged
}

/// One side has deleted it. That holds unless the other side has changed it.
fn merge_deletion<'a>(
    sides: &ItemSides<'a>,
    rulings: &[Ruling],
    findings: &mut Findings,
) -> &'a Item {
    let survivor = if sides.incoming.is_empty() {
        sides.master
    } else {
        sides.incoming
    };
    let edit = survivor
        .iter()
        .find(|(field, value)| !agree(Some(value), sides.base.get(*field)));
    let Some((field, _)) = edit else {
        if sides.master.is_empty() {
            findings.behind += 1;
            return sides.master;
        }
        return sides.incoming;
    };
    let dispute = Dispute::ItemDeleted {
        field: field.clone(),
        values: values(sides, field),
    };
    let conflict = conflict(sides, field, dispute, digest(None, sides.master));
    if is_answered_with_incoming(conflict, rulings, findings) {
        sides.incoming
    } else {
        sides.master
    }
}

fn agree(a: Option<&Value>, b: Option<&Value>) -> bool {
    match (a, b) {
        (Some(a), Some(b)) => same_json(a, b),
        (None, None) => true,
        _ => false,
    }
}

fn values(sides: &ItemSides<'_>, field: &str) -> ItemValues {
    let side = |item: &Item| ItemSide {
        has_item: !item.is_empty(),
        value: item.get(field).cloned(),
    };
    ItemValues {
        base: side(sides.base),
        master: side(sides.master),
        incoming: side(sides.incoming),
    }
}

fn conflict(sides: &ItemSides<'_>, field: &str, dispute: Dispute, against: String) -> Conflict {
    // An item has no id, so its key and the field's name stand in for one.
    let hash = Sha256::new()
        .chain_update(sides.key)
        .chain_update([0])
        .chain_update(field)
        .finalize();
    let id = Uuid::from_bytes(std::array::from_fn(|index| hash[index]));
    Conflict {
        subject: Subject::Item(sides.key.into()),
        position: None,
        master_revision: sides.master_revision,
        owners: Vec::new(),
        allows_both: false,
        question: Question::new(SubjectKey::Stored(id), dispute.kind(), None),
        against,
        dispute,
    }
}

/// Without an answer that holds, the conflict goes into the findings.
fn is_answered_with_incoming(
    conflict: Conflict,
    rulings: &[Ruling],
    findings: &mut Findings,
) -> bool {
    let holds = |ruling: &&Ruling| {
        ruling.question == conflict.question && ruling.against == conflict.against
    };
    match rulings.iter().rfind(holds) {
        Some(ruling) => ruling.answer == Answer::Incoming,
        None => {
            findings.conflicts.push(conflict);
            false
        }
    }
}
