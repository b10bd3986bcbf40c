//! A schema's alternatives: the items of `oneOf` and `anyOf`, and the children that a discriminator maps.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Branch, SchemaFacts, SchemaNode, Shape, Shapes};
use crate::model::resolve::{Broken, Cause, Cost, LoadError, reference};
use crate::model::spec::Problem;
use crate::text::syntax::Node;

#[derive(Default)]
pub struct Family<'a> {
    /// The alternatives and the mapped children, each with the discriminator values that select it.
    pub children: IndexMap<Node<'a>, Vec<Node<'a>>, FxBuildHasher>,
    /// The mapping's targets that lead nowhere.
    broken: Vec<Problem<'a>>,
}

pub fn has_alternatives(schema: Node<'_>) -> bool {
    schema
        .get("oneOf")
        .or_else(|| schema.get("anyOf"))
        .is_some()
        || mapping(schema).next().is_some()
}

fn mapping(schema: Node<'_>) -> impl Iterator<Item = (Node<'_>, Node<'_>)> {
    schema
        .get("discriminator")
        .into_iter()
        .flat_map(|discriminator| discriminator.entries_of("mapping"))
}

fn listed_alternatives(schema: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    schema.items_of("oneOf").chain(schema.items_of("anyOf"))
}

impl<'a> Shapes<'a> {
    /// The members that a schema's alternatives add to it.
    pub(super) fn alternatives(&self, schema: Node<'a>) -> Vec<Shape> {
        if !has_alternatives(schema) {
            return Vec::new();
        }
        let family = self.family(schema);
        let lists: Vec<Node<'a>> = ["oneOf", "anyOf"]
            .iter()
            .filter_map(|keyword| schema.get(keyword))
            .collect();
        let mut members = Vec::new();
        if lists.is_empty() {
            members.push(self.any_child(schema, &family));
        }
        for list in lists {
            members.push(self.any_listed(schema, list, &family));
        }
        // Inlining leaves a mapping that points past the branches, and nothing is wrong with such a spec.
        let is_inlined =
            listed_alternatives(schema).any(|site| site.is_map() && reference(site).is_none());
        if !is_inlined {
            members.extend(
                family
                    .broken
                    .iter()
                    .map(|problem| self.remark(problem.clone())),
            );
        }
        members
    }

    /// A parent that lists no alternatives is one of the children that it maps.
    fn any_child(&self, parent: Node<'a>, family: &Family<'a>) -> Shape {
        let mut branches = Vec::new();
        let mut claimed = FxHashSet::default();
        for (child, tags) in &family.children {
            branches.push(self.branch(*child, self.tag(parent, tags)));
            claimed.extend(tags.iter().copied());
        }
        branches.extend(self.branch_of_tag_alone(parent, self.unclaimed_tag(parent, &claimed)));
        self.any(branches)
    }

