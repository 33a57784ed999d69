//! Merging and comparing files that are complete, with no database.

use foldhash::{HashMap, HashSet};
use uuid::Uuid;

use crate::merge::{
    self, Conflict, Incoming, Memory, Options, Outcome, Ruling, Scope, Snapshot, Take,
};
use jointbase_formats::xmcf::{Export, Exported};
use jointbase_model::diagnostic::Diagnostic;
use jointbase_model::diff::Difference;
use jointbase_model::{Document, ExportStamp, Fields, Stamp};

/// The result of a three-way merge. Where there are conflicts, it holds our side of each.
#[derive(Debug)]
pub struct Merged {
    pub conflicts: Vec<Conflict>,
    /// What their side has changed in ours.
    pub changes: Vec<Difference>,
    pub warnings: Vec<Diagnostic>,
    project: Project,
}

/// Faults that keep a file from being used, and which file it is: 0 for the first argument.
pub type Refusal = (usize, Vec<Diagnostic>);

/// The base as revision 1 of a project in memory. The other files are pushed to it as copies of that.
#[derive(Debug, Default)]
struct Project {
    snapshot: Snapshot,
    files: usize,
    /// The stamps that the files carry for a real project. They identify here too, and are written out again.
    stamps: HashMap<Uuid, Stamp>,
    export: Option<ExportStamp>,
}

/// Merges the changes from `base` to `theirs` into `ours`.
pub fn merge(base: Document, ours: Document, theirs: Document) -> Result<Merged, Refusal> {
    let mut project = Project::default();
    project.push(base, &Take::Incoming)?;
    project.push(ours, &Take::Incoming)?;
    let (outcome, conflicts) = project.push(theirs, &Take::Master)?;
    let changes = outcome.differences().collect();
    let warnings = outcome
        .warnings
        .into_iter()
        .chain(project.stranded_groups())
        .chain(project.doubled_stamps())
        .collect();
    Ok(Merged {
        conflicts,
        changes,
        warnings,
        project,
    })
}

pub fn diff(old: Document, new: Document) -> Result<Vec<Difference>, Refusal> {
    let mut project = Project::default();
    project.push(old, &Take::Incoming)?;
    let (outcome, _) = project.push(new, &Take::Incoming)?;
    let real_id = |id: Option<Uuid>| project.stamps.get(&id?).map(|stamp| stamp.id);
    Ok(outcome
        .differences()
        .map(|difference| Difference {
            connection: real_id(difference.connection),
            ..difference
        })
        .collect())
}

impl Project {
    /// χMCF has no empty group, so one side's edit of a group goes when the other side takes its last connection away.
    fn stranded_groups(&self) -> impl Iterator<Item = Diagnostic> {
        let used: HashSet<_> = self
            .snapshot
            .connections
            .iter()
            .filter_map(|history| history.head.fields.partners())
            .collect();
        let edited = self
            .snapshot
            .shared
            .iter()
            .filter(|group| group.head.since > 1)
            .filter_map(|group| group.head.fields.partners());
        edited.filter(move |partners| !used.contains(partners)).map(|partners| {
            let message = format!(
                "one side has changed the group of {}, which has no connection left; that change is not in the result",
                partners.in_words()
            );
            Diagnostic::warning(None, message)
        })
    }

    /// Without a base, a stamp cannot tell which side's edit is the newer.
    fn doubled_stamps(&self) -> impl Iterator<Item = Diagnostic> {
        let mut seen = HashSet::default();
        let alive = self
            .snapshot
            .connections
            .iter()
            .filter(|history| history.head.exists());
        alive
            .filter(move |history| {
                self.stamps
                    .get(&history.id)
                    .is_some_and(|stamp| !seen.insert(stamp.id))
            })
            .map(|history| {
                Diagnostic::warning(
                    None,
                    format!(
                        "{} has another connection's stamp, and both are in the result",
                        history.head.fields.title()
                    ),
                )
            })
    }

