//! BagIt 1.0 (RFC 8493): a payload under `data/`, and manifests of its checksums.

use std::collections::BTreeMap;

use sha2::{Digest, Sha256, Sha512};

use super::Description;
use jointbase_formats::bundle::Files;

const DECLARATION: &str = "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n";
/// Everything else hangs on this file, so it is the one that is signed, and that other packages refer to.
pub(super) const ANCHOR: &str = "tagmanifest-sha256.txt";

type Checksum = fn(&[u8]) -> String;
const ALGORITHMS: [(&str, Checksum); 2] = [
    ("sha256", sha256),
    ("sha512", |bytes| hex::encode(Sha512::digest(bytes))),
];

pub(super) fn sha256(bytes: &[u8]) -> String {
    hex::encode(Sha256::digest(bytes))
}

fn is_payload(path: &str) -> bool {
    path.starts_with("data/")
}

/// Whether a manifest of payload files, or one of tag files, must list the path.
fn is_listed(path: &str, in_payload: bool) -> bool {
    let is_tag_manifest = ALGORITHMS
        .iter()
        .any(|(name, _)| path == format!("tagmanifest-{name}.txt"));
    is_payload(path) == in_payload && !is_tag_manifest && !super::signature::FILES.contains(&path)
}

/// The payload's bytes and files.
fn oxum(files: &Files) -> String {
    let sizes = files
        .iter()
        .filter(|(path, _)| is_payload(path))
        .map(|(_, content)| content.len());
    format!("{}.{}", sizes.clone().sum::<usize>(), sizes.count())
}

/// What is off about the two files that describe the bag.
pub(super) fn tag_problems(files: &Files) -> impl Iterator<Item = String> {
    let (version, oxum) = (
        DECLARATION.lines().next().unwrap_or_default().into(),
        format!("Payload-Oxum: {}", oxum(files)),
    );
    [("bagit.txt", version), ("bag-info.txt", oxum)]
        .into_iter()
        .filter_map(|(path, wanted): (_, String)| {
            let text = String::from_utf8_lossy(files.get(path).map_or(&[], Vec::as_slice));
            text.lines()
                .all(|line| line != wanted)
                .then(|| format!("{path} should say {wanted}"))
        })
}

/// Paths have none of the characters that a manifest would have to escape.
pub(super) fn pack(mut files: Files, description: &Description) -> Files {
    let Description {
        id,
        project,
        release,
        released_at,
        particulars,
        ..
    } = description;

    let info = [
        (
            "Source-Organization",
            particulars.owner.clone().unwrap_or_default(),
        ),
        ("External-Identifier", id.clone()),
        (
            "External-Description",
            format!("Joining data of {project}, release {release}"),
        ),
        ("Bag-Group-Identifier", project.clone()),
        ("Bagging-Date", released_at.date_naive().to_string()),
        ("Payload-Oxum", oxum(&files)),
    ];
    let line = |(name, text): (&str, String)| {
        format!(
            "{name}: {}\n",
            Vec::from_iter(text.split_whitespace()).join(" ")
        )
    };
    files.insert("bag-info.txt".into(), info.map(line).concat().into());
    files.insert("bagit.txt".into(), DECLARATION.into());
    for (prefix, in_payload) in [("", true), ("tag", false)] {
        for (name, checksum) in ALGORITHMS {
            let lines = files
                .iter()
                .filter(|(path, _)| is_listed(path, in_payload))
                .map(|(path, content)| format!("{}  {path}\n", checksum(content)));
            files.insert(
                format!("{prefix}manifest-{name}.txt"),
                lines.collect::<String>().into(),
            );
        }
    }
    files
}

/// Each file that is missing, extra or changed, once.
pub(super) fn problems(files: &Files) -> Vec<String> {
    let mut found: BTreeMap<String, String> = BTreeMap::new();
    let mut report = |path: &str, problem: String| _ = found.entry(path.into()).or_insert(problem);
    if !files.contains_key("bagit.txt") {
        return vec!["bagit.txt is missing, so this is no package".into()];
    }
    for ((prefix, in_payload), (name, checksum)) in [("", true), ("tag", false)]
        .into_iter()
        .flat_map(|kind| ALGORITHMS.map(|algorithm| (kind, algorithm)))
    {
        let manifest = format!("{prefix}manifest-{name}.txt");
        let Some(text) = files
            .get(&manifest)
            .map(|bytes| String::from_utf8_lossy(bytes))
        else {
            report(&manifest, "is missing".into());
            continue;
        };
        let listed = BTreeMap::from_iter(
            text.lines()
                .filter_map(|line| line.split_once([' ', '\t']))
                .map(|(sum, path)| (path.trim_start(), sum)),
        );
        for (path, sum) in &listed {
            match files.get(*path) {
                None => report(path, "is missing".into()),
                Some(content) if !checksum(content).eq_ignore_ascii_case(sum) => {
                    report(path, format!("has changed: it does not match {manifest}"))
                }
                Some(_) => {}
            }
        }
        files
            .keys()
            .filter(|path| is_listed(path, in_payload) && !listed.contains_key(path.as_str()))
            .for_each(|path| report(path, format!("is extra: {manifest} does not list it")));
    }
    found
        .into_iter()
        .map(|(path, problem)| format!("{path} {problem}"))
        .collect()
}
