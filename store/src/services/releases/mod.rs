//! Releases, and the archive packages that are made of them.

mod restore;

use chrono::{SubsecRound, Utc};
use diesel::prelude::*;
use jointbase_core::archive::{
    self, Content, ContributionRecord, History, Package, Particulars, Release, RevisionRecord,
    plain_name,
};
use jointbase_core::bundle::Files;
use jointbase_core::check::Inspection;
use jointbase_core::model::Revision;

use crate::db::Row;
use crate::db::rows::{AliasRow, ReleaseRow};
use crate::db::schema::{part_aliases, releases};
use crate::master::chain::Links;
use crate::master::{Detail, Master, Which};
use crate::{Contribution, Contributions, Error, Filter, Format, Project, Result, RevisionRef};

impl Master<'_> {
    fn release_row(&mut self, name: &str) -> Result<Option<ReleaseRow>> {
        crate::store::check_name("a release", name)?;
        Ok(first!(self.db, releases::table.find((self.project, name)))?)
    }

    fn record_release(&mut self, release: &Release, checks: &Inspection) -> Result<()> {
        if self.release_row(&release.name)?.is_some() {
            return Err(Error::invalid(format!(
                "there is a release {:?} already, and a release never changes",
                release.name
            )));
        }
        self.tag(&release.name, release.revision, &release.recorded_by)?;
        let (record, checks) = (
            serde_json::to_string(release)?,
            serde_json::to_string(checks)?,
        );
        let mut row = ReleaseRow {
            project_id: self.project,
            name: release.name.clone(),
            revision: release.revision,
            record,
            checks,
            hash: Vec::new(),
        };
        row.hash = Links::digest(&row);
        Ok(row.insert(self.db)?)
    }

    /// The products at the top of the structure or, without one, the parts that are joined.
    fn part_numbers(&mut self, revision: Revision) -> Result<Vec<String>> {
        let structure = self.structure(revision)?;
        let roots = Vec::from_iter(
            structure
                .roots()
                .into_iter()
                .filter_map(|key| structure.parts.get(key))
                .map(|part| part.id.clone()),
        );
        let groups = if roots.is_empty() {
            self.group_sizes(revision, None)?
        } else {
            Vec::new()
        };
        let joined = std::collections::BTreeSet::from_iter(
            groups.iter().flat_map(|(partners, _)| partners.parts()),
        );
        Ok(roots
            .into_iter()
            .chain(joined.into_iter().map(ToString::to_string))
            .collect())
    }

    fn all_aliases(
        &mut self,
    ) -> Result<
        Vec<(
            jointbase_core::model::Part,
            Vec<jointbase_core::model::Part>,
        )>,
    > {
        let rows: Vec<AliasRow> = load!(
            self.db,
            part_aliases::table.filter(part_aliases::project_id.eq(self.project))
        )?;
        let names = rows
            .iter()
            .map(|row| row.alias.parse().map_err(Error::damaged))
            .collect::<Result<_>>()?;
        let mut all = Vec::from_iter(
            self.aliases(names)?
                .entries()
                .map(|(alias, parts)| (alias.clone(), parts.clone())),
        );
        all.sort();
        Ok(all)
    }
}

fn record(contribution: &Contribution) -> ContributionRecord {
    let Contribution {
        number,
        status,
        format,
        role,
        author,
        source,
        message,
        file_name,
        sha256,
        created_at,
        closed_by,
        ..
    } = contribution.clone();
    ContributionRecord {
        number,
        status: status.name().into(),
        format: format.name().into(),
        role,
        author,
        source,
        message,
        file_name,
        time: created_at,
        sha256,
        closed_by,
    }
}

