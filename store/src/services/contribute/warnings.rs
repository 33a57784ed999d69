//! Warnings that need more of the project than a merge sees.

use foldhash::HashMap;
use jointbase_core::model::Partners;
use jointbase_core::schema::Node;
use jointbase_merge::Outcome;
use uuid::Uuid;

use crate::Result;
use crate::master::{self, groups};
use crate::tables::{ContributionNumber, SourceId, Tables, Which, contributions};

/// `own` is the contribution that is to be warned, if it has a number yet.
pub(super) fn other_held(
    tables: &mut Tables<'_>,
    source: Option<SourceId>,
    own: Option<ContributionNumber>,
) -> Result<Option<String>> {
    let Some(source) = source else {
        return Ok(None);
    };
    let mut others = contributions::held_of_source(tables, source)?;
    others.retain(|number| Some(*number) != own);
    if others.is_empty() {
        return Ok(None);
    }
    let numbers: Vec<String> = others.iter().map(ToString::to_string).collect();
    Ok(Some(format!(
        "this source has other contributions that are still held: {}",
        numbers.join(", ")
    )))
}

/// χMCF has no empty group, so a group's contacts and appdata leave the export with its last connection.
pub(super) fn emptied_groups(tables: &mut Tables<'_>, outcome: &Outcome) -> Result<Vec<String>> {
    let losses = losses(outcome);
    let ids: Vec<Uuid> = losses.keys().map(|partners| partners.group_id()).collect();
    let shared = master::shared(tables, tables.head, Which::Ids(&ids))?;
    let mut with_data = Vec::new();
    for (_, version) in &shared {
        if version
            .fields
            .keys()
            .any(|field| matches!(field.node, Node::CONTACT | Node::APPDATA))
        {
            with_data.extend(version.fields.partners());
        }
    }
    let candidates = groups::id_list(tables, with_data)?;
    let mut warnings = Vec::new();
    for group in groups::sizes(tables, tables.head, Some(&candidates))? {
        if losses.get(&group.partners) == Some(&(group.connection_count as isize)) {
            warnings.push(format!(
                "no connection is left between {}; that group's contacts and appdata are kept, but not exported",
                group.partners.in_words()
            ));
        }
    }
    Ok(warnings)
}

/// By how many connections each group shrinks, of those that do and whose fields stay.
fn losses(outcome: &Outcome) -> HashMap<&Partners, isize> {
    let mut losses: HashMap<&Partners, isize> = HashMap::default();
    if outcome.connections.iter().all(|change| change.adds()) {
        return losses;
    }
    for change in &outcome.connections {
        if let Some(left) = change.fields_before().partners() {
            *losses.entry(left).or_default() += 1;
        }
        if let Some(joined) = change.after.fields.partners() {
            *losses.entry(joined).or_default() -= 1;
        }
    }
    losses.retain(|_, loss| *loss > 0);
    for partners in &outcome.followed_groups {
        losses.remove(partners);
    }
    for change in outcome.shared.iter().filter(|change| change.deletes()) {
        if let Some(partners) = change.fields_before().partners() {
            losses.remove(partners);
        }
    }
    losses
}
