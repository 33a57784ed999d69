//! Revisions, tags and differences.

use std::sync::Arc;

use async_graphql::{Context, Enum, ID, Json, Object, SimpleObject};
use chrono::{DateTime, Utc};
use jointbase_core::{diff, model};
use jointbase_store::{Project, RevisionInfo};

use super::contribution::Contribution;
use super::loader::{At, LookUp};
use super::mirror::{each, maybe, mirror};
use super::values::{AnyJson, Vector};
use super::{Result, invalid};

#[derive(Clone, PartialEq, Eq, Hash)]
struct Numbered(model::Revision);

impl LookUp for Numbered {
    type Found = Arc<RevisionInfo>;

    fn find(
        project: &Project,
        _: model::Revision,
        keys: Vec<Self>,
    ) -> jointbase_store::Result<Vec<(Self, Self::Found)>> {
        let found = project.revisions(&Vec::from_iter(keys.iter().map(|key| key.0)))?;
        Ok(found
            .into_iter()
            .map(|info| (Self(info.revision), Arc::new(info)))
            .collect())
    }
}

/// Its row is loaded only when more than its number is asked for.
pub struct Revision {
    at: At,
    info: Option<Arc<RevisionInfo>>,
}

impl Revision {
    pub fn numbered(at: &At, number: model::Revision) -> Self {
        Self {
            at: at.at(number),
            info: None,
        }
    }

    /// Revision 0, the empty project, is none.
    pub fn unless_empty(at: &At, number: model::Revision) -> Option<Self> {
        (number > 0).then(|| Self::numbered(at, number))
    }

    pub fn of(at: &At, info: RevisionInfo) -> Self {
        Self {
            at: at.at(info.revision),
            info: Some(Arc::new(info)),
        }
    }

    async fn info(&self, context: &Context<'_>) -> Result<Arc<RevisionInfo>> {
        if let Some(info) = &self.info {
            return Ok(info.clone());
        }
        let number = self.at.revision;
        self.at
            .latest()
            .load(context, Numbered(number))
            .await?
            .ok_or_else(|| invalid(format!("there is no revision {number}")))
    }
}

/// One state of the master, made by one contribution.
#[Object]
impl Revision {
    /// 1, 2, 3 and so on, without a gap.
    async fn number(&self) -> model::Revision {
        self.at.revision
    }

    /// The role that it was made in.
    async fn role(&self, context: &Context<'_>) -> Result<String> {
        Ok(self.info(context).await?.role.clone())
    }

    /// Who made it.
    async fn author(&self, context: &Context<'_>) -> Result<String> {
        Ok(self.info(context).await?.author.clone())
    }

    /// The working copy that it came from.
    async fn source(&self, context: &Context<'_>) -> Result<Option<String>> {
        Ok(self.info(context).await?.source.clone())
    }

    /// Why it was made.
    async fn message(&self, context: &Context<'_>) -> Result<String> {
        Ok(self.info(context).await?.message.clone())
    }

    /// When it landed.
    async fn created_at(&self, context: &Context<'_>) -> Result<DateTime<Utc>> {
        Ok(self.info(context).await?.time)
    }

    /// How many connections, parts and occurrences it added.
    async fn added(&self, context: &Context<'_>) -> Result<usize> {
        Ok(self.info(context).await?.added)
    }

    /// How many it changed.
    async fn changed(&self, context: &Context<'_>) -> Result<usize> {
        Ok(self.info(context).await?.changed)
    }

    /// How many it deleted.
    async fn deleted(&self, context: &Context<'_>) -> Result<usize> {
        Ok(self.info(context).await?.deleted)
    }

    /// How many connections it has.
    async fn connection_count(&self, context: &Context<'_>) -> Result<usize> {
        Ok(self.info(context).await?.connection_count)
    }

    /// The tags that name it.
    async fn tags(&self, context: &Context<'_>) -> Result<Vec<String>> {
        Ok(self.info(context).await?.tags.clone())
    }

    /// SHA-256 over its changes and its parent's hash.
    async fn hash(&self, context: &Context<'_>) -> Result<String> {
        Ok(self.info(context).await?.hash.clone())
    }

    /// The contribution that made it.
    async fn contribution(&self, context: &Context<'_>) -> Result<Option<Contribution>> {
        Contribution::find(
            context,
            &self.at,
            Some(self.info(context).await?.contribution),
        )
        .await
    }
}

/// A lasting name for a revision.
#[derive(SimpleObject)]
pub struct Tag {
    /// The name.
    name: String,
    /// The revision, unless it is the empty project.
    revision: Option<Revision>,
    /// Who gave the name.
    author: String,
    /// When.
    created_at: DateTime<Utc>,
}

impl Tag {
    pub fn new(
        at: &At,
        jointbase_store::Tag {
            name,
            revision,
            author,
            created_at,
        }: jointbase_store::Tag,
    ) -> Self {
        Self {
            name,
            revision: Revision::unless_empty(at, revision),
            author,
            created_at,
        }
    }
}

/// What has happened to something between two revisions.
#[derive(Clone, Copy, PartialEq, Eq, Enum)]
#[graphql(remote = "diff::ChangeKind")]
enum ChangeKind {
    /// It is new.
    Added,
    /// Some of its fields differ.
    Changed,
    /// It is gone.
    Deleted,
}

mirror! {
    /// How one connection, group, root, part or occurrence differs.
    pub Difference from diff::Difference {
        /// Whether it was added, changed or deleted.
        change: ChangeKind = ChangeKind::from,
        /// The connection, unless it is about something else.
        #[graphql(name = "connectionId")]
        connection: Option<ID> = maybe,
        /// The connection's label.
        label: Option<String>,
        /// What it is about, in words.
        subject: String,
        /// Where it was.
        location_before: Option<Vector> = maybe,
        /// Where it is.
        location_after: Option<Vector> = maybe,
        /// Each field that differs by more than spelling.
        fields: Vec<FieldDifference> = each,
    }

    /// How one field differs.
    FieldDifference from diff::FieldDifference {
        /// Its name, such as `spotweld.diameter`.
        field: String,
        /// The old value.
        before: Option<AnyJson> = |value| Some(Json(value)),
        /// The new value.
        after: Option<AnyJson> = |value| Some(Json(value)),
        /// The old value for people.
        before_text: String,
        /// The new value for people.
        after_text: String,
        /// What the two texts do not show, such as how far a line has moved.
        summary: Option<String>,
        /// For appdata, femdata and long lists, a unified diff.
        patch: Option<String>,
    }
}
