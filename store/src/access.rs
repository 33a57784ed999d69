//! Who is asking, what they may do, and the tokens that prove it.

use chrono::{DateTime, Utc};
use diesel::prelude::*;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::db::rows::TokenRow;
use crate::db::schema::tokens;
use crate::db::{self, Lock, Row};
use crate::store::{check_name, check_text};
use crate::{Error, ErrorKind, Result, Store};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", tag = "access", content = "role")]
pub enum Access {
    Read,
    /// May contribute in this role, and answer conflicts.
    Write(String),
    /// May act in any role, and change settings.
    Admin,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Caller {
    pub author: String,
    pub access: Access,
    /// The only project that exists for this caller.
    pub project: Option<String>,
}

impl Caller {
    /// Someone with the database itself in hand, or at a server that has no tokens.
    pub fn unrestricted(author: impl Into<String>) -> Self {
        Self {
            author: author.into(),
            access: Access::Admin,
            project: None,
        }
    }

    pub(crate) fn may_see(&self, project: &str) -> bool {
        self.project.as_deref().is_none_or(|own| own == project)
    }

    pub(crate) fn demand_writer(&self) -> Result<()> {
        check_text("author", &self.author, jointbase_core::limits::NAME_BYTES)?;
        if self.access == Access::Read {
            Err(Error::forbidden("this token can only read"))
        } else {
            Ok(())
        }
    }

    /// Fails unless the caller may make this project and change its settings.
    pub fn demand_admin_of(&self, project: &str) -> Result<()> {
        self.demand_writer()?;
        if self.access == Access::Admin && self.may_see(project) {
            Ok(())
        } else {
            Err(Error::forbidden("this needs an admin's token"))
        }
    }

    pub(crate) fn demand_admin_of_all(&self) -> Result<()> {
        let is_allowed = self.access == Access::Admin && self.project.is_none();
        if is_allowed {
            Ok(())
        } else {
            Err(Error::forbidden(
                "this needs an admin's token that is not tied to a project",
            ))
        }
    }

