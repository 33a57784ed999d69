//! The schema, its limits, and what queries cost.

use std::io::Write;

use serde_json::{Value, json};

use crate::server::{Client, Server};
use crate::support::{Desk, repository, welds};

/// `UPDATE_SCHEMA=1 cargo test` writes the file anew.
#[test]
fn the_schema_file_is_current() {
    let (path, schema) = (
        repository().join("schema.graphql"),
        jointbase_api::schema_text(),
    );
    if std::env::var_os("UPDATE_SCHEMA").is_some() {
        std::fs::write(&path, &schema).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == schema,
        "schema.graphql is stale: run the tests with UPDATE_SCHEMA=1"
    );
}

#[test]
fn everything_has_a_description() {
    let desk = Desk::new();
    let query = "{ __schema { types { ...Named fields { name description args { name description } } inputFields { name description } enumValues { name description } } } }
                 fragment Named on __Type { name description }";
    fn undescribed(item: &Value, path: &str) -> Vec<String> {
        let path = format!("{path}{}.", item["name"].as_str().unwrap());
        let inner = item
            .as_object()
            .unwrap()
            .values()
            .filter_map(Value::as_array)
            .flatten()
            .flat_map(|inner| undescribed(inner, &path));
        inner
            .chain(item["description"].is_null().then(|| path.clone()))
            .filter(|path| !path.starts_with("__") && path != "ID.")
            .collect()
    }
    let schema = Server::start(&desk).anonymous().data(query);
    assert_eq!(
        Vec::from_iter(
            schema["__schema"]["types"]
                .as_array()
                .unwrap()
                .iter()
                .flat_map(|item| undescribed(item, ""))
        ),
        [""; 0]
    );
}

#[test]
fn connections_are_typed_down_to_their_elements() {
    let desk = Desk::with_demo();
    let server = Server::start(&desk);
    let of = |label: &str, selection: &str| {
        let query = format!(
            r#"{{ project(name: "door") {{ connections(filter: {{label: "{label}"}}) {{ nodes {{ {selection} }} }} }} }}"#
        );
        server.anonymous().data(&query)["project"]["connections"]["nodes"][0].take()
    };
    assert_eq!(
        of(
            "BR-0001",
            "__typename type ... on Rivet { minGrip dieDepth @include(if: true) }"
        ),
        json!({ "__typename": "Rivet", "type": "rivet/blind", "minGrip": 2.0, "dieDepth": null })
    );
    assert_eq!(
        of(
            "BO-0001",
            "... on ThreadedConnection { torque nut { fixedTo { name } } }"
        ),
        json!({ "torque": 32.0, "nut": { "fixedTo": { "name": "HINGE-REINF" } } })
    );
    let seam = of(
        "SE-0003",
        "... on SeamWeld { weldPositions { side segments { to } regularSegments { numSegments keep } } sheetParameters { partner { name } sheetAngle } }",
    );
    let positions = json!([
        { "side": 1, "segments": null, "regularSegments": { "numSegments": 3, "keep": "density" } },
        { "side": 2, "segments": [{ "to": 50.0 }, { "to": 110.0 }], "regularSegments": null },
    ]);
    assert_eq!(
        seam,
        json!({ "weldPositions": positions, "sheetParameters": [{ "partner": { "name": "WAIST-RAIL" }, "sheetAngle": 90.0 }] })
    );
    assert_eq!(
        of(
            "HE-0001",
            "... on Hemming { regions { label fillPercentage } }"
        )["regions"][1],
        json!({ "label": "B", "fillPercentage": 50.0 })
    );
    assert_eq!(
        of("SW-0001", "history { revision { role } }")["history"],
        json!(["planning", "cae", "design"].map(|role| json!({ "revision": { "role": role } })))
    );
}

