//! Validation properties: figures that must come out the same whenever the content is read again.
//!
//! Packages hold these, so how they are worked out is fixed. `how-to-read.txt` says the same in words.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use glam::DVec3;
use jointbase_model::structure::Items;
use jointbase_model::{Bounds, Fields, Partners, Point};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Property {
    pub value: f64,
    pub tolerance: f64,
    pub unit: Option<String>,
}

pub(super) type Properties = BTreeMap<String, Property>;

fn mean(points: impl Iterator<Item = Point> + Clone) -> Point {
    let sum: DVec3 = points.clone().map(DVec3::from).sum();
    (sum * (1.0 / points.count().max(1) as f64)).into()
}

pub(super) fn of<'a>(
    connections: impl Iterator<Item = &'a Fields> + Clone,
    structure: &Items,
) -> Properties {
    let mut all = Properties::new();
    let mut add = |name: String, value: f64, unit: Option<&str>| {
        let tolerance = unit.map_or(0.0, |_| {
            if name.starts_with("centroid") {
                1e-6
            } else {
                1e-3
            }
        });
        all.entry(name)
            .or_insert(Property {
                value: 0.0,
                tolerance,
                unit: unit.map(String::from),
            })
            .value += value;
    };
    let geometries = connections.clone().filter_map(Fields::geometry);
    let parts = BTreeSet::from_iter(
        connections
            .clone()
            .filter_map(Fields::partners)
            .flat_map(Partners::parts),
    );
    let usages = structure
        .values()
        .flat_map(|item| item.keys())
        .filter(|field| field.starts_with("usages."));
    add(
        "connections".into(),
        connections.clone().count() as f64,
        None,
    );
    add("joined parts".into(), parts.len() as f64, None);
    add(
        "parts of the structure".into(),
        structure
            .keys()
            .filter(|key| key.starts_with("part "))
            .count() as f64,
        None,
    );
    add("assembly nodes".into(), usages.count() as f64, None);
    for (name, family, unit) in [
        ("seam length", "seamweld", "mm"),
        ("adhesive length", "adhesive_line", "mm"),
        ("adhesive area", "adhesive_face", "mm2"),
    ] {
        let own = connections.clone().filter(|fields| {
            fields
                .connection_type()
                .is_some_and(|node| node.family().name() == family)
        });
        add(
            name.into(),
            own.filter_map(Fields::geometry)
                .map(|geometry| geometry.length() + geometry.area())
                .sum(),
            Some(unit),
        );
    }
    for fields in connections {
        add(
            format!(
                "connections of type {}",
                fields
                    .connection_type()
                    .map_or("none", |node| node.type_name())
            ),
            1.0,
            None,
        );
        add(
            format!(
                "connections between {}",
                fields.partners().cloned().unwrap_or_default()
            ),
            1.0,
            None,
        );
    }
    if let Some(Bounds { min, max }) =
        Bounds::of(geometries.clone().flat_map(|geometry| geometry.vertices()))
    {
        let centroid = mean(geometries.map(|geometry| mean(geometry.vertices())));
        for (name, point) in [
            ("centroid", centroid),
            ("bounding box min", min),
            ("bounding box max", max),
        ] {
            "xyz"
                .chars()
                .zip(point)
                .for_each(|(axis, value)| add(format!("{name} {axis}"), value, Some("mm")));
        }
    }
    all
}

pub(super) fn problems(recorded: &Properties, found: &Properties) -> Vec<String> {
    let problem = |name: &String| {
        let [was, is] =
            [recorded, found].map(|all| all.get(name).map_or(0.0, |property| property.value));
        let tolerance = found.get(name).map_or(0.0, |property| property.tolerance);
        ((was - is).abs() > tolerance).then(|| {
            format!("the validation property \"{name}\" was recorded as {was}, and is {is}")
        })
    };
    BTreeSet::from_iter(recorded.keys().chain(found.keys()))
        .into_iter()
        .filter_map(problem)
        .collect()
}
