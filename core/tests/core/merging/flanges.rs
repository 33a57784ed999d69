//! Matching a flange at a time. Planning has given each weld a gun, which must stay with it.

use insta::assert_snapshot;

use super::play;

#[test]
fn a_row_without_labels_is_followed_by_its_pattern() {
    let case = "
        base: row 4 - at=0,0
        master: row 4 - at=0,0 custom.planning.gun=G#
        incoming brief: row 4 - at=0,8
        show: custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      matched by pattern: 4
    master:
      - (0, 8, 0) "G1"
      - (40, 8, 0) "G2"
      - (80, 8, 0) "G3"
      - (120, 8, 0) "G4"
    "#);
}

#[test]
fn running_numbers_that_slide_leave_the_guns_in_place() {
    let case = "
        base: row 4 W# at=0,0
        master: row 4 W# at=0,0 custom.planning.gun=G#
        incoming brief: row 5 W# at=-40,0
        show: custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      matched by place: 4
    master:
      W2 (0, 0, 0) "G1"
      W3 (40, 0, 0) "G2"
      W4 (80, 0, 0) "G3"
      W5 (120, 0, 0) "G4"
      W1 (-40, 0, 0)
    "#);
}

#[test]
fn a_row_that_is_renumbered_and_moved_keeps_its_guns() {
    let case = "
        base: row 4 W# at=0,0
        master: row 4 W# at=0,0 custom.planning.gun=G#
        incoming brief: row 5 W# at=-40,3
        show: custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      matched by nearest: 4
    master:
      W2 (0, 3, 0) "G1"
      W3 (40, 3, 0) "G2"
      W4 (80, 3, 0) "G3"
      W5 (120, 3, 0) "G4"
      W1 (-40, 3, 0)
    "#);
}

#[test]
fn a_row_that_may_have_slid_or_moved_is_one_question() {
    let case = "
        base: row 4 W# at=0,0
        master: row 4 W# at=0,0 custom.planning.gun=G#
        incoming brief: row 5 W# at=-40,12
        answer brief: incoming
        show: custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: it looks as if 4 spot welds between A and B moved 12.0 mm, and 1 is new; but other pairs fit almost as well
        stored as {"subject":{"incoming":0},"kind":"identity","field":"flange"} against 576a2909329c03dfc4ca191243daef11
    answer: merged
    master:
      W2 (0, 12, 0) "G1"
      W3 (40, 12, 0) "G2"
      W4 (80, 12, 0) "G3"
      W5 (120, 12, 0) "G4"
      W1 (-40, 12, 0)
    "#);
}

#[test]
fn a_label_that_another_flange_has_taken_over_shows_the_slide() {
    let case = "
        base: row 4 W# at=0,0 | group C,D | W5 at=900
        master: row 4 W# at=0,0 custom.planning.gun=G#
        incoming brief: row 5 W# at=-40,12 | group C,D | W6 at=900
        show: custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      matched by place: 1
      matched by pattern: 4
    master:
      W2 (0, 12, 0) "G1"
      W3 (40, 12, 0) "G2"
      W4 (80, 12, 0) "G3"
      W5 (120, 12, 0) "G4"
      W6 (900, 0, 0)
      W1 (-40, 12, 0)
    "#);
}

#[test]
fn stable_labels_carry_a_row_along_itself() {
    let case = "
        base: row 4 W# at=0,0
        master: row 4 W# at=0,0 custom.planning.gun=G#
        incoming brief: row 4 W# at=38,0
        show: custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      matched by label: 4
    master:
      W1 (38, 0, 0) "G1"
      W2 (78, 0, 0) "G2"
      W3 (118, 0, 0) "G3"
      W4 (158, 0, 0) "G4"
    "#);
}

