//! Which connection is meant.

use insta::assert_snapshot;

use super::play;

#[test]
fn a_stamp_matches_wherever_it_has_moved() {
    let case = "
        base: W at=0
        incoming source=: V stamp=1@1 at=900";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      matched by stamp: 1
      Changed spot weld V between A and B
        label: "W" -> "V"
        geometry: (0, 0, 0) mm -> (900, 0, 0) mm
    "#);
}

#[test]
fn of_two_with_one_stamp_the_nearer_keeps_it() {
    let case = "
        base: W at=0
        incoming source=: W stamp=1@1 at=40 | W stamp=1@1 at=2";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      matched by stamp: 1
      Added spot weld W between A and B
        label: none -> "W"
        partners: none -> A and B
        type: none -> spotweld
        geometry: none -> (40, 0, 0) mm
      Changed spot weld W between A and B
        geometry: (0, 0, 0) mm -> (2, 0, 0) mm
    "#);
}

#[test]
fn the_same_place_matches_with_a_partner_in_common() {
    let case = "
        base: - at=0
        incoming source= base=1: group A,C | - at=0";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by place: 1
      Changed spot weld at (0, 0, 0) between A and C
        partners: A and B -> A and C
    ");
}

#[test]
fn the_same_place_between_other_parts_is_new_to_a_stranger() {
    let case = "
        base: - at=0
        incoming source=: group C,D | - at=0";
    assert_snapshot!(play(case), @"
    incoming: merged
      Added spot weld at (0, 0, 0) between C and D
        partners: none -> C and D
        type: none -> spotweld
        geometry: none -> (0, 0, 0) mm
    ");
}

#[test]
fn a_label_matches_if_the_source_sent_it() {
    let case = "
        base: W at=0
        incoming: group C,D | W at=900";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by label: 1
      Changed spot weld W between C and D
        partners: A and B -> C and D
        geometry: (0, 0, 0) mm -> (900, 0, 0) mm
    ");
}

#[test]
fn a_strangers_label_needs_equal_partners_or_a_near_place() {
    let case = "
        base: W at=0
        incoming source=: W at=900
        incoming source=: group C,D | W at=2
        incoming source=: group C,D | W at=900";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by label: 1
      field conflict: spot weld W between A and B: geometry was unknown in the base, is (0, 0, 0) mm in the master and (900, 0, 0) mm in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"geometry"} against db1e6a65a112e570df7e28c4ffba2a20
        the master's side is from revision 1
    incoming: held
      matched by label: 1
      field conflict: spot weld W between A and B: partners was unknown in the base, is A and B in the master and C and D in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"partners"} against 9f30e070a75c17d548da37f7c468ba6a
        the master's side is from revision 1
      field conflict: spot weld W between A and B: geometry was unknown in the base, is (0, 0, 0) mm in the master and (2, 0, 0) mm in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"geometry"} against db1e6a65a112e570df7e28c4ffba2a20
        the master's side is from revision 1
    incoming: merged
      Added spot weld W between C and D
        label: none -> "W"
        partners: none -> C and D
        type: none -> spotweld
        geometry: none -> (900, 0, 0) mm
    "#);
}

#[test]
fn a_label_alone_finds_its_connection() {
    let case = "
        base: W at=0
        incoming source=: group - | W diameter=6";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by label: 1
      Changed spot weld W between A and B
        spotweld.diameter: none -> 6 mm
    ");
}

#[test]
fn labels_that_have_slid_are_not_trusted() {
    let case = "
        base: W1 at=0 | W2 at=50 | W3 at=100
        incoming: W1 at=-50 | W2 at=0 | W3 at=50";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      matched by place: 2
      Added spot weld W1 between A and B
        label: none -> "W1"
        partners: none -> A and B
        type: none -> spotweld
        geometry: none -> (-50, 0, 0) mm
      Changed spot weld W2 between A and B
        label: "W1" -> "W2"
      Changed spot weld W3 between A and B
        label: "W2" -> "W3"
    "#);
}

