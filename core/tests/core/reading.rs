//! What `validate` and `push` make of faulty, sloppy and oddly saved χMCF.

use jointbase_core::{Diagnostic, limits, xmcf};

use crate::support::*;

fn errors(file: &str) -> String {
    xmcf::validate(file.as_bytes())
        .iter()
        .filter(|found| found.is_error())
        .map(|found| format!("{found}\n"))
        .collect()
}

fn of_point(content: &str) -> String {
    file(&point("W", "1 2 3", content))
}

fn of_line(content: &str) -> String {
    file(&line("W", "0 0 0, 9 0 0", content))
}

#[test]
fn each_kind_of_rule_is_enforced_by_name_and_line() {
    let seam = |content: &str| {
        of_line(&format!(
            "<seamweld><y_joint>{content}</y_joint></seamweld>"
        ))
    };
    for (file, words) in [
        (of_point("<spotweld diameter='0'/>"), "greater than 0"),
        (of_point("<spotweld diameter='NaN'/>"), "diameter"),
        (of_point("<spotweld technology='glue'/>"), "resistance"),
        (
            of_point("<spotweld colour='red'/>"),
            "has no attribute colour",
        ),
        (of_point("<spotweld/><weld/>"), "cannot hold <weld>"),
        (of_point("<spotweld/><rivet/>"), "two types"),
        (
            of_point("<rivet><blind min_grip='5' max_grip='4'/></rivet>"),
            "at least min_grip",
        ),
        (of_point("<rivet head_height='0'/>"), "sink_size"),
        (of_point("<threaded_connection/>"), "needs a <bolt>"),
        (
            of_point(
                "<threaded_connection><bolt clipped_to='1' fixed_to='2'/></threaded_connection>",
            ),
            "cannot go together",
        ),
        (
            of_point("<threaded_connection><screw base='3'/></threaded_connection>"),
            "base",
        ),
        (
            of_point("<heat_stake diameter='5' hole_diameter='4'/>"),
            "less than hole_diameter",
        ),
        (
            of_point("<spotweld/><stacking nr_levels='2'/>"),
            "greater than the number of partners",
        ),
        (file(&point("W", "1 2", "<spotweld/>")), "<loc>"),
        (
            seam("<weld_position u='1.5' x='0' y='1' z='0'/>"),
            "between 0 and 1",
        ),
        (
            seam("<weld_position x='0' y='1' z='0'/>"),
            "needs the attribute u",
        ),
        (seam("<sheet_parameter index='7'/>"), "index"),
        (of_line("<sequence_connection_0d/>"), "spacing"),
    ] {
        let found = errors(&file);
        assert!(
            found.starts_with("2:") && found.contains(words) && found.contains(" W"),
            "{found:?} for {file}"
        );
        assert!(
            xmcf::read(file.as_bytes()).is_err() || words == "needs a <bolt>",
            "{file}"
        );
    }
}

#[test]
fn push_takes_the_ordinary_deviations_with_a_warning() {
    let clean = of_point("<spotweld diameter='5.5' technology='laser'/>");
    for sloppy in [
        clean.replace("<xmcf>", "<xmcf xmlns='urn:x'>"),
        clean.replace("laser", "LASER"),
        clean.replace("'laser'", "' laser '"),
        clean.replace("5.5", "5,5"),
        format!("\n<?xml version='1.0'?>{clean}"),
    ] {
        assert_ne!(errors(&sloppy), "", "{sloppy}");
        assert_ne!(
            xmcf::read(sloppy.as_bytes()).unwrap().warnings,
            [],
            "{sloppy}"
        );
        assert_eq!(connections(&sloppy), connections(&clean));
    }
}

#[test]
fn a_file_as_people_save_it_reads_like_a_clean_one() {
    let clean = file(&point("Tür € 7", "1 2.5 3", "<spotweld diameter='5'/>"));
    let western = format!("<?xml version='1.0' encoding='windows-1252'?>{clean}");
    for saved in [
        format!("\u{FEFF}{clean}").into_bytes(),
        utf16(&clean, u16::to_le_bytes),
        utf16(&clean, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(&western).0.into(),
        clean.replace('\n', "\r\n").into(),
        clean
            .replace("2.5 3", "<![CDATA[2.]]><!-- checked -->5\t3")
            .into(),
        clean.replace('ü', "&#252;").into(),
    ] {
        assert_eq!(fields_of(xmcf::read(&saved)), connections(&clean));
    }
    let undeclared = refusal(xmcf::read(&encoding_rs::WINDOWS_1252.encode(&clean).0));
    assert!(
        undeclared.starts_with("2:") && undeclared.contains("0xFC is not UTF-8"),
        "{undeclared}"
    );
}

#[test]
fn past_a_limit_the_refusal_names_it() {
    let appdata =
        |content: String| of_point(&format!("<spotweld/><appdata><T>{content}</T></appdata>"));
    let parts =
        Vec::from_iter((0..=limits::LIST_ITEMS).map(|number| format!("P{number}"))).join(" ");
    for (file, limit) in [
        (appdata("<a>".repeat(100_000)), limits::NESTING),
        (
            file(&point(&"x".repeat(501), "1 2 3", "<spotweld/>")),
            limits::NAME_BYTES,
        ),
        (
            of_point(&format!(
                "<clip material='{}'/>",
                "x".repeat(limits::TEXT_BYTES + 1)
            )),
            limits::TEXT_BYTES,
        ),
        (
            appdata(format!(
                "<a {}/>",
                (0..300)
                    .map(|number| format!("a{number}='' "))
                    .collect::<String>()
            )),
            limits::ATTRIBUTES,
        ),
        (
            document(&group(1, &parts, &point("W", "1 2 3", "<spotweld/>"))),
            limits::LIST_ITEMS,
        ),
    ] {
        assert!(
            refusal(xmcf::read(file.as_bytes())).contains(&format!("limit of {limit}")),
            "{limit}"
        );
    }
}

#[test]
fn entities_are_neither_expanded_nor_fetched() {
    for declaration in ["<!ENTITY e 'ha'>", "<!ENTITY e SYSTEM 'secret.txt'>"] {
        let file = format!(
            "<!DOCTYPE xmcf [{declaration}]>{}",
            file(&point("&e;", "1 2 3", "<spotweld/>"))
        );
        assert!(refusal(xmcf::read(file.as_bytes())).contains("DOCTYPE"));
    }
}

#[test]
fn appdata_comes_out_as_it_went_in_with_the_roots_prefixes() {
    let block = "<m:T a=\"&lt;\"><!-- note --><m:v>  1 &amp; 2</m:v></m:T>";
    let file = of_point(&format!("<spotweld/><appdata>{block}</appdata>"))
        .replace("<xmcf>", "<xmcf xmlns:m='urn:m'>");
    let (read, mut written) = (connections(&file), Vec::new());
    xmcf::write(
        &xmcf::Export {
            connections: vec![xmcf::Exported {
                fields: &read[0],
                stamp: None,
            }],
            ..Default::default()
        },
        &mut written,
    )
    .unwrap();
    assert!(!xmcf::validate(&written).iter().any(Diagnostic::is_error));
    let written = String::from_utf8(written).unwrap();
    assert!(
        written.contains("xmlns:m=\"urn:m\"") && written.contains(&block[4..]),
        "{written}"
    );
}
