//! Groups, the root, and the names of parts.

use insta::assert_snapshot;

use super::play;

#[test]
fn a_groups_contacts_merge_like_fields() {
    let case = r#"
        base: group A,B contact[A,B]={"static_friction":0.1} | W at=0
        master: group A,B contact[A,B]={"static_friction":0.2} | W at=0
        incoming: group A,B contact[A,B]={"static_friction":0.1} | W at=0
        incoming: group A,B contact[A,B]={"static_friction":0.3} | W at=0
        answer: incoming"#;
    assert_snapshot!(play(case), @r#"
    incoming: unchanged
      matched by place: 1
      behind: 1
    incoming: held
      matched by place: 1
      field conflict: the group of A and B: contact[A,B] was static_friction 0.1 in the base, is static_friction 0.2 in the master and static_friction 0.3 in this contribution
        stored as {"subject":{"stored":"23f70165-bdcd-8454-9ba3-8dd43add0f47"},"kind":"field","field":"contact[A,B]"} against 191f44e4a79dbfd90bbbd850b4a7e71f
        the master's side is from revision 2
    answer: merged
      matched by place: 1
      Changed the group of A and B
        contact[A,B]: static_friction 0.2 -> static_friction 0.3
    "#);
}

#[test]
fn the_roots_appdata_merges_like_a_field() {
    let case = r#"
        base: root appdata.T=["<T>1</T>"] | W at=0
        incoming: root appdata.T=["<T>2</T>"]
        incoming complete: W at=0"#;
    assert_snapshot!(play(case), @"
    incoming: merged
      Changed the file's root
        appdata.design.T: <T>1</T> -> <T>2</T>
    incoming: merged
      matched by place: 1
      Changed the file's root
        appdata.design.T: <T>2</T> -> none
    ");
}

#[test]
fn a_complete_file_removes_its_groups_contacts() {
    let case = r#"
        base: group A,B contact[A,B]={"static_friction":0.1} | W at=0
        incoming complete: W at=0"#;
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by place: 1
      Changed the group of A and B
        contact[A,B]: static_friction 0.1 -> none
    ");
}

#[test]
fn groups_of_one_set_that_disagree_hand_their_contacts_down() {
    let case = r#"
        base: V at=0 | W at=50
        incoming: group A,B contact[A,B]={"static_friction":0.1} | V at=0
            group A,B contact[A,B]={"static_friction":0.2} | W at=50"#;
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by place: 2
      Changed spot weld V between A and B
        contact[A,B]: none -> static_friction 0.1
      Changed spot weld W between A and B
        contact[A,B]: none -> static_friction 0.2
    ");
}

#[test]
fn a_stale_list_that_is_handed_down_is_no_edit() {
    let case = r#"
        base: group A,B contact[A,B]={"static_friction":0.1} | V at=0 | W at=50
        master: group A,B contact[A,B]={"static_friction":0.2} | V at=0
        incoming: group A,B contact[A,B]={"static_friction":0.3} | V at=0
            group A,B contact[A,B]={"static_friction":0.1} | W at=50"#;
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by place: 2
      Changed spot weld V between A and B
        contact[A,B]: none -> static_friction 0.3
    ");
}

#[test]
fn a_groups_contacts_do_not_reach_connections_with_their_own() {
    let case = r#"
        base: W at=0 contact[A,B]={"static_friction":0.1}
        incoming: group A,B contact[A,B]={"static_friction":0.2} | W at=0"#;
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by place: 1
      Changed the group of A and B
        contact[A,B]: none -> static_friction 0.2
      1:1: warning: the new contacts between A and B do not reach connections that have their own in the master, such as spot weld W; a complete file or an edit removes those
    ");
}

#[test]
fn a_group_without_connections_is_not_used() {
    let case = r#"
        incoming: group A,B contact[A,B]={"static_friction":0.1}"#;
    assert_snapshot!(play(case), @"
    incoming: unchanged
      1:1: warning: no connection ends up between A and B, so that group's contacts and appdata are not used
    ");
}

#[test]
fn a_part_map_renames_connections_and_their_group() {
    let case = r#"
        base: group pid=1,pid=2 appdata.T=["<T/>"] | W at=0
        incoming source=: map 1=A 2=B
        incoming: group pid=1,pid=2 | W at=2"#;
    assert_snapshot!(play(case), @"
    incoming: merged
      Changed spot weld W between A and B
        partners: pid=1 and pid=2 -> A and B
      Changed the group of A and B
        appdata.design.T: none -> <T/>
        pid[A]: none -> 1
        pid[B]: none -> 2
      Changed the group of pid=1 and pid=2
        appdata.design.T: <T/> -> none
    incoming: merged
      matched by label: 1
      Changed spot weld W between A and B
        geometry: (0, 0, 0) mm -> (2, 0, 0) mm
    ");
}

#[test]
fn a_pid_that_names_two_parts_finds_neither() {
    let case = "
        base: group A,B pid[A]=1 | W at=0
        incoming: group A,C pid[C]=1 | V at=50";
    assert_snapshot!(play(case), @r#"
    incoming: merged
      Added spot weld V between A and C
        label: none -> "V"
        partners: none -> A and C
        type: none -> spotweld
        geometry: none -> (50, 0, 0) mm
      Changed the group of A and C
        pid[C]: none -> 1
      warning: pid=1 has been used for A and C, so by itself it finds none of them
    "#);
}

#[test]
fn a_connection_with_one_contact_of_its_own_keeps_the_others_of_its_group() {
    let case = r#"
        incoming: group A,B,C contact[A,B]={"static_friction":0.1} contact[B,C]={"static_friction":0.2}
          W at=0 contact[A,B]={"static_friction":0.5}
          group A,B,C contact[A,B]={"static_friction":0.9}
          X at=50"#;
    assert_snapshot!(play(case), @r#"
    incoming: merged
      Added spot weld W between A, B and C
        label: none -> "W"
        partners: none -> A, B and C
        type: none -> spotweld
        geometry: none -> (0, 0, 0) mm
        contact[A,B]: none -> static_friction 0.5
        contact[B,C]: none -> static_friction 0.2
      Added spot weld X between A, B and C
        label: none -> "X"
        partners: none -> A, B and C
        type: none -> spotweld
        geometry: none -> (50, 0, 0) mm
        contact[A,B]: none -> static_friction 0.9
    "#);
}

#[test]
fn a_groups_contacts_follow_a_new_part_number() {
    let case = r#"
        base: W at=0
        master: group A,B contact[A,B]={"static_friction":0.17} | W at=0
        incoming: group A2,B | W at=0"#;
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by place: 1
      Changed spot weld W between A2 and B
        partners: A and B -> A2 and B
      Changed the group of A2 and B
        contact[A2,B]: none -> static_friction 0.17
    ");
}

#[test]
fn a_groups_contacts_follow_a_third_sheet() {
    let case = r#"
        base: W at=0
        master: group A,B contact[A,B]={"static_friction":0.17} | W at=0
        incoming: group A,B,C | W at=0"#;
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by place: 1
      Changed spot weld W between A, B and C
        partners: A and B -> A, B and C
      Changed the group of A, B and C
        contact[A,B]: none -> static_friction 0.17
    ");
}

#[test]
fn a_connection_that_joins_a_group_in_use_brings_no_contacts() {
    let case = r#"
        base: W at=0 | group A,C | V at=900
        master: group A,B contact[A,B]={"static_friction":0.17} | W at=0
        incoming: group A,C | W at=0 | V at=900"#;
    assert_snapshot!(play(case), @"
    incoming: merged
      matched by place: 2
      Changed spot weld W between A and C
        partners: A and B -> A and C
    ");
}
