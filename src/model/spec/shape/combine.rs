//! Sums up the facts of an `allOf`'s members, or of an `anyOf`'s branches.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::facts::{SchemaFacts, distinct_values, types_of_values};
use super::node::Shape;
use crate::model::catalog::Types;
use crate::text::syntax::Node;

pub fn all_of<'a>(members: &[Rc<SchemaFacts<'a>>]) -> SchemaFacts<'a> {
    let is_write_only = members.iter().any(|member| member.is_write_only);
    let is_declared = members.iter().any(|member| member.is_declared);
    let is_declared_somewhere = members.iter().any(|member| member.is_declared_somewhere);
    let closed: Vec<&SchemaFacts<'a>> = members
        .iter()
        .map(Rc::as_ref)
        .filter(|member| member.is_closed)
        .collect();
    let values = if closed.is_empty() {
        union(members)
    } else {
        intersection(&closed)
    };
    SchemaFacts {
        is_declared: is_declared && !is_write_only,
        is_declared_somewhere: is_declared_somewhere && !is_write_only,
        types: types_of_all(members),
        is_closed: !closed.is_empty(),
        has_default: members.iter().any(|member| member.has_default),
        is_write_only,
        rules_out_null: members.iter().any(|member| member.rules_out_null),
        is_numeral: members.iter().any(|member| member.is_numeral),
        ..common_facts(members, values)
    }
    .with_narrowed_types()
}

pub fn any_of<'a>(branches: &[Rc<SchemaFacts<'a>>]) -> SchemaFacts<'a> {
    SchemaFacts {
        is_declared: branches.iter().all(|branch| branch.is_declared),
        is_declared_somewhere: branches.iter().any(|branch| branch.is_declared_somewhere),
        types: types_of_any(branches),
        has_default: branches.iter().all(|branch| branch.has_default),
        is_closed: branches
            .iter()
            .all(|branch| branch.is_closed || branch.is_only_null()),
        rules_out_null: branches.iter().all(|branch| branch.rules_out_null),
        is_numeral: branches.iter().any(|branch| branch.is_numeral)
            && branches
                .iter()
                .all(|branch| branch.is_numeral || !may_be_string(branch)),
        ..common_facts(branches, union(branches))
    }
    .with_narrowed_types()
}

fn may_be_string(facts: &SchemaFacts<'_>) -> bool {
    facts
        .types
        .is_none_or(|types| types.includes(Types::STRING))
}

/// What members and branches pass on in the same way.
fn common_facts<'a>(parts: &[Rc<SchemaFacts<'a>>], values: Values<'a>) -> SchemaFacts<'a> {
    let mut seen_examples = FxHashSet::default();
    let examples = parts
        .iter()
        .flat_map(|part| part.examples.iter().copied())
        .filter(|example| seen_examples.insert(*example));
    let mut seen_problems = FxHashSet::default();
    let problems = parts
        .iter()
        .flat_map(|part| &part.problems)
        .filter(|problem| seen_problems.insert(problem.node()));
    SchemaFacts {
        values: values.list,
        values_origin: values.origin,
        mentions_null: parts.iter().any(|part| part.mentions_null),
        examples: examples.collect(),
        problems: problems.cloned().collect(),
        is_unknown: parts.iter().any(|part| part.is_unknown),
        depth: 1 + parts.iter().map(|part| part.depth).max().unwrap_or(0),
        ..SchemaFacts::default()
    }
}

fn types_of_all(members: &[Rc<SchemaFacts<'_>>]) -> Option<Types> {
    let types = members
        .iter()
        .filter_map(|member| member.types)
        .reduce(common_or_both)?;
    if members.iter().any(|member| member.adds_null) {
        return Some(types.with(Types::NULL));
    }
    Some(types)
}

/// Types that contradict each other are both kept, so that the wrong one is reported.
fn common_or_both(first: Types, second: Types) -> Types {
    match first.common(second) {
        Types::NONE => first.with(second),
        common => common,
    }
}

fn types_of_any(branches: &[Rc<SchemaFacts<'_>>]) -> Option<Types> {
    let types = branches
        .iter()
        .filter_map(|branch| branch.types)
        .reduce(Types::with)?;
    if types != Types::NULL {
        return Some(types);
    }
    // Null beside a branch without a type says nothing about the type, unless that lists its values.
    let mut types = Types::NULL;
    for branch in branches.iter().filter(|branch| !branch.is_only_null()) {
        if !branch.is_closed {
            return None;
        }
        types = types.with(types_of_values(&branch.values)?);
    }
    Some(types)
}

/// A list of values, which is either new or shared with a part.
struct Values<'a> {
    list: Rc<[Node<'a>]>,
    origin: Option<Shape>,
}

impl<'a> Values<'a> {
    fn new(list: Rc<[Node<'a>]>) -> Self {
        Self { list, origin: None }
    }

    fn shared_with(part: &SchemaFacts<'a>) -> Self {
        Self {
            list: part.values.clone(),
            origin: part.values_origin,
        }
    }

    fn merged(parts: &[&SchemaFacts<'a>]) -> Self {
        let all = parts.iter().flat_map(|part| part.values.iter().copied());
        Self::new(distinct_values(all))
    }
}

fn share_values(first: &SchemaFacts<'_>, second: &SchemaFacts<'_>) -> bool {
    first.values_origin == second.values_origin
}

fn union<'a>(parts: &[Rc<SchemaFacts<'a>>]) -> Values<'a> {
    let with_values: Vec<&SchemaFacts<'a>> = parts
        .iter()
        .map(Rc::as_ref)
        .filter(|part| !part.values.is_empty())
        .collect();
    if let Some(first) = with_values.first()
        && with_values.iter().all(|part| share_values(part, first))
    {
        return Values::shared_with(first);
    }
    Values::merged(&with_values)
}

/// The values that every member allows. If there are none, those of the shortest lists: the author
/// plainly meant them, and such a mistake is what errlint is there to find.
fn intersection<'a>(members: &[&SchemaFacts<'a>]) -> Values<'a> {
    let fewest = members.iter().map(|member| member.values.len()).min();
    let narrowest: Vec<&SchemaFacts<'a>> = members
        .iter()
        .copied()
        .filter(|member| Some(member.values.len()) == fewest)
        .collect();
    let Some(&first) = narrowest.first() else {
        return Values::new(Rc::default());
    };
    let is_lone_constant = first.values.len() == 1 && narrowest.len() == 1;
    if is_lone_constant || members.iter().all(|member| share_values(member, first)) {
        return Values::shared_with(first);
    }

    let mut common = first.values.to_vec();
    for member in members.iter().filter(|member| !share_values(member, first)) {
        let allowed: FxHashSet<&str> = member.values.iter().map(|value| value.text()).collect();
        common.retain(|value| allowed.contains(value.text()));
    }
    if common.is_empty() {
        return Values::merged(&narrowest);
    }
    Values::new(common.into())
}
