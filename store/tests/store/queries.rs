//! Filters and flange partners.

use jointbase_store::{Filter, RevisionRef};
use serde_json::json;

use crate::support::*;

fn bench() -> Bench {
    let bench = Bench::new();
    let station = "<custom_attributes_list><custom_attributes owner='plan'><int key='station'>10</int></custom_attributes></custom_attributes_list>";
    let seam = "<connection_1d label='Seam' ident='9'><loc_list><loc v='1'>-300 40 0</loc><loc v='2'>300 40 0</loc></loc_list>\
                <seamweld><y_joint><sheet_parameter index='2' sheet_thickness='1.5'/></y_joint></seamweld></connection_1d>";
    let first = group(
        &["label='A' pid='7'", "B"],
        &[
            weld("W1", 0.0, 5.0),
            weld("50%_'Ü", 100.0, 5.0),
            seam.into(),
        ],
    );
    let rest = [
        group(
            &["B", "C"],
            &[point("R1", 200.0, "<rivet><blind/></rivet>")],
        ),
        group(&["C", "D"], &[weld("W3", -500.0, 5.0)]),
    ];
    bench.merge("design", &groups(&[&[first][..], &rest].concat()));
    bench.merge(
        "planning base=1",
        &file(&[point("W1", 0.0, &format!("<spotweld/>{station}"))]),
    );
    bench
}

#[test]
fn each_condition_picks_its_connections() {
    let project = bench();
    let cases = [
        (json!({"part": "C"}), "R1 W3"),
        (json!({"part": "7", "type": "spotweld"}), "W1 50%_'Ü"),
        (json!({"partners": "C, B"}), "R1"),
        (json!({"type": "rivet"}), "R1"),
        (json!({"label": "50%_'Ü"}), "50%_'Ü"),
        (json!({"search": "%_'ü"}), "50%_'Ü"),
        (json!({"ident": 9}), "Seam"),
        (json!({"changed_by": "planning"}), "W1"),
        (json!({"changed_since": 1}), "W1"),
        (json!({"attribute": "plan.station=10"}), "W1"),
        (json!({"attribute": "station=11"}), ""),
        (json!({"within": "150,50,1,90,-1,-1"}), "50%_'Ü Seam"),
        (json!({"near": "200,30,0,12"}), "Seam"),
        (json!({"near": "200,30,0,31"}), "Seam R1"),
    ];
    for (conditions, labels) in cases {
        let filter: Filter = serde_json::from_value(conditions.clone()).unwrap();
        let found = project.project().connections(2, &filter).unwrap();
        assert_eq!(
            Vec::from_iter(
                found
                    .iter()
                    .map(|stored| stored.version.fields.label().unwrap())
            )
            .join(" "),
            labels,
            "{conditions}"
        );
    }
}

#[test]
fn flange_partners_are_counted_and_followed() {
    let found = bench()
        .project()
        .partners("A", &RevisionRef::Head, 3)
        .unwrap();
    let [partner] = &found.partners[..] else {
        panic!("{found:?}")
    };
    assert_eq!(
        (
            partner.part.to_string(),
            partner.connection_count,
            partner.types["spotweld"]
        ),
        ("B".into(), 3, 2)
    );
    assert_eq!(
        (partner.seam_length, partner.sheets[0].thickness),
        (600.0, 1.5)
    );
    assert_eq!(
        Vec::from_iter(
            found
                .reachable
                .iter()
                .map(|reached| format!("{} {}", reached.part, reached.joints))
        ),
        ["C 2", "D 3"]
    );
}
