//! The product structure, by part and by field.

use insta::assert_snapshot;

use super::play;

#[test]
fn edits_of_different_fields_both_land() {
    let case = r#"
        base: part P version="A" description="old"
        master: part P version="B"
        incoming: part P version="A" description="new""#;
    assert_snapshot!(play(case), @r#"
    incoming: merged
      behind: 1
      Changed the structure's part P
        description: "old" -> "new"
    "#);
}

#[test]
fn two_edits_of_one_field_are_answered_with_master() {
    let case = r#"
        base: part P version="A"
        master: part P version="B"
        incoming: part P version="C"
        answer: master"#;
    assert_snapshot!(play(case), @r#"
    incoming: held
      field conflict: the structure's part P: structure.version was "A" in the base, is "B" in the master and "C" in this contribution
        stored as {"subject":{"stored":"2550411b-4d38-be4c-38dd-205eafcc451d"},"kind":"field","field":null} against 15cad0288c9814c6e9d8bb7987131c33
        the master's side is from revision 2
    answer: unchanged
    "#);
}

#[test]
fn two_edits_of_one_field_are_answered_with_incoming() {
    let case = r#"
        base: part P version="A"
        master: part P version="B"
        incoming: part P version="C"
        answer: incoming"#;
    assert_snapshot!(play(case), @r#"
    incoming: held
      field conflict: the structure's part P: structure.version was "A" in the base, is "B" in the master and "C" in this contribution
        stored as {"subject":{"stored":"2550411b-4d38-be4c-38dd-205eafcc451d"},"kind":"field","field":null} against 15cad0288c9814c6e9d8bb7987131c33
        the master's side is from revision 2
    answer: merged
      Changed the structure's part P
        version: "B" -> "C"
    "#);
}

#[test]
fn two_edits_of_one_field_are_answered_with_a_value() {
    let case = r#"
        base: part P version="A"
        master: part P version="B"
        incoming: part P version="C"
        answer: value D"#;
    assert_snapshot!(play(case), @r#"
    incoming: held
      field conflict: the structure's part P: structure.version was "A" in the base, is "B" in the master and "C" in this contribution
        stored as {"subject":{"stored":"2550411b-4d38-be4c-38dd-205eafcc451d"},"kind":"field","field":null} against 15cad0288c9814c6e9d8bb7987131c33
        the master's side is from revision 2
    answer: refused
      it is about the structure, so take master or incoming
    "#);
}

#[test]
fn only_a_complete_file_deletes() {
    let case = r#"
        base: part P version="A" | part Q
        incoming: part P
        base: part P version="A" | part Q
        incoming complete: part P"#;
    assert_snapshot!(play(case), @r#"
    incoming: unchanged
      warning: the file omits 1 parts and occurrences that its source had; they stay, as it is not said to be complete
    incoming: merged
      Changed the structure's part P
        version: "A" -> none
      Deleted the structure's part Q
        id: "Q" -> none
    "#);
}

#[test]
fn deleting_a_changed_part_conflicts() {
    let case = r#"
        base: part P | part Q
        master: part Q version="B"
        incoming complete: part P
        answer: incoming"#;
    assert_snapshot!(play(case), @r#"
    incoming: held
      delete conflict: the structure's part Q: structure.version was none in the base, is "B" in the master and deleted in this contribution
        stored as {"subject":{"stored":"85da0428-01b0-e67b-f931-cdb79b4ff89d"},"kind":"delete","field":null} against 1591724bd9e9dfcaa80233cde8e1078c
        the master's side is from revision 2
    answer: merged
      Deleted the structure's part Q
        id: "Q" -> none
        version: "B" -> none
    "#);
}

#[test]
fn a_deleted_part_stays_deleted_unless_it_is_changed() {
    let case = r#"
        base: part P | part Q
        base source=other: part P | part Q
        base source=other complete: part P
        incoming: part P | part Q
        incoming: part P | part Q version="B"
        answer: incoming"#;
    assert_snapshot!(play(case), @r#"
    incoming: unchanged
      behind: 1
    incoming: held
      delete conflict: the structure's part Q: structure.version was none in the base, is deleted in the master and "B" in this contribution
        stored as {"subject":{"stored":"85da0428-01b0-e67b-f931-cdb79b4ff89d"},"kind":"delete","field":null} against 34e28a9413014927376189e18e1d6768
    answer: merged
      Added the structure's part Q
        id: none -> "Q"
        version: none -> "B"
    "#);
}
