//! Labels and idents. Tools regenerate both as running numbers, so neither is trusted alone.

use std::hash::Hash;

use foldhash::{HashMap, HashSet};
use jointbase_model::Fields;

use super::kinship::Kinship;
use super::matcher::{Evidence, Matcher};
use super::pool::{Candidate, Pool, Standing};

/// What a connection is called: its label, or else its ident.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Name<'a> {
    Label(&'a str),
    Ident(i64),
}

/// Some tools write `0` where there is no label.
pub(crate) fn usable_label(fields: &Fields) -> Option<&str> {
    fields
        .label()
        .filter(|label| !label.is_empty() && *label != "0")
}

impl<'a> Name<'a> {
    pub fn of(fields: &'a Fields) -> Option<Self> {
        match usable_label(fields) {
            Some(label) => Some(Self::Label(label)),
            None => fields.ident().map(Self::Ident),
        }
    }

    /// A label and an ident cannot be compared.
    pub fn differs_from(self, other: Name<'_>) -> bool {
        match (self, other) {
            (Self::Label(own), Name::Label(other)) => own != other,
            (Self::Ident(own), Name::Ident(other)) => own != other,
            _ => false,
        }
    }

    pub fn evidence(self) -> Evidence {
        match self {
            Self::Label(_) => Evidence::Label,
            Self::Ident(_) => Evidence::Ident,
        }
    }

    fn key(self) -> String {
        match self {
            Self::Label(label) => format!("label {label}"),
            Self::Ident(ident) => format!("ident {ident}"),
        }
    }
}

/// Each key that exactly one item has, with that item.
pub(super) fn unique<K: Eq + Hash, T>(items: impl Iterator<Item = (K, T)>) -> HashMap<K, T> {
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

/// Whether these changes, each from an old name to a new one, are just two labels that trade
/// places. No renumbering does that, and the welds may have traded places instead.
pub(super) fn is_swap(changes: &[(Name<'_>, Name<'_>)]) -> bool {
    match changes {
        [(old @ Name::Label(_), new), other] => (*new, *old) == *other,
        _ => false,
    }
}

/// The names that have changed hands among the matches so far.
#[derive(Default)]
pub(super) struct Renumbering {
    given_up: HashSet<String>,
    taken: HashSet<String>,
    kept: usize,
}

impl Renumbering {
    pub fn so_far(matcher: &Matcher<'_>) -> Self {
        let mut renumbering = Self::default();
        for (ordinal, found) in matcher.found() {
            let Some(new) = Name::of(&matcher.incoming[ordinal].fields) else {
                continue;
            };
            let base = matcher.base(&found);
            let head = &matcher.history(found.index).head.fields;
            let Some(old) = Name::of(base.known().unwrap_or(head)) else {
                continue;
            };
            if old.differs_from(new) {
                renumbering.given_up.insert(old.key());
                renumbering.taken.insert(new.key());
            } else {
                renumbering.kept += 1;
            }
        }
        renumbering
    }

    /// Whether the names of one flange say nothing of who is who.
    ///
    /// They have slid if the flange has handed one to a connection outside it, or got one from
    /// there. And a tool that has made up new names for most connections has done so here too.
    pub fn discredits(&self, old: &HashSet<Name<'_>>, new: &HashSet<Name<'_>>) -> bool {
        if self.taken.is_empty() {
            return false;
        }
        let has_lost_one = old
            .difference(new)
            .any(|name| self.taken.contains(&name.key()));
        let has_got_one = new
            .difference(old)
            .any(|name| self.given_up.contains(&name.key()));
        let are_all_made_up = old.is_disjoint(new) && self.taken.len() > self.kept;
        has_lost_one || has_got_one || are_all_made_up
    }
}

/// Matches the statements that have no place, such as the rows of a list of guns.
pub(super) fn match_placeless(matcher: &mut Matcher<'_>, standing: Standing) {
    let has_no_place = |ordinal: &usize| matcher.incoming[*ordinal].fields.geometry().is_none();
    if !matcher.open().iter().any(has_no_place) {
        return;
    }
    let pool = Pool::new(matcher, standing);
    match_by(matcher, &pool, |fields| {
        usable_label(fields).map(Name::Label)
    });
    match_by(matcher, &pool, |fields| fields.ident().map(Name::Ident));
}

fn match_by(matcher: &mut Matcher<'_>, pool: &Pool<'_>, name_of: fn(&Fields) -> Option<Name<'_>>) {
    let incoming = matcher.incoming;
    let open = matcher.open();
    let ordinals = unique(open.iter().filter_map(|ordinal| {
        let statement = &incoming[*ordinal];
        Some(((statement.dimension, name_of(&statement.fields)?), *ordinal))
    }));
    let mut keyed = Vec::new();
    for (slot, candidate) in pool.left().filter(|(_, own)| !own.was_dropped) {
        if let Some(name) = name_of(&candidate.fields) {
            keyed.push(((candidate.dimension, name), slot));
            // A row that has neither place nor type may be of any dimension.
            keyed.push(((None, name), slot));
        }
    }
    let slots = unique(keyed.into_iter());

    for ordinal in open {
        let statement = &incoming[ordinal];
        let Some(name) = name_of(&statement.fields) else {
            continue;
        };
        let key = (statement.dimension, name);
        if statement.fields.geometry().is_none()
            && ordinals.contains_key(&key)
            && let Some(&slot) = slots.get(&key)
            && is_backed(name, &statement.fields, &pool.candidates[slot])
        {
            pool.take(slot);
            matcher.recognise(ordinal, pool.candidates[slot].index, name.evidence());
        }
    }
}

/// Whether more than a name speaks for a pair.
fn is_backed(name: Name<'_>, fields: &Fields, candidate: &Candidate<'_>) -> bool {
    let kinship = Kinship::of(fields, &candidate.fields);
    if let Name::Ident(_) = name {
        return candidate.was_sent && kinship == Kinship::Equal;
    }
    // A row with neither place nor partners can mean nothing else.
    let names_no_partners = fields.partners().is_none_or(|partners| partners.is_empty());
    match kinship {
        Kinship::Equal => true,
        Kinship::Unknown => names_no_partners || candidate.was_sent,
        Kinship::Sharing => candidate.was_sent,
        Kinship::Foreign => false,
    }
}
