//! Conflicts, and the answers to them.

use async_graphql::{Context, Enum, ID, Json, Object, SimpleObject};
use chrono::{DateTime, Utc};
use jointbase_core::merge::{self, Take};
use jointbase_store::{self as store, StoredConflict};

use super::Result;
use super::contribution::Contribution;
use super::history::Revision;
use super::loader::At;
use super::mirror::{each, maybe, mirror};
use super::typed::Connection;
use super::values::{AnyJson, Vector};

/// Why someone must decide.
#[derive(Clone, Copy, PartialEq, Eq, Enum)]
#[graphql(remote = "merge::ConflictKind")]
pub enum ConflictKind {
    /// Both sides changed one field.
    Field,
    /// Two valid edits together break a rule of χMCF.
    Rule,
    /// It is not sure which connections of the master are meant.
    Identity,
    /// One side deleted what the other changed.
    Delete,
    /// The change needs an owner's consent.
    Ownership,
}

/// An answer to a conflict.
#[derive(Clone, Copy, PartialEq, Eq, Enum)]
#[graphql(name = "Take")]
pub enum Side {
    /// Keep what the master has.
    Master,
    /// Take what the contribution says.
    Incoming,
    /// They are two connections.
    Both,
    /// Take a third value.
    Value,
}

/// One side of a conflict.
#[derive(SimpleObject)]
struct ConflictValue {
    /// The value, as edits take it.
    value: Option<AnyJson>,
    /// The value for people, with the unit.
    text: String,
}

/// How a conflict was answered.
#[derive(SimpleObject)]
struct Resolution {
    /// The side that was taken.
    take: Side,
    /// The third value, if one was typed.
    value: Option<AnyJson>,
    /// Who answered.
    author: String,
    /// The role that they answered in.
    role: Option<String>,
    /// When.
    created_at: DateTime<Utc>,
}

mirror! {
    /// An incoming connection, and the connection of the master that it seems to be.
    ProposedPair from merge::Pair {
        /// The incoming one in words.
        incoming: String,
        /// Where the incoming one is.
        location: Option<Vector> = maybe,
        /// The master's, unless it seems to be new.
        #[graphql(name = "connectionId")]
        connection: Option<ID> = maybe,
        /// The master's in words.
        master: Option<String>,
        /// Between the two, in mm.
        distance: Option<f64>,
    }
}

pub struct Conflict {
    at: At,
    stored: StoredConflict,
}

impl Conflict {
    pub fn all(at: &At, conflicts: Vec<StoredConflict>) -> Vec<Self> {
        conflicts
            .into_iter()
            .map(|stored| Self {
                at: at.latest(),
                stored,
            })
            .collect()
    }
}

fn side(value: &serde_json::Value, text: &str) -> ConflictValue {
    ConflictValue {
        value: Some(Json(value.clone())),
        text: text.into(),
    }
}

/// A question that holds a contribution up.
#[Object]
impl Conflict {
    /// Its number within the project. A dry run's have none.
    async fn id(&self) -> Option<i32> {
        self.stored.id
    }

    /// Why someone must decide.
    async fn kind(&self) -> ConflictKind {
        self.stored.conflict.kind.into()
    }

    /// All of it in one sentence.
    async fn message(&self) -> &str {
        &self.stored.message
    }

    /// The contribution that it holds up.
    async fn contribution(&self, context: &Context<'_>) -> Result<Option<Contribution>> {
        Contribution::find(context, &self.at, self.stored.contribution).await
    }

    /// What it is about, in words.
    async fn subject(&self) -> &str {
        &self.stored.conflict.subject
    }

    /// The id of the master's connection, which may be a deleted one.
    async fn connection_id(&self) -> Option<ID> {
        self.stored.conflict.connection.map(ID::from)
    }

    /// The master's connection as it is now.
    async fn connection(&self, context: &Context<'_>) -> Result<Option<Connection>> {
        Connection::find(context, &self.at, self.stored.conflict.connection).await
    }

    /// Where it is.
    async fn location(&self) -> Option<Vector> {
        self.stored.conflict.location.map(Vector::from)
    }

    /// The field, unless it is about the whole connection.
    async fn field(&self) -> Option<&str> {
        self.stored.conflict.field.as_deref()
    }

    /// What the sender last knew.
    async fn base(&self) -> ConflictValue {
        side(&self.stored.conflict.base, &self.stored.conflict.base_text)
    }

    /// What the master had when the conflict was found.
    async fn master(&self) -> ConflictValue {
        side(
            &self.stored.conflict.master,
            &self.stored.conflict.master_text,
        )
    }

    /// What the contribution says.
    async fn incoming(&self) -> ConflictValue {
        side(
            &self.stored.conflict.incoming,
            &self.stored.conflict.incoming_text,
        )
    }

    /// The revision that wrote the master's side.
    async fn master_revision(&self) -> Option<Revision> {
        self.stored
            .conflict
            .master_revision
            .and_then(|number| Revision::unless_empty(&self.at, number))
    }

    /// What the three values do not show, such as the rule that they break.
    async fn reason(&self) -> Option<&str> {
        self.stored.conflict.reason.as_deref()
    }

    /// If there are any, only these roles can let the incoming side in.
    async fn owners(&self) -> &[String] {
        &self.stored.conflict.owners
    }

    /// For an identity conflict, the connections that could be meant. If it is about one incoming connection, the
    /// likeliest comes first.
    async fn candidates(&self, context: &Context<'_>) -> Result<Vec<Connection>> {
        Connection::find_all(context, &self.at, self.stored.conflict.candidates.clone()).await
    }

    /// For an identity conflict, what `INCOMING` accepts. A `VALUE` numbers them from 1.
    async fn pairs(&self) -> Vec<ProposedPair> {
        each(self.stored.conflict.pairs.clone())
    }

    /// Whether `BOTH` answers it.
    async fn allows_both(&self) -> bool {
        self.stored.conflict.allows_both
    }

    /// Its answer, once it has one.
    async fn resolution(&self) -> Option<Resolution> {
        let store::Resolution {
            take,
            author,
            role,
            time,
        } = self.stored.resolution.clone()?;
        let (take, value) = match take {
            Take::Master => (Side::Master, None),
            Take::Incoming => (Side::Incoming, None),
            Take::Both => (Side::Both, None),
            Take::Value(value) => (Side::Value, Some(Json(value))),
        };
        Some(Resolution {
            take,
            value,
            author,
            role,
            created_at: time,
        })
    }
}
