//! Whether a whole connection may come or go.

use jointbase_model::history::Version;
use jointbase_model::{Field, Fields, Revision, Value};

use super::Referee;
use crate::memory::Base;
use crate::outcome::Findings;
use crate::target::Target;
use crate::{Answer, Conflict, Dispute, Ignored, IgnoredChange, Others, Values, Wish};

pub(crate) fn may_add(target: &Target<'_>, referee: &Referee<'_>, findings: &mut Findings) -> bool {
    owners_agree(Wish::Add, target, None, referee, findings)
}

/// Deleting is a conflict if the master holds a value that the sender has not seen.
pub(crate) fn may_delete(
    target: &Target<'_>,
    master: &Version,
    base: &Base<'_>,
    referee: &Referee<'_>,
    findings: &mut Findings,
) -> bool {
    if !master.exists() {
        return false;
    }
    let mut unseen = master.fields.clone();
    unseen.retain(|field, value| base.differs(field, value));
    // A value says more than the element that holds it.
    let with_value = unseen.iter().find(|(_, value)| **value != Value::Present);
    if let Some((field, _)) = with_value.or(unseen.iter().next()) {
        let dispute = Dispute::DeletesChanged {
            field: field.clone(),
            values: Values::of(field, base.known(), &master.fields, None),
            other_fields: unseen
                .keys()
                .filter(|other| *other != field)
                .cloned()
                .collect(),
        };
        let mut conflict = target.conflict(dispute, &master.fields);
        conflict.master_revision = Some(master.written(field));
        if !is_answered_with_incoming(conflict, referee, findings) {
            return false;
        }
    }
    owners_agree(Wish::Delete, target, Some(master), referee, findings)
}

/// Whether a deleted connection that the sender still describes comes back.
///
/// It does if the sender knew that it was deleted. Otherwise it stays deleted if it is as the
/// sender took it, and is a conflict if the sender has changed it.
pub(crate) fn may_restore(
    target: &Target<'_>,
    deleted: &Version,
    base: &Base<'_>,
    base_revision: Option<Revision>,
    incoming: &Fields,
    referee: &Referee<'_>,
    findings: &mut Findings,
) -> bool {
    let knew_it_deleted =
        base.memory.dropped || base_revision.is_some_and(|revision| revision >= deleted.since);
    if !knew_it_deleted {
        let edit: Option<(&Field, &Value)> = incoming
            .iter()
            .find(|(field, value)| base.differs(field, value));
        let Some((field, value)) = edit else {
            findings.behind += 1;
            let message = format!(
                "{} was deleted in revision {}, and stays deleted",
                target.title(),
                deleted.since
            );
            findings.diagnostics.warn(target.position, message);
            return false;
        };
        let dispute = Dispute::ChangesDeleted {
            field: field.clone(),
            values: Values::of(field, base.known(), Fields::NONE, Some(value)),
        };
        let mut conflict = target.conflict(dispute, &deleted.since);
        conflict.master_revision = Some(deleted.since);
        if !is_answered_with_incoming(conflict, referee, findings) {
            return false;
        }
    }
    owners_agree(Wish::Restore, target, Some(deleted), referee, findings)
}

/// Whether the owners of `connection`, if there are any, let it happen.
fn owners_agree(
    wish: Wish,
    target: &Target<'_>,
    master: Option<&Version>,
    referee: &Referee<'_>,
    findings: &mut Findings,
) -> bool {
    let Some(guard) = referee.policy.guard_of_existence(referee.role) else {
        return true;
    };
    if guard.others == Others::Ignore {
        findings.ignored.push(Ignored {
            subject: target.subject(),
            change: IgnoredChange::Existence(wish),
            owners: guard.roles.clone(),
        });
        return false;
    }
    let masters_fields = master.map(|master| &master.fields);
    let mut conflict = target.conflict(Dispute::OwnedExistence(wish), &masters_fields);
    conflict.owners = guard.roles.clone();
    conflict.master_revision = master.map(|master| master.since);
    is_answered_with_incoming(conflict, referee, findings)
}

fn is_answered_with_incoming(
    conflict: Conflict,
    referee: &Referee<'_>,
    findings: &mut Findings,
) -> bool {
    referee.rulings.ask(conflict, &mut findings.conflicts) == Some(&Answer::Incoming)
}
