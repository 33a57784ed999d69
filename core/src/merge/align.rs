//! Puts what a file says of one connection into the master's terms, and takes out what is no opinion.

use jointbase_model::schema::{Key, Kind, Node};
use jointbase_model::{Block, Field, Fields, Partners, Selector, Value, vector};

/// Weld positions whose directions differ by less than this many degrees are on one side.
const SAME_SIDE: f64 = 44.0;

/// Whether `incoming` names a part by a pid or pname that could well be one of the parts in `known`.
pub(super) fn has_foreign_names(incoming: &Partners, known: &Partners) -> bool {
    !known.is_empty()
        && incoming.parts().any(|part| {
            part.label().is_none() && !known.parts().any(|other| other.is_named_like(part))
        })
}

/// Replaces a vague type by the fuller one that it stands for: `rivet` by the master's `rivet/blind`.
///
/// It returns what the sender knows of each such type, which is not what it has never seen of the master's.
pub(super) fn sharpen_types(
    incoming: &mut Fields,
    base: Option<&Fields>,
    master: &Fields,
) -> Fields {
    let sharpen = |(field, value): (&Field, &Value)| {
        let vague = value.as_type()?;
        let fitting = |fields: &Fields| {
            fields
                .get(field)?
                .as_type()
                .filter(|known| vague.contains(*known))
        };
        let known = base.and_then(fitting);
        let fuller = fitting(master)
            .or(known)
            .filter(|fuller| *fuller != vague)?;
        Some((field.clone(), fuller, known.unwrap_or(vague)))
    };
    let mut known_types = Fields::new();
    for (field, fuller, known) in Vec::from_iter(incoming.iter().filter_map(sharpen)) {
        incoming.set(field.clone(), Value::Type(fuller));
        known_types.set(field, Value::Type(known));
    }
    known_types
}

/// Puts the known type in place of one that a list only assumed. A diameter or a direction goes along.
pub(super) fn adopt_type(incoming: &mut Fields, known: &Fields) {
    let Some(own) = known.connection_type() else {
        return drop(incoming.remove(&Field::TYPE));
    };
    let adopt = |(field, value): (Field, Value)| match field.node {
        Node::TYPE => (field, Value::Type(own)),
        node if node.parent().name() == "spotweld" => {
            (own.parameter(node.name()).map_or(field, Field::from), value)
        }
        _ => (field, value),
    };
    *incoming = std::mem::take(incoming).into_iter().map(adopt).collect();
}

/// Gives each appdata block to a role. It returns those that belong to other roles, which are no change.
pub(super) fn assign_appdata(
    incoming: &mut Fields,
    role: &str,
    base: Option<&Fields>,
    master: &Fields,
    is_complete: bool,
) -> Fields {
    let is_unassigned =
        |field: &&Field| field.node.kind() == Kind::Appdata && field.words() == [""];
    let mut echoed = Fields::new();
    for field in Vec::from_iter(incoming.keys().filter(is_unassigned).cloned()) {
        let [_, application] = field.words();
        let own = field.with_words(&[role, application]);
        let stored = [Some(master), base]
            .into_iter()
            .flatten()
            .flat_map(|fields| fields.under(field.node));
        let stored =
            stored.filter(|(other, _)| other.with_words(&["", other.words::<2>()[1]]) == field);
        let mut mine: Vec<Block> = Vec::new();
        for block in incoming.remove(&field).iter().flat_map(Value::as_blocks) {
            let holders = stored
                .clone()
                .filter(|(_, blocks)| block.is_among(blocks.as_blocks()));
            match holders.min_by_key(|(holder, _)| **holder != own) {
                Some((holder, _)) if *holder != own => {
                    let earlier = echoed.get(holder).map_or(&[][..], Value::as_blocks);
                    let blocks = earlier.iter().chain([block]).cloned().collect();
                    echoed.set(holder.clone(), Value::Blocks(blocks));
                }
                _ => mine.push(block.clone()),
            }
        }
        if !mine.is_empty() {
            let covering = master.get(&own).filter(|all| {
                !is_complete && mine.iter().all(|block| block.is_among(all.as_blocks()))
            });
            incoming.set(
                own,
                covering
                    .cloned()
                    .unwrap_or_else(|| Value::Blocks(mine.into())),
            );
        }
    }
    echoed
}

