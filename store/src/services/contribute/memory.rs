//! Keeps what each source has said.
//!
//! The ids of one push are consecutive and their memories mostly equal, so a page of 256 is usually one short run.

use std::collections::BTreeMap;

use diesel::prelude::*;
use foldhash::{HashMap, HashSet};
use jointbase_core::model::{Fields, Revision};
use jointbase_merge::{Memory, Outcome};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::Result;
use crate::db::rows::{Id, MemoryRow, SourceRow};
use crate::db::schema::{source_memory, sources};
use crate::db::{Batch, IN_LIST, Row};
use crate::master::Master;

/// A source's current memory, or the copy that a held contribution keeps as its base.
#[derive(Clone, Copy, Debug)]
pub struct Shelf {
    pub source: i32,
    /// 0 for the current one.
    pub held_for: i32,
}

#[derive(Clone, Copy, Debug)]
pub enum Pages<'a> {
    All,
    Straying,
    Holding(&'a [Uuid]),
}

/// Ids from `first` to `last` within a page, with equal memories.
#[derive(Serialize, Deserialize)]
struct Run {
    first: u8,
    last: u8,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    took: Option<Revision>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    mirrors: Option<Revision>,
    #[serde(default, skip_serializing_if = "Fields::is_empty")]
    said: Fields,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    dropped: bool,
}

fn page_of(id: Uuid) -> Id {
    Id(Uuid::from_u128(id.as_u128() & !0xFF))
}

macro_rules! on_shelf {
    ($master:expr, $shelf:expr) => {
        source_memory::table
            .filter(source_memory::project_id.eq($master.project))
            .filter(source_memory::source_id.eq($shelf.source))
            .filter(source_memory::held_for.eq($shelf.held_for))
    };
}

