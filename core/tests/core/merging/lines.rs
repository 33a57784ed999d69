//! What is measured along a line stays at its place on the car. `SEAM` is a lap weld with one side.

use insta::assert_snapshot;

const SIDE: &str = "seamweld.overlap_weld.weld_position[1]";

fn play(case: &str) -> String {
    let seam = format!("type=seamweld/overlap_weld {SIDE}.direction=[0,0,1]");
    let case = case
        .replace("SEAM", &seam)
        .replace(" u=", &format!(" {SIDE}.u="))
        .replace(" segments=", &format!(" {SIDE}.segments="));
    super::play(&format!("{case}\nshow: {SIDE}.u | {SIDE}.segments"))
}

#[test]
fn reversing_a_line_turns_the_segments_of_another_role() {
    let case = "
        base: S line=0,200 SEAM u=0.5
        master: S line=0,200 SEAM u=0.5 segments=[[0,30]]
        incoming brief: S line=200,0 SEAM u=0.5
        incoming brief: S line=200,0 SEAM u=0.5";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by place: 1
    incoming: unchanged
      matched by place: 1
    master:
      S 2 points from (200, 0, 0) to (0, 0, 0), 200.00 mm long 0.5 170 to 200 mm
    ");
}

#[test]
fn reversing_a_line_turns_the_u_of_another_role() {
    let case = "
        base: S line=0,200 SEAM u=0.5
        master: S line=0,200 SEAM u=0.1
        incoming brief: S line=200,0 SEAM u=0.5";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by place: 1
      behind: 1
    master:
      S 2 points from (200, 0, 0) to (0, 0, 0), 200.00 mm long 0.9
    ");
}

#[test]
fn a_copy_that_reverses_the_line_and_repeats_the_segments_does_not_move_them() {
    let case = "
        base: S line=0,200 SEAM u=0.5
        master: S line=0,200 SEAM u=0.5 segments=[[0,30]]
        incoming brief source=: S stamp=1@2 line=200,0 SEAM u=0.5 segments=[[0,30]]";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by stamp: 1
    master:
      S 2 points from (200, 0, 0) to (0, 0, 0), 200.00 mm long 0.5 170 to 200 mm
    ");
}

#[test]
fn segments_from_a_copy_of_the_old_line_are_turned_as_they_land() {
    let case = "
        base: S line=0,200 SEAM u=0.5
        base: S line=200,0 SEAM u=0.5
        incoming brief role=planning source= base=1: S line=0,200 SEAM u=0.5 segments=[[0,30]]";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by place: 1
      behind: 1
    master:
      S 2 points from (200, 0, 0) to (0, 0, 0), 200.00 mm long 0.5 170 to 200 mm
    ");
}

#[test]
fn regular_segments_swap_their_margins() {
    let case = r#"
        base: S line=0,200 SEAM u=0.5
        master: S line=0,200 SEAM u=0.5 segments={"num_segments":3,"length":40,"spacing":30,"first_spacing":20}
        incoming brief: S line=200,0 SEAM u=0.5"#;
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by place: 1
    master:
      S 2 points from (200, 0, 0) to (0, 0, 0), 200.00 mm long 0.5 num_segments 3, length 40 mm, spacing 30 mm, last_spacing 20 mm
    ");
}

#[test]
fn a_line_that_grows_at_its_start_leaves_the_segments_in_place() {
    let case = "
        base: S line=0,200 SEAM u=0.5
        master: S line=0,200 SEAM u=0.5 segments=[[0,30]]
        incoming brief: S line=-50,200 SEAM u=0.5";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by label: 1
    master:
      S 2 points from (-50, 0, 0) to (200, 0, 0), 250.00 mm long 0.5 50 to 80 mm
    ");
}

#[test]
fn a_line_that_moves_takes_its_segments_along() {
    let case = "
        base: S line=0,200 SEAM u=0.5
        master: S line=0,200 SEAM u=0.5 segments=[[0,30]]
        incoming brief: S line=20,220 SEAM u=0.5";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by label: 1
    master:
      S 2 points from (20, 0, 0) to (220, 0, 0), 200.00 mm long 0.5 0 to 30 mm
    ");
}

#[test]
fn each_piece_of_a_split_line_gets_the_segments_that_lie_on_it() {
    let case = "
        base: S line=0,200 SEAM u=0.5
        master: S line=0,200 SEAM u=0.5 segments=[[0,30],[150,180]]
        incoming brief: S line=0,90 SEAM u=0.5 | T line=100,200 SEAM u=0.5";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by pattern: 1
      1:1: warning: seam weld S between A and B: 30.0 mm of seamweld.overlap_weld.weld_position[1].segments lay where this line no longer runs, and the rest stays in place
      2:1: warning: seam weld T between A and B: 30.0 mm of seamweld.overlap_weld.weld_position[1].segments lay where this line no longer runs, and the rest stays in place
    master:
      S 2 points from (0, 0, 0) to (90, 0, 0), 90.00 mm long 0.5 0 to 30 mm
      T 2 points from (100, 0, 0) to (200, 0, 0), 100.00 mm long 0.5 50 to 80 mm
    ");
}

#[test]
fn a_line_that_loses_all_its_segments_is_a_conflict() {
    let case = "
        base: S line=0,200 SEAM u=0.5
        master: S line=0,200 SEAM u=0.5 segments=[[0,30]]
        incoming brief: S line=50,200 SEAM u=0.5
        answer brief: incoming";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by label: 1
      field conflict: seam weld S between A and B: seamweld.overlap_weld.weld_position[1].segments was none in the base, is 0 to 30 mm in the master and none in this contribution; none of these segments lies on the new line, and without any it is welded from end to end
        stored as {"subject":{"incoming":0},"kind":"field","field":"seamweld.overlap_weld.weld_position[1].segments"} against 967a17786862affa6511fd451872e6fa
        the master's side is from revision 2
    answer: merged
      matched by label: 1
    master:
      S 2 points from (50, 0, 0) to (200, 0, 0), 150.00 mm long 0.5
    "#);
}

#[test]
fn an_edit_of_a_lines_length_leaves_its_u() {
    let case = "
        base: S line=0,200 SEAM u=0.5
        incoming brief edits base=1: set 1 geometry=[[[0,0,0],[250,0,0]]]";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by stamp: 1
    master:
      S 2 points from (0, 0, 0) to (250, 0, 0), 250.00 mm long 0.5
    ");
}
