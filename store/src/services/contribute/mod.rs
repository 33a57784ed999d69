//! The one path into a master: bytes, reader, merge, rows. Files, edits and reverts all take it.

mod attempt;
mod formats;
mod gather;
mod memory;
pub(crate) mod originals;
mod records;
mod review;
mod structure;

use diesel::prelude::*;
pub use formats::Format;
use jointbase_core::edits::Edit;
use jointbase_core::model::Revision;
use jointbase_core::{limits, parallel};
use jointbase_merge::{Renumbering, fresh_first_id};
pub use records::{
    Contribution, Contributions, Event, Report, Resolution, Status, StoredConflict, Summary,
};
pub use review::{Answer, Resolve};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use self::attempt::Material;
use self::memory::Shelf;
use crate::db::rows::{ContributionRow, OriginalRow};
use crate::db::schema::contributions;
use crate::db::{self, Db, Row};
use crate::master::Master;
use crate::project::check_role;
use crate::store::check_text;
use crate::{Error, Project, Result, RevisionRef};

/// How something is handed in.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Submission {
    /// May be left out if the caller's token has a role.
    pub role: Option<String>,
    /// Names the working copy. Without a name, nothing is remembered of it.
    pub source: Option<String>,
    /// The revision that unstamped connections, or edits, are based on.
    pub base: Option<RevisionRef>,
    /// The file is all that its source has, so what it omits is deleted.
    pub complete: bool,
    /// Allows a mass delete, and a move that looks like wrong units.
    pub force: bool,
    /// Only reports what would happen.
    pub dry_run: bool,
    /// Holds it for someone to accept, even if it has no conflicts.
    pub propose: bool,
    pub message: Option<String>,
    pub file_name: Option<String>,
    /// The format of the file. Without it, its content tells.
    pub format: Option<Format>,
    /// The encoding of a list that is not Unicode.
    pub encoding: Option<String>,
    /// Meanings for a weld list's headings: `HEADING=MEANING`, with line breaks or commas between the pairs.
    pub map: Option<String>,
    /// A second submission with the same key does nothing, and gets the report of the first.
    pub idempotency_key: Option<String>,
}

/// All that is needed to read and merge an original again. It is stored as JSON.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Terms {
    base: Option<Revision>,
    complete: bool,
    force: bool,
    propose: bool,
    encoding: Option<String>,
    map: Option<String>,
    first_id: Uuid,
    /// For a structure, the keys that its twins have in the master.
    #[serde(skip_serializing_if = "Renumbering::is_empty")]
    twins: Renumbering,
}

/// How files begin that have the wanted one inside.
const WRAPPINGS: [(&[u8], &str); 2] = [
    (
        b"\x1F\x8B",
        "the file is compressed with gzip; unpack it, or send it with `Content-Encoding: gzip`",
    ),
    (
        b"------------------------",
        "this is a multipart form; send the file itself as the body, as `curl --data-binary @FILE` does",
    ),
];

impl Submission {
    fn check(&self) -> Result<()> {
        let texts = [
            ("message", &self.message, 100_000),
            ("source", &self.source, 4 * limits::NAME_BYTES),
            ("file name", &self.file_name, 4 * limits::NAME_BYTES),
            ("map", &self.map, 100_000),
            ("encoding", &self.encoding, limits::NAME_BYTES),
            ("idempotency key", &self.idempotency_key, limits::NAME_BYTES),
        ];
        texts.into_iter().try_for_each(|(what, text, limit)| {
            check_text(what, text.as_deref().unwrap_or_default(), limit)
        })
    }
}

impl Project {
    /// Merges a file into the master. A refused file changes nothing.
    pub fn push(&self, submission: Submission, file: Vec<u8>) -> Result<Report> {
        if let Some((_, advice)) = WRAPPINGS.iter().find(|(start, _)| file.starts_with(start)) {
            return Err(Error::invalid(*advice));
        }
        let format = submission.format.unwrap_or_else(|| Format::of(&file));
        if !Format::FILES.contains(&format) {
            return Err(Error::invalid(format!(
                "`{}` is not the format of a file",
                format.name()
            )));
        }
        self.contribute(submission, format, file)
    }

    /// Merges a list of edits like a file. They are based on `submission.base`.
    pub fn edit(&self, submission: Submission, edits: &[Edit]) -> Result<Report> {
        if submission.base.is_none() {
            return Err(Error::invalid(
                "edits need a base: the revision that their author was looking at",
            ));
        }
        self.contribute(
            Submission {
                complete: false,
                source: None,
                ..submission
            },
            Format::Edits,
            serde_json::to_vec(edits)?,
        )
    }

