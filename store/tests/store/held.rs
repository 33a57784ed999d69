//! What a source says later outranks what is held of it, and answers can be changed.

use jointbase_store::Status::{Conflicted, Merged, Proposed, Unchanged, Withdrawn};
use jointbase_store::{Answer, Report, Resolve, Status};

use crate::support::*;

const CAD: &str = "design source=cad";
const DIAMETER: &str = "spotweld.diameter";

/// CAD has sent three welds of 5 mm, and CAE has made the first two 6.
fn started() -> Bench {
    let bench = Bench::new();
    bench.merge(CAD, &row(&[5.0; 3]));
    bench.merge("cae base=1", &row(&[6.0, 6.0, 5.0]));
    bench
}

fn status(bench: &Bench, report: &Report) -> Status {
    bench
        .project()
        .report(report.contribution.unwrap())
        .unwrap()
        .status
}

fn answer_one(bench: &Bench, held: &Report, index: usize, take: Answer) -> Report {
    let request = Resolve {
        conflicts: vec![held.conflicts[index].id.unwrap()],
        ..answer(held, take)
    };
    bench.project().resolve(&request).unwrap()
}

#[test]
fn a_nightly_push_leaves_one_open_question() {
    let bench = started();
    let nights =
        [4.0, 4.0, 4.5].map(|third| bench.expect(Conflicted, CAD, &row(&[5.5, 5.0, third])));
    assert_eq!(
        nights.each_ref().map(|night| status(&bench, night)),
        [Withdrawn, Withdrawn, Conflicted]
    );
    assert!(nights[2].summary.warnings[0].contains("outranks contribution 4"));
    assert_eq!(bench.project().open_conflicts(None).unwrap().len(), 1);
    bench.resolve(&nights[2], Answer::Master);
    assert_eq!(bench.column(DIAMETER), ["6", "6", "4.5"]);
}

#[test]
fn a_nightly_push_asks_about_a_moved_flange_once() {
    let bench = started();
    let moved = |third| {
        file(&[
            weld("", 50.0, 5.0),
            weld("", 90.0, 5.0),
            weld("", 130.0, third),
        ])
    };
    for third in [5.0, 4.0] {
        bench.expect(Conflicted, "planning source=cell", &moved(third));
    }
    assert_eq!(bench.project().open_conflicts(None).unwrap().len(), 1);
}

#[test]
fn what_has_been_taken_back_never_lands_and_the_rest_still_can() {
    let bench = started();
    let monday = bench.push(
        CAD,
        &file(&[
            weld("W1", 40.0, 5.5),
            weld("W3", 120.0, 4.0),
            weld("W9", 900.0, 5.0),
        ]),
    );
    bench.expect(Unchanged, CAD, &file(&[weld("W3", 120.0, 5.0)]));
    assert_eq!(bench.resolve(&monday, Answer::Incoming).status, Merged);
    assert_eq!(bench.column(DIAMETER), ["5.5", "6", "5", "5"]);
}

#[test]
fn what_is_left_without_a_conflict_waits_for_someone() {
    let bench = started();
    let monday = bench.push(CAD, &file(&[weld("W1", 40.0, 5.5), weld("W9", 900.0, 5.0)]));
    bench.expect(Unchanged, CAD, &row(&[5.0; 3]));
    assert_eq!(
        (status(&bench, &monday), bench.master().len()),
        (Proposed, 3)
    );
    assert_eq!(bench.resolve(&monday, Answer::Incoming).status, Merged);
    assert_eq!(bench.column(DIAMETER), ["6", "6", "5", "5"]);
}

#[test]
fn a_complete_file_takes_back_what_it_leaves_out() {
    let bench = started();
    let monday = bench.push(CAD, &file(&[weld("W1", 40.0, 5.5), weld("W9", 900.0, 5.0)]));
    bench.expect(Unchanged, "design source=cad complete", &row(&[5.0; 3]));
    let refusal = bench
        .project()
        .resolve(&answer(&monday, Answer::Master))
        .unwrap_err();
    assert_eq!(
        refusal.message,
        "contribution 3 is withdrawn; its source has pushed again since"
    );
}

