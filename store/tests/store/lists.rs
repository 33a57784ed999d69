//! Tables that go out to a spreadsheet and come back.

use jointbase_store::{Export, ExportFormat, Status};

use crate::generator::{Generator, plain_file};
use crate::support::*;

fn table(bench: &Bench, format: ExportFormat) -> Vec<u8> {
    let mut bytes = Vec::new();
    bench
        .project()
        .export(
            &Export {
                format,
                ..Export::default()
            },
            &mut bytes,
        )
        .unwrap();
    bytes
}

#[test]
fn an_untouched_table_of_every_type_is_unchanged() {
    let bench = Bench::new();
    let odd = [
        "=1+1", "'=x", "007", "1-2", "-5", "@a", "'plain", "a&#10;b", "1E5",
    ];
    bench.merge("design", &plain_file(&Generator::new(1).every_type()));
    bench.merge(
        "design",
        &file(&Vec::from_iter((1..).zip(odd).map(|(number, label)| {
            weld(label, f64::from(number) * -50.0, 1.125)
        }))),
    );
    for format in [ExportFormat::Csv, ExportFormat::Xlsx] {
        let report = bench
            .project()
            .push(submission("planning"), table(&bench, format))
            .unwrap();
        assert_eq!(
            (
                report.status,
                report.summary.warnings,
                report.summary.matched.stamp
            ),
            (Status::Unchanged, Vec::new(), bench.master().len())
        );
        assert_eq!(table(&bench, format), table(&bench, format));
    }
    let text = String::from_utf8(table(&bench, ExportFormat::Csv)).unwrap();
    assert!(text.contains("\n'=1+1,") && text.contains("\n007,"));
}

#[test]
fn edits_in_a_table_land_and_a_spreadsheets_habits_do_not() {
    let bench = Bench::new();
    bench.merge(
        "design",
        &file(&[weld("007", 0.0, 5.0), weld("W2", 50.0, 5.5)]),
    );
    let exported = String::from_utf8(table(&bench, ExportFormat::Csv)).unwrap();
    bench.merge("cae base=1", &file(&[weld("W2", 51.0, 5.5)]));
    let edited = exported
        .replacen("ref\n", "ref,Station\n", 1)
        .replace("@1\n", "@1,10\n")
        .replace("007,", "7,")
        .replace(",5.5,", ",6,")
        .replace(",5,", ",,");
    let report = bench.merge("planning", &(edited + "New,,rivet,\"A, B\",90,0,0,,,20\n"));
    let columns = [
        "label",
        "geometry",
        "spotweld.diameter",
        "custom.planning.station",
    ]
    .map(|field| bench.column(field).join(" "));
    assert_eq!(
        columns,
        [
            "\"007\" \"W2\" \"New\"",
            "(0, 0, 0) (51, 0, 0) (90, 0, 0)",
            "5 6 -",
            "10 10 20"
        ]
    );
    assert!(
        report.summary.warnings[0].contains("spelling of \"007\"")
            && report.summary.warnings[1].contains("emptied"),
        "{report:?}"
    );
}

#[test]
fn a_list_without_types_leaves_the_masters_alone() {
    let bench = Bench::new();
    bench.merge(
        "design",
        &file(&[point("R", 0.0, "<rivet><blind/></rivet>")]),
    );
    bench.merge(
        "planning base=1",
        "id,x,y,z,diameter\nR,0,0,0,4.8\nW,50,0,0,5",
    );
    assert_eq!(
        [bench.column("type"), bench.column("rivet.shaft_diameter")],
        [["rivet/blind", "spotweld"], ["4.8", "-"]]
    );
    bench.merge("planning base=2", "label,part 1,part 2,robot\nR,A,B,R11");
    assert_eq!(bench.column("custom.planning.robot"), ["\"R11\"", "-"]);
}

#[test]
fn a_list_says_less_than_xmcf_and_takes_nothing_away_for_that() {
    let bench = Bench::new();
    let station = "<custom_attributes_list><custom_attributes owner='planning'><string key='station'>10</string></custom_attributes></custom_attributes_list>";
    let rivet = point(
        "R",
        0.0,
        &format!("<rivet/><appdata><T/></appdata>{station}"),
    );
    bench.merge(
        "planning source=list",
        &groups(&[group(&["label='A' instance='1'", "B"], &[rivet])]),
    );
    for part in ["A", "A:1"] {
        bench.expect(
            Status::Unchanged,
            "planning source=list complete",
            &format!("label,x,y,z,part 1,part 2,station\nR,0,0,0,{part},B,10"),
        );
    }
}

