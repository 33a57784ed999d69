//! How a contribution stands.

use diesel::deserialize::FromSqlRow;
use diesel::expression::AsExpression;
use serde::{Deserialize, Serialize};

#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    AsExpression,
    FromSqlRow,
    strum::IntoStaticStr,
)]
#[diesel(sql_type = diesel::sql_types::Text)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Status {
    /// It has landed as a revision.
    Merged,
    /// It had nothing new for the master.
    Unchanged,
    /// It is held until its conflicts are resolved.
    Conflicted,
    /// It is held until someone accepts it.
    Proposed,
    Withdrawn,
    Rejected,
}

impl Status {
    pub const ALL: [Self; 6] = [
        Self::Merged,
        Self::Unchanged,
        Self::Conflicted,
        Self::Proposed,
        Self::Withdrawn,
        Self::Rejected,
    ];
    pub(crate) const HELD: [Self; 2] = [Self::Conflicted, Self::Proposed];
    pub(crate) const LANDED: [Self; 2] = [Self::Merged, Self::Unchanged];

    pub fn name(self) -> &'static str {
        self.into()
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|status| status.name() == name)
    }

    pub fn is_held(self) -> bool {
        Self::HELD.contains(&self)
    }
}
