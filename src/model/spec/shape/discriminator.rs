//! Finds a schema's subtypes: the items of its `oneOf` and `anyOf`, and what its discriminator maps.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::model::resolve::{Broken, Cause, Cost, LoadError, Resolver, reference};
use crate::model::spec::problem::Problem;
use crate::text::syntax::Node;

#[derive(Default)]
pub struct Subtypes<'a> {
    /// Each subtype, past any reference, with the discriminator values that select it.
    pub values_by_schema: IndexMap<Node<'a>, Vec<Node<'a>>, FxBuildHasher>,
    /// The mapping's targets that lead nowhere.
    pub broken_targets: Vec<Problem<'a>>,
    /// The subtype that `defaultMapping` gives to every other value.
    pub default: Option<Node<'a>>,
    /// Whether the mapping has values for a schema that is not found, or is not among the listed
    /// ones. They may be meant for any subtype that no value selects.
    has_stray_values: bool,
}

impl<'a> Subtypes<'a> {
    pub fn of(resolver: &Resolver<'a>, parent: Node<'a>) -> Self {
        let mut subtypes = Self::default();
        for written in listed_branches(parent) {
            // A broken branch is reported when it is compiled.
            if let Ok(schema) = resolver.follow(written) {
                subtypes.values_by_schema.insert(schema, Vec::new());
            }
        }
        let listed_count = subtypes.values_by_schema.len();
        for (value, target) in mapping(parent) {
            // Each entry makes two shapes: a branch and its discriminator value.
            if !resolver.budget.spend(2, Cost::Part) {
                break;
            }
            match mapped_schema(resolver, parent, target) {
                Ok(schema) => subtypes
                    .values_by_schema
                    .entry(schema)
                    .or_default()
                    .push(value),
                Err(broken) => subtypes.broken_targets.push(Problem::Broken(broken)),
            }
        }
        let maps_unlisted =
            lists_branches(parent) && subtypes.values_by_schema.len() > listed_count;
        subtypes.read_default(resolver, parent);
        subtypes.has_stray_values = maps_unlisted || !subtypes.broken_targets.is_empty();

        subtypes
    }

    fn read_default(&mut self, resolver: &Resolver<'a>, parent: Node<'a>) {
        let Some(target) = default_mapping(parent) else {
            return;
        };
        match mapped_schema(resolver, parent, target) {
            Ok(schema) => {
                self.values_by_schema.entry(schema).or_default();
                self.default = Some(schema);
            }
            Err(broken) => self.broken_targets.push(Problem::Broken(broken)),
        }
    }

    /// Whether the discriminator says nothing of a subtype, so that its name selects it.
    pub fn selects_by_name(&self, schema: Node<'a>) -> bool {
        let is_mapped = self
            .values_by_schema
            .get(&schema)
            .is_some_and(|values| !values.is_empty());
        !is_mapped && !self.has_stray_values && self.default != Some(schema)
    }

    /// The discriminator values that select an item of `oneOf` or `anyOf`.
    pub fn values_selecting(&self, resolver: &Resolver<'a>, written: Node<'a>) -> &[Node<'a>] {
        if let Ok(schema) = resolver.follow(written)
            && let Some(values) = self.values_by_schema.get(&schema)
        {
            return values;
        }
        &[]
    }
}

pub fn has_subtypes(schema: Node<'_>) -> bool {
    lists_branches(schema) || mapping(schema).next().is_some()
}

pub fn lists_branches(schema: Node<'_>) -> bool {
    schema.get("oneOf").is_some() || schema.get("anyOf").is_some()
}

/// The property that tells a schema's subtypes apart. Swagger 2.0 writes nothing but that name.
pub fn discriminating_property(schema: Node<'_>) -> Option<&str> {
    let discriminator = schema.get("discriminator")?;
    discriminator
        .get("propertyName")
        .unwrap_or(discriminator)
        .scalar()
}

pub fn default_mapping(schema: Node<'_>) -> Option<Node<'_>> {
    schema.get("discriminator")?.get_non_null("defaultMapping")
}

/// The entries of a schema's `discriminator.mapping`.
pub fn mapping(schema: Node<'_>) -> impl Iterator<Item = (Node<'_>, Node<'_>)> {
    schema
        .get("discriminator")
        .into_iter()
        .flat_map(|discriminator| discriminator.entries_of("mapping"))
}

pub fn listed_branches(schema: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    schema.items_of("oneOf").chain(schema.items_of("anyOf"))
}

/// The schema that an entry of `parent`'s mapping selects. `target` is a name or a reference.
pub fn mapped_schema<'a>(
    resolver: &Resolver<'a>,
    parent: Node<'a>,
    target: Node<'a>,
) -> Result<Node<'a>, Rc<Broken<'a>>> {
    if let Some(schema) = component_schema(resolver, target.text()) {
        return resolver.follow(schema);
    }
    let broken = match resolver.target(target) {
        Ok(schema) => return resolver.follow(schema),
        Err(broken) => broken,
    };

    // In a spec of many files, a mapping is often written for the bundle, where each schema has
    // its file's name.
    let name = target.text().trim_start_matches("#/components/schemas/");
    let bundled = component_schema(resolver, name).or_else(|| branch_bundled_as(parent, name));
    if let Some(schema) = bundled {
        return resolver.follow(schema);
    }

    // A bare word was meant as a schema's name, so "no such file" would mislead.
    let is_bare_word = !name.contains(['/', '.', '#']);
    if is_bare_word && matches!(broken.cause, Cause::File(LoadError::Missing)) {
        return Err(Rc::new(Broken {
            reference: target,
            cause: Cause::NoTarget {
                step: name.to_owned(),
                meant: None,
            },
        }));
    }
    Err(broken)
}

pub fn component_schema<'a>(resolver: &Resolver<'a>, name: &str) -> Option<Node<'a>> {
    resolver.root().get("components")?.get("schemas")?.get(name)
}

fn branch_bundled_as<'a>(parent: Node<'a>, name: &str) -> Option<Node<'a>> {
    listed_branches(parent)
        .find(|branch| reference(*branch).is_some_and(|text| bundled_name(text.text()) == name))
}

/// `Gone` for `errors/Gone.yaml` and for `common.yaml#/Gone`.
pub fn bundled_name(reference: &str) -> &str {
    let last = reference.rsplit('/').next().unwrap_or(reference);
    [".yaml", ".yml", ".json"]
        .iter()
        .find_map(|extension| last.strip_suffix(extension))
        .unwrap_or(last)
}

#[cfg(test)]
mod tests {
    use super::bundled_name;

    #[test]
    fn a_bundler_names_a_schema_after_its_file_or_its_key() {
        assert_eq!(bundled_name("errors/Gone.yaml"), "Gone");
        assert_eq!(bundled_name("Gone.json"), "Gone");
        assert_eq!(bundled_name("common.yaml#/Gone"), "Gone");
    }
}
