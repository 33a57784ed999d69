//! The laws of merging, over generated documents of every connection type.

use jointbase_core::model::{Field, Fields, Value};
use jointbase_core::{Diagnostic, rules, xmcf};
use jointbase_store::{Answer, Report, Status};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::generator::{Generator, connection_types, plain_file};
use crate::respell::respell;
use crate::support::{Bench, seeded};

/// Stands for one connection. A failing body shrinks to the fewest of them.
#[derive(Clone, Debug)]
struct Recipe {
    of_type: &'static str,
    seed: u64,
}

/// Stands for an edit of one field of one connection.
#[derive(Clone, Debug)]
struct Wish {
    connection: Index,
    field: Index,
    seed: u64,
}

#[derive(Clone, Debug)]
struct Change {
    connection: usize,
    field: Field,
    value: Value,
}

fn recipes(most: usize) -> impl Strategy<Value = Vec<Recipe>> {
    let types: Vec<_> = connection_types().map(|node| node.type_name()).collect();
    let recipe = (proptest::sample::select(types), any::<u64>())
        .prop_map(|(of_type, seed)| Recipe { of_type, seed });
    vec(recipe, 1..=most)
}

fn wishes(most: usize) -> impl Strategy<Value = Vec<Wish>> {
    let wish = any::<(Index, Index, u64)>().prop_map(|(connection, field, seed)| Wish {
        connection,
        field,
        seed,
    });
    vec(wish, 0..=most)
}

fn body(recipes: &[Recipe]) -> Vec<Fields> {
    let mut body = Vec::new();
    for (number, recipe) in (1..).zip(recipes) {
        let of_type = connection_types()
            .find(|node| node.type_name() == recipe.of_type)
            .unwrap();
        body.push(Generator::new(recipe.seed).connection(of_type, number));
    }
    body
}

/// The wishes that are valid edits, each of another connection.
fn changes(body: &[Fields], wishes: &[Wish]) -> Vec<Change> {
    let mut changes: Vec<Change> = Vec::new();
    for wish in wishes {
        let connection = wish.connection.index(body.len());
        let editable: Vec<&Field> = body[connection]
            .keys()
            .filter(|field| Generator::can_edit(field))
            .collect();
        if editable.is_empty() || changes.iter().any(|change| change.connection == connection) {
            continue;
        }
        let field = *wish.field.get(&editable);
        if let Some(value) = Generator::new(wish.seed).edit(&body[connection], field) {
            changes.push(Change {
                connection,
                field: field.clone(),
                value,
            });
        }
    }
    changes
}

fn with(body: &[Fields], changes: &[Change]) -> Vec<Fields> {
    let mut body = body.to_vec();
    for change in changes {
        body[change.connection].set(change.field.clone(), change.value.clone());
    }
    body
}

/// The master in the order of the generated body, with its appdata as a file has it: in no role.
fn master(bench: &Bench) -> Vec<Fields> {
    let read = xmcf::read(bench.export().as_bytes())
        .unwrap()
        .document
        .connections;
    let mut all: Vec<Fields> = read
        .into_iter()
        .map(|connection| connection.fields)
        .collect();
    all.sort_by_key(Fields::ident);
    all
}

#[track_caller]
fn assert_same(found: &[Fields], expected: &[Fields]) {
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        let differing: Vec<_> = found
            .zip(expected)
            .filter(|(field, a, b)| !Value::agree(field.node, *a, *b))
            .collect();
        assert!(differing.is_empty(), "{}: {differing:?}", expected.title());
    }
}

fn assert_round_trip(body: &[Fields]) {
    let bench = Bench::new();
    assert_eq!(
        bench.merge("design", &plain_file(body)).summary.added,
        body.len()
    );
    let mut faults = xmcf::validate(bench.export().as_bytes());
    faults.retain(Diagnostic::is_error);
    assert_eq!(faults, []);
    assert_same(&master(&bench), body);
}

#[test]
fn every_type_comes_out_as_it_went_in() {
    let recipes: Vec<Recipe> = connection_types()
        .map(|node| Recipe {
            of_type: node.type_name(),
            seed: 1,
        })
        .collect();
    assert_round_trip(&body(&recipes));
}

/// Each side's edits, without those that depend on an earlier one: the same field, or one that a rule ties to it.
fn independent(body: &[Fields], sides: &[Vec<Wish>]) -> Vec<Vec<Change>> {
    let mut kept: Vec<Vec<Change>> = Vec::new();
    for wishes in sides {
        let earlier = kept.concat();
        let mut own = changes(body, wishes);
        own.retain(|change| {
            let neighbours: Vec<&Change> = earlier
                .iter()
                .filter(|other| other.connection == change.connection)
                .collect();
            let mut all = body[change.connection].clone();
            all.set(change.field.clone(), change.value.clone());
            let alone = all.clone();
            for other in neighbours {
                let mut pair = alone.clone();
                pair.set(other.field.clone(), other.value.clone());
                all.set(other.field.clone(), other.value.clone());
                if other.field == change.field || !rules::violations(&pair).is_empty() {
                    return false;
                }
            }
            rules::violations(&all).is_empty()
        });
        kept.push(own);
    }
    kept
}

/// Where an incoming change has ended.
#[derive(Debug, PartialEq)]
enum End {
    Master,
    Conflict,
    Report,
}