impl Master<'_> {
    pub fn find_source(&mut self, role: &str, name: &str) -> Result<Option<i32>> {
        let query = sources::table.filter(
            sources::project_id
                .eq(self.project)
                .and(sources::role.eq(role))
                .and(sources::name.eq(name)),
        );
        Ok(first!(self.db, query.select(sources::id))?)
    }

    pub fn ensure_source(&mut self, role: &str, name: &str) -> Result<i32> {
        if let Some(id) = self.find_source(role, name)? {
            return Ok(id);
        }
        let id = next_number!(
            self.db,
            sources::table.filter(sources::project_id.eq(self.project)),
            sources::id
        )?;
        SourceRow {
            project_id: self.project,
            id,
            role: role.into(),
            name: name.into(),
        }
        .insert(self.db)?;
        Ok(id)
    }

    fn pages(&mut self, shelf: Shelf, pages: Pages<'_>) -> Result<Vec<MemoryRow>> {
        let query = on_shelf!(self, shelf);
        Ok(match pages {
            Pages::All => load!(self.db, query)?,
            Pages::Straying => load!(self.db, query.filter(source_memory::strays.eq(1)))?,
            Pages::Holding(ids) => {
                let mut wanted = Vec::from_iter(ids.iter().copied().map(page_of));
                wanted.sort_unstable();
                wanted.dedup();
                let mut rows = Vec::new();
                for chunk in wanted.chunks(IN_LIST) {
                    rows.append(&mut load!(
                        self.db,
                        query.filter(source_memory::page.eq_any(chunk))
                    )?);
                }
                rows
            }
        })
    }

    pub fn recall(&mut self, shelf: Shelf, pages: Pages<'_>) -> Result<HashMap<Uuid, Memory>> {
        let mut memories = HashMap::default();
        for row in self.pages(shelf, pages)? {
            for Run {
                first,
                last,
                took,
                mirrors,
                said,
                dropped,
            } in serde_json::from_str::<Vec<Run>>(&row.entries)?
            {
                let mut memory = Memory::default();
                memory.took = took;
                memory.mirrors = mirrors;
                memory.said = said;
                memory.dropped = dropped;
                memories.extend((first..=last).map(|slot| {
                    (
                        Uuid::from_u128(row.page.0.as_u128() | u128::from(slot)),
                        memory.clone(),
                    )
                }));
            }
        }
        Ok(memories)
    }

    /// Brings a memory that is newer than a held contribution up to date with what that has now changed.
    pub fn catch_up(&mut self, shelf: Shelf, landed: i32, outcome: &Outcome) -> Result<()> {
        let asked = self
            .conflicts(&[landed])?
            .into_iter()
            .map(|stored| (stored.conflict.connection, stored.conflict.field));
        let asked: HashSet<_> = asked.collect();
        let changes: HashMap<Uuid, _> = outcome
            .connections
            .iter()
            .chain(&outcome.shared)
            .map(|change| (change.id, change))
            .collect();
        let mut newer = self.recall(
            shelf,
            Pages::Holding(&Vec::from_iter(outcome.memory.iter().map(|(id, _)| *id))),
        )?;
        let news = outcome.memory.iter().filter_map(|(id, own)| {
            let Some(mut memory) = newer.remove(id) else {
                return Some((*id, own.clone()));
            };
            // A copy that was taken anew never had the held edit.
            let change = changes.get(id).filter(|_| memory.took == own.took)?;
            memory.catch_up(change, |field| {
                [Some(*id), None]
                    .iter()
                    .any(|id| asked.contains(&(*id, Some(field.to_string()))))
            });
            Some((*id, memory))
        });
        let news = news.collect();
        self.memorise(shelf, news)
    }

    pub fn memorise(&mut self, shelf: Shelf, mut news: Vec<(Uuid, Memory)>) -> Result<()> {
        news.sort_by_key(|(id, _)| *id);
        for some in news.chunks(IN_LIST) {
            let ids = Vec::from_iter(some.iter().map(|(id, _)| *id));
            let known = self.recall(shelf, Pages::Holding(&ids))?;
            let all = Vec::from_iter(BTreeMap::from_iter(
                known
                    .iter()
                    .chain(some.iter().map(|(id, memory)| (id, memory))),
            ));
            let pages = Vec::from_iter(all.chunk_by(|a, b| page_of(*a.0) == page_of(*b.0)));
            execute!(
                self.db,
                diesel::delete(on_shelf!(self, shelf).filter(
                    source_memory::page.eq_any(pages.iter().map(|page| page_of(*page[0].0)))
                ))
            )?;
            let mut rows = Vec::new();
            for page in pages {
                let runs = page
                    .chunk_by(|a, b| a.0.as_u128() + 1 == b.0.as_u128() && a.1 == b.1)
                    .map(|run| {
                        let Memory {
                            took,
                            mirrors,
                            said,
                            dropped,
                            ..
                        } = run[0].1.clone();
                        Run {
                            first: run[0].0.as_bytes()[15],
                            last: run[run.len() - 1].0.as_bytes()[15],
                            took,
                            mirrors,
                            said,
                            dropped,
                        }
                    });
                rows.push(MemoryRow {
                    project_id: self.project,
                    source_id: shelf.source,
                    held_for: shelf.held_for,
                    page: page_of(*page[0].0),
                    strays: page.iter().any(|(_, memory)| memory.strays()).into(),
                    entries: serde_json::to_string(&Vec::from_iter(runs))?,
                });
            }
            MemoryRow::insert_all(self.db, &rows)?;
        }
        Ok(())
    }

    /// Keeps the source's memory as it is now for a held contribution, whose base must not move with later pushes.
    pub fn shelve(&mut self, shelf: Shelf) -> Result<()> {
        let mut batch = Batch::default();
        for row in self.pages(
            Shelf {
                held_for: 0,
                ..shelf
            },
            Pages::All,
        )? {
            batch.push(
                self.db,
                MemoryRow {
                    held_for: shelf.held_for,
                    ..row
                },
            )?;
        }
        Ok(batch.flush(self.db)?)
    }

    pub fn clear(&mut self, shelf: Shelf) -> Result<()> {
        Ok(execute!(self.db, diesel::delete(on_shelf!(self, shelf))).map(drop)?)
    }
}
