//! The tokens by which callers prove who they are.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::settings;
use crate::names::{check_name, check_text};
use crate::tables::rows::TokenRow;
use crate::tables::{Lock, now, time, tokens};
use crate::{Access, Caller, Error, ErrorKind, Result, Store};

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
            expires_at: row.expires_at.map(time),
        };
        Self {
            id: row.id,
            grant,
            created_at: time(row.created_at),
            revoked_at: row.revoked_at.map(time),
            token: None,
        }
    }
}

/// A secret is 256 random bits, so a fast hash is enough.
fn hash(secret: &str) -> Vec<u8> {
    Sha256::digest(secret).to_vec()
}

fn new_secret() -> Result<String> {
    let mut random = [0; 32];
    getrandom::fill(&mut random)
        .map_err(|error| Error::storage(format!("the system has no random numbers: {error}")))?;
    Ok(format!("jb_{}", hex::encode(random)))
}

pub fn create(store: &Store, caller: &Caller, grant: NewToken) -> Result<Token> {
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
        .map(|name| store.project(caller, name))
        .transpose()?;
    let (access, role) = match grant.access {
        Access::Read => ("read", None),
        Access::Write(role) => ("write", Some(role.to_lowercase())),
        Access::Admin => ("admin", None),
    };
    if let Some(role) = &role {
        check_name("a role", role)?;
        if let Some(project) = project {
            project.read(|tables| settings::demand_role(tables, role))?;
        }
    }
    let secret = new_secret()?;
    store.write(Lock::Store, |db| {
        let row = TokenRow {
            id: tokens::next_id(db)?,
            name: grant.name,
            hash: hash(&secret),
            project: grant.project,
            access: access.into(),
            role,
            created_at: now(),
            expires_at: grant.expires_at.map(|time| time.timestamp_millis()),
            revoked_at: None,
        };
        tokens::add(db, &row)?;
        Ok(Token {
            token: Some(secret),
            ..row.into()
        })
    })
}

pub fn list(store: &Store, caller: &Caller) -> Result<Vec<Token>> {
    caller.demand_admin_of_all()?;
    let rows = tokens::all(&mut *store.db()?)?;
    Ok(rows.into_iter().map(Token::from).collect())
}

pub fn revoke(store: &Store, caller: &Caller, id_or_name: &str) -> Result<Token> {
    let token = find(list(store, caller)?, id_or_name)?;
    let revoked_at = token
        .revoked_at
        .map_or_else(now, |time| time.timestamp_millis());
    store.write(Lock::Store, |db| tokens::revoke(db, token.id, revoked_at))?;
    Ok(Token {
        revoked_at: Some(time(revoked_at)),
        ..token
    })
}

/// The token with this id, or else the one with this name that has not been revoked.
fn find(mut all: Vec<Token>, id_or_name: &str) -> Result<Token> {
    if let Some(index) = all
        .iter()
        .position(|token| token.id.to_string() == id_or_name)
    {
        return Ok(all.swap_remove(index));
    }
    all.retain(|token| token.grant.name == id_or_name && token.revoked_at.is_none());
    if all.len() > 1 {
        return Err(Error::invalid(format!(
            "several tokens are named {id_or_name:?}; give the id"
        )));
    }
    all.pop()
        .ok_or_else(|| Error::not_found(format!("there is no token {id_or_name:?}")))
}

pub fn authenticate(store: &Store, secret: &str) -> Result<Caller> {
    let refusal = |problem| Err(Error::new(ErrorKind::Unauthenticated, problem));
    let Some(row) = tokens::with_hash(&mut *store.db()?, &hash(secret))? else {
        return refusal("this token is not known");
    };
    let Token {
        grant, revoked_at, ..
    } = row.into();
    if revoked_at.is_some() {
        return refusal("this token has been revoked");
    }
    if grant.expires_at.is_some_and(|time| time <= Utc::now()) {
        return refusal("this token has expired");
    }
    Ok(Caller {
        author: grant.name,
        access: grant.access,
        project: grant.project,
    })
}
