//! A running server, and clients of it.

use std::fs::File;
use std::io::BufReader;
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::Duration;

use serde_json::{Value, json};
use tungstenite::client::IntoClientRequest;
use tungstenite::{Message, WebSocket};

use crate::support::{Desk, text};

pub struct Server {
    pub process: Child,
    pub url: String,
}

#[derive(Clone)]
pub struct Client {
    url: String,
    pub headers: Vec<(&'static str, String)>,
}

impl Server {
    pub fn start(desk: &Desk) -> Self {
        Self::with(desk, "")
    }

    /// Its log goes to `server.log`.
    pub fn with(desk: &Desk, flags: &str) -> Self {
        let log = File::options()
            .create(true)
            .append(true)
            .open(desk.path("server.log"))
            .unwrap();
        let mut process = desk
            .command(&format!("serve --json --listen 127.0.0.1:0{flags}"))
            .stdout(Stdio::piped())
            .stderr(log)
            .spawn()
            .unwrap();
        let mut said =
            serde_json::Deserializer::from_reader(BufReader::new(process.stdout.take().unwrap()))
                .into_iter::<Value>();
        Self {
            url: said.next().unwrap().unwrap()["url"]
                .as_str()
                .unwrap()
                .into(),
            process,
        }
    }

    pub fn address(&self) -> &str {
        self.url.trim_start_matches("http://")
    }

    pub fn anonymous(&self) -> Client {
        Client {
            url: self.url.clone(),
            headers: Vec::new(),
        }
    }

    pub fn client(&self, token: &str) -> Client {
        self.anonymous()
            .with("Authorization", &format!("Bearer {token}"))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

impl Client {
    pub fn with(mut self, header: &'static str, value: &str) -> Self {
        self.headers.push((header, value.into()));
        self
    }

    fn send(&self, method: &str, path: &str, body: &[u8]) -> (u16, String) {
        let agent: ureq::Agent = ureq::Agent::config_builder()
            .http_status_as_error(false)
            .proxy(None)
            .build()
            .into();
        let request = ureq::http::Request::builder()
            .method(method)
            .uri(format!("{}{path}", self.url));
        let request = self.headers.iter().fold(request, |request, (name, value)| {
            request.header(*name, value)
        });
        let answer = if method == "GET" {
            agent.run(request.body(()).unwrap())
        } else {
            agent.run(request.body(body).unwrap())
        };
        let (head, mut body) = answer.unwrap().into_parts();
        (head.status.as_u16(), text(&body.read_to_vec().unwrap()))
    }

    pub fn get(&self, path: &str) -> (u16, String) {
        self.send("GET", path, &[])
    }

    pub fn post(&self, path: &str, body: impl AsRef<[u8]>) -> (u16, String) {
        self.send("POST", path, body.as_ref())
    }

    pub fn ask(&self, query: &str, variables: Value) -> Value {
        serde_json::from_str(
            &self
                .post(
                    "/graphql",
                    json!({ "query": query, "variables": variables }).to_string(),
                )
                .1,
        )
        .unwrap()
    }

    #[track_caller]
    pub fn data_with(&self, query: &str, variables: Value) -> Value {
        let mut answer = self.ask(query, variables);
        assert_eq!(answer["errors"], Value::Null, "{query}");
        answer["data"].take()
    }

    #[track_caller]
    pub fn data(&self, query: &str) -> Value {
        self.data_with(query, json!({}))
    }

    /// The first error's code and message.
    #[track_caller]
    pub fn error(&self, query: &str) -> String {
        let answer = self.ask(query, json!({}));
        let error = answer["errors"]
            .get(0)
            .unwrap_or_else(|| panic!("{query} gave {answer}"));
        format!(
            "{}: {}",
            error["extensions"]["code"].as_str().unwrap_or_default(),
            error["message"].as_str().unwrap()
        )
    }

    /// Subscribes as a browser does: with the token in the first message.
    pub fn subscribe(&self, query: &str) -> Subscriber {
        let mut request = format!("{}/graphql", self.url.replace("http", "ws"))
            .into_client_request()
            .unwrap();
        request.headers_mut().insert(
            "Sec-WebSocket-Protocol",
            "graphql-transport-ws".parse().unwrap(),
        );
        let mut first = serde_json::Map::new();
        for (name, value) in &self.headers {
            match *name {
                "Authorization" => drop(first.insert((*name).into(), value.as_str().into())),
                _ => drop(request.headers_mut().insert(*name, value.parse().unwrap())),
            }
        }
        let stream = TcpStream::connect(self.url.trim_start_matches("http://")).unwrap();
        stream
            .set_read_timeout(Some(Duration::from_secs(60)))
            .unwrap();
        let (mut socket, _) = tungstenite::client(request, stream).unwrap();
        socket
            .send(
                json!({ "type": "connection_init", "payload": first })
                    .to_string()
                    .into(),
            )
            .unwrap();
        socket
            .send(
                json!({ "type": "subscribe", "id": "1", "payload": { "query": query } })
                    .to_string()
                    .into(),
            )
            .unwrap();
        Subscriber(socket)
    }
}

pub struct Subscriber(WebSocket<TcpStream>);

impl Subscriber {
    /// The next result, or `{"closed": REASON}`.
    pub fn next(&mut self) -> Value {
        loop {
            match self.0.read().unwrap() {
                Message::Text(text) if !text.contains("connection_ack") => {
                    return serde_json::from_str::<Value>(&text).unwrap()["payload"].take();
                }
                Message::Close(frame) => {
                    return json!({ "closed": frame.map(|frame| frame.reason.to_string()) });
                }
                _ => {}
            }
        }
    }
}