#[test]
fn pages_stay_stable_while_others_push() {
    let desk = Desk::new();
    let server = Server::start(&desk);
    let (client, upload) = (
        server.anonymous(),
        "/projects/p/contributions?role=design&source=cad&complete",
    );
    client.post(upload, welds((0..5).map(|number| (number, 5.0))));
    let query = r#"query($after: String) { project(name: "p") { connections(first: 2, after: $after) { totalCount nodes { label } pageInfo { hasNextPage endCursor } } } }"#;
    let (mut labels, mut after) = (String::new(), Value::Null);
    for (turn, has_next) in (1..).zip([true, true, false]) {
        let mut page =
            client.data_with(query, json!({ "after": after }))["project"]["connections"].take();
        assert_eq!(
            (&page["totalCount"], &page["pageInfo"]["hasNextPage"]),
            (&json!(5), &json!(has_next))
        );
        labels.extend(
            page["nodes"]
                .as_array()
                .unwrap()
                .iter()
                .map(|node| node["label"].as_str().unwrap()),
        );
        after = page["pageInfo"]["endCursor"].take();
        client.post(
            upload,
            welds((turn * 3..turn * 3 + 4).map(|number| (number, 5.0))),
        );
    }
    assert_eq!(labels, "W0W1W2W3W4");
}

fn statements(client: &Client) -> u64 {
    let metrics = client.get("/metrics").1;
    metrics
        .lines()
        .find_map(|line| line.strip_prefix("jointbase_sql_statements_total "))
        .unwrap()
        .parse()
        .unwrap()
}

#[test]
fn a_nested_query_takes_as_many_statements_for_a_long_answer_as_for_a_short_one() {
    let desk = Desk::with_demo();
    let server = Server::start(&desk);
    let client = server.anonymous();
    let cost = |first: u32| {
        let before = statements(&client);
        let answer = client.data(&format!(
            r#"{{ project(name: "door") {{ connections(first: {first}) {{ nodes {{
                lastChanged {{ author contribution {{ fileName }} }} blame {{ revision {{ role }} }} group {{ appdata {{ xml }} }}
                partners {{ parts {{ aliases flangePartners {{ part {{ connectionCount }} connections(first: 3) {{ nodes {{ label }} }} }} }} }}
            }} }} }} }}"#
        ));
        assert_eq!(
            answer["project"]["connections"]["nodes"]
                .as_array()
                .unwrap()
                .len(),
            first as usize
        );
        statements(&client) - before
    };
    // The first query also opens the pool's connections.
    let [_, short, long] = [230, 2, 230].map(cost);
    assert!(
        long <= 60 && long <= 2 * short,
        "{short} statements for 2 connections, and {long} for 230"
    );
}

#[test]
fn each_limit_gives_a_refusal_that_names_it() {
    let desk = Desk::new();
    let server = Server::with(&desk, " --max-upload 1");
    let client = server.anonymous();
    let nested = |open: &str, times| {
        format!(
            r#"{{ project(name: "p") {{ part(label: "A") {{ {} name {} }} }} }}"#,
            open.repeat(times),
            "}}".repeat(times)
        )
    };
    let doubling: String = (0..18)
        .map(|n| format!("fragment F{n} on Query {{ ...F{0} ...F{0} }}", n + 1))
        .collect();
    let wide = "connections(first: 5000) { nodes { group { connections(first: 5000) { nodes { id } } } } }";
    for (query, limit) in [
        (nested("flangePartners { part {", 12), "20 levels"),
        (nested("flangePartners { part {", 9000), "20 levels"),
        (nested("flangePartners { part {", 8), "250000 in complexity"),
        (
            format!(r#"{{ project(name: "p") {{ {wide} }} }}"#),
            "250000 in complexity",
        ),
        (
            r#"{ project(name: "p") { connections(first: 5001) { totalCount } } }"#.into(),
            "limit of 5000",
        ),
        (
            format!("{{ ...F0 }} {doubling} fragment F18 on Query {{ __typename }}"),
            "5000 fields",
        ),
        (
            "{ __schema { types { fields { type { fields { type { fields { name } } } } } } } }"
                .into(),
            "introspection",
        ),
    ] {
        let error = client.error(&query);
        assert!(error.contains(limit), "{error} does not name {limit}");
    }

    let pack = |content: &[u8]| {
        let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packed
            .write_all(content)
            .and_then(|()| packed.finish())
            .unwrap()
    };
    let (packing, upload) = (
        client.with("Content-Encoding", "gzip"),
        "/projects/p/contributions?role=design",
    );
    let (status, message) = packing.post(upload, pack(&vec![b' '; 2 << 20]));
    assert!(
        status == 413 && message.contains("limit of 1 MiB"),
        "{message}"
    );
    let whole = pack(welds([(1, 5.0)]).as_bytes());
    assert_eq!(
        [
            packing.post(upload, &whole[..whole.len() - 6]).0,
            packing.post(upload, &whole).0
        ],
        [400, 200]
    );
}

#[test]
fn a_faulty_file_is_a_result_and_text_keeps_its_letters() {
    let desk = Desk::new();
    let server = Server::start(&desk);
    let push = r#"mutation($text: String) { push(input: {project: "p", role: "design", file: {text: $text}}) { status diagnostics { line } project { connections { nodes { label } } } } }"#;
    let refused = server
        .anonymous()
        .data_with(push, json!({ "text": welds([(1, -1.0)]) }));
    assert_eq!(
        (&refused["push"]["status"], &refused["push"]["diagnostics"]),
        (&json!("REFUSED"), &json!([{ "line": 2 }]))
    );
    let declared = format!(
        "<?xml version='1.0' encoding='ISO-8859-1'?>{}",
        welds([(1, 5.0)]).replace("W1", "Tür")
    );
    assert_eq!(
        server
            .anonymous()
            .data_with(push, json!({ "text": declared }))["push"]["project"]["connections"]["nodes"]
            [0]["label"],
        "Tür"
    );
}

#[test]
fn files_are_compared_merged_and_verified_without_a_project() {
    let desk = Desk::new();
    let server = Server::start(&desk);
    let file = |first, second| json!({ "text": welds([(1, first), (2, second)]) });
    let query = "query($base: FileInput!, $ours: FileInput!, $theirs: FileInput!) {
        diffFiles(from: $base, to: $ours) { label } mergeFiles(base: $base, ours: $ours, theirs: $theirs) { text conflicts }
        verifyArchive(file: $base) }";
    let data = server.anonymous().data_with(
        query,
        json!({ "base": file(5.0, 5.0), "ours": file(6.0, 5.0), "theirs": file(7.0, 8.0) }),
    );
    assert_eq!(data["diffFiles"], json!([{ "label": "W1" }]));
    assert!(
        data["mergeFiles"]["conflicts"][0]
            .as_str()
            .unwrap()
            .starts_with("spot weld W1")
    );
    assert!(
        ["diameter=\"6\"", "diameter=\"8\""]
            .iter()
            .all(|text| data["mergeFiles"]["text"].as_str().unwrap().contains(text))
    );
    assert!(data["verifyArchive"][0].as_str().unwrap().contains("zip"));
}

