//! A project in memory, with the sources' memories that a store would keep.

use foldhash::{HashMap, HashSet};
use jointbase_core::Diagnostic;
use jointbase_core::diff::Difference;
use jointbase_core::merge::{Conflict, Ignored, Matches, Take};
use jointbase_core::model::{Document, ExportStamp, Revision};
use jointbase_core::settings::Settings;
use jointbase_core::structure::Items;
use jointbase_merge::{Memory, Options, Outcome, Ruling, Scope, Snapshot, merge, normalise};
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
    sources: HashMap<String, Source>,
    pushes: u128,
    held: Option<(Push, Vec<Conflict>)>,
}

fn in_words(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(Diagnostic::to_string).collect()
}

impl Project {
    pub fn configure(&mut self, toml: &str) {
        self.master.policy = Settings::from_toml(toml.as_bytes()).unwrap().policy();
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

    /// Makes the held conflict an identity question about the first incoming connection alone.
    pub fn hold_as_in_format_1(&mut self, digest: &str) {
        let (_, conflicts) = self.held.as_mut().unwrap();
        let question = r#"{"subject":{"incoming":0},"kind":"identity","field":null}"#;
        conflicts[0].question = serde_json::from_str(question).unwrap();
        conflicts[0].against = digest.into();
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

    /// A line for each connection, with its title, its geometry and these fields.
    pub fn show(&self, names: &[&str]) -> Vec<String> {
        let mut lines = Vec::new();
        for history in self
            .master
            .connections
            .iter()
            .filter(|own| own.head.exists())
        {
            let fields = &history.head.fields;
            let mut line = format!(
                "{} {}",
                fields.label().unwrap_or("-"),
                fields.geometry().unwrap()
            );
            for name in names {
                if let Some(value) = fields.get(&name.parse().unwrap()) {
                    line += &format!(" {value}");
                }
            }
            lines.push(line);
        }
        lines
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

    fn attempt(&mut self, push: Push) -> Result<Report, Vec<String>> {
        let source = self.sources.get(&push.source).cloned().unwrap_or_default();
        self.master.memory = source.memory;
        self.master.own_revisions = source.revisions;
        self.master.structure.sent = source.structure;
        let at_base = push.base.and_then(|base| self.structures.get(&base));
        self.master.structure.at_base = at_base.cloned().unwrap_or_default();
        let outcome = self.merge(&push).map_err(|faults| in_words(&faults))?;
        let report = Report {
            status: match (outcome.conflicts.is_empty(), outcome.changes_master()) {
                (false, _) => "held",
                (true, true) => "merged",
                (true, false) => "unchanged",
            },
            matched: outcome.matched,
            behind: outcome.behind,
            conflicts: outcome.conflicts.iter().map(Conflict::from).collect(),
            differences: outcome.differences().collect(),
            ignored: outcome.ignored.iter().map(Ignored::from).collect(),
            warnings: in_words(&outcome.warnings),
        };
        if report.conflicts.is_empty() {
            self.land(push, outcome);
        } else {
            self.held = Some((push, report.conflicts.clone()));
        }
        Ok(report)
    }

    fn merge(&self, push: &Push) -> Result<Outcome, Vec<Diagnostic>> {
        let mut options = Options::new(&push.role);
        options.base = push.base;
        options.scope = push.scope;
        options.force = push.force;
        options.first_id = push.first_id;
        options.rulings = &push.rulings;
        let contribution = normalise(push.document.clone(), &self.master.aliases);
        merge(contribution, &self.master, &options)
    }

    fn land(&mut self, push: Push, outcome: Outcome) {
        self.master.land(outcome);
        self.structures
            .insert(self.master.head, self.master.structure.items.clone());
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
