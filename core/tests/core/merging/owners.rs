//! Fields and connections that other roles own.

use insta::assert_snapshot;

use super::play;

#[test]
fn an_owned_field_is_answered_with_master() {
    let case = "
        base: W at=0 diameter=5
        settings: [[owners]] | field = '*.diameter' | roles = ['cae'] | others = 'review'
        incoming: W at=0 diameter=6
        answer: master";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by place: 1
      ownership conflict: spot weld W between A and B: spotweld.diameter was 5 mm in the base, is 5 mm in the master and 6 mm in this contribution; only cae can accept it
        stored as {"subject":{"incoming":0},"kind":"ownership","field":"spotweld.diameter"} against 5bb4d799364f0ed69a2e9d88aa2f2574
        the master's side is from revision 1
    answer: unchanged
      matched by place: 1
    "#);
}

#[test]
fn an_owned_field_is_answered_with_incoming() {
    let case = "
        base: W at=0 diameter=5
        settings: [[owners]] | field = '*.diameter' | roles = ['cae'] | others = 'review'
        incoming: W at=0 diameter=6
        answer: incoming";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by place: 1
      ownership conflict: spot weld W between A and B: spotweld.diameter was 5 mm in the base, is 5 mm in the master and 6 mm in this contribution; only cae can accept it
        stored as {"subject":{"incoming":0},"kind":"ownership","field":"spotweld.diameter"} against 5bb4d799364f0ed69a2e9d88aa2f2574
        the master's side is from revision 1
    answer: merged
      matched by place: 1
      Changed spot weld W between A and B
        spotweld.diameter: 5 mm -> 6 mm
    "#);
}

#[test]
fn an_owned_field_is_answered_with_a_value() {
    let case = "
        base: W at=0 diameter=5
        settings: [[owners]] | field = '*.diameter' | roles = ['cae'] | others = 'review'
        incoming: W at=0 diameter=6
        answer: value 5.5";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by place: 1
      ownership conflict: spot weld W between A and B: spotweld.diameter was 5 mm in the base, is 5 mm in the master and 6 mm in this contribution; only cae can accept it
        stored as {"subject":{"incoming":0},"kind":"ownership","field":"spotweld.diameter"} against 5bb4d799364f0ed69a2e9d88aa2f2574
        the master's side is from revision 1
    answer: merged
      matched by place: 1
      Changed spot weld W between A and B
        spotweld.diameter: 5 mm -> 5.5 mm
    "#);
}

#[test]
fn an_owner_changes_its_field_freely() {
    let case = "
        base: W at=0 diameter=5
        settings: [[owners]] | field = '*.diameter' | roles = ['cae'] | others = 'review'
        incoming role=cae base=1 source=: W at=0 diameter=6";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by place: 1
      Changed spot weld W between A and B
        spotweld.diameter: 5 mm -> 6 mm
    ");
}

#[test]
fn a_change_to_an_owned_field_can_be_ignored() {
    let case = "
        base: W at=0 diameter=5
        settings: [[owners]] | field = 'geometry' | roles = ['cae'] | others = 'ignore'
        incoming: W at=1 diameter=6";
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by label: 1
      Changed spot weld W between A and B
        spotweld.diameter: 5 mm -> 6 mm
      ignored for cae: spot weld W between A and B: geometry (1, 0, 0) mm
    ");
}

#[test]
fn a_new_type_needs_the_owner_of_what_it_drops() {
    let case = "
        base: W at=0 diameter=5
        settings: [[owners]] | field = '*.diameter' | roles = ['cae'] | others = 'review'
        incoming: W at=0 type=rivet";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by place: 1
      ownership conflict: spot weld W between A and B: type was spotweld in the base, is spotweld in the master and rivet in this contribution; only cae can accept it
        stored as {"subject":{"incoming":0},"kind":"ownership","field":"type"} against a83545c7601de9a4e335df4fe64f8a13
        the master's side is from revision 1
    "#);
}

#[test]
fn owners_of_fields_have_no_say_over_a_new_connection() {
    let case = "
        settings: [[owners]] | field = '*.diameter' | roles = ['cae'] | others = 'review'
        incoming: W at=0 diameter=5";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      Added spot weld W between A and B
        label: none -> "W"
        partners: none -> A and B
        type: none -> spotweld
        geometry: none -> (0, 0, 0) mm
        spotweld.diameter: none -> 5 mm
    "#);
}

#[test]
fn adding_and_deleting_can_need_an_owner() {
    let case = "
        base: V at=0
        settings: [[owners]] | field = 'connection' | roles = ['cae'] | others = 'review'
        incoming complete: W at=50
        answer: incoming";
    assert_snapshot!(play(case), @r#"
    incoming: held
      ownership conflict: spot weld W between A and B is absent in the master and added in this contribution; only cae can accept it
        stored as {"subject":{"incoming":0},"kind":"ownership","field":null} against 95cb9b4f84ceff132cc7a875d8c192bf
      ownership conflict: spot weld V between A and B is present in the master and deleted in this contribution; only cae can accept it
        stored as {"subject":{"stored":"00000000-0000-0000-0000-000100000000"},"kind":"ownership","field":null} against 3496d0f56c8153a535eb11258147ba22
        the master's side is from revision 1
    answer: merged
      Added spot weld W between A and B
        label: none -> "W"
        partners: none -> A and B
        type: none -> spotweld
        geometry: none -> (50, 0, 0) mm
      Deleted spot weld V between A and B
        label: "V" -> none
        partners: A and B -> none
        type: spotweld -> none
        geometry: (0, 0, 0) mm -> none
    "#);
}

#[test]
fn restoring_can_need_an_owner() {
    let case = "
        base: V at=0 | W at=50
        base complete: V at=0
        settings: [[owners]] | field = 'connection' | roles = ['cae'] | others = 'review'
        incoming: W at=50
        answer: master";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by place: 1
      ownership conflict: spot weld W between A and B is absent in the master and restored in this contribution; only cae can accept it
        stored as {"subject":{"incoming":0},"kind":"ownership","field":null} against 98c48b95108e355d763d3b5a853b3a84
        the master's side is from revision 2
    answer: unchanged
      matched by place: 1
    "#);
}

#[test]
fn adding_and_deleting_can_be_ignored() {
    let case = "
        base: V at=0
        settings: [[owners]] | field = 'connection' | roles = ['cae'] | others = 'ignore'
        incoming complete: W at=50";
    assert_snapshot!(play(case), @"
    incoming: unchanged
      ignored for cae: spot weld W between A and B: connection added
      ignored for cae: spot weld V between A and B: connection deleted
    ");
}
