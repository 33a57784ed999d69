//! What a merge found.

use async_graphql::{ID, Json};
use jointbase_core::{merge, structure};

use super::mirror::{each, maybe, mirror};

mirror! {
    /// What a merge found. While a contribution is held, the counts are of what would land.
    pub Summary from jointbase_store::Summary {
        /// How many connections, parts and occurrences it adds.
        added: usize,
        /// How many it changes.
        changed: usize,
        /// How many it deletes.
        deleted: usize,
        /// How many of its values the sender has not touched and the master has since changed. The master's stay.
        behind: usize,
        /// How its connections were recognised.
        matched: Matches = Matches::from,
        /// How many pids and pnames it gives a new meaning.
        aliases: usize,
        /// The changes that were dropped because other roles own their fields.
        ignored: Vec<IgnoredChange> = each,
        /// What is odd about it, each as `FILE:LINE:COLUMN: warning: …`.
        warnings: Vec<String>,
        /// What an AP242 file held.
        census: Option<Census> = maybe,
    }

    /// How many connections each step of matching recognised.
    Matches from merge::Matches {
        /// By the stamp of an export.
        stamp: usize,
        /// By being in the same place.
        place: usize,
        /// By label.
        label: usize,
        /// By ident.
        ident: usize,
        /// By lying within the match radius.
        nearest: usize,
        /// By the pattern of their flange, or by running along a line.
        pattern: usize,
    }

    /// A change that was dropped because other roles own its field.
    IgnoredChange from merge::Ignored {
        /// The connection, if it is in the master.
        #[graphql(name = "connectionId")]
        connection: Option<ID> = maybe,
        /// What it is about, in words.
        subject: String,
        /// The field, unless it adds or deletes the connection.
        field: Option<String>,
        /// What was dropped.
        incoming: String,
        /// The roles that own it.
        owners: Vec<String>,
    }

    /// What an AP242 file held.
    Census from structure::Census {
        /// How many parts.
        parts: usize,
        /// How many occurrences of them.
        occurrences: usize,
        /// How many uses of those in assemblies.
        usages: usize,
        /// How many joints of a harness.
        joints: usize,
        /// How many entities there were of each type that is not read.
        unread: Json<std::collections::BTreeMap<String, usize>> = Json,
    }
}
