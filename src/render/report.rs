//! What became of a contribution, and what to do next.

use anyhow::Result;
use jointbase_core::merge::{Conflict, ConflictKind, Matches, Pair};
use jointbase_store::{BaseQuestion, Report, Status, StoredConflict, Summary};

use super::{base, count, differences, list};
use crate::context::{Context, Exit, note};

const LISTED_PAIRS: usize = 30;

/// Prints the report, and gives the exit code that goes with it.
pub fn report(context: &Context, project: &str, report: &Report) -> Result<Exit> {
    if !context.json {
        report.summary.warnings.iter().for_each(note);
    }
    context.show(report, |report| report_text(project, report))?;
    Ok(if report.status == Status::Conflicted {
        Exit::Conflicts
    } else {
        Exit::Done
    })
}

/// Each line but the first is indented.
pub fn conflict(stored: &StoredConflict) -> String {
    let Conflict {
        kind,
        candidates,
        pairs,
        ..
    } = &stored.conflict;
    let id = stored.id.map(|id| format!(" {id}")).unwrap_or_default();
    let mut text = format!("Conflict{id} ({}): {}.", kind.name(), stored.message);
    if pairs.len() > 1 {
        text += &proposed_pairs(pairs);
    } else if !candidates.is_empty() {
        text += &format!(" Their ids: {}", list(candidates));
    }
    text
}

fn proposed_pairs(pairs: &[Pair]) -> String {
    let mut text = String::new();
    for (number, pair) in (1..).zip(pairs).take(LISTED_PAIRS) {
        text += &format!("\n    {number}. {} is ", pair.incoming);
        match (&pair.master, pair.connection, pair.distance) {
            (Some(master), Some(id), Some(distance)) => {
                text += &format!("{master}, {distance:.1} mm away ({id})");
            }
            _ => text += "new",
        }
    }
    if pairs.len() > LISTED_PAIRS {
        text += &format!(
            "\n    and {} more, which --json lists",
            pairs.len() - LISTED_PAIRS
        );
    }
    text
}

/// The answers that these conflicts take.
fn how_to_resolve(project: &str, number: i32, conflicts: &[StoredConflict]) -> String {
    let any = |is: fn(&Conflict) -> bool, text: &'static str| {
        if conflicts.iter().any(|stored| is(&stored.conflict)) {
            text
        } else {
            ""
        }
    };
    let both = any(|conflict| conflict.allows_both, "|both");
    let value = any(
        |conflict| conflict.kind != ConflictKind::Delete,
        " (or --value VALUE)",
    );
    let role = any(|conflict| !conflict.owners.is_empty(), " --role OWNER");

    let pairs = any(
        |conflict| conflict.pairs.len() > 1,
        "\nOf pairs, incoming accepts them, both says that all are new, master drops them, and --value 2=ID,3=new corrects some.",
    );
    format!(
        "Next: jointbase resolve {project} {number} --take master|incoming{both}{value}{role} [--conflict ID]{pairs}"
    )
}

pub fn report_text(project: &str, report: &Report) -> String {
    let mut lines = Vec::new();
    let changes = report
        .changes
        .as_deref()
        .map(differences)
        .unwrap_or_default();
    if !changes.is_empty() {
        lines.push(changes.trim_end().to_owned());
    }
    let question = base_question(report);
    let mut conflicts: Vec<&StoredConflict> = report.conflicts.iter().collect();
    let mut indented = details(&report.summary);
    if let Some(question) = question {
        let example = conflicts.iter().find(|stored| lacks_base(stored)).copied();
        indented.extend(base::question(question, example));
        conflicts.retain(|stored| !lacks_base(stored));
    }
    indented.extend(conflicts.iter().map(|stored| conflict(stored)));
    lines.push(headline(
        report,
        &reason_for_hold(question.is_some(), conflicts.len()),
    ));
    lines.extend(indented.iter().map(|line| format!("  {line}")));

    match (report.contribution, report.status, question) {
        (Some(number), _, Some(question)) => {
            lines.push(base::how_to_answer(project, number, question))
        }
        (Some(number), Status::Conflicted, None) => {
            lines.push(how_to_resolve(project, number, &report.conflicts))
        }
        (Some(number), Status::Proposed, None) => lines.push(format!(
            "Next: jointbase accept {project} {number}, or jointbase reject {project} {number}"
        )),
        _ => {}
    }
    lines.join("\n")
}

