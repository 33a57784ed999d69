//! What rows are keyed by. Each is a type of its own, so that one cannot stand in for another.

use std::fmt;

use diesel::backend::Backend;
use diesel::deserialize::{self, FromSql, FromSqlRow};
use diesel::expression::AsExpression;
use diesel::serialize::{self, Output, ToSql};
use diesel::sql_types::{Binary, Integer, Text};
use jointbase_core::history::FOREVER;
use uuid::Uuid;

use crate::Status;

macro_rules! numbers {
    ($($(#[$about:meta])* $name:ident,)*) => {$(
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, AsExpression, FromSqlRow)]
        #[diesel(sql_type = Integer)]
        pub struct $name(pub i32);

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }

        impl<B: Backend> ToSql<Integer, B> for $name
        where
            i32: ToSql<Integer, B>,
        {
            fn to_sql<'a>(&'a self, out: &mut Output<'a, '_, B>) -> serialize::Result {
                self.0.to_sql(out)
            }
        }

        impl<B: Backend> FromSql<Integer, B> for $name
        where
            i32: FromSql<Integer, B>,
        {
            fn from_sql(value: B::RawValue<'_>) -> deserialize::Result<Self> {
                i32::from_sql(value).map(Self)
            }
        }
    )*};
}

numbers! {
    ProjectId,
    /// 1, 2, 3 … within a project, and 0 for the empty project.
    RevisionNumber,
    /// 1, 2, 3 … within a project.
    ContributionNumber,
    SourceId,
    GroupId,
    PartId,
}

impl RevisionNumber {
    pub const EMPTY: Self = Self(0);
    /// Where a row ends that the head still has.
    pub const FOREVER: Self = Self(FOREVER);

    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }

    pub fn previous(self) -> Self {
        Self(self.0 - 1)
    }

    /// The revisions that lead from the earlier of the two to the later, in order.
    pub fn steps_between(self, other: Self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        (self.min(other).0 + 1..=self.max(other).0).map(Self)
    }
}

/// A UUID as 16 bytes, which both databases sort alike.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, AsExpression, FromSqlRow,
)]
#[diesel(sql_type = Binary)]
pub struct Id(pub Uuid);

impl<B: Backend> ToSql<Binary, B> for Id
where
    [u8]: ToSql<Binary, B>,
{
    fn to_sql<'a>(&'a self, out: &mut Output<'a, '_, B>) -> serialize::Result {
        self.0.as_bytes()[..].to_sql(out)
    }
}

impl<B: Backend> FromSql<Binary, B> for Id
where
    Vec<u8>: FromSql<Binary, B>,
{
    fn from_sql(bytes: B::RawValue<'_>) -> deserialize::Result<Self> {
        let uuid = Uuid::from_slice(&Vec::from_sql(bytes)?).map_err(|error| error.to_string())?;
        Ok(Self(uuid))
    }
}

impl<B: Backend> ToSql<Text, B> for Status
where
    str: ToSql<Text, B>,
{
    fn to_sql<'a>(&'a self, out: &mut Output<'a, '_, B>) -> serialize::Result {
        self.name().to_sql(out)
    }
}

impl<B: Backend> FromSql<Text, B> for Status
where
    String: FromSql<Text, B>,
{
    fn from_sql(value: B::RawValue<'_>) -> deserialize::Result<Self> {
        let name = String::from_sql(value)?;
        Self::named(&name).ok_or_else(|| format!("{name:?} is no status").into())
    }
}
