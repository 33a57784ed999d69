//! Parts, their occurrences, and the assemblies that use them.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::entities::{Entities, Entity};
use super::joints::{self, Keys};
use super::topology;
use super::values::free_key;
use jointbase_model::diagnostic::excerpt;
use jointbase_model::limits;
use jointbase_model::structure::{Definition, Occurrence, Structure, Usage, UsageKind};

/// One version of a part, before it has a key.
struct Draft<'e> {
    part: Entity<'e>,
    definition: Definition,
    /// The entities that hold its occurrences, usages and shapes.
    views: Vec<Entity<'e>>,
    /// It goes by the part's number alone.
    is_main: bool,
}

/// What files write where a version has no id.
const NO_VERSION: [&str; 2] = ["/NULL", "/ANY"];

fn draft<'e>(part: Entity<'e>, version: Option<Entity<'e>>, views: Vec<Entity<'e>>) -> Draft<'e> {
    let owner = |holder: Entity<'e>| {
        holder
            .with_uid(holder.attribute("idContextRef")?)?
            .word()
            .map(String::from)
    };
    let (ids, holders) = (
        part.ids(),
        Vec::from_iter(
            [part]
                .into_iter()
                .chain(version)
                .chain(views.iter().copied()),
        ),
    );
    if ids
        .first()
        .is_none_or(|(id, _)| id.len() > limits::NAME_BYTES)
    {
        part.fault(format!(
            "a part needs an id, up to the limit of {} bytes",
            limits::NAME_BYTES
        ));
    }
    let context = |view: &Entity<'e>| {
        let words = view
            .one("InitialContext")
            .map(|context| ["ApplicationDomain", "LifeCycleStage"].map(|name| context.text(name)));
        Vec::from_iter(words.into_iter().flatten().flatten()).join(", ")
    };
    let mut categories = Vec::from_iter(
        part.listed("PartTypes")
            .filter_map(Entity::word)
            .map(String::from),
    );
    categories.sort();
    let definition = Definition {
        id: ids.first().map(|(id, _)| (*id).into()).unwrap_or_default(),
        id_owner: ids
            .iter()
            .filter(|(id, _)| *id == ids[0].0)
            .find_map(|(_, holder)| owner(*holder)),
        other_ids: ids
            .iter()
            .filter(|(id, _)| *id != ids[0].0)
            .map(|(id, holder)| ((*id).into(), owner(*holder).unwrap_or_default()))
            .collect(),
        version: version
            .and_then(Entity::id)
            .filter(|id| !NO_VERSION.contains(id))
            .map(String::from),
        names: part.names(),
        description: part.text("Description").map(String::from),
        categories,
        // Another file may show a plain view of what this one shows as an assembly, and neither is wrong.
        views: views
            .iter()
            .map(|view| {
                (
                    format!("{} ({})", view.kind(), context(view)),
                    view.kind().into(),
                )
            })
            .collect(),
        properties: holders
            .iter()
            .flat_map(|holder| holder.properties())
            .collect(),
        files: holders.iter().flat_map(|holder| holder.files()).collect(),
        ..Definition::default()
    };
    Draft {
        part,
        definition,
        views,
        is_main: true,
    }
}

fn drafts<'e>(entities: &'e Entities<'e>) -> Vec<Draft<'e>> {
    let mut all = Vec::new();
    for part in entities.top("Part") {
        let mut versions = Vec::from_iter(
            part.listed("Versions")
                .map(|version| draft(part, Some(version), version.listed("Views").collect())),
        );
        versions.extend(versions.is_empty().then(|| draft(part, None, Vec::new())));
        versions.sort_by_key(|draft| {
            std::cmp::Reverse(draft.definition.version.clone().map(|id| (id.len(), id)))
        });
        // The oldest that is in use, or else the latest: so a version that is added takes no occurrence's part away.
        let is_used = |draft: &Draft<'_>| {
            draft
                .views
                .iter()
                .any(|view| view.all("Occurrence").next().is_some())
        };
        let main = versions.iter().rposition(is_used).unwrap_or_default();
        versions
            .iter_mut()
            .enumerate()
            .for_each(|(index, version)| version.is_main = index == main);
        all.extend(versions);
    }
    // A configuration of a product can occur as a part does.
    let configurations = entities
        .top("ProductConcept")
        .flat_map(|concept| concept.children(|name, _| name == "ProductConfiguration"));
    all.extend(
        configurations
            .filter(|own| own.one("Occurrence").is_some())
            .map(|own| draft(own, None, vec![own])),
    );
    all
}

