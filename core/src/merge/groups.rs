//! Joins the groups of a file that have the same partners.

use foldhash::HashMap;

use jointbase_model::diagnostic::Diagnostics;
use jointbase_model::schema::{Kind, Node};
use jointbase_model::{Dimension, Document, Fields, Group, Value};

/// Leaves one group for each set of partners that has fields of its own. Group members are not tracked afterwards.
pub(crate) fn join_groups(document: &mut Document, diagnostics: &mut Diagnostics) {
    let mut sets: Vec<Vec<Group>> = Vec::new();
    let mut index = HashMap::default();
    for group in std::mem::take(&mut document.groups) {
        let slot = *index.entry(group.partners.clone()).or_insert(sets.len());
        sets.resize_with(sets.len().max(slot + 1), Vec::new);
        sets[slot].push(group);
    }
    for mut set in sets
        .into_iter()
        .filter(|set| set.iter().any(|group| !group.fields.is_empty()))
    {
        move_contacts_down(document, &mut set);
        let joined = set.into_iter().reduce(|mut joined, group| {
            absorb(&mut joined, group, diagnostics);
            joined
        });
        document.groups.extend(joined.map(|group| Group {
            members: 0..0,
            ..group
        }));
    }
}

/// Where groups of one set disagree on their contacts, each hands its list to its connections.
///
/// χMCF 3.1.1 has no list on a face, so an export gives such a face a group of its own. That group hands its list
/// back without disturbing the others.
fn move_contacts_down(document: &mut Document, set: &mut [Group]) {
    let only_faces = |group: &Group| {
        !group.members.is_empty()
            && document.connections[group.members.clone()]
                .iter()
                .all(|c| c.dimension == Some(Dimension::Face))
    };
    let lists: Vec<(Fields, bool)> = set
        .iter()
        .map(|group| (group.fields.contacts(), only_faces(group)))
        .collect();
    let kept = lists
        .iter()
        .find(|(_, only_faces)| !only_faces)
        .map(|(list, _)| list)
        .filter(|kept| {
            lists
                .iter()
                .all(|(list, only_faces)| list.same(kept) || (*only_faces && !list.is_empty()))
        });
    for (group, (list, _)) in set
        .iter_mut()
        .zip(&lists)
        .filter(|(_, (list, _))| !kept.is_some_and(|kept| kept.same(list)))
    {
        group.fields.retain(|field, _| field.node != Node::CONTACT);
        for connection in &mut document.connections[group.members.clone()] {
            if connection.fields.under(Node::CONTACT).next().is_none() {
                list.iter()
                    .for_each(|(field, value)| connection.fields.set(field.clone(), value.clone()));
                connection.has_contacts_of_group = !list.is_empty();
            }
        }
    }
}

fn absorb(joined: &mut Group, other: Group, diagnostics: &mut Diagnostics) {
    for (field, value) in other.fields {
        match (joined.fields.get(&field), field.node.kind()) {
            (None, _) => joined.fields.set(field, value),
            (Some(mine), Kind::Appdata) => {
                let new = value.as_blocks().iter().filter(|block| !block.is_among(mine.as_blocks()));
                let blocks = mine.as_blocks().iter().chain(new).cloned().collect();
                joined.fields.set(field, Value::Blocks(blocks));
            }
            (Some(mine), _) if !mine.same(&value) => diagnostics.warn(
                other.position,
                format!(
                    "an earlier group of {} has {field} {mine}, so exports show that; {value} is kept as an alias",
                    joined.partners.in_words()
                ),
            ),
            _ => {}
        }
    }
}
