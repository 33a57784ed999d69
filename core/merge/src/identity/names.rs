//! Matching by label and by ident. Tools regenerate both as running numbers, so neither is trusted alone.

use std::hash::Hash;

use foldhash::{HashMap, HashSet};

use super::{Candidate, Identity, Match, Matcher, Mode};
use crate::memory::Base;
use crate::normalise::Statement;
use jointbase_model::Fields;

/// Some tools write `0` where there is no label.
pub(crate) fn usable_label(fields: &Fields) -> Option<&str> {
    fields
        .label()
        .filter(|label| !label.is_empty() && *label != "0")
}

/// What the labels of one row of running numbers have in common.
fn stem(label: &str) -> String {
    label.replace(char::is_numeric, "")
}

/// Each key that exactly one item has, with that item.
fn unique<K: Eq + Hash, T>(items: impl Iterator<Item = (K, T)>) -> HashMap<K, T> {
    let mut found = HashMap::default();
    for (key, item) in items {
        found
            .entry(key)
            .and_modify(|repeated| *repeated = None)
            .or_insert(Some(item));
    }
    found
        .into_iter()
        .filter_map(|(key, item)| Some((key, item?)))
        .collect()
}

fn have_equal_partners(a: &Fields, b: &Fields) -> bool {
    a.partners().is_some() && a.partners() == b.partners()
}

impl<'m, 'a> Matcher<'m, 'a> {
    /// The pairs of an open connection and a free candidate that alone share a key, in file order.
    fn unique_pairs<'p, K: Eq + Hash>(
        &self,
        pool: &'p [Candidate<'a>],
        key: impl Fn(&'p Fields) -> Option<K>,
    ) -> Vec<(usize, &'p Statement, &'p Candidate<'a>)>
    where
        'm: 'p,
    {
        let open = unique(
            self.open()
                .filter_map(|(ordinal, c)| Some(((c.dimension, key(&c.fields)?), (ordinal, c)))),
        );
        if open.is_empty() {
            return Vec::new();
        }
        let free = pool
            .iter()
            .filter(|candidate| self.is_free(candidate) && !candidate.was_dropped);
        // A row that has neither place nor type may be of any dimension.
        let keyed = free
            .flat_map(|candidate| {
                [candidate.dimension, None]
                    .map(|dimension| Some(((dimension, key(&candidate.fields)?), candidate)))
            })
            .flatten();
        let candidates = unique(keyed.filter(|(key, _)| open.contains_key(key)));
        let mut pairs: Vec<_> = candidates
            .iter()
            .map(|(key, candidate)| (open[key].0, open[key].1, *candidate))
            .collect();
        pairs.sort_by_key(|(ordinal, ..)| *ordinal);
        pairs
    }

    /// Calls `look` with each pair matched so far: what the file says, and what the sender knew (or else the master has).
    fn each_match(&self, mut look: impl FnMut(&Fields, &Fields)) {
        for (connection, identity) in self.incoming.iter().zip(&self.identities) {
            if let Some(Identity::Found(Match {
                index, revision, ..
            })) = identity
            {
                let history = &self.master.connections[*index];
                look(
                    &connection.fields,
                    Base::of(history, *revision, self.master)
                        .fields
                        .as_deref()
                        .unwrap_or(&history.head.fields),
                );
            }
        }
    }

    /// The stems of the labels that have slid along their row, as running numbers do when one is inserted or deleted.
    ///
    /// A slide hands one connection's label to another and leaves a loose end, which a swap or a rename does not.
    fn slid_stems(&self, pool: &[Candidate<'_>]) -> HashSet<String> {
        let (mut old, mut new) = (HashSet::default(), HashSet::default());
        self.each_match(|said, known| {
            if let Some((now, before)) = usable_label(said)
                .zip(usable_label(known))
                .filter(|(now, before)| now != before)
            {
                old.insert(before.to_owned());
                new.insert(now.to_owned());
            }
        });
        let free_labels = pool
            .iter()
            .filter(|candidate| self.is_free(candidate))
            .filter_map(|candidate| usable_label(&candidate.fields));
        let open_labels = self
            .open()
            .filter_map(|(_, connection)| usable_label(&connection.fields));
        let have_slid = old != new
            && (!old.is_disjoint(&new)
                || free_labels.into_iter().any(|l| new.contains(l))
                || open_labels.into_iter().any(|l| old.contains(l)));
        old.union(&new)
            .filter(|_| have_slid)
            .map(|label| stem(label))
            .collect()
    }

    /// Whether names and places tell different stories: for two or more pairs, another pair's candidate lies near and
    /// its own does not. Running numbers do that when their row has also moved a little, and no place gives them away.
    fn warn_if_shifted(
        &mut self,
        what: &str,
        pairs: &[(usize, &Statement, &Candidate<'a>)],
        pool: &[Candidate<'a>],
    ) {
        if pairs.len() < 2 {
            return;
        }
        let nearby = self.nearby(pool);
        let shifted = Vec::from_iter(pairs.iter().filter(|(_, connection, own)| {
            let near = self.alike_near(connection, pool, &nearby);
            near.iter().any(|(_, other)| self.is_free(other))
                && near.iter().all(|(_, other)| other.index != own.index)
        }));
        if let [(_, first, _), _, ..] = shifted[..] {
            let (count, title) = (shifted.len(), first.fields.title());
            let advice = format!(
                "if the tool has renumbered them, revert this and push the file without {what}s"
            );
            let message = format!(
                "{count} connections, such as {title}, go by their {what} although each now lies where another was; {advice}"
            );
            self.matching.diagnostics.warn(first.position, message);
        }
    }

    pub(super) fn by_label(&mut self, pool: &[Candidate<'a>]) {
        let pairs = self.unique_pairs(pool, usable_label);
        let slid = if pairs.is_empty() {
            HashSet::default()
        } else {
            self.slid_stems(pool)
        };
        if slid.is_empty() {
            self.warn_if_shifted("label", &pairs, pool);
        }
        for (ordinal, Statement { fields, .. }, candidate) in pairs {
            let places = fields.geometry().zip(candidate.fields.geometry());
            let is_near =
                || places.is_some_and(|(a, b)| a.deviation(b) <= self.master.policy.match_radius);
            let is_trusted = slid.is_empty()
                || fields
                    .label()
                    .is_some_and(|label| !slid.contains(&stem(label)));
            // A row with neither place nor partners can mean nothing else.
            let is_bare =
                places.is_none() && fields.partners().is_none_or(|partners| partners.is_empty());
            let is_backed =
                is_bare || candidate.was_sent || have_equal_partners(fields, &candidate.fields);
            if ((is_backed && (is_trusted || places.is_none())) || is_near())
                && self.pair(ordinal, candidate, Mode::Recognised)
            {
                self.matching.counts.label += 1;
            }
        }
    }

    pub(super) fn by_ident(&mut self, pool: &[Candidate<'a>]) {
        let mut pairs = self.unique_pairs(pool, Fields::ident);
        pairs.retain(|(_, connection, candidate)| {
            candidate.was_sent && have_equal_partners(&connection.fields, &candidate.fields)
        });
        let mut were_kept = true;
        if !pairs.is_empty() {
            self.each_match(|said, known| {
                were_kept &= said
                    .ident()
                    .zip(known.ident())
                    .is_none_or(|(now, before)| now == before)
            });
        }
        pairs.retain(|_| were_kept);
        self.warn_if_shifted("ident", &pairs, pool);
        for (ordinal, _, candidate) in pairs {
            self.matching.counts.ident +=
                usize::from(self.pair(ordinal, candidate, Mode::Recognised));
        }
    }
}
