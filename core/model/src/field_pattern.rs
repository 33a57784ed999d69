//! How settings and users name several fields at once.

use super::Field;
use crate::schema::Node;

/// A field's name, with or without its keys; or the start of one, up to a dot; `*` is any text.
#[derive(Clone, Copy, Debug)]
pub struct FieldPattern<'a>(pub &'a str);

impl FieldPattern<'_> {
    pub fn fits(self, field: &Field) -> bool {
        self.fits_name(&field.to_string()) || self.fits_name(field.node.path())
    }

    pub fn fits_name(self, name: &str) -> bool {
        let ends = name
            .match_indices(['.', '['])
            .map(|(end, _)| end)
            .chain([name.len()]);
        ends.into_iter().any(|end| glob(self.0, &name[..end]))
    }

    /// Catches a misspelt pattern, which would otherwise guard nothing.
    #[doc(hidden)]
    pub fn check(self) -> Result<(), String> {
        let has_words = ["custom.", "appdata.", "femdata."]
            .iter()
            .any(|start| self.0.starts_with(start));
        let fits_any = || {
            self.0.parse::<Field>().is_ok() || Node::all().any(|node| self.fits_name(node.path()))
        };
        if has_words || (!self.0.is_empty() && fits_any()) {
            return Ok(());
        }
        Err(format!(
            "the pattern {:?} fits no field; try `geometry`, `rivet.length` or `custom.cae.*`",
            self.0
        ))
    }
}

fn glob(pattern: &str, text: &str) -> bool {
    let Some((first, rest)) = pattern.split_once('*') else {
        return pattern == text;
    };
    let (middle, last) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = text
        .strip_prefix(first)
        .and_then(|text| text.strip_suffix(last));
    between
        .and_then(|text| {
            middle
                .split('*')
                .try_fold(text, |text, piece| Some(text.split_once(piece)?.1))
        })
        .is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_fit_names_elements_and_wildcards() {
        let fits = |pattern, name: &str| FieldPattern(pattern).fits(&name.parse().unwrap());
        assert!(
            fits("custom.cae.*", "custom.cae.crash.mode") && fits("custom.cae", "custom.cae.mode")
        );
        assert!(fits("rivet", "rivet.blind.min_grip") && fits("*.diameter", "spotweld.diameter"));
        assert!(fits(
            "seamweld.*.sheet_parameter.gap",
            "seamweld.y_joint.sheet_parameter[B].gap"
        ));
        assert!(
            !fits("custom.cae", "custom.caex.mode") && !fits("*.diameter", "rivet.head_diameter")
        );
    }
}
