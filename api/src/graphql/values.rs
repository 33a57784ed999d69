//! The small objects that a connection's values are made of.

use async_graphql::{
    Enum, InputValueError, InputValueResult, Json, Object, Scalar, ScalarType, SimpleObject, Value,
};
use jointbase_core::model::{self, Custom, Field, Fields};
use jointbase_core::schema::Node;

use super::loader::At;
use super::parts::Partner;

pub type AnyJson = Json<serde_json::Value>;

/// A whole number of up to 64 bits, which GraphQL's own Int cannot hold.
#[derive(Clone, Copy)]
pub struct Int64(pub i64);

/// A whole number of up to 64 bits. It is read from a number or a string, and written as a number.
#[Scalar]
impl ScalarType for Int64 {
    fn parse(value: Value) -> InputValueResult<Self> {
        let number = match &value {
            Value::Number(number) => number.as_i64(),
            Value::String(text) => text.parse().ok(),
            _ => None,
        };
        number
            .map(Self)
            .ok_or_else(|| InputValueError::expected_type(value))
    }

    fn to_value(&self) -> Value {
        self.0.into()
    }
}

/// A place in mm, or a direction.
#[derive(Clone, Copy, SimpleObject, async_graphql::InputObject)]
#[graphql(input_name = "VectorInput")]
pub struct Vector {
    /// Along the x axis.
    x: f64,
    /// Along the y axis.
    y: f64,
    /// Along the z axis.
    z: f64,
}

impl From<model::Point> for Vector {
    fn from([x, y, z]: model::Point) -> Self {
        Self { x, y, z }
    }
}

impl From<Vector> for model::Point {
    fn from(Vector { x, y, z }: Vector) -> Self {
        [x, y, z]
    }
}

/// What kind of geometry a connection has.
#[derive(Clone, Copy, PartialEq, Eq, Enum)]
#[graphql(remote = "model::Dimension")]
enum Dimension {
    /// One point.
    Point,
    /// One or more polylines.
    Line,
    /// A mesh.
    Face,
}

pub struct Geometry(pub model::Geometry);

/// Where a connection is, in mm.
#[Object]
impl Geometry {
    /// Whether it is a point, a line or a face.
    async fn dimension(&self) -> Dimension {
        self.0.dimension().into()
    }

    /// The point, or the first vertex of a line or face.
    async fn location(&self) -> Vector {
        self.0.start().into()
    }

    /// The polylines of a line, each in its direction.
    async fn lines(&self) -> Vec<Vec<Vector>> {
        self.0
            .lines()
            .iter()
            .map(|line| line.iter().copied().map(Vector::from).collect())
            .collect()
    }

    /// All vertices.
    async fn vertices(&self) -> Vec<Vector> {
        self.0.vertices().map(Vector::from).collect()
    }

    /// The triangles and quadrangles of a face, as indices into `vertices`.
    async fn faces(&self) -> &[Vec<u32>] {
        if let model::Geometry::Mesh(mesh) = &self.0 {
            &mesh.faces
        } else {
            &[]
        }
    }

    /// The length of a line, in mm.
    async fn length(&self) -> f64 {
        self.0.length()
    }

    /// The area of a face, in mm².
    async fn area(&self) -> f64 {
        self.0.area()
    }

    /// All of it in the compact form that edits take: `[x, y, z]`, a list of polylines, or `{vertices, faces}`.
    async fn json(&self) -> Json<&model::Geometry> {
        Json(&self.0)
    }
}

/// The order of the sheets, or only their number.
#[derive(SimpleObject)]
pub struct Stacking {
    /// How many sheets there are.
    level_count: Int64,
    /// The partner of each sheet in order, if that is known.
    levels: Vec<Partner>,
}

impl Stacking {
    pub fn new(at: &At, stacking: &model::Stacking) -> Self {
        match stacking {
            model::Stacking::Count(count) => Self {
                level_count: Int64(*count),
                levels: Vec::new(),
            },
            model::Stacking::Levels(levels) => Self {
                level_count: Int64(levels.len() as i64),
                levels: Partner::all(at, levels),
            },
        }
    }
}

