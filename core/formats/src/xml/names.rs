//! Checks the names and namespaces of opaque XML, which the cursor passes over.

use super::tree::{Attribute, read_attributes};
use super::{Cursor, Malformed, Tag};
use jointbase_model::diagnostic::excerpt;

/// Fails on XML that another parser would refuse, so a block that passes is safe to write into an export.
pub fn check_well_formed(xml: &str) -> Result<(), Malformed> {
    let (mut cursor, root) = Cursor::open(xml)?;
    check_element(&mut cursor, root, &mut Vec::new())?;
    cursor.finish()
}

/// The prefixes in scope, each with its namespace, outermost first.
type Namespaces<'a> = Vec<(&'a str, String)>;

fn check_element<'a>(
    cursor: &mut Cursor<'a>,
    tag: Tag<'a>,
    namespaces: &mut Namespaces<'a>,
) -> Result<(), Malformed> {
    let outer = namespaces.len();
    let mut attributes = Vec::new();
    read_attributes(&tag, &mut attributes)?;
    for attribute in &attributes {
        if let Some(prefix) = attribute.name.strip_prefix("xmlns:") {
            if !is_name(prefix) || attribute.value.is_empty() {
                return Malformed::at(
                    attribute.offset,
                    format!("`{}` declares no namespace", excerpt(attribute.name)),
                );
            }
            namespaces.push((prefix, attribute.value.to_string()));
        }
    }
    check_attribute_names(&tag, &attributes, namespaces)?;
    expand(tag.name, namespaces, tag.offset)?;
    while let Some(child) = cursor.next_child(&tag, drop)? {
        check_element(cursor, child, namespaces)?;
    }
    namespaces.truncate(outer);
    Ok(())
}

fn check_attribute_names(
    tag: &Tag<'_>,
    attributes: &[Attribute<'_>],
    namespaces: &Namespaces<'_>,
) -> Result<(), Malformed> {
    let mut names = Vec::new();
    for attribute in attributes {
        if attribute.name != "xmlns" && !attribute.name.starts_with("xmlns:") {
            names.push(expand(attribute.name, namespaces, attribute.offset)?);
        }
    }
    names.sort_unstable();
    if names.windows(2).any(|pair| pair[0] == pair[1]) {
        return Malformed::at(
            tag.offset,
            format!(
                "<{}> has one attribute under two prefixes",
                excerpt(tag.name)
            ),
        );
    }
    Ok(())
}

/// A name as the namespace of its prefix, if it has one, and its local part.
fn expand<'n>(
    name: &'n str,
    namespaces: &'n Namespaces<'_>,
    offset: usize,
) -> Result<(&'n str, &'n str), Malformed> {
    let (prefix, local) = name.split_once(':').unwrap_or(("", name));
    if !is_name(local) || name.starts_with(':') {
        return Malformed::at(offset, format!("`{}` is not an XML name", excerpt(name)));
    }
    match namespaces
        .iter()
        .rev()
        .find(|(declared, _)| *declared == prefix)
    {
        Some((_, namespace)) => Ok((namespace, local)),
        None if matches!(prefix, "" | "xml") => Ok((prefix, local)),
        None => Malformed::at(
            offset,
            format!("the prefix `{}` is not declared", excerpt(prefix)),
        ),
    }
}

fn is_name(name: &str) -> bool {
    name.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && name.chars().all(|c| {
            c.is_alphanumeric() || matches!(c, '_' | '-' | '.' | '\u{B7}' | '\u{300}'..='\u{36F}')
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn declared_prefixes_pass() {
        assert_eq!(
            check_well_formed(
                "<t:T xmlns:t='urn:t' xml:lang='de'><t:s t:a='1' a='2'>x</t:s></t:T>"
            ),
            Ok(())
        );
    }

    #[test]
    fn what_others_could_not_parse_is_refused() {
        for xml in [
            "<a:T/>",
            "<1T/>",
            "<T a='<'/>",
            "<T a='1'b='2'/>",
            "<T>&nbsp;</T>",
            "<T>&#1;</T>",
            "<T/><U/>",
            "<T><a xmlns:p='u'/><p:b/></T>",
            "<T xmlns:p='u' xmlns:q='u' p:a='1' q:a='2'/>",
        ] {
            assert!(check_well_formed(xml).is_err(), "{xml}");
        }
    }
}
