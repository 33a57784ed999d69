//! Robot data at any revision.

use std::collections::BTreeMap;

use foldhash::HashSet;
use jointbase_core::history::Version;
use jointbase_core::model::Revision;
use jointbase_core::numbers::listed;
use jointbase_core::robot::{Frame, Language, Options, Order, Plan, Source, Split, Thicknesses};
use jointbase_core::schema::Node;
use serde::{Deserialize, Serialize};

use super::Filter;
use super::connections::living;
use crate::master::{Detail, Master, Which};
use crate::{Error, Project, Result, RevisionRef};

/// The role whose custom attributes go to the robots.
const PLANNING: &str = "planning";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Robot {
    pub revision: RevisionRef,
    /// Only the operations that differ from this revision's.
    pub since: Option<RevisionRef>,
    pub format: Language,
    pub split: Option<Split>,
    pub order: Order,
    /// Where the vehicle's origin is in the cell.
    pub frame: Frame,
    /// Adds a pose before and after each operation, this many mm out along the normal.
    pub approach: Option<f64>,
    /// Points the tool's z axis against the normal.
    pub flip: bool,
    /// `X,Y,Z`: the normal of whatever has none.
    pub default_normal: Option<String>,
    pub filter: Filter,
}

impl Robot {
    fn options(&self) -> Result<Options> {
        let default_normal = self
            .default_normal
            .as_deref()
            .map(|text| listed(text, "X,Y,Z"))
            .transpose()
            .map_err(Error::invalid)?;
        if default_normal == Some([0.0; 3]) {
            return Err(Error::invalid(
                "the default normal is zero, so it points nowhere",
            ));
        } else if self
            .approach
            .is_some_and(|distance| !(0.0..=1e4).contains(&distance))
        {
            return Err(Error::invalid(
                "the approach must be between 0 and 10000 mm",
            ));
        }
        let Self {
            split,
            order,
            frame,
            approach,
            flip,
            ..
        } = self.clone();
        Ok(Options {
            split,
            order,
            frame,
            approach,
            flip,
            default_normal,
        })
    }
}

/// Those that planning owns or last wrote. Each goes by its key, or by its whole name where two share one.
fn attributes(
    version: &Version,
    by_planning: &HashSet<Revision>,
) -> BTreeMap<String, serde_json::Value> {
    let all = version.fields.under(Node::CUSTOM);
    let own = Vec::from_iter(all.filter(|(field, _)| {
        field.words() == [PLANNING] || by_planning.contains(&version.written(field))
    }));
    let entries = own.iter().filter_map(|(field, value)| {
        let [.., key] = field.words::<3>();
        let is_shared = own
            .iter()
            .filter(|(other, _)| other.words::<3>()[2] == key)
            .count()
            > 1;
        let name = if is_shared {
            field.to_string().trim_start_matches("custom.").into()
        } else {
            key.into()
        };
        Some((name, value.as_custom()?.to_bare_json()))
    });
    entries.collect()
}

impl Master<'_> {
    fn plan(&mut self, revision: &RevisionRef, request: &Robot) -> Result<Plan> {
        let (revision, options) = (self.revision(revision)?, request.options()?);
        let has_planning = self.settings()?.roles.iter().any(|role| role == PLANNING);
        let by_planning = HashSet::from_iter(if has_planning {
            self.revisions_by(PLANNING)?
        } else {
            Vec::new()
        });
        let seams = self.filtered(
            revision,
            &Filter {
                connection_type: Some("seamweld".into()),
                ..Filter::default()
            },
        )?;
        // An earlier revision is narrowed by the same assembly, which its own structure may lack.
        let structure = self.revision(&request.revision)?;
        let ids = self.matching_by_structure(revision, structure, &request.filter)?;
        let selected = living(self.connections(
            revision,
            ids.as_deref().map_or(Which::All, Which::Ids),
            Detail::Full,
        )?);
        let sources = selected.iter().map(|c| Source {
            id: c.id,
            fields: &c.version.fields,
            attributes: attributes(&c.version, &by_planning),
        });
        let thicknesses = Thicknesses::of(seams.iter().map(|seam| &seam.version.fields));
        Ok(Plan {
            revision,
            ..Plan::of(&Vec::from_iter(sources), &thicknesses, &options)
        })
    }
}

impl Project {
    pub fn robot(&self, request: &Robot) -> Result<Plan> {
        self.read(|master| {
            let plan = Plan {
                project: self.name().into(),
                ..master.plan(&request.revision, request)?
            };
            let earlier = request
                .since
                .as_ref()
                .map(|since| master.plan(since, request))
                .transpose()?;
            Ok(earlier.into_iter().fold(plan, Plan::since))
        })
    }
}
