//! The differences between two revisions.

use foldhash::{HashMap, HashSet};
use jointbase_core::diff::Difference;
use jointbase_core::edits::Changed;
use jointbase_core::model::{Field, Fields, Revision};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::connections::parse_type;
use crate::master::Master;
use crate::{Filter, Project, Result, RevisionRef};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Diff {
    pub from: RevisionRef,
    pub to: RevisionRef,
    /// Only connections that pass, before or after. A part alone also picks its groups.
    pub filter: Filter,
    /// Only fields that were last changed in this role.
    pub role: Option<String>,
}

impl Master<'_> {
    /// With a role, only of the parts and occurrences that it has changed.
    fn structure_differences(
        &mut self,
        from: Revision,
        to: Revision,
        role: Option<&str>,
    ) -> Result<Vec<Difference>> {
        let mut changes = self.item_changes(from, to)?;
        if let Some(role) = role.filter(|_| !changes.is_empty()) {
            let mut keys = HashSet::default();
            for revision in self
                .revisions_by(role)?
                .into_iter()
                .filter(|own| (from.min(to) + 1..=from.max(to)).contains(own))
            {
                keys.extend(
                    self.item_changes(revision - 1, revision)?
                        .into_iter()
                        .map(|change| change.key),
                );
            }
            changes.retain(|change| keys.contains(&change.key));
        }
        Ok(changes
            .iter()
            .filter_map(|change| change.difference())
            .collect())
    }

    /// The fields that `role` was the last to change between two revisions.
    fn last_changed_in_role(
        &mut self,
        role: &str,
        from: Revision,
        to: Revision,
    ) -> Result<HashMap<Uuid, HashSet<Field>>> {
        let own = HashSet::from_iter(self.revisions_by(role)?);
        let mut fields: HashMap<Uuid, HashSet<Field>> = HashMap::default();
        for revision in
            (from.min(to) + 1..=from.max(to)).skip_while(|revision| !own.contains(revision))
        {
            for Changed {
                id, before, after, ..
            } in self.changes(revision - 1, revision)?
            {
                let of_role = fields.entry(id).or_default();
                for (field, ..) in before.zip(&after).filter(|(_, old, new)| old != new) {
                    if own.contains(&revision) {
                        of_role.insert(field.clone())
                    } else {
                        of_role.remove(field)
                    };
                }
            }
        }
        Ok(fields)
    }
}

impl Project {
    /// Connections in the order in which they were added, then groups and the root, then the structure.
    pub fn diff(&self, wanted: &Diff) -> Result<Vec<Difference>> {
        self.read(|master| {
            let (from, to) = (master.revision(&wanted.from)?, master.revision(&wanted.to)?);
            // These two can be told from a change alone, which keeps a small diff small.
            let Filter {
                part,
                connection_type,
                ..
            } = &wanted.filter;
            let parts = part
                .as_deref()
                .map(|part| master.demand_parts(part))
                .transpose()?;
            let connection_type = connection_type.as_deref().map(parse_type).transpose()?;
            let rest = Filter {
                part: None,
                connection_type: None,
                ..wanted.filter.clone()
            };
            let [earlier, later] = [
                master.matching_by_structure(from, from.max(to), &rest)?,
                master.matching_by_structure(to, from.max(to), &rest)?,
            ];
            let of_role = wanted
                .role
                .as_deref()
                .map(|role| master.last_changed_in_role(role, from, to))
                .transpose()?;
            let passes = |id: Uuid, fields: &Fields, ids: &Option<Vec<Uuid>>| {
                let has_part = |parts: &Vec<_>| {
                    fields
                        .partners()
                        .is_some_and(|partners| partners.parts().any(|part| parts.contains(part)))
                };
                ids.as_ref()
                    .is_none_or(|ids| ids.binary_search(&id).is_ok())
                    && parts.as_ref().is_none_or(has_part)
                    && connection_type.is_none_or(|wanted| {
                        fields
                            .connection_type()
                            .is_some_and(|own| wanted.contains(own))
                    })
            };
            let changes = master.changes(from, to)?.into_iter().filter(|change| {
                passes(change.id, &change.before, &earlier)
                    || passes(change.id, &change.after, &later)
            });
            let differences = changes.filter_map(
                |Changed {
                     id,
                     is_connection,
                     before,
                     after,
                 }| {
                    let keep = |field: &Field| {
                        of_role.as_ref().is_none_or(|fields| {
                            fields.get(&id).is_some_and(|own| own.contains(field))
                        })
                    };
                    Difference::between(id, is_connection, &before, &after, keep)
                },
            );
            let mut differences = Vec::from_iter(differences);
            if wanted.filter == Filter::default() {
                differences.extend(master.structure_differences(
                    from,
                    to,
                    wanted.role.as_deref(),
                )?);
            }
            Ok(differences)
        })
    }
}
