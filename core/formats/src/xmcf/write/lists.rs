//! Stacking, contacts, custom attributes, appdata and femdata.

use std::fmt::Write as _;

use super::Output;
use crate::xmcf::{STAMP_KEY, STAMP_OWNER};
use jointbase_model::schema::{Kind, Node};
use jointbase_model::{Block, Custom, Field, Selector, Stacking, Stamp, Value, View};

impl Output<'_> {
    pub(super) fn stacking(&mut self, stacking: &Stacking) {
        self.xml.start("stacking");
        match stacking {
            Stacking::Count(count) => _ = self.xml.integer("nr_levels", *count),
            Stacking::Levels(levels) => {
                for (order, partner) in (1..).zip(levels) {
                    let index = self.index_of(partner);
                    self.xml
                        .start("level")
                        .integer("order", order)
                        .integer("part_index", index)
                        .end();
                }
            }
        }
        self.xml.end();
    }

    pub(super) fn contacts(&mut self, view: &View<'_>) {
        let mut contacts = view.entries(view.node.common(Node::CONTACT)).peekable();
        if contacts.peek().is_none() {
            return;
        }
        self.xml.start("contact_list");
        for (field, value) in contacts {
            self.xml.start("contact");
            for partner in field
                .own_selectors()
                .iter()
                .filter_map(Selector::as_partner)
            {
                let index = self.index_of(partner);
                self.xml.start("partner").integer("part_index", index).end();
            }
            if let Value::Record(coefficients) = value {
                self.record("coefficients", coefficients);
            }
            self.xml.end();
        }
        self.xml.end();
    }

    pub(super) fn custom_attributes(&mut self, view: &View<'_>, stamp: Option<Stamp>) {
        let attributes: Vec<_> = view
            .entries(view.node.common(Node::CUSTOM))
            .map(|(field, value)| (field.words::<3>(), value))
            .collect();
        if attributes.is_empty() && stamp.is_none() {
            return;
        }
        self.xml.start("custom_attributes_list");
        let mut stamp = stamp;
        for owned in attributes.chunk_by(|(a, _), (b, _)| a[..2] == b[..2]) {
            let [owner, purpose, _] = owned[0].0;
            self.xml
                .start("custom_attributes")
                .attribute("owner", owner);
            if !purpose.is_empty() {
                self.xml.attribute("for", purpose);
            }
            for ([.., key], value) in owned {
                value
                    .as_custom()
                    .map_or(&[][..], Custom::each)
                    .iter()
                    .for_each(|custom| self.custom(key, custom));
            }
            // An owner may have only one list.
            if let Some(stamp) = stamp.take_if(|_| [owner, purpose] == [STAMP_OWNER, ""]) {
                self.stamp(stamp);
            }
            self.xml.end();
        }
        if let Some(stamp) = stamp {
            self.xml
                .start("custom_attributes")
                .attribute("owner", STAMP_OWNER);
            self.stamp(stamp);
            self.xml.end();
        }
        self.xml.end();
    }

    fn stamp(&mut self, stamp: Stamp) {
        self.xml
            .start("string")
            .attribute("key", STAMP_KEY)
            .text_with(|out| _ = write!(out, "{stamp}"))
            .end();
    }

    fn custom(&mut self, key: &str, custom: &Custom) {
        self.xml.start(custom.type_name()).attribute("key", key);
        for (index, item) in (1..).zip(custom.items()) {
            if custom.type_name().ends_with("_list") {
                self.xml
                    .start("value")
                    .integer("index", index)
                    .text(&item)
                    .end();
            } else {
                self.xml.text(&item);
            }
        }
        self.xml.end();
    }

    pub(super) fn blocks(&mut self, view: &View<'_>, node: Node) {
        let is_wanted = |field: &Field| {
            node.kind() == Kind::Femdata
                || self.export.role.is_none_or(|role| field.words() == [role])
        };
        let mut blocks: Vec<&Block> = Vec::new();
        for (_, value) in view.entries(node).filter(|(field, _)| is_wanted(field)) {
            // Two roles may hold the same block.
            let others = blocks.len();
            for block in value.as_blocks() {
                if !blocks[..others].contains(&block) {
                    blocks.push(block);
                }
            }
        }
        if !blocks.is_empty() {
            self.xml.start(node.name());
            blocks
                .iter()
                .for_each(|block| _ = self.xml.verbatim(block.xml()));
            self.xml.end();
        }
    }
}
