use anyhow::Result;
use jointbase_core::units::Units;
use jointbase_store::{Export, ExportFormat};

use crate::arguments::{At, FilterArgs, one_of};
use crate::context::{Context, Exit};
use crate::files::Target;

/// Write the master, or a part of it, as a file
#[derive(clap::Args)]
pub struct Args {
    /// The project's name
    project: String,
    #[command(flatten)]
    at: At,
    /// Leave out the appdata of every other role
    #[arg(long)]
    role: Option<String>,
    /// Leave out the stamps, by which a push back finds its base
    #[arg(long)]
    plain: bool,
    /// Other units than mm, deg, kg, N, s, Nm and Hz: m,rad or length=m,angle=rad
    #[arg(long)]
    units: Option<Units>,
    /// What to write [default: by the ending of --output, else xmcf]
    #[arg(long, value_parser = one_of(ExportFormat::ALL, ExportFormat::name))]
    format: Option<ExportFormat>,
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    filter: FilterArgs,
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let Self {
            project,
            at: At { revision },
            role,
            plain,
            units,
            format,
            target,
            filter,
        } = self;
        let ending = target.file().and_then(|path| path.extension());
        let by_ending = || {
            ExportFormat::ALL
                .iter()
                .copied()
                .find(|format| ending.is_some_and(|e| e.eq_ignore_ascii_case(format.name())))
        };
        let (format, units) = (
            format.or_else(by_ending).unwrap_or_default(),
            units.unwrap_or_default(),
        );
        target.download(
            context,
            &project,
            &Export {
                revision,
                role,
                plain,
                units,
                format,
                filter: filter.into(),
            },
        )
    }
}
