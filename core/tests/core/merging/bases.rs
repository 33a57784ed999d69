//! What a sender is taken to have known.

use insta::assert_snapshot;

use super::play;

#[test]
fn a_stamp_names_the_base() {
    let case = "
        base: W at=0 diameter=5
        master: W diameter=6
        incoming source=: W stamp=1@1 diameter=5
        incoming source=: W stamp=1@2 diameter=5";
    assert_snapshot!(play(case), @"
    incoming: unchanged
      matched by stamp: 1
      behind: 1
    incoming: merged
      matched by stamp: 1
      Changed spot weld W between A and B
        spotweld.diameter: 6 mm -> 5 mm
    ");
}

#[test]
fn a_stamp_counts_over_the_given_base() {
    let case = "
        base: W at=0 diameter=5
        master: W diameter=6
        incoming source= base=2: W stamp=1@1 diameter=5";
    assert_snapshot!(play(case), @"
    incoming: unchanged
      matched by stamp: 1
      behind: 1
    ");
}

#[test]
fn the_given_base_counts_over_the_files_stamp() {
    let case = "
        base: W at=0 diameter=5
        master: W diameter=6
        incoming source= exported=1: W at=0 diameter=5
        incoming source= exported=1 base=2: W at=0 diameter=5";
    assert_snapshot!(play(case), @"
    incoming: unchanged
      matched by place: 1
      behind: 1
    incoming: merged
      matched by place: 1
      Changed spot weld W between A and B
        spotweld.diameter: 6 mm -> 5 mm
    ");
}

#[test]
fn what_the_source_has_said_since_goes_on_top() {
    let case = "
        base: W at=0 diameter=5
        incoming source=deck: W stamp=1@1 diameter=6
        incoming source=deck: W stamp=1@1 diameter=7
        incoming source=other: W stamp=1@1 diameter=8";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      matched by stamp: 1
      Changed spot weld W between A and B
        spotweld.diameter: 5 mm -> 6 mm
    incoming: merged
      matched by stamp: 1
      Changed spot weld W between A and B
        spotweld.diameter: 6 mm -> 7 mm
    incoming: held
      matched by stamp: 1
      field conflict: spot weld W between A and B: spotweld.diameter was 5 mm in the base, is 7 mm in the master and 8 mm in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"spotweld.diameter"} against 3762dad6511b5a166f2f34dc4295c22e
        the master's side is from revision 3
    "#);
}

#[test]
fn another_projects_stamps_are_ignored() {
    let case = "
        base: W at=0 diameter=5
        incoming source= exported=1 foreign: W stamp=1@1 at=0 diameter=6";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by place: 1
      field conflict: spot weld W between A and B: spotweld.diameter was unknown in the base, is 5 mm in the master and 6 mm in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"spotweld.diameter"} against 5bb4d799364f0ed69a2e9d88aa2f2574
        the master's side is from revision 1
      warning: the file was exported from another project (door), so its stamp is ignored
    "#);
}

#[test]
fn a_stamp_from_the_future_is_ignored() {
    let case = "
        base: W at=0
        incoming source= exported=7: W stamp=1@7 at=0 | V stamp=9@1 at=50";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      matched by place: 1
      Added spot weld V between A and B
        label: none -> "V"
        partners: none -> A and B
        type: none -> spotweld
        geometry: none -> (50, 0, 0) mm
      warning: the file is stamped with revision 7, which this project does not have; the stamp is ignored
      warning: 2 connections have a stamp that fits nothing in this project; it is ignored
    "#);
}

#[test]
fn edits_have_a_base_like_a_file() {
    let case = "
        base: W at=0 diameter=5 quality_control=A
        master: W diameter=6
        incoming edits source= base=1: unset 1 quality_control
        incoming edits source= base=1: set 1 spotweld.diameter=7";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      matched by stamp: 1
      Changed spot weld W between A and B
        quality_control: "A" -> none
    incoming: held
      matched by stamp: 1
      field conflict: spot weld W between A and B: spotweld.diameter was 5 mm in the base, is 6 mm in the master and 7 mm in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"spotweld.diameter"} against 7a7d510f59bd3c28393263b039657ad6
        the master's side is from revision 2
    "#);
}
