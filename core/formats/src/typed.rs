//! Values that a person types or a program sends, held to the same ranges as values in a file.

use crate::xml::{self, Cursor, Element, Tree};
use jointbase_model::limits;
use jointbase_model::schema::{Key, Kind, Node, Range, Scalar};
use jointbase_model::units::Quantity;
use jointbase_model::{Custom, Field, Geometry, Part, Partner, Selector, Stacking, Value};

pub(crate) const SOLVERS: &[&str] = &[
    "PAMCRASH",
    "LSDYNA",
    "PERMAS",
    "ABAQUS",
    "RADIOSS",
    "OPTISTRUCT",
    "NASTRAN",
    "FEMFAT",
];

type Checked = Result<(), String>;

fn demand(holds: bool, otherwise: impl Into<String>) -> Checked {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}

/// Reads the JSON of a value for `field`, in default units. `null` removes the field.
///
/// A custom attribute is `{"string": "shear"}`, `{"int_list": [1, 2]}` and so on, or just the text, number or list.
/// Partners are `["A", "B"]` or `"A, B"`.
pub fn typed(field: &Field, json: &serde_json::Value) -> Result<Value, String> {
    let read = || {
        let value = match short_form(field, json) {
            Some(value) => value,
            None => {
                Value::from_json(field.node, json).map_err(|error| misfit(field, json, &error))?
            }
        };
        let value = tidy(value);
        check_name(field)?;
        check(field, &value)?;
        Ok(value)
    };
    read().map_err(|problem: String| format!("{field}: {problem}"))
}

/// A custom attribute without its type, or partners as one text.
fn short_form(field: &Field, json: &serde_json::Value) -> Option<Value> {
    match field.node.kind() {
        Kind::Custom if !json.is_null() => {
            let tagged =
                |tag: &str| Value::from_json(field.node, serde_json::json!({ tag: json })).ok();
            [
                "string",
                "int",
                "real",
                "int_list",
                "real_list",
                "string_list",
            ]
            .into_iter()
            .find_map(tagged)
        }
        Kind::Partners => json.as_str()?.parse().ok().map(Value::Partners),
        _ => None,
    }
}

fn misfit(field: &Field, json: &serde_json::Value, error: &serde_json::Error) -> String {
    let wanted = match field.node.kind() {
        Kind::Attribute(Scalar::Real(..)) => "a number such as 5.5",
        Kind::Attribute(Scalar::Integer(_)) => "a whole number",
        Kind::Attribute(Scalar::Flag) => "true or false",
        Kind::Geometry => "a point [x, y, z], a list of polylines, or a mesh",
        _ => return error.to_string(),
    };
    format!(
        "{} is not {wanted}",
        jointbase_model::diagnostic::excerpt(&json.to_string())
    )
}

/// [`typed`] for people: text needs no quotes, and a value may be written as it is shown, such as `(1, 2, 3) mm`.
pub fn parse_typed(field: &Field, text: &str) -> Result<Value, String> {
    let as_json = |text: &str| serde_json::from_str(text).ok();
    let unit = if *field == Field::GEOMETRY {
        Some(Quantity::Length)
    } else {
        field.node.quantity()
    };
    let bare = unit
        .and_then(|unit| text.trim().strip_suffix(unit.default_symbol()))
        .unwrap_or(text);
    let list = format!(
        "[{}]",
        bare.trim().trim_start_matches('(').trim_end_matches(')')
    );
    let first = typed(field, &as_json(text).unwrap_or_else(|| text.into()));
    let others = [Some(text.into()), as_json(bare), as_json(&list)];
    first.or_else(|error| {
        others
            .iter()
            .flatten()
            .find_map(|json| typed(field, json).ok())
            .ok_or(error)
    })
}

/// Gives a value the form that it would have after an export and a push.
fn tidy(value: Value) -> Value {
    match value {
        Value::Text(text) => Value::text(text.trim_ascii()),
        Value::Custom(Custom::String(text)) => {
            Value::Custom(Custom::String(text.trim_ascii().into()))
        }
        Value::Custom(Custom::StringList(texts)) => Value::Custom(Custom::StringList(
            texts.iter().map(|text| text.trim_ascii().into()).collect(),
        )),
        Value::Spans(spans) => {
            let mut spans = spans.to_vec();
            spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
            Value::Spans(spans.into())
        }
        other => other,
    }
}

