//! Findings and completeness.

use jointbase_core::check::{self, Inspection, Level, Product, Rule, Rules};
use uuid::Uuid;

use crate::support::*;

fn weld(label: &str, x: f64) -> String {
    point(
        label,
        &format!("{x} 0 0"),
        "<spotweld diameter='5'><normal_direction x='0' y='0' z='1'/></spotweld>",
    )
}

fn inspect(groups: &[(&str, String)], rules: &Rules) -> Inspection {
    let all = connections(&document(
        &(1..)
            .zip(groups)
            .map(|(id, (parts, own))| group(id, parts, own))
            .collect::<String>(),
    ));
    let subjects = Vec::from_iter((1..).map(Uuid::from_u128).zip(&all));
    check::inspect(
        &Product {
            revision: 1,
            connections: &subjects,
            structure: &Default::default(),
            is_from_file: &|_, _| false,
        },
        |_| true,
        rules,
    )
}

#[test]
fn each_rule_finds_its_fault_and_nothing_else() {
    let zero = weld("zero", 500.0).replace("z='1'", "z='0'");
    let groups = [
        (
            "A B",
            [
                weld("good", 0.0),
                weld("twin", 0.4),
                weld("first", 100.0),
                weld("tight", 114.0),
                weld("apart", 129.0),
                point("bare", "300 0 0", "<rivet/>"),
                zero,
            ]
            .concat(),
        ),
        ("A", weld("single", 600.0)),
        ("A B C D", weld("thick", 700.0)),
        // It is near the first weld, but on other sheets.
        ("X Y", weld("island", 5.0)),
    ];
    let found = |rules: &Rules| {
        Vec::from_iter(
            inspect(&groups, rules)
                .findings
                .into_iter()
                .map(|finding| format!("{} {}", finding.rule.name(), finding.label.unwrap())),
        )
    };
    let expected = [
        "duplicate twin",
        "pitch tight",
        "partners single",
        "sheets thick",
        "diameter bare",
        "direction bare",
        "plausibility zero",
        "island island",
    ];
    assert_eq!(
        (
            found(&Rules::default()),
            inspect(&groups, &Rules::default()).errors
        ),
        (expected.map(String::from).into(), 4)
    );
    let lenient = Rules {
        min_pitch: 10.0,
        max_sheets: 4,
        levels: [(Rule::Duplicate, Level::Off)].into(),
        ..Rules::default()
    };
    assert_eq!(found(&lenient), [&expected[2..3], &expected[4..]].concat());
}

#[test]
fn the_points_of_a_sequence_keep_their_distance_and_every_tight_weld_is_named() {
    let row = |spacing| {
        let line = "<loc_list><loc v='1'>0 0 0</loc><loc v='2'>60 0 0</loc></loc_list>";
        format!(
            "<connection_1d label='row'>{line}<sequence_connection_0d spacing='{spacing}'/></connection_1d>"
        )
    };
    let messages = |content: String| {
        let findings = inspect(&[("A B", content)], &Rules::default())
            .findings
            .into_iter();
        Vec::from_iter(
            findings
                .filter(|finding| matches!(finding.rule, Rule::Pitch | Rule::Duplicate))
                .map(|finding| finding.message),
        )
    };
    assert!(messages(row(5))[0].contains("its points are 5.00 mm apart"));
    assert!(messages(row(30) + &weld("on", 30.0))[0].contains("on: it is 0.00 mm from"));
    assert_eq!(messages(row(30) + &weld("between", 15.0)), [""; 0]);
    assert!(
        messages(weld("S1", 0.0) + &weld("S2", 20.0) + &weld("S3", 9.0))[1]
            .contains("11.00 mm from spot weld S2")
    );
}

#[test]
fn a_role_misses_only_what_the_type_can_have() {
    let groups = [(
        "A B",
        weld("weld", 0.0) + &line("bead", "0 9 0, 90 9 0", "<adhesive_line material='epoxy'/>"),
    )];
    let roles = inspect(&groups, &Rules::default()).completeness;
    let gaps = roles.iter().flat_map(|role| {
        role.lacking.iter().map(|lack| {
            format!(
                "{} {} {}",
                role.role,
                lack.label.as_ref().unwrap(),
                lack.fields.join(" ")
            )
        })
    });
    assert_eq!(
        Vec::from_iter(gaps),
        [
            "cae bead adhesive_*.thickness",
            "planning weld custom.*.station",
            "planning bead custom.*.station"
        ]
    );
}
