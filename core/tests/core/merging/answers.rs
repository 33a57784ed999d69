//! Each answer to conflicts of a field, a rule and an identity.

use insta::assert_snapshot;

use super::play;

#[test]
fn a_field_is_answered_with_master() {
    let case = "
        base: W at=0 diameter=5
        master: W diameter=6
        incoming: W at=0 diameter=7 quality_control=A
        answer: master";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by place: 1
      field conflict: spot weld W between A and B: spotweld.diameter was 5 mm in the base, is 6 mm in the master and 7 mm in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"spotweld.diameter"} against 7a7d510f59bd3c28393263b039657ad6
        the master's side is from revision 2
    answer: merged
      matched by place: 1
      Changed spot weld W between A and B
        quality_control: none -> "A"
    "#);
}

#[test]
fn a_field_is_answered_with_incoming() {
    let case = "
        base: W at=0 diameter=5
        master: W diameter=6
        incoming: W at=0 diameter=7 quality_control=A
        answer: incoming";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by place: 1
      field conflict: spot weld W between A and B: spotweld.diameter was 5 mm in the base, is 6 mm in the master and 7 mm in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"spotweld.diameter"} against 7a7d510f59bd3c28393263b039657ad6
        the master's side is from revision 2
    answer: merged
      matched by place: 1
      Changed spot weld W between A and B
        quality_control: none -> "A"
        spotweld.diameter: 6 mm -> 7 mm
    "#);
}

#[test]
fn a_field_is_answered_with_a_value() {
    let case = "
        base: W at=0 diameter=5
        master: W diameter=6
        incoming: W at=0 diameter=7 quality_control=A
        answer: value 6.5";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by place: 1
      field conflict: spot weld W between A and B: spotweld.diameter was 5 mm in the base, is 6 mm in the master and 7 mm in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"spotweld.diameter"} against 7a7d510f59bd3c28393263b039657ad6
        the master's side is from revision 2
    answer: merged
      matched by place: 1
      Changed spot weld W between A and B
        quality_control: none -> "A"
        spotweld.diameter: 6 mm -> 6.5 mm
    "#);
}

#[test]
fn a_field_is_answered_with_both() {
    let case = "
        base: W at=0 diameter=5
        master: W diameter=6
        incoming: W at=0 diameter=7 quality_control=A
        answer: both";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by place: 1
      field conflict: spot weld W between A and B: spotweld.diameter was 5 mm in the base, is 6 mm in the master and 7 mm in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"spotweld.diameter"} against 7a7d510f59bd3c28393263b039657ad6
        the master's side is from revision 2
    answer: merged
      Added spot weld W between A and B
        label: none -> "W"
        quality_control: none -> "A"
        partners: none -> A and B
        type: none -> spotweld
        geometry: none -> (0, 0, 0) mm
        spotweld.diameter: none -> 7 mm
    "#);
}

#[test]
fn an_answer_is_not_asked_for_again_the_next_night() {
    let case = "
        base: W at=0 diameter=5
        master: W diameter=6
        incoming: W at=0 diameter=7 quality_control=A
        answer: master
        incoming: W at=0 diameter=7 quality_control=A";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by place: 1
      field conflict: spot weld W between A and B: spotweld.diameter was 5 mm in the base, is 6 mm in the master and 7 mm in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"spotweld.diameter"} against 7a7d510f59bd3c28393263b039657ad6
        the master's side is from revision 2
    answer: merged
      matched by place: 1
      Changed spot weld W between A and B
        quality_control: none -> "A"
    incoming: unchanged
      matched by place: 1
      behind: 1
    "#);
}

#[test]
fn an_answer_holds_only_against_the_value_that_was_shown() {
    let case = "
        base: W at=0 diameter=5
        master: W diameter=6
        incoming: W at=0 diameter=7 quality_control=A
        master: W diameter=9
        answer: incoming
        answer: incoming";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by place: 1
      field conflict: spot weld W between A and B: spotweld.diameter was 5 mm in the base, is 6 mm in the master and 7 mm in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"spotweld.diameter"} against 7a7d510f59bd3c28393263b039657ad6
        the master's side is from revision 2
    answer: held
      matched by place: 1
      field conflict: spot weld W between A and B: spotweld.diameter was 5 mm in the base, is 9 mm in the master and 7 mm in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"spotweld.diameter"} against 9061787b22b34843a9138fe0c09562de
        the master's side is from revision 3
    answer: merged
      matched by place: 1
      Changed spot weld W between A and B
        quality_control: none -> "A"
        spotweld.diameter: 9 mm -> 7 mm
    "#);
}

