use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::Rule;
use super::{Check, Report, Violation};
use crate::model::assess::{Assessment, ResponseGroup, definition_of};
use crate::model::catalog::{CatalogPlace, FieldPath};
use crate::text::syntax::{Edit, Literal, Node};
use crate::text::words::{agree, quoted_list};

pub static RULE: Rule = Rule::new(
    "envelope-not-required",
    include_str!("../../../rules/envelope-not-required/rule.md"),
    &[Check::Spec(check)],
)
.with_fix()
.trusting_required_fields();

#[derive(Default)]
struct Group<'s, 'a> {
    /// The fields that each schema within the definition should require.
    homes: IndexMap<Node<'a>, IndexSet<FieldPath, FxBuildHasher>, FxBuildHasher>,
    cases: Vec<&'s ResponseGroup<'a>>,
    mark: CatalogPlace,
}

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let mut groups: IndexMap<Node<'a>, Group<'_, 'a>, FxBuildHasher> = IndexMap::default();
    for case in &api.responses {
        for not_required in case
            .bodies
            .iter()
            .flat_map(|body| &body.analysis.fit.not_required)
        {
            let group = groups
                .entry(definition_of(not_required.home))
                .or_insert_with(|| Group {
                    mark: not_required.field.place,
                    ..Group::default()
                });
            group
                .homes
                .entry(not_required.home)
                .or_default()
                .insert(not_required.field.path.prefix(not_required.length));
            group.cases.extend(
                group
                    .cases
                    .last()
                    .is_none_or(|last| !std::ptr::eq(*last, case))
                    .then_some(case),
            );
        }
    }
    for (definition, group) in groups {
        let paths: IndexSet<&FieldPath> = group.homes.values().flatten().collect();
        let place = match group.homes.first().filter(|_| group.homes.len() == 1) {
            Some((home, _)) => home.entry("required").map_or(*home, |(key, _)| key),
            None => definition,
        };
        let fault = report.at(place, (), || {
            let message = format!(
                "{} {} declared but not required",
                quoted_list(&paths, "and"),
                agree(paths.len(), "is", "are")
            );
            let help = format!(
                "Add {} to `required`: generated clients treat every other field as optional.",
                agree(paths.len(), "it", "them")
            );
            let edits = group
                .homes
                .iter()
                .map(|(home, paths)| {
                    require(
                        *home,
                        &paths.iter().map(FieldPath::name).collect::<Vec<_>>(),
                    )
                })
                .collect();
            Violation::new(message, help)
                .about(&paths)
                .cite("required by the envelope", api.catalog, group.mark)
                .fix("Add to `required`", edits)
        });
        group.cases.into_iter().for_each(|case| fault.in_case(case));
    }
}

fn require<'a>(schema: Node<'a>, names: &[&str]) -> Option<(Node<'a>, Edit)> {
    let edit = match schema.get("required") {
        _ if schema.is_merged_elsewhere() => None,
        None => schema.insert(&[(
            "required".to_owned(),
            Literal::List(names.iter().map(Literal::text).collect()),
        )]),
        Some(list) => list.append(names).filter(|_| list.is_private_to(schema)),
    };
    Some((schema, edit?))
}
