//! Decides who a request is from.

use std::net::IpAddr;
use std::sync::Arc;

use actix_web::http::header::{self, HeaderMap};
use jointbase_store::{Caller, Error, ErrorKind, Result, Store};
use percent_encoding::percent_decode_str;

#[derive(Clone)]
pub struct Gate {
    pub store: Store,
    author: Arc<str>,
}

/// What a request shows of itself. It has no `Debug`, so that the token cannot reach a log.
#[derive(Clone, Default)]
pub struct Credentials {
    token: Option<String>,
    author: Option<String>,
    host: Option<String>,
    origin: Option<String>,
}

impl Credentials {
    pub fn of(headers: &HeaderMap) -> Self {
        let text = |name: &str| {
            headers
                .get(name)
                .map(|value| String::from_utf8_lossy(value.as_bytes()).into_owned())
        };
        let author = text("jointbase-author")
            .map(|name| percent_decode_str(&name).decode_utf8_lossy().into_owned());
        let plain = Self {
            token: None,
            author,
            host: text(header::HOST.as_str()),
            origin: text(header::ORIGIN.as_str()),
        };
        plain.authorized(text(header::AUTHORIZATION.as_str()).as_deref())
    }

    /// With the token of an `Authorization` value, if there is one.
    pub fn authorized(self, value: Option<&str>) -> Self {
        let token = |value: &str| match value.trim().split_once(' ') {
            Some((scheme, token)) if scheme.eq_ignore_ascii_case("bearer") => {
                token.trim().to_owned()
            }
            _ => String::new(),
        };
        Self {
            token: value.map(token).or(self.token),
            ..self
        }
    }

    /// A page of another site can reach loopback through the user's browser: directly, or by a name of its own that
    /// it points there.
    fn check_is_local(&self) -> Result<()> {
        let host = self.host.as_deref().unwrap_or_default();
        let name = host
            .rsplit_once(':')
            .filter(|(_, port)| port.parse::<u16>().is_ok())
            .map_or(host, |(name, _)| name);
        let is_loopback = name.eq_ignore_ascii_case("localhost")
            || name
                .trim_matches(['[', ']'])
                .parse()
                .is_ok_and(|ip: IpAddr| ip.is_loopback());
        let is_own_page = |origin: &str| {
            origin
                .strip_prefix("http://")
                .is_some_and(|rest| rest.eq_ignore_ascii_case(host))
        };
        if is_loopback && self.origin.as_deref().is_none_or(is_own_page) {
            return Ok(());
        }
        let message = "this server has no tokens, so it answers only at localhost and not to other sites' pages; `jointbase token create` makes one";
        Err(Error::new(ErrorKind::Forbidden, message))
    }
}

impl Gate {
    pub fn new(store: Store, author: String) -> Self {
        Self {
            store,
            author: author.into(),
        }
    }

    /// Asks the database each time, so that a new or revoked token counts at once on every server.
    pub fn admit(&self, credentials: &Credentials) -> Result<Caller> {
        if let Some(token) = &credentials.token {
            if token.is_empty() {
                return Err(Error::new(
                    ErrorKind::Unauthenticated,
                    "write the header as `Authorization: Bearer TOKEN`",
                ));
            }
            return self.store.authenticate(token);
        }
        if self.store.has_tokens()? {
            return Err(Error::new(
                ErrorKind::Unauthenticated,
                "this server needs a token: send `Authorization: Bearer TOKEN`, or set JOINTBASE_TOKEN",
            ));
        }
        credentials.check_is_local()?;
        Ok(Caller::unrestricted(
            credentials.author.as_deref().unwrap_or(&self.author),
        ))
    }

    pub async fn caller(&self, credentials: &Credentials) -> Result<Caller> {
        let (gate, credentials) = (self.clone(), credentials.clone());
        crate::blocking(move || gate.admit(&credentials)).await
    }
}
