//! Bounds on one query. Past one, it is refused before any of it runs.

use async_graphql::parser::types::{ExecutableDocument, Selection, SelectionSet};
use async_graphql::{Request, Response};
use jointbase_store::{Error, ErrorKind, Result};

/// Bytes in the text of a query. Files go in variables.
const QUERY_BYTES: usize = 1 << 20;
/// Levels of fields. The usual introspection query has 15.
const DEPTH: usize = 20;
/// Fields and fragments, with every fragment written out.
const SELECTIONS: usize = 5000;
/// Lists of types and fields inside one another, which multiply.
const INTROSPECTION_LISTS: usize = 2;
/// Fields in the answer, if every page is full.
pub const COMPLEXITY: usize = 250_000;
/// Items on one page.
pub const PAGE_SIZE: i32 = 5000;
/// The complexity of a field that reads a whole project.
pub const HEAVY: usize = COMPLEXITY / 10;

/// The complexity of a page. One that is too long counts as one item, so that its own limit gets to refuse it.
pub fn page(first: i32, child: usize) -> usize {
    let items = if (0..=PAGE_SIZE).contains(&first) {
        first.max(1)
    } else {
        1
    };
    (items as usize).saturating_mul(child).min(COMPLEXITY + 1)
}

/// The complexity of a list that has no pages, taken to have ten items.
pub fn list(child: usize) -> usize {
    page(10, child)
}

fn past(limit: String) -> Error {
    Error::new(
        ErrorKind::TooLarge,
        format!("the query is over the limit of {limit}"),
    )
}

/// The library's own checks write fragments out without a bound, so this comes first.
pub fn check(request: &mut Request) -> Result<()> {
    if request.query.len() > QUERY_BYTES {
        return Err(past(format!(
            "{} MiB; pass a file as a variable",
            QUERY_BYTES >> 20
        )));
    }
    if brackets(&request.query) > 3 * DEPTH {
        return Err(past(format!("{DEPTH} levels of depth")));
    }
    // The executor reports a syntax error, with its place.
    let Ok(document) = request.parsed_query() else {
        return Ok(());
    };
    let mut walk = Walk {
        document,
        selections: 0,
    };
    let operations = document
        .operations
        .iter()
        .map(|(_, operation)| &operation.node.selection_set.node);
    operations
        .into_iter()
        .try_for_each(|selections| walk.visit(selections, Level::default()))
}

/// The deepest nesting of brackets outside strings and comments. The parser recurses for each.
fn brackets(query: &str) -> usize {
    let (mut rest, mut depth, mut deepest) = (query.as_bytes(), 0usize, 0);
    while let [first, tail @ ..] = rest {
        rest = match first {
            b'#' => after(tail, &[b"\n", b"\r"], b""),
            b'"' if tail.starts_with(b"\"\"") => after(&tail[2..], &[b"\"\"\""], b"\\\"\"\""),
            b'"' => after(tail, &[b"\""], b"\\"),
            _ => tail,
        };
        depth = (depth + usize::from(b"{[(".contains(first)))
            .saturating_sub(usize::from(b"}])".contains(first)));
        deepest = deepest.max(depth);
    }
    deepest
}

/// What follows the first of `ends` in `text` that is not part of an `escape`.
fn after<'a>(mut text: &'a [u8], ends: &[&[u8]], escape: &[u8]) -> &'a [u8] {
    while !text.is_empty() {
        if let Some(rest) = ends.iter().find_map(|end| text.strip_prefix(*end)) {
            return rest;
        }
        let step = if !escape.is_empty() && text.starts_with(escape) {
            escape.len().max(2)
        } else {
            1
        };
        text = text.get(step..).unwrap_or_default();
    }
    text
}

#[derive(Clone, Copy, Default)]
struct Level {
    fields: usize,
    fragments: usize,
    introspection_lists: Option<usize>,
}

struct Walk<'a> {
    document: &'a ExecutableDocument,
    selections: usize,
}

impl Walk<'_> {
    fn visit(&mut self, set: &SelectionSet, level: Level) -> Result<()> {
        self.selections += set.items.len();
        if self.selections > SELECTIONS {
            return Err(past(format!("{SELECTIONS} fields and fragments")));
        } else if level.fields > DEPTH || level.fragments > DEPTH {
            return Err(past(format!("{DEPTH} levels of depth")));
        } else if level.introspection_lists > Some(INTROSPECTION_LISTS) {
            return Err(past(format!(
                "{INTROSPECTION_LISTS} nested lists in introspection"
            )));
        }
        let in_fragment = Level {
            fragments: level.fragments + 1,
            ..level
        };
        set.items
            .iter()
            .try_for_each(|selection| match &selection.node {
                Selection::Field(field) => {
                    let introspection_lists = match field.node.name.node.as_str() {
                        "__schema" | "__type" => Some(0),
                        "fields" | "inputFields" | "interfaces" | "possibleTypes" => {
                            level.introspection_lists.map(|lists| lists + 1)
                        }
                        _ => level.introspection_lists,
                    };
                    self.visit(
                        &field.node.selection_set.node,
                        Level {
                            fields: level.fields + 1,
                            introspection_lists,
                            ..level
                        },
                    )
                }
                Selection::InlineFragment(fragment) => {
                    self.visit(&fragment.node.selection_set.node, in_fragment)
                }
                Selection::FragmentSpread(spread) => {
                    let fragment = self.document.fragments.get(&spread.node.fragment_name.node);
                    fragment.map_or(Ok(()), |fragment| {
                        self.visit(&fragment.node.selection_set.node, in_fragment)
                    })
                }
            })
    }
}

/// Names the limit where the library only says "too complex".
pub fn explain(response: Response) -> Response {
    if response
        .errors
        .iter()
        .any(|error| error.message == "Query is too complex.")
    {
        return super::refusal(past(format!(
            "{COMPLEXITY} in complexity; ask for smaller pages or fewer fields"
        )));
    }
    response
}

#[cfg(test)]
mod tests {
    use super::brackets;

    #[test]
    fn brackets_in_strings_and_comments_do_not_count() {
        assert_eq!(
            brackets(r#"{ a(b: "[[\"[[\\", c: """{{ \""" {{""") # {{{{"#),
            2
        );
        assert_eq!(brackets("# \"\n{ a(b: \"\", c: [[1]]) }"), 4);
    }
}
