//! One row of a weld list, as a connection.

use foldhash::HashMap;
use serde_json::json;

use super::WeldList;
use crate::lists::cell::{Cell, Decimals};
use crate::lists::columns::{Column, Meaning, type_named};
use crate::lists::entry::{Entry, pid};
use crate::lists::export::{cell_of, unguarded};
use crate::lists::table::Row;
use crate::typed;
use jointbase_model::diagnostic::{Diagnostics, excerpt};
use jointbase_model::limits;
use jointbase_model::schema::{Kind, Scalar};
use jointbase_model::units::Quantity;
use jointbase_model::{Connection, Custom, Field, Fields, Geometry, Part, Point, Stamp, Value};

pub(super) struct RowReader<'a> {
    pub list: &'a WeldList,
    pub row: &'a Row,
    pub decimals: Decimals,
    pub owner: &'a str,
    /// The connection as it was exported, if the row is stamped.
    pub base: &'a Fields,
}

impl<'a> RowReader<'a> {
    /// The cell that has this meaning, unless it is empty. Messages are about it from now on.
    fn cell(&self, meaning: &Meaning, entry: &mut Entry<'_>) -> Option<&'a Cell> {
        let index = self.list.index(meaning)?;
        entry.at = self.row.position(index);
        self.row.cell(index)
    }

    pub fn read(
        mut self,
        known: &'a HashMap<Stamp, Fields>,
        diagnostics: &mut Diagnostics,
    ) -> Connection {
        let mut entry = Entry::new(self.row.position(0), diagnostics);
        if let Some(cell) = self.cell(&Meaning::Stamp, &mut entry) {
            let stamp = cell.text.parse().map_err(|()| {
                format!(
                    "\"{}\" is not the stamp of an export; leave it empty for a new row",
                    excerpt(&cell.text)
                )
            });
            entry.connection.stamp = entry.checked(stamp);
            self.base = entry
                .connection
                .stamp
                .and_then(|stamp| known.get(&stamp))
                .unwrap_or(Fields::NONE);
        }
        let stated = self
            .cell(&Meaning::Type, &mut entry)
            .and_then(|cell| entry.checked(type_named(&cell.text)));
        entry.connection.is_type_assumed = stated.is_none() && self.base.is_empty();
        if let Some(name) = stated
            .or(self.base.connection_type())
            .map(|node| node.type_name())
            .or(self.base.is_empty().then_some("spotweld"))
        {
            entry.set_type(name);
        }
        for direction in [
            None,
            Some(crate::lists::columns::NORMAL),
            Some(crate::lists::columns::TANGENT),
        ] {
            self.vector(direction, &mut entry);
        }
        for index in 0..self.row.cells.len().max(self.list.columns.len()) {
            entry.at = self.row.position(index);
            self.value(index, &mut entry);
        }
        self.parts(&mut entry);
        let mut connection = entry.finish();
        // With neither a type nor a place, a row may be of any dimension.
        if connection.is_type_assumed && connection.fields.geometry().is_none() {
            connection.dimension = None;
        }
        connection
    }

    fn vector(&self, direction: Option<&'static str>, entry: &mut Entry<'_>) {
        let indices = [0, 1, 2].map(|axis| self.list.index(&Meaning::Axis(direction, axis)));
        let node = direction.and_then(|name| entry.fields().connection_type()?.parameter(name));
        let field = node
            .map(Field::from)
            .or(direction.is_none().then_some(Field::GEOMETRY));
        let exported = field.as_ref().and_then(|field| self.base.get(field));
        entry.at = indices[0].and_then(|index| self.row.position(index));
        if indices
            .iter()
            .all(|index| index.and_then(|index| self.row.cell(index)).is_none())
        {
            if let (
                Some(field),
                Some(Value::Direction(_) | Value::Geometry(Geometry::Point(_))),
                Some(_),
            ) = (&field, exported, indices[0])
            {
                self.emptied(field, entry);
            }
            return;
        }
        let numbers = indices.map(|index| {
            entry.at = index
                .and_then(|index| self.row.position(index))
                .or(entry.at);
            let cell = index
                .and_then(|index| self.row.cell(index))
                .ok_or_else(|| "one of x, y and z is missing".to_owned());
            let number = entry.checked(cell.and_then(|cell| self.decimals.number(cell)))?;
            Some(
                self.list.columns[index?]
                    .units
                    .to_default(direction.is_none().then_some(Quantity::Length), number),
            )
        });
        let [Some(x), Some(y), Some(z)] = numbers else {
            return;
        };
        let vector: Point = [x, y, z];
        match direction {
            None if entry
                .fields()
                .dimension()
                .is_some_and(|dimension| dimension != jointbase_model::Dimension::Point) =>
            {
                entry.fault("x, y and z place a point, and this type is a line or a face".into());
            }
            None => entry.set(Field::GEOMETRY, json!(vector)),
            Some(_) if vector == [0.0; 3] && exported.is_none() => {}
            Some(name) => entry.set_parameter(name, json!(vector), self.owner),
        }
    }

    fn emptied(&self, field: &Field, entry: &mut Entry<'_>) {
        entry.warn(format!("the cell of {field} has been emptied, which removes nothing; an edit can unset the field"));
    }

    fn value(&self, index: usize, entry: &mut Entry<'_>) {
        let (column, cell) = (self.list.columns.get(index), self.row.cell(index));
        let field = match column.map(|column| &column.meaning) {
            Some(Meaning::Field(field)) => field.clone(),
            Some(Meaning::Other(key)) if !key.is_empty() => Field::custom(self.owner, "", key),
            Some(Meaning::Id)
                if cell.is_some_and(|cell| cell.text.parse::<u32>().is_ok_and(|id| id > 0)) =>
            {
                Field::IDENT
            }
            Some(Meaning::Id) => Field::custom(self.owner, "", "id"),
            Some(Meaning::Parameter(name)) => {
                let node = entry
                    .fields()
                    .connection_type()
                    .and_then(|stated| stated.parameter(name));
                node.map_or_else(|| Field::custom(self.owner, "", name), Field::from)
            }
            None | Some(Meaning::Other(_)) if cell.is_some() => {
                return entry.fault(
                    "this cell has no heading; if a delimiter stands inside a value, put that in double quotes".into(),
                );
            }
            _ => return,
        };
        let exported = self
            .base
            .get(&field)
            .and_then(|value| Some((value, cell_of(value)?)));
        let (Some(column), Some(cell)) = (column, cell) else {
            let was_shown = exported.is_some_and(|(value, old)| {
                !old.text.is_empty() && !matches!(value, Value::Geometry(Geometry::Point(_)))
            });
            return if was_shown && entry.fields().type_admits(&field) {
                self.emptied(&field, entry)
            };
        };
        let cell = Cell {
            text: unguarded(&cell.text).into(),
            number: cell.number,
        };
        let untouched = exported
            .as_ref()
            .filter(|(_, old)| self.is_untouched(&cell, old, entry));
        match untouched {
            // A value of the old type, in a row whose type was changed, goes with that type.
            Some(_) if !entry.fields().type_admits(&field) => {}
            Some((value, _)) => self.put(field, value.to_json(), entry),
            _ if !entry.fields().type_admits(&field) && !entry.connection.is_type_assumed => {
                entry.fault(format!("this row's type has no {field}"))
            }
            _ => {
                let value = self.parse(&field, column, &cell, self.base.get(&field));
                entry
                    .checked(value)
                    .into_iter()
                    .for_each(|value| self.put(field.clone(), value, entry));
            }
        }
    }

    /// Two columns can come to one field, as `Station` and `custom.planning.station` do. The one that was edited counts.
    fn put(&self, field: Field, value: serde_json::Value, entry: &mut Entry<'_>) {
        let earlier = entry.fields().get(&field).cloned();
        entry.set(field.clone(), value);
        let later = entry.fields().get(&field).cloned();
        let Some((earlier, later)) = earlier
            .zip(later)
            .filter(|(earlier, later)| !earlier.same(later))
        else {
            return;
        };
        match self.base.get(&field) {
            Some(exported) if exported.same(&later) => entry.fields().set(field, earlier),
            Some(exported) if exported.same(&earlier) => {}
            _ => entry.fault(format!(
                "two columns give {field}, as {earlier} and as {later}"
            )),
        }
    }

    /// Whether a spreadsheet has only made a number of a text, as 7 of 007.
    fn is_respelt(&self, cell: &Cell, old: &Cell) -> bool {
        if old.number.is_some() {
            return false;
        }
        let as_number = old.text.parse::<f64>().ok();
        as_number
            .zip(self.decimals.number(cell).ok())
            .is_some_and(|(old, new)| {
                old == new
                    || (old.abs() >= 1e11
                        && cell.text.contains('E')
                        && (old / new - 1.0).abs() < 1e-2)
            })
    }

    fn is_untouched(&self, cell: &Cell, old: &Cell, entry: &mut Entry<'_>) -> bool {
        let is_respelt = cell.text != old.text && self.is_respelt(cell, old);
        if is_respelt {
            entry.warn(format!(
                "\"{}\" is taken for a spreadsheet's spelling of \"{}\", which stays",
                excerpt(&cell.text),
                excerpt(&old.text)
            ));
        }
        is_respelt
            || cell.text == old.text
            || old
                .number
                .is_some_and(|number| self.decimals.number(cell) == Ok(number))
    }

    /// A custom attribute keeps the type that it was exported with, where the cell allows it.
    fn parse(
        &self,
        field: &Field,
        column: &Column,
        cell: &Cell,
        exported: Option<&Value>,
    ) -> Result<serde_json::Value, String> {
        let number = || {
            self.decimals
                .number(cell)
                .map_err(|problem| format!("{field}: {problem}"))
        };
        Ok(
            match (field.node.kind(), exported.and_then(Value::as_custom)) {
                (Kind::Custom, Some(Custom::String(_))) => {
                    json!(Custom::String(cell.text.as_str().into()))
                }
                (Kind::Custom, Some(Custom::Real(_))) if number().is_ok() => {
                    json!(Custom::Real(number().ok()))
                }
                (Kind::Custom, Some(_)) if cell.text.starts_with(['[', '{']) => {
                    typed::parse_typed(field, &cell.text)?.to_json()
                }
                (Kind::Custom, _) => json!(self.decimals.custom(cell)),
                (Kind::Attribute(Scalar::Real(quantity, _)), _) => {
                    column.units.to_default(quantity, number()?).into()
                }
                (Kind::Attribute(Scalar::Flag), _)
                    if ["true", "wahr", "yes", "ja", "1"].contains(&&*cell.text.to_lowercase()) =>
                {
                    true.into()
                }
                (Kind::Attribute(Scalar::Flag), _)
                    if ["false", "falsch", "no", "nein", "0"]
                        .contains(&&*cell.text.to_lowercase()) =>
                {
                    false.into()
                }
                (Kind::Attribute(Scalar::Choice(_)), _) => cell.text.to_lowercase().into(),
                (
                    Kind::Attribute(Scalar::Text | Scalar::Label | Scalar::Name | Scalar::Partner),
                    _,
                ) => cell.text.as_str().into(),
                (Kind::Partners, _) => json!(cell.text.parse::<jointbase_model::Partners>()?),
                _ => typed::parse_typed(field, &cell.text)?.to_json(),
            },
        )
    }

    fn parts(&self, entry: &mut Entry<'_>) {
        let mut parts = Vec::new();
        for (index, column) in self.list.columns.iter().enumerate() {
            let Some(cell) = self.row.cell(index).filter(|cell| cell.text != "-") else {
                continue;
            };
            entry.at = self.row.position(index);
            match column.meaning {
                Meaning::Part => parts.push((Part::labelled(unguarded(&cell.text)), true)),
                Meaning::Pid if cell.text != "0" => {
                    parts.extend(entry.checked(pid(&cell.text)).map(|part| (part, false)))
                }
                _ => {}
            }
        }
        if parts.iter().any(|(_, is_label)| *is_label)
            && parts.iter().any(|(_, is_label)| !is_label)
        {
            return entry.fault(
                "the row names parts and pids, which may be the same ones; map one kind of column to ignore".into(),
            );
        }
        let count = |cell: &Cell| {
            self.decimals
                .number(cell)
                .map(|count| count.clamp(0.0, limits::LIST_ITEMS as f64) as usize)
        };
        let sheets = self
            .cell(&Meaning::Sheets, entry)
            .and_then(|cell| entry.checked(count(cell)));
        match (entry.fields().partners().map(|partners| partners.len()), parts.is_empty()) {
            (None, false) => entry.set_parts(parts.into_iter().map(|(part, _)| part).collect(), sheets),
            (Some(_), false) => entry
                .fault("the row has partners, and parts in other columns too; map one kind of column to ignore".into()),
            (named, true) => entry
                .set_sheets(sheets, named.or(self.base.partners().map(|partners| partners.len())).unwrap_or_default()),
        }
    }
}
