//! CAD changes one flange and pushes again, with no stamps. The truth is known, so each push is
//! right, asked about, or a failure.
//!
//! `JOINTBASE_TEST_SEEDS` is the number of bodies, and `--nocapture` shows the rates.

mod body;

use std::collections::BTreeMap;

use fastrand::Rng;
use glam::DVec3;
use jointbase_core::model::{Connection, Document, Field, Fields, Geometry, Value};
use jointbase_core::schema::Node;
use jointbase_merge::{
    Answer, ConflictKind, Options, Outcome, Ruling, Scope, Snapshot, merge, normalise,
};
use uuid::Uuid;

use self::body::{CHANGES, Weld};

const FIRST_ID: u128 = 1 << 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Labels {
    None,
    /// Numbered through the whole model anew for each file.
    Running,
    Stable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Extent {
    /// It has the whole model, and says so.
    Complete,
    /// It has the whole model.
    Whole,
    /// It has the changed flange alone.
    Partial,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Ending {
    Right,
    /// It is held for one question, to which `incoming` or `both` is the right answer.
    Asked,
    Stuck,
    Wrong,
}

/// One push after one change.
struct Trial<'a> {
    master: &'a Snapshot,
    /// The master's welds afterwards, if all goes well.
    truth: Vec<Weld>,
    file: Document,
    scope: Scope,
}

fn connections(welds: &[Weld], labels: Labels) -> Vec<Connection> {
    let mut connections = Vec::new();
    for (position, weld) in welds.iter().enumerate() {
        let mut fields = Fields::new();
        let number = match labels {
            Labels::None => None,
            Labels::Running => Some(position),
            Labels::Stable => Some(weld.origin.unwrap_or(9000 + position)),
        };
        if let Some(number) = number {
            fields.set(Field::LABEL, Value::text(&format!("W{number}")));
        }
        fields.set(
            Field::PARTNERS,
            Value::Partners(weld.partners.parse().unwrap()),
        );
        fields.set(
            Field::TYPE,
            Value::Type(Node::TOP.type_named(weld.kind).unwrap()),
        );
        fields.set(
            Field::GEOMETRY,
            Value::Geometry(Geometry::Point(weld.at.into())),
        );
        connections.push(Connection {
            dimension: fields.dimension(),
            fields,
            ..Connection::default()
        });
    }
    connections
}

fn document(connections: Vec<Connection>) -> Document {
    Document {
        connections,
        ..Document::default()
    }
}

fn push(master: &Snapshot, file: &Document, scope: Scope, rulings: &[Ruling]) -> Outcome {
    let mut options = Options::new("design");
    options.scope = scope;
    options.first_id = Uuid::from_u128(FIRST_ID * (master.head as u128 + 1));
    options.rulings = rulings;
    merge(normalise(file.clone(), &master.aliases), master, &options).unwrap()
}

impl Trial<'_> {
    fn ending(&self) -> Ending {
        let outcome = push(self.master, &self.file, self.scope, &[]);
        let question = match &outcome.conflicts[..] {
            [] if self.is_right(&outcome) => return Ending::Right,
            [] => return Ending::Wrong,
            [only] if only.dispute.kind() == ConflictKind::Identity => only,
            _ => return Ending::Stuck,
        };
        for answer in [Answer::Incoming, Answer::Both] {
            let answered = push(
                self.master,
                &self.file,
                self.scope,
                &[question.answered(answer)],
            );
            if answered.conflicts.is_empty() && self.is_right(&answered) {
                return Ending::Asked;
            }
        }
        Ending::Stuck
    }

    /// Every weld is at its place, and those that were there before have kept their ids.
    fn is_right(&self, outcome: &Outcome) -> bool {
        let mut master = self.master.clone();
        master.land(outcome.clone());
        master.connections.retain(|history| history.head.exists());
        let is_there = |weld: &Weld| {
            let candidates = match weld.origin {
                Some(origin) => {
                    let id = Uuid::from_u128(FIRST_ID + origin as u128);
                    let index = master.connections.binary_search_by_key(&id, |own| own.id);
                    index.map_or(&[][..], |index| &master.connections[index..=index])
                }
                None => &master.connections[..],
            };
            let mut places = candidates
                .iter()
                .map(|own| own.head.fields.geometry().unwrap().start());
            places.any(|place| DVec3::from(place).distance(weld.at) < 0.02)
        };
        master.connections.len() == self.truth.len() && self.truth.iter().all(is_there)
    }
}

/// The ending of each change of one body, with the change's name.
fn endings(seed: u64) -> Vec<(&'static str, Labels, Extent, Ending)> {
    let mut random = Rng::with_seed(seed);
    let flanges = body::body(&mut random);
    let masters = [Labels::None, Labels::Running, Labels::Stable].map(|labels| {
        let mut master = Snapshot::default();
        let first = document(connections(&flanges.concat(), labels));
        master.land(push(&master, &first, Scope::Partial, &[]));
        (labels, master)
    });

    let mut endings = Vec::new();
    for (name, change) in CHANGES {
        let chosen = random.usize(..flanges.len());
        let mut changed = flanges.clone();
        changed[chosen] = change(flanges[chosen].clone(), &mut random);
        let start: usize = changed[..chosen].iter().map(Vec::len).sum();
        let mut left_out = flanges[chosen].clone();
        left_out.retain(|old| changed[chosen].iter().all(|new| new.origin != old.origin));

        for (labels, master) in &masters {
            for extent in [Extent::Complete, Extent::Whole, Extent::Partial] {
                let mut truth = changed.concat();
                let mut sent = connections(&truth, *labels);
                let mut scope = Scope::Partial;
                if extent == Extent::Complete {
                    scope = Scope::Complete;
                } else {
                    truth.extend(left_out.clone());
                }
                if extent == Extent::Partial {
                    sent = sent[start..start + changed[chosen].len()].to_vec();
                }
                random.shuffle(&mut sent);
                let file = document(sent);
                let trial = Trial {
                    master,
                    truth,
                    file,
                    scope,
                };
                endings.push((name, *labels, extent, trial.ending()));
            }
        }
    }
    endings
}

#[test]
fn no_guess_lands_and_few_whole_files_are_asked_about() {
    let seeds = std::env::var("JOINTBASE_TEST_SEEDS").map_or(2, |seeds| seeds.parse().unwrap());
    let mut counts: BTreeMap<(Extent, Labels), BTreeMap<Ending, usize>> = BTreeMap::new();
    let mut failures = Vec::new();
    let mut asked_of_whole = 0;
    for seed in 0..seeds {
        for (name, labels, extent, ending) in endings(seed) {
            *counts
                .entry((extent, labels))
                .or_default()
                .entry(ending)
                .or_default() += 1;
            if ending > Ending::Asked {
                failures.push(format!(
                    "{ending:?}: seed {seed}, {name}, {labels:?}, {extent:?}"
                ));
            }
            if ending == Ending::Asked && extent == Extent::Whole {
                asked_of_whole += 1;
            }
        }
    }
    for ((extent, labels), endings) in counts {
        println!("{extent:?} file, labels {labels:?}: {endings:?}");
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    let whole_files = seeds as usize * CHANGES.len() * 3;
    assert!(
        asked_of_whole * 20 <= whole_files,
        "{asked_of_whole} of {whole_files} asked"
    );
}