    /// The values that select none of the listed schemas belong to those that no value selects.
    fn any_listed(&self, parent: Node<'a>, list: Node<'a>, family: &Family<'a>) -> Shape {
        let tags_of = |site: Node<'a>| match self.resolver.follow(site) {
            Ok(target) => family.children.get(&target).map_or(&[][..], Vec::as_slice),
            // Compiling the site reports it.
            Err(_) => &[],
        };
        let claimed = listed_alternatives(parent)
            .flat_map(tags_of)
            .copied()
            .collect();
        let unclaimed = self.unclaimed_tag(parent, &claimed);
        let mut branches = Vec::new();
        for site in list.items() {
            let tags = tags_of(site);
            let tag = if tags.is_empty() {
                unclaimed
            } else {
                self.tag(parent, tags)
            };
            branches.push(self.branch(site, tag));
        }
        if list.items().all(|site| !tags_of(site).is_empty()) {
            branches.extend(self.branch_of_tag_alone(parent, unclaimed));
        }
        self.any(branches)
    }

    fn branch(&self, site: Node<'a>, tag: Shape) -> Branch<'a> {
        Branch {
            shape: self.all(vec![self.compile(site), tag]),
            site,
        }
    }

    /// Values whose schema is not known are still named, and nothing else is held against them.
    fn branch_of_tag_alone(&self, parent: Node<'a>, tag: Shape) -> Option<Branch<'a>> {
        if tag == Shape::ABSENT {
            return None;
        }
        let any_fields = self.add(SchemaNode::Unknown, SchemaFacts::declared());
        Some(Branch {
            shape: self.all(vec![any_fields, tag]),
            site: parent,
        })
    }

    fn unclaimed_tag(&self, parent: Node<'a>, claimed: &FxHashSet<Node<'a>>) -> Shape {
        let values = mapping(parent).map(|(value, _)| value);
        let unclaimed: Vec<Node<'a>> = values.filter(|value| !claimed.contains(value)).collect();
        self.tag(parent, &unclaimed)
    }

    /// The shape that gives the discriminator's property these values.
    pub(super) fn tag(&self, parent: Node<'a>, values: &[Node<'a>]) -> Shape {
        match parent
            .get("discriminator")
            .and_then(|discriminator| discriminator.get("propertyName"))
        {
            Some(property) if !values.is_empty() => {
                let values = self.add(SchemaNode::Plain, SchemaFacts::pinned(values));
                self.add(
                    SchemaNode::Tag(property.text(), values),
                    SchemaFacts::default(),
                )
            }
            _ => Shape::ABSENT,
        }
    }

    pub(super) fn family(&self, parent: Node<'a>) -> Rc<Family<'a>> {
        if let Some(known) = self.families.borrow().get(&parent) {
            return known.clone();
        }
        let mut family = Family::default();
        for child in listed_alternatives(parent).filter_map(|site| self.resolver.follow(site).ok())
        {
            family.children.insert(child, Vec::new());
        }
        for (tag, target) in mapping(parent) {
            // Each entry makes a branch and a tag.
            if !self.resolver.budget.spend(2, Cost::Part) {
                break;
            }
            match self.mapped_schema(parent, target) {
                Ok(child) => family.children.entry(child).or_default().push(tag),
                Err(broken) => family.broken.push(Problem::Broken(broken)),
            }
        }
        self.families
            .borrow_mut()
            .entry(parent)
            .or_insert(Rc::new(family))
            .clone()
    }

    /// A mapping's target is a schema's name or a reference.
    pub(in crate::model::spec) fn mapped_schema(
        &self,
        parent: Node<'a>,
        target: Node<'a>,
    ) -> Result<Node<'a>, Rc<Broken<'a>>> {
        if let Some(named) = self.schema_named(target.text()) {
            return self.resolver.follow(named);
        }
        let broken = match self.resolver.target(target) {
            Ok(schema) => return self.resolver.follow(schema),
            Err(broken) => broken,
        };
        // In a spec of many files, a mapping is often written for the bundle, where each schema has its file's name.
        let name = target.text().trim_start_matches("#/components/schemas/");
        let has_name = |site: &Node<'a>| {
            reference(*site).is_some_and(|text| bundled_name(text.text()) == name)
        };
        if let Some(schema) = self
            .schema_named(name)
            .or_else(|| listed_alternatives(parent).find(has_name))
        {
            return self.resolver.follow(schema);
        }
        if matches!(broken.cause, Cause::File(LoadError::Missing))
            && !name.contains(['/', '.', '#'])
        {
            let cause = Cause::NoTarget {
                step: name.to_owned(),
                meant: None,
            };
            return Err(Rc::new(Broken {
                reference: target,
                cause,
            }));
        }
        Err(broken)
    }

    fn schema_named(&self, name: &str) -> Option<Node<'a>> {
        self.resolver
            .root()
            .get("components")?
            .get("schemas")?
            .get(name)
    }
}

/// `Gone` for `errors/Gone.yaml` and for `common.yaml#/Gone`.
fn bundled_name(reference: &str) -> &str {
    let last = reference.rsplit('/').next().unwrap_or(reference);
    [".yaml", ".yml", ".json"]
        .iter()
        .find_map(|extension| last.strip_suffix(extension))
        .unwrap_or(last)
}