#[test]
fn a_typed_value_must_fit_its_field() {
    let case = "
        base: W at=0 diameter=5
        master: W diameter=6
        incoming: W at=0 diameter=7 quality_control=A
        answer: value -1";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by place: 1
      field conflict: spot weld W between A and B: spotweld.diameter was 5 mm in the base, is 6 mm in the master and 7 mm in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"spotweld.diameter"} against 7a7d510f59bd3c28393263b039657ad6
        the master's side is from revision 2
    answer: refused
      spotweld.diameter: it must be greater than 0
    "#);
}

#[test]
fn a_stamped_connection_cannot_be_two() {
    let case = "
        base: W at=0 diameter=5
        master: W diameter=6
        incoming source=: W stamp=1@1 diameter=7
        answer: both";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by stamp: 1
      field conflict: spot weld W between A and B: spotweld.diameter was 5 mm in the base, is 6 mm in the master and 7 mm in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"spotweld.diameter"} against 7a7d510f59bd3c28393263b039657ad6
        the master's side is from revision 2
    answer: refused
      `both` is only for a connection that was recognised without a stamp
    "#);
}

#[test]
fn a_rule_is_answered_with_master() {
    let case = "
        base: R at=0 type=rivet/blind rivet.blind.min_grip=1 rivet.blind.max_grip=5
        master: R type=rivet/blind rivet.blind.max_grip=2
        incoming: R type=rivet/blind rivet.blind.min_grip=3
        answer: master";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by label: 1
      rule conflict: rivet R between A and B: rivet.blind.min_grip was 1 mm in the base, is 1 mm in the master and 3 mm in this contribution; together they break a rule: rivet.blind.max_grip (2 mm) must be at least min_grip (3 mm); taking the incoming side also sets rivet.blind.max_grip to 5 mm
        stored as {"subject":{"incoming":0},"kind":"rule","field":"rivet.blind.min_grip"} against 62913b358c28ecfa1b20a04378c13c00
        the master's side is from revision 2
    answer: unchanged
      matched by label: 1
    "#);
}

#[test]
fn a_rule_is_answered_with_incoming() {
    let case = "
        base: R at=0 type=rivet/blind rivet.blind.min_grip=1 rivet.blind.max_grip=5
        master: R type=rivet/blind rivet.blind.max_grip=2
        incoming: R type=rivet/blind rivet.blind.min_grip=3
        answer: incoming";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by label: 1
      rule conflict: rivet R between A and B: rivet.blind.min_grip was 1 mm in the base, is 1 mm in the master and 3 mm in this contribution; together they break a rule: rivet.blind.max_grip (2 mm) must be at least min_grip (3 mm); taking the incoming side also sets rivet.blind.max_grip to 5 mm
        stored as {"subject":{"incoming":0},"kind":"rule","field":"rivet.blind.min_grip"} against 62913b358c28ecfa1b20a04378c13c00
        the master's side is from revision 2
    answer: merged
      matched by label: 1
      Changed rivet R between A and B
        rivet.blind.min_grip: 1 mm -> 3 mm
        rivet.blind.max_grip: 2 mm -> 5 mm
    "#);
}

#[test]
fn a_rule_is_answered_with_a_value() {
    let case = "
        base: R at=0 type=rivet/blind rivet.blind.min_grip=1 rivet.blind.max_grip=5
        master: R type=rivet/blind rivet.blind.max_grip=2
        incoming: R type=rivet/blind rivet.blind.min_grip=3
        answer: value 1.5";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by label: 1
      rule conflict: rivet R between A and B: rivet.blind.min_grip was 1 mm in the base, is 1 mm in the master and 3 mm in this contribution; together they break a rule: rivet.blind.max_grip (2 mm) must be at least min_grip (3 mm); taking the incoming side also sets rivet.blind.max_grip to 5 mm
        stored as {"subject":{"incoming":0},"kind":"rule","field":"rivet.blind.min_grip"} against 62913b358c28ecfa1b20a04378c13c00
        the master's side is from revision 2
    answer: merged
      matched by label: 1
      Changed rivet R between A and B
        rivet.blind.min_grip: 1 mm -> 1.5 mm
    "#);
}