#[test]
fn a_move_by_exactly_one_pitch_is_a_question() {
    let case = "
        base: row 4 W# at=0,0
        master: row 4 W# at=0,0 custom.planning.gun=G#
        incoming brief: row 4 W# at=40,0
        answer brief: incoming
        show: custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: it looks as if 4 spot welds between A and B moved 40.0 mm; but other pairs fit almost as well
        stored as {"subject":{"incoming":0},"kind":"identity","field":"flange"} against e12f4cd52def8b8d3c80391f8e8496b0
    answer: merged
    master:
      W1 (40, 0, 0) "G1"
      W2 (80, 0, 0) "G2"
      W3 (120, 0, 0) "G3"
      W4 (160, 0, 0) "G4"
    "#);
}

#[test]
fn stable_labels_carry_a_row_that_is_spaced_anew() {
    let case = "
        base: row 4 W# at=0,0
        master: row 4 W# at=0,0 custom.planning.gun=G#
        incoming brief: W1 at=0 | W2 at=55 | W3 at=110 | W4 at=165
        show: custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      matched by place: 1
      matched by label: 3
    master:
      W1 (0, 0, 0) "G1"
      W2 (55, 0, 0) "G2"
      W3 (110, 0, 0) "G3"
      W4 (165, 0, 0) "G4"
    "#);
}

#[test]
fn two_labels_that_trade_places_are_a_question() {
    let case = "
        base: row 4 W# at=0,0
        master: row 4 W# at=0,0 custom.planning.gun=G#
        incoming brief: W2 at=0 | W1 at=40 | W3 at=80 | W4 at=120";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by place: 2
      identity conflict: it looks as if 2 spot welds between A and B stayed in place; but the labels speak against that
        stored as {"subject":{"incoming":0},"kind":"identity","field":"flange"} against 326d3a3a3b84627ac2eede3963083acb
    "#);
}

#[test]
fn two_rows_of_the_same_parts_move_each_their_own_way() {
    let case = "
        base: row 3 - at=0,0 | row 3 - at=0,90
        master: row 3 - at=0,0 custom.planning.gun=G# | row 3 - at=0,90 custom.planning.gun=H#
        incoming brief: row 3 - at=0,-15 | row 3 - at=6,100
        show: custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      matched by pattern: 6
    master:
      - (0, -15, 0) "G1"
      - (40, -15, 0) "G2"
      - (80, -15, 0) "G3"
      - (6, 100, 0) "H1"
      - (46, 100, 0) "H2"
      - (86, 100, 0) "H3"
    "#);
}

#[test]
fn a_second_row_beside_one_that_stays_is_new() {
    let case = "
        base: row 4 - at=0,0
        master: row 4 - at=0,0 custom.planning.gun=G#
        incoming brief: row 4 - at=0,0 | row 4 - at=0,20
        show: custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      matched by place: 4
    master:
      - (0, 0, 0) "G1"
      - (40, 0, 0) "G2"
      - (80, 0, 0) "G3"
      - (120, 0, 0) "G4"
      - (0, 20, 0)
      - (40, 20, 0)
      - (80, 20, 0)
      - (120, 20, 0)
    "#);
}

#[test]
fn a_strangers_row_beside_the_masters_is_a_question() {
    let case = "
        base: row 4 - at=0,0
        master: row 4 - at=0,0 custom.planning.gun=G#
        incoming brief source=other: row 4 - at=0,20
        answer brief: both
        show: custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: it looks as if 4 spot welds between A and B moved 20.0 mm; but nothing shows that the master's are meant to move, so this may be an addition
        stored as {"subject":{"incoming":0},"kind":"identity","field":"unknown flange"} against 6772bd4e2e1eafe2ea7c66060ac79eee
    answer: merged
    master:
      - (0, 0, 0) "G1"
      - (40, 0, 0) "G2"
      - (80, 0, 0) "G3"
      - (120, 0, 0) "G4"
      - (0, 20, 0)
      - (40, 20, 0)
      - (80, 20, 0)
      - (120, 20, 0)
    "#);
}

