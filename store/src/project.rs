//! One project as one caller sees it. Its methods, here and in the other modules, are the service layer.

use std::fmt;
use std::str::FromStr;

use chrono::{DateTime, Utc};
use diesel::prelude::*;
use jointbase_core::model::Revision;
use jointbase_core::settings::Settings;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::db::rows::{ProjectRow, SettingsRow, TagRow};
use crate::db::schema::{projects, settings, tags};
use crate::db::{self, Db, Lock, Row};
use crate::master::Master;
use crate::store::check_name;
use crate::{Caller, Error, Result, Store};

/// Its head is the one that it had when it was looked up, so everything read through one handle fits together.
#[derive(Clone)]
pub struct Project {
    pub(crate) store: Store,
    pub(crate) caller: Caller,
    pub(crate) row: ProjectRow,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ProjectInfo {
    pub name: String,
    pub id: Uuid,
    /// The latest revision, or 0.
    pub head: Revision,
    pub created_at: DateTime<Utc>,
}

/// A revision's number, a tag, or `head`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum RevisionRef {
    #[default]
    Head,
    Number(Revision),
    Tag(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tag {
    pub name: String,
    pub revision: Revision,
    pub author: String,
    pub created_at: DateTime<Utc>,
}

/// The settings as someone once set them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SettingsChange {
    pub number: i32,
    pub author: String,
    pub created_at: DateTime<Utc>,
    pub toml: String,
}

impl Project {
    pub(crate) fn new(store: Store, caller: Caller, row: ProjectRow) -> Self {
        Self { store, caller, row }
    }

    pub fn name(&self) -> &str {
        &self.row.name
    }

    pub fn head(&self) -> Revision {
        self.row.head
    }

    pub fn caller(&self) -> &Caller {
        &self.caller
    }

    pub fn info(&self) -> ProjectInfo {
        ProjectInfo {
            name: self.row.name.clone(),
            id: self.row.uuid.0,
            head: self.row.head,
            created_at: db::time(self.row.created_at),
        }
    }

    /// The same project with the head that it has now.
    pub fn refreshed(&self) -> Result<Self> {
        self.store.project(&self.caller, self.name())
    }

