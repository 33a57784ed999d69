//! The typed objects of connections. They follow from χMCF's declarations, so a new attribute needs no line here.

mod members;
mod registry;

use std::borrow::Cow;
use std::sync::Arc;

use async_graphql::parser::types::Field as Selected;
use async_graphql::registry::Registry;
use async_graphql::resolver_utils::{ContainerType, resolve_container};
use async_graphql::{Context, ContextSelectionSet, OutputType, Positioned, ServerResult};
use jointbase_core::model::{Field, Fields, Selector, Selectors, Value, View};
use jointbase_core::schema::{Kind, Node};
use jointbase_store::StoredConnection;

use self::members::{Member, Shape};
use super::connection::Common;
use super::loader::At;
use super::parts::Partner;
use super::values::{
    Appdata, Contact, CustomAttribute, Entry, Femdata, Geometry, Int64, Segment, Stacking, Vector,
};

type Resolved = ServerResult<async_graphql::Value>;

/// A connection, or an element inside one. To the library it is one type; to a client, each of those in the registry.
#[derive(Clone)]
pub struct Connection {
    common: Common,
    node: Node,
    selectors: Selectors,
    /// The fields of an element that is one value, as regular segments are.
    record: Option<Arc<Fields>>,
}

impl Connection {
    pub fn new(at: &At, stored: Arc<StoredConnection>) -> Self {
        Self {
            common: Common {
                at: at.clone(),
                stored,
            },
            node: Node::TOP,
            selectors: Selectors::NONE,
            record: None,
        }
    }

    fn view(&self) -> View<'_> {
        let fields = self
            .record
            .as_deref()
            .unwrap_or(&self.common.stored.version.fields);
        View {
            fields,
            node: self.node,
            selectors: self.selectors.clone(),
        }
    }

    fn child(&self, field: &Field) -> Self {
        Self {
            node: field.node,
            selectors: field.selectors.clone(),
            ..self.clone()
        }
    }

    /// Of the nodes that share a member's name, the one that this connection's type has.
    fn node_of(&self, member: &Member) -> Option<Node> {
        let stated = self.view().connection_type();
        let is_had = |node: &Node| {
            node.parent() == self.node
                || stated.is_some_and(|stated| node.parent().contains(stated))
        };
        member.nodes.iter().copied().find(is_had)
    }

    async fn member(&self, context: &Context<'_>, member: &Member) -> Resolved {
        let (at, view, node) = (&self.common.at, self.view(), self.node_of(member));
        let entries = || node.into_iter().flat_map(|node| view.entries(node));
        macro_rules! all {
            ($entry:ty) => {
                give(
                    context,
                    Vec::from_iter(
                        entries().flat_map(|(field, value)| <$entry>::read(at, field, value)),
                    ),
                )
                .await
            };
        }
        let value = node.and_then(|node| {
            view.value(node)
                .cloned()
                .or_else(|| Value::default_at(node))
        });
        match (member.shape, value) {
            (Shape::Key, _) => match view.key() {
                Some(Selector::Partner(partner)) => give(context, Partner::new(at, partner)).await,
                Some(Selector::Side(side)) => give(context, side).await,
                _ => give(context, view.region_label()).await,
            },
            (Shape::Plain(Kind::Keyed(_)), _) => {
                give(
                    context,
                    Vec::from_iter(entries().map(|(field, _)| self.child(field))),
                )
                .await
            }
            (Shape::Plain(Kind::Custom), _) => all!(CustomAttribute),
            (Shape::Plain(Kind::Appdata), _) => all!(Appdata),
            (Shape::Plain(Kind::Femdata), _) => all!(Femdata),
            (Shape::Plain(Kind::Contact), _) => all!(Contact),
            (Shape::SegmentList, Some(Value::Spans(spans))) => {
                give(
                    context,
                    Vec::from_iter(spans.iter().map(|[from, to]| Segment {
                        from: *from,
                        to: *to,
                    })),
                )
                .await
            }
            (Shape::Plain(Kind::Segments), Some(Value::Record(record))) => {
                give(
                    context,
                    node.map(|node| Self {
                        record: Some(record),
                        ..self.child(&node.into())
                    }),
                )
                .await
            }
            (Shape::SegmentList, _) | (_, None) => Ok(async_graphql::Value::Null),
            (_, Some(Value::Present)) => {
                give(
                    context,
                    entries().next().map(|(field, _)| self.child(field)),
                )
                .await
            }
            (_, Some(value)) => single(context, at, value).await,
        }
    }
}

async fn give(context: &Context<'_>, value: impl OutputType) -> Resolved {
    value
        .resolve(
            &context.with_selection_set(&context.item.node.selection_set),
            context.item,
        )
        .await
}

async fn single(context: &Context<'_>, at: &At, value: Value) -> Resolved {
    match value {
        Value::Text(text) => Ok(text.as_str().into()),
        Value::Flag(flag) => Ok(flag.into()),
        Value::Real(real) => Ok(real.into()),
        Value::Type(node) => Ok(node.type_name().into()),
        Value::Integer(integer) => give(context, Int64(integer)).await,
        Value::Partner(partner) => give(context, Partner::new(at, &partner)).await,
        Value::Geometry(geometry) => give(context, Geometry(geometry)).await,
        Value::Direction(direction) => give(context, Vector::from(direction)).await,
        Value::Stacking(stacking) => give(context, Stacking::new(at, &stacking)).await,
        _ => Ok(async_graphql::Value::Null),
    }
}

#[async_graphql::async_trait::async_trait]
impl ContainerType for Connection {
    async fn resolve_field(
        &self,
        context: &Context<'_>,
    ) -> ServerResult<Option<async_graphql::Value>> {
        match members::find(self.node, &context.item.node.name.node) {
            Some(member) => self.member(context, member).await.map(Some),
            None => self.common.resolve_field(context).await,
        }
    }
}

#[async_graphql::async_trait::async_trait]
impl OutputType for Connection {
    fn type_name() -> Cow<'static, str> {
        Cow::Borrowed(registry::INTERFACE)
    }

    fn introspection_type_name(&self) -> Cow<'static, str> {
        let node = match self.view().connection_type() {
            Some(own) if self.node == Node::TOP => own.family(),
            _ => self.node,
        };
        members::type_name(node).into()
    }

    fn create_type_info(registry: &mut Registry) -> String {
        registry::register(registry)
    }

    async fn resolve(
        &self,
        context: &ContextSelectionSet<'_>,
        _: &Positioned<Selected>,
    ) -> Resolved {
        resolve_container(context, self).await
    }
}
