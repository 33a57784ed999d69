//! Random, valid connections of every type, made from χMCF's declarations.

use std::sync::Arc;

use fastrand::Rng;
use jointbase_core::model::{
    Custom, Dimension, Field, Fields, Geometry, Mesh, Partners, Point, Selector, Selectors,
    Stacking, Value,
};
use jointbase_core::rules;
use jointbase_core::schema::{Key, Kind, Node, Range, Scalar};
use jointbase_core::xmcf::{self, Export, Exported};

const TEXTS: [&str; 6] = [
    "plain",
    "Tür & <Tor>",
    "焊点 7",
    "it's \"so\"",
    "a=b;c",
    "007",
];
const PARTNERS: [&str; 5] = ["A, B", "A, B, C", "B:1, B:2", "A+C, D", "D, D"];

pub struct Generator {
    random: Rng,
    partners: Partners,
    origin: Point,
}

pub fn write(connections: &[Exported<'_>], export: Export<'_>) -> String {
    let mut bytes = Vec::new();
    xmcf::write(
        &Export {
            connections: connections.into(),
            ..export
        },
        &mut bytes,
    )
    .unwrap();
    String::from_utf8(bytes).unwrap()
}

pub fn plain_file(connections: &[Fields]) -> String {
    write(
        &Vec::from_iter(connections.iter().map(|fields| Exported {
            fields,
            stamp: None,
        })),
        Export::default(),
    )
}

/// The types that a connection can have.
pub fn connection_types() -> impl Iterator<Item = Node> {
    Node::types().filter(|node| !node.declaration().required)
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self {
            random: Rng::with_seed(seed),
            partners: Partners::default(),
            origin: [0.0; 3],
        }
    }

    /// One connection of each type, each in a place of its own.
    pub fn every_type(&mut self) -> Vec<Fields> {
        (1..)
            .zip(connection_types())
            .map(|(number, node)| self.connection(node, number))
            .collect()
    }

    pub fn connection(&mut self, of_type: Node, number: i64) -> Fields {
        self.partners = self.pick(&PARTNERS).parse().unwrap();
        self.origin = [number as f64 * 200.0, -700.0, 300.0];
        loop {
            let mut fields = Fields::new();
            self.fill_connection(&mut fields, Node::TOP, &Selectors::NONE, of_type);
            fields.set(Field::PARTNERS, Value::Partners(self.partners.clone()));
            fields.set(Field::IDENT, Value::Integer(number));
            if rules::violations(&fields).is_empty() {
                return fields;
            }
        }
    }

    /// Whether the field holds a number or a text.
    pub fn can_edit(field: &Field) -> bool {
        matches!(
            field.node.kind(),
            Kind::Attribute(Scalar::Text | Scalar::Real(..))
        )
    }

    /// Another value for a field that [`Self::can_edit`], if it breaks no rule.
    pub fn edit(&mut self, fields: &Fields, field: &Field) -> Option<Value> {
        let Kind::Attribute(scalar) = field.node.kind() else {
            return None;
        };
        let value = self.scalar(scalar);
        let mut edited = fields.clone();
        edited.set(field.clone(), value.clone());
        (!edited.same(fields) && rules::violations(&edited).is_empty()).then_some(value)
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        self.random.choice(items).unwrap().clone()
    }

    fn point(&mut self) -> Point {
        self.origin.map(|value| value + self.random.f64() * 90.0)
    }

    fn fill_connection(
        &mut self,
        fields: &mut Fields,
        scope: Node,
        keys: &Selectors,
        of_type: Node,
    ) {
        let field = |constant| Field::new(scope.common(constant), keys.clone());
        let geometry = match of_type.dimension().unwrap() {
            Dimension::Point => Geometry::Point(self.point()),
            Dimension::Line => Geometry::Lines(
                (0..self.random.usize(1..3))
                    .map(|_| (0..3).map(|_| self.point()).collect())
                    .collect(),
            ),
            Dimension::Face => {
                let vertices = (0..5).map(|_| self.point()).collect();
                Geometry::Mesh(Arc::new(Mesh {
                    vertices,
                    faces: vec![vec![0, 1, 2, 3], vec![2, 1, 4]],
                }))
            }
        };
        fields.set(field(Node::GEOMETRY), Value::Geometry(geometry));
        fields.set(field(Node::TYPE), Value::Type(of_type));
        self.fill(fields, scope, keys, of_type);
    }

    fn fill(&mut self, fields: &mut Fields, element: Node, keys: &Selectors, of_type: Node) {
        for node in element.members() {
            let is_skipped = !node.declaration().required && self.random.u8(..5) < 2;
            match node.kind() {
                Kind::Alternative(_) if node.contains(of_type) => {
                    self.fill(fields, node, keys, of_type)
                }
                _ if is_skipped || node.name() == "ident" => {}
                Kind::Contact if of_type.dimension() == Some(Dimension::Face) => {}
                Kind::Element | Kind::Keyed(_) => {
                    for keys in self.occurrences(node.kind(), keys) {
                        fields.set(Field::new(node, keys.clone()), Value::Present);
                        self.fill(fields, node, &keys, of_type);
                    }
                }
                Kind::Connection if keys[0].as_word() != "B" => {
                    fields.set(Field::new(node, keys.clone()), Value::Present);
                    self.fill_connection(
                        fields,
                        node,
                        keys,
                        node.type_named("adhesive_line").unwrap(),
                    );
                }
                _ => self
                    .value(node)
                    .into_iter()
                    .for_each(|(own, value)| fields.set(Field::new(node, keys.and(own)), value)),
            }
        }
    }

    fn occurrences(&mut self, kind: Kind, keys: &Selectors) -> Vec<Selectors> {
        let own = match kind {
            Kind::Keyed(Key::Partner) => self
                .partners
                .iter()
                .cloned()
                .map(Selector::Partner)
                .collect(),
            Kind::Keyed(Key::Region) => ["A", "B", "C"].map(Selector::word).into(),
            Kind::Keyed(Key::Side) => (1..=self.random.u32(1..3)).map(Selector::Side).collect(),
            _ => return vec![keys.clone()],
        };
        Vec::into_iter(own).map(|key| keys.and([key])).collect()
    }

    fn value(&mut self, node: Node) -> Option<(Vec<Selector>, Value)> {
        let words = |words: &[&str]| words.iter().copied().map(Selector::word).collect();
        let typed = |name: &str, json: serde_json::Value| {
            rules::typed(&name.parse().unwrap(), &json).unwrap()
        };
        let real = self.random.f64() * 10.0 + 0.1;
        Some(match node.kind() {
            Kind::Attribute(scalar) => (Vec::new(), self.scalar(scalar)),
            Kind::Direction => (
                Vec::new(),
                Value::Direction([(); 3].map(|()| self.random.f64() - 0.5)),
            ),
            Kind::Stacking if self.random.bool() => {
                (Vec::new(), Value::Stacking(Stacking::Count(5)))
            }
            Kind::Stacking => (
                Vec::new(),
                Value::Stacking(Stacking::Levels(
                    self.partners.iter().rev().cloned().collect(),
                )),
            ),
            Kind::Segments if self.random.bool() => (
                Vec::new(),
                Value::Spans([[0.5, real + 1.0], [20.0, 30.0]].into()),
            ),
            Kind::Segments => (
                Vec::new(),
                self.record(node, &["num_segments", "length", "spacing", "keep"]),
            ),
            Kind::Contact if node.scope() == Node::TOP => {
                let pair = self
                    .partners
                    .iter()
                    .take(2)
                    .cloned()
                    .map(Selector::Partner)
                    .collect();
                (pair, self.record(node, &["static_friction"]))
            }
            Kind::Custom => {
                let texts = Custom::StringList(TEXTS.map(Into::into).into());
                let kinds = [
                    Custom::Real(Some(real)),
                    Custom::Int(Some(-7)),
                    Custom::RealList([real, 2.0].into()),
                    texts,
                ];
                (
                    words(&["owner", self.pick(&["", "crash"]), self.pick(&TEXTS)]),
                    Value::Custom(self.pick(&kinds)),
                )
            }
            Kind::Appdata => (
                words(&["", "TOOL"]),
                typed(
                    "appdata.TOOL",
                    serde_json::json!(["<TOOL><a b=\"1\">x &amp; y</a></TOOL>"]),
                ),
            ),
            _ => return None,
        })
    }

    fn record(&mut self, node: Node, names: &[&str]) -> Value {
        let children = names.iter().map(|name| node.child(name).unwrap());
        Value::Record(Arc::new(
            children
                .map(|child| (child.into(), self.value(child).unwrap().1))
                .collect(),
        ))
    }

    fn scalar(&mut self, scalar: Scalar) -> Value {
        match scalar {
            Scalar::Text | Scalar::Label | Scalar::Name => Value::text(self.pick(&TEXTS)),
            Scalar::Choice(words) => Value::text(self.pick(words)),
            Scalar::Flag => Value::Flag(self.random.bool()),
            Scalar::Integer(_) => Value::Integer(self.random.i64(1..9)),
            Scalar::Real(_, Range::Between(low, high)) => {
                Value::Real(low + (high - low) * self.random.f64())
            }
            Scalar::Real(..) => Value::Real(0.1 + 20.0 * self.random.f64()),
            Scalar::Partner => {
                Value::Partner(self.random.choice(self.partners.iter()).unwrap().clone())
            }
        }
    }
}