    pub(crate) fn read<T>(&self, work: impl FnOnce(&mut Master<'_>) -> Result<T>) -> Result<T> {
        work(&mut Master {
            db: &mut *self.store.db()?,
            project: self.row.id,
            head: self.row.head,
            first: self.row.first_revision,
        })
    }

    /// Runs `work` in a transaction, on the head as it is once every earlier writer has finished.
    pub(crate) fn write<T>(&self, work: impl FnOnce(&mut Master<'_>) -> Result<T>) -> Result<T> {
        self.store.write(Lock::Project(self.row.id), |db| {
            let head: Option<Revision> =
                first!(db, projects::table.find(self.row.id).select(projects::head))?;
            work(&mut Master {
                db,
                project: self.row.id,
                head: head.unwrap_or_default(),
                first: self.row.first_revision,
            })
        })
    }

    pub fn resolve_revision(&self, revision: &RevisionRef) -> Result<Revision> {
        match revision {
            RevisionRef::Head => Ok(self.head()),
            other => self.read(|master| master.revision(other)),
        }
    }

    pub fn settings(&self) -> Result<Settings> {
        self.read(|master| master.settings())
    }

    /// Every change of the settings, oldest first.
    pub fn settings_history(&self) -> Result<Vec<SettingsChange>> {
        let query = settings::table
            .filter(settings::project_id.eq(self.row.id))
            .order(settings::number);
        let rows: Vec<SettingsRow> = load!(self.store.db()?, query)?;
        let change = |row: SettingsRow| SettingsChange {
            number: row.number,
            author: row.author,
            created_at: db::time(row.created_at),
            toml: row.toml,
        };
        Ok(rows.into_iter().map(change).collect())
    }

    /// Replaces the settings by those of a TOML file, and records who did it.
    pub fn configure(&self, toml: &[u8]) -> Result<Settings> {
        self.caller.demand_admin_of(self.name())?;
        let new = Settings::from_toml(toml).map_err(|fault| vec![fault])?;
        self.write(|master| {
            if master.settings()? == new {
                Ok(())
            } else {
                master.record_settings(&new, &self.caller.author)
            }
        })?;
        Ok(new)
    }

    /// Names a revision for good.
    pub fn tag(&self, name: &str, revision: &RevisionRef) -> Result<Tag> {
        self.caller.demand_writer()?;
        self.write(|master| {
            let revision = master.revision(revision)?;
            master.tag(name, revision, &self.caller.author)
        })
    }

    pub fn tags(&self) -> Result<Vec<Tag>> {
        let query = tags::table
            .filter(tags::project_id.eq(self.row.id))
            .order((tags::revision, tags::created_at));
        let rows: Vec<TagRow> = load!(self.store.db()?, query)?;
        Ok(rows.into_iter().map(Tag::from).collect())
    }
}

impl Master<'_> {
    pub fn revision(&mut self, revision: &RevisionRef) -> Result<Revision> {
        match revision {
            RevisionRef::Head => Ok(self.head),
            RevisionRef::Number(number) if (1..self.first).contains(number) => {
                Err(Error::not_found(format!(
                    "this project was restored from revision {}, so of revision {number} there is only the record",
                    self.first
                )))
            }
            RevisionRef::Number(number) if (0..=self.head).contains(number) => Ok(*number),
            RevisionRef::Number(number) => Err(Error::not_found(format!(
                "there is no revision {number}; the latest is {}",
                self.head
            ))),
            RevisionRef::Tag(name) => {
                let found = if check_name("a tag", name).is_ok() {
                    find_tag(self.db, self.project, name)?
                } else {
                    None
                };
                found.map(|tag| tag.revision).ok_or_else(|| {
                    Error::not_found(format!("there is no revision or tag {name:?}"))
                })
            }
        }
    }

    pub fn settings(&mut self) -> Result<Settings> {
        let query = settings::table
            .filter(settings::project_id.eq(self.project))
            .order(settings::number.desc());
        let toml: Option<String> = first!(self.db, query.select(settings::toml))?;
        toml.map_or(Ok(Settings::default()), |toml| {
            Settings::from_toml(toml.as_bytes()).map_err(Error::damaged)
        })
    }

    pub fn record_settings(&mut self, new: &Settings, author: &str) -> Result<()> {
        let number = next_number!(
            self.db,
            settings::table.filter(settings::project_id.eq(self.project)),
            settings::number
        )?;
        Ok(SettingsRow {
            project_id: self.project,
            number,
            toml: new.to_toml(),
            author: author.into(),
            created_at: db::now(),
        }
        .insert(self.db)?)
    }

    pub fn tag(&mut self, name: &str, revision: Revision, author: &str) -> Result<Tag> {
        check_name("a tag", name)?;
        if !matches!(name.parse(), Ok(RevisionRef::Tag(_))) {
            return Err(Error::invalid(format!(
                "{name:?} cannot name a tag, because it names a revision"
            )));
        }
        match find_tag(self.db, self.project, name)? {
            Some(tag) if tag.revision == revision => Ok(tag.into()),
            Some(tag) => Err(Error::invalid(format!(
                "{name:?} names revision {} already, and a tag never moves",
                tag.revision
            ))),
            None => {
                let row = TagRow {
                    project_id: self.project,
                    name: name.into(),
                    revision,
                    author: author.into(),
                    created_at: db::now(),
                };
                row.insert(self.db)?;
                Ok(row.into())
            }
        }
    }
}

fn find_tag(db: &mut Db, project: i32, name: &str) -> Result<Option<TagRow>> {
    Ok(first!(db, tags::table.find((project, name)))?)
}

pub(crate) fn check_role(settings: &Settings, role: &str) -> Result<()> {
    if settings.roles.iter().any(|known| known == role) {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "the project has no role {role:?}; it has {}, and `jointbase config` adds more",
        settings.roles.join(", ")
    )))
}

impl From<TagRow> for Tag {
    fn from(row: TagRow) -> Self {
        Self {
            name: row.name,
            revision: row.revision,
            author: row.author,
            created_at: db::time(row.created_at),
        }
    }
}

impl FromStr for RevisionRef {
    type Err = std::convert::Infallible;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Ok(if text.eq_ignore_ascii_case("head") {
            Self::Head
        } else {
            text.parse()
                .map_or_else(|_| Self::Tag(text.into()), Self::Number)
        })
    }
}

impl fmt::Display for RevisionRef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Head => f.write_str("head"),
            Self::Number(number) => number.fmt(f),
            Self::Tag(name) => f.write_str(name),
        }
    }
}

impl Serialize for RevisionRef {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for RevisionRef {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged, expecting = "a revision's number or a tag")]
        enum Written {
            Number(Revision),
            Text(String),
        }
        Ok(match Written::deserialize(deserializer)? {
            Written::Number(number) => Self::Number(number),
            Written::Text(text) => text.parse().unwrap_or_default(),
        })
    }
}
