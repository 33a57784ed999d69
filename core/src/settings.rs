//! A project's settings, which users write as TOML.

use serde::{Deserialize, Serialize};

use jointbase_archive::Particulars;
use jointbase_check::Rules;
use jointbase_model::Field;
pub use jointbase_model::FieldPattern;
use jointbase_model::diagnostic::{Diagnostic, Locator};

/// The pattern that stands for adding and deleting connections.
const CONNECTION: &str = "connection";
const LARGEST_MATCH_RADIUS: f64 = 100.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub roles: Vec<String>,
    /// How far, in mm, a connection without stamp or label may move and still be recognised.
    pub match_radius: f64,
    /// The first entry whose pattern fits a field decides.
    pub owners: Vec<Ownership>,
    pub checks: Rules,
    /// Defaults for releases.
    pub release: Particulars,
}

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

impl Default for Settings {
    fn default() -> Self {
        Self {
            roles: ["design", "cae", "planning"].map(String::from).into(),
            match_radius: 5.0,
            owners: Vec::new(),
            checks: Rules::default(),
            release: Particulars::default(),
        }
    }
}

impl Settings {
    /// Reads a whole settings file. What it leaves out has its default.
    pub fn from_toml(bytes: &[u8]) -> Result<Self, Diagnostic> {
        let text = jointbase_formats::encoding::decode(bytes, None)?.text;
        if text.trim().is_empty() {
            return Err(Diagnostic::error(
                None,
                "the file is empty; to get every default, give one with only a comment",
            ));
        }
        let settings: Self = toml::from_str(&text).map_err(|error| {
            Diagnostic::error(
                error
                    .span()
                    .map(|span| Locator::new(text.as_bytes()).locate(span.start)),
                error.message(),
            )
        })?;
        settings
            .check()
            .map_err(|problem| Diagnostic::error(None, problem))?;
        Ok(settings)
    }

    pub fn to_toml(&self) -> String {
        toml::to_string(self).unwrap_or_default()
    }

    fn check(&self) -> Result<(), String> {
        let is_role = |role: &String| {
            (1..=40).contains(&role.len())
                && role
                    .bytes()
                    .all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'_'))
        };
        if let Some(role) = self.roles.iter().find(|role| !is_role(role)) {
            return Err(format!(
                "the role {role:?} must be up to 40 lower-case letters, digits, - and _"
            ));
        }
        if self.roles.is_empty() {
            return Err("a project needs at least one role".into());
        }
        if !(0.0..=LARGEST_MATCH_RADIUS).contains(&self.match_radius) {
            return Err(format!(
                "match_radius must be between 0 and {LARGEST_MATCH_RADIUS} mm"
            ));
        }
        for Ownership { field, roles, .. } in &self.owners {
            if field != CONNECTION {
                FieldPattern(field).check()?;
            }
            if roles.is_empty() || !roles.iter().all(|role| self.roles.contains(role)) {
                return Err(format!(
                    "the owners of {field:?} must be some of the roles {}",
                    self.roles.join(", ")
                ));
            }
        }
        self.release.check_texts().and(self.checks.check())
    }

    /// The entry that keeps `role` from changing `field` freely. No field means adding or deleting a connection.
    pub(crate) fn guard(&self, field: Option<&Field>, role: &str) -> Option<&Ownership> {
        let fits = |entry: &&Ownership| {
            field.map_or(entry.field == CONNECTION, |field| {
                FieldPattern(&entry.field).fits(field)
            })
        };
        self.owners
            .iter()
            .find(fits)
            .filter(|entry| !entry.roles.iter().any(|owner| owner == role))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mistakes_are_named() {
        let error = |toml: &str| {
            Settings::from_toml(toml.as_bytes())
                .unwrap_err()
                .to_string()
        };
        assert!(error("\nmatch_radis = 3").starts_with("2:1: error: unknown field `match_radis`"));
        assert!(
            error(" \n").contains("is empty")
                && error("[[owners]]\nfield = ''\nroles = ['cae']").contains("fits no field")
        );
        assert!(error("[[owners]]\nfield = 'geometri'\nroles = ['cae']").contains("fits no field"));
        assert!(
            error("[[owners]]\nfield = 'geometry'\nroles = ['cad']")
                .contains("design, cae, planning")
        );
        assert_eq!(
            Settings::from_toml(Settings::default().to_toml().as_bytes()),
            Ok(Settings::default())
        );
    }
}
