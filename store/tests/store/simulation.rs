//! Three roles work on stale copies with careless tools, against a truth that is kept apart from the merge.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use jointbase_core::model::{Fields, Point, Stamp, Value};
use jointbase_core::xmcf;
use jointbase_store::{Answer, Status};

use crate::respell::six_digits;
use crate::support::{Bench, group};

/// A weld's home on a grid, which it never leaves by much. No tool is told of it.
type Key = i32;
/// Each field's value as a number, from which its text is made.
type Weld = BTreeMap<&'static str, u32>;

const PITCH: f64 = 60.0;
const EDITED: [&str; 4] = [
    "geometry",
    "spotweld.diameter",
    "quality_control",
    "custom.sim.station",
];

fn place(key: Key, version: u32) -> Point {
    let turn = f64::from(version) * 2.4;
    [
        f64::from(key) * PITCH + 1.9 * turn.cos(),
        -812.345_678 + 1.9 * turn.sin(),
        431.987_654 + f64::from(version % 50) * 0.03,
    ]
}

fn key_at(place: Point) -> Key {
    (place[0] / PITCH).round() as Key
}

fn diameter(version: u32) -> f64 {
    4.0 + f64::from(version) * 0.012_345_678
}

fn partners(key: Key) -> [&'static str; 2] {
    [["A", "B"], ["B", "C"], ["A", "C"]][key as usize / 7 % 3]
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Labels {
    Kept,
    Dropped,
    /// Numbered anew, in order, for each file.
    Running,
}

#[derive(Debug)]
struct Tool {
    role: &'static str,
    keeps_stamps: bool,
    labels: Labels,
    /// The revision that its copy was taken from.
    took: i32,
    root_stamp: String,
    has_pushed: bool,
    welds: BTreeMap<Key, Weld>,
    /// What it last knew or said of each weld that it has had.
    known: BTreeMap<Key, Weld>,
    stamps: BTreeMap<Key, Stamp>,
}

struct World {
    bench: Bench,
    random: Rng,
    truth: BTreeMap<Key, Weld>,
    /// Deleted welds as they last were.
    graves: BTreeMap<Key, Weld>,
    free_keys: Vec<Key>,
    versions: u32,
    planted: usize,
}

impl Tool {
    fn write(&self, random: &mut Rng) -> String {
        let (unit, size) = random
            .choice([("mm", 1.0), ("m", 1000.0), ("in", 25.4)])
            .unwrap();
        let length = |millimetres: f64| six_digits(millimetres / size);
        let mut welds = Vec::from_iter(&self.welds);
        random.shuffle(&mut welds);
        let write = |(ident, (key, weld)): (usize, (&Key, &Weld))| {
            let text = |field, make: &dyn Fn(u32) -> String| {
                weld.get(field).copied().map(make).unwrap_or_default()
            };
            let label = if self.labels == Labels::Dropped {
                String::new()
            } else {
                text("label", &|n| format!(" label=\"W{n}\""))
            };
            let stamp = self.stamps.get(key).filter(|_| self.keeps_stamps);
            let custom = text("custom.sim.station", &|n| format!("<custom_attributes owner=\"sim\"><int key=\"station\">{n}</int></custom_attributes>"))
                + &stamp.map(|stamp| format!("<custom_attributes owner=\"jointbase\"><string key=\"ref\">{stamp}</string></custom_attributes>")).unwrap_or_default();
            let connection = format!(
                "<connection_0d ident=\"{ident}\"{label}{}><loc>{}</loc><spotweld{}/>{}</connection_0d>",
                text("quality_control", &|n| format!(" quality_control=\"Q{n}\"")),
                place(*key, weld["geometry"]).map(length).join(" "),
                text("spotweld.diameter", &|n| format!(
                    " diameter=\"{}\"",
                    length(diameter(n))
                )),
                if custom.is_empty() {
                    custom
                } else {
                    format!("<custom_attributes_list>{custom}</custom_attributes_list>")
                },
            );
            format!(
                "<connection_group id=\"{ident}\">{}</connection_group>\n",
                group(&partners(*key), &[connection])
            )
        };
        let root = if self.keeps_stamps {
            &self.root_stamp[..]
        } else {
            ""
        };
        format!(
            "<xmcf><version>3.1.1</version><units length=\"{unit}\"/>{root}{}</xmcf>",
            (1..).zip(welds).map(write).collect::<String>()
        )
    }
}

impl World {
    fn version(&mut self) -> u32 {
        self.versions += 1;
        self.versions
    }

    fn refresh(&mut self, tool: &mut Tool) {
        let export = self.bench.export();
        let document = xmcf::read(export.as_bytes()).unwrap().document;
        tool.root_stamp = export
            [export.find("<appdata>").unwrap()..export.find("</appdata>").unwrap()]
            .to_owned()
            + "</appdata>";
        let stamps = document.connections.iter().map(|c| {
            (
                key_at(c.fields.geometry().unwrap().start()),
                c.stamp.unwrap(),
            )
        });
        (tool.stamps, tool.took, tool.has_pushed) =
            (stamps.collect(), self.bench.project().head(), false);
        (tool.welds, tool.known) = (self.truth.clone(), self.truth.clone());
    }

    fn work(&mut self, tool: &mut Tool, adds: usize) {
        // Without stamps, a delete and an add in one file cannot be told from a move.
        if (tool.keeps_stamps || (adds == 0 && tool.has_pushed))
            && tool.welds.len() > 10
            && self.random.bool()
        {
            let key = *self.random.choice(tool.welds.keys()).unwrap();
            tool.welds.remove(&key);
        }
        for key in self.free_keys.split_off(self.free_keys.len() - adds) {
            let label = (tool.labels != Labels::Dropped).then(|| ("label", 1000 + self.version()));
            tool.welds.insert(
                key,
                [("geometry", self.version())]
                    .into_iter()
                    .chain(label)
                    .collect(),
            );
        }
        for _ in 0..self.random.usize(..5) {
            let (key, field) = (
                *self.random.choice(tool.welds.keys()).unwrap(),
                self.random.choice(EDITED).unwrap(),
            );
            tool.welds
                .get_mut(&key)
                .unwrap()
                .insert(field, self.version());
        }
        for (number, weld) in (1..)
            .zip(tool.welds.values_mut())
            .filter(|_| tool.labels == Labels::Running)
        {
            weld.insert("label", number);
        }
    }

    /// Moves the truth on as the rules say, and returns the conflicts that must be reported.
    fn foresee(&mut self, tool: &mut Tool, incoming_wins: bool) -> BTreeSet<(Key, &'static str)> {
        let mut conflicts = BTreeSet::new();
        for (key, known) in tool
            .known
            .iter()
            .filter(|(key, _)| !tool.welds.contains_key(key))
        {
            let Some(master) = self.truth.get(key) else {
                continue;
            };
            let is_disputed = master
                .iter()
                .any(|(field, value)| known.get(field) != Some(value));
            conflicts.extend(is_disputed.then_some((*key, "delete")));
            if !is_disputed || incoming_wins {
                self.graves.insert(*key, self.truth.remove(key).unwrap());
            }
        }
        for (key, weld) in &tool.welds {
            let known = tool.known.get(key).cloned().unwrap_or_default();
            let edits = Vec::from_iter(
                weld.iter()
                    .filter(|(field, value)| known.get(*field) != Some(value)),
            );
            if self.graves.contains_key(key) {
                conflicts.extend((!edits.is_empty()).then_some((*key, "delete")));
                if edits.is_empty() || !incoming_wins {
                    continue;
                }
                self.truth.insert(*key, self.graves.remove(key).unwrap());
            }
            let (master, is_restored) = (
                self.truth.entry(*key).or_default(),
                conflicts.contains(&(*key, "delete")),
            );
            for (field, value) in edits {
                let clashes =
                    master.get(field) != known.get(field) && master.get(field) != Some(value);
                conflicts.extend((clashes && !is_restored).then_some((*key, *field)));
                if !clashes || incoming_wins {
                    master.insert(field, *value);
                }
            }
        }
        (tool.known, tool.has_pushed) = (tool.welds.clone(), true);
        conflicts
    }

    fn push(&mut self, tool: &mut Tool) {
        let base = if tool.keeps_stamps || tool.took == 0 {
            String::new()
        } else {
            format!(" base={}", tool.took)
        };
        let (file, incoming_wins) = (tool.write(&mut self.random), self.random.bool());
        let mut report = self
            .bench
            .push(&format!("{} source=copy complete{base}", tool.role), &file);
        let expected = self.foresee(tool, incoming_wins);
        let reported = BTreeSet::from_iter(report.conflicts.iter().map(|stored| {
            let conflict = &stored.conflict;
            let about = conflict
                .field
                .as_deref()
                .filter(|_| conflict.kind.name() == "field")
                .unwrap_or(conflict.kind.name());
            (key_at(conflict.location.unwrap()), about)
        }));
        assert_eq!(
            reported,
            expected,
            "{} with {:?} labels: {:#?}",
            tool.role,
            tool.labels,
            Vec::from_iter(report.conflicts.iter().map(|c| &c.message))
        );
        self.planted += expected.len();
        while report.status == Status::Conflicted {
            report = self.bench.resolve(
                &report,
                if incoming_wins {
                    Answer::Incoming
                } else {
                    Answer::Master
                },
            );
        }
        self.assert_master_is_truth();
    }

    fn assert_master_is_truth(&self) {
        let mut master = self.bench.master();
        master.sort_by_key(|fields| key_at(fields.geometry().unwrap().start()));
        let keys = Vec::from_iter(
            master
                .iter()
                .map(|fields| key_at(fields.geometry().unwrap().start())),
        );
        assert_eq!(
            keys,
            Vec::from_iter(self.truth.keys().copied()),
            "a weld is lost, or is there twice"
        );
        for (fields, (key, weld)) in master.iter().zip(&self.truth) {
            for name in EDITED.into_iter().chain(["label"]) {
                let (found, expected) = (
                    Fields::get(fields, &name.parse().unwrap()),
                    weld.get(name).map(|n| value(*key, name, *n)),
                );
                assert!(
                    Value::agree(
                        name.parse::<jointbase_core::model::Field>().unwrap().node,
                        found,
                        expected.as_ref()
                    ),
                    "{key} {name}: {found:?} is not {expected:?}"
                );
            }
        }
    }
}

fn value(key: Key, field: &str, version: u32) -> Value {
    use jointbase_core::model::{Custom, Geometry};
    match field {
        "geometry" => Value::Geometry(Geometry::Point(place(key, version))),
        "spotweld.diameter" => Value::Real(diameter(version)),
        "label" => Value::text(&format!("W{version}")),
        "quality_control" => Value::text(&format!("Q{version}")),
        _ => Value::Custom(Custom::Int(Some(version.into()))),
    }
}

/// Returns how many true conflicts came about.
fn simulate(seed: u64) -> usize {
    let mut random = Rng::with_seed(seed);
    let mut free_keys = Vec::from_iter(0..150);
    random.shuffle(&mut free_keys);
    let labels = [
        [Labels::Kept, Labels::Running][seed as usize % 2],
        Labels::Dropped,
        Labels::Kept,
    ];
    let mut tools = Vec::from_iter(["design", "cae", "planning"].into_iter().zip(labels).map(
        |(role, labels)| {
            let (root_stamp, welds, known, stamps) = Default::default();
            Tool {
                role,
                keeps_stamps: random.bool(),
                labels,
                took: 0,
                root_stamp,
                has_pushed: false,
                welds,
                known,
                stamps,
            }
        },
    ));
    let (truth, graves) = Default::default();
    let mut world = World {
        bench: Bench::new(),
        random,
        truth,
        graves,
        free_keys,
        versions: 0,
        planted: 0,
    };
    world.work(&mut tools[0], 20);
    world.push(&mut tools[0]);
    tools[1..].iter_mut().for_each(|tool| world.refresh(tool));
    for _ in 0..30 {
        let tool = &mut tools[world.random.usize(..3)];
        if world.random.u8(..5) == 0 && tool.took != world.bench.project().head() {
            world.refresh(tool);
        }
        let adds = world.random.usize(..4).saturating_sub(1);
        world.work(tool, adds);
        world.push(tool);
    }
    world.planted
}

/// `JOINTBASE_TEST_SEEDS` runs more than the usual few.
#[test]
fn no_edit_is_lost_no_conflict_is_false_and_no_weld_is_doubled() {
    let seeds = std::env::var("JOINTBASE_TEST_SEEDS").map_or(8, |seeds| seeds.parse().unwrap());
    let planted: usize = (0..seeds)
        .inspect(|seed| println!("seed {seed}"))
        .map(simulate)
        .sum();
    assert!(
        planted as u64 >= seeds,
        "only {planted} conflicts came about"
    );
}
