//! Merging and comparing files that are complete, with no database.

use foldhash::{HashMap, HashSet};
use jointbase_formats::xmcf::{Export, Exported};
use jointbase_merge::{
    Answer, ConflictKind, Memory, Options, Outcome, Ruling, Scope, Snapshot, normalise,
};
use jointbase_model::diff::Difference;
use jointbase_model::history::History;
use jointbase_model::{Diagnostic, Document, ExportStamp, Revision, Stamp};
use jointbase_report::Conflict;
use uuid::Uuid;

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

/// The revision that the base file makes.
const BASE: Revision = 1;

/// A project in memory. The first file is its base, and the others are pushed as copies of that.
#[derive(Debug, Default)]
struct Project {
    snapshot: Snapshot,
    files: usize,
    /// The stamps that the files carry for a real project, by the ids that their connections have here.
    stamps: HashMap<Uuid, Stamp>,
    /// For each real id in the base, the id that its connection has here.
    ids_in_base: HashMap<Uuid, Uuid>,
    /// The newest of the files' own stamps.
    export: Option<ExportStamp>,
}

/// What a file has done, and what was answered on the way.
struct Landed {
    outcome: Outcome,
    conflicts: Vec<Conflict>,
}

/// Merges the changes from `base` to `theirs` into `ours`.
pub fn merge(base: Document, ours: Document, theirs: Document) -> Result<Merged, Refusal> {
    let mut project = Project::with_base(base)?;
    let of_ours = project.push(ours, &Answer::Incoming)?;
    let Landed {
        outcome,
        mut conflicts,
    } = project.push(theirs, &Answer::Master)?;
    // It does not matter who is who on our side, unless their changes go by it.
    let changed: HashSet<Uuid> = outcome.connections.iter().map(|change| change.id).collect();
    for doubt in of_ours.conflicts {
        if doubt.kind == ConflictKind::Identity
            && doubt.candidates.iter().any(|id| changed.contains(id))
        {
            conflicts.push(doubt);
        }
    }
    let changes = outcome.differences().collect();
    let mut warnings = outcome.warnings;
    warnings.extend(project.stranded_groups());
    warnings.extend(project.doubled_stamps());
    Ok(Merged {
        conflicts,
        changes,
        warnings,
        project,
    })
}

/// How two files differ.
#[derive(Debug)]
#[non_exhaustive]
pub struct Comparison {
    pub differences: Vec<Difference>,
    /// Where it is not sure which connection is which. The differences go by the likeliest pairs.
    pub doubts: Vec<Conflict>,
}

/// The differences of [`compare`].
pub fn diff(old: Document, new: Document) -> Result<Vec<Difference>, Refusal> {
    Ok(compare(old, new)?.differences)
}

pub fn compare(old: Document, new: Document) -> Result<Comparison, Refusal> {
    let mut project = Project::with_base(old)?;
    let landed = project.push(new, &Answer::Incoming)?;
    let mut differences: Vec<Difference> = landed.outcome.differences().collect();
    for difference in &mut differences {
        let stamp = difference.connection.and_then(|id| project.stamps.get(&id));
        difference.connection = stamp.map(|stamp| stamp.id);
    }
    let mut doubts = landed.conflicts;
    doubts.retain(|conflict| conflict.kind == ConflictKind::Identity);
    Ok(Comparison {
        differences,
        doubts,
    })
}

impl Project {
    fn with_base(base: Document) -> Result<Self, Refusal> {
        let mut project = Self::default();
        project.push(base, &Answer::Incoming)?;
        let snapshot = &mut project.snapshot;
        // An empty base makes no revision of itself.
        snapshot.head = BASE;
        for history in snapshot.connections.iter().chain(&snapshot.shared) {
            snapshot.memory.insert(history.id, Memory::of_copy(BASE));
            if let Some(stamp) = project.stamps.get(&history.id) {
                project.ids_in_base.entry(stamp.id).or_insert(history.id);
            }
        }
        Ok(project)
    }

    /// Lands a file, giving `answer` to every conflict.
    fn push(&mut self, mut document: Document, answer: &Answer) -> Result<Landed, Refusal> {
        let file = self.files;
        self.files += 1;
        let first_id = Uuid::from_u128((file as u128 + 1) << 32);
        document.structure = None;
        self.take_stamps(&mut document, first_id);
        let landed = self
            .settle(&document, first_id, answer)
            .map_err(|faults| (file, faults))?;
        // Each file is a copy of the base, so none may teach the next anything.
        let mut outcome = landed.outcome.clone();
        outcome.memory.clear();
        self.snapshot.land(outcome);
        Ok(landed)
    }