impl Project {
    /// Freezes a revision under a name, with the rules of the checks and their results. The name becomes a tag.
    pub fn release(
        &self,
        name: &str,
        revision: &RevisionRef,
        particulars: Particulars,
    ) -> Result<Release> {
        self.caller.demand_writer()?;
        let (release, checks) = self.read(|master| {
            let (revision, settings, released_at) = (
                master.revision(revision)?,
                master.settings()?,
                Utc::now().trunc_subsecs(3),
            );
            let row = master.revision_row(revision)?.ok_or_else(|| {
                Error::invalid("the project is empty, so there is nothing to release")
            })?;
            let particulars = particulars.or(&settings.release).completed(
                self.name(),
                &master.part_numbers(revision)?,
                released_at.date_naive(),
            );
            let (particulars, checks) = (
                particulars.map_err(Error::invalid)?,
                master.check(revision, &Filter::default())?,
            );
            let release = Release {
                name: name.into(),
                project: self.name().into(),
                project_id: self.row.uuid.0,
                revision,
                revision_hash: hex::encode(row.hash),
                released_at,
                recorded_by: self.caller.author.clone(),
                creating_system: concat!("jointbase ", env!("CARGO_PKG_VERSION")).into(),
                particulars,
                errors: checks.errors,
                warnings: checks.warnings,
                settings: settings.to_toml(),
            };
            Ok((release, checks))
        })?;
        self.write(|master| master.record_release(&release, &checks))?;
        Ok(release)
    }

    /// Oldest first.
    pub fn releases(&self) -> Result<Vec<Release>> {
        let records: Vec<String> = load!(
            self.store.db()?,
            releases::table
                .filter(releases::project_id.eq(self.row.id))
                .select(releases::record)
        )?;
        let mut all = records
            .iter()
            .map(|record| serde_json::from_str(record))
            .collect::<Result<Vec<Release>, _>>()?;
        all.sort_by_key(|release| release.released_at);
        Ok(all)
    }

    /// A release with all that its archive package holds.
    pub fn package(&self, name: &str, with_submissions: bool) -> Result<Package> {
        let missing = || {
            Error::not_found(format!(
                "there is no release {name:?}; `jointbase release` makes and lists them"
            ))
        };
        let row = self
            .read(|master| master.release_row(name))?
            .ok_or_else(missing)?;
        let (release, revision): (Release, _) = (serde_json::from_str(&row.record)?, row.revision);
        let mut contributions = self.contributions(&Contributions::default())?;
        contributions.retain(|own| {
            own.revision
                .map_or(own.created_at <= release.released_at, |made| {
                    made <= revision
                })
        });
        contributions.reverse();

        let mut originals = Files::new();
        for own in &contributions {
            let is_structure = own.format == Format::Ap242 && own.revision.is_some();
            if let Some(folder) = is_structure
                .then_some(archive::STRUCTURE_FILES)
                .or(with_submissions.then_some(archive::SUBMISSIONS))
            {
                let name = own
                    .file_name
                    .as_deref()
                    .and_then(|path| path.rsplit(['/', '\\']).next())
                    .unwrap_or(own.format.name());
                originals.insert(
                    format!("{folder}{:05}-{}", own.number, plain_name(name)),
                    self.original(own.number)?,
                );
            }
        }
        self.read(|master| {
            let revisions = master
                .revisions(1..=revision)?
                .into_iter()
                .rev()
                .map(|info| {
                    let crate::RevisionInfo {
                        revision,
                        contribution,
                        time,
                        added,
                        changed,
                        deleted,
                        hash,
                        ..
                    } = info;
                    RevisionRecord {
                        revision,
                        contribution,
                        time,
                        added,
                        changed,
                        deleted,
                        hash,
                    }
                });
            let history = History {
                revisions: revisions.collect(),
                contributions: contributions.iter().map(record).collect(),
                aliases: master.all_aliases()?,
            };
            let [mut connections, mut shared] = [
                master.connections(revision, Which::All, Detail::Full)?,
                master.shared(revision, Which::All)?,
            ];
            [&mut connections, &mut shared]
                .into_iter()
                .for_each(|versions| versions.retain(|(_, version)| version.exists()));
            let content = Content {
                connections,
                shared,
                structure: master.items(revision)?.items,
            };
            Ok(Package {
                release,
                checks: serde_json::from_str(&row.checks)?,
                history,
                content,
                assembly: None,
                components: Vec::new(),
                originals,
            })
        })
    }
}
