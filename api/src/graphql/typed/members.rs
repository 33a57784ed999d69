//! Which GraphQL fields an element has, and what they are called.
//!
//! A subtype is no object of its own: `rivet.blind.min_grip` is `Rivet.minGrip`, and null for other rivets.

use std::sync::LazyLock;

use foldhash::HashMap;
use jointbase_core::schema::{Key, Kind, Node};

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Plain(Kind),
    /// What tells a repeated element from its siblings.
    Key,
    /// Segments that are listed one by one, and not by a rule.
    SegmentList,
}

pub struct Member {
    pub name: String,
    pub shape: Shape,
    /// One node, or one for each subtype that has it.
    pub nodes: Vec<Node>,
}

fn pascal_case(name: &str) -> String {
    name.split('_')
        .flat_map(|word| {
            word.chars()
                .take(1)
                .flat_map(char::to_uppercase)
                .chain(word.chars().skip(1))
        })
        .collect()
}

fn camel_case(name: &str) -> String {
    name.split_once('_').map_or_else(
        || name.into(),
        |(first, rest)| first.to_owned() + &pascal_case(rest),
    )
}

/// The name of the object for a type or an element.
pub fn type_name(node: Node) -> String {
    match node.name() {
        "connection" if node == Node::TOP => "UntypedConnection".into(),
        "connection" => "RegionConnection".into(),
        "spotweld" => "SpotWeld".into(),
        "seamweld" => "SeamWeld".into(),
        "sequence_connection_0d" => "Sequence".into(),
        "region" => "HemmingRegion".into(),
        "segments" => "RegularSegments".into(),
        other => pascal_case(other),
    }
}

fn names(node: Node) -> Vec<(String, Shape)> {
    let (kind, name) = (node.kind(), camel_case(node.name()));
    match kind {
        Kind::Partners | Kind::Alias(_) => Vec::new(),
        Kind::Keyed(_) | Kind::Contact => vec![(name + "s", Shape::Plain(kind))],
        Kind::Custom => vec![("customAttributes".into(), Shape::Plain(kind))],
        Kind::Segments => vec![
            ("regularSegments".into(), Shape::Plain(kind)),
            (name, Shape::SegmentList),
        ],
        _ => vec![(name, Shape::Plain(kind))],
    }
}

/// The members of the object that stands for all of `elements`. It takes in the subtypes that `descends` picks.
pub fn of(elements: &[Node], descends: &dyn Fn(Node) -> bool) -> Vec<Member> {
    fn gather(node: Node, descends: &dyn Fn(Node) -> bool, members: &mut Vec<Member>) {
        if node.is_alternative() {
            if descends(node) {
                for child in node.members() {
                    gather(child, descends, members);
                }
            }
            return;
        }
        for (name, shape) in names(node) {
            match members.iter_mut().find(|member| member.name == name) {
                Some(member) => member.nodes.push(node),
                None => members.push(Member {
                    name,
                    shape,
                    nodes: vec![node],
                }),
            }
        }
    }
    let key = elements.first().and_then(|element| match element.kind() {
        Kind::Keyed(Key::Partner) => Some("partner"),
        Kind::Keyed(Key::Region) => Some("label"),
        Kind::Keyed(Key::Side) => Some("side"),
        _ => None,
    });
    let mut members = Vec::from_iter(key.map(|name| Member {
        name: name.into(),
        shape: Shape::Key,
        nodes: elements.into(),
    }));
    elements
        .iter()
        .flat_map(|element| element.members())
        .for_each(|child| gather(child, descends, &mut members));
    members
}

/// Every node that is an object: the top, and each element below it.
pub fn elements() -> impl Iterator<Item = Node> {
    Node::all().filter(|node| {
        matches!(
            node.kind(),
            Kind::Connection | Kind::Element | Kind::Keyed(_) | Kind::Segments
        )
    })
}

pub fn find(element: Node, name: &str) -> Option<&'static Member> {
    static BY_NAME: LazyLock<HashMap<Node, HashMap<String, Member>>> = LazyLock::new(|| {
        let by_name = |element| {
            of(&[element], &|_| true)
                .into_iter()
                .map(|member| (member.name.clone(), member))
                .collect()
        };
        elements()
            .map(|element| (element, by_name(element)))
            .collect()
    });
    BY_NAME.get(&element)?.get(name)
}
