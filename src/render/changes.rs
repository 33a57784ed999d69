//! Differences, one paragraph for each connection.

use jointbase_core::diff::{ChangeKind, Difference, FieldDifference};

fn field(change: ChangeKind, field: &FieldDifference) -> String {
    let FieldDifference {
        field: name,
        before_text: before,
        after_text: after,
        summary,
        patch,
        ..
    } = field;
    if let Some(patch) = patch {
        return format!("    {name}:\n")
            + &patch
                .lines()
                .map(|line| format!("        {line}\n"))
                .collect::<String>();
    }
    match (change, summary) {
        (ChangeKind::Added, _) => format!("    {name}: {after}\n"),
        (ChangeKind::Deleted, _) => format!("    {name}: {before}\n"),
        (ChangeKind::Changed, Some(summary)) => {
            format!("    {name}: {before} -> {after} ({summary})\n")
        }
        (ChangeKind::Changed, None) => format!("    {name}: {before} -> {after}\n"),
    }
}

pub fn differences(differences: &[Difference]) -> String {
    let paragraph = |difference: &Difference| {
        let sign = match difference.change {
            ChangeKind::Added => '+',
            ChangeKind::Changed => '~',
            ChangeKind::Deleted => '-',
        };
        let fields = difference
            .fields
            .iter()
            .map(|changed| field(difference.change, changed));
        format!(
            "{sign} {}\n{}",
            difference.subject,
            fields.collect::<String>()
        )
    };
    differences.iter().map(paragraph).collect()
}
