//! One schema's own keywords, and what is wrong with how they are written.

use super::Shapes;
use crate::model::catalog::{Step, Types};
use crate::model::resolve::reference;
use crate::model::spec::expected::Expected;
use crate::model::spec::problem::{Problem, Unread};
use crate::text::syntax::Node;

impl<'a> Shapes<'a> {
    /// A keyword's value. Bundlers accept a reference in the place of a whole `properties` or `enum`.
    pub(super) fn keyword(&self, schema: Node<'a>, name: &str) -> Option<Node<'a>> {
        // `hidden_members` and `unreadable_keywords` report a broken one.
        self.try_keyword(schema, name).unwrap_or(None)
    }

    fn try_keyword(&self, schema: Node<'a>, name: &str) -> Result<Option<Node<'a>>, Problem<'a>> {
        match schema.get_non_null(name) {
            Some(written) if reference(written).is_some_and(|text| text.string().is_some()) => self
                .resolver
                .follow(written)
                .map(Some)
                .map_err(Problem::Broken),
            written => Ok(written),
        }
    }

    /// The schema that one schema gives a field.
    pub(super) fn member(&self, schema: Node<'a>, step: &Step) -> Option<Node<'a>> {
        match step {
            Step::Key(name) => self.keyword(schema, "properties")?.get(name),
            Step::Items => {
                let items = schema
                    .get("items")
                    .filter(|items| items.is_map() || items.is_list());
                items
                    .or_else(|| schema.get("prefixItems"))?
                    .one_or_many()
                    .next()
            }
        }
    }

    /// The problems behind which any field may hide.
    pub(super) fn hidden_members(&self, schema: Node<'a>) -> Vec<Problem<'a>> {
        let mut problems = Vec::new();
        for keyword in ["allOf", "oneOf", "anyOf"] {
            if let Some(value) = schema
                .get_non_null(keyword)
                .filter(|value| !value.is_list())
            {
                problems.push(Problem::malformed(value, Expected::SchemaList));
            }
        }
        match self.try_keyword(schema, "properties") {
            Ok(Some(value)) if !value.is_map() => {
                problems.push(Problem::malformed(value, Expected::SchemaMap))
            }
            Ok(_) => {}
            Err(problem) => problems.push(problem),
        }
        problems
    }

    /// The problems that hide a type or some values, and leave the fields readable.
    pub(super) fn unreadable_keywords(&self, schema: Node<'a>) -> Vec<Problem<'a>> {
        let mut problems = Vec::new();
        match self.try_keyword(schema, "enum") {
            Ok(Some(value)) if !value.is_list() => {
                problems.push(Problem::malformed(value, Expected::Values))
            }
            Ok(_) => {}
            Err(problem) => problems.push(problem),
        }
        for name in schema
            .get_non_null("type")
            .into_iter()
            .flat_map(Node::one_or_many)
        {
            // Swagger 2.0 has the type `file`.
            if name
                .scalar()
                .is_some_and(|name| Types::named(name).is_none() && name != "file")
            {
                problems.push(Problem::unknown_word(name, Expected::Type));
            }
        }
        if let Some(examples) = schema
            .get_non_null("examples")
            .filter(|examples| !examples.is_list())
        {
            problems.push(Problem::Unread(examples, Unread::NamedSchemaExamples));
        }
        if let Some(target) = schema.get("$dynamicRef") {
            problems.push(Problem::Unread(target, Unread::DynamicReference));
        }
        problems.extend(schema.get("discriminator").and_then(discriminator_problem));
        problems
    }
}

fn discriminator_problem(discriminator: Node<'_>) -> Option<Problem<'_>> {
    let mapping = discriminator.get_non_null("mapping")?;
    if !mapping.is_map() {
        return Some(Problem::malformed(mapping, Expected::Mapping));
    }
    if discriminator.get_non_null("propertyName").is_none() {
        let expected = Expected::Discriminator;
        return Some(Problem::Malformed {
            at: discriminator,
            expected,
            found: "only a mapping",
        });
    }
    None
}
