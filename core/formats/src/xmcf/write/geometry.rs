//! Points, polylines and meshes.

use super::Output;
use jointbase_model::units::Quantity;
use jointbase_model::{Geometry, Point, push_number};

impl Output<'_> {
    pub(super) fn length(&self, millimetres: f64) -> f64 {
        self.export
            .units
            .out_of_default(Some(Quantity::Length), millimetres)
    }

    /// Completes a `<loc>` that has been started.
    fn coordinates(&mut self, point: Point) {
        let point = point.map(|value| self.length(value));
        let write = |out: &mut String| {
            for (separator, value) in ["", " ", " "].into_iter().zip(point) {
                out.push_str(separator);
                push_number(out, value);
            }
        };
        self.xml.text_with(write).end();
    }

    /// Completes a `<loc_list>` that has been started.
    fn vertices(&mut self, vertices: &[Point]) {
        for (v, vertex) in (1..).zip(vertices) {
            self.xml.start("loc").integer("v", v);
            self.coordinates(*vertex);
        }
        self.xml.end();
    }

    pub(super) fn geometry(&mut self, geometry: &Geometry) {
        match geometry {
            Geometry::Point(point) => {
                self.xml.start("loc");
                self.coordinates(*point);
            }
            Geometry::Lines(lines) => {
                for (index, line) in (1..).zip(lines.iter()) {
                    self.xml.start("loc_list");
                    if lines.len() > 1 {
                        self.xml.integer("index", index);
                    }
                    self.vertices(line);
                }
            }
            Geometry::Mesh(mesh) => {
                self.xml.start("loc_list");
                self.vertices(&mesh.vertices);
                self.xml.start("face_list");
                for face in &mesh.faces {
                    self.xml.start("face");
                    for (name, corner) in ["v1", "v2", "v3", "v4"].into_iter().zip(face) {
                        self.xml.integer(name, corner + 1);
                    }
                    self.xml.end();
                }
                self.xml.end();
            }
        }
    }
}