/// One welded stretch, as distances along the line.
#[derive(SimpleObject)]
pub struct Segment {
    /// Where it begins, in mm.
    pub from: f64,
    /// Where it ends, in mm.
    pub to: f64,
}

/// Friction between two partners.
#[derive(SimpleObject)]
pub struct Contact {
    /// The two partners.
    partners: Vec<Partner>,
    /// The static coefficient.
    static_friction: Option<f64>,
    /// The kinetic coefficient.
    kinetic_friction: Option<f64>,
}

/// A value that a tool or a person has attached.
#[derive(SimpleObject)]
pub struct CustomAttribute {
    /// Who defines it.
    owner: String,
    /// χMCF's `for`: what it is meant for.
    purpose: Option<String>,
    /// Its name.
    key: String,
    /// `string`, `int`, `real`, `string_list`, `int_list` or `real_list`.
    #[graphql(name = "type")]
    type_name: &'static str,
    /// The text, number or list.
    value: AnyJson,
    /// The value as text; a list's items have commas between them.
    text: String,
    /// Its name in edits, blame and conflicts.
    field: String,
}

/// One application's own XML, as one role has it.
#[derive(SimpleObject)]
pub struct Appdata {
    /// The role that it belongs to.
    role: String,
    /// The name of its element.
    application: String,
    /// The element, as it was written.
    xml: String,
}

/// One solver's entities.
#[derive(SimpleObject)]
pub struct Femdata {
    /// The name of its element.
    solver: String,
    /// The element, as it was written.
    xml: String,
}

/// A field of which there can be several, each with its own keys.
pub trait Entry: Sized {
    fn read(at: &At, field: &Field, value: &model::Value) -> Vec<Self>;

    fn all(at: &At, fields: &Fields, node: Node) -> Vec<Self> {
        fields
            .view()
            .entries(node)
            .flat_map(|(field, value)| Self::read(at, field, value))
            .collect()
    }
}

impl Entry for Contact {
    fn read(at: &At, field: &Field, value: &model::Value) -> Vec<Self> {
        let model::Value::Record(record) = value else {
            return Vec::new();
        };
        let coefficient = |name| record.get(&field.node.child(name)?.into())?.as_real();
        let partners = Partner::all(
            at,
            field
                .own_selectors()
                .iter()
                .filter_map(|key| key.as_partner()),
        );
        vec![Self {
            partners,
            static_friction: coefficient("static_friction"),
            kinetic_friction: coefficient("kinetic_friction"),
        }]
    }
}

impl Entry for CustomAttribute {
    fn read(_: &At, field: &Field, value: &model::Value) -> Vec<Self> {
        let [owner, purpose, key] = field.words();
        let one = |custom: &Custom| Self {
            owner: owner.into(),
            purpose: (!purpose.is_empty()).then(|| purpose.into()),
            key: key.into(),
            type_name: custom.type_name(),
            value: Json(custom.to_bare_json()),
            text: custom.items().join(", "),
            field: field.to_string(),
        };
        value
            .as_custom()
            .into_iter()
            .flat_map(Custom::each)
            .map(one)
            .collect()
    }
}

impl Entry for Appdata {
    fn read(_: &At, field: &Field, value: &model::Value) -> Vec<Self> {
        let [role, application] = field.words();
        value
            .as_blocks()
            .iter()
            .map(|block| Self {
                role: role.into(),
                application: application.into(),
                xml: block.xml().into(),
            })
            .collect()
    }
}

impl Entry for Femdata {
    fn read(_: &At, field: &Field, value: &model::Value) -> Vec<Self> {
        let [solver] = field.words();
        value
            .as_blocks()
            .iter()
            .map(|block| Self {
                solver: solver.into(),
                xml: block.xml().into(),
            })
            .collect()
    }
}

/// The partner names in `partners`, which may be none.
pub fn partners_of(at: &At, fields: &Fields) -> Vec<Partner> {
    Partner::all(
        at,
        fields
            .partners()
            .into_iter()
            .flat_map(|partners| partners.iter()),
    )
}
