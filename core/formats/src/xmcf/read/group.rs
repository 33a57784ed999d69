//! A `<connection_group>` and its partners.

use super::{Draft, Fault, Purpose, Reader};
use crate::xmcf::syntax::{self, LIST};
use crate::xml::{Cursor, Element, Malformed, Tag, Tree};
use jointbase_model::schema::Node;
use jointbase_model::{Dimension, Field, Group, Part, Partner, Selectors, Text, Value};

const CHILDREN: [&str; 4] = ["connected_to", "connection_list", "contact_list", "appdata"];

/// A `<part>`, with the names that it has beside the one that identifies it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Named {
    part: Part,
    pid: Option<i64>,
    pname: Option<Text>,
}

impl<'a> Reader<'a> {
    pub(super) fn group(
        &mut self,
        cursor: &mut Cursor<'a>,
        group: Tag<'a>,
        tree: &mut Tree<'a>,
    ) -> Result<(), Malformed> {
        let position = self.locate(group.offset);
        if let [Some(Value::Integer(id))] = self.attributes(tree.read_tag(group)?, &syntax::GROUP)
            && let Some(line) = self.group_ids.insert(id, position.line)
        {
            self.fault(Fault::Deviation, group.offset, || {
                format!("the group in line {line} has id=\"{id}\", too")
            });
        }
        self.indexed.clear();
        self.partners = Default::default();
        let (first, mut draft) = (self.document.connections.len(), Draft::default());
        // The children may come in any order, but the others need the partners.
        let (mut seen, mut waiting) = ([false; CHILDREN.len()], Vec::new());
        while let Some(tag) =
            cursor.next_child(&group, |offset| self.stray_text(group.name, offset))?
        {
            match CHILDREN.iter().position(|name| *name == tag.name) {
                None => {
                    self.unknown_element(group.name, tag.name, tag.offset, CHILDREN.into_iter())
                }
                Some(index) if std::mem::replace(&mut seen[index], true) => {
                    self.too_many(group.name, tag.name, 1, tag.offset)
                }
                Some(_) if !seen[0] => waiting.push(tag),
                Some(_) => {
                    self.group_child(cursor, tag, tree, &mut draft)?;
                    continue;
                }
            }
            cursor.skip(&tag)?;
        }
        for tag in waiting {
            self.group_child(&mut Cursor::again(self.text, &tag)?, tag, tree, &mut draft)?;
        }
        for (fault, index) in [(Fault::Deviation, 0), (Fault::Invalid, 1)]
            .into_iter()
            .filter(|(_, index)| !seen[*index])
        {
            self.fault(fault, group.offset, || {
                format!("<connection_group> needs a <{}>", CHILDREN[index])
            });
        }
        if self.purpose == Purpose::Merge {
            self.document.groups.push(Group {
                partners: self.partners.clone(),
                fields: draft.entries.into_iter().collect(),
                members: first..self.document.connections.len(),
                position: Some(position),
            });
        }
        Ok(())
    }

    fn group_child(
        &mut self,
        cursor: &mut Cursor<'a>,
        tag: Tag<'a>,
        tree: &mut Tree<'a>,
        draft: &mut Draft,
    ) -> Result<(), Malformed> {
        match tag.name {
            "connection_list" => self.connection_list(cursor, tag, tree)?,
            "connected_to" => self.connected_to(tree.read(cursor, tag)?, draft),
            "contact_list" => self.contacts(
                tree.read(cursor, tag)?,
                Node::CONTACT,
                &Selectors::NONE,
                draft,
            ),
            _ => self.opaque(
                tree.read(cursor, tag)?,
                Node::APPDATA,
                &Selectors::NONE,
                draft,
            ),
        }
        Ok(())
    }

