//! The versions of one connection, group or root.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::{Field, Fields, Revision};

/// The `until` of a version that is still the head's.
pub const FOREVER: Revision = Revision::MAX;

/// The id under which the root's appdata and femdata are kept. A group's is [`crate::Partners::group_id`].
pub const ROOT: Uuid = Uuid::nil();

/// Whether an id is that of the root or of a group, and not a connection's.
#[doc(hidden)]
pub fn is_shared(id: Uuid) -> bool {
    id == ROOT || id.get_version() == Some(uuid::Version::Custom)
}

/// What something was from one revision until just before another. Without fields, it was deleted.
#[derive(Clone, Debug, PartialEq)]
pub struct Version {
    pub since: Revision,
    pub until: Revision,
    pub fields: Fields,
    /// The revision that wrote every field but those in `rewritten`.
    pub created: Revision,
    /// Sorted by field.
    pub rewritten: Vec<(Field, Revision)>,
}

impl Version {
    /// The version that `revision` makes of `previous`.
    pub fn after(previous: Option<&Self>, fields: Fields, revision: Revision) -> Self {
        let Some(previous) = previous.filter(|previous| previous.exists()) else {
            return Self {
                since: revision,
                until: FOREVER,
                fields,
                created: revision,
                rewritten: Vec::new(),
            };
        };
        let written = |(field, value)| {
            (
                Field::clone(field),
                if previous.fields.get(field) == Some(value) {
                    previous.written(field)
                } else {
                    revision
                },
            )
        };
        let rewritten = fields
            .iter()
            .map(written)
            .filter(|(_, written)| *written != previous.created)
            .collect();
        Self {
            since: revision,
            until: FOREVER,
            fields,
            created: previous.created,
            rewritten,
        }
    }

    pub fn exists(&self) -> bool {
        !self.fields.is_empty()
    }

    /// The revision that last wrote `field`.
    pub fn written(&self, field: &Field) -> Revision {
        self.rewritten
            .binary_search_by(|(other, _)| other.cmp(field))
            .map_or(self.created, |index| self.rewritten[index].1)
    }
}

/// Some versions of one thing: the head's, and whichever older ones are needed.
#[derive(Clone, Debug, PartialEq)]
pub struct History {
    pub id: Uuid,
    pub head: Version,
    pub older: Vec<Version>,
}

impl History {
    pub fn new(id: Uuid, head: Version) -> Self {
        Self {
            id,
            head,
            older: Vec::new(),
        }
    }

    pub fn at(&self, revision: Revision) -> Option<&Version> {
        self.versions()
            .find(|version| (version.since..version.until).contains(&revision))
    }

    /// Its fields at `revision`, if it existed then.
    #[doc(hidden)]
    pub fn fields_at(&self, revision: Revision) -> Option<&Fields> {
        self.at(revision)
            .filter(|version| version.exists())
            .map(|version| &version.fields)
    }

    pub fn versions(&self) -> impl Iterator<Item = &Version> {
        std::iter::once(&self.head).chain(&self.older)
    }

    /// The head's version, or the last one before it was deleted.
    pub fn last_alive(&self) -> &Version {
        if self.head.exists() {
            &self.head
        } else {
            self.at(self.head.since - 1).unwrap_or(&self.head)
        }
    }
}

/// Who made a revision.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Attribution {
    pub revision: Revision,
    pub role: String,
    pub author: String,
    pub source: Option<String>,
    #[serde(rename = "created_at")]
    pub time: DateTime<Utc>,
}

impl std::fmt::Display for Attribution {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let time = self.time.format("%Y-%m-%d %H:%M UTC");
        write!(
            f,
            "{} as {}, revision {}, {time}",
            self.author, self.role, self.revision
        )
    }
}