/// Whether `text` fits its limit and can be written as XML.
pub fn check_text(text: &str, limit: usize) -> Result<(), String> {
    demand(
        text.len() <= limit,
        format!("it is longer than the limit of {limit} bytes"),
    )?;
    xml::illegal_character(text).map_or(Ok(()), |(_, character)| {
        Err(format!("XML cannot hold U+{:04X}", u32::from(character)))
    })
}

fn check_word(word: &str) -> Checked {
    demand(
        !word.is_empty() && word.trim_ascii() == word,
        "a name must not be empty or padded",
    )?;
    check_text(word, limits::NAME_BYTES)
}

fn check_partner(partner: &Partner) -> Checked {
    partner.parts().iter().try_for_each(|part| match part {
        Part::Label { label, instance } => std::iter::once(label)
            .chain(instance)
            .try_for_each(|word| check_word(word)),
        Part::Pid(pid) => demand(
            (1..=limits::INTEGER).contains(pid),
            "a pid must be greater than 0",
        ),
        Part::Pname(name) => check_word(name),
    })
}

fn check_name(field: &Field) -> Checked {
    let mut element = field.node;
    while element != Node::TOP {
        if element.kind() == Kind::Keyed(Key::Region) {
            let label = field
                .selectors
                .get(element.keys() - 1)
                .map_or("", Selector::as_word);
            let is_region = matches!(
                label.as_bytes(),
                [b'A'..=b'C'] | [b'A'..=b'C', b'#', b'2' | b'3']
            );
            demand(is_region, "a region is A, B or C")?;
        }
        element = element.parent();
    }
    field
        .own_selectors()
        .iter()
        .map(Selector::as_word)
        .filter(|word| !word.is_empty())
        .try_for_each(check_word)?;
    match (field.node.kind(), field.own_selectors(), field.words()) {
        (Kind::Custom, _, ["jointbase", "", "ref"]) => {
            Err("this is the stamp, which is not data".into())
        }
        (Kind::Custom, _, [owner, _, key]) => demand(
            !owner.is_empty() && !key.is_empty(),
            "it needs an owner and a key",
        ),
        (Kind::Femdata, _, [solver, ..]) => demand(
            SOLVERS.contains(&solver),
            format!("a solver is one of {}", SOLVERS.join(", ")),
        ),
        (Kind::Contact, [a, b], _) => demand(a != b, "a contact needs two different partners"),
        (Kind::Alias(_), ..) => Err("only a group has this field".into()),
        (Kind::Partners, ..) => demand(
            field.node == Node::PARTNERS,
            "a connection in a region has the hemming's partners",
        ),
        _ => Ok(()),
    }
}

fn finite(numbers: impl IntoIterator<Item = f64>) -> Checked {
    demand(
        numbers
            .into_iter()
            .all(|number| Range::Any.holds_real(number)),
        "a number is too large",
    )
}

