//! Which connection is meant.

use insta::assert_snapshot;

use super::play;

#[test]
fn a_stamp_far_away_under_another_label_is_a_question() {
    let case = "
        base: W at=0
        incoming source=: V stamp=1@1 at=900";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: spot weld V between A and B could be the master's spot weld W (900.00 mm away); but only the stamps say so, and a mirrored copy has those too
        stored as {"subject":{"incoming":0},"kind":"identity","field":"stamp"} against 7835898c9f8f5f721c1becd97ffc9629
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
fn a_label_between_other_parts_and_out_of_reach_is_new() {
    let case = "
        base: W at=0
        incoming: group C,D | W at=900";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      Added spot weld W between C and D
        label: none -> "W"
        partners: none -> C and D
        type: none -> spotweld
        geometry: none -> (900, 0, 0) mm
    "#);
}

#[test]
fn a_strangers_label_is_a_question_with_equal_partners_or_a_near_place() {
    let case = "
        base: W at=0
        incoming source=: W at=900
        incoming source=: group C,D | W at=2
        incoming source=: group C,D | W at=900";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: spot weld W between A and B could be the master's spot weld W (900.00 mm away); but a move so far may also be one connection that goes and another that comes
        stored as {"subject":{"incoming":0},"kind":"identity","field":"unknown flange"} against 7835898c9f8f5f721c1becd97ffc9629
    incoming: held
      identity conflict: spot weld W between C and D could be the master's spot weld W between A and B (2.00 mm away); but the partners differ, so this may be another flange or a variant
        stored as {"subject":{"incoming":0},"kind":"identity","field":"unknown flange"} against 7835898c9f8f5f721c1becd97ffc9629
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
fn an_ident_counts_only_for_the_source_that_sent_it() {
    let case = "
        base: - at=0 ident=7
        incoming: - at=60 ident=7
        incoming source=: - at=120 ident=7";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by ident: 1
      Changed spot weld at (60, 0, 0) between A and B
        geometry: (0, 0, 0) mm -> (60, 0, 0) mm
    incoming: merged
      Added spot weld at (120, 0, 0) between A and B
        ident: none -> 8
        partners: none -> A and B
        type: none -> spotweld
        geometry: none -> (120, 0, 0) mm
      warning: spot weld at (120, 0, 0): ident 7 is taken, so it gets 8
    ");
}

#[test]
fn a_lone_connection_is_followed_through_small_moves() {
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
      matched by pattern: 1
      Changed spot weld at (10, 0, 0) between A and B
        geometry: (4, 0, 0) mm -> (10, 0, 0) mm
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
fn unknown_pids_match_by_nearness_too() {
    let case = "
        base: W at=0
        incoming source=deck: group pid=1,pid=2 | - at=1";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by nearest: 1
      field conflict: spot weld W between A and B: geometry was unknown in the base, is (0, 0, 0) mm in the master and (1, 0, 0) mm in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"geometry"} against db1e6a65a112e570df7e28c4ffba2a20
        the master's side is from revision 1
      warning: not all of pid=1 and pid=2 are known parts, so the master's partners stay; give label and pid together once, or load a part map
    "#);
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

#[test]
fn a_stamp_matches_wherever_it_has_moved() {
    let case = "
        base: W at=0
        incoming source=: W stamp=1@1 at=900";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by stamp: 1
      Changed spot weld W between A and B
        geometry: (0, 0, 0) mm -> (900, 0, 0) mm
    ");
}

#[test]
fn a_file_with_no_base_finds_a_connection_where_it_once_was() {
    let case = "
        base: - at=0
        master: - stamp=1@1 at=500
        incoming source=old: - at=0";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by place: 1
      field conflict: spot weld at (500, 0, 0) between A and B: geometry was unknown in the base, is (500, 0, 0) mm in the master and (0, 0, 0) mm in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"geometry"} against 1e717836fd0ef5be402b055eb7fcdbcd
        the master's side is from revision 2
    "#);
}

#[test]
fn a_file_with_no_base_does_not_bring_a_deleted_connection_back() {
    let case = "
        base: W at=0
        master edits base=1: delete 1
        incoming source=old: W at=0";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by place: 1
      delete conflict: spot weld W between A and B: label was unknown in the base, is deleted with its connection in the master and "W" in this contribution
        stored as {"subject":{"incoming":0},"kind":"delete","field":"label"} against 19ce683683053ef056e5856a11d76ae3
        the master's side is from revision 2
    "#);
}

#[test]
fn a_list_of_labels_between_other_parts_takes_nothing_over() {
    let case = "
        base: W at=0
        incoming: group C,D | W diameter=6";
    assert_snapshot!(play(case), @"
    incoming: refused
      2:1: error: spot weld W matches no connection of the master, and a new one needs a place and a type
    ");
}

#[test]
fn a_source_follows_the_connection_that_took_a_deleted_ones_place() {
    let case = "
        base: - at=0
        base: - at=300
        master edits base=2: delete 2 | set 1 geometry=[300,0,0]
        incoming: - at=300 diameter=6";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by place: 1
      Changed spot weld at (300, 0, 0) between A and B
        spotweld.diameter: none -> 6 mm
    ");
}

#[test]
fn a_stale_edit_of_a_deleted_connection_is_offered_to_its_successor() {
    let case = "
        base: W at=0
        master edits base=1: delete 1
        master: V at=0
        incoming source=: W stamp=1@1 at=0 diameter=6
        answer: incoming";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by stamp: 1
      identity conflict: spot weld W between A and B could be the master's spot weld V (0.00 mm away); it was deleted, and bringing it back would double that one
        stored as {"subject":{"incoming":0},"kind":"identity","field":"successor"} against 740241ddcb1c1af72e918f4419d8e304
    answer: held
      matched by stamp: 1
      field conflict: spot weld V between A and B: label was unknown in the base, is "V" in the master and "W" in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"label"} against f581edba11cf1c7c60f4d11fa027b4b1
        the master's side is from revision 3
    "#);
}