#[test]
fn a_held_delete_does_not_land_once_the_source_has_the_connection_again() {
    let bench = started();
    let monday = bench.push("design source=cad complete", &row(&[5.5, 5.0]));
    bench.expect(Unchanged, CAD, &file(&[weld("W3", 120.0, 5.0)]));
    bench.resolve(&monday, Answer::Incoming);
    assert_eq!(bench.column(DIAMETER), ["5.5", "6", "5"]);
}

#[test]
fn answers_go_over_to_the_push_that_outranks_theirs() {
    let bench = started();
    let monday = bench.push(CAD, &row(&[5.5, 5.5, 5.0]));
    answer_one(&bench, &monday, 0, Answer::Incoming);
    let tuesday = bench.push(CAD, &row(&[5.5, 5.5, 4.0]));
    assert_eq!(tuesday.conflicts.len(), 1);
    assert_eq!(bench.push(CAD, &row(&[5.5, 5.0, 4.0])).status, Merged);
    assert_eq!(bench.column(DIAMETER), ["5.5", "6", "4"]);
}

#[test]
fn an_answer_can_be_changed_until_the_contribution_lands() {
    let bench = started();
    let held = bench.push(CAD, &row(&[5.5, 5.5, 5.0]));
    answer_one(&bench, &held, 0, Answer::Incoming);
    let changed = answer_one(&bench, &held, 0, Answer::Value("7".into()));
    assert_eq!(changed.conflicts, held.conflicts[1..]);
    assert!(changed.summary.warnings[0].ends_with("now have this answer instead: 1"));
    answer_one(&bench, &held, 1, Answer::Master);
    assert_eq!(bench.column(DIAMETER), ["7", "6", "5"]);
}

#[test]
fn changing_who_is_who_takes_away_the_conflicts_that_followed_from_it() {
    let bench = started();
    let held = bench.push("planning", &file(&[weld("", 48.0, 9.0)]));
    assert_eq!(
        answer_one(
            &bench,
            &held,
            0,
            Answer::Value(held.conflicts[0].conflict.candidates[0].to_string())
        )
        .status,
        Conflicted
    );
    assert_eq!(answer_one(&bench, &held, 0, Answer::Both).status, Merged);
    assert_eq!(bench.column(DIAMETER), ["6", "6", "5", "9"]);
}

#[test]
fn a_part_picks_its_conflicts() {
    let two_flanges = |size| {
        groups(&[
            group(&["A", "B"], &[weld("W", 0.0, size)]),
            group(&["A", "C"], &[weld("V", 900.0, size)]),
        ])
    };
    let bench = Bench::new();
    bench.merge(CAD, &two_flanges(5.0));
    bench.merge("cae base=1", &two_flanges(6.0));
    let held = bench.push(CAD, &two_flanges(7.0));
    let of_part = |part, take| bench.project().resolve_part(&answer(&held, take), part);
    assert!(of_part("Z", Answer::Master).is_err());
    assert_eq!(of_part("C", Answer::Incoming).unwrap().conflicts.len(), 1);
    of_part("A", Answer::Master).unwrap();
    assert_eq!(bench.column(DIAMETER), ["6", "7"]);
}

#[test]
fn an_answer_that_was_given_in_format_1_keeps_its_match() {
    let bench = started();
    let held = bench.push("planning", &file(&[weld("W3", 180.0, 9.0)]));
    assert_eq!(held.conflicts.len(), 2);
    // With so short a reach, matching by flange would now ask whether this is W3.
    bench.project().configure(b"reach = 10.0").unwrap();
    bench.database.execute(
        "UPDATE contributions SET terms = replace(terms, ',\"is_matched_by_flange\":true', '')",
    );
    assert_eq!(bench.resolve(&held, Answer::Incoming).status, Merged);
    assert_eq!(bench.column(DIAMETER), ["6", "6", "9"]);
}