    fn connection_list(
        &mut self,
        cursor: &mut Cursor<'a>,
        list: Tag<'a>,
        tree: &mut Tree<'a>,
    ) -> Result<(), Malformed> {
        self.attributes(tree.read_tag(list)?, &[]);
        let (mut is_empty, mut draft) = (true, Draft::default());
        while let Some(tag) =
            cursor.next_child(&list, |offset| self.stray_text(list.name, offset))?
        {
            is_empty = false;
            match Dimension::of_tag(tag.name) {
                Some(dimension) => self.connection(tree.read(cursor, tag)?, dimension, &mut draft),
                None => {
                    self.unknown_element(
                        list.name,
                        tag.name,
                        tag.offset,
                        Dimension::ALL.into_iter().map(Dimension::tag),
                    );
                    cursor.skip(&tag)?;
                }
            }
        }
        if is_empty {
            self.fault(Fault::Invalid, list.offset, || {
                "<connection_list> needs at least one connection".into()
            });
        }
        Ok(())
    }

    fn connected_to(&mut self, element: Element<'_>, draft: &mut Draft) {
        self.attributes(element, &[]);
        self.content(element, &[("part", 0, LIST), ("assy", 0, LIST)]);
        let mut listed = Vec::new();
        for child in element.all("part").take(LIST) {
            let [label, instance, pid, pname, index] = self.leaf(child, &syntax::PART);
            let members = vec![self.part(child, [label, instance, pid, pname])];
            listed.push((index.clone(), child, (index, members)));
        }
        for child in element.all("assy").take(LIST) {
            let [index] = self.attributes(child, &syntax::INDEX);
            self.content(child, &[("part", 2, LIST)]);
            let mut members = Vec::new();
            for part in child.all("part").take(LIST) {
                let names = self.leaf(part, &syntax::MEMBER);
                members.push(self.part(part, names));
            }
            members.sort();
            listed.push((index.clone(), child, (index, members)));
        }
        // Where a part stands twice, its other names decide which is the first, because indices are spelling.
        let mut listed = self.in_order(listed, "index");
        listed.sort_by(|a, b| a.1.cmp(&b.1));
        let mut partners: Vec<_> = listed
            .iter()
            .map(|(_, members)| Partner::new(members.iter().map(|m| m.part.clone())))
            .collect();
        Partner::number_repeats(&mut partners);

        for ((index, members), partner) in listed.into_iter().zip(&partners) {
            self.indexed.extend(
                index
                    .and_then(|index| index.as_integer())
                    .map(|index| (index, partner.clone())),
            );
            for (nth, member) in members.iter().enumerate() {
                let aliases = [
                    (Node::PID, member.pid.map(Value::Integer)),
                    (Node::PNAME, member.pname.clone().map(Value::Text)),
                ];
                for (node, value) in aliases
                    .into_iter()
                    .filter_map(|(node, value)| Some((node, value?)))
                {
                    let repeats = members[..nth]
                        .iter()
                        .filter(|earlier| earlier.part == member.part)
                        .count();
                    draft.push(
                        Field::alias(node, partner, &member.part, repeats),
                        value,
                        element.offset(),
                    );
                }
            }
        }
        self.partners = partners.into();
    }

    fn part(&mut self, element: Element<'_>, names: [Option<Value>; 4]) -> Named {
        let text = |value: &Option<Value>| value.as_ref().and_then(Value::as_text).map(Text::from);
        let (label, instance, pname) = (text(&names[0]), text(&names[1]), text(&names[3]));
        let pid = names[2].as_ref().and_then(Value::as_integer);
        let has = |name| element.attribute(name).is_some();
        if !["label", "pid", "pname"].into_iter().any(has) {
            self.fault(Fault::Invalid, element.offset(), || {
                "<part> needs a label, a pid or a pname".into()
            });
        } else if has("instance") && !has("label") {
            self.fault(Fault::Invalid, element.offset(), || {
                "a <part> with an instance needs a label".into()
            });
        }
        match (label, pid) {
            (Some(label), _) => Named {
                part: Part::Label { label, instance },
                pid,
                pname,
            },
            (None, Some(pid)) => Named {
                part: Part::Pid(pid),
                pid: None,
                pname,
            },
            (None, None) => Named {
                part: Part::Pname(pname.unwrap_or_default()),
                pid: None,
                pname: None,
            },
        }
    }
}
