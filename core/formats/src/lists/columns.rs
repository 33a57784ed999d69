//! What the columns of a weld list mean, by their English or German headings.

use super::table::{Row, plain};
use jointbase_model::Field;
use jointbase_model::diagnostic::excerpt;
use jointbase_model::schema::Node;
use jointbase_model::units::{Quantity, Units};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Meaning {
    /// The stamp of an export.
    Stamp,
    /// The label, unless another column is.
    Id,
    Type,
    /// One axis of the place, or of a direction with this name.
    Axis(Option<&'static str>, usize),
    /// Something that several types have under one name.
    Parameter(&'static str),
    Part,
    Pid,
    Sheets,
    Field(Field),
    /// A custom attribute with this key.
    Other(String),
    Ignored,
}

#[derive(Clone, Debug)]
pub(super) struct Column {
    pub meaning: Meaning,
    pub units: Units,
}

pub(super) const NORMAL: &str = "normal_direction";
pub(super) const TANGENT: &str = "tangential_direction";

/// `#` is the letter of an axis.
const AXES: [(Option<&str>, &str); 3] = [
    (
        None,
        "# #pos pos# #position position# #coord #coordinate coord# #koordinate koordinate# #koord #wert #loc loc# location#",
    ),
    (
        Some(NORMAL),
        "n# normal# #normal normale# normalenvektor# normaldirection# #dir dir# richtung# vector# vektor#",
    ),
    (
        Some(TANGENT),
        "t# tangent# #tangent tangente# tangentialdirection#",
    ),
];

/// The names of types, as a list's cells have them.
const TYPES: [(&str, &str); 12] = [
    (
        "spotweld",
        "spot spotweld spotwelds weldspot weld weldpoint resistancespot resistancespotweld rsw wspot sw schweisspunkt punktschweissung punkt wps widerstandspunkt",
    ),
    ("rivet", "rivet niet niete"),
    (
        "rivet/self_piercing",
        "spr selfpiercingrivet stanzniet stanzniete halbhohlstanzniet",
    ),
    ("rivet/blind", "blindrivet blindniet blindniete"),
    ("threaded_connection/bolt", "bolt bolzen"),
    ("threaded_connection/screw", "screw schraube"),
    (
        "threaded_connection/screw/flow_drilled",
        "fds flowdrillscrew flowdrilledscrew fliesslochschraube",
    ),
    ("clinch", "clinch clinchpoint clinchen clinchpunkt"),
    ("gumdrop", "gumdrop dollop klebepunkt"),
    ("clip", "clip klipp"),
    ("nail", "nail nagel"),
    ("heat_stake", "heatstake heissniet"),
];

fn among(names: &str, name: &str) -> bool {
    names
        .split(' ')
        .any(|known| known == name || (known.contains("ue") && plain(known) == name))
}

pub(super) fn type_named(text: &str) -> Result<Node, String> {
    let name = plain(text);
    let own = Node::types().find(|node| plain(node.type_name()) == name);
    let usual = || Node::TOP.type_named(TYPES.iter().find(|(_, names)| among(names, &name))?.0);
    own.or_else(usual).ok_or_else(|| {
        format!(
            "\"{}\" is not a type, such as spotweld, rivet/blind, screw, clinch or gumdrop",
            excerpt(text)
        )
    })
}

fn usual(name: &str) -> Option<Meaning> {
    let axis = |(index, letter): (usize, char)| {
        let found = AXES
            .iter()
            .find(|(_, names)| among(names, &name.replacen(letter, "#", 1)))?;
        Some(Meaning::Axis(found.0, index))
    };
    let (stem, is_numbered) = (
        name.trim_end_matches(|c: char| c.is_ascii_digit()),
        name.ends_with(|c: char| c.is_ascii_digit()),
    );
    let lettered = name.strip_suffix(['a', 'b', 'c', 'd']).unwrap_or_default();
    let parts = "part connectedpart partner partnumber partno partname sheet component teil bauteil blech fugepartner teilenummer sachnummer";
    Some(match name {
        "ref" => Meaning::Stamp,
        "ident" => Meaning::Field(Field::IDENT),
        "partners" => Meaning::Field(Field::PARTNERS),
        _ if among(
            "label name weldname pointname jointname bezeichnung benennung punktname",
            name,
        ) =>
        {
            Meaning::Field(Field::LABEL)
        }
        _ if among(
            "id no nr number nummer weldid weldno weldnumber pointid spotid jointid punktid punktnr punktnummer schweisspunkt schweisspunktnr schweisspunktnummer",
            name,
        ) =>
        {
            Meaning::Id
        }
        _ if among(
            "type typ art weldtype jointtype connectiontype process verfahren fugeart fugeverfahren verbindungsart verbindungstyp",
            name,
        ) =>
        {
            Meaning::Type
        }
        _ if among(
            "diameter dia diam nugget nuggetdiameter welddiameter durchmesser punktdurchmesser linsendurchmesser ø",
            name,
        ) =>
        {
            Meaning::Parameter("diameter")
        }
        _ if among("torque drehmoment anzugsmoment", name) => Meaning::Parameter("torque"),
        _ if among(
            "sheets layers numberofsheets numberofsheetswelded noofsheets nsheets sheetcount blechanzahl anzahlbleche lagen anzahllagen",
            name,
        ) =>
        {
            Meaning::Sheets
        }
        _ if stem == "pid" => Meaning::Pid,
        _ if (among(parts, stem) && (is_numbered || stem == "part")) || among(parts, lettered) => {
            Meaning::Part
        }
        _ => return (0..).zip("xyz".chars()).find_map(axis),
    })
}

/// A heading's meaning, if it is a usual one or a field's name.
fn known(name: &str) -> Option<Meaning> {
    let field = || {
        name.parse()
            .or_else(|_| name.to_lowercase().parse())
            .ok()
            .filter(Field::fits_a_cell)
            .map(Meaning::Field)
    };
    if name.to_lowercase().starts_with("custom.") {
        field()
    } else {
        usual(&plain(name)).or_else(field)
    }
}

/// Parts `X [mm]` or `x (m)` into name and unit.
fn without_unit(heading: &str) -> (&str, Option<&str>) {
    let bracketed = heading
        .strip_suffix([']', ')'])
        .and_then(|rest| rest.rsplit_once(['[', '(']));
    let suffixed = || {
        heading
            .rsplit_once([' ', '_', '/'])
            .filter(|(_, unit)| unit.eq_ignore_ascii_case("mm"))
    };
    bracketed
        .or_else(suffixed)
        .map_or((heading, None), |(name, unit)| {
            (name.trim().trim_end_matches(" in"), Some(unit.trim()))
        })
}

/// Headings with the meanings that the user has given them.
#[derive(Debug, Default)]
pub(super) struct Map(Vec<(String, String)>);

impl Map {
    /// Pairs `HEADING=MEANING`, with line breaks or commas between them.
    pub fn parse(text: &str) -> Result<Self, String> {
        let split = |line| {
            if str::split(line, ',').all(|pair| pair.contains('=')) {
                str::split(line, ',').collect()
            } else {
                vec![line]
            }
        };
        let pair = |pair: &str| {
            pair.rsplit_once('=')
                .map(|(a, b)| (a.trim().into(), b.trim().into()))
                .ok_or(format!(
                    "the map's \"{}\" must be HEADING=MEANING",
                    excerpt(pair)
                ))
        };
        text.lines()
            .flat_map(split)
            .map(pair)
            .collect::<Result<_, _>>()
            .map(Self)
    }

    fn meaning(&self, heading: &str) -> Option<Meaning> {
        let is_it = |name: &str| {
            [heading, without_unit(heading).0]
                .iter()
                .any(|own| plain(own) == plain(name))
        };
        let meant = |name: &str| {
            if name.eq_ignore_ascii_case("ignore") {
                Some(Meaning::Ignored)
            } else {
                known(name)
            }
        };
        // A pair that makes sense only the other way round is taken that way.
        let pairs = self
            .0
            .iter()
            .map(|(a, b)| if meant(b).is_some() { (a, b) } else { (b, a) });
        pairs
            .filter(|(name, _)| is_it(name))
            .find_map(|(_, meaning)| meant(meaning))
    }

    pub fn check(&self, header: &Row) -> Result<(), String> {
        let is_used = |pair: &&(String, String)| {
            header
                .cells
                .iter()
                .any(|cell| Self(vec![(*pair).clone()]).meaning(&cell.text).is_some())
        };
        self.0.iter().find(|pair| !is_used(pair)).map_or(Ok(()), |(heading, meaning)| {
            Err(format!("the map's {heading}={meaning} needs a heading of the list, and a meaning such as x, label, part, pid, ignore or a field"))
        })
    }

    pub fn column(&self, heading: &str) -> Result<Column, String> {
        let (name, unit) = without_unit(heading);
        let whole = heading
            .parse()
            .ok()
            .filter(|field: &Field| field.node == Node::CUSTOM)
            .map(Meaning::Field);
        let other = || {
            Meaning::Other(
                heading
                    .split_whitespace()
                    .collect::<Vec<_>>()
                    .join(" ")
                    .to_lowercase(),
            )
        };
        let mut column = Column {
            meaning: self
                .meaning(heading)
                .or(whole)
                .or_else(|| known(name))
                .unwrap_or_else(other),
            units: Units::default(),
        };
        let quantity = match &column.meaning {
            Meaning::Axis(None, _) | Meaning::Parameter("diameter") => Some(Quantity::Length),
            Meaning::Parameter(_) => Some(Quantity::Torque),
            Meaning::Field(field) => field.node.quantity(),
            _ => None,
        };
        if let Some((quantity, unit)) = quantity.zip(unit) {
            let symbol = quantity
                .symbols()
                .iter()
                .find(|symbol| symbol.eq_ignore_ascii_case(unit));
            let unknown = || {
                format!(
                    "the unit \"{}\" is not one of {}",
                    excerpt(unit),
                    quantity.symbols().join(", ")
                )
            };
            column.units.choose(quantity, symbol.ok_or_else(unknown)?);
        }
        Ok(column)
    }

    /// How many headings of a row are known, if they are enough to find a connection by.
    pub fn score(&self, row: &Row) -> usize {
        let meaning = |heading: &str| {
            self.meaning(heading)
                .or_else(|| known(without_unit(heading).0))
        };
        let meanings = Vec::from_iter(
            row.cells
                .iter()
                .take(jointbase_model::limits::LIST_ITEMS)
                .filter_map(|cell| meaning(&cell.text)),
        );
        let finds = |meaning: &Meaning| {
            matches!(
                meaning,
                Meaning::Stamp | Meaning::Id | Meaning::Axis(None, _)
            ) || *meaning == Meaning::Field(Field::LABEL)
        };
        if meanings.iter().any(finds) {
            meanings.len()
        } else {
            0
        }
    }
}
