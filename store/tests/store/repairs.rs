//! Reverts and relinks, and what sources remember after them.

use jointbase_core::edits::Edit;
use jointbase_core::merge::ConflictKind;
use jointbase_store::Status::{Conflicted, Merged, Unchanged};
use jointbase_store::{Answer, Filter, Log, Relink, Report, RevisionRef};

use crate::support::*;

const CAD: &str = "design source=cad";
const DIAMETER: &str = "spotweld.diameter";
const GUN: &str = "custom.planning.gun";

fn revert(bench: &Bench, role: &str, revision: i32) -> Report {
    bench
        .project()
        .revert(submission(role), &RevisionRef::Number(revision))
        .unwrap()
}

fn relink(bench: &Bench, relink: Relink) -> Report {
    bench
        .project()
        .relink(submission("design"), &relink)
        .unwrap()
}

fn join(bench: &Bench, keep: &str, twin: &str) -> Report {
    relink(
        bench,
        Relink::Join {
            keep: keep.into(),
            twin: twin.into(),
        },
    )
}

/// CAD has sent W, and planning has given it a gun.
fn started() -> Bench {
    let bench = Bench::new();
    bench.merge(CAD, &file(&[weld("W", 0.0, 5.0)]));
    bench.merge("planning", "label,gun\nW,G1\n");
    bench
}

#[test]
fn after_a_role_has_reverted_its_own_push_the_same_file_lands_again() {
    let bench = started();
    let changed = file(&[weld("W", 3.0, 6.0), weld("V", 500.0, 5.0)]);
    bench.merge(CAD, &changed);
    revert(&bench, "design", 3);
    assert_eq!(bench.column(DIAMETER), ["5"]);
    bench.merge(CAD, &changed);
    assert_eq!(bench.column(DIAMETER), ["6", "5"]);
}

#[test]
fn what_another_role_has_reverted_does_not_come_back_unasked() {
    let bench = started();
    let changed = file(&[weld("W", 0.0, 6.0), weld("V", 500.0, 5.0)]);
    bench.merge(CAD, &changed);
    revert(&bench, "cae", 3);
    let held = bench.expect(Conflicted, CAD, &changed);
    let kinds: Vec<_> = held.conflicts.iter().map(|own| own.conflict.kind).collect();
    assert_eq!(kinds, [ConflictKind::Field, ConflictKind::Delete]);
    bench.resolve(&held, Answer::Master);
    bench.expect(Unchanged, CAD, &changed);
    assert_eq!(bench.column(DIAMETER), ["5"]);
}

#[test]
fn a_revert_that_would_double_a_connection_asks() {
    let bench = started();
    let project = bench.project();
    let connection = project.connections(2, &Filter::default()).unwrap()[0].id;
    project
        .edit(submission("design base=2"), &[Edit::Delete { connection }])
        .unwrap();
    bench.merge("cae base=3", &file(&[weld("W", 0.0, 5.0)]));
    let held = revert(&bench, "design", 3);
    assert_eq!(held.conflicts[0].conflict.kind, ConflictKind::Identity);
    bench.resolve(&held, Answer::Incoming);
    assert_eq!(bench.column(GUN), ["\"G1\""]);
}

#[test]
fn one_authors_copy_does_not_undo_anothers_under_the_same_source_name() {
    let bench = Bench::new();
    bench.merge(CAD, &row(&[5.0, 4.0]));
    let export = bench.export();
    let push = |author, from: &str, to: &str| {
        let copy = export.replace(
            &format!("diameter=\"{from}\""),
            &format!("diameter=\"{to}\""),
        );
        bench
            .project_of(author)
            .push(submission("cae source=deck"), copy.into())
            .unwrap()
    };
    assert_eq!(push("first", "5", "6").status, Merged);
    assert_eq!(push("first", "5", "6.5").status, Merged);
    let held = push("second", "4", "7");
    assert_eq!(held.conflicts.len(), 1);
    bench.resolve(&held, Answer::Master);
    assert_eq!(bench.column(DIAMETER), ["6.5", "7"]);
}

#[test]
fn joined_twins_keep_the_fields_and_the_history_of_both_and_their_source_follows() {
    let bench = started();
    bench.merge(CAD, &file(&[weld("V", 300.0, 5.0)]));
    bench.merge("cae", "label,model\nV,M\n");
    assert_eq!(join(&bench, "W", "V").status, Merged);
    let columns =
        ["label", "geometry", GUN, "custom.cae.model"].map(|name| bench.column(name).join("|"));
    assert_eq!(columns, ["\"V\"", "(300, 0, 0)", "\"G1\"", "\"M\""]);

    let wanted = Log {
        connection: Some("V".into()),
        ..Log::default()
    };
    assert_eq!(bench.project().log(&wanted).unwrap().1, 5);
    bench.merge(
        "design source=cad complete",
        &file(&[weld("V", 300.0, 6.0)]),
    );
    assert_eq!(bench.column(DIAMETER), ["6"]);
    assert_eq!(bench.project().fsck().unwrap().problems, [""; 0]);
}

#[test]
fn twins_whose_values_differ_are_a_conflict() {
    let bench = started();
    bench.merge(CAD, &file(&[weld("V", 300.0, 7.0)]));
    let held = join(&bench, "W", "V");
    assert_eq!(held.conflicts[0].conflict.field.as_deref(), Some(DIAMETER));
    bench.resolve(&held, Answer::Incoming);
    assert_eq!(bench.column(DIAMETER), ["7"]);
}

#[test]
fn a_deleted_twin_gives_its_fields_to_the_one_that_lives() {
    let bench = started();
    let held = bench.push(
        "design source=cad complete",
        &file(&[weld("V", 300.0, 5.0)]),
    );
    bench.resolve(&held, Answer::Incoming);
    assert_eq!(join(&bench, "W", "V").status, Merged);
    assert_eq!(
        [bench.column("label"), bench.column(GUN)],
        [["\"V\""], ["\"G1\""]]
    );
}

#[test]
fn a_wrong_match_is_separated_and_its_source_follows_the_new_connection() {
    let bench = started();
    bench.merge(CAD, &file(&[weld("W", 60.0, 6.0)]));
    let separate = Relink::Separate {
        connection: "W".into(),
        revision: None,
    };
    assert_eq!(relink(&bench, separate).status, Merged);
    assert_eq!(bench.column("geometry"), ["(0, 0, 0)", "(60, 0, 0)"]);
    assert_eq!(bench.column(GUN), ["\"G1\"", "-"]);
    bench.merge("design source=cad complete", &file(&[weld("W", 61.0, 7.0)]));
    assert_eq!(bench.column(DIAMETER), ["5", "7"]);
}

#[test]
fn a_relink_that_makes_no_sense_is_refused() {
    let bench = started();
    let refusal = |relink| {
        bench
            .project()
            .relink(submission("design"), &relink)
            .unwrap_err()
            .message
    };
    assert!(
        refusal(Relink::Join {
            keep: "W".into(),
            twin: "W".into()
        })
        .contains("the same connection")
    );
    assert!(
        refusal(Relink::Separate {
            connection: "W".into(),
            revision: None
        })
        .contains("was added")
    );
}