    /// Takes a revision back with a new one. Later changes to the same fields are conflicts.
    pub fn revert(&self, submission: Submission, revision: &RevisionRef) -> Result<Report> {
        let number = self.resolve_revision(revision)?;
        if number == 0 {
            return Err(Error::invalid(
                "revision 0 is the empty project, so there is nothing to revert",
            ));
        }
        self.resolve_revision(&RevisionRef::Number(number - 1))?;
        let message = submission
            .message
            .clone()
            .or_else(|| Some(format!("Revert revision {number}")));
        let submission = Submission {
            base: Some(RevisionRef::Number(number)),
            complete: false,
            source: None,
            message,
            ..submission
        };
        self.contribute(
            submission,
            Format::Revert,
            format!("{number}\n").into_bytes(),
        )
    }

    fn contribute(&self, submission: Submission, format: Format, bytes: Vec<u8>) -> Result<Report> {
        submission.check()?;
        let no_role = || {
            Error::invalid(
                "say in which role this is contributed (--role), such as design, cae or planning",
            )
        };
        let role = self
            .caller
            .role(submission.role.as_deref())?
            .ok_or_else(no_role)?;
        check_role(&self.settings()?, &role)?;
        let terms = Terms {
            base: submission
                .base
                .as_ref()
                .map(|base| self.resolve_revision(base))
                .transpose()?,
            complete: submission.complete,
            force: submission.force,
            propose: submission.propose,
            encoding: submission.encoding.clone(),
            map: submission.map.clone(),
            ..Terms::default()
        };

        // Reading takes no lock, so other writers go on meanwhile.
        self.store.report("reading");
        let read = || format.read(&bytes, &terms, &role, |work| self.read(work));
        let prepare = || (OriginalRow::pack(&bytes), self.preload(bytes.len()));
        let (reading, (original, preloaded)) = parallel::join(read, prepare);
        drop(bytes);
        let (material, original) = (
            Material {
                reading: reading?,
                preloaded: preloaded?,
            },
            original?,
        );
        let row = ContributionRow {
            project_id: self.row.id,
            format: format.name().into(),
            role,
            author: self.caller.author.clone(),
            message: submission.message.clone().unwrap_or_default(),
            file_name: submission.file_name.clone(),
            original: original.hash.clone(),
            idempotency_key: submission.idempotency_key.clone(),
            ..ContributionRow::default()
        };
        let report = self.write(|master| {
            self.first_attempt(master, &submission, row, terms, material, &original)
        })?;
        self.refresh_statistics(&report);
        Ok(report)
    }

    fn first_attempt(
        &self,
        master: &mut Master<'_>,
        submission: &Submission,
        mut row: ContributionRow,
        terms: Terms,
        material: Material,
        original: &OriginalRow,
    ) -> Result<Report> {
        let terms = Terms {
            first_id: fresh_first_id(),
            ..terms
        };
        let source = submission.source.as_deref();
        if submission.dry_run {
            row.source_id = source
                .map(|name| master.find_source(&row.role, name))
                .transpose()?
                .flatten();
            return self
                .attempt(master, &row, &terms, material, &[])?
                .preview(master, terms.propose);
        }
        if let Some(earlier) = master.with_same_key(&row)? {
            return master.report(&earlier);
        }
        row.source_id = source
            .map(|name| master.ensure_source(&row.role, name))
            .transpose()?;
        let attempt = self.attempt(master, &row, &terms, material, &[])?;

        let in_project = contributions::table.filter(contributions::project_id.eq(master.project));
        row.number = next_number!(master.db, in_project, contributions::number)?;
        row.created_at = db::now();
        original.save(master.db)?;
        self.store.report("writing");
        let status = attempt.settle(master, &mut row, terms.propose, &attempt::Later::default())?;
        if let Some(source) = row.source_id.filter(|_| status.is_held()) {
            master.shelve(Shelf {
                source,
                held_for: row.number,
            })?;
        }
        row.insert(master.db)?;
        master.report(&row)
    }

    /// PostgreSQL would plan for the old size of the tables until its own analysis comes round.
    fn refresh_statistics(&self, report: &Report) {
        if report.status == Status::Merged && !report.dry_run && report.summary.added >= 5000 {
            let analyse = |db: &mut Db| {
                match db {
                Db::Postgres(_) => db
                    .run("ANALYZE (SKIP_LOCKED) connections, connection_groups, group_parts, parts, custom_attributes"),
                Db::Sqlite(_) => Ok(()),
            }
            };
            // The revision has landed, so a failure here is not the caller's concern.
            let _ = self.store.db().map(|mut db| analyse(&mut db));
        }
    }
}

impl Master<'_> {
    fn with_same_key(&mut self, row: &ContributionRow) -> Result<Option<ContributionRow>> {
        let Some(key) = &row.idempotency_key else {
            return Ok(None);
        };
        let query = contributions::table.filter(
            contributions::project_id
                .eq(self.project)
                .and(contributions::idempotency_key.eq(key)),
        );
        let earlier: Option<ContributionRow> = first!(self.db, query)?;
        match earlier {
            Some(earlier) if (&earlier.original, &earlier.role) != (&row.original, &row.role) => {
                Err(Error::invalid(format!(
                    "the idempotency key was used for contribution {}, which has other content or another role",
                    earlier.number
                )))
            }
            same => Ok(same),
        }
    }
}
