//! Stacking, contacts and segments: lists in a file, single values in the model.

use std::sync::Arc;

use super::{Draft, Fault, Reader};
use crate::xmcf::syntax::{self, LIST, MANY};
use crate::xml::Element;
use jointbase_model::schema::Node;
use jointbase_model::{Field, Fields, Selector, Selectors, Stacking, Value};

impl Reader<'_> {
    pub(super) fn stacking(&mut self, element: Element<'_>) -> Option<Value> {
        let [count] = self.attributes(element, &syntax::STACKING);
        self.content(element, &[("level", 0, LIST)]);
        let levels = element.all("level").map(|level| {
            let [order, partner] = self.leaf(level, &syntax::LEVEL);
            (
                order,
                level,
                partner.and_then(|partner| partner.mentions().first().cloned()),
            )
        });
        let levels = levels.collect();
        let levels = self.in_order(levels, "order");
        let stacking = match (element.attribute("nr_levels").is_some(), levels.is_empty()) {
            (true, true) => Stacking::Count(count?.as_integer()?),
            (false, false) => Stacking::Levels(levels.into_iter().collect::<Option<_>>()?),
            _ => {
                return self.invalid(element.offset(), || {
                    "<stacking> needs either nr_levels or <level> elements, not both".into()
                });
            }
        };
        Some(Value::Stacking(stacking))
    }

    pub(super) fn contacts(
        &mut self,
        list: Element<'_>,
        node: Node,
        at: &Selectors,
        draft: &mut Draft,
    ) {
        self.attributes(list, &[]);
        self.content(list, &[("contact", 1, LIST)]);
        for contact in list.all("contact").take(LIST) {
            self.attributes(contact, &[]);
            self.content(contact, &[("partner", 2, 2), ("coefficients", 1, 1)]);
            let mut pair = Vec::new();
            for partner in contact.all("partner") {
                if let [Some(Value::Partner(partner))] =
                    self.leaf(partner, &syntax::CONTACT_PARTNER)
                {
                    pair.push(partner);
                }
            }
            pair.sort();
            let coefficients = contact.all("coefficients").next().map(|coefficients| {
                if !node
                    .children()
                    .iter()
                    .any(|child| coefficients.attribute(child.name()).is_some())
                {
                    self.fault(Fault::Invalid, coefficients.offset(), || {
                        "<coefficients> needs a static or kinetic friction".into()
                    });
                }
                self.record(coefficients, node)
            });
            let [a, b] = &pair[..] else { continue };
            let field = Field::new(
                node,
                at.and([a, b].map(|partner| Selector::Partner(partner.clone()))),
            );
            if a == b {
                self.fault(Fault::Invalid, contact.offset(), || {
                    format!("a <contact> needs two partners, but names {a} twice")
                });
            } else if draft.offset_of(&field).is_some() {
                self.fault(Fault::Invalid, contact.offset(), || {
                    format!("the contact between {a} and {b} is listed twice")
                });
            } else if let Some(coefficients) = coefficients {
                draft.push(field, coefficients, contact.offset());
            }
        }
    }

    pub(super) fn segments(&mut self, element: Element<'_>, node: Node) -> Option<Value> {
        if element.name() == "regular_segments" {
            return Some(self.record(element, node));
        }
        self.attributes(element, &[]);
        self.content(element, &[("segment", 0, MANY)]);
        let mut spans = Vec::new();
        for segment in element.all("segment") {
            if let [Some(Value::Real(from)), Some(Value::Real(to))] =
                self.leaf(segment, &syntax::SEGMENT)
            {
                if from as f32 >= to as f32 {
                    self.fault(Fault::Invalid, segment.offset(), || {
                        format!("a <segment> from {from} mm must end later than {to} mm")
                    });
                }
                spans.push([from, to]);
            }
        }
        spans.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        Some(Value::Spans(spans.into()))
    }

    /// The attributes that `node`'s children declare, as one value.
    fn record(&mut self, element: Element<'_>, node: Node) -> Value {
        self.content(element, &[]);
        let mut record = Fields::new();
        self.each_attribute(element, node.declared_children(), |index, value, _| {
            record.set(node.children()[index].into(), value)
        });
        Value::Record(Arc::new(record))
    }
}
