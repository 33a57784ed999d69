//! One cell of a table, and the numbers in cells as people write them.

use crate::numbers::may_group_thousands;
use jointbase_model::Custom;
use jointbase_model::diagnostic::excerpt;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Cell {
    pub text: String,
    /// A workbook says which of its cells are numbers, and leaves no doubt of their value.
    pub number: Option<f64>,
}

impl Cell {
    pub fn text(text: &str) -> Self {
        Self {
            text: text.trim().into(),
            number: None,
        }
    }
}

/// What a file uses as its decimal mark, if it shows that.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Decimals(pub Option<char>);

/// The decimal mark of a number in which that is plain.
fn mark_in(text: &str) -> Option<char> {
    let last = text.chars().rfind(|c| matches!(c, '.' | ','))?;
    let other = if last == '.' { ',' } else { '.' };
    let is_plain = text.matches(last).count() == 1
        && (text.contains(other) || !may_group_thousands(text, last));
    (is_plain && read(text, last).is_some()).then_some(last)
}

/// Reads a number whose decimal mark is known. Other marks must stand between groups of three digits.
fn read(text: &str, mark: char) -> Option<f64> {
    let text = text.replace('\u{2212}', "-");
    let (whole, fraction) = text
        .split_once(mark)
        .map_or((&*text, None), |(whole, fraction)| (whole, Some(fraction)));
    let mut groups = whole.split(['.', ',', ' ', '\u{A0}', '\u{202F}', '\'', '’']);
    let first = groups.next()?;
    let digits = first.trim_start_matches(['+', '-']);
    let is_grouped = (1..=3).contains(&digits.len())
        && !digits.starts_with('0')
        && groups.clone().all(|group| group.len() == 3);
    let whole =
        (first == whole || is_grouped).then(|| first.to_owned() + &groups.collect::<String>())?;
    let plain = fraction.map_or(whole.clone(), |fraction| format!("{whole}.{fraction}"));
    plain.parse().ok().filter(|number: &f64| number.is_finite())
}

impl Decimals {
    /// `usual` counts where no cell shows the mark. Where they show both, nothing counts.
    pub fn of<'a>(cells: impl Iterator<Item = &'a Cell>, usual: Option<char>) -> Self {
        let mut marks = cells
            .filter(|cell| cell.number.is_none())
            .filter_map(|cell| mark_in(&cell.text));
        Self(marks.next().map_or(usual, |first| {
            marks.all(|mark| mark == first).then_some(first)
        }))
    }

    pub fn number(self, cell: &Cell) -> Result<f64, String> {
        let (text, shown) = (&cell.text, excerpt(&cell.text));
        let readings = ['.', ','].map(|mark| read(text, mark));
        match (cell.number, readings, self.0) {
            (Some(number), ..) | (_, [Some(number), None] | [None, Some(number)], _) => Ok(number),
            (_, [None, None], _) => Err(format!("\"{shown}\" is not a number")),
            (_, [Some(a), Some(b)], mark) if a == b || mark.is_some() => {
                Ok(if mark == Some(',') { b } else { a })
            }
            (_, [Some(a), Some(b)], _) => Err(format!(
                "\"{shown}\" can be {a} or {b}; write it without a mark for thousands, or with a fourth decimal"
            )),
        }
    }

    /// A cell as a custom attribute. A number with leading zeros or an exponent is a name, and stays text.
    pub fn custom(self, cell: &Cell) -> Custom {
        let digits = cell.text.strip_prefix('-').unwrap_or(&cell.text).as_bytes();
        let is_name = matches!(digits, [b'0', b'0'..=b'9', ..])
            || digits.len() > 15
            || !digits
                .iter()
                .all(|b| b.is_ascii_digit() || b".,".contains(b));
        let has_one_mark = cell.text.matches(['.', ',']).count() < 2
            && cell
                .text
                .chars()
                .all(|c| !".,".contains(c) || self.0.is_none_or(|mark| mark == c));
        let mut number = cell.number;
        if number.is_none() && !is_name && has_one_mark {
            number = self.number(cell).ok();
        }
        match number {
            Some(number) if number.fract() == 0.0 && number.abs() < 1e15 => {
                Custom::Int(Some(number as i64))
            }
            Some(number) => Custom::Real(Some(number)),
            None => Custom::String(cell.text.as_str().into()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rest_of_the_file_settles_what_one_number_leaves_open() {
        let number =
            |text, other| Decimals::of([Cell::text(other)].iter(), None).number(&Cell::text(text));
        assert_eq!(
            [
                number("1,234", "0,5"),
                number("1,234", "0.5"),
                number("1.234,5", "")
            ],
            [Ok(1.234), Ok(1234.0), Ok(1234.5)]
        );
        assert_eq!(
            [
                number("−1 234.5", ""),
                number("0,125", ""),
                number("5.", ""),
                number("1e3", "")
            ],
            [Ok(-1234.5), Ok(0.125), Ok(5.0), Ok(1e3)]
        );
        assert!(number("1,234", "7").unwrap_err().contains("1234 or 1.234"));
        assert!(
            ["1,2,3", "1 2", "NaN", "inf", "5 mm", ""]
                .into_iter()
                .all(|text| number(text, "").is_err())
        );
    }
}