fn check(field: &Field, value: &Value) -> Checked {
    match (value, field.node.kind()) {
        (Value::Text(text), Kind::Attribute(Scalar::Choice(words))) => demand(
            words.contains(&text.as_str()),
            format!("it must be one of {}", words.join(", ")),
        ),
        (Value::Text(text), Kind::Attribute(Scalar::Name)) => check_word(text),
        (Value::Text(text), Kind::Attribute(Scalar::Label)) => check_text(text, limits::NAME_BYTES),
        (Value::Text(text), _) => check_text(text, limits::TEXT_BYTES),
        (Value::Integer(integer), _) => demand(
            (1..=limits::INTEGER).contains(integer),
            "it must be greater than 0",
        ),
        (Value::Real(real), Kind::Attribute(Scalar::Real(_, range))) => demand(
            range.holds_real(*real),
            format!("it must {}", range.demand()),
        ),
        (Value::Partners(partners), _) => {
            demand(
                partners.parts().count() <= limits::LIST_ITEMS,
                format!("the limit is {} parts", limits::LIST_ITEMS),
            )?;
            partners.iter().try_for_each(check_partner)
        }
        (Value::Geometry(geometry), _) => check_geometry(geometry),
        (Value::Direction(direction), _) => finite(*direction),
        (Value::Stacking(Stacking::Count(count)), _) => demand(
            (1..=limits::INTEGER).contains(count),
            "it must be greater than 0",
        ),
        (Value::Stacking(Stacking::Levels(levels)), _) => {
            demand(!levels.is_empty(), "it needs a level")
        }
        (Value::Spans(spans), _) => {
            demand(
                spans
                    .iter()
                    .all(|[from, to]| 0.0 <= *from && (*from as f32) < *to as f32),
                "a segment needs 0 <= from < to",
            )?;
            finite(spans.as_flattened().iter().copied())
        }
        (Value::Record(record), _) => {
            let mut required = field
                .node
                .children()
                .iter()
                .filter(|child| child.declaration().required);
            required.try_for_each(|child| {
                demand(
                    record.has(&(*child).into()),
                    format!("{} is missing", child.name()),
                )
            })?;
            demand(!record.is_empty(), "it is empty")?;
            record.iter().try_for_each(|(field, value)| {
                check(field, value).map_err(|why| format!("{}: {why}", field.node.name()))
            })
        }
        (Value::Custom(Custom::Several(all)), _) => {
            let is_first = |(index, custom): (usize, &Custom)| {
                all[..index]
                    .iter()
                    .all(|other| other.type_name() != custom.type_name())
            };
            demand(
                all.len() > 1 && all.iter().enumerate().all(is_first),
                "several values need a type each",
            )?;
            all.iter().try_for_each(check_custom)
        }
        (Value::Custom(custom), _) => check_custom(custom),
        (Value::Blocks(blocks), kind) => {
            demand(
                !blocks.is_empty() && (kind == Kind::Appdata || blocks.len() == 1),
                "it needs one XML element",
            )?;
            let name = field.own_selectors().last().map_or("", Selector::as_word);
            blocks
                .iter()
                .try_for_each(|block| check_block(block.xml(), name, kind))
        }
        _ => Ok(()),
    }
}

fn check_custom(custom: &Custom) -> Checked {
    match custom {
        Custom::Real(real) => finite(*real),
        Custom::RealList(reals) => finite(reals.iter().copied()),
        Custom::Int(Some(int)) => demand(
            int.unsigned_abs() <= limits::INTEGER.unsigned_abs(),
            "the number is too large",
        ),
        Custom::IntList(ints) => demand(
            ints.iter().all(|int| i32::try_from(*int).is_ok()),
            "a listed int must fit in 32 bits",
        ),
        Custom::Several(_) => Err("several values cannot nest".into()),
        _ => custom
            .items()
            .iter()
            .try_for_each(|text| check_text(text, limits::TEXT_BYTES)),
    }?;
    demand(
        !custom.type_name().ends_with("_list") || !custom.items().is_empty(),
        "a list needs a value",
    )
}

fn check_geometry(geometry: &Geometry) -> Checked {
    finite(geometry.vertices().flatten())?;
    demand(
        geometry.vertices().count() < limits::ELEMENTS / 4,
        "it has too many vertices",
    )?;
    match geometry {
        Geometry::Point(_) => Ok(()),
        Geometry::Lines(lines) => demand(
            !lines.is_empty() && lines.iter().all(|line| !line.is_empty()),
            "a line needs a point",
        ),
        Geometry::Mesh(mesh) => {
            let is_face = |face: &Vec<u32>| {
                let is_corner = |(index, corner): (usize, &u32)| {
                    (*corner as usize) < mesh.vertices.len() && !face[..index].contains(corner)
                };
                matches!(face.len(), 3 | 4) && face.iter().enumerate().all(is_corner)
            };
            demand(
                !mesh.faces.is_empty() && mesh.faces.iter().all(is_face),
                "a face needs three or four different vertices",
            )
        }
    }
}

fn check_block(block: &str, name: &str, kind: Kind) -> Checked {
    check_text(block, limits::BLOCK_BYTES)?;
    xml::check_well_formed(block).map_err(|malformed| malformed.message)?;
    let mut tree = Tree::default();
    let read = Cursor::open(block).and_then(|(mut cursor, tag)| tree.read(&mut cursor, tag));
    let element = read.map_err(|malformed| malformed.message)?;
    demand(
        element.offset() == 0 && xml::local_name(element.name()) == name,
        format!("it must be one <{name}> element"),
    )?;
    let fault = if kind == Kind::Femdata {
        femdata_faults(element).into_iter().next()
    } else {
        None
    };
    fault.map_or(Ok(()), |(_, message)| Err(message))
}

