//! What a shape says of a value, summed over its members and branches.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::model::catalog::Types;
use crate::model::spec::Problem;
use crate::text::syntax::Node;

#[derive(Clone, Debug, Default)]
pub struct SchemaFacts<'a> {
    /// In every alternative.
    pub is_declared: bool,
    /// In at least one.
    pub is_declared_somewhere: bool,
    /// `None` where no schema gives a type.
    pub types: Option<Types>,
    /// Whether any schema allows null, even if another narrows it away.
    pub mentions_null: bool,
    /// The values named by `const`, `enum` or a discriminator, without null.
    pub values: Rc<[Node<'a>]>,
    /// Whether no other value is allowed.
    pub is_closed: bool,
    pub examples: Rc<[Node<'a>]>,
    pub problems: Vec<Problem<'a>>,
    /// Whether a part of it could not be read.
    pub is_unknown: bool,
    pub is_write_only: bool,
    /// `nullable: true` without a type, which 3.0 specs put beside an `allOf` to make it nullable.
    adds_null: bool,
    pub(super) depth: usize,
}

impl<'a> SchemaFacts<'a> {
    pub(super) fn declared() -> Self {
        Self {
            is_declared: true,
            is_declared_somewhere: true,
            ..Self::default()
        }
    }

    pub(super) fn unknown(problem: Option<Problem<'a>>) -> Self {
        Self {
            is_unknown: true,
            problems: problem.into_iter().collect(),
            ..Self::declared()
        }
    }

    pub(super) fn with_problem(problem: Problem<'a>) -> Self {
        Self {
            problems: vec![problem],
            ..Self::default()
        }
    }

    /// The schema `false`. No response has such a field, whatever other members say.
    pub(super) fn forbidden() -> Self {
        Self {
            is_write_only: true,
            ..Self::default()
        }
    }

    pub(super) fn pinned(values: &[Node<'a>]) -> Self {
        Self {
            values: values.into(),
            is_closed: true,
            ..Self::default()
        }
    }

    /// `enumeration` is the schema's `enum`, past any reference.
    pub(super) fn of_schema(schema: Node<'a>, enumeration: Option<Node<'a>>) -> Self {
        let name = |node: Node<'_>| {
            if node.is_null() {
                Some(Types::NULL)
            } else {
                Types::named(node.text())
            }
        };
        let written = schema
            .get_non_null("type")
            .into_iter()
            .flat_map(Node::one_or_many)
            .filter_map(name)
            .reduce(Types::with);
        let listed: Vec<Node<'a>> = match schema.get("const") {
            Some(value) => vec![value],
            None => enumeration.into_iter().flat_map(Node::items).collect(),
        };
        let only_null = !listed.is_empty() && listed.iter().all(|value| value.is_null());
        let nullable = schema.is_true("nullable") || schema.is_true("x-nullable");
        let types = written
            .filter(|types| *types != Types::ANY)
            .or(only_null.then_some(Types::NULL));
        let types = types.map(|types| {
            if nullable {
                types.with(Types::NULL)
            } else {
                types
            }
        });
        let is_write_only = schema.is_true("writeOnly");
        Self {
            is_declared: !is_write_only,
            is_declared_somewhere: !is_write_only,
            types,
            mentions_null: nullable || types.is_some_and(|types| types.includes(Types::NULL)),
            is_closed: !listed.is_empty(),
            values: distinct_values(listed.into_iter().filter(|value| value.scalar().is_some())),
            examples: schema
                .get_non_null("example")
                .into_iter()
                .chain(schema.items_of("examples"))
                .collect(),
            is_write_only,
            adds_null: nullable && types.is_none(),
            ..Self::default()
        }
    }

    pub(super) fn all(members: &[Rc<Self>]) -> Self {
        let any = |test: fn(&Self) -> bool| members.iter().any(|member| test(member));
        let is_write_only = any(|member| member.is_write_only);
        let types = members
            .iter()
            .filter_map(|member| member.types)
            .reduce(|a, b| match a.common(b) {
                Types::NONE => a.with(b),
                common => common,
            });
        let closed: Vec<_> = members
            .iter()
            .filter(|member| member.is_closed)
            .map(|member| &member.values)
            .collect();
        Self {
            is_declared: any(|member| member.is_declared) && !is_write_only,
            is_declared_somewhere: any(|member| member.is_declared_somewhere) && !is_write_only,
            types: types.map(|types| {
                if any(|member| member.adds_null) {
                    types.with(Types::NULL)
                } else {
                    types
                }
            }),
            values: if closed.is_empty() {
                union(members)
            } else {
                intersection(&closed)
            },
            is_closed: !closed.is_empty(),
            is_write_only,
            ..Self::gathered(members)
        }
    }

    pub(super) fn any(branches: &[Rc<Self>]) -> Self {
        let is_null = |branch: &Self| branch.types == Some(Types::NULL);
        let types = branches
            .iter()
            .filter_map(|branch| branch.types)
            .reduce(Types::with);
        Self {
            is_declared: branches.iter().all(|branch| branch.is_declared),
            is_declared_somewhere: branches.iter().any(|branch| branch.is_declared_somewhere),
            // Null beside a branch without a type says nothing of the type.
            types: types.filter(|types| {
                *types != Types::NULL || branches.iter().all(|branch| is_null(branch))
            }),
            values: union(branches),
            is_closed: branches
                .iter()
                .all(|branch| branch.is_closed || is_null(branch)),
            ..Self::gathered(branches)
        }
    }

    /// How many items its lists hold that no other facts share.
    pub(super) fn own_items(&self) -> usize {
        let values = if Rc::strong_count(&self.values) == 1 {
            self.values.len()
        } else {
            0
        };
        values + self.examples.len() + self.problems.len()
    }

    /// What members and branches pass on alike.
    fn gathered(parts: &[Rc<Self>]) -> Self {
        let (mut examples_seen, mut problems_seen) = (FxHashSet::default(), FxHashSet::default());
        let examples = parts.iter().flat_map(|part| part.examples.iter().copied());
        let problems = parts.iter().flat_map(|part| &part.problems);
        Self {
            mentions_null: parts.iter().any(|part| part.mentions_null),
            examples: examples
                .filter(|example| examples_seen.insert(*example))
                .collect(),
            problems: problems
                .filter(|problem| problems_seen.insert(problem.node()))
                .cloned()
                .collect(),
            is_unknown: parts.iter().any(|part| part.is_unknown),
            depth: 1 + parts.iter().map(|part| part.depth).max().unwrap_or(0),
            ..Self::default()
        }
    }
}

