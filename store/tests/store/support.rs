//! Builds files and projects in few words.

use jointbase_core::model::{Field, Fields};
use jointbase_store::{
    Answer, Caller, Export, Filter, Project, Report, Resolve, RevisionRef, Status, Store,
    Submission,
};
use proptest::test_runner::{Config, RngSeed};

use crate::database::Database;

/// The same cases on every run. `JOINTBASE_TEST_SEEDS` multiplies their number.
pub fn seeded(cases: u32) -> Config {
    let factor: u32 =
        std::env::var("JOINTBASE_TEST_SEEDS").map_or(1, |factor| factor.parse().unwrap());
    Config {
        cases: cases * factor,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

pub struct Bench {
    pub store: Store,
    pub database: Database,
    name: String,
}

/// Reads `ROLE [source=S] [base=N] [complete] [force] [dry-run] [propose] [key=K]`.
pub fn submission(words: &str) -> Submission {
    let value = |name: &str| {
        words
            .split(' ')
            .find_map(|word| word.strip_prefix(name))
            .map(String::from)
    };
    Submission {
        role: words.split(' ').next().map(String::from),
        source: value("source="),
        base: value("base=").map(|base| base.parse().unwrap()),
        complete: value("complete").is_some(),
        force: value("force").is_some(),
        dry_run: value("dry-run").is_some(),
        propose: value("propose").is_some(),
        idempotency_key: value("key="),
        ..Submission::default()
    }
}

pub fn answer(report: &Report, take: Answer) -> Resolve {
    Resolve {
        contribution: report.contribution.unwrap(),
        take,
        conflicts: Vec::new(),
        field: None,
        kind: None,
        role: None,
    }
}

/// One group. A partner is a label, or attributes such as `pid="7"`.
pub fn group(partners: &[&str], connections: &[String]) -> String {
    let part = |(index, name): (usize, &&str)| match name.contains('=') {
        true => format!("<part index=\"{index}\" {name}/>"),
        false => format!("<part index=\"{index}\" label=\"{name}\"/>"),
    };
    let (parts, list) = (
        (1..).zip(partners).map(part).collect::<String>(),
        connections.join("\n"),
    );
    format!("<connected_to>{parts}</connected_to><connection_list>\n{list}</connection_list>")
}

pub fn groups(groups: &[String]) -> String {
    let all = (1..)
        .zip(groups)
        .map(|(id, group)| format!("<connection_group id=\"{id}\">{group}</connection_group>\n"));
    format!(
        "<xmcf><version>3.1.1</version>\n{}</xmcf>",
        all.collect::<String>()
    )
}

/// Connections between A and B.
pub fn file(connections: &[String]) -> String {
    groups(&[group(&["A", "B"], connections)])
}

pub fn point(label: &str, x: f64, content: &str) -> String {
    let label = if label.is_empty() {
        String::new()
    } else {
        format!(" label=\"{label}\"")
    };
    format!("<connection_0d{label}><loc>{x} 0 0</loc>{content}</connection_0d>")
}

pub fn weld(label: &str, x: f64, diameter: f64) -> String {
    point(label, x, &format!("<spotweld diameter=\"{diameter}\"/>"))
}

/// W1, W2 and so on, 40 mm apart, with these diameters.
pub fn row(diameters: &[f64]) -> String {
    let numbered = (1..).zip(diameters);
    let welds: Vec<String> = numbered
        .map(|(n, size)| weld(&format!("W{n}"), f64::from(n) * 40.0, *size))
        .collect();
    file(&welds)
}

impl Bench {
    pub fn new() -> Self {
        Self::on(Database::new())
    }

    pub fn on(database: Database) -> Self {
        let store = Store::open_or_create(&database.url.parse().unwrap()).unwrap();
        let mut bench = Self {
            store,
            database,
            name: String::new(),
        };
        bench.start_over();
        bench
    }

    /// Goes on with an empty project in the same database.
    pub fn start_over(&mut self) {
        self.name.push('p');
        self.store
            .create_project(&Caller::unrestricted("tester"), &self.name)
            .unwrap();
    }

    pub fn project(&self) -> Project {
        self.project_of("tester")
    }

    pub fn project_of(&self, author: &str) -> Project {
        self.store
            .project(&Caller::unrestricted(author), &self.name)
            .unwrap()
    }

    #[track_caller]
    pub fn push(&self, how: &str, file: &str) -> Report {
        self.project().push(submission(how), file.into()).unwrap()
    }

    #[track_caller]
    pub fn expect(&self, status: Status, how: &str, file: &str) -> Report {
        let report = self.push(how, file);
        assert_eq!(report.status, status, "{report:?}");
        report
    }

    #[track_caller]
    pub fn merge(&self, how: &str, file: &str) -> Report {
        self.expect(Status::Merged, how, file)
    }

    #[track_caller]
    pub fn resolve(&self, report: &Report, take: Answer) -> Report {
        self.project().resolve(&answer(report, take)).unwrap()
    }

    pub fn export_with(&self, request: &Export) -> String {
        let mut bytes = Vec::new();
        self.project().export(request, &mut bytes).unwrap();
        String::from_utf8(bytes).unwrap()
    }

    pub fn export(&self) -> String {
        self.export_with(&Export::default())
    }

    pub fn export_at(&self, revision: i32) -> String {
        self.export_with(&Export {
            revision: RevisionRef::Number(revision),
            ..Export::default()
        })
    }

    pub fn master(&self) -> Vec<Fields> {
        let project = self.project();
        project
            .connections(project.head(), &Filter::default())
            .unwrap()
            .into_iter()
            .map(|stored| stored.version.fields)
            .collect()
    }

    /// One field of every connection, as text.
    pub fn column(&self, field: &str) -> Vec<String> {
        let field: Field = field.parse().unwrap();
        self.master()
            .iter()
            .map(|fields| fields.get(&field).map_or("-".into(), ToString::to_string))
            .collect()
    }
}
