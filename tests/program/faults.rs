//! Whatever breaks, a revision is whole or absent, and one that was acknowledged is there.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::Stdio;
use std::time::{Duration, Instant};

use insta::assert_snapshot;
use serde_json::json;

use crate::database::Database;
use crate::server::Server;
use crate::support::{Desk, text, welds};

const SIZE: u32 = 1000;

fn body(diameter: f64) -> String {
    welds((0..SIZE).map(|number| (number, diameter)))
}

/// The one diameter that all welds have.
fn diameter(desk: &Desk) -> f64 {
    desk.run("fsck p");
    let all = desk.json("connections p");
    let mut sizes = Vec::from_iter(
        all.as_array()
            .unwrap()
            .iter()
            .map(|weld| weld["fields"]["spotweld.diameter"].as_f64().unwrap()),
    );
    assert_eq!(sizes.len(), SIZE as usize);
    sizes.dedup();
    assert_eq!(sizes.len(), 1, "only a part of a revision is there");
    sizes[0]
}

#[test]
fn a_kill_at_any_moment_of_push_or_resolve_leaves_all_or_nothing() {
    let (desk, mut random) = (Desk::new(), fastrand::Rng::with_seed(5));
    desk.write("body.xml", body(4.0));
    desk.run("push p body.xml --role design");
    // The clock only spreads the kills over a run. Nothing is asserted of it.
    desk.write("body.xml", body(4.5));
    let start = Instant::now();
    desk.run("push p body.xml --role design");
    let (span, mut current) = (start.elapsed(), 4.5);
    for round in 0..10 {
        let (wanted, head) = (
            f64::from(5 + round),
            desk.json("log p -n 1")[0]["revision"].take(),
        );
        desk.write("body.xml", body(wanted));
        let command = match round % 2 {
            0 => format!("push p body.xml --role design --source s{round} --base {head}"),
            _ => format!(
                "resolve p {} --take incoming",
                desk.json(&format!("push p body.xml --role cae --source s{round}"))["contribution"]
            ),
        };
        let mut process = desk
            .command(&command)
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        std::thread::sleep(span.mul_f64(random.f64() * f64::from(2 + round % 2 * 2) * 0.7));
        process.kill().unwrap();
        let was_acknowledged = text(&process.wait_with_output().unwrap().stdout).contains("merged");
        let found = diameter(&desk);
        assert!(
            found == wanted || (found == current && !was_acknowledged),
            "{command}: {found}"
        );
        if found != wanted {
            desk.run(&command);
        }
        current = wanted;
    }
}

#[test]
fn a_limit_on_file_size_fails_a_push_and_an_export_and_spoils_nothing() {
    let desk = Desk::on(Database::sqlite());
    desk.write("body.xml", body(4.0));
    desk.run("push p body.xml --role design");
    desk.write("body.xml", body(5.0));
    desk.write("out.xml", "the old file");
    for (command, cause) in [
        ("push p body.xml --role design", "the database failed"),
        ("export p -o out.xml", "too large"),
    ] {
        let output = desk.shell(&format!("trap '' XFSZ; ulimit -f 64; jointbase {command}"));
        assert!(
            output.status.code() == Some(1) && text(&output.stderr).contains(cause),
            "{output:?}"
        );
    }
    assert_eq!(
        (diameter(&desk), desk.read("out.xml")),
        (4.0, "the old file".into())
    );
    assert!(
        !text(&desk.shell("ls -A").stdout).contains(".jointbase-"),
        "a draft is left behind"
    );
    desk.run("push p body.xml --role design");
    assert_eq!(diameter(&desk), 5.0);
}

#[test]
fn a_reader_that_goes_away_is_no_error_but_a_full_disk_is() {
    let desk = Desk::with_demo();
    for command in ["export door", "diff door 0 --json"] {
        let output = desk.shell(&format!("set -o pipefail; jointbase {command} | head -n 1"));
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{output:?}"
        );
        if cfg!(target_os = "linux") {
            assert_eq!(
                desk.shell(&format!("jointbase {command} > /dev/full"))
                    .status
                    .code(),
                Some(1)
            );
        }
    }
}