fn distinct_values<'a>(values: impl Iterator<Item = Node<'a>>) -> Rc<[Node<'a>]> {
    let mut seen = FxHashSet::default();
    values.filter(|value| seen.insert(value.text())).collect()
}

fn union<'a>(parts: &[Rc<SchemaFacts<'a>>]) -> Rc<[Node<'a>]> {
    let sets: Vec<_> = parts
        .iter()
        .map(|part| &part.values)
        .filter(|values| !values.is_empty())
        .collect();
    match sets[..] {
        [first, ..] if sets.iter().all(|set| Rc::ptr_eq(set, first)) => first.clone(),
        _ => distinct_values(sets.iter().flat_map(|set| set.iter().copied())),
    }
}

/// The values of the narrowest sets. One that a wider set lacks is kept: the author plainly meant it, and a
/// slip in a narrowing is what errlint is there to find.
fn intersection<'a>(sets: &[&Rc<[Node<'a>]>]) -> Rc<[Node<'a>]> {
    let fewest = sets.iter().map(|set| set.len()).min().unwrap_or(0);
    let narrowest: Vec<_> = sets.iter().filter(|set| set.len() == fewest).collect();
    let Some(&&first) = narrowest.first() else {
        return Rc::default();
    };
    if fewest == 1 && narrowest.len() == 1 || sets.iter().all(|set| Rc::ptr_eq(set, first)) {
        return first.clone();
    }
    let mut common = first.to_vec();
    for set in sets.iter().filter(|set| !Rc::ptr_eq(set, first)) {
        let allowed: FxHashSet<&str> = set.iter().map(|value| value.text()).collect();
        common.retain(|value| allowed.contains(value.text()));
    }
    match common.is_empty() {
        true => distinct_values(narrowest.iter().flat_map(|set| set.iter().copied())),
        false => common.into(),
    }
}
