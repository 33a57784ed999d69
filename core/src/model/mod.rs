//! A connection is a set of [`Field`]s with [`Value`]s. Spelling is gone by the time data gets here: no indices,
//! no vertex numbers, default units only.

mod attribute_name;
mod block;
mod document;
mod field;
mod fields;
mod geometry;
mod json;
mod partner;
mod spatial;
mod value;
mod view;
mod words;

pub use attribute_name::AttributeName;
pub use block::Block;
pub use document::{Connection, Document, ExportStamp, Group, Intent, Revision, Stamp};
pub use field::{Field, Selector, Selectors};
pub use fields::Fields;
pub use geometry::{Bounds, Dimension, Geometry, Mesh, Point};
#[doc(hidden)]
pub use json::FieldsJson;
pub use partner::{Part, Partner, Partners};
pub(crate) use spatial::Grid;
pub use spatial::POSITION_TOLERANCE;
#[doc(hidden)]
pub use spatial::vector;
pub(crate) use value::push_number;
pub use value::{Custom, Stacking, Value};
pub use view::View;

/// Text that is kept inline when it is short, as most labels are.
pub type Text = compact_str::CompactString;
