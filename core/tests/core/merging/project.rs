//! A project in memory, with the sources' memories that a store would keep.

use foldhash::{HashMap, HashSet};
use jointbase_core::Diagnostic;
use jointbase_core::diff::Difference;
use jointbase_core::merge::{
    self, Conflict, Ignored, Incoming, Matches, Memory, Options, Outcome, Ruling, Scope, Snapshot,
    StoredStructure, Take,
};
use jointbase_core::model::{Document, ExportStamp, Revision};
use jointbase_core::settings::Settings;
use jointbase_core::structure::Items;
use uuid::Uuid;

use super::script::{self, Known, Step};

pub struct Report {
    pub status: &'static str,
    pub matched: Matches,
    pub behind: usize,
    pub conflicts: Vec<Conflict>,
    pub differences: Vec<Difference>,
    pub ignored: Vec<Ignored>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Default)]
struct Source {
    memory: HashMap<Uuid, Memory>,
    revisions: HashSet<Revision>,
    structure: Items,
}

#[derive(Clone)]
struct Push {
    document: Document,
    role: String,
    /// Empty for none.
    source: String,
    base: Option<Revision>,
    scope: Scope,
    force: bool,
    first_id: Uuid,
    rulings: Vec<Ruling>,
}

#[derive(Default)]
pub struct Project {
    master: Snapshot,
    /// The structure after each revision.
    structures: HashMap<Revision, Items>,
    written: HashMap<String, Revision>,
    sources: HashMap<String, Source>,
    pushes: u128,
    held: Option<(Push, Vec<Conflict>)>,
}

fn in_words(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(Diagnostic::to_string).collect()
}

impl Project {
    pub fn configure(&mut self, toml: &str) {
        self.master.settings = Settings::from_toml(toml.as_bytes()).unwrap();
    }

    pub fn push(&mut self, step: &Step<'_>) -> Result<Report, Vec<String>> {
        let manner = &step.manner;
        let (usual_role, usual_source, usual_base) = match step.name {
            "master" => ("cae", "", Some(self.master.head)),
            _ => ("design", "cad", None),
        };
        let role = manner.role.as_deref().unwrap_or(usual_role);
        let base = manner.base.or(usual_base);
        let mut document =
            script::document(step, role, &self.known(base)).map_err(|faults| in_words(&faults))?;
        document.stamp = manner.exported.map(|revision| ExportStamp {
            project: if manner.is_foreign {
                Uuid::max()
            } else {
                self.master.project
            },
            project_name: "door".into(),
            revision,
            parts: Vec::new(),
            role: None,
            is_selection: false,
            filter: None,
        });
        self.pushes += 1;
        self.attempt(Push {
            document,
            role: role.into(),
            source: manner.source.as_deref().unwrap_or(usual_source).into(),
            base,
            scope: if manner.is_complete {
                Scope::Complete
            } else {
                Scope::Partial
            },
            force: manner.is_forced,
            first_id: Uuid::from_u128(self.pushes << 32),
            rulings: Vec::new(),
        })
    }

    /// Answers every conflict of the held push, and merges it again.
    pub fn answer(
        &mut self,
        take: impl Fn(&Conflict) -> Result<Take, String>,
    ) -> Result<Report, Vec<String>> {
        let (mut push, conflicts) = self.held.clone().unwrap();
        for conflict in &conflicts {
            let ruling = take(conflict).and_then(|take| conflict.rule(take));
            push.rulings.push(ruling.map_err(|problem| vec![problem])?);
        }
        self.attempt(push)
    }

    fn known(&self, base: Option<Revision>) -> Known {
        let mut known = Known {
            ids: Vec::new(),
            at_base: HashMap::default(),
        };
        for history in &self.master.connections {
            known.ids.push(history.id);
            if let Some(version) = base.and_then(|base| history.at(base)) {
                known.at_base.insert(history.id, version.fields.clone());
            }
        }
        known
    }

    fn structure_at(&self, revision: Option<Revision>) -> Items {
        revision
            .and_then(|revision| self.structures.get(&revision))
            .cloned()
            .unwrap_or_default()
    }

    fn attempt(&mut self, push: Push) -> Result<Report, Vec<String>> {
        let source = self.sources.get(&push.source).cloned().unwrap_or_default();
        self.master.memory = source.memory;
        self.master.own_revisions = source.revisions;
        let outcome = self
            .merge(&push, &source.structure)
            .map_err(|faults| in_words(&faults))?;
        let report = Report {
            status: match (outcome.conflicts.is_empty(), outcome.changes_master()) {
                (false, _) => "held",
                (true, true) => "merged",
                (true, false) => "unchanged",
            },
            matched: outcome.matched,
            behind: outcome.behind,
            conflicts: outcome.conflicts.clone(),
            differences: outcome.differences().collect(),
            ignored: outcome.ignored.clone(),
            warnings: in_words(&outcome.warnings),
        };
        if report.conflicts.is_empty() {
            self.land(push, outcome);
        } else {
            self.held = Some((push, report.conflicts.clone()));
        }
        Ok(report)
    }

    fn merge(&self, push: &Push, sent_structure: &Items) -> Result<Outcome, Vec<Diagnostic>> {
        let mut document = push.document.clone();
        let options = Options {
            role: &push.role,
            base: push.base,
            scope: push.scope,
            force: push.force,
            first_id: push.first_id,
            rulings: &push.rulings,
        };
        let Some(said) = document.structure.take() else {
            return merge::merge(
                Incoming::new(document, &self.master.aliases),
                &self.master,
                &options,
            );
        };
        let mut known = self.structure_at(push.base);
        known.extend(sent_structure.clone());
        let items = self.structure_at(Some(self.master.head));
        let master = StoredStructure {
            items,
            written: self.written.clone(),
        };
        let mut outcome = Outcome::default();
        merge::merge_structure(
            &said,
            [&known, sent_structure],
            &master,
            &options,
            &mut outcome,
        )?;
        Ok(outcome)
    }

    fn land(&mut self, push: Push, outcome: Outcome) {
        let mut items = self.structure_at(Some(self.master.head));
        for change in &outcome.structure {
            items.insert(change.key.clone(), change.after.clone());
            self.written
                .insert(change.key.clone(), self.master.head + 1);
        }
        items.retain(|_, item| !item.is_empty());
        self.master.apply(outcome);
        self.structures.insert(self.master.head, items);
        if !push.source.is_empty() {
            let source = self.sources.entry(push.source).or_default();
            source.memory = self.master.memory.clone();
            source.revisions = self.master.own_revisions.clone();
            if let Some(said) = push.document.structure {
                source.structure = said.items;
            }
        }
    }
}
