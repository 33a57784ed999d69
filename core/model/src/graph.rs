//! What hangs together.

use std::collections::BTreeMap;

/// The sets of things that `links` tie together, each sorted, with the number of its first link.
pub fn components<T: Ord + Clone>(links: impl IntoIterator<Item = Vec<T>>) -> Vec<(usize, Vec<T>)> {
    fn root(leaders: &mut [usize], mut link: usize) -> usize {
        while leaders[link] != link {
            leaders[link] = leaders[leaders[link]];
            link = leaders[link];
        }
        link
    }
    let (mut first_link, mut leaders) = (BTreeMap::new(), Vec::new());
    for (link, things) in links.into_iter().enumerate() {
        leaders.push(link);
        for thing in things {
            let [a, b] = [link, *first_link.entry(thing).or_insert(link)]
                .map(|link| root(&mut leaders, link));
            leaders[a.max(b)] = a.min(b);
        }
    }
    let mut sets: BTreeMap<usize, Vec<T>> = BTreeMap::new();
    first_link.into_iter().for_each(|(thing, link)| {
        sets.entry(root(&mut leaders, link))
            .or_default()
            .push(thing)
    });
    sets.into_iter().collect()
}
