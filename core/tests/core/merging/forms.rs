//! Lines that are redrawn, and connections that come back in another form.

use insta::assert_snapshot;

use super::play;

#[test]
fn a_resampled_line_is_no_change() {
    let case = "
        base: S line=0,200 type=adhesive_line
        master: S line=0,200 type=adhesive_line custom.planning.gun=G1
        incoming: S line=0,50,120,200 type=adhesive_line";
    assert_snapshot!(play(case), @"
    incoming: unchanged
      matched by place: 1
    ");
}

#[test]
fn an_extended_line_is_the_same_line() {
    let case = "
        base: S line=0,200 type=adhesive_line
        master: S line=0,200 type=adhesive_line custom.planning.gun=G1
        incoming brief: - line=-150,400 type=adhesive_line
        show: custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      matched by pattern: 1
    master:
      S 2 points from (-150, 0, 0) to (400, 0, 0), 550.00 mm long "G1"
    "#);
}

#[test]
fn another_type_along_a_line_is_another_connection() {
    let case = "
        base: S line=0,200 type=adhesive_line
        master: S line=0,200 type=adhesive_line custom.planning.gun=G1
        incoming brief: S line=0,200 type=adhesive_line | - line=0,150 type=seamweld
        show: custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      matched by place: 1
    master:
      S 2 points from (0, 0, 0) to (200, 0, 0), 200.00 mm long "G1"
      - 2 points from (0, 0, 0) to (150, 0, 0), 150.00 mm long
    "#);
}

#[test]
fn each_piece_of_a_split_line_keeps_other_roles_data() {
    let case = "
        base: S line=0,200 type=adhesive_line
        master: S line=0,200 type=adhesive_line custom.planning.gun=G1
        incoming brief: S1 line=0,80 type=adhesive_line | S2 line=90,200 type=adhesive_line
        incoming brief: S1 line=0,80 type=adhesive_line | S2 line=90,200 type=adhesive_line
        show: custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      matched by pattern: 1
    incoming: unchanged
      matched by place: 2
    master:
      S2 2 points from (90, 0, 0) to (200, 0, 0), 110.00 mm long "G1"
      S1 2 points from (0, 0, 0) to (80, 0, 0), 80.00 mm long "G1"
    "#);
}

#[test]
fn joining_lines_is_a_question_unless_the_file_is_complete() {
    let case = "
        base: S line=0,90 type=adhesive_line | T line=100,200 type=adhesive_line
        master: T line=100,200 type=adhesive_line custom.planning.gun=G2
        incoming brief: S line=0,200 type=adhesive_line
        incoming brief complete: S line=0,200 type=adhesive_line
        show: custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by pattern: 1
      identity conflict: adhesive line S between A and B could be the master's adhesive line T too; taking the incoming side joins them, and deletes what the line now covers
        stored as {"subject":{"incoming":0},"kind":"identity","field":"join"} against 68c3eef33c0d74326b29e629494ecc00
    incoming: merged
      matched by pattern: 1
    master:
      S 2 points from (0, 0, 0) to (200, 0, 0), 200.00 mm long "G2"
    "#);
}

#[test]
fn joined_lines_whose_data_differs_are_a_conflict() {
    let case = "
        base: S line=0,90 type=adhesive_line | T line=100,200 type=adhesive_line
        master: S line=0,90 type=adhesive_line custom.planning.gun=G1 | T line=100,200 type=adhesive_line custom.planning.gun=G2
        incoming brief complete: S line=0,200 type=adhesive_line";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by pattern: 1
      delete conflict: adhesive line T between A and B: custom.planning.gun was none in the base, is "G2" in the master and deleted with its connection in this contribution
        stored as {"subject":{"stored":"00000000-0000-0000-0000-000100000001"},"kind":"delete","field":"custom.planning.gun"} against cfbc8b323c1505811ee1c038225e2849
        the master's side is from revision 2
    "#);
}

#[test]
fn the_points_of_a_sequence_give_it_what_they_agree_on() {
    let case = "
        base: Q line=0,80 type=sequence_connection_0d/spotweld sequence_connection_0d.spacing=40
        incoming role=cae source=deck base=1: row 3 Q_# at=0,0 diameter=6 custom.cae.model=M";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      matched by place: 1
      Changed sequence Q between A and B
        custom.cae.model: none -> "M"
        sequence_connection_0d.spotweld.diameter: none -> 6 mm
      1:1: warning: 3 connections are sequence Q in another form; it keeps its form, place and label, and takes their other values
    "#);
}

#[test]
fn points_that_differ_can_replace_their_sequence() {
    let case = "
        base: Q line=0,80 type=sequence_connection_0d/spotweld sequence_connection_0d.spacing=40
        master: Q line=0,80 type=sequence_connection_0d/spotweld sequence_connection_0d.spacing=40 custom.planning.gun=G1
        incoming role=cae source=deck base=2: row 3 Q_# at=0,0 custom.cae.model=M#
        answer: both
        answer brief: incoming
        show: custom.planning.gun | custom.cae.model";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: 3 spot welds between A and B could be the master's sequence Q in another form; the master cannot have both forms, so the side that is taken replaces the other
        stored as {"subject":{"incoming":0},"kind":"identity","field":"form"} against c3798c56c1d38f86d8f98e108cbe9b2b
    answer: refused
      the master cannot have both forms, so take master or incoming
    answer: merged
    master:
      Q_1 (0, 0, 0) "G1" "M1"
      Q_2 (40, 0, 0) "G1" "M2"
      Q_3 (80, 0, 0) "G1" "M3"
    "#);
}

#[test]
fn a_sequence_can_replace_its_points() {
    let case = "
        base: row 3 W# at=0,0
        master: row 3 W# at=0,0 custom.planning.gun=G1
        incoming: Q line=0,80 type=sequence_connection_0d/spotweld sequence_connection_0d.spacing=40
        answer brief: incoming
        show: custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: sequence Q between A and B could be the master's 3 spot welds in another form; the master cannot have both forms, so the side that is taken replaces the other
        stored as {"subject":{"incoming":0},"kind":"identity","field":"form"} against 6305e5aef858e1331e03f581bd86dade
    answer: merged
    master:
      Q 2 points from (0, 0, 0) to (80, 0, 0), 80.00 mm long "G1"
    "#);
}

#[test]
fn two_links_are_the_weld_through_three_sheets() {
    let case = "
        base: group A,B,C | W at=0
        incoming role=cae source=deck base=1: group A,B | L1 at=0,0.5 diameter=6 | group B,C | L2 at=0,-0.5 diameter=6";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by place: 1
      Changed spot weld W between A, B and C
        spotweld.diameter: none -> 6 mm
      2:1: warning: 2 connections are spot weld W in another form; it keeps its form, place and label, and takes their other values
    ");
}

#[test]
fn a_weld_through_three_sheets_can_replace_two_links() {
    let case = "
        base: group A,B | L1 at=0 | group B,C | L2 at=0
        incoming: group A,B,C | W at=0
        answer brief: incoming
        show: partners";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: spot weld W between A, B and C could be the master's 2 spot welds in another form; the master cannot have both forms, so the side that is taken replaces the other
        stored as {"subject":{"incoming":0},"kind":"identity","field":"form"} against 591a2641502135d732b26ddd42d4d903
    answer: merged
    master:
      W (0, 0, 0) A, B and C
    "#);
}

#[test]
fn the_pieces_of_a_long_stamped_line_are_no_copies() {
    let case = "
        base: S line=0,900 type=adhesive_line
        master: S line=0,900 type=adhesive_line custom.planning.gun=G1
        incoming brief source=: S1 stamp=1@1 line=0,500 type=adhesive_line | S2 stamp=1@1 line=510,900 type=adhesive_line
        show: custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      matched by stamp: 1
    master:
      S1 2 points from (0, 0, 0) to (500, 0, 0), 500.00 mm long "G1"
      S2 2 points from (510, 0, 0) to (900, 0, 0), 390.00 mm long "G1"
    "#);
}
