//! Numbers as people write them.

/// Whether the only `mark` in `number` could as well separate thousands, as in `1,234`.
pub(crate) fn may_group_thousands(number: &str, mark: char) -> bool {
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    number
        .trim_start_matches(['+', '-'])
        .split_once(mark)
        .is_some_and(|(whole, rest)| {
            (1..=3).contains(&whole.len())
                && !whole.starts_with('0')
                && rest.len() == 3
                && digits(whole)
                && digits(rest)
        })
}

/// Reads numbers with commas between them. `shape` names them in the message.
pub fn listed<const N: usize>(text: &str, shape: &str) -> Result<[f64; N], String> {
    let finite = |number: &str| {
        number
            .trim()
            .parse()
            .ok()
            .filter(|number: &f64| number.abs() < 1e12)
    };
    let parsed = text
        .split(',')
        .map(finite)
        .collect::<Option<Vec<f64>>>()
        .and_then(|numbers| numbers.try_into().ok());
    parsed.ok_or_else(|| format!("`{text}` must be {N} numbers: {shape}"))
}
