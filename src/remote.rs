//! The client of a jointbase server.

use std::io::{self, Write};
use std::time::Duration;

use flate2::Compression;
use flate2::write::GzEncoder;
use jointbase_store::operations::{Download, Operation};
use jointbase_store::{Error, ProjectInfo, Report, Result, Submission};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use ureq::http::Response;
use ureq::{Agent, Body, RequestBuilder};

pub struct Remote {
    agent: Agent,
    url: String,
    token: Option<String>,
    author: String,
}

fn encoded(text: &str) -> String {
    utf8_percent_encode(text, NON_ALPHANUMERIC).to_string()
}

/// The members of `request` as the parameters of a URL. Those of a nested filter stand beside the others.
fn parameters(request: &impl Serialize) -> Vec<(String, String)> {
    fn flatten(name: String, value: Value) -> Vec<(String, String)> {
        match value {
            Value::Null => Vec::new(),
            Value::Object(members) => members
                .into_iter()
                .flat_map(|(name, value)| flatten(name, value))
                .collect(),
            Value::String(text) => vec![(name, text)],
            other => vec![(name, other.to_string())],
        }
    }
    flatten(
        String::new(),
        serde_json::to_value(request).unwrap_or_default(),
    )
}

impl Remote {
    pub fn new(url: &str, author: String) -> Result<Self> {
        if url.starts_with("https://") && !cfg!(feature = "tls") {
            return Err(Error::invalid(
                "this build has no TLS; build it with `--features tls` to use an https:// server",
            ));
        } else if !url.starts_with("http://") && !url.starts_with("https://") {
            return Err(Error::invalid(
                "a server's URL begins with http:// or https://",
            ));
        }
        let config = Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0);
        let agent = config
            .timeout_connect(Some(Duration::from_secs(20)))
            .build()
            .into();
        let token = std::env::var("JOINTBASE_TOKEN")
            .ok()
            .map(|token| token.trim().to_owned())
            .filter(|token| !token.is_empty());
        Ok(Self {
            agent,
            url: url
                .trim_end_matches('/')
                .trim_end_matches("/graphql")
                .into(),
            token,
            author,
        })
    }

    pub fn run<O: Operation>(&self, operation: &O) -> Result<O::Output> {
        let request = self.signed(
            self.agent
                .post(format!("{}/operations/{}", self.url, O::NAME)),
        );
        self.json(
            self.body(
                request
                    .content_type("application/json")
                    .send(serde_json::to_vec(operation)?),
            )?,
        )
    }

    pub fn push(&self, project: &str, submission: &Submission, file: &[u8]) -> Result<Report> {
        let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
        packed.write_all(file)?;
        let request = self
            .signed(self.agent.post(self.route(project, "contributions")))
            .query_pairs(parameters(submission));
        self.json(
            self.body(
                request
                    .header("Content-Encoding", "gzip")
                    .send(packed.finish()?),
            )?,
        )
    }

    pub fn restore(&self, project: &str, package: &[u8]) -> Result<ProjectInfo> {
        self.json(
            self.body(
                self.signed(self.agent.post(self.route(project, "restore")))
                    .send(package),
            )?,
        )
    }

    pub fn download<D: Download>(
        &self,
        project: &str,
        request: &D,
        sink: &mut dyn Write,
    ) -> Result<()> {
        let request = self
            .signed(self.agent.get(self.route(project, D::NAME)))
            .query_pairs(parameters(request));
        Ok(io::copy(&mut self.body(request.call())?.into_reader(), sink).map(drop)?)
    }

    fn route(&self, project: &str, name: &str) -> String {
        format!("{}/projects/{}/{name}", self.url, encoded(project))
    }

    fn signed<B>(&self, request: RequestBuilder<B>) -> RequestBuilder<B> {
        match &self.token {
            Some(token) => request.header("Authorization", format!("Bearer {token}")),
            None => request.header("Jointbase-Author", encoded(&self.author)),
        }
    }

    /// The body of an answer that is no error. A held contribution comes as 409 Conflict, and is none.
    fn body(&self, answer: Result<Response<Body>, ureq::Error>) -> Result<Body> {
        #[derive(serde::Deserialize)]
        struct Failure {
            error: Error,
        }
        let (head, body) = answer
            .map_err(|error| Error::storage(format!("{} did not answer: {error}", self.url)))?
            .into_parts();
        if head.status.is_success() || head.status == 409 {
            return Ok(body);
        }
        let foreign = |_| {
            Error::storage(format!(
                "{} answered {}; is it a jointbase server?",
                self.url, head.status
            ))
        };
        Err(self
            .json(body)
            .map_or_else(foreign, |Failure { error }| error))
    }

    fn json<T: DeserializeOwned>(&self, body: Body) -> Result<T> {
        serde_json::from_reader(io::BufReader::new(body.into_reader())).map_err(|error| {
            Error::storage(format!(
                "the answer of {} cannot be read: {error}",
                self.url
            ))
        })
    }
}
