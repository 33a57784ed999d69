//! Reads the text of a case.
//!
//! A push has one line for each thing that it says, and `|` also ends a line.
//!
//! | Line | Says |
//! |---|---|
//! | `LABEL FIELD=VALUE …` | a connection; `-` is no label |
//! | `row COUNT LABEL at=X,Y FIELD=VALUE …` | so many connections, 40 mm apart along x; `#` stands for 1, 2, 3 … |
//! | `group A,B FIELD=VALUE …` | the group of the connections that follow; at first it is `A,B` |
//! | `root FIELD=VALUE …` | the root's appdata |
//! | `map PID=LABEL …` | a part map |
//! | `part ID FIELD=JSON …` | a part of the product structure |
//!
//! `at=X` is the point (X, 0, 0), and `line=X1,X2,…` a line along x. A connection is a spot weld unless it has a `type`, and `diameter` is a spot weld's.
//! `stamp=N@R` names the master's Nth connection at revision R.

use jointbase_core::edits::{self, Edit};
use jointbase_core::lists::WeldList;
use jointbase_core::model::{
    Connection, Document, Field, Fields, Group, Part, Revision, Stamp, Value,
};
use jointbase_core::structure::Item;
use jointbase_core::{Diagnostic, Position, rules};
use uuid::Uuid;

pub struct Step<'a> {
    pub name: &'a str,
    pub manner: Manner,
    pub lines: Vec<&'a str>,
}

/// How a push is made.
#[derive(Clone, Default)]
pub struct Manner {
    /// `role=ROLE`
    pub role: Option<String>,
    /// `source=NAME`, or `source=` for none.
    pub source: Option<String>,
    /// `base=REVISION`
    pub base: Option<Revision>,
    /// `exported=REVISION` gives the file a stamp of its own.
    pub exported: Option<Revision>,
    /// `foreign` makes that stamp another project's.
    pub is_foreign: bool,
    /// `brief` leaves the changes out of what is shown.
    pub is_brief: bool,
    /// `format-1=DIGEST`: the answer is to the question as a store of that format holds it.
    pub digest_of_format_1: Option<String>,
    /// `complete`
    pub is_complete: bool,
    /// `force`
    pub is_forced: bool,
    /// `csv`: the lines are those of a weld list.
    pub is_csv: bool,
    /// `edits`: the lines are `set N FIELD=JSON`, `unset N FIELD` or `delete N`.
    pub is_edits: bool,
}

impl Manner {
    fn read<'a>(words: impl Iterator<Item = &'a str>) -> Self {
        let mut manner = Self::default();
        for word in words {
            let (name, value) = word.split_once('=').unwrap_or((word, ""));
            match name {
                "role" => manner.role = Some(value.into()),
                "source" => manner.source = Some(value.into()),
                "base" => manner.base = Some(value.parse().unwrap()),
                "exported" => manner.exported = Some(value.parse().unwrap()),
                "foreign" => manner.is_foreign = true,
                "brief" => manner.is_brief = true,
                "format-1" => manner.digest_of_format_1 = Some(value.into()),
                "complete" => manner.is_complete = true,
                "force" => manner.is_forced = true,
                "csv" => manner.is_csv = true,
                "edits" => manner.is_edits = true,
                _ => panic!("{word} is no manner of pushing"),
            }
        }
        manner
    }
}

pub fn steps(case: &str) -> Vec<Step<'_>> {
    let mut steps: Vec<Step<'_>> = Vec::new();
    for line in case.lines().map(str::trim) {
        let first_word = line.split([' ', ':']).next().unwrap();
        let mut content = line;
        if ["base", "master", "incoming", "answer", "settings", "show"].contains(&first_word) {
            let (head, rest) = line.split_once(':').unwrap();
            let manner = Manner::read(head.split_whitespace().skip(1));
            steps.push(Step {
                name: first_word,
                manner,
                lines: Vec::new(),
            });
            content = rest;
        }
        for piece in content
            .split('|')
            .map(str::trim)
            .filter(|piece| !piece.is_empty())
        {
            steps.last_mut().unwrap().lines.push(piece);
        }
    }
    steps
}

/// What a sender can refer to.
pub struct Known {
    /// The ids of the master's connections, in the order in which they were added.
    pub ids: Vec<Uuid>,
    /// The connections at the base revision.
    pub at_base: foldhash::HashMap<Uuid, Fields>,
}

impl Known {
    /// A number past the last names a connection that the project has never had.
    fn id(&self, number: &str) -> Uuid {
        let index = number.parse::<usize>().unwrap() - 1;
        self.ids.get(index).copied().unwrap_or(Uuid::max())
    }
}

pub fn document(step: &Step<'_>, role: &str, known: &Known) -> Result<Document, Vec<Diagnostic>> {
    if step.manner.is_csv {
        let list = WeldList::from_csv(step.lines.join("\n").as_bytes(), None, "")?;
        return Ok(list.read(role, &Default::default())?.document);
    }
    if step.manner.is_edits {
        let list: Vec<Edit> = step.lines.iter().map(|line| edit(line, known)).collect();
        return edits::read(&list, step.manner.base.unwrap(), role, &known.at_base);
    }
    let mut document = Document::default();
    for (number, line) in (1..).zip(&step.lines) {
        let position = Some(Position {
            line: number,
            column: 1,
        });
        let words: Vec<&str> = line.split_whitespace().collect();
        add_line(&mut document, &words, position, known);
    }
    Ok(document)
}

