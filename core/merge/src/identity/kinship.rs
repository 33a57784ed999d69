//! How two connections' partners and types compare.

use jointbase_model::{Fields, Partners};

use crate::normalise::Statement;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kinship {
    Equal,
    /// One names no partners, or names them in a way that the other does not.
    Unknown,
    /// They differ, and have a part in common.
    Sharing,
    Foreign,
}

impl Kinship {
    pub fn of(one: &Fields, other: &Fields) -> Self {
        let (Some(one), Some(other)) = (one.partners(), other.partners()) else {
            return Self::Unknown;
        };
        if one == other {
            return Self::Equal;
        }
        let cannot_be_compared = one.is_empty()
            || other.is_empty()
            || one.has_names_foreign_to(other)
            || other.has_names_foreign_to(one);
        if cannot_be_compared {
            return Self::Unknown;
        }
        if one.parts().any(|part| other.parts().any(|own| own == part)) {
            Self::Sharing
        } else {
            Self::Foreign
        }
    }

    /// Whether the partners are known to differ.
    pub fn differs(self) -> bool {
        matches!(self, Self::Sharing | Self::Foreign)
    }
}

/// Whether a set can be compared with any other that is named by labels.
pub(crate) fn is_labelled(partners: &Partners) -> bool {
    !partners.is_empty() && partners.parts().all(|part| part.label().is_some())
}

/// Whether one is, say, a rivet and the other a spot weld.
pub(super) fn is_other_type(statement: &Statement, candidate: &Fields) -> bool {
    match (statement.stated_type(), candidate.connection_type()) {
        (Some(own), Some(other)) => own.family() != other.family(),
        _ => false,
    }
}
