//! Where connections and structure meet: a χMCF label is a part number (ISO/PAS 8329, Annex B).

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;

use super::{Structure, UsageKind};
use crate::{Part, Partners};

/// How a set of partners lies to an assembly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundary {
    Within,
    Crossing,
    Outside,
}

/// The parts of one assembly, itself among them.
#[derive(Debug)]
pub struct Scope<'a> {
    numbers: HashSet<&'a str>,
    /// Part numbers with the ids of occurrences that lie elsewhere only.
    elsewhere: HashSet<(&'a str, &'a str)>,
}

impl Scope<'_> {
    pub fn size(&self) -> usize {
        self.numbers.len()
    }

    /// An instance counts where it is the id of an occurrence.
    fn has(&self, part: &Part) -> bool {
        let Part::Label { label, instance } = part else {
            return false;
        };
        self.numbers.contains(&**label)
            && instance
                .as_ref()
                .is_none_or(|id| !self.elsewhere.contains(&(&**label, &**id)))
    }

    pub fn boundary(&self, partners: &Partners) -> Boundary {
        match partners.parts().filter(|part| self.has(part)).count() {
            0 => Boundary::Outside,
            inside if inside == partners.parts().count() => Boundary::Within,
            _ => Boundary::Crossing,
        }
    }
}

impl Structure {
    /// The keys of the parts that are directly in each assembly.
    pub fn components(&self) -> BTreeMap<&str, BTreeSet<&str>> {
        let real = self.children().into_iter().map(|(assembly, children)| {
            (
                assembly,
                BTreeSet::from_iter(
                    children
                        .iter()
                        .filter(|(.., usage)| usage.kind != UsageKind::Promissory)
                        .map(|(_, own, _)| &*own.part),
                ),
            )
        });
        real.filter(|(_, parts)| !parts.is_empty()).collect()
    }

    /// The keys of a part and of all below it.
    pub fn below<'a>(&'a self, key: &'a str) -> BTreeSet<&'a str> {
        let (components, mut keys, mut open) =
            (self.components(), BTreeSet::from([key]), vec![key]);
        while let Some(key) = open.pop() {
            open.extend(
                components
                    .get(key)
                    .into_iter()
                    .flatten()
                    .filter(|part| keys.insert(part)),
            );
        }
        keys
    }

    pub fn scope<'a>(&'a self, key: &'a str) -> Scope<'a> {
        let keys = self.below(key);
        let is_inside = |occurrence: &&super::Occurrence| {
            occurrence
                .usages
                .keys()
                .any(|assembly| keys.contains(&**assembly))
        };
        let (inside, outside): (Vec<_>, _) = self.occurrences.values().partition(is_inside);
        let [inside, outside] = [inside, outside].map(|all| {
            HashSet::from_iter(
                all.into_iter()
                    .map(|own| (self.number(&own.part), &*own.id)),
            )
        });
        Scope {
            numbers: keys.iter().map(|key| self.number(key)).collect(),
            elsewhere: outside.difference(&inside).copied().collect(),
        }
    }

    /// For each mating, by its key, the numbers of the parts that it joins.
    #[doc(hidden)]
    pub fn matings(&self) -> BTreeMap<&str, BTreeSet<&str>> {
        let mut matings: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
        for (key, children) in self.children() {
            for (_, occurrence, usage) in children {
                if usage.kind == UsageKind::Mated {
                    matings
                        .entry(key)
                        .or_default()
                        .insert(self.number(&occurrence.part));
                }
            }
        }
        matings
    }
}