struct Side<'a> {
    element: &'a Field,
    direction: [f64; 3],
    u: f64,
}

/// The weld positions of `fields` that are in the same seam as `sibling`.
fn sides<'a>(fields: &'a Fields, sibling: &Field) -> Vec<Side<'a>> {
    let seam = sibling.relative(sibling.node.parent());
    let view = jointbase_model::View {
        fields,
        node: seam.node,
        selectors: seam.selectors,
    };
    let sides = view
        .entries(sibling.node)
        .zip(view.elements(sibling.node))
        .map(|((element, _), side)| Side {
            element,
            direction: side
                .direction("direction")
                .and_then(vector::unit)
                .unwrap_or_default(),
            u: side.real("u").unwrap_or_default(),
        });
    sides.collect()
}

fn number(element: &Field) -> u32 {
    if let Some(Selector::Side(number)) = element.selectors.last() {
        *number
    } else {
        0
    }
}

/// Gives each weld position the number of the master's on the same side, or a new one.
pub(super) fn number_sides(incoming: &mut Fields, base: Option<&Fields>, master: &Fields) {
    let firsts = incoming
        .keys()
        .filter(|field| field.node.kind() == Kind::Keyed(Key::Side) && number(field) == 1);
    let mut moves: Vec<(Field, u32)> = Vec::new();
    for first in firsts {
        let (new, known, current) = (
            sides(incoming, first),
            base.map(|base| sides(base, first)).unwrap_or_default(),
            sides(master, first),
        );
        let mut numbers: Vec<Option<u32>> = vec![None; new.len()];
        // A sender that lists as many sides as it knew has turned one, rather than left it out and added another.
        let turned = if new.len() >= known.len() {
            &known[..]
        } else {
            &[]
        };
        for (candidates, widest) in [
            (&known[..], SAME_SIDE),
            (&current, SAME_SIDE),
            (turned, 180.0),
        ] {
            let mut pairs = Vec::new();
            for (index, side) in new.iter().enumerate() {
                for other in candidates {
                    let angle = 2.0
                        * (vector::distance(side.direction, other.direction) / 2.0)
                            .min(1.0)
                            .asin()
                            .to_degrees();
                    pairs.extend((angle <= widest).then(|| {
                        (
                            (angle * 10.0).round(),
                            (side.u - other.u).abs(),
                            index,
                            number(other.element),
                        )
                    }));
                }
            }
            pairs.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
            for (.., index, number) in pairs {
                if numbers[index].is_none() && !numbers.contains(&Some(number)) {
                    numbers[index] = Some(number);
                }
            }
        }
        let mut free = known
            .iter()
            .chain(&current)
            .map(|side| number(side.element))
            .max()
            .unwrap_or_default()
            + 1..;
        for (side, found) in new.iter().zip(numbers) {
            let found = found
                .or_else(|| free.next())
                .filter(|found| *found != number(side.element));
            moves.extend(found.map(|found| (side.element.clone(), found)));
        }
    }
    if moves.is_empty() {
        return;
    }
    let renumber = |(field, value): (Field, Value)| match moves
        .iter()
        .find(|(element, _)| element.contains(&field))
    {
        Some((element, number)) => {
            let above = element.selectors.leading(element.node.keys() - 1);
            (
                Field::new(field.node, above.and([Selector::Side(*number)])),
                value,
            )
        }
        None => (field, value),
    };
    *incoming = std::mem::take(incoming).into_iter().map(renumber).collect();
}

/// Whether a connection must have this field, or keeps it for good.
pub(super) fn is_permanent(field: &Field) -> bool {
    matches!(
        field.node,
        Node::IDENT | Node::PARTNERS | Node::TYPE | Node::GEOMETRY
    )
}
