//! Descriptions for the arguments that mean the same wherever they stand.

use std::borrow::Cow;

use async_graphql::parser::types::Field;
use async_graphql::registry::{MetaType, Registry};
use async_graphql::{ContextSelectionSet, OutputType, Positioned, ServerResult, Value};

fn description(argument: &str) -> Option<&'static str> {
    Some(match argument {
        "revision" => "The revision to read. Without this or `tag`, the head.",
        "tag" => "The tag of the revision to read.",
        "first" => "How many items the page has at most, up to 5000.",
        "after" => {
            "The `endCursor` of the page before. Later pages read the revision that the first did."
        }
        "filter" => "Only the connections that pass.",
        "input" => "What is to be done.",
        _ => return None,
    })
}

/// No type of the schema: registering it fills the descriptions in.
pub struct Descriptions;

#[async_graphql::async_trait::async_trait]
impl OutputType for Descriptions {
    fn type_name() -> Cow<'static, str> {
        Cow::Borrowed("")
    }

    fn create_type_info(registry: &mut Registry) -> String {
        for described in registry.types.values_mut() {
            let (MetaType::Object { fields, .. } | MetaType::Interface { fields, .. }) = described
            else {
                continue;
            };
            for argument in fields
                .values_mut()
                .flat_map(|field| field.args.values_mut())
            {
                argument.description = argument
                    .description
                    .take()
                    .or_else(|| description(&argument.name).map(String::from));
            }
        }
        String::new()
    }

    async fn resolve(
        &self,
        _: &ContextSelectionSet<'_>,
        _: &Positioned<Field>,
    ) -> ServerResult<Value> {
        Ok(Value::Null)
    }
}