/// What is wrong with one solver's element in `<femdata>`, each with its offset.
pub(crate) fn femdata_faults(solver: Element<'_>) -> Vec<(usize, String)> {
    let mut faults = Vec::new();
    let mut demand = |element: Element<'_>, holds: bool, message: String| {
        faults.extend((!holds).then(|| (element.offset(), message)));
    };
    let is_bare = |element: Element<'_>| {
        let is_declaration = |name: &str| name.starts_with("xmlns:") || name.starts_with("xsi:");
        xml::is_blank(element.text())
            && element
                .attributes()
                .iter()
                .all(|attribute| is_declaration(attribute.name))
    };
    let name = jointbase_model::diagnostic::excerpt(solver.name());
    demand(
        solver,
        SOLVERS.contains(&solver.name()),
        format!(
            "<{name}> is not a solver; <femdata> knows {}",
            SOLVERS.join(", ")
        ),
    );
    demand(
        solver,
        is_bare(solver),
        format!("<{name}> takes no attributes and no text"),
    );
    for entity in solver.children() {
        let mut names = entity.children().map(Element::name);
        let is_entity = names.next() == Some("TYPE")
            && names.next() == Some("ID")
            && names.all(|name| name == "ID");
        let message = format!(
            "<{name}> holds only <entity> elements, each with one <TYPE> and then at least one <ID>"
        );
        demand(
            entity,
            entity.name() == "entity" && is_entity && is_bare(entity),
            message,
        );
    }
    faults
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(field: &str, text: &str) -> Result<String, String> {
        parse_typed(&field.parse().unwrap(), text).map(|value| value.to_json().to_string())
    }

    #[test]
    fn text_needs_no_quotes() {
        assert_eq!(parse("label", "17").unwrap(), r#""17""#);
        assert_eq!(parse("spotweld.diameter", "6.5").unwrap(), "6.5");
        assert_eq!(parse("custom.planning.gun", "7").unwrap(), r#"{"int":7}"#);
        assert_eq!(
            parse("custom.planning.gun", "C 7").unwrap(),
            r#"{"string":"C 7"}"#
        );
        assert_eq!(
            parse("custom.cae.load", "[1, 2.5]").unwrap(),
            r#"{"real_list":[1.0,2.5]}"#
        );
    }

    #[test]
    fn nothing_gets_in_that_an_export_could_not_hold() {
        for (field, text, cause) in [
            ("spotweld.diameter", "0", "greater than 0"),
            ("spotweld.technology", "glue", "one of resistance"),
            ("label", "a\u{1}b", "U+0001"),
            ("geometry", "[1, 2]", "a point"),
            (
                "geometry",
                r#"{"vertices": [[0,0,0]], "faces": [[0,1,2]]}"#,
                "three or four",
            ),
            ("custom.jointbase.ref", "x", "the stamp"),
            ("appdata.cae.ANSA", r#"["<ANSA>"]"#, "cut short"),
            (
                "appdata.cae.ANSA",
                r#"["<?xml version='1.0'?><ANSA/>"]"#,
                "one <ANSA> element",
            ),
            (
                "femdata.NASTRAN",
                r#"["<NASTRAN><x/></NASTRAN>"]"#,
                "<entity>",
            ),
            ("hemming.region[D].fill_percentage", "5", "A, B or C"),
            (
                "seamweld.i_weld.weld_position[1].segments",
                r#"{"length": 5}"#,
                "num_segments is missing",
            ),
        ] {
            let error = parse(field, text).unwrap_err();
            assert!(error.contains(cause), "{field}: {error}");
        }
    }

    #[test]
    fn a_value_can_be_typed_as_it_is_shown() {
        let read = |field: &str, text| {
            parse_typed(&field.parse().unwrap(), text)
                .ok()
                .map(|value| value.to_string())
        };
        for (field, text, value) in [
            ("geometry", "(1, -2.5, 3) mm", "(1, -2.5, 3)"),
            ("geometry", "1,2,3", "(1, 2, 3)"),
            ("spotweld.diameter", "5.5 mm", "5.5"),
            ("partners", "B, A", "A and B"),
            ("label", "5 mm", "\"5 mm\""),
        ] {
            assert_eq!(read(field, text).as_deref(), Some(value));
        }
        assert_eq!(
            [
                read("spotweld.diameter", "5 m"),
                read("spotweld.diameter", "5,5"),
                read("geometry", "1,2")
            ],
            [None, None, None]
        );
    }
}
