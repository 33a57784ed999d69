//! The merge, case by case, with no database. A case is a small text, and its snapshot is what came of it.
//!
//! ```text
//! base:     W at=0 diameter=5
//! master:   W diameter=6
//! incoming: W diameter=7
//! answer:   incoming
//! ```
//!
//! | Step | Is |
//! |---|---|
//! | `base` | a push from design's source `cad`, which must land |
//! | `master` | a push from cae, based on the head, which must land |
//! | `incoming` | a push from `cad`, whose outcome is shown |
//! | `answer` | `master`, `incoming`, `both`, `candidate N` or `value TEXT`, for every open conflict |
//! | `show` | lists the master's connections, with the fields that it names |
//! | `settings` | TOML |
//!
//! Words between a push's name and the colon change how it is made; see [`script::Manner`]. What follows the colon
//! is described in [`script`].

mod answers;
mod bases;
mod deletes;
mod fields;
mod flanges;
mod forms;
mod groups;
mod identity;
mod lines;
mod lists;
mod owners;
mod project;
mod script;
mod structure;

use std::fmt::Write;

use jointbase_core::merge::{Conflict, Take};
use project::{Project, Report};
use script::Step;

/// Runs a case, and says what came of each `incoming` and `answer`.
pub fn play(case: &str) -> String {
    let mut project = Project::default();
    let mut shown = String::new();
    for step in script::steps(case) {
        let mut report = match step.name {
            "settings" => {
                project.configure(&step.lines.join("\n"));
                continue;
            }
            "show" => {
                writeln!(
                    shown,
                    "master:\n  {}",
                    project.show(&step.lines).join("\n  ")
                )
                .unwrap();
                continue;
            }
            "answer" => {
                if let Some(digest) = &step.manner.digest_of_format_1 {
                    project.hold_as_in_format_1(digest);
                }
                project.answer(|conflict| answer(&step, conflict))
            }
            _ => project.push(&step),
        };
        if let Ok(report) = &mut report
            && step.manner.is_brief
        {
            report.differences.clear();
        }
        if matches!(step.name, "base" | "master") {
            let has_landed = report
                .as_ref()
                .is_ok_and(|report| report.conflicts.is_empty());
            assert!(
                has_landed,
                "the {} did not land: {}",
                step.name,
                describe(&report)
            );
        } else {
            writeln!(shown, "{}: {}", step.name, describe(&report)).unwrap();
        }
    }
    shown
}

fn answer(step: &Step<'_>, conflict: &Conflict) -> Result<Take, String> {
    let text = step.lines[0];
    match text.split_once(' ') {
        None => Ok(serde_json::from_value(text.into()).unwrap()),
        Some(("candidate", number)) => {
            let index = number.parse::<usize>().unwrap() - 1;
            conflict.typed(&conflict.candidates[index].to_string())
        }
        Some((_, value)) => conflict.typed(value),
    }
}

fn describe(report: &Result<Report, Vec<String>>) -> String {
    let lines = match report {
        Ok(report) => report_lines(report),
        Err(faults) => [vec!["refused".to_owned()], faults.clone()].concat(),
    };
    lines.join("\n  ")
}

fn report_lines(report: &Report) -> Vec<String> {
    let mut lines = vec![report.status.to_owned()];
    let counts = serde_json::to_value(report.matched).unwrap();
    for (step, count) in counts.as_object().unwrap() {
        if *count != 0 {
            lines.push(format!("matched by {step}: {count}"));
        }
    }
    if report.behind > 0 {
        lines.push(format!("behind: {}", report.behind));
    }
    for conflict in &report.conflicts {
        lines.push(format!("{} conflict: {conflict}", conflict.kind.name()));
        // Stored answers find their conflict by these two, so they must never change.
        let question = serde_json::to_string(&conflict.question).unwrap();
        lines.push(format!(
            "  stored as {question} against {}",
            conflict.against
        ));
        if let Some(revision) = conflict.master_revision {
            lines.push(format!("  the master's side is from revision {revision}"));
        }
    }
    if report.conflicts.is_empty() {
        for difference in &report.differences {
            lines.push(format!("{:?} {}", difference.change, difference.subject));
            for field in &difference.fields {
                lines.push(format!(
                    "  {}: {} -> {}",
                    field.field, field.before_text, field.after_text
                ));
            }
        }
    }
    for ignored in &report.ignored {
        let field = ignored.field.as_deref().unwrap_or("connection");
        let owners = ignored.owners.join(", ");
        lines.push(format!(
            "ignored for {owners}: {}: {field} {}",
            ignored.subject, ignored.incoming
        ));
    }
    lines.extend(report.warnings.iter().cloned());
    lines
}
