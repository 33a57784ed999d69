//! When a part gets a new number, its connections form a new group. The old group's contacts and
//! appdata follow them.

use std::collections::BTreeMap;

use foldhash::HashSet;
use jointbase_model::schema::Node;
use jointbase_model::{Field, Fields, Partner, Partners, Selector, Value};
use uuid::Uuid;

use crate::engine::Context;
use crate::outcome::Findings;
use crate::{Change, Scope};

/// Puts the fields of the new groups into `groups`, and returns the groups that they came from.
///
/// A connection that joins a group which has others already takes that group's data instead.
pub(crate) fn carry_group_data(
    changes: &[Change],
    groups: &mut BTreeMap<Uuid, Fields>,
    context: &Context<'_>,
    findings: &mut Findings,
) -> Vec<Partners> {
    let master = context.master.current();
    let mut moves = moves(changes);
    // A file that is the whole truth has said what its groups hold.
    if moves.is_empty() || context.options.scope == Scope::Literal {
        return Vec::new();
    }
    let heads = master
        .connections
        .iter()
        .map(|history| &history.head.fields);
    let in_use: HashSet<&Partners> = heads.filter_map(Fields::partners).collect();
    moves.retain(|(_, new)| !in_use.contains(new));

    let stored = |partners: &Partners| {
        let history = master.find_shared(partners.group_id());
        history.map_or(Fields::NONE, |history| &history.head.fields)
    };
    let mut followed = Vec::new();
    for arrivals in moves.chunk_by(|(_, a), (_, b)| a == b) {
        let (_, new) = arrivals[0];
        let mut carried = Fields::new();
        for (old, _) in arrivals {
            let data = data_for(stored(old), old, new);
            if data.is_empty() {
                continue;
            }
            followed.push((*old).clone());
            warn_of_losses(&data, &carried, stored(old), old, new, findings);
            carried = data.overlaid(&carried);
        }
        if !carried.is_empty() {
            carried.set(Field::PARTNERS, Value::Partners(new.clone()));
            let fields = groups
                .entry(new.group_id())
                .or_insert_with(|| stored(new).clone());
            *fields = fields.overlaid(&carried);
        }
    }
    followed
}

/// Each old group with a new one that some of its connections go to, sorted by the new.
fn moves(changes: &[Change]) -> Vec<(&Partners, &Partners)> {
    let mut moves = Vec::new();
    for change in changes {
        if let (Some(old), Some(new)) = (
            change.fields_before().partners(),
            change.after.fields.partners(),
        ) && old != new
        {
            moves.push((old, new));
        }
    }
    moves.sort_by_key(|(old, new)| (*new, *old));
    moves.dedup();
    moves
}

fn is_data(field: &Field) -> bool {
    matches!(field.node, Node::CONTACT | Node::APPDATA)
}

/// A group's contacts and appdata under the new partners. A contact of a sheet that has gone is left out.
fn data_for(group: &Fields, old: &Partners, new: &Partners) -> Fields {
    let gone: Vec<&Partner> = old.iter().filter(|own| !new.contains(own)).collect();
    let come: Vec<&Partner> = new.iter().filter(|own| !old.contains(own)).collect();
    // Of two sheets, it does not matter which has become which.
    let is_renaming = gone.len() == come.len() && (gone.len() == 1 || old.len() == 2);
    let mut data = group.clone();
    data.retain(|field, _| is_data(field));
    if is_renaming {
        data = data.renamed(
            &|partner| match gone.iter().position(|own| *own == partner) {
                Some(index) => come[index].clone(),
                None => partner.clone(),
            },
        );
    }
    data.retain(|field, _| {
        let mut named = field.selectors.iter().filter_map(Selector::as_partner);
        named.all(|partner| new.contains(partner))
    });
    data
}

fn warn_of_losses(
    data: &Fields,
    carried: &Fields,
    old_group: &Fields,
    old: &Partners,
    new: &Partners,
    findings: &mut Findings,
) {
    let left_behind = old_group.keys().filter(|field| is_data(field)).count() - data.len();
    let differs = |(field, value): &(&Field, &Value)| {
        carried.get(field).is_some_and(|kept| !kept.same(value))
    };
    let lost = left_behind + data.iter().filter(differs).count();
    if lost > 0 {
        let message = format!(
            "{lost} of the contacts and appdata between {} cannot follow its connections to {}, \
             because a sheet has gone or another group's differ",
            old.in_words(),
            new.in_words()
        );
        findings.diagnostics.warn(None, message);
    }
}