#[test]
fn a_partial_file_does_not_show_that_a_row_has_moved() {
    let case = "
        base: row 4 - at=0,0 | group C,D | row 4 - at=0,900
        incoming brief: row 4 - at=0,20
        answer brief: master
        incoming brief: row 4 - at=0,20
        show:";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: it looks as if 4 spot welds between A and B moved 20.0 mm; but nothing shows that the master's are meant to move, so this may be an addition
        stored as {"subject":{"incoming":0},"kind":"identity","field":"flange"} against 6772bd4e2e1eafe2ea7c66060ac79eee
    answer: unchanged
    incoming: unchanged
      matched by place: 4
      behind: 4
    master:
      - (0, 0, 0)
      - (40, 0, 0)
      - (80, 0, 0)
      - (120, 0, 0)
      - (0, 900, 0)
      - (40, 900, 0)
      - (80, 900, 0)
      - (120, 900, 0)
    "#);
}

#[test]
fn a_value_corrects_some_pairs() {
    let case = "
        base: row 4 - at=0,0
        master: row 4 - at=0,0 custom.planning.gun=G#
        incoming brief source=other: row 4 - at=0,20
        answer: value 5=new
        answer: value 1=new,1=new
        answer brief: value 1=00000000-0000-0000-0000-000100000001,4=new
        show: custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: it looks as if 4 spot welds between A and B moved 20.0 mm; but nothing shows that the master's are meant to move, so this may be an addition
        stored as {"subject":{"incoming":0},"kind":"identity","field":"unknown flange"} against 6772bd4e2e1eafe2ea7c66060ac79eee
    answer: refused
      write the pairs that differ as NUMBER=ID or NUMBER=new, with numbers from 1 to 4 and commas between them; "5=new" is not so
    answer: refused
      "1=new" names a pair or a connection for the second time
    answer: merged
    master:
      - (0, 0, 0) "G1"
      - (0, 20, 0) "G2"
      - (80, 20, 0) "G3"
      - (120, 0, 0) "G4"
      - (40, 20, 0)
      - (120, 20, 0)
    "#);
}

#[test]
fn one_weld_that_goes_and_one_that_comes_nearby_are_a_question() {
    let case = "
        base: row 4 - at=0,0
        master: row 4 - at=0,0 custom.planning.gun=G#
        incoming brief: row 3 - at=0,0 | - at=120,50";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by place: 3
      identity conflict: spot weld at (120, 50, 0) between A and B could be the master's spot weld at (120, 0, 0) (50.00 mm away); but a move so far may also be one connection that goes and another that comes
        stored as {"subject":{"incoming":3},"kind":"identity","field":"flange"} against 2d48bdd90a608f7f014bb703345a83ea
    "#);
}

#[test]
fn a_row_at_another_pitch_is_a_question() {
    let case = "
        base: row 4 - at=0,0
        master: row 4 - at=0,0 custom.planning.gun=G#
        incoming brief: - at=0,8 | - at=30,8 | - at=60,8 | - at=90,8 | - at=120,8";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: it looks as if 4 spot welds between A and B moved 8.0 to 12.8 mm, and 1 is new; but no one motion explains the flange
        stored as {"subject":{"incoming":0},"kind":"identity","field":"flange"} against 716ea4df41766dec384269113f058d63
    "#);
}

#[test]
fn the_reach_is_a_setting() {
    let case = "
        settings: reach = 10.0
        base: row 4 - at=0,0
        master: row 4 - at=0,0 custom.planning.gun=G#
        incoming brief: row 4 - at=0,20
        show: custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: merged
    master:
      - (0, 0, 0) "G1"
      - (40, 0, 0) "G2"
      - (80, 0, 0) "G3"
      - (120, 0, 0) "G4"
      - (0, 20, 0)
      - (40, 20, 0)
      - (80, 20, 0)
      - (120, 20, 0)
    "#);
}

#[test]
fn another_assembly_under_the_same_name_takes_nothing_over() {
    let case = "
        base: row 4 W# at=0,0
        master: row 4 W# at=0,0 custom.planning.gun=G#
        incoming brief: group C,D | row 4 W# at=0,500
        show: custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: merged
    master:
      W1 (0, 0, 0) "G1"
      W2 (40, 0, 0) "G2"
      W3 (80, 0, 0) "G3"
      W4 (120, 0, 0) "G4"
      W1 (0, 500, 0)
      W2 (40, 500, 0)
      W3 (80, 500, 0)
      W4 (120, 500, 0)
    "#);
}