#[test]
fn a_row_without_a_type_finds_a_rivet_nearby() {
    let bench = Bench::new();
    bench.merge("design", &file(&[point("", 0.0, "<rivet/>")]));
    bench.merge("planning base=1", "x,y,z,part 1,part 2\n0.5,0,0,A,B");
    assert_eq!(
        [bench.column("type"), bench.column("geometry")],
        [["rivet"], ["(0.5, 0, 0)"]]
    );
}

#[test]
fn of_two_columns_for_one_field_the_edited_one_counts() {
    let bench = Bench::new();
    bench.merge("design", &file(&[weld("W", 0.0, 5.0)]));
    let exported = String::from_utf8(table(&bench, ExportFormat::Csv)).unwrap();
    let added = exported
        .replace("label,", "Diameter,label,")
        .replace("\nW,", "\n6,W,");
    let refusal = bench
        .project()
        .push(submission("planning"), added.replace(",5,", ",7,").into())
        .unwrap_err();
    assert!(
        refusal.diagnostics[0]
            .message
            .contains("two columns give spotweld.diameter")
    );
    bench.merge("planning", &added);
    assert_eq!(bench.column("spotweld.diameter"), ["6"]);
}

#[test]
fn a_number_of_sheets_merges_in_both_directions() {
    let bench = Bench::new();
    let list =
        |sheets| format!("label,x,y,z,part 1,part 2,number of sheets\nW1,0,0,0,A,B,{sheets}\n");
    bench.merge("planning source=list", &list(3));
    bench.merge("planning source=list", &list(2));
    assert_eq!(bench.column("stacking"), ["-"]);

    bench.merge("cae base=2", "label,number of sheets\nW1,4\n");
    assert_eq!(
        bench
            .expect(Status::Unchanged, "planning source=list", &list(2))
            .summary
            .behind,
        1
    );
    assert_eq!(bench.column("stacking"), ["4 levels"]);
    bench.expect(Status::Conflicted, "design", &list(2));
}

#[test]
fn a_number_of_sheets_does_not_replace_their_order() {
    let bench = Bench::new();
    let levels = (1..)
        .zip([1, 2, 1])
        .map(|(order, part)| format!("<level order=\"{order}\" part_index=\"{part}\"/>"));
    let stacked = format!(
        "<spotweld/><stacking>{}</stacking>",
        levels.collect::<String>()
    );
    bench.merge("design", &file(&[point("W1", 0.0, &stacked)]));
    let warnings = |sheets| {
        let list = format!("label,part 1,part 2,number of sheets\nW1,A,B,{sheets}\n");
        bench
            .expect(Status::Unchanged, "planning base=1", &list)
            .summary
            .warnings
            .concat()
    };
    assert_eq!(warnings(3), "");
    assert!(warnings(2).contains("has 2 sheets here, but the master names 3"));
}

#[test]
fn a_complete_table_deletes_only_within_the_filter_that_it_was_exported_with() {
    use jointbase_store::Status::{Merged, Unchanged};
    use jointbase_store::{Export, ExportFormat, Filter};

    let bench = Bench::new();
    let rivet = point("R", 900.0, "<rivet/>");
    bench.merge(
        "design",
        &groups(&[
            group(&["A", "B"], &[weld("W", 0.0, 5.0), weld("V", 40.0, 5.0)]),
            group(&["C", "D"], &[rivet]),
        ]),
    );
    let table = |format, part: Option<&str>| {
        let filter = Filter {
            part: part.map(String::from),
            ..Filter::default()
        };
        let mut bytes = Vec::new();
        bench
            .project()
            .export(
                &Export {
                    format,
                    filter,
                    ..Export::default()
                },
                &mut bytes,
            )
            .unwrap();
        bytes
    };
    let push = |how, bytes| bench.project().push(submission(how), bytes).unwrap().status;
    for format in [ExportFormat::Csv, ExportFormat::Xlsx] {
        assert_eq!(push("planning source=list", table(format, None)), Unchanged);
        assert_eq!(
            push("planning source=list complete", table(format, Some("A"))),
            Unchanged
        );
    }
    let text = String::from_utf8(table(ExportFormat::Csv, Some("A"))).unwrap();
    let without_v: Vec<&str> = text
        .lines()
        .filter(|line| !line.starts_with("V,"))
        .collect();
    assert_eq!(
        push("planning source=new complete", without_v.join("\n").into()),
        Merged
    );
    assert_eq!(bench.column("label"), ["\"W\"", "\"R\""]);
}
