//! Runs the program in a folder and on a database of its own.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use regex_lite::Regex;
use serde_json::Value;

use crate::database::Database;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_jointbase");

pub struct Desk {
    pub database: Database,
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Spot welds between A and B, each with its number and diameter.
pub fn welds(welds: impl IntoIterator<Item = (u32, f64)>) -> String {
    let weld = |(n, size): (u32, f64)| {
        format!(
            "<connection_0d label=\"W{n}\"><loc>{} 0 0</loc><spotweld diameter=\"{size}\"/></connection_0d>\n",
            n * 40
        )
    };
    let partners = "<connected_to><part index=\"1\" label=\"A\"/><part index=\"2\" label=\"B\"/></connected_to>";
    let list: String = welds.into_iter().map(weld).collect();
    format!(
        "<xmcf><version>3.1.1</version><connection_group id=\"1\">{partners}<connection_list>\n{list}</connection_list></connection_group></xmcf>"
    )
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// The text without what differs from run to run.
pub fn steady(text: &str) -> String {
    let patterns = [
        (r"\d{4}-\d\d-\d\d \d\d:\d\d UTC", "YYYY-MM-DD hh:mm UTC"),
        (r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", "[id]"),
        (r"([ -])[0-9a-f]{8,}\b", "$1[hash]"),
    ];
    let mut steady = text.to_owned();
    for (pattern, replacement) in patterns {
        steady = Regex::new(pattern)
            .unwrap()
            .replace_all(&steady, replacement)
            .into_owned();
    }
    steady
}

impl Desk {
    /// With an empty project `p`.
    pub fn new() -> Self {
        Self::on(Database::new())
    }

    pub fn on(database: Database) -> Self {
        let desk = Self { database };
        desk.run("init p");
        desk
    }

    /// With the demo's project `door`, too.
    pub fn with_demo() -> Self {
        let desk = Self::new();
        desk.run("demo --no-serve");
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.database.folder.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn prepare(&self, mut command: Command) -> Command {
        let folders = format!(
            "{}:{}",
            Path::new(PROGRAM).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        command
            .current_dir(self.path(""))
            .env("PATH", folders)
            .env("JOINTBASE_DB", &self.database.url)
            .env("JOINTBASE_AUTHOR", "tester");
        command
            .env_remove("JOINTBASE_SERVER")
            .env_remove("JOINTBASE_TOKEN")
            .env("NO_PROXY", "*")
            .env("no_proxy", "*");
        command
    }

    /// The arguments have blanks between them.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.prepare(Command::new(PROGRAM));
        command.args(arguments.split(' '));
        command
    }

    pub fn shell(&self, script: &str) -> Output {
        self.prepare(Command::new("bash"))
            .args(["-c", script])
            .output()
            .unwrap()
    }

    /// What it prints on both streams, given that it exits with `code`.
    #[track_caller]
    pub fn expect(&self, code: i32, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        let printed = text(&output.stdout) + &text(&output.stderr);
        assert_eq!(output.status.code(), Some(code), "{arguments}: {printed}");
        printed
    }

    #[track_caller]
    pub fn run(&self, arguments: &str) -> String {
        self.expect(0, arguments)
    }

    /// Each command with what it prints on both streams and, if that is not 0, its exit code. It is for a snapshot.
    pub fn transcript(&self, commands: &[&str]) -> String {
        let mut transcript = String::new();
        for arguments in commands {
            let output = self.command(arguments).output().unwrap();
            transcript += &format!(
                "$ jointbase {arguments}\n{}{}",
                text(&output.stderr),
                text(&output.stdout)
            );
            if !output.status.success() {
                transcript += &format!("({})\n", output.status);
            }
        }
        steady(&transcript)
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        let output = self.command(arguments).arg("--json").output().unwrap();
        serde_json::from_slice(&output.stdout)
            .unwrap_or_else(|_| panic!("{arguments}: {}", text(&output.stderr)))
    }

    pub fn token(&self, flags: &str) -> String {
        self.json(&format!("token create {flags}"))["token"]
            .as_str()
            .unwrap()
            .into()
    }
}