#[test]
fn programs_on_one_sqlite_file_take_turns_while_it_is_backed_up() {
    let desk = Desk::on(Database::sqlite());
    (0..6).for_each(|number| desk.write(&format!("{number}.xml"), welds([(number, 5.0)])));
    let mut pushes = Vec::from_iter((0..6).map(|n| {
        desk.command(&format!("push p {n}.xml --role design"))
            .stdout(Stdio::null())
            .spawn()
            .unwrap()
    }));
    desk.run("backup early.db");
    assert!(pushes.iter_mut().all(|push| push.wait().unwrap().success()));
    desk.run("backup late.db");
    desk.run("fsck --db early.db");
    assert_eq!(desk.json("log p --db late.db")[0]["connection_count"], 6);
    assert_snapshot!(desk.expect(1, "backup late.db"), @"jointbase: late.db exists, and a backup replaces nothing; give a new name");
}

/// Sends all of an upload but its last `missing` bytes.
fn begin_upload(server: &Server, file: &str, missing: usize) -> TcpStream {
    let mut stream = TcpStream::connect(server.address()).unwrap();
    let head = "POST /projects/p/contributions?role=design HTTP/1.1\r\nHost: localhost\r\nConnection: close";
    write!(
        stream,
        "{head}\r\nContent-Length: {}\r\n\r\n{file}",
        file.len() + missing
    )
    .unwrap();
    stream
}

#[test]
fn an_upload_that_breaks_off_changes_nothing() {
    let desk = Desk::new();
    let server = Server::start(&desk);
    // What arrives would be a valid file by itself.
    let mut stream = begin_upload(&server, &welds([(1, 5.0)]), 10);
    stream.shutdown(std::net::Shutdown::Write).unwrap();
    let _ = stream.read_to_end(&mut Vec::new());
    assert_eq!(
        server
            .anonymous()
            .post("/projects/p/contributions?role=design", welds([(2, 5.0)]))
            .0,
        200
    );
    assert_eq!(desk.json("contributions p").as_array().unwrap().len(), 1);
}

#[test]
fn a_server_that_is_told_to_stop_finishes_what_it_has_begun() {
    let desk = Desk::new();
    let mut server = Server::start(&desk);
    let mut upload = begin_upload(&server, &welds([(1, 5.0)]), 1);
    let mut news = server.anonymous().subscribe("{ __typename }");
    news.next();
    desk.shell(&format!("kill -TERM {}", server.process.id()));
    while news.next().get("closed").is_none() {}
    drop(news);
    let mut answer = String::new();
    upload
        .write_all(b"\n")
        .and_then(|()| upload.read_to_string(&mut answer))
        .unwrap();
    assert!(answer.contains(r#""status":"merged""#), "{answer}");
    assert!(server.process.wait().unwrap().success());
}

#[test]
#[ignore = "it restarts PostgreSQL with the command in JOINTBASE_TEST_RESTART, so it must run alone"]
fn a_server_outlives_a_restart_of_postgresql() {
    let desk = Desk::new();
    let server = Server::start(&desk);
    let push = |number| {
        server
            .anonymous()
            .post(
                "/projects/p/contributions?role=design",
                welds([(number, 5.0)]),
            )
            .0
    };
    assert!(desk.database.is_postgres() && push(1) == 200);
    assert!(
        desk.shell(&std::env::var("JOINTBASE_TEST_RESTART").unwrap())
            .status
            .success()
    );
    std::thread::sleep(Duration::from_millis(100));
    assert_eq!((push(2), server.anonymous().get("/healthz").0), (200, 200));
    assert_eq!(desk.json("log p")[0]["connection_count"], json!(2));
}