#[test]
fn a_flange_a_base_and_a_relink_are_settled_by_mutations() {
    let desk = Desk::new();
    let server = Server::start(&desk);
    let client = server.anonymous();
    let push = |source: &str, text: String| {
        let mutation = r#"mutation($source: String, $text: String) { push(input: {project: "p", role: "design", source: $source, file: {text: $text}}) {
            summary { baseQuestion { revision source } } conflicts { pairs { connectionId distance } } } }"#;
        client.data_with(mutation, json!({ "source": source, "text": text }))["push"].take()
    };
    push("cad", welds([(1, 5.0), (2, 5.0)]));

    let held = push("copy", welds([(1, 6.0), (2, 5.0)]));
    assert_eq!(
        held["summary"]["baseQuestion"],
        json!({ "revision": 1, "source": "cad" })
    );
    let landed = client.data(r#"mutation { setOrigin(input: {project: "p", contribution: 2, source: "cad"}) { summary { highlights } } }"#);
    assert_eq!(
        landed["setOrigin"]["summary"]["highlights"],
        json!(["1 spot weld got another spotweld.diameter"])
    );

    let held = push(
        "other",
        welds([(1, 6.0), (2, 5.0)])
            .replace(" 0 0<", " 20 0<")
            .replace("\"W", "\"X"),
    );
    let pair = &held["conflicts"][0]["pairs"][0];
    assert_eq!(pair["distance"], 20.0);
    let added = client.data(r#"mutation { resolve(input: {project: "p", contribution: 3, take: BOTH, part: "A"}) { project { connections { nodes { id } } } } }"#);
    let twin = &added["resolve"]["project"]["connections"]["nodes"][2]["id"];

    let relink = r#"mutation($keep: ID!, $twin: ID) { relink(input: {project: "p", role: "design", connection: $keep, twin: $twin}) {
        summary { deleted } project { sources { name connections } } } }"#;
    let joined = client.data_with(
        relink,
        json!({ "keep": pair["connectionId"], "twin": twin }),
    );
    assert_eq!(joined["relink"]["summary"]["deleted"], 1);
    assert_eq!(
        joined["relink"]["project"]["sources"][2],
        json!({ "name": "other", "connections": 2 })
    );
}
