// Two roles change one weld's diameter: `cargo run -p jointbase-merge --example conflict`.

use jointbase_merge::{Answer, Dispute, Options, Outcome, Snapshot, merge, normalise};
use jointbase_model::{Connection, Document, Fields, Value};

/// Merges a document that has one spot weld.
fn push(diameter: f64, master: &Snapshot, options: &Options<'_>) -> Outcome {
    let weld = serde_json::json!({
        "partners": ["FLOOR", "SILL"],
        "type": "spotweld",
        "geometry": [100, 0, 0],
        "spotweld.diameter": diameter,
    });
    let fields: Fields = serde_json::from_value(weld).expect("these are a spot weld's fields");
    let connection = Connection {
        dimension: fields.dimension(),
        fields,
        ..Connection::default()
    };
    let document = Document {
        connections: vec![connection],
        ..Document::default()
    };
    let contribution = normalise(document, &master.aliases);
    merge(contribution, master, options).expect("the weld is valid")
}

fn main() {
    // Design adds the weld in revision 1, and widens it in revision 2.
    let mut master = Snapshot::default();
    for diameter in [5.0, 6.0] {
        master.land(push(diameter, &master, &Options::new("design")));
    }

    // CAE works from revision 1. The snapshot's memory is the sender's, and CAE has none yet.
    master.memory.clear();
    let mut options = Options::new("cae");
    options.base = Some(1);
    let held = push(7.0, &master, &options);
    let conflict = &held.conflicts[0];
    if let Dispute::Field { field, values, .. } = &conflict.dispute {
        println!(
            "{field} is {} in the master, and {} here",
            values.master, values.incoming
        );
    }

    // With an answer, the same contribution lands.
    let rulings = [conflict.answered(Answer::Value(Value::Real(6.5)))];
    options.rulings = &rulings;
    master.land(push(7.0, &master, &options));
    let weld = &master.connections[0].head.fields;
    assert_eq!(serde_json::json!(weld)["spotweld.diameter"], 6.5);
}