/// A part goes by its number. Two with one number go by their owners or names too, and a further version by its id.
fn part_keys(drafts: &[Draft<'_>]) -> Vec<String> {
    let mut sharing: HashMap<&str, Vec<&Draft<'_>>> = HashMap::default();
    drafts
        .iter()
        .filter(|draft| draft.is_main)
        .for_each(|draft| sharing.entry(&draft.definition.id).or_default().push(draft));
    let mut keys = (Vec::new(), foldhash::HashSet::default());
    for Draft {
        part,
        definition,
        is_main,
        ..
    } in drafts
    {
        let (others, id) = (&sharing[&*definition.id], &definition.id);
        let mut key = match others.len() {
            1 => id.clone(),
            2..=limits::LIST_ITEMS
                if others
                    .iter()
                    .any(|other| other.definition.id_owner != definition.id_owner) =>
            {
                format!(
                    "{id} of {}",
                    definition.id_owner.as_deref().unwrap_or_default()
                )
            }
            2..=limits::LIST_ITEMS => format!("{id} ({})", definition.name().unwrap_or_default()),
            _ => {
                (
                    part.fault(format!(
                        "more than the limit of {} parts have this id",
                        limits::LIST_ITEMS
                    )),
                    part.offset().to_string(),
                )
                    .1
            }
        };
        if !is_main {
            key += &format!("@{}", definition.version.as_deref().unwrap_or_default());
        }
        let key = free_key(
            &key[..key.floor_char_boundary(limits::NAME_BYTES + 100)],
            |key| keys.1.contains(key),
        );
        keys.1.insert(key.clone());
        keys.0.push(key);
    }
    keys.0
}

fn usage(relationship: Entity<'_>) -> Usage {
    let kind = match relationship.kind() {
        "MatedPartAssociation" => UsageKind::Mated,
        "PromissoryAssemblyOccurrenceUsage" => UsageKind::Promissory,
        _ => UsageKind::Component,
    };
    let mating = |mating: Entity<'_>| {
        Some((
            mating.text("MatingType").unwrap_or_default().into(),
            mating.one("Related")?.one("Related")?.id()?.into(),
        ))
    };
    Usage {
        kind,
        placement: relationship.listed("Placement").find_map(Entity::placement),
        route: relationship.listed("Placement").find_map(topology::route),
        matings: relationship
            .all("MatedPartRelationship")
            .filter_map(mating)
            .collect(),
    }
}

/// Says what the from-to list will lack of a wire or cable.
fn warn_of_gaps(entity: Entity<'_>, occurrence: &Occurrence) {
    let name = excerpt(&occurrence.id);
    if occurrence.quantity.is_some() && occurrence.length().is_none() {
        entity.warn(format!(
            "the quantity of {name} is in no known unit of length, so it has no length"
        ));
    }
    if occurrence.conductors.is_empty() {
        entity.warn(format!(
            "the cable {name} has no cores, so the from-to list has no row for it"
        ));
    }
}

/// Each occurrence that a view or another occurrence holds, by its offset.
fn gather<'e>(
    holder: Entity<'e>,
    part: &str,
    found: &mut BTreeMap<usize, (Entity<'e>, Occurrence)>,
) {
    for entity in holder.all("Occurrence").filter(|entity| {
        entity
            .owner()
            .is_some_and(|owner| owner.offset() == holder.offset())
    }) {
        let occurrence = Occurrence {
            id: entity.label().unwrap_or_default().into(),
            part: part.into(),
            kind: Some(entity.kind().trim_end_matches("Occurrence").to_lowercase())
                .filter(|kind| !kind.is_empty())
                .unwrap_or("single".into()),
            quantity: entity.one("Quantity").and_then(Entity::value),
            properties: entity.properties(),
            conductors: joints::conductors(entity),
            ..Occurrence::default()
        };
        if matches!(&*occurrence.kind, "wire" | "cable") {
            warn_of_gaps(entity, &occurrence);
        }
        if occurrence.id.len() > limits::NAME_BYTES {
            entity.fault(format!(
                "the occurrence's id is over the limit of {} bytes",
                limits::NAME_BYTES
            ));
        }
        found.insert(entity.offset(), (entity, occurrence));
        gather(entity, part, found);
    }
}

