//! The question that a file with no base gets.

use jointbase_store::Status::{Conflicted, Merged, Unchanged};
use jointbase_store::{ErrorKind, Origin, Report, RevisionRef};

use crate::support::*;

const CAD: &str = "design source=cad";
const DIAMETER: &str = "spotweld.diameter";

/// CAD has sent four welds of 5 mm, and CAE has made the first two 6.
fn started() -> Bench {
    let bench = Bench::new();
    bench.merge(CAD, &row(&[5.0; 4]));
    bench.merge("cae base=1", &row(&[6.0, 6.0, 5.0, 5.0]));
    bench
}

fn answer_with(bench: &Bench, held: &Report, origin: Origin) -> Report {
    bench
        .project()
        .set_origin(held.contribution.unwrap(), &origin)
        .unwrap()
}

#[test]
fn the_revision_or_the_source_that_is_suggested_settles_all() {
    for origin in [
        Origin::Revision(RevisionRef::Number(1)),
        Origin::Source("cad".into()),
    ] {
        let bench = started();
        let held = bench.expect(Conflicted, "design source=v2", &row(&[5.0, 5.0, 5.0, 7.0]));
        let question = held.summary.base_question.as_ref().unwrap();
        assert_eq!(
            (
                question.conflicts,
                question.revision,
                question.source.as_deref()
            ),
            (3, 1, Some("cad"))
        );

        let landed = answer_with(&bench, &held, origin);
        assert_eq!((landed.status, landed.summary.behind), (Merged, 2));
        assert_eq!(bench.column(DIAMETER), ["6", "6", "5", "7"]);
        assert!(bench.project().open_conflicts(None).unwrap().is_empty());
        // The copy goes on by itself, and the one that it was made from undoes nothing of it.
        bench.merge("design source=v2", &row(&[5.0, 5.0, 5.0, 8.0]));
        bench.expect(Unchanged, CAD, &row(&[5.0; 4]));
    }
}

#[test]
fn a_base_leaves_the_real_conflicts() {
    let bench = started();
    let held = bench.push("design", &row(&[7.0, 5.0, 5.0, 5.0]));
    let rest = answer_with(&bench, &held, Origin::Source("cad".into()));
    assert_eq!(
        (rest.conflicts.len(), rest.summary.base_question),
        (1, None)
    );
    assert_eq!(rest.conflicts[0].conflict.base_text, "5 mm");
    let unknown = bench
        .project()
        .set_origin(3, &Origin::Source("deck".into()));
    assert_eq!(unknown.unwrap_err().kind, ErrorKind::NotFound);
}

#[test]
fn auto_takes_a_base_only_where_it_is_clear() {
    let bench = started();
    let mixed = bench.expect(
        Conflicted,
        "planning base=auto",
        &row(&[5.0, 6.0, 5.0, 7.0]),
    );
    assert_eq!(mixed.summary.base_question.unwrap().clear_origin(), None);
    let landed = bench.merge("planning base=auto", &row(&[5.0, 5.0, 5.0, 7.0]));
    assert!(landed.summary.warnings[0].contains("made from revision 1"));
    assert_eq!(bench.column(DIAMETER), ["6", "6", "5", "7"]);
}

#[test]
fn auto_takes_a_source_that_no_revision_is_like() {
    let bench = started();
    bench.merge(CAD, &row(&[5.0, 5.0, 4.0, 5.0]));
    let landed = bench.merge("design source=v2 base=auto", &row(&[5.0, 5.0, 4.0, 7.0]));
    assert!(landed.summary.warnings[0].contains("the source \"cad\""));
    assert_eq!(bench.column(DIAMETER), ["6", "6", "4", "7"]);
}

#[test]
fn a_tag_named_auto_is_a_tag() {
    let bench = started();
    bench.project().tag("auto", &RevisionRef::Head).unwrap();
    bench.merge("planning base=auto", &row(&[5.0; 4]));
    assert_eq!(bench.column(DIAMETER), ["5"; 4]);
}

#[test]
fn the_sources_are_listed_with_what_they_have() {
    let bench = started();
    bench.expect(Conflicted, "cae source=deck", &row(&[9.0]));
    let listed: Vec<_> = bench
        .project()
        .sources()
        .unwrap()
        .into_iter()
        .map(|own| (own.role, own.name, own.connections, own.held))
        .collect();
    assert_eq!(
        listed,
        [
            ("cae".into(), "deck".into(), 0, vec![3]),
            ("design".into(), "cad".into(), 4, vec![])
        ]
    );
}
