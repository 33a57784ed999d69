//! Writes a plan as JSON, CSV, KUKA KRL or ABB RAPID.

use std::collections::BTreeSet;

use foldhash::HashSet;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use uuid::Uuid;

use super::{Change, Operation, Plan, Pose};
use jointbase_formats::lists::{csv_text, guarded};

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, strum::IntoStaticStr,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Language {
    #[default]
    Json,
    Csv,
    Krl,
    Rapid,
}

impl Language {
    pub const ALL: &[Self] = &[Self::Json, Self::Csv, Self::Krl, Self::Rapid];

    pub fn name(self) -> &'static str {
        self.into()
    }
}

const CAUTION: &str = "Input for offline programming. Reach and collisions are not checked.";
/// KRL allows 24 characters in a name, and RAPID 32.
const NAME_LENGTH: usize = 24;

fn identifier(text: &str, length: usize) -> String {
    let words = Vec::from_iter(
        text.split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|word| !word.is_empty()),
    );
    words
        .join("_")
        .to_uppercase()
        .chars()
        .take(length)
        .collect::<String>()
        .trim_end_matches('_')
        .into()
}

fn ending(digest: &[u8]) -> String {
    digest
        .iter()
        .take(5)
        .filter_map(|byte| char::from_digit(u32::from(byte % 36), 36))
        .collect::<String>()
        .to_uppercase()
}

/// A key that does not fit a name as it stands gets an ending of its own, so that no selection changes what a name means.
fn program_name(key: &str) -> String {
    match identifier(key, NAME_LENGTH - 8) {
        whole if whole.eq_ignore_ascii_case(key) => format!("JB_{whole}"),
        _ => format!(
            "JB_{}_{}",
            identifier(key, NAME_LENGTH - 12),
            ending(&Sha256::digest(key))
        ),
    }
}

/// A name that no other has, whatever the letter case. It leaves room for a pose's number.
///
/// Its ending follows from the connection and the step, so it depends neither on the order nor on the selection.
pub(super) fn operation_name(
    label: Option<&str>,
    id: Uuid,
    step: &str,
    taken: &mut HashSet<String>,
) -> String {
    let named = |attempt: u32| {
        let digest = Sha256::new()
            .chain_update(id)
            .chain_update(step)
            .chain_update(attempt.to_le_bytes())
            .finalize();
        format!(
            "P{}_{}",
            identifier(label.unwrap_or_default(), 10),
            ending(&digest)
        )
    };
    (0..)
        .map(named)
        .find(|name| taken.insert(name.clone()))
        .unwrap_or_default()
}

/// One line of plain ASCII, which no controller can take for anything but a comment.
fn comment(text: &str) -> String {
    text.chars()
        .map(|c| {
            if c.is_ascii_graphic() || c == ' ' {
                c
            } else {
                '?'
            }
        })
        .take(110)
        .collect()
}

fn fixed(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    if text.parse() == Ok(0.0) {
        text.trim_start_matches('-').into()
    } else {
        text
    }
}

impl Operation {
    /// Its poses in the order in which they are reached, each with its name and its kind.
    fn targets(&self) -> Vec<(String, &'static str, Pose)> {
        let name = |number| {
            if self.poses.len() == 1 {
                self.name.clone()
            } else {
                format!("{}_{number}", self.name)
            }
        };
        let work = (1..)
            .zip(&self.poses)
            .map(|(number, pose)| (name(number), "work", *pose));
        let [approach, retract] = [
            (self.approach, 'A', "approach"),
            (self.retract, 'R', "retract"),
        ]
        .map(|(pose, letter, kind)| {
            pose.map(|pose| (format!("{}_{letter}", self.name), kind, pose))
        });
        approach.into_iter().chain(work).chain(retract).collect()
    }

    fn description(&self) -> String {
        let change = self
            .change
            .map(|change| format!("({})", change.name()))
            .unwrap_or_default();
        let words = [
            &self.process[..],
            self.label.as_deref().unwrap_or_default(),
            &self.step,
            &change,
        ];
        Vec::from_iter(words.into_iter().filter(|word| !word.is_empty())).join(" ")
    }
}

