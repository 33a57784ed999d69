use std::path::PathBuf;

use anyhow::Result;
use jointbase_store::{Format, RevisionRef, Submission};

use crate::arguments::{SubmissionArgs, one_of};
use crate::context::{Context, Exit, InFile};
use crate::{files, render};

/// Merge a file into a master: χMCF, MCF 1.0, a master weld file, VIP, a weld list in CSV or xlsx, or a part map
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    contribution: Contribution,
    /// The format, if the content does not tell
    #[arg(long, value_parser = one_of(Format::FILES, Format::name))]
    format: Option<Format>,
    /// The encoding of a list that is not Unicode, such as windows-1250
    #[arg(long)]
    encoding: Option<String>,
    /// What a weld list's column means: x, y, z, label, ident, type, diameter, part, pid, a field, or ignore
    #[arg(long, value_name = "HEADING=MEANING")]
    map: Vec<String>,
}

#[derive(clap::Args)]
pub struct Contribution {
    /// The project's name
    project: String,
    /// The file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    submission: SubmissionArgs,
    /// Names the working copy, so that what it said last time is its base [default: author and the file's full path]
    #[arg(long, value_name = "NAME")]
    source: Option<String>,
    /// The revision that the file was made from, if it has no stamps. `auto` takes what it fits best, where that is clear
    #[arg(long, value_name = "REVISION")]
    base: Option<RevisionRef>,
    /// The file is all that its source has: delete what it had and now omits
    #[arg(long)]
    complete: bool,
    /// Allow --complete to delete more than 10 and more than a quarter of what the source had, and a move that looks like wrong units
    #[arg(long)]
    force: bool,
}

impl Contribution {
    /// Of `reading`, the format, the encoding and the map count.
    pub fn push(self, context: &Context, reading: Submission) -> Result<Exit> {
        let (
            Self {
                project,
                file,
                submission,
                source,
                base,
                complete,
                force,
            },
            Submission {
                format,
                encoding,
                map,
                ..
            },
        ) = (self, reading);
        let (backend, bytes, name) = (
            context.backend()?,
            files::read(&file)?,
            file.display().to_string(),
        );
        // A pipe has no lasting name, so nothing is remembered of it.
        let full_path = file
            .canonicalize()
            .ok()
            .filter(|path| path.is_file() && !files::is_standard_stream(&file));
        let source =
            source.or_else(|| Some(format!("{}:{}", context.author(), full_path?.display())));
        let submission = Submission {
            source,
            base,
            complete,
            force,
            format,
            encoding,
            map,
            file_name: Some(name.clone()),
            ..submission.into()
        };
        let report = backend
            .push(&project, submission, bytes)
            .map_err(|error| InFile::new(name, error))?;
        render::report(context, &project, &report)
    }
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let Self {
            contribution,
            format,
            encoding,
            map,
        } = self;
        contribution.push(
            context,
            Submission {
                format,
                encoding,
                map: (!map.is_empty()).then(|| map.join("\n")),
                ..Submission::default()
            },
        )
    }
}