    /// The role to act in: the token's own, or else the one that is asked for.
    pub fn role(&self, asked: Option<&str>) -> Result<Option<String>> {
        self.demand_writer()?;
        match (&self.access, asked.map(str::to_lowercase)) {
            (Access::Write(own), Some(other)) if *own != other => Err(Error::forbidden(format!(
                "this token acts as {own}, not as {other}"
            ))),
            (Access::Write(own), _) => Ok(Some(own.clone())),
            (_, asked) => Ok(asked),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NewToken {
    /// The author of whatever is done with it.
    pub name: String,
    pub project: Option<String>,
    #[serde(flatten)]
    pub access: Access,
    pub expires_at: Option<DateTime<Utc>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Token {
    pub id: i32,
    #[serde(flatten)]
    pub grant: NewToken,
    pub created_at: DateTime<Utc>,
    pub revoked_at: Option<DateTime<Utc>>,
    /// The secret. It is there only when the token has just been made.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub token: Option<String>,
}

impl From<TokenRow> for Token {
    fn from(row: TokenRow) -> Self {
        let access = match (&*row.access, row.role) {
            ("admin", _) => Access::Admin,
            ("write", Some(role)) => Access::Write(role),
            _ => Access::Read,
        };
        let grant = NewToken {
            name: row.name,
            project: row.project,
            access,
            expires_at: row.expires_at.map(db::time),
        };
        Self {
            id: row.id,
            grant,
            created_at: db::time(row.created_at),
            revoked_at: row.revoked_at.map(db::time),
            token: None,
        }
    }
}

/// A secret is 256 random bits, so a fast hash is enough.
fn hash(secret: &str) -> Vec<u8> {
    Sha256::digest(secret).to_vec()
}

impl Store {
    pub fn create_token(&self, caller: &Caller, grant: NewToken) -> Result<Token> {
        caller.demand_admin_of_all()?;
        check_text("name", &grant.name, 200)?;
        if grant.name.trim().is_empty() {
            return Err(Error::invalid(
                "a token needs a name, which becomes the author of what is done with it",
            ));
        }
        let project = grant
            .project
            .as_deref()
            .map(|name| self.project(caller, name))
            .transpose()?;
        let (access, role) = match grant.access {
            Access::Read => ("read", None),
            Access::Write(role) => ("write", Some(role.to_lowercase())),
            Access::Admin => ("admin", None),
        };
        if let Some(role) = &role {
            check_name("a role", role)?;
            project
                .iter()
                .try_for_each(|project| crate::project::check_role(&project.settings()?, role))?;
        }
        let mut random = [0; 32];
        getrandom::fill(&mut random).map_err(|error| {
            Error::storage(format!("the system has no random numbers: {error}"))
        })?;
        let secret = format!("jb_{}", hex::encode(random));
        self.write(Lock::Store, |db| {
            let row = TokenRow {
                id: next_number!(db, tokens::table, tokens::id)?,
                name: grant.name,
                hash: hash(&secret),
                project: grant.project,
                access: access.into(),
                role,
                created_at: db::now(),
                expires_at: grant.expires_at.map(|time| time.timestamp_millis()),
                revoked_at: None,
            };
            row.insert(db)?;
            Ok(Token {
                token: Some(secret),
                ..row.into()
            })
        })
    }

    pub fn tokens(&self, caller: &Caller) -> Result<Vec<Token>> {
        caller.demand_admin_of_all()?;
        let rows: Vec<TokenRow> = load!(self.db()?, tokens::table.order(tokens::id))?;
        Ok(rows.into_iter().map(Token::from).collect())
    }

    /// Revokes the token with this id, or the one valid token with this name.
    pub fn revoke_token(&self, caller: &Caller, id_or_name: &str) -> Result<Token> {
        let mut found = self.tokens(caller)?;
        let has_id = |token: &Token| token.id.to_string() == id_or_name;
        let is_id = found.iter().any(has_id);
        found.retain(|token| {
            if is_id {
                has_id(token)
            } else {
                token.grant.name == id_or_name && token.revoked_at.is_none()
            }
        });
        let token = match <[Token; 1]>::try_from(found) {
            Ok([token]) => token,
            Err(found) if found.is_empty() => {
                return Err(Error::not_found(format!(
                    "there is no token {id_or_name:?}"
                )));
            }
            Err(_) => {
                return Err(Error::invalid(format!(
                    "several tokens are named {id_or_name:?}; give the id"
                )));
            }
        };
        let time = token
            .revoked_at
            .map_or_else(db::now, |time| time.timestamp_millis());
        self.write(Lock::Store, |db| {
            Ok(execute!(
                db,
                diesel::update(tokens::table.find(token.id)).set(tokens::revoked_at.eq(time))
            )?)
        })?;
        Ok(Token {
            revoked_at: Some(db::time(time)),
            ..token
        })
    }

    /// Whether a token has ever been made. Revoking the last one does not open a server again.
    pub fn has_tokens(&self) -> Result<bool> {
        let any: Option<i32> = first!(self.db()?, tokens::table.select(tokens::id))?;
        Ok(any.is_some())
    }

    pub fn authenticate(&self, secret: &str) -> Result<Caller> {
        let row: Option<TokenRow> = first!(
            self.db()?,
            tokens::table.filter(tokens::hash.eq(hash(secret)))
        )?;
        let problem = match row.map(Token::from) {
            None => "this token is not known",
            Some(Token {
                revoked_at: Some(_),
                ..
            }) => "this token has been revoked",
            Some(token)
                if token
                    .grant
                    .expires_at
                    .is_some_and(|time| time <= Utc::now()) =>
            {
                "this token has expired"
            }
            Some(Token {
                grant:
                    NewToken {
                        name,
                        project,
                        access,
                        ..
                    },
                ..
            }) => {
                return Ok(Caller {
                    author: name,
                    access,
                    project,
                });
            }
        };
        Err(Error::new(ErrorKind::Unauthenticated, problem))
    }
}
