//! Turns verdicts into changes and conflicts, once owners and earlier answers have had their say.

mod existence;
mod fields;
mod rules;

pub(crate) use existence::{may_add, may_delete, may_restore};
pub(crate) use fields::apply;

use jointbase_model::Field;

use crate::ruling::Rulings;
use crate::{Options, Ownership, Policy, Scope};

/// Who may change what, and what has been answered.
pub(crate) struct Referee<'a> {
    pub policy: &'a Policy,
    role: &'a str,
    scope: Scope,
    pub rulings: &'a Rulings<'a>,
}

impl<'a> Referee<'a> {
    pub fn new(policy: &'a Policy, options: &Options<'a>, rulings: &'a Rulings<'a>) -> Self {
        Self {
            policy,
            role: options.role,
            scope: options.scope,
            rulings,
        }
    }

    /// The owners of the first of these fields that the sender's role may not change freely.
    fn guard<'f>(&self, fields: impl IntoIterator<Item = &'f Field>) -> Option<&'a Ownership> {
        let mut fields = fields.into_iter();
        fields.find_map(|field| self.policy.guard_of_field(field, self.role))
    }
}

fn owners(guard: Option<&Ownership>) -> Vec<String> {
    guard.map(|guard| guard.roles.clone()).unwrap_or_default()
}

/// The roles whose consent the sender needs to change `field`.
pub(crate) fn owners_of(field: &Field, referee: &Referee<'_>) -> Vec<String> {
    owners(referee.guard([field]))
}
