use anyhow::Result;
use jointbase_core::model::Geometry;
use jointbase_core::schema::Node;
use jointbase_store::ConnectionInfo;
use jointbase_store::operations::ListConnections;

use crate::arguments::{At, FilterArgs};
use crate::context::{Context, Exit};
use crate::render::{optional, table};

/// List connections. With --json, each has all its fields
#[derive(clap::Args)]
pub struct Args {
    /// The project's name
    project: String,
    #[command(flatten)]
    at: At,
    #[command(flatten)]
    filter: FilterArgs,
}

fn row(ConnectionInfo { id, fields, .. }: &ConnectionInfo) -> [String; 6] {
    [
        optional(&fields.label()),
        optional(&fields.ident()),
        optional(&fields.connection_type().map(Node::type_name)),
        optional(&fields.partners()),
        optional(
            &fields
                .geometry()
                .map(|geometry| Geometry::Point(geometry.start())),
        ),
        id.to_string(),
    ]
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let found = context.run(ListConnections {
            project: self.project,
            revision: self.at.revision,
            filter: self.filter.into(),
        })?;
        let headings = ["label", "ident", "type", "partners", "location", "id"];
        context.show(&found, |found| {
            table(
                headings,
                found.iter().map(row),
                "There is no such connection.",
            )
        })
    }
}
