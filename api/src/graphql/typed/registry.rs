//! Tells the library of the typed objects, as its macros would.

use std::collections::BTreeMap;

use async_graphql::OutputType;
use async_graphql::indexmap::{IndexMap, IndexSet};
use async_graphql::registry::{MetaField, MetaType, MetaTypeId, Registry};
use jointbase_core::schema::{Key, Kind, Node, Scalar};

use super::Connection;
use super::members::{self, Member, Shape, type_name};
use crate::graphql::connection::Common;
use crate::graphql::parts::Partner;
use crate::graphql::values::{
    Appdata, Contact, CustomAttribute, Femdata, Geometry, Int64, Segment, Stacking, Vector,
};

pub const INTERFACE: &str = "Connection";

type MetaFields = IndexMap<String, MetaField>;

pub fn register(registry: &mut Registry) -> String {
    registry.create_output_type::<Connection, _>(MetaTypeId::Interface, |registry| {
        // `Common` only lends its fields, and is itself dropped from the schema as unused.
        let MetaType::Object { fields: common, .. } = registry.create_fake_output_type::<Common>()
        else {
            unreachable!("it is an object")
        };
        let with_common = |own: MetaFields| {
            common
                .clone()
                .into_iter()
                .chain(own)
                .collect::<MetaFields>()
        };

        let mut possible_types = IndexSet::new();
        for family in Node::types()
            .filter(|node| node.family() == *node)
            .chain([Node::TOP])
        {
            let members = members::of(&[Node::TOP], &|node| node.family() == family);
            let about = if family == Node::TOP {
                "A face that has no type."
            } else {
                family.declaration().about
            };
            let fields = with_common(fields(registry, members));
            add_object(registry, family, about, fields);
            registry.add_implements(&type_name(family), INTERFACE);
            possible_types.insert(type_name(family));
        }

        let mut by_name: BTreeMap<String, Vec<Node>> = BTreeMap::new();
        members::elements()
            .skip(1)
            .for_each(|element| by_name.entry(type_name(element)).or_default().push(element));
        for elements in by_name.values() {
            let fields = fields(registry, members::of(elements, &|_| true));
            add_object(
                registry,
                elements[0],
                elements[0].declaration().about,
                fields,
            );
        }

        MetaType::Interface {
            name: INTERFACE.into(),
            description: Some(
                "A weld, rivet, screw, adhesive or other joint, as it is at one revision.".into(),
            ),
            fields: with_common(fields(registry, members::of(&[Node::TOP], &|_| false))),
            possible_types,
            extends: false,
            keys: None,
            visible: None,
            inaccessible: false,
            tags: Vec::new(),
            rust_typename: Some(std::any::type_name::<Connection>()),
            directive_invocations: Vec::new(),
            requires_scopes: Vec::new(),
        }
    })
}

fn add_object(registry: &mut Registry, node: Node, about: &str, fields: MetaFields) {
    let object = MetaType::Object {
        name: type_name(node),
        description: Some(about.into()),
        fields,
        cache_control: Default::default(),
        extends: false,
        shareable: false,
        resolvable: true,
        keys: None,
        visible: None,
        inaccessible: false,
        interface_object: false,
        tags: Vec::new(),
        is_subscription: false,
        rust_typename: None,
        directive_invocations: Vec::new(),
        requires_scopes: Vec::new(),
    };
    registry.types.insert(type_name(node), object);
}

fn fields(registry: &mut Registry, members: Vec<Member>) -> MetaFields {
    let field = |member: Member| MetaField {
        description: Some(description(&member)),
        ty: type_of(registry, &member),
        name: member.name,
        args: IndexMap::new(),
        deprecation: Default::default(),
        cache_control: Default::default(),
        external: false,
        requires: None,
        provides: None,
        visible: None,
        shareable: false,
        inaccessible: false,
        tags: Vec::new(),
        override_from: None,
        compute_complexity: None,
        directive_invocations: Vec::new(),
        requires_scopes: Vec::new(),
    };
    members
        .into_iter()
        .map(field)
        .map(|field| (field.name.clone(), field))
        .collect()
}

fn type_of(registry: &mut Registry, member: &Member) -> String {
    let node = member.nodes[0];
    let register = match (member.shape, node.kind()) {
        (Shape::Key, Kind::Keyed(Key::Partner)) => Partner::create_type_info,
        (Shape::Key, Kind::Keyed(Key::Side)) => i32::create_type_info,
        (Shape::Key, _) => String::create_type_info,
        (Shape::SegmentList, _) => Option::<Vec<Segment>>::create_type_info,
        (_, Kind::Keyed(_)) => return format!("[{}!]!", type_name(node)),
        (_, Kind::Connection | Kind::Element | Kind::Segments) => return type_name(node),
        (_, Kind::Attribute(Scalar::Flag)) => Option::<bool>::create_type_info,
        (_, Kind::Attribute(Scalar::Integer(_))) => Option::<Int64>::create_type_info,
        (_, Kind::Attribute(Scalar::Real(..))) => Option::<f64>::create_type_info,
        (_, Kind::Attribute(Scalar::Partner)) => Option::<Partner>::create_type_info,
        (_, Kind::Geometry) => Geometry::create_type_info,
        (_, Kind::Direction) => Option::<Vector>::create_type_info,
        (_, Kind::Stacking) => Option::<Stacking>::create_type_info,
        (_, Kind::Contact) => Vec::<Contact>::create_type_info,
        (_, Kind::Custom) => Vec::<CustomAttribute>::create_type_info,
        (_, Kind::Appdata) => Vec::<Appdata>::create_type_info,
        (_, Kind::Femdata) => Vec::<Femdata>::create_type_info,
        _ => Option::<String>::create_type_info,
    };
    register(registry)
}

fn description(member: &Member) -> String {
    let node = member.nodes[0];
    let addition = match (member.shape, node.kind()) {
        (Shape::Key, Kind::Keyed(Key::Partner)) => return "The sheet that it describes.".into(),
        (Shape::Key, Kind::Keyed(Key::Side)) => {
            return "Its number in the names of fields, which stays with this side.".into();
        }
        (Shape::Key, _) => return "A, B or C.".into(),
        (Shape::SegmentList, _) => " Listed one by one.".into(),
        (_, Kind::Segments) => " Given by a rule.".into(),
        (_, Kind::Attribute(Scalar::Real(Some(quantity), _))) => {
            format!(" In {}.", quantity.default_symbol())
        }
        (_, Kind::Attribute(Scalar::Choice(words))) => format!(" One of: {}.", words.join(", ")),
        _ => String::new(),
    };
    let mut abouts = Vec::from_iter(
        member
            .nodes
            .iter()
            .map(|node| node.declaration().about)
            .collect::<IndexSet<_>>(),
    );
    abouts.truncate(2);
    abouts.join(" Or: ") + &addition
}
