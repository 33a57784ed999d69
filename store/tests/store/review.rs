//! Dry runs, proposals, owners, and answers to conflicts.

use jointbase_store::Status::{Conflicted, Merged, Proposed, Rejected, Unchanged, Withdrawn};
use jointbase_store::{Answer, Diff, ErrorKind, Report, Resolve, RevisionRef, Store};

use crate::support::*;

fn two(first: f64, second: f64) -> String {
    file(&[weld("W1", 0.0, first), weld("W2", 50.0, second)])
}

/// Both welds are 6 in the master and 7 in the held contribution.
fn disputed() -> (Bench, Report) {
    let bench = Bench::new();
    bench.merge("design source=cad", &two(5.0, 5.0));
    bench.merge("cae base=1", &two(6.0, 6.0));
    let held = bench.expect(Conflicted, "design source=cad", &two(7.0, 7.0));
    (bench, held)
}

#[test]
fn a_dry_run_shows_what_lands_and_stores_nothing() {
    let bench = Bench::new();
    bench.merge("design", &two(5.0, 5.0));
    let preview = bench.merge("cae source=deck base=1 dry-run", &two(5.0, 6.0));
    assert_eq!(
        (
            bench.project().head(),
            bench.project().count_contributions(&[]).unwrap()
        ),
        (1, 1)
    );
    bench.merge("cae source=deck base=1", &two(5.0, 6.0));
    assert_eq!(
        preview.changes.unwrap(),
        bench
            .project()
            .diff(&Diff {
                from: RevisionRef::Number(1),
                ..Diff::default()
            })
            .unwrap()
    );
}

#[test]
fn a_proposal_waits_and_may_get_conflicts_meanwhile() {
    let bench = Bench::new();
    bench.merge("design", &two(5.0, 5.0));
    let [first, second, third] = [6.0, 7.0, 8.0].map(|size| {
        bench
            .expect(Proposed, "cae base=1 propose", &two(size, 5.0))
            .contribution
            .unwrap()
    });
    assert_eq!(
        bench
            .project()
            .report(first)
            .unwrap()
            .changes
            .unwrap()
            .len(),
        1
    );
    assert_eq!(bench.project().accept(first).unwrap().status, Merged);
    assert_eq!(bench.project().accept(second).unwrap().status, Conflicted);
    assert_eq!(bench.project().withdraw(second).unwrap().status, Withdrawn);
    assert_eq!(bench.project().reject(third).unwrap().status, Rejected);
    assert!(bench.project().accept(third).is_err());
    assert_eq!(bench.column("spotweld.diameter"), ["6", "5"]);
    assert_eq!(
        bench.project().original(third).unwrap(),
        two(8.0, 5.0).as_bytes()
    );
}

#[test]
fn conflicts_are_answered_one_by_one_across_a_restart() {
    let (mut bench, held) = disputed();
    let first = Resolve {
        conflicts: vec![held.conflicts[0].id.unwrap()],
        ..answer(&held, Answer::Value("6.5".into()))
    };
    assert_eq!(bench.project().resolve(&first).unwrap().conflicts.len(), 1);
    assert_eq!(bench.project().head(), 2);
    bench.store = Store::open(bench.store.location()).unwrap();
    assert_eq!(
        bench
            .project()
            .resolve(&answer(&held, Answer::Value("-1".into())))
            .unwrap_err()
            .kind,
        ErrorKind::Invalid
    );
    let rest = Resolve {
        field: Some("*.diameter".into()),
        ..answer(&held, Answer::Master)
    };
    assert_eq!(bench.project().resolve(&rest).unwrap().status, Merged);
    assert_eq!(bench.column("spotweld.diameter"), ["6.5", "6"]);
    bench.expect(Unchanged, "design source=cad", &two(7.0, 7.0));
}

#[test]
fn an_answer_holds_only_for_the_value_that_it_was_given_against() {
    let (bench, held) = disputed();
    bench.merge("planning base=2", &two(9.0, 6.0));
    let again = bench.resolve(&held, Answer::Incoming);
    assert_eq!(
        Vec::from_iter(
            again
                .conflicts
                .iter()
                .map(|stored| &*stored.conflict.master_text)
        ),
        ["9 mm"]
    );
    bench.resolve(&again, Answer::Master);
    assert_eq!(bench.column("spotweld.diameter"), ["9", "7"]);
}

#[test]
fn only_an_owner_accepts_a_change_to_an_owned_field() {
    let bench = Bench::new();
    bench.merge("design", &two(5.0, 5.0));
    let owners = "[[owners]]\nfield = 'spotweld.diameter'\nroles = ['design']\n\
                  [[owners]]\nfield = 'geometry'\nroles = ['design']\nothers = 'ignore'";
    bench.project().configure(owners.as_bytes()).unwrap();
    let held = bench.expect(Conflicted, "cae base=1", &file(&[weld("W1", 1.5, 6.0)]));
    let accept_as = |role: &str| {
        bench.project().resolve(&Resolve {
            role: Some(role.into()),
            ..answer(&held, Answer::Incoming)
        })
    };
    assert_eq!(accept_as("cae").unwrap_err().kind, ErrorKind::Forbidden);
    assert_eq!(
        accept_as("design").unwrap().summary.ignored[0].incoming,
        "(1.5, 0, 0) mm"
    );
    assert_eq!(
        [
            &bench.column("spotweld.diameter")[0],
            &bench.column("geometry")[0]
        ],
        ["6", "(0, 0, 0)"]
    );
    assert_eq!(
        bench.project().settings_history().unwrap()[0].author,
        "tester"
    );
}