/// The names and contents of the files. `name` is for a single program, in place of one made from the project's.
pub fn files(
    plan: &Plan,
    language: Language,
    name: Option<&str>,
) -> Result<Vec<(String, String)>, String> {
    let whole = |content| {
        Ok(vec![(
            format!("{}-robot.{}", plan.project, language.name()),
            content,
        )])
    };
    match language {
        Language::Json => {
            return whole(serde_json::to_string_pretty(plan).unwrap_or_default() + "\n");
        }
        Language::Csv => return whole(csv(plan)),
        _ if plan.without_normal.is_empty() => {}
        _ => {
            let listed = plan
                .without_normal
                .iter()
                .map(|note| format!("\n  {}", note.message))
                .collect::<String>();
            return Err(format!(
                "a robot program needs an orientation for every pose; give a default normal (--default-normal), or leave these out:{listed}"
            ));
        }
    }
    // Neither language has a keyword with a digit or this beginning.
    let is_legal = |name: &&str| {
        name.len() <= NAME_LENGTH
            && name.starts_with(|c: char| c.is_ascii_alphabetic())
            && identifier(name, NAME_LENGTH).eq_ignore_ascii_case(name)
            && !RESERVED
                .split(' ')
                .any(|word| word.eq_ignore_ascii_case(name))
    };
    if name.is_some_and(|name| !is_legal(&name) || plan.programs.len() > 1) {
        return Err(format!(
            "a file name serves for one program only, and must be up to {NAME_LENGTH} letters, digits and _ that are no keyword; or give a folder"
        ));
    }
    let (mut files, mut taken) = (Vec::new(), HashSet::default());
    let programs = Vec::from_iter(plan.operations.chunk_by(|a, b| a.program == b.program));
    for operations in if programs.is_empty() {
        vec![&[][..]]
    } else {
        programs
    } {
        let key = operations
            .first()
            .map(|first| &first.program)
            .filter(|key| *key != "all");
        let stem = key.map_or_else(
            || format!("JB_{}", identifier(&plan.project, NAME_LENGTH - 8)),
            |key| program_name(key),
        );
        let mut names =
            std::iter::once(stem.clone()).chain((2..).map(|number| format!("{stem}_{number}")));
        let name = name
            .map(String::from)
            .or_else(|| names.find(|name| taken.insert(name.clone())))
            .unwrap_or_default();
        let mut header = vec![
            format!(
                "From jointbase: project {}, revision {}",
                plan.project, plan.revision
            ),
            CAUTION.into(),
        ];
        header.extend(
            key.map(|key| format!("Program: {key}")).into_iter().chain(
                plan.since
                    .map(|since| format!("Only what differs from revision {since}")),
            ),
        );
        header.extend(
            plan.skipped
                .iter()
                .map(|note| format!("Left out: {}", note.message)),
        );
        files.extend(if language == Language::Krl {
            krl(&name, &header, operations)
        } else {
            rapid(&name, &header, operations)
        });
    }
    Ok(files
        .into_iter()
        .map(|(name, lines): (_, Vec<String>)| (name, lines.join("\r\n") + "\r\n"))
        .collect())
}

/// Keywords of either language that someone might name a file.
const RESERVED: &str = "def end data if for loop case switch test wait lin ptp circ frame pos axis int real bool module proc func record return \
                        exit stop const var pers local global default error trap with do to in out on off not and or when while until repeat goto";

/// The declarations and the motions. A removed operation has only its comment.
fn body(
    operations: &[Operation],
    mark: &str,
    declare: impl Fn(&str, &Pose) -> String,
    travel: impl Fn(&str, bool) -> String,
) -> [Vec<String>; 2] {
    let [mut declarations, mut motions] = [Vec::new(), Vec::new()];
    for operation in operations {
        // With the name first, no label can turn the comment into KRL's `;FOLD`.
        motions.push(format!(
            "{mark} {}",
            comment(&format!("{}: {}", operation.name, operation.description()))
        ));
        if operation.change == Some(Change::Removed) {
            continue;
        }
        for (index, (name, _, pose)) in operation.targets().iter().enumerate() {
            declarations.push(declare(name, pose));
            motions.push(travel(name, index == 0));
        }
    }
    [declarations, motions]
}

fn lines(parts: &[&[String]]) -> Vec<String> {
    parts.concat()
}