#[test]
fn a_mirrored_side_with_the_stamps_of_the_first_is_a_question() {
    let case = "
        base: row 3 W# at=0,700
        incoming brief source=: group A-R,B | row 3 W#R stamp=#@1 at=0,-700
        answer brief: both
        show:";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: it looks as if 3 spot welds between A and B moved 1400.0 mm, now between A-R and B; but only the stamps say so, and a mirrored copy has those too
        stored as {"subject":{"incoming":0},"kind":"identity","field":"stamp"} against e7bc22ee5a4cacc2455fdccc0278326e
    answer: merged
    master:
      W1 (0, 700, 0)
      W2 (40, 700, 0)
      W3 (80, 700, 0)
      W1R (0, -700, 0)
      W2R (40, -700, 0)
      W3R (80, -700, 0)
    "#);
}

#[test]
fn a_variant_at_the_same_places_is_a_question() {
    let case = "
        base: row 4 W# at=0,0
        master: row 4 W# at=0,0 custom.planning.gun=G#
        incoming brief source=sunroof base=2: group A,B-SUN | row 4 S# at=0,0";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: it looks as if 4 spot welds between A and B stayed in place, now between A and B-SUN; but the partners differ, so this may be another flange or a variant
        stored as {"subject":{"incoming":0},"kind":"identity","field":"flange"} against e12f4cd52def8b8d3c80391f8e8496b0
    "#);
}

#[test]
fn new_numbers_for_both_parts_are_followed_in_a_file_that_has_all_else() {
    let case = "
        base: row 3 - at=0,0 | group Y,Z | - at=900
        master: row 3 - at=0,0 custom.planning.gun=G#
        incoming brief: group A2,B2 | row 3 - at=0,2 | group Y,Z | - at=900
        show: partners | custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      matched by place: 1
      matched by nearest: 3
    master:
      - (0, 2, 0) A2 and B2 "G1"
      - (40, 2, 0) A2 and B2 "G2"
      - (80, 2, 0) A2 and B2 "G3"
      - (900, 0, 0) Y and Z
    "#);
}

#[test]
fn two_flanges_that_want_one_row_are_both_asked_about() {
    let case = "
        base: row 4 - at=0,0
        master: row 4 - at=0,0 custom.planning.gun=G#
        incoming brief: group A,C | row 4 - at=0,2 | group A,D | row 4 - at=0,-3
        answer brief: incoming
        show: partners | custom.planning.gun";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: it looks as if 4 spot welds between A and B moved 2.0 mm, now between A and C; but other pairs fit almost as well
        stored as {"subject":{"incoming":0},"kind":"identity","field":"flange"} against 6772bd4e2e1eafe2ea7c66060ac79eee
      identity conflict: it looks as if 4 spot welds between A and D are new; another flange fits the master's better, so taking the incoming side adds what this one has
        stored as {"subject":{"incoming":4},"kind":"identity","field":"flange"} against db027f66b983801eff5cb5c798bb3ca3
    answer: merged
    master:
      - (0, 2, 0) A and C "G1"
      - (40, 2, 0) A and C "G2"
      - (80, 2, 0) A and C "G3"
      - (120, 2, 0) A and C "G4"
      - (0, -3, 0) A and D
      - (40, -3, 0) A and D
      - (80, -3, 0) A and D
      - (120, -3, 0) A and D
    "#);
}

#[test]
fn points_closer_than_the_radius_are_told_apart_by_their_pattern() {
    let case = "
        base: - at=0 | - at=4 | - at=8 | - at=12
        incoming brief: - at=1 | - at=5 | - at=9 | - at=13
        show:";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by nearest: 4
    master:
      - (1, 0, 0)
      - (5, 0, 0)
      - (9, 0, 0)
      - (13, 0, 0)
    ");
}