#[test]
fn a_row_that_is_renumbered_and_moved_goes_by_label() {
    let case = "
        base: W1 at=0 | W2 at=40 | W3 at=80
        incoming: W1 at=-39 | W2 at=1 | W3 at=41";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by label: 3
      Changed spot weld W1 between A and B
        geometry: (0, 0, 0) mm -> (-39, 0, 0) mm
      Changed spot weld W2 between A and B
        geometry: (40, 0, 0) mm -> (1, 0, 0) mm
      Changed spot weld W3 between A and B
        geometry: (80, 0, 0) mm -> (41, 0, 0) mm
      2:1: warning: 2 connections, such as spot weld W2, go by their label although each now lies where another was; if the tool has renumbered them, revert this and push the file without labels
    ");
}

#[test]
fn an_ident_matches_for_the_source_that_sent_it() {
    let case = "
        base: - at=0 ident=7
        incoming: - at=900 ident=7
        incoming source=: - at=500 ident=7";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by ident: 1
      Changed spot weld at (900, 0, 0) between A and B
        geometry: (0, 0, 0) mm -> (900, 0, 0) mm
    incoming: merged
      Added spot weld at (500, 0, 0) between A and B
        ident: none -> 8
        partners: none -> A and B
        type: none -> spotweld
        geometry: none -> (500, 0, 0) mm
      warning: spot weld at (500, 0, 0): ident 7 is taken, so it gets 8
    ");
}

#[test]
fn the_only_one_within_the_radius_matches() {
    let case = "
        base: - at=0
        incoming: - at=4
        incoming: - at=10";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by nearest: 1
      Changed spot weld at (4, 0, 0) between A and B
        geometry: (0, 0, 0) mm -> (4, 0, 0) mm
    incoming: merged
      Added spot weld at (10, 0, 0) between A and B
        partners: none -> A and B
        type: none -> spotweld
        geometry: none -> (10, 0, 0) mm
    ");
}

#[test]
fn the_radius_is_a_setting() {
    let case = "
        settings: match_radius = 20.0
        base: - at=0
        incoming: - at=15";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by nearest: 1
      Changed spot weld at (15, 0, 0) between A and B
        geometry: (0, 0, 0) mm -> (15, 0, 0) mm
    ");
}

#[test]
fn a_new_connection_needs_a_place() {
    let case = "
        base: W at=0
        incoming: V diameter=5";
    assert_snapshot!(play(case), @"
    incoming: refused
      1:1: error: spot weld V matches no connection of the master, and a new one needs a place and a type
    ");
}

#[test]
fn a_new_connection_must_keep_the_rules() {
    let case = "
        incoming: R at=0 type=rivet/blind rivet.blind.min_grip=5 rivet.blind.max_grip=1";
    assert_snapshot!(play(case), @"
    incoming: refused
      1:1: error: rivet R is new, and rivet.blind.max_grip (1 mm) must be at least min_grip (5 mm)
    ");
}

#[test]
fn unknown_pids_leave_the_partners_alone() {
    let case = "
        base: W at=0
        incoming source=deck: group pid=1,pid=2 | - at=0 diameter=5";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by place: 1
      Changed spot weld W between A and B
        spotweld.diameter: none -> 5 mm
      warning: not all of pid=1 and pid=2 are known parts, so the master's partners stay; give label and pid together once, or load a part map
    ");
}

#[test]
fn unknown_pids_cannot_match_by_nearness() {
    let case = "
        base: W at=0
        incoming source=deck: group pid=1,pid=2 | - at=1";
    assert_snapshot!(play(case), @"
    incoming: merged
      Added spot weld at (1, 0, 0) between pid=1 and pid=2
        partners: none -> pid=1 and pid=2
        type: none -> spotweld
        geometry: none -> (1, 0, 0) mm
      2:1: warning: spot weld at (1, 0, 0) is added 1.00 mm from spot weld W, because their partners cannot be compared (1 such in all); if they are the same, revert this, and name the parts or load a part map
    ");
}

#[test]
fn a_pid_stands_for_the_label_that_it_came_with() {
    let case = "
        base: group A,B pid[A]=1 pid[B]=2 | W at=0
        incoming source= base=1: group pid=1,pid=2 | - at=1";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by nearest: 1
      Changed spot weld W between A and B
        geometry: (0, 0, 0) mm -> (1, 0, 0) mm
    ");
}
