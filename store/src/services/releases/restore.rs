//! Makes a project of an archive package.
//!
//! The revisions before the released one come back as records without content, so that numbers, log and blame stay true.

use diesel::prelude::*;
use jointbase_core::archive::{self, Package};
use jointbase_core::history::Version;
use jointbase_core::settings::Settings;
use jointbase_core::structure::ItemChange;
use jointbase_core::{Diagnostic, bundle, limits};
use jointbase_merge::{Change, Counts, Outcome};

use crate::db::rows::{ContributionRow, OriginalRow};
use crate::db::schema::projects;
use crate::db::{Lock, Row};
use crate::master::{Master, Seal};
use crate::store::{check_name, check_text, insert_project};
use crate::{Caller, Error, Format, Project, Result, Status, Store};

fn refusal(problems: Vec<String>) -> Error {
    Vec::from_iter(
        problems
            .into_iter()
            .map(|problem| Diagnostic::error(None, problem)),
    )
    .into()
}

impl Store {
    /// `package` is a zip file of one bag that has no components. It is verified first.
    pub fn restore(&self, caller: &Caller, name: &str, package: &[u8]) -> Result<Project> {
        caller.demand_admin_of(name)?;
        check_name("a project", name)?;
        let bag = bundle::read_folder(package, limits::PACKAGE_BYTES)
            .map_err(|problem| refusal(vec![problem]))?;
        let verified = archive::open(&bag, None, &|_| {
            Err("it is not in this file; `jointbase archive restore` joins components".into())
        });
        let package = verified.package.ok_or_else(|| refusal(verified.problems))?;
        self.write(Lock::Store, |db| {
            let (project, first) = (
                insert_project(db, name, uuid::Uuid::new_v4())?.id,
                package.release.revision,
            );
            execute!(
                db,
                diesel::update(projects::table.find(project))
                    .set(projects::first_revision.eq(first))
            )?;
            Master {
                db,
                project,
                head: 0,
                first,
            }
            .restore(package, &caller.author)
        })?;
        self.project(caller, name)
    }
}

impl Master<'_> {
    fn restore(
        &mut self,
        Package {
            release,
            checks,
            history,
            content,
            originals,
            ..
        }: Package,
        author: &str,
    ) -> Result<()> {
        self.record_settings(
            &Settings::from_toml(release.settings.as_bytes()).map_err(|fault| vec![fault])?,
            author,
        )?;
        self.save_aliases(&history.aliases)?;
        let mut kept = foldhash::HashMap::default();
        for original in originals.values().map(|bytes| OriginalRow::pack(bytes)) {
            let original = original?;
            original.save(self.db)?;
            kept.insert(hex::encode(&original.hash), original.hash);
        }

        let mut rows = Vec::new();
        for own in &history.contributions {
            [&own.role, &own.author, &own.message]
                .into_iter()
                .chain(&own.source)
                .chain(&own.file_name)
                .try_for_each(|text| check_text("history", text, limits::TEXT_BYTES))?;
            let revision = history
                .revisions
                .iter()
                .find(|record| record.contribution == own.number)
                .map(|record| record.revision);
            // Where the package lacks the original, its record stands in, with the original's hash in it.
            let stand_in = OriginalRow::pack(&serde_json::to_vec_pretty(own)?)?;
            let found = kept.get(&own.sha256).zip(
                Format::FILES
                    .iter()
                    .find(|format| format.name() == own.format),
            );
            found.map_or_else(|| stand_in.save(self.db), |_| Ok(()))?;
            // Nothing can land of what was held, as its base is not here.
            let status = Status::ALL
                .into_iter()
                .find(|status| status.name() == own.status && !status.is_held())
                .unwrap_or(Status::Withdrawn);
            rows.push(ContributionRow {
                project_id: self.project,
                number: own.number,
                status: status.name().into(),
                format: found
                    .map_or(Format::Archived, |(_, format)| *format)
                    .name()
                    .into(),
                role: own.role.clone(),
                author: own.author.clone(),
                source_id: own
                    .source
                    .as_deref()
                    .map(|name| self.ensure_source(&own.role, name))
                    .transpose()?,
                message: own.message.clone(),
                file_name: own.file_name.clone(),
                original: found.map_or(stand_in.hash, |(hash, _)| hash.clone()),
                terms: "{}".into(),
                summary: "{}".into(),
                revision,
                created_at: own.time.timestamp_millis(),
                closed_by: own.closed_by.clone(),
                ..ContributionRow::default()
            });
        }
        ContributionRow::insert_all(self.db, &rows)?;

        let change = |(id, version): (_, Version)| {
            Change::first(
                id,
                Version {
                    since: release.revision,
                    ..version
                },
            )
        };
        let [connections, shared] =
            [content.connections, content.shared].map(|all| all.into_iter().map(change).collect());
        let structure = content
            .structure
            .into_iter()
            .map(|(key, after)| ItemChange {
                key,
                before: Default::default(),
                after,
            })
            .collect();
        let nothing = Outcome::default();
        let mut whole = Outcome::default();
        whole.connections = connections;
        whole.shared = shared;
        whole.structure = structure;
        let made = Vec::from_iter(history.revisions.iter().filter_map(|record| {
            Some((
                record,
                rows.iter().find(|row| row.number == record.contribution)?,
            ))
        }));
        let role_of = |revision: i32| {
            made.get(revision as usize - 1)
                .map_or("", |(_, row)| &row.role)
        };
        for (record, row) in &made {
            let seal = Seal {
                contribution: row,
                counts: Counts::new(record.added, record.changed, record.deleted),
                time: record.time.timestamp_millis(),
            };
            self.commit(
                if record.revision == release.revision {
                    &whole
                } else {
                    &nothing
                },
                &seal,
                &role_of,
            )?;
        }
        self.record_release(&release, &checks)
    }
}
