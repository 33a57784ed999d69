// Reads three χMCF files, merges them and writes the result: `cargo run -p jointbase-core --example merge`.

use jointbase_core::{files, xmcf};

fn one_weld(x: f64, diameter: f64) -> String {
    format!(
        r#"<xmcf><version>3.1.1</version><connection_group id="1">
             <connected_to><part index="1" label="SILL"/><part index="2" label="FLOOR"/></connected_to>
             <connection_list>
               <connection_0d label="W1"><loc>{x} 0 0</loc><spotweld diameter="{diameter}"/></connection_0d>
             </connection_list>
           </connection_group></xmcf>"#
    )
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // We have moved the weld, and they have widened it.
    let [base, ours, theirs] = [
        one_weld(100.0, 5.0),
        one_weld(120.0, 5.0),
        one_weld(100.0, 6.0),
    ]
    .map(|text| xmcf::read(text.as_bytes()).map_err(|faults| faults[0].to_string()));

    let merged = files::merge(base?.document, ours?.document, theirs?.document)
        .map_err(|(file, faults)| format!("file {file}: {}", faults[0]))?;
    assert!(merged.conflicts.is_empty());

    let mut bytes = Vec::new();
    xmcf::write(&merged.export(), &mut bytes)?;
    let text = String::from_utf8(bytes)?;
    assert!(text.contains("<loc>120 0 0</loc>") && text.contains(r#"diameter="6""#));
    print!("{text}");
    Ok(())
}