/// Pushes `theirs` after `ours`, answers with the master, and says where each of `theirs` has ended.
fn ends(body: &[Fields], ours: &[Change], theirs: &[Change]) -> Vec<Option<End>> {
    let bench = Bench::new();
    bench.merge("design", &plain_file(body));
    bench.push("design base=1", &plain_file(&with(body, ours)));
    bench
        .project()
        .configure(b"[[owners]]\nfield = '*.material'\nroles = ['design']\nothers = 'ignore'")
        .unwrap();
    let held = bench.push("cae base=1", &plain_file(&with(body, theirs)));
    let report: Report = if held.status == Status::Conflicted {
        bench.resolve(&held, Answer::Master)
    } else {
        held.clone()
    };
    let master = master(&bench);
    let stored = bench.project().connections(1, &Default::default()).unwrap();

    let end = |change: &Change| {
        let ident = body[change.connection].ident();
        let id = stored
            .iter()
            .find(|stored| stored.version.fields.ident() == ident)
            .map(|stored| stored.id);
        let name = Some(change.field.to_string());
        let mut conflicts = held.conflicts.iter().map(|stored| &stored.conflict);
        if master[change.connection]
            .get(&change.field)
            .is_some_and(|landed| landed.same(&change.value))
        {
            Some(End::Master)
        } else if conflicts.any(|conflict| conflict.connection == id && conflict.field == name) {
            Some(End::Conflict)
        } else if report
            .summary
            .ignored
            .iter()
            .any(|ignored| ignored.connection == id && ignored.field == name)
        {
            Some(End::Report)
        } else {
            None
        }
    };
    theirs.iter().map(end).collect()
}

#[test]
fn each_of_the_three_ends_is_reached() {
    let body = body(&[Recipe {
        of_type: "gumdrop",
        seed: 1,
    }]);
    let change = |field: &str, value| Change {
        connection: 0,
        field: field.parse().unwrap(),
        value,
    };
    let ours = [change("gumdrop.diameter", Value::Real(30.0))];
    let theirs = [
        change("quality_control", Value::text("new")),
        change("gumdrop.diameter", Value::Real(40.0)),
        change("gumdrop.material", Value::text("new")),
    ];
    assert_eq!(
        ends(&body, &ours, &theirs),
        [Some(End::Master), Some(End::Conflict), Some(End::Report)]
    );
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn what_goes_in_comes_out_as_valid_xmcf(recipes in recipes(40)) {
        assert_round_trip(&body(&recipes));
    }

    #[test]
    fn a_respelt_file_or_export_is_unchanged(recipes in recipes(40), seed: u64) {
        let bench = Bench::new();
        let random = &mut fastrand::Rng::with_seed(seed);
        let file = plain_file(&body(&recipes));
        bench.merge("design source=cad", &file);
        let export = bench.export();
        bench.expect(Status::Unchanged, "design source=cad", &file);
        bench.expect(Status::Unchanged, "cae", &export);
        bench.expect(Status::Unchanged, "design source=cad complete", &respell(&file, false, random));
        bench.expect(Status::Unchanged, "cae complete", &respell(&export, true, random));
        bench.expect(Status::Unchanged, "planning", &respell(&export, false, random));
    }

    #[test]
    fn edits_of_different_fields_commute(recipes in recipes(8), sides in vec(wishes(8), 3)) {
        let mut bench = Bench::new();
        let body = body(&recipes);
        let sides = independent(&body, &sides);
        for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
            bench.merge("design", &plain_file(&body));
            for side in order {
                let how = ["design base=1", "cae base=1", "planning base=1"][side];
                bench.push(how, &plain_file(&with(&body, &sides[side])));
            }
            assert_same(&master(&bench), &with(&body, &sides.concat()));
            bench.start_over();
        }
    }

    #[test]
    fn every_change_lands_or_is_asked_about_or_is_reported(
        recipes in recipes(30),
        ours in wishes(15),
        others in wishes(25),
        disputed in 0..6usize,
    ) {
        let body = body(&recipes);
        let again = ours.iter().take(disputed).map(|wish| Wish { seed: !wish.seed, ..wish.clone() });
        let theirs: Vec<Wish> = again.chain(others).collect();
        let theirs = changes(&body, &theirs);
        for (change, end) in theirs.iter().zip(ends(&body, &changes(&body, &ours), &theirs)) {
            prop_assert!(end.is_some(), "{change:?} is lost");
        }
    }

    #[test]
    fn a_revision_exports_the_same_bytes_whatever_came_later(
        recipes in recipes(12),
        rounds in vec((wishes(6), any::<Index>()), 1..5),
    ) {
        let bench = Bench::new();
        let mut body = body(&recipes);
        let mut exports = Vec::new();
        for (number, (wishes, replaced)) in (100..).zip(&rounds) {
            bench.merge("design source=cad complete", &plain_file(&body));
            exports.push(bench.export());
            body = with(&body, &changes(&body, wishes));
            let gone = body.swap_remove(replaced.index(body.len()));
            body.push(Generator::new(0).connection(gone.connection_type().unwrap(), number));
        }
        bench.merge("design source=cad complete", &plain_file(&body));
        for (revision, export) in (1..).zip(exports) {
            prop_assert_eq!(bench.export_at(revision), export);
        }
    }
}