#[test]
fn a_rule_is_answered_with_a_value_that_still_breaks_it() {
    let case = "
        base: R at=0 type=rivet/blind rivet.blind.min_grip=1 rivet.blind.max_grip=5
        master: R type=rivet/blind rivet.blind.max_grip=2
        incoming: R type=rivet/blind rivet.blind.min_grip=3
        answer: value 4";
    assert_snapshot!(play(case), @r#"
    incoming: held
      matched by label: 1
      rule conflict: rivet R between A and B: rivet.blind.min_grip was 1 mm in the base, is 1 mm in the master and 3 mm in this contribution; together they break a rule: rivet.blind.max_grip (2 mm) must be at least min_grip (3 mm); taking the incoming side also sets rivet.blind.max_grip to 5 mm
        stored as {"subject":{"incoming":0},"kind":"rule","field":"rivet.blind.min_grip"} against 62913b358c28ecfa1b20a04378c13c00
        the master's side is from revision 2
    answer: held
      matched by label: 1
      rule conflict: rivet R between A and B: rivet.blind.min_grip was 1 mm in the base, is 1 mm in the master and 3 mm in this contribution; with the answer that was given, rivet.blind.max_grip (2 mm) must be at least min_grip (4 mm)
        stored as {"subject":{"incoming":0},"kind":"rule","field":"rivet.blind.min_grip"} against 62913b358c28ecfa1b20a04378c13c00
        the master's side is from revision 2
    "#);
}

#[test]
fn an_edit_that_breaks_a_rule_by_itself_is_refused() {
    let case = "
        base: R at=0 type=rivet/blind rivet.blind.max_grip=5
        incoming edits source= base=1: set 1 rivet.blind.min_grip=9";
    assert_snapshot!(play(case), @"
    incoming: refused
      error: rivet R between A and B: rivet.blind.max_grip (5 mm) must be at least min_grip (9 mm)
    ");
}

#[test]
fn an_identity_is_answered_with_master() {
    let case = "
        base: - at=0 diameter=5 | - at=6 diameter=5
        incoming source=: - at=2 diameter=7
        answer: master";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: spot weld at (2, 0, 0) between A and B could be the master's spot weld at (0, 0, 0) (2.00 mm away) or spot weld at (6, 0, 0) (4.00 mm away)
        stored as {"subject":{"incoming":0},"kind":"identity","field":"unknown flange"} against 29f4509f2f1e379e97022f0579fc974a
    answer: unchanged
    "#);
}

#[test]
fn an_identity_is_answered_with_incoming() {
    let case = "
        base: - at=0 diameter=5 | - at=6 diameter=5
        incoming source=: - at=2 diameter=7
        answer: incoming";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: spot weld at (2, 0, 0) between A and B could be the master's spot weld at (0, 0, 0) (2.00 mm away) or spot weld at (6, 0, 0) (4.00 mm away)
        stored as {"subject":{"incoming":0},"kind":"identity","field":"unknown flange"} against 29f4509f2f1e379e97022f0579fc974a
    answer: merged
      Changed spot weld at (2, 0, 0) between A and B
        geometry: (0, 0, 0) mm -> (2, 0, 0) mm
        spotweld.diameter: 5 mm -> 7 mm
    "#);
}

#[test]
fn an_identity_is_answered_with_both() {
    let case = "
        base: - at=0 diameter=5 | - at=6 diameter=5
        incoming source=: - at=2 diameter=7
        answer: both";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: spot weld at (2, 0, 0) between A and B could be the master's spot weld at (0, 0, 0) (2.00 mm away) or spot weld at (6, 0, 0) (4.00 mm away)
        stored as {"subject":{"incoming":0},"kind":"identity","field":"unknown flange"} against 29f4509f2f1e379e97022f0579fc974a
    answer: merged
      Added spot weld at (2, 0, 0) between A and B
        partners: none -> A and B
        type: none -> spotweld
        geometry: none -> (2, 0, 0) mm
        spotweld.diameter: none -> 7 mm
    "#);
}

#[test]
fn an_identity_is_answered_with_a_candidate() {
    let case = "
        base: - at=0 diameter=5 | - at=6 diameter=5
        incoming source=: - at=2 diameter=7
        answer: candidate 2";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: spot weld at (2, 0, 0) between A and B could be the master's spot weld at (0, 0, 0) (2.00 mm away) or spot weld at (6, 0, 0) (4.00 mm away)
        stored as {"subject":{"incoming":0},"kind":"identity","field":"unknown flange"} against 29f4509f2f1e379e97022f0579fc974a
    answer: held
      field conflict: spot weld at (6, 0, 0) between A and B: spotweld.diameter was unknown in the base, is 5 mm in the master and 7 mm in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"spotweld.diameter"} against aed2b71af211d39fb73bc84b8b0ad6ef
        the master's side is from revision 1
    "#);
}

#[test]
fn an_identity_is_answered_with_no_candidate() {
    let case = "
        base: - at=0 diameter=5 | - at=6 diameter=5
        incoming source=: - at=2 diameter=7
        answer: value W";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: spot weld at (2, 0, 0) between A and B could be the master's spot weld at (0, 0, 0) (2.00 mm away) or spot weld at (6, 0, 0) (4.00 mm away)
        stored as {"subject":{"incoming":0},"kind":"identity","field":"unknown flange"} against 29f4509f2f1e379e97022f0579fc974a
    answer: refused
      the value must be the id of a candidate: 00000000-0000-0000-0000-000100000000 or 00000000-0000-0000-0000-000100000001
    "#);
}

#[test]
fn an_identitys_answer_overrules_no_known_edit() {
    let case = "
        base: - at=0 diameter=5 | - at=6
        master: - at=0 diameter=6
        incoming: - at=2 diameter=7
        answer: incoming";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: spot weld at (2, 0, 0) between A and B could be the master's spot weld at (0, 0, 0) (2.00 mm away) or spot weld at (6, 0, 0) (4.00 mm away)
        stored as {"subject":{"incoming":0},"kind":"identity","field":"flange"} against 9fe4f60684ba2a2c7df2f605d34bc841
    answer: held
      field conflict: spot weld at (0, 0, 0) between A and B: spotweld.diameter was 5 mm in the base, is 6 mm in the master and 7 mm in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"spotweld.diameter"} against 7a7d510f59bd3c28393263b039657ad6
        the master's side is from revision 2
    "#);
}

