//! Flange partner queries against the server, from clients on the same machine.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Stdio;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::body;

const CLIENTS: u64 = 8;

/// Asks again and again on one socket, and returns the time of each answer.
fn ask(address: &str, seed: u64, goes_on: &(impl Fn() -> bool + Sync)) -> Vec<Duration> {
    let query = "query($part: String!) { project(name: \"p\") { part(label: $part) { flangePartners { part { label } connectionCount } } } }";
    let (mut socket, mut random) = (
        BufReader::new(TcpStream::connect(address).unwrap()),
        fastrand::Rng::with_seed(seed),
    );
    let mut times = Vec::new();
    while goes_on() {
        let body =
            json!({ "query": query, "variables": { "part": body::part(random.usize(..4000)) } })
                .to_string();
        let request = format!(
            "POST /graphql HTTP/1.1\r\nHost: localhost\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        );
        let start = Instant::now();
        socket.get_mut().write_all(request.as_bytes()).unwrap();
        let head = Vec::from_iter(
            socket
                .by_ref()
                .lines()
                .map(Result::unwrap)
                .take_while(|line| !line.is_empty()),
        );
        let mut answer = vec![
            0;
            head.iter()
                .find_map(|line| line.strip_prefix("content-length: "))
                .unwrap()
                .parse()
                .unwrap()
        ];
        socket.read_exact(&mut answer).unwrap();
        times.push(start.elapsed());
        assert!(
            String::from_utf8(answer)
                .unwrap()
                .contains("\"connectionCount\":12")
        );
    }
    times
}

fn report(what: &str, address: &str, meanwhile: impl FnOnce()) {
    let (start, is_done) = (Instant::now(), std::sync::OnceLock::new());
    let goes_on = &|| is_done.get().is_none();
    let mut times = std::thread::scope(|scope| {
        let clients = Vec::from_iter(
            (0..CLIENTS).map(|seed| scope.spawn(move || ask(address, seed, goes_on))),
        );
        is_done.get_or_init(meanwhile);
        Vec::from_iter(
            clients
                .into_iter()
                .flat_map(|client| client.join().unwrap()),
        )
    });
    let rate = times.len() as f64 / start.elapsed().as_secs_f64();
    times.sort();
    let [median, high, longest] =
        [50, 99, 100].map(|percent| times[(times.len() - 1) * percent / 100].as_secs_f64() * 1e3);
    println!("| {what} | {rate:.0} | {median:.1} ms | {high:.1} ms | {longest:.0} ms |");
}

pub fn run() {
    let database = crate::filled(100_000);
    let mut server = crate::program(&database, "serve --json --listen 127.0.0.1:0")
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let said = serde_json::Deserializer::from_reader(server.stdout.take().unwrap())
        .into_iter::<Value>()
        .next()
        .unwrap()
        .unwrap();
    let url = said["url"].as_str().unwrap();
    println!(
        "| {CLIENTS} clients, 100000 connections | Queries a second | Median | p99 | Longest |\n|---|---|---|---|---|"
    );
    report("Alone", &url["http://".len()..], || {
        std::thread::sleep(Duration::from_secs(10))
    });
    crate::measure(&database, "init other");
    let push = format!("push other body.xml --role design --server {url}");
    report("During a push of 100000", &url["http://".len()..], || {
        drop(crate::measure(&database, &push))
    });
    server.kill().and_then(|()| server.wait()).unwrap();
}