    /// Keeps a file's stamps for the result, and leaves those in it that name a connection of the base.
    fn take_stamps(&mut self, document: &mut Document, first_id: Uuid) {
        for (ordinal, connection) in (0..).zip(&mut document.connections) {
            let Some(stamp) = connection.stamp else {
                continue;
            };
            let in_base = self.ids_in_base.get(&stamp.id).copied();
            connection.stamp = in_base.map(|id| Stamp { id, revision: BASE });
            let id = in_base.unwrap_or(Uuid::from_u128(first_id.as_u128() + ordinal));
            let kept = self.stamps.entry(id).or_insert(stamp);
            kept.revision = kept.revision.max(stamp.revision);
        }
        if let Some(export) = document.stamp.take()
            && self
                .export
                .as_ref()
                .is_none_or(|kept| export.revision > kept.revision)
        {
            self.export = Some(export);
        }
    }

    /// Merges again and again, because one answer can raise the next question.
    fn settle(
        &self,
        document: &Document,
        first_id: Uuid,
        answer: &Answer,
    ) -> Result<Landed, Vec<Diagnostic>> {
        let mut rulings: Vec<Ruling> = Vec::new();
        let mut conflicts = Vec::new();
        loop {
            let mut options = Options::new("");
            options.scope = Scope::Literal;
            options.first_id = first_id;
            options.rulings = &rulings;
            let contribution = normalise(document.clone(), &self.snapshot.aliases);
            let outcome = jointbase_merge::merge(contribution, &self.snapshot, &options)?;
            if outcome.conflicts.is_empty() {
                return Ok(Landed { outcome, conflicts });
            }
            let fresh: Vec<Ruling> = outcome
                .conflicts
                .iter()
                .map(|open| open.answered(answer.clone()))
                .collect();
            let worded = outcome.conflicts.iter().map(Conflict::from);
            let is_stuck = fresh.iter().all(|ruling| rulings.contains(ruling));
            if is_stuck {
                return Err(worded
                    .map(|open| Diagnostic::error(open.position, open.to_string()))
                    .collect());
            }
            rulings.extend(fresh);
            conflicts.extend(worded);
        }
    }

    fn living(&self) -> impl Iterator<Item = &History> {
        self.snapshot
            .connections
            .iter()
            .filter(|history| history.head.exists())
    }

    /// χMCF has no empty group. So one side's edit of a group goes when the other side takes the
    /// group's last connection away.
    fn stranded_groups(&self) -> Vec<Diagnostic> {
        let used: HashSet<_> = self
            .living()
            .filter_map(|history| history.head.fields.partners())
            .collect();
        let mut warnings = Vec::new();
        for group in &self.snapshot.shared {
            if let Some(partners) = group.head.fields.partners()
                && group.head.since > BASE
                && !used.contains(partners)
            {
                let message = format!(
                    "one side has changed the group of {}, which has no connection left; \
                     that change is not in the result",
                    partners.in_words()
                );
                warnings.push(Diagnostic::warning(None, message));
            }
        }
        warnings
    }

    /// Without a base, a stamp cannot tell which side's edit is the newer.
    fn doubled_stamps(&self) -> Vec<Diagnostic> {
        let mut seen = HashSet::default();
        let mut warnings = Vec::new();
        for history in self.living() {
            if let Some(stamp) = self.stamps.get(&history.id)
                && !seen.insert(stamp.id)
            {
                let title = history.head.fields.title();
                let message =
                    format!("{title} has another connection's stamp, and both are in the result");
                warnings.push(Diagnostic::warning(None, message));
            }
        }
        warnings
    }
}

impl Merged {
    pub fn export(&self) -> Export<'_> {
        let project = &self.project;
        let shared = project
            .snapshot
            .shared
            .iter()
            .map(|history| &history.head.fields);
        let connections = project.living().map(|history| Exported {
            fields: &history.head.fields,
            stamp: project.stamps.get(&history.id).copied(),
        });
        Export {
            stamp: project.export.clone(),
            shared: shared.filter(|fields| !fields.is_empty()).collect(),
            connections: connections.collect(),
            ..Export::default()
        }
    }
}
