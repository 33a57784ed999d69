//! The merge's share of a project's settings.

use jointbase_model::{Field, FieldPattern};
use serde::{Deserialize, Serialize};

/// The pattern that stands for adding and deleting connections.
const CONNECTION: &str = "connection";
const LARGEST_MATCH_RADIUS: f64 = 100.0;
const LARGEST_REACH: f64 = 1000.0;

/// The merge's share of a project's settings.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Policy {
    /// How far, in mm, a connection may move and be recognised with no other evidence.
    pub match_radius: f64,
    /// How far, in mm, a flange may move and be recognised by its pattern.
    pub reach: f64,
    /// The first entry whose pattern fits a field decides.
    pub owners: Vec<Ownership>,
}

/// The roles that own some fields.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Ownership {
    /// A field, an element with all that is in it, a name with `*` for any text, or `connection`.
    pub field: String,
    pub roles: Vec<String>,
    #[serde(default)]
    pub others: Others,
}

/// What becomes of changes by roles that do not own a field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Others {
    /// Held until an owner accepts them.
    #[default]
    Review,
    /// Dropped, and listed in the report.
    Ignore,
}

impl Default for Policy {
    fn default() -> Self {
        Self {
            match_radius: 5.0,
            reach: 100.0,
            owners: Vec::new(),
        }
    }
}

impl Policy {
    /// Says what is wrong with it, in a project that has these roles.
    pub fn check(&self, project_roles: &[String]) -> Result<(), String> {
        if !(0.0..=LARGEST_MATCH_RADIUS).contains(&self.match_radius) {
            return Err(format!(
                "match_radius must be between 0 and {LARGEST_MATCH_RADIUS} mm"
            ));
        }
        if !(self.match_radius..=LARGEST_REACH).contains(&self.reach) {
            return Err(format!(
                "reach must be between match_radius and {LARGEST_REACH} mm"
            ));
        }
        for Ownership { field, roles, .. } in &self.owners {
            if field != CONNECTION {
                FieldPattern(field).check()?;
            }
            if roles.is_empty() || !roles.iter().all(|role| project_roles.contains(role)) {
                let known = project_roles.join(", ");
                return Err(format!(
                    "the owners of {field:?} must be some of the roles {known}"
                ));
            }
        }
        Ok(())
    }

    /// The owners that keep `role` from changing `field` freely.
    pub(crate) fn guard_of_field(&self, field: &Field, role: &str) -> Option<&Ownership> {
        self.guard(role, |pattern| FieldPattern(pattern).fits(field))
    }

    /// The owners that keep `role` from adding and deleting connections freely.
    pub(crate) fn guard_of_existence(&self, role: &str) -> Option<&Ownership> {
        self.guard(role, |pattern| pattern == CONNECTION)
    }

    fn guard(&self, role: &str, fits: impl Fn(&str) -> bool) -> Option<&Ownership> {
        let entry = self.owners.iter().find(|entry| fits(&entry.field))?;
        if entry.roles.iter().any(|owner| owner == role) {
            return None;
        }
        Some(entry)
    }
}