#[test]
fn a_complete_file_deletes_a_questions_candidates_only_once_it_is_answered() {
    let case = "
        base: - at=0 | - at=6
        incoming complete: - at=2
        answer: both";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: spot weld at (2, 0, 0) between A and B could be the master's spot weld at (0, 0, 0) (2.00 mm away) or spot weld at (6, 0, 0) (4.00 mm away)
        stored as {"subject":{"incoming":0},"kind":"identity","field":"flange"} against d149e0f43560cb5c3156dcff54b61608
    answer: merged
      Added spot weld at (2, 0, 0) between A and B
        partners: none -> A and B
        type: none -> spotweld
        geometry: none -> (2, 0, 0) mm
      Deleted spot weld at (0, 0, 0) between A and B
        partners: A and B -> none
        type: spotweld -> none
        geometry: (0, 0, 0) mm -> none
      Deleted spot weld at (6, 0, 0) between A and B
        partners: A and B -> none
        type: spotweld -> none
        geometry: (6, 0, 0) mm -> none
    "#);
}

#[test]
fn an_identity_question_of_format_1_takes_incoming() {
    let case = "
        base: - at=0 diameter=5 | - at=6 diameter=5
        incoming brief source=: - at=2 diameter=7
        answer format-1=36bdcfbb220392817ae077cb311d91ec: incoming";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: spot weld at (2, 0, 0) between A and B could be the master's spot weld at (0, 0, 0) (2.00 mm away) or spot weld at (6, 0, 0) (4.00 mm away)
        stored as {"subject":{"incoming":0},"kind":"identity","field":"unknown flange"} against 29f4509f2f1e379e97022f0579fc974a
    answer: merged
      Changed spot weld at (2, 0, 0) between A and B
        geometry: (0, 0, 0) mm -> (2, 0, 0) mm
        spotweld.diameter: 5 mm -> 7 mm
    "#);
}

#[test]
fn an_identity_question_of_format_1_takes_a_candidate() {
    let case = "
        base: - at=0 diameter=5 | - at=6 diameter=5
        incoming brief source=: - at=2 diameter=7
        answer format-1=36bdcfbb220392817ae077cb311d91ec: candidate 2";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: spot weld at (2, 0, 0) between A and B could be the master's spot weld at (0, 0, 0) (2.00 mm away) or spot weld at (6, 0, 0) (4.00 mm away)
        stored as {"subject":{"incoming":0},"kind":"identity","field":"unknown flange"} against 29f4509f2f1e379e97022f0579fc974a
    answer: held
      field conflict: spot weld at (6, 0, 0) between A and B: spotweld.diameter was unknown in the base, is 5 mm in the master and 7 mm in this contribution
        stored as {"subject":{"incoming":0},"kind":"field","field":"spotweld.diameter"} against aed2b71af211d39fb73bc84b8b0ad6ef
        the master's side is from revision 1
    "#);
}

#[test]
fn an_identity_question_of_format_1_takes_no_answer_against_another_master() {
    let case = "
        base: - at=0 diameter=5 | - at=6 diameter=5
        incoming brief source=: - at=2 diameter=7
        answer format-1=0: incoming";
    assert_snapshot!(play(case), @r#"
    incoming: held
      identity conflict: spot weld at (2, 0, 0) between A and B could be the master's spot weld at (0, 0, 0) (2.00 mm away) or spot weld at (6, 0, 0) (4.00 mm away)
        stored as {"subject":{"incoming":0},"kind":"identity","field":"unknown flange"} against 29f4509f2f1e379e97022f0579fc974a
    answer: held
      identity conflict: spot weld at (2, 0, 0) between A and B could be the master's spot weld at (0, 0, 0) (2.00 mm away) or spot weld at (6, 0, 0) (4.00 mm away)
        stored as {"subject":{"incoming":0},"kind":"identity","field":"unknown flange"} against 29f4509f2f1e379e97022f0579fc974a
    "#);
}
