//! `<loc>`, `<loc_list>` and `<face_list>`.

use std::sync::Arc;

use super::scalar::Raw;
use super::{Fault, Reader};
use crate::xmcf::syntax::{self, MANY};
use crate::xml::Element;
use jointbase_model::schema::Declaration;
use jointbase_model::{Dimension, Geometry, Mesh, Point, Value};

impl Reader<'_> {
    pub(super) fn geometry(
        &mut self,
        connection: Element<'_>,
        dimension: Dimension,
    ) -> Option<Geometry> {
        match dimension {
            Dimension::Point => {
                let loc = self.only(connection, "loc")?;
                self.attributes(loc, &[]);
                self.point(loc).map(Geometry::Point)
            }
            Dimension::Line => self.lines(connection),
            Dimension::Face => self.mesh(connection),
        }
    }

    fn only<'t>(&mut self, parent: Element<'t>, name: &'static str) -> Option<Element<'t>> {
        let mut found = parent.all(name);
        let first = found.next().or_else(|| {
            self.invalid(parent.offset(), || {
                format!("<{}> needs a <{name}>", parent.name())
            })
        });
        if let Some(second) = found.next() {
            self.too_many(parent.name(), name, 1, second.offset());
        }
        first
    }

    fn point(&mut self, loc: Element<'_>) -> Option<Point> {
        let raw = self.text_of(loc);
        let mut words = raw.text.split_ascii_whitespace();
        let (Some(x), Some(y), Some(z), None) =
            (words.next(), words.next(), words.next(), words.next())
        else {
            return self.complain(Fault::Invalid, raw, || {
                "must be three numbers with blanks between them".into()
            });
        };
        let [x, y, z] = [x, y, z].map(|text| {
            self.scalar(syntax::COORDINATE, Raw { text, ..raw })?
                .as_real()
        });
        Some([x?, y?, z?])
    }

    /// The vertices of a list by ascending `v`, each with its `v`.
    fn vertices(
        &mut self,
        list: Element<'_>,
        least: usize,
        v: &[Declaration; 1],
    ) -> Vec<(Option<Value>, Option<Point>)> {
        self.content(list, &[("loc", least, MANY)]);
        let vertices = list.all("loc").map(|loc| {
            let [v] = self.attributes(loc, v);
            (v.clone(), loc, (v, self.point(loc)))
        });
        let vertices = vertices.collect();
        self.in_order(vertices, "v")
    }

    fn lines(&mut self, connection: Element<'_>) -> Option<Geometry> {
        let needs_index = connection.all("loc_list").nth(1).is_some();
        let mut lines = Vec::new();
        for list in connection.all("loc_list") {
            let [index] = self.attributes(list, &syntax::OPTIONAL_INDEX);
            if needs_index && list.attribute("index").is_none() {
                self.fault(Fault::Invalid, list.offset(), || {
                    "where there are several <loc_list>, each needs an index".into()
                });
            }
            let line: Option<Vec<Point>> = self
                .vertices(list, 1, &syntax::LINE_VERTEX)
                .into_iter()
                .map(|(_, point)| point)
                .collect();
            lines.push((index, list, line));
        }
        self.in_order(lines, "index")
            .into_iter()
            .collect::<Option<_>>()
            .map(Geometry::Lines)
    }

    fn mesh(&mut self, connection: Element<'_>) -> Option<Geometry> {
        let (list, face_list) = (
            self.only(connection, "loc_list"),
            self.only(connection, "face_list"),
        );
        self.attributes(list?, &[]);
        let vertices = self.vertices(list?, 3, &syntax::MESH_VERTEX);
        self.attributes(face_list?, &[]);
        self.content(face_list?, &[("face", 1, MANY)]);
        let mut faces = Vec::new();
        for face in face_list?.all("face") {
            let mut corners = Vec::new();
            for v in self
                .leaf(face, &syntax::FACE)
                .iter()
                .flatten()
                .filter_map(Value::as_integer)
            {
                match vertices
                    .binary_search_by_key(&Some(v), |(v, _)| v.as_ref().and_then(Value::as_integer))
                {
                    Ok(index) if !corners.contains(&(index as u32)) => corners.push(index as u32),
                    Ok(_) => self.fault(Fault::Invalid, face.offset(), || {
                        format!("<face> uses vertex {v} twice")
                    }),
                    Err(_) => self.fault(Fault::Invalid, face.offset(), || {
                        format!("<face> uses vertex {v}, but no <loc> has v=\"{v}\"")
                    }),
                }
            }
            faces.push(corners);
        }
        let vertices = vertices
            .into_iter()
            .map(|(_, point)| point)
            .collect::<Option<_>>()?;
        Some(Geometry::Mesh(Arc::new(Mesh { vertices, faces })))
    }
}
