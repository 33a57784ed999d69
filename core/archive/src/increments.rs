//! Incremental archiving: one package for each assembly, so that an unchanged one need not be archived again.

use std::collections::BTreeMap;

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::{Content, Package, bag, json, plain_name};
use jointbase_formats::bundle::Files;
use jointbase_model::structure::{Boundary, Structure};

/// The package of an assembly that is part of another's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Component {
    pub assembly: String,
    pub id: String,
    /// Of its tag manifest.
    pub sha256: String,
    /// The parts that are joined in it or in its own components.
    pub parts: Vec<String>,
}

impl Content {
    pub(super) fn absorb(&mut self, other: Self) {
        for (own, more) in [
            (&mut self.connections, other.connections),
            (&mut self.shared, other.shared),
        ] {
            own.extend(more);
            own.sort_by_key(|(id, _)| *id);
            own.dedup_by_key(|(id, _)| *id);
        }
        self.structure.extend(other.structure);
    }

    /// Each connection and group goes to the smallest assembly that has all its partners, and each assembly gets its
    /// own level of the structure. What is left has the key `None`.
    fn shares<'s>(&self, structure: &'s Structure) -> BTreeMap<Option<&'s str>, Self> {
        let components = structure.components();
        let mut scopes = Vec::from_iter(components.keys().map(|key| (*key, structure.scope(key))));
        scopes.sort_by_key(|(_, scope)| scope.size());
        let (mut shares, mut homes) = (BTreeMap::<_, Self>::new(), HashMap::default());
        for (is_connection, entry) in self
            .connections
            .iter()
            .map(|own| (true, own))
            .chain(self.shared.iter().map(|own| (false, own)))
        {
            let partners = entry.1.fields.partners();
            let home = || {
                scopes
                    .iter()
                    .find(|(_, scope)| {
                        partners
                            .is_some_and(|partners| scope.boundary(partners) == Boundary::Within)
                    })
                    .map(|(key, _)| *key)
            };
            let share = shares
                .entry(*homes.entry(partners).or_insert_with(home))
                .or_default();
            if is_connection {
                &mut share.connections
            } else {
                &mut share.shared
            }
            .push(entry.clone());
        }
        let own_parts = components.iter().flat_map(|(assembly, parts)| {
            parts
                .iter()
                .filter(|part| !components.contains_key(**part))
                .chain([assembly])
                .map(|part| (*assembly, format!("part {part}")))
        });
        let own_occurrences = structure.occurrences.iter().flat_map(|(key, occurrence)| {
            occurrence
                .usages
                .keys()
                .filter(|assembly| components.contains_key(assembly.as_str()))
                .map(move |assembly| (assembly.as_str(), format!("occurrence {key}")))
        });
        let mut left = self.structure.clone();
        for (assembly, key) in own_parts.chain(own_occurrences) {
            left.remove(&key);
            shares
                .entry(Some(assembly))
                .or_default()
                .structure
                .extend(self.structure.get(&key).map(|item| (key, item.clone())));
        }
        shares.entry(None).or_default().structure = left;
        shares
    }
}

impl Package {
    /// Hands `keep` the package of each assembly, components first, and returns the release's own, which refers to them.
    ///
    /// An assembly's id follows from its content and its components, so `keep` may have it from an earlier release. It
    /// returns the bag that stands under the id, old or new.
    pub fn split<E: From<String>>(
        &self,
        mut keep: impl FnMut(&Self) -> Result<Files, E>,
    ) -> Result<Self, E> {
        let structure =
            Structure::from_items(&self.content.structure).map_err(|error| error.to_string())?;
        let (mut shares, components) = (self.content.shares(&structure), structure.components());
        let mut order = Vec::from_iter(components.keys().copied());
        // An assembly has more parts below it than any of its components has.
        order.sort_by_cached_key(|key| structure.below(key).len());
        let (mut done, blank) = (
            BTreeMap::<&str, Component>::new(),
            Self {
                content: Content::default(),
                originals: Files::new(),
                ..self.clone()
            },
        );
        for key in order {
            let (content, inner) = (
                shares.remove(&Some(key)).unwrap_or_default(),
                Vec::from_iter(
                    components[key]
                        .iter()
                        .filter_map(|part| done.get(part))
                        .cloned(),
                ),
            );
            let digest = bag::sha256(
                &[
                    json(&(self.release.project_id, key, &content.structure, &inner)),
                    content.lines(),
                ]
                .concat(),
            );
            let (assembly, id) = (
                structure
                    .parts
                    .get(key)
                    .map_or(key, |part| &part.id)
                    .to_owned(),
                format!(
                    "{}-{}",
                    plain_name(&key[..key.floor_char_boundary(40)]),
                    &digest[..24]
                ),
            );
            let package = Self {
                content,
                assembly: Some((assembly.clone(), id.clone())),
                components: inner,
                ..blank.clone()
            };
            let sha256 = keep(&package)?
                .get(bag::ANCHOR)
                .map(|anchor| bag::sha256(anchor))
                .unwrap_or_default();
            let parts = package.description().parts;
            done.insert(
                key,
                Component {
                    assembly,
                    id,
                    sha256,
                    parts,
                },
            );
        }
        done.retain(|key, _| components.values().all(|parts| !parts.contains(key)));
        Ok(Self {
            content: shares.remove(&None).unwrap_or_default(),
            components: done.into_values().collect(),
            originals: self.originals.clone(),
            ..blank
        })
    }
}
