use anyhow::Result;
use jointbase_core::lists::write_table;
use jointbase_core::structure::{Harness, Wire, WireEnd};
use jointbase_store::operations::ShowHarness;

use crate::arguments::At;
use crate::context::{Context, Exit, note};
use crate::files;
use crate::render::{list, material_rows, optional, table_of};

/// List the wires of the harnesses from end to end, or their nets, materials or segments. --json has all
#[derive(clap::Args)]
pub struct Args {
    /// The project's name
    project: String,
    /// What to list
    #[arg(long, default_value = "wires")]
    show: Listing,
    /// How to write it
    #[arg(long, default_value = "table")]
    format: Format,
    /// Only this assembly: its part number
    #[arg(long, value_name = "PART")]
    assembly: Option<String>,
    #[command(flatten)]
    at: At,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Listing {
    Wires,
    Nets,
    Materials,
    Segments,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Table,
    Csv,
}

fn wire(wire: &Wire) -> Vec<String> {
    let mut names = Vec::from_iter(wire.ends.iter().map(|end| &end.end).chain(&wire.open_ends));
    names.sort();
    let (from, to): (Vec<_>, Vec<_>) = wire
        .ends
        .iter()
        .partition(|end| Some(&&end.end) == names.first());
    let place = |end: &&WireEnd| {
        format!(
            "{}:{}{}",
            end.occurrence,
            end.terminal,
            end.pin
                .as_ref()
                .map(|pin| format!(".{pin}"))
                .unwrap_or_default()
        )
    };
    let sides = [from, to].into_iter().flat_map(|ends| {
        [
            list(ends.iter().map(place)),
            list(ends.iter().filter_map(|end| end.contact.as_ref())),
        ]
    });
    let own = [
        wire.harness.clone(),
        wire.occurrence.clone(),
        wire.conductor.clone(),
        optional(&wire.colour),
        optional(&wire.length),
    ];
    own.into_iter().chain(sides).collect()
}

impl Listing {
    fn of(self, harness: &Harness) -> (&'static [&'static str], Vec<Vec<String>>) {
        match self {
            Self::Wires => (
                &[
                    "harness",
                    "occurrence",
                    "conductor",
                    "colour",
                    "length",
                    "from",
                    "from contact",
                    "to",
                    "to contact",
                ],
                harness.wires.iter().map(wire).collect(),
            ),
            Self::Nets => {
                let rows = (1..).zip(&harness.nets).map(|(number, net)| {
                    vec![
                        u32::to_string(&number),
                        list(&net.terminals),
                        list(&net.conductors),
                    ]
                });
                (&["net", "terminals", "conductors"], rows.collect())
            }
            Self::Materials => material_rows(&harness.materials),
            Self::Segments => {
                let rows = harness.segments.iter().map(|info| {
                    let own = info.segment.clone();
                    vec![
                        info.harness.clone(),
                        own.name,
                        own.from,
                        own.to,
                        optional(&own.length),
                        list(own.coverings),
                        list(&info.routed),
                    ]
                });
                (
                    &[
                        "harness",
                        "segment",
                        "from",
                        "to",
                        "length",
                        "coverings",
                        "routed",
                    ],
                    rows.collect(),
                )
            }
        }
    }
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let harness = context.run(ShowHarness {
            project: self.project,
            revision: self.at.revision,
            assembly: self.assembly,
        })?;
        let (headings, rows) = self.show.of(&harness);
        if !context.json {
            for problem in harness.open_ends.iter().chain(&harness.misfits) {
                note(format!("warning: {problem}"));
            }
        }
        if self.format == Format::Csv && !context.json {
            return files::print(write_table(headings, rows).into());
        }
        context.show(&harness, |_| {
            table_of(
                headings,
                rows,
                "There is nothing of that kind; `jointbase ap242 import` reads a harness.",
            )
        })
    }
}