fn lacks_base(stored: &StoredConflict) -> bool {
    let Conflict {
        kind,
        field,
        base_text,
        ..
    } = &stored.conflict;
    matches!(kind, ConflictKind::Field | ConflictKind::Delete)
        && field.is_some()
        && base_text == "unknown"
}

/// It is moot once its conflicts have been answered one by one.
fn base_question(report: &Report) -> Option<&BaseQuestion> {
    if !report.conflicts.iter().any(lacks_base) {
        return None;
    }
    report.summary.base_question.as_ref()
}

fn reason_for_hold(asks_for_base: bool, conflicts: usize) -> String {
    match (asks_for_base, conflicts) {
        (true, 0) => "1 question".into(),
        (true, _) => format!("1 question and {}", count(conflicts, "conflict")),
        (false, _) => count(conflicts, "conflict"),
    }
}

fn headline(report: &Report, conflicts: &str) -> String {
    let Summary {
        added,
        changed,
        deleted,
        ..
    } = report.summary;
    let counts = format!("{added} added, {changed} changed, {deleted} deleted");
    let revision = report.revision;
    let subject = format!("Contribution {}", report.contribution.unwrap_or_default());
    match (report.status, report.dry_run) {
        (Status::Conflicted, true) => format!("Dry run: it would be held for {conflicts}."),
        (Status::Unchanged, true) => "Dry run: it would change nothing.".into(),
        (Status::Proposed, true) => format!("Dry run: it would be held for review, with {counts}."),
        (_, true) => format!("Dry run: it would land with {counts}."),
        (Status::Merged, _) => {
            format!("{subject} is merged: {counts}. The master is at revision {revision}.")
        }
        (Status::Unchanged, _) => {
            format!("{subject} has nothing new. The master stays at revision {revision}.")
        }
        (Status::Conflicted, _) => {
            format!("{subject} is held for {conflicts}. Nothing of it has landed yet.")
        }
        (Status::Proposed, _) => format!("{subject} is held for review: {counts}."),
        (status, _) => format!("{subject} is {}. It stays on record.", status.name()),
    }
}

fn details(summary: &Summary) -> Vec<String> {
    let Matches {
        stamp,
        place,
        label,
        ident,
        nearest,
        pattern,
    } = summary.matched;
    let steps = [
        (stamp, "stamp"),
        (place, "place"),
        (label, "label"),
        (ident, "ident"),
        (nearest, "nearness"),
        (pattern, "pattern"),
    ];
    let matched = list(
        steps
            .iter()
            .filter(|(number, _)| *number > 0)
            .map(|(number, step)| format!("{number} by {step}")),
    );
    let census = summary.census.as_ref();
    let unread = census
        .map(|census| {
            list(
                census
                    .unread
                    .iter()
                    .map(|(kind, number)| format!("{number} {kind}")),
            )
        })
        .filter(|text| !text.is_empty());
    let lines = [
        census.map(|own| {
            format!(
                "Read {}.",
                list(
                    [
                        (own.parts, "part"),
                        (own.occurrences, "occurrence"),
                        (own.usages, "usage"),
                        (own.joints, "joint")
                    ]
                    .map(|(number, noun)| count(number, noun))
                )
            )
        }),
        unread.map(|kinds| format!("Not read, but kept in the original: {kinds}.")),
        (!matched.is_empty()).then(|| format!("Matched {matched}.")),
        (summary.behind > 0).then(|| {
            format!(
                "Behind the master in {}; the master's stay.",
                count(summary.behind, "value")
            )
        }),
        (summary.aliases > 0)
            .then(|| format!("Learned {} of parts.", count(summary.aliases, "other name"))),
    ];
    let ignored = summary.ignored.iter().map(|ignored| {
        let field = ignored
            .field
            .as_ref()
            .map(|field| format!("{field} "))
            .unwrap_or_default();
        format!(
            "Ignored, as {} owns it: {}: {field}{}.",
            ignored.owners.join(" or "),
            ignored.subject,
            ignored.incoming
        )
    });
    lines.into_iter().flatten().chain(ignored).collect()
}
