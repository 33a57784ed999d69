//! Whose each appdata block is. The master keeps them by role, and a file does not tell.

use jointbase_model::schema::Kind;
use jointbase_model::{Block, Field, Fields, Value};

use super::{Counterpart, Sender};
use crate::Scope;

/// Gives all blocks that have no role to `role`.
pub(super) fn claim(fields: &mut Fields, role: &str) {
    for field in unassigned(fields) {
        if let Some(blocks) = fields.remove(&field) {
            fields.set(in_role(&field, role), blocks);
        }
    }
}

/// Gives to the sender's role the blocks that no other role has. It takes out and returns the rest,
/// which the sender merely repeats.
pub(super) fn assign(
    incoming: &mut Fields,
    counterpart: &Counterpart<'_>,
    sender: &Sender<'_>,
) -> Fields {
    let mut repeated = Fields::new();
    for field in unassigned(incoming) {
        let Some(value) = incoming.remove(&field) else {
            continue;
        };
        let own_field = in_role(&field, sender.role);
        let mut own_blocks = Vec::new();
        for block in value.as_blocks() {
            let holders = holders(block, &field, counterpart);
            match holders.first() {
                Some(holder) if !holders.contains(&&own_field) => {
                    add_block(&mut repeated, holder, block)
                }
                _ => own_blocks.push(block.clone()),
            }
        }
        if own_blocks.is_empty() {
            continue;
        }
        // A file that is not complete removes no block by sending only some of its role's.
        let blocks = match counterpart.master.fields.get(&own_field) {
            Some(stored) if sender.scope != Scope::Complete && has_all(stored, &own_blocks) => {
                stored.clone()
            }
            _ => Value::Blocks(own_blocks.into()),
        };
        incoming.set(own_field, blocks);
    }
    repeated
}

fn unassigned(fields: &Fields) -> Vec<Field> {
    let is_unassigned =
        |field: &&Field| field.node.kind() == Kind::Appdata && field.words() == [""];
    fields.keys().filter(is_unassigned).cloned().collect()
}

fn in_role(field: &Field, role: &str) -> Field {
    let [_, application] = field.words();
    field.with_words(&[role, application])
}

/// The fields that hold `block` for the application of `unassigned`: the master's, then the base's.
fn holders<'a>(block: &Block, unassigned: &Field, counterpart: &Counterpart<'a>) -> Vec<&'a Field> {
    let mut holders = Vec::new();
    for fields in [&counterpart.master.fields]
        .into_iter()
        .chain(counterpart.base)
    {
        for (field, blocks) in fields.under(unassigned.node) {
            if in_role(field, "") == *unassigned && block.is_among(blocks.as_blocks()) {
                holders.push(field);
            }
        }
    }
    holders
}

fn has_all(stored: &Value, blocks: &[Block]) -> bool {
    blocks
        .iter()
        .all(|block| block.is_among(stored.as_blocks()))
}

fn add_block(fields: &mut Fields, field: &Field, block: &Block) {
    let mut blocks = fields
        .get(field)
        .map(Value::as_blocks)
        .unwrap_or_default()
        .to_vec();
    blocks.push(block.clone());
    fields.set(field.clone(), Value::Blocks(blocks.into()));
}
