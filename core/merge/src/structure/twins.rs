//! Twins are sibling occurrences that share an id. Each file numbers them in its own way, so they
//! are recognised by content and place.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use jointbase_model::structure::{Item, Items};
use jointbase_model::vector::distance;
use jointbase_model::{Point, limits};
use serde_json::Value;

/// The master's key of each occurrence that has another key in some file.
pub type Renumbering = BTreeMap<String, String>;

const PREFIX: &str = "occurrence ";

#[derive(Clone, Copy)]
struct Twin<'a> {
    /// Without [`PREFIX`].
    key: &'a str,
    item: &'a Item,
}

/// A twin that is as the sender knew it, or as the master has it, is that one. Of the rest, the
/// nearest has moved. Any that are left get numbers that no twin has had.
pub(super) fn renumbering(said: &Items, known: &Items, master: &Items) -> Renumbering {
    let known = by_stem(known);
    let master = by_stem(master);
    let mut renumbering = Renumbering::new();
    for (stem, open) in by_stem(said) {
        let known = known.get(stem).map_or(&[][..], Vec::as_slice);
        let master = master.get(stem).map_or(&[][..], Vec::as_slice);
        let has_twins = known
            .iter()
            .chain(master)
            .chain(&open)
            .any(|twin| twin.key != stem);
        if !has_twins {
            continue;
        }
        let mut pairing = Pairing {
            open,
            taken: BTreeSet::new(),
            keys: Renumbering::new(),
        };
        pairing.by_content(known);
        pairing.by_content(master);
        pairing.by_nearness(if known.is_empty() { master } else { known });
        pairing.number_the_rest(
            stem,
            &known.iter().chain(master).map(|twin| twin.key).collect(),
        );
        renumbering.append(&mut pairing.keys);
    }
    renumbering.retain(|own, masters| own != masters);
    renumbering
}

/// A file's items under the master's keys.
pub fn renumbered(items: Items, keys: &Renumbering) -> Items {
    if keys.is_empty() {
        return items;
    }
    let mut renumbered = Items::new();
    for (mut key, mut item) in items {
        for (name, value) in &mut item {
            renumber_paths(name, value, keys);
        }
        if let Some(masters) = key.strip_prefix(PREFIX).and_then(|own| keys.get(own)) {
            key = format!("{PREFIX}{masters}");
        }
        renumbered.insert(key, item);
    }
    renumbered
}

/// Specified occurrences and the ends of joints name occurrences, each in a member `path`.
fn renumber_paths(name: &str, value: &mut Value, keys: &Renumbering) {
    match value {
        Value::String(key) if name == "path" => {
            if let Some(masters) = keys.get(key) {
                key.clone_from(masters);
            }
        }
        Value::Array(list) => {
            for entry in list {
                renumber_paths(name, entry, keys);
            }
        }
        Value::Object(members) => {
            for (name, member) in members {
                renumber_paths(name, member, keys);
            }
        }
        _ => {}
    }
}

/// The occurrences by their key without its number.
fn by_stem(items: &Items) -> BTreeMap<&str, Vec<Twin<'_>>> {
    let mut sets: BTreeMap<&str, Vec<Twin<'_>>> = BTreeMap::new();
    for (key, item) in items {
        if let Some(key) = key.strip_prefix(PREFIX) {
            sets.entry(stem(key, item))
                .or_default()
                .push(Twin { key, item });
        }
    }
    sets
}

/// A key ends in `:ID` or `:ID#NUMBER`, and the id may itself have a `#`.
fn stem<'a>(key: &'a str, item: &Item) -> &'a str {
    let id = item.get("id").and_then(Value::as_str).unwrap_or_default();
    let ending = format!(":{id}");
    match key.rsplit_once('#') {
        Some((stem, _)) if stem.ends_with(&ending) && !key.ends_with(&ending) => stem,
        _ => key,
    }
}

fn place(item: &Item) -> Point {
    let Some(translation) = item
        .values()
        .find_map(|field| field.pointer("/placement/translation"))
    else {
        return [0.0; 3];
    };
    std::array::from_fn(|axis| translation[axis].as_f64().unwrap_or_default())
}

/// Finds the keys of one set of twins in a file.
struct Pairing<'a> {
    /// Those that have no key yet.
    open: Vec<Twin<'a>>,
    taken: BTreeSet<&'a str>,
    keys: Renumbering,
}

impl<'a> Pairing<'a> {
    fn pair_with(&mut self, mut find: impl FnMut(&Item) -> Option<&'a str>) {
        for twin in std::mem::take(&mut self.open) {
            match find(twin.item) {
                Some(key) => {
                    self.taken.insert(key);
                    self.keys.insert(twin.key.into(), key.into());
                }
                None => self.open.push(twin),
            }
        }
    }

    fn free(&self, others: &[Twin<'a>]) -> Vec<Twin<'a>> {
        others
            .iter()
            .copied()
            .filter(|twin| !self.taken.contains(twin.key))
            .collect()
    }

    fn by_content(&mut self, others: &[Twin<'a>]) {
        let content = |item: &Item| serde_json::to_string(item).unwrap_or_default();
        let mut keys: BTreeMap<String, VecDeque<&str>> = BTreeMap::new();
        for twin in self.free(others) {
            keys.entry(content(twin.item))
                .or_default()
                .push_back(twin.key);
        }
        self.pair_with(|item| keys.get_mut(&content(item))?.pop_front());
    }

    fn by_nearness(&mut self, others: &[Twin<'a>]) {
        let mut free = self.free(others);
        let mut places: Vec<Point> = free.iter().map(|twin| place(twin.item)).collect();
        self.pair_with(|item| {
            let own = place(item);
            let distances = places
                .iter()
                .take(limits::LIST_ITEMS)
                .map(|other| distance(own, *other));
            let (nearest, _) = distances
                .enumerate()
                .min_by(|(_, a), (_, b)| a.total_cmp(b))?;
            places.swap_remove(nearest);
            Some(free.swap_remove(nearest).key)
        });
    }

    fn number_the_rest(&mut self, stem: &str, used: &BTreeSet<&str>) {
        let numbered = (2..).map(|number| format!("{stem}#{number}"));
        let unused = std::iter::once(stem.to_owned())
            .chain(numbered)
            .filter(|key| !used.contains(key.as_str()));
        for (twin, key) in self.open.iter().zip(unused) {
            self.keys.insert(twin.key.into(), key);
        }
    }
}
