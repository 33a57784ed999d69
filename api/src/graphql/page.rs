//! Pages and their cursors.

use std::fmt::Display;
use std::str::FromStr;

use async_graphql::{OutputType, SimpleObject};
use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use jointbase_core::model::Revision;
use jointbase_store::{Error, ErrorKind};

use super::contribution::Contribution;
use super::group::Group;
use super::history::Difference;
use super::limits::PAGE_SIZE;
use super::loader::At;
use super::parts::Part;
use super::typed::Connection;
use super::{Result, history, invalid, to_graphql};

/// One page of a list.
#[derive(SimpleObject)]
#[graphql(
    concrete(name = "ConnectionPage", params(Connection)),
    concrete(name = "PartPage", params(Part)),
    concrete(name = "GroupPage", params(Group)),
    concrete(name = "RevisionPage", params(history::Revision)),
    concrete(name = "ContributionPage", params(Contribution)),
    concrete(name = "DifferencePage", params(Difference)),
    concrete(name = "OperationPage", params(super::robot::Operation))
)]
pub struct Page<T: OutputType> {
    /// How many items the whole list has.
    total_count: usize,
    /// The items of this page.
    nodes: Vec<T>,
    /// How to go on.
    page_info: PageInfo,
}

/// Where a page ends.
#[derive(SimpleObject)]
struct PageInfo {
    /// Whether more items follow.
    has_next_page: bool,
    /// Pass this as `after` to get them.
    end_cursor: Option<String>,
}

/// Which page is wanted. `K` is the key of an item, by which the list is sorted.
pub struct Window<K> {
    pub at: At,
    pub size: usize,
    pub after: Option<K>,
}

impl<K: FromStr + Display + Copy> Window<K> {
    /// A cursor holds the revision of its page, so that a push between two pages changes neither.
    pub fn new(at: At, first: i32, cursor: Option<String>) -> Result<Self> {
        if !(0..=PAGE_SIZE).contains(&first) {
            let kind = if first < 0 {
                ErrorKind::Invalid
            } else {
                ErrorKind::TooLarge
            };
            return Err(to_graphql(Error::new(
                kind,
                format!("`first` must be between 0 and the page size limit of {PAGE_SIZE}"),
            )));
        }
        let decode = |cursor: String| {
            let text = String::from_utf8(BASE64_URL_SAFE_NO_PAD.decode(cursor).ok()?).ok()?;
            let (revision, key) = text.split_once(':')?;
            Some((
                revision
                    .parse()
                    .ok()
                    .filter(|revision: &Revision| (0..=at.project.head()).contains(revision))?,
                key.parse().ok()?,
            ))
        };
        let start = cursor
            .map(|cursor| {
                decode(cursor).ok_or_else(|| invalid("`after` is not a cursor of this list"))
            })
            .transpose()?;
        Ok(Self {
            at: start.map_or(at.clone(), |(revision, _)| at.at(revision)),
            size: first as usize,
            after: start.map(|(_, key)| key),
        })
    }

    /// `keys` are those of the page's items, and of at least one more if any follows.
    pub fn page<T: OutputType>(&self, keys: &[K], nodes: Vec<T>, total_count: usize) -> Page<T> {
        let last = keys[..keys.len().min(self.size)].last();
        let end_cursor =
            last.map(|key| BASE64_URL_SAFE_NO_PAD.encode(format!("{}:{key}", self.at.revision)));
        Page {
            total_count,
            nodes,
            page_info: PageInfo {
                has_next_page: keys.len() > self.size,
                end_cursor,
            },
        }
    }

    /// The page of the items that were fetched for it, one more than its size included.
    pub fn of_fetched<I, T: OutputType>(
        &self,
        items: Vec<I>,
        total: usize,
        key: impl Fn(&I) -> K,
        node: impl Fn(I) -> T,
    ) -> Page<T> {
        let keys = Vec::from_iter(items.iter().map(key));
        self.page(
            &keys,
            items.into_iter().take(self.size).map(node).collect(),
            total,
        )
    }
}

impl Window<usize> {
    /// The page of a list that is all at hand, and is the same whenever its revision is.
    pub fn of_list<I, T: OutputType>(&self, items: Vec<I>, node: impl Fn(I) -> T) -> Page<T> {
        let total = items.len();
        let some = (1..)
            .zip(items)
            .skip(self.after.unwrap_or_default())
            .take(self.size + 1)
            .collect();
        self.of_fetched(some, total, |(number, _)| *number, |(_, item)| node(item))
    }
}