pub(super) fn read<'e>(entities: &'e Entities<'e>) -> Structure {
    let drafts = drafts(entities);
    let (part_keys, mut found, mut used_by) =
        (part_keys(&drafts), BTreeMap::new(), HashMap::default());
    let views = || {
        drafts
            .iter()
            .zip(&part_keys)
            .flat_map(|(draft, key)| draft.views.iter().map(move |view| (*view, key)))
    };
    views().for_each(|(view, key)| gather(view, key, &mut found));
    for (view, assembly) in views() {
        for relationship in view.children(|name, kind| {
            name == "ViewOccurrenceRelationship"
                && (kind.ends_with("Usage") || kind == "MatedPartAssociation")
        }) {
            let Some(related) = relationship.one("Related") else {
                continue;
            };
            match found.get_mut(&related.offset()) {
                Some((_, occurrence)) => {
                    let new = usage(relationship);
                    // Where one view assembles it and another mates it, the first says more.
                    let kept = occurrence
                        .usages
                        .entry(assembly.clone())
                        .or_insert(new.clone());
                    *kept = if new.kind < kept.kind {
                        new
                    } else {
                        kept.clone()
                    };
                    used_by.insert(related.offset(), relationship);
                }
                None => relationship.fault(format!(
                    "this usage must refer to an occurrence of a part, not to a <{}>",
                    related.tag()
                )),
            }
        }
    }

    // An occurrence goes by its assembly, its part and its id. Twins are numbered by their content, not by the file's order.
    let stem = |occurrence: &Occurrence| {
        let assembly = occurrence
            .usages
            .iter()
            .min_by_key(|(_, usage)| usage.kind)
            .map_or("", |(key, _)| key);
        format!("{assembly}/{}:{}", occurrence.part, occurrence.id)
    };
    let mut all = Vec::from_iter(
        found
            .into_values()
            .map(|(entity, occurrence)| (stem(&occurrence), entity, occurrence)),
    );
    all.sort_by_cached_key(|(stem, _, occurrence)| {
        (
            stem.clone(),
            serde_json::to_string(occurrence).unwrap_or_default(),
        )
    });
    let twins = all
        .chunk_by(|a, b| a.0 == b.0)
        .flat_map(|twins| (1..).zip(twins));
    let keys = Keys(
        twins
            .map(|(number, (stem, entity, _))| {
                (
                    entity.offset(),
                    if number == 1 {
                        stem.clone()
                    } else {
                        format!("{stem}#{number}")
                    },
                )
            })
            .collect(),
    );

    let mut structure = Structure::default();
    for (_, entity, occurrence) in &all {
        let path = if occurrence.kind == "specified" {
            keys.path(*entity)
        } else {
            Vec::new()
        };
        structure.occurrences.insert(
            keys.0[&entity.offset()].clone(),
            Occurrence {
                path,
                ..occurrence.clone()
            },
        );
    }
    for (
        Draft {
            mut definition,
            views,
            ..
        },
        key,
    ) in drafts.into_iter().zip(part_keys)
    {
        definition.joints = views
            .iter()
            .flat_map(|view| joints::joints(*view, &keys))
            .collect();
        definition.joints.sort();
        definition.connectivity = views
            .iter()
            .flat_map(|view| joints::connectivity(*view))
            .collect();
        definition.connectivity.sort();
        (definition.nodes, definition.segments) = topology::read(&views);
        structure.parts.insert(key, definition);
    }
    let culprit = structure.cycle().and_then(|key| {
        all.iter()
            .find(|(_, entity, _)| keys.0[&entity.offset()] == key)
    });
    if let Some((relationship, part)) = culprit.and_then(|(_, entity, occurrence)| {
        Some((used_by.get(&entity.offset())?, &occurrence.part))
    }) {
        relationship.fault(format!(
            "this usage makes a cycle: {part} comes to contain itself"
        ));
    }
    structure
}
