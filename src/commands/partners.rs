use anyhow::Result;
use jointbase_core::flange::FlangePartner;
use jointbase_store::operations::ListPartners;

use crate::arguments::At;
use crate::context::{Context, Exit};
use crate::render::{list, table};

/// List the flange partners of a part: the parts that it is joined to, and how
#[derive(clap::Args)]
pub struct Args {
    /// The project's name
    project: String,
    /// A label, LABEL:INSTANCE, a pid or a pname
    part: String,
    /// Also list the parts that are up to N joints away
    #[arg(long, default_value_t = 1, value_name = "N")]
    joints: usize,
    #[command(flatten)]
    at: At,
}

fn row(partner: &FlangePartner) -> [String; 7] {
    let length = |length: f64| {
        if length > 0.0 {
            format!("{length:.0} mm")
        } else {
            String::new()
        }
    };
    let order =
        |levels: &Vec<_>| Vec::from_iter(levels.iter().map(ToString::to_string)).join(" / ");
    [
        partner.part.to_string(),
        partner.connection_count.to_string(),
        list(
            partner
                .types
                .iter()
                .map(|(name, count)| format!("{count} {name}")),
        ),
        length(partner.seam_length),
        length(partner.adhesive_length),
        list(partner.stackings.iter().map(order)),
        list(
            partner
                .sheets
                .iter()
                .map(|sheet| format!("{} {} mm", sheet.partner, sheet.thickness)),
        ),
    ]
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let Self {
            project,
            part,
            joints,
            at: At { revision },
        } = self;
        context.show(
            &context.run(ListPartners {
                project,
                part,
                revision,
                joints,
            })?,
            |found| {
                let headings = [
                    "partner",
                    "connections",
                    "types",
                    "seams",
                    "adhesive",
                    "stacking",
                    "sheets",
                ];
                let further = found
                    .reachable
                    .iter()
                    .map(|reached| [reached.part.to_string(), reached.joints.to_string()]);
                let partners = table(
                    headings,
                    found.partners.iter().map(row),
                    "It is joined to no other part.",
                );
                format!(
                    "{partners}\n{}",
                    table(["further part", "joints"], further, "")
                )
            },
        )
    }
}
