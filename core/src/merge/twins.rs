//! Sibling occurrences that share an id. A file numbers them in its own way, so they are recognised by content and place.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use serde_json::Value;

use jointbase_model::limits;
use jointbase_model::structure::{Item, Items};
use jointbase_model::vector::distance;

/// The master's key of each occurrence that has another in some file.
pub type Renumbering = BTreeMap<String, String>;

const PREFIX: &str = "occurrence ";

type Twins<'a> = Vec<(&'a str, &'a Item)>;

/// The occurrences by their key without its number.
fn by_stem(items: &Items) -> BTreeMap<&str, Twins<'_>> {
    let mut sets: BTreeMap<_, Twins<'_>> = BTreeMap::new();
    for (key, item) in items
        .iter()
        .filter_map(|(key, item)| Some((key.strip_prefix(PREFIX)?, item)))
    {
        let id = format!(
            ":{}",
            item.get("id").and_then(Value::as_str).unwrap_or_default()
        );
        let numbered = key
            .rsplit_once('#')
            .filter(|(stem, _)| stem.ends_with(&id) && !key.ends_with(&id));
        sets.entry(numbered.map_or(key, |(stem, _)| stem))
            .or_default()
            .push((key, item));
    }
    sets
}

fn place(item: &Item) -> [f64; 3] {
    let translation = item
        .values()
        .find_map(|field| field.pointer("/placement/translation"));
    std::array::from_fn(|axis| {
        translation
            .and_then(|point| point[axis].as_f64())
            .unwrap_or_default()
    })
}

/// The twins of a file that have no key yet, and the keys that have been given.
struct Pairing<'a> {
    open: Twins<'a>,
    taken: BTreeSet<&'a str>,
    pairs: Vec<(&'a str, &'a str)>,
}

impl<'a> Pairing<'a> {
    fn pair_with(&mut self, mut find: impl FnMut(&Item) -> Option<&'a str>) {
        self.open.retain(|(own, item)| {
            let found = find(item);
            self.taken.extend(found);
            self.pairs.extend(found.map(|key| (*own, key)));
            found.is_none()
        });
    }

    fn free(&self, others: &Twins<'a>) -> Twins<'a> {
        others
            .iter()
            .copied()
            .filter(|(key, _)| !self.taken.contains(key))
            .collect()
    }

    fn by_content(&mut self, others: &Twins<'a>) {
        let content = |item: &Item| serde_json::to_string(item).unwrap_or_default();
        let mut keys: BTreeMap<String, VecDeque<&str>> = BTreeMap::new();
        self.free(others)
            .into_iter()
            .for_each(|(key, item)| keys.entry(content(item)).or_default().push_back(key));
        self.pair_with(|item| keys.get_mut(&content(item))?.pop_front());
    }

    fn by_nearness(&mut self, others: &Twins<'a>) {
        let mut free = Vec::from_iter(
            self.free(others)
                .into_iter()
                .map(|(key, item)| (key, place(item))),
        );
        self.pair_with(|item| {
            let own = place(item);
            let distances = free
                .iter()
                .take(limits::LIST_ITEMS)
                .map(|(_, other)| distance(own, *other));
            let (nearest, _) = distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
            Some(free.swap_remove(nearest).0)
        });
    }
}

/// A twin that is as the sender knew it, or as the master has it, is that one. Of the rest, the nearest has moved.
pub fn renumbering(said: &Items, known: &Items, master: &Items) -> Renumbering {
    let (known, master, none, mut all) = (
        by_stem(known),
        by_stem(master),
        Twins::new(),
        Renumbering::new(),
    );
    for (stem, open) in by_stem(said) {
        let [known, master] = [&known, &master].map(|sets| sets.get(stem).unwrap_or(&none));
        let mut pairing = Pairing {
            open,
            taken: BTreeSet::new(),
            pairs: Vec::new(),
        };
        if known
            .iter()
            .chain(master)
            .chain(&pairing.open)
            .all(|(key, _)| *key == stem)
        {
            continue;
        }
        pairing.by_content(known);
        pairing.by_content(master);
        pairing.by_nearness(if known.is_empty() { master } else { known });
        let used = BTreeSet::from_iter(known.iter().chain(master).map(|(key, _)| *key));
        let numbered =
            std::iter::once(stem.to_owned()).chain((2..).map(|number| format!("{stem}#{number}")));
        let new = pairing
            .open
            .iter()
            .map(|(own, _)| *own)
            .zip(numbered.filter(|key| !used.contains(key.as_str())));
        let pairs = pairing
            .pairs
            .iter()
            .map(|(own, key)| (*own, (*key).to_owned()))
            .chain(new);
        all.extend(
            pairs
                .filter(|(own, key)| own != key)
                .map(|(own, key)| (own.to_owned(), key)),
        );
    }
    all
}

/// Specified occurrences and the ends of joints name occurrences, each in a `path`.
fn follow(name: &str, value: &mut Value, keys: &Renumbering) {
    match value {
        Value::String(key) if name == "path" => keys
            .get(key)
            .into_iter()
            .for_each(|new| key.clone_from(new)),
        Value::Array(list) => list.iter_mut().for_each(|item| follow(name, item, keys)),
        Value::Object(members) => members
            .iter_mut()
            .for_each(|(name, member)| follow(name, member, keys)),
        _ => {}
    }
}

pub fn renumbered(items: Items, keys: &Renumbering) -> Items {
    let renumber = |(key, mut item): (String, Item)| {
        item.iter_mut()
            .for_each(|(name, value)| follow(name, value, keys));
        let new = key.strip_prefix(PREFIX).and_then(|key| keys.get(key));
        (
            new.map_or(key.clone(), |new| format!("{PREFIX}{new}")),
            item,
        )
    };
    if keys.is_empty() {
        items
    } else {
        items.into_iter().map(renumber).collect()
    }
}