    /// Lands a file, answering every conflict with `take`. It returns the conflicts too.
    fn push(
        &mut self,
        mut document: Document,
        take: &Take,
    ) -> Result<(Outcome, Vec<Conflict>), Refusal> {
        let (file, is_base) = (self.files, self.files == 0);
        self.files += 1;
        let stamps = Vec::from_iter(
            document
                .connections
                .iter()
                .map(|connection| connection.stamp),
        );
        let in_base = |id: &Uuid| id.as_u128() >> 32 == 1;
        let local: HashMap<Uuid, Uuid> = self
            .stamps
            .iter()
            .filter(|(id, _)| in_base(id))
            .map(|(id, stamp)| (stamp.id, *id))
            .collect();
        for connection in &mut document.connections {
            connection.stamp = connection.stamp.and_then(|stamp| {
                Some(Stamp {
                    id: *local.get(&stamp.id)?,
                    revision: 1,
                })
            });
        }
        let newer = |a: &ExportStamp| self.export.as_ref().is_none_or(|b| a.revision > b.revision);
        self.export = document.stamp.take().filter(newer).or(self.export.take());

        let first_id = Uuid::from_u128((file as u128 + 1) << 32);
        let (mut rulings, mut conflicts): (Vec<Ruling>, _) = (Vec::new(), Vec::new());
        let outcome = loop {
            let options = Options {
                scope: Scope::Literal,
                first_id,
                rulings: &rulings,
                ..Options::default()
            };
            let incoming = Incoming::new(document.clone(), &self.snapshot.aliases);
            let outcome = merge::merge(incoming, &self.snapshot, &options)
                .map_err(|faults| (file, faults))?;
            if outcome.conflicts.is_empty() {
                break outcome;
            }
            let fresh = Vec::from_iter(
                outcome
                    .conflicts
                    .iter()
                    .filter_map(|conflict| conflict.rule(take.clone()).ok()),
            );
            if fresh.iter().all(|ruling| rulings.contains(ruling)) {
                return Err((
                    file,
                    outcome
                        .conflicts
                        .iter()
                        .map(|c| Diagnostic::error(c.position, c.to_string()))
                        .collect(),
                ));
            }
            rulings.extend(fresh);
            conflicts.extend(outcome.conflicts);
        };

        for (ordinal, (stamp, connection)) in
            stamps.into_iter().zip(&document.connections).enumerate()
        {
            let Some(stamp) = stamp else { continue };
            let id = connection.stamp.map_or(
                Uuid::from_u128(first_id.as_u128() + ordinal as u128),
                |local| local.id,
            );
            let kept = self.stamps.entry(id).or_insert(stamp);
            kept.revision = kept.revision.max(stamp.revision);
        }
        let memory = std::mem::take(&mut self.snapshot.memory);
        self.snapshot.apply(outcome.clone());
        self.snapshot.memory = memory;
        if is_base {
            self.snapshot.head = 1;
            let histories = self
                .snapshot
                .connections
                .iter()
                .chain(&self.snapshot.shared);
            let copy = |id| {
                (
                    id,
                    Memory {
                        took: Some(1),
                        mirrors: Some(1),
                        ..Memory::default()
                    },
                )
            };
            self.snapshot.memory = histories.map(|history| copy(history.id)).collect();
        }
        Ok((outcome, conflicts))
    }
}

impl Merged {
    pub fn export(&self) -> Export<'_> {
        let Project {
            snapshot,
            stamps,
            export,
            ..
        } = &self.project;
        let connections = snapshot
            .connections
            .iter()
            .filter(|history| history.head.exists());
        Export {
            stamp: export.clone(),
            shared: snapshot
                .shared
                .iter()
                .map(|history| &history.head.fields)
                .filter(|fields: &&Fields| !fields.is_empty())
                .collect(),
            connections: connections
                .map(|h| Exported {
                    fields: &h.head.fields,
                    stamp: stamps.get(&h.id).copied(),
                })
                .collect(),
            ..Export::default()
        }
    }
}