fn krl(name: &str, header: &[String], operations: &[Operation]) -> Vec<(String, Vec<String>)> {
    let declare = |name: &str, pose: &Pose| {
        let ([x, y, z], [a, b, c]) = (
            pose.position.map(|value| fixed(value, 3)),
            pose.abc().unwrap_or_default().map(|value| fixed(value, 5)),
        );
        format!("  DECL FRAME {name}={{X {x},Y {y},Z {z},A {a},B {b},C {c}}}")
    };
    let [declarations, motions] = body(operations, "  ;", declare, |name, is_first| {
        format!("  {} {name}", if is_first { "PTP" } else { "LIN" })
    });
    let header = Vec::from_iter(header.iter().map(|line| format!("  ; {}", comment(line))));
    let start = [
        "  ; Set $TOOL and $BASE, and add the process commands.",
        "  BAS(#INITMOV,0)",
        "  PTP $AXIS_ACT",
    ]
    .map(String::from);
    vec![
        (
            format!("{name}.src"),
            lines(&[
                &[format!("DEF {name}()")],
                &header,
                &start,
                &motions,
                &["END".into()],
            ]),
        ),
        (
            format!("{name}.dat"),
            lines(&[
                &[format!("DEFDAT {name}")],
                &header[..2],
                &declarations,
                &["ENDDAT".into()],
            ]),
        ),
    ]
}

fn rapid(name: &str, header: &[String], operations: &[Operation]) -> Vec<(String, Vec<String>)> {
    let declare = |name: &str, pose: &Pose| {
        let (place, turn) = (
            pose.position.map(|value| fixed(value, 3)),
            pose.quaternion
                .unwrap_or_default()
                .map(|value| fixed(value, 8)),
        );
        format!(
            "  LOCAL CONST robtarget {name}:=[[{}],[{}],[0,0,0,0],[9E9,9E9,9E9,9E9,9E9,9E9]];",
            place.join(","),
            turn.join(",")
        )
    };
    let travel = |name: &str, is_first| {
        format!(
            "    {} {name},v100,fine,tool0;",
            if is_first { "MoveJ" } else { "MoveL" }
        )
    };
    let [declarations, motions] = body(operations, "    !", declare, travel);
    let header = Vec::from_iter(header.iter().map(|line| format!("  ! {}", comment(line))));
    let start = [
        "    ! Set tool, work object and configurations, and add the process commands.",
        "    ConfJ\\Off;",
        "    ConfL\\Off;",
    ]
    .map(String::from);
    let end = ["  ENDPROC", "ENDMODULE"].map(String::from);
    vec![(
        format!("{name}.mod"),
        lines(&[
            &[format!("MODULE {name}")],
            &header,
            &declarations,
            &[format!("  PROC {name}_Path()")],
            &start,
            &motions,
            &end,
        ]),
    )]
}

/// One row for each pose.
fn csv(plan: &Plan) -> String {
    let keys = |of: fn(&Operation) -> &std::collections::BTreeMap<String, serde_json::Value>| {
        BTreeSet::from_iter(
            plan.operations
                .iter()
                .flat_map(move |operation| of(operation).keys()),
        )
    };
    let (parameters, attributes) = (
        keys(|operation| &operation.parameters),
        keys(|operation| &operation.attributes),
    );
    let fixed_headings =
        "program name connection label step process partners change pose x y z qw qx qy qz a b c"
            .split(' ')
            .map(String::from);
    let header = fixed_headings
        .chain(parameters.iter().map(|key| key.to_string()))
        .chain(attributes.iter().map(|key| format!("custom.{key}")));
    let cell = |value: Option<&serde_json::Value>| {
        value
            .map(|value| value.as_str().map_or_else(|| value.to_string(), guarded))
            .unwrap_or_default()
    };
    let rows = plan.operations.iter().flat_map(|operation| {
        operation
            .targets()
            .into_iter()
            .map(move |target| (operation, target))
    });
    let rows = rows.map(|(operation, (name, kind, pose))| {
        let partners =
            Vec::from_iter(operation.partners.iter().map(ToString::to_string)).join(", ");
        let (id, label, change) = (
            operation.connection.to_string(),
            operation.label.as_deref().unwrap_or_default(),
            operation.change.map_or("", Change::name),
        );
        let texts = [
            &operation.program,
            &name,
            &id,
            label,
            &operation.step,
            &operation.process,
            &partners,
            change,
            kind,
        ]
        .map(guarded);
        let turn = pose
            .quaternion
            .zip(pose.abc())
            .map_or(vec![String::new(); 7], |(q, abc)| {
                q.iter().chain(&abc).map(|value| fixed(*value, 8)).collect()
            });
        let values = parameters
            .iter()
            .map(|key| operation.parameters.get(*key))
            .chain(attributes.iter().map(|key| operation.attributes.get(*key)));
        texts
            .into_iter()
            .chain(pose.position.map(|value| value.to_string()))
            .chain(turn)
            .chain(values.map(cell))
            .collect()
    });
    csv_text(std::iter::once(header.collect()).chain(rows))
}
