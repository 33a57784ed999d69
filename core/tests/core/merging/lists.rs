//! What a row of a weld list leaves open.

use insta::assert_snapshot;

use super::play;

#[test]
fn a_row_without_a_type_keeps_the_masters() {
    let case = "
        base: R at=0 type=clinch
        incoming csv: label;x;y;z;station | R;0;0;0;10";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by place: 1
      Changed clinch R between A and B
        custom.design.station: none -> 10
    ");
}

#[test]
fn a_part_without_its_instance_is_the_known_one() {
    let case = "
        base: group A:1,B | W at=0
        incoming csv: label;part 1;part 2;diameter | W;A;B;6";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by label: 1
      Changed spot weld W between A:1 and B
        spotweld.diameter: none -> 6 mm
    ");
}

#[test]
fn a_cell_that_shows_the_known_value_is_no_edit() {
    let case = r#"
        base: W at=0 custom.design.station={"string":"10"}
        incoming csv: label;station | W;10"#;
    assert_snapshot!(play(case), @"
    incoming: unchanged
      matched by label: 1
    ");
}

#[test]
fn the_number_of_sheets_adds_and_removes_a_count() {
    let case = "
        base: W at=0
        incoming csv: label;sheets | W;3
        incoming csv: label;sheets | W;2
        incoming csv: label;sheets | W;1";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by label: 1
      Changed spot weld W between A and B
        stacking: none -> 3 levels
    incoming: merged
      matched by label: 1
      Changed spot weld W between A and B
        stacking: 3 levels -> none
    incoming: unchanged
      matched by label: 1
      2:1: warning: spot weld W has 1 sheets here, but the master names 2, which stay
    ");
}

#[test]
fn a_complete_list_removes_only_what_a_cell_can_hold() {
    let case = r#"
        base: W at=0 diameter=5 appdata.T=["<T/>"]
        incoming csv complete: label;x;y;z | W;0;0;0"#;
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by place: 1
      Changed spot weld W between A and B
        spotweld.diameter: 5 mm -> none
    ");
}
