//! As much of the master as one merge needs.

use foldhash::{HashMap, HashSet};
use uuid::Uuid;

use super::{Aliases, Incoming, Memory, Options, Outcome};
use crate::settings::Settings;
use jointbase_model::diagnostic::Diagnostics;
use jointbase_model::history::History;
use jointbase_model::{ExportStamp, Revision};

/// A store fills this with every connection that a contribution could concern. Whole, it is a project in memory.
#[derive(Clone, Debug, Default)]
pub struct Snapshot {
    pub project: Uuid,
    pub head: Revision,
    pub settings: Settings,
    /// In the order in which they were added.
    pub connections: Vec<History>,
    /// Groups and the root, by id. A group's fields include its partners.
    pub shared: Vec<History>,
    pub aliases: Aliases,
    /// The highest ident that any connection has ever had.
    pub highest_ident: i64,
    /// What the sending source has said.
    pub memory: HashMap<Uuid, Memory>,
    /// If the file is a selection that was exported, the sorted ids of the connections that passed its filter.
    pub selected: Vec<Uuid>,
    /// The revisions that the sending source has made.
    pub own_revisions: HashSet<Revision>,
}

impl Snapshot {
    /// The older versions that the merge will look at and that are not here yet.
    pub fn missing_versions(
        &self,
        incoming: &Incoming,
        options: &Options<'_>,
    ) -> Vec<(Revision, Uuid)> {
        let document = incoming.document();
        let mut stamped: HashMap<Uuid, Vec<Revision>> = HashMap::default();
        let outdated: HashSet<Uuid> = self
            .connections
            .iter()
            .filter(|h| h.head.since > 1)
            .map(|history| history.id)
            .collect();
        for stamp in document
            .connections
            .iter()
            .filter_map(|connection| connection.stamp)
            .filter(|s| outdated.contains(&s.id))
        {
            stamped.entry(stamp.id).or_default().push(stamp.revision);
        }
        let general = [
            options.base,
            document.stamp.as_ref().map(|stamp| stamp.revision),
        ];
        let common = incoming.common_revision();
        let mut missing = Vec::new();
        for (history, is_shared) in self
            .connections
            .iter()
            .map(|h| (h, false))
            .chain(self.shared.iter().map(|h| (h, true)))
        {
            if history.head.since <= 1 {
                continue;
            }
            let own = [
                self.memory
                    .get(&history.id)
                    .and_then(|memory| memory.mirrors),
                (!history.head.exists()).then_some(history.head.since - 1),
                common.filter(|_| is_shared),
            ];
            let wanted = general
                .into_iter()
                .chain(own)
                .flatten()
                .chain(stamped.remove(&history.id).unwrap_or_default());
            missing.extend(
                wanted
                    .filter(|revision| history.at(*revision).is_none())
                    .map(|revision| (revision, history.id)),
            );
        }
        missing.sort_unstable();
        missing.dedup();
        missing
    }

    /// Whether a file's stamp names a revision of this project.
    pub(super) fn accepts(&self, stamp: &ExportStamp, diagnostics: &mut Diagnostics) -> bool {
        let name = jointbase_model::diagnostic::excerpt(&stamp.project_name);
        let problem = if stamp.project != self.project {
            format!("the file was exported from another project ({name}), so its stamp is ignored")
        } else if !(0..=self.head).contains(&stamp.revision) {
            format!(
                "the file is stamped with revision {}, which this project does not have; the stamp is ignored",
                stamp.revision
            )
        } else {
            return true;
        };
        diagnostics.warn(None, problem);
        false
    }

    /// Lands an outcome that has no conflicts, for a project that lives in memory.
    pub fn apply(&mut self, outcome: Outcome) {
        if outcome.changes_master() {
            self.head += 1;
            self.own_revisions.insert(self.head);
        }
        for (histories, changes) in [
            (&mut self.connections, outcome.connections),
            (&mut self.shared, outcome.shared),
        ] {
            let index: HashMap<Uuid, usize> = histories
                .iter()
                .enumerate()
                .map(|(index, history)| (history.id, index))
                .collect();
            for change in changes {
                self.highest_ident = self
                    .highest_ident
                    .max(change.after.fields.ident().unwrap_or_default());
                let Some(history) = index.get(&change.id).map(|index| &mut histories[*index])
                else {
                    histories.push(History::new(change.id, change.after));
                    continue;
                };
                history.head.until = self.head;
                history
                    .older
                    .push(std::mem::replace(&mut history.head, change.after));
            }
        }
        self.shared.sort_by_key(|history| history.id);
        self.memory.extend(outcome.memory);
        self.aliases.extend(outcome.aliases);
    }
}
