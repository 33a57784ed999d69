//! Parts and their versions, and the structure that they make with their occurrences.

use foldhash::{HashMap, HashSet};
use jointbase_model::limits;
use jointbase_model::structure::{Definition, Structure};

use super::entities::{Entities, Entity};
use super::joints::{self, Keys};
use super::values::free_key;
use super::{occurrences, topology};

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

/// A part goes by its number, and a further version by its id too.
fn part_keys(drafts: &[Draft<'_>]) -> Vec<String> {
    let mut by_number: HashMap<&str, Vec<&Definition>> = HashMap::default();
    for draft in drafts.iter().filter(|draft| draft.is_main) {
        by_number
            .entry(&draft.definition.id)
            .or_default()
            .push(&draft.definition);
    }
    let mut keys = Vec::new();
    let mut taken = HashSet::default();
    for draft in drafts {
        let mut wanted = key_among(draft, &by_number[&*draft.definition.id]);
        if !draft.is_main {
            wanted += &format!(
                "@{}",
                draft.definition.version.as_deref().unwrap_or_default()
            );
        }
        wanted.truncate(wanted.floor_char_boundary(limits::NAME_BYTES + 100));
        let key = free_key(&wanted, |key| taken.contains(key));
        taken.insert(key.clone());
        keys.push(key);
    }
    keys
}

/// Parts with one number are told apart by their owners, or else by their names.
fn key_among(draft: &Draft<'_>, with_its_number: &[&Definition]) -> String {
    let Definition { id, id_owner, .. } = &draft.definition;
    if with_its_number.len() == 1 {
        return id.clone();
    }
    if with_its_number.len() > limits::LIST_ITEMS {
        draft.part.fault(format!(
            "more than the limit of {} parts have this id",
            limits::LIST_ITEMS
        ));
        return draft.part.offset().to_string();
    }
    if with_its_number
        .iter()
        .any(|other| other.id_owner != *id_owner)
    {
        return format!("{id} of {}", id_owner.as_deref().unwrap_or_default());
    }
    format!("{id} ({})", draft.definition.name().unwrap_or_default())
}

pub(super) fn read<'e>(entities: &'e Entities<'e>) -> Structure {
    let drafts = drafts(entities);
    let part_keys = part_keys(&drafts);
    let mut views = Vec::new();
    for (draft, key) in drafts.iter().zip(&part_keys) {
        views.extend(draft.views.iter().map(|view| (*view, key.as_str())));
    }
    let occurrences = occurrences::read(&views);

    let mut structure = Structure {
        occurrences: occurrences.by_key(),
        ..Structure::default()
    };
    for (draft, key) in drafts.into_iter().zip(part_keys) {
        structure
            .parts
            .insert(key, with_wiring(draft, &occurrences.keys));
    }
    if let Some(key) = structure.cycle() {
        occurrences.report_cycle(key);
    }
    structure
}

/// Joints name occurrences, so they can only be read once those have their keys.
fn with_wiring(draft: Draft<'_>, keys: &Keys) -> Definition {
    let mut definition = draft.definition;
    for view in &draft.views {
        definition.joints.extend(joints::joints(*view, keys));
        definition.connectivity.extend(joints::connectivity(*view));
    }
    definition.joints.sort();
    definition.connectivity.sort();
    (definition.nodes, definition.segments) = topology::read(&draft.views);
    definition
}