fn edit(line: &str, known: &Known) -> Edit {
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        ["delete", number] => Edit::Delete {
            connection: known.id(number),
        },
        ["unset", number, field] => Edit::Unset {
            connection: known.id(number),
            field: field.into(),
        },
        ["set", number, assignment] => {
            let (field, json) = assignment.split_once('=').unwrap();
            Edit::Set {
                connection: known.id(number),
                field: field.into(),
                value: json.parse().unwrap(),
            }
        }
        _ => panic!("{line} is no edit"),
    }
}

fn add_line(document: &mut Document, words: &[&str], position: Option<Position>, known: &Known) {
    match words {
        ["row", count, words @ ..] => {
            for number in 1..=count.parse().unwrap() {
                let words: Vec<String> = words.iter().map(|word| in_row(word, number)).collect();
                let words: Vec<&str> = words.iter().map(String::as_str).collect();
                add_line(document, &words, position, known);
            }
        }
        ["root", assignments @ ..] => document.root = fields(assignments),
        ["group", partners, assignments @ ..] => {
            open_group(document, partners, assignments, position)
        }
        ["map", pairs @ ..] => {
            for (pid, label) in pairs.iter().map(|pair| pair.split_once('=').unwrap()) {
                document
                    .part_map
                    .push((Part::Pid(pid.parse().unwrap()), Part::labelled(label)));
            }
        }
        ["part", id, assignments @ ..] => {
            let mut item = Item::from([("id".to_owned(), (*id).into())]);
            for (field, json) in assignments.iter().map(|pair| pair.split_once('=').unwrap()) {
                item.insert(field.into(), json.parse().unwrap());
            }
            document
                .structure
                .get_or_insert_default()
                .items
                .insert(format!("part {id}"), item);
        }
        [label, assignments @ ..] => {
            if document.groups.is_empty() {
                open_group(document, "A,B", &[], position);
            }
            let mut connection = connection(label, assignments, known);
            let group = document.groups.last_mut().unwrap();
            group.members.end += 1;
            connection.position = position;
            connection
                .fields
                .set(Field::PARTNERS, Value::Partners(group.partners.clone()));
            document.connections.push(connection);
        }
        [] => {}
    }
}

fn in_row(word: &str, number: u32) -> String {
    let Some((x, y)) = word.strip_prefix("at=").and_then(|at| at.split_once(',')) else {
        return word.replace('#', &number.to_string());
    };
    let x = x.parse::<f64>().unwrap() + 40.0 * f64::from(number - 1);
    format!("at={x},{y}")
}

/// `-` is a group that names no partners.
fn open_group(
    document: &mut Document,
    partners: &str,
    assignments: &[&str],
    position: Option<Position>,
) {
    let (pids, others): (Vec<&str>, Vec<&str>) = assignments
        .iter()
        .partition(|text| text.starts_with("pid["));
    let mut fields = fields(&others);
    for (name, pid) in pids.iter().map(|text| text.split_once('=').unwrap()) {
        fields.set(name.parse().unwrap(), Value::Integer(pid.parse().unwrap()));
    }
    let next = document.connections.len();
    document.groups.push(Group {
        partners: partners.trim_start_matches('-').parse().unwrap(),
        fields,
        members: next..next,
        position,
    });
}

fn connection(label: &str, assignments: &[&str], known: &Known) -> Connection {
    let mut stamp = None;
    let mut spelt_out = Vec::new();
    if label != "-" {
        spelt_out.push(format!("label={label}"));
    }
    if !assignments
        .iter()
        .any(|assignment| assignment.starts_with("type="))
    {
        spelt_out.push("type=spotweld".into());
    }
    for assignment in assignments {
        match assignment.split_once('=').unwrap() {
            ("at", xy) if xy.contains(',') => spelt_out.push(format!("geometry=[{xy},0]")),
            ("line", xs) => {
                let points: Vec<String> = xs.split(',').map(|x| format!("[{x},0,0]")).collect();
                spelt_out.push(format!("geometry=[[{}]]", points.join(",")));
            }
            ("at", x) => spelt_out.push(format!("geometry=[{x},0,0]")),
            ("diameter", size) => spelt_out.push(format!("spotweld.diameter={size}")),
            ("stamp", text) => {
                let (number, revision) = text.split_once('@').unwrap();
                stamp = Some(Stamp {
                    id: known.id(number),
                    revision: revision.parse().unwrap(),
                });
            }
            _ => spelt_out.push((*assignment).into()),
        }
    }
    let fields = fields(&spelt_out);
    Connection {
        dimension: fields.dimension(),
        fields,
        stamp,
        ..Connection::default()
    }
}

/// The fields with the elements that hold them, as a file would have them.
fn fields(assignments: &[impl AsRef<str>]) -> Fields {
    let mut given = serde_json::Map::new();
    for assignment in assignments {
        let (name, text) = assignment.as_ref().split_once('=').unwrap();
        let value = rules::parse_typed(&name.parse().unwrap(), text).unwrap();
        given.insert(name.into(), value.to_json());
    }
    let added = edits::read(&[Edit::Add { fields: given }], 0, "", &Default::default()).unwrap();
    added.connections[0].fields.clone()
}
