use rustc_hash::FxHashMap;

use super::Rule;
use super::{Check, Report, Violation};
use crate::lint::fix::Fix;
use crate::model::assess::{Assessment, SlugOccurrence};
use crate::text::syntax::Node;
use crate::text::words::{count, quote, quoted_list};

pub static RULE: Rule = Rule::new(
    "slug-unknown",
    include_str!("../../../rules/slug-unknown/rule.md"),
    &[Check::Responses(check)],
)
.with_quick_fix();

/// More unknown slugs than this in one list are one fault: the list is not this catalog's.
const MOST_SINGLY: usize = 200;

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let is_unknown = |occurrence: &&SlugOccurrence<'a>| {
        occurrence.error.is_none()
            && !occurrence.is_repeat
            && !api.catalog.retired.contains_key(occurrence.name())
    };
    for case in api.responses.iter().filter(|_| api.catalog.has_errors()) {
        let mut by_list: FxHashMap<Option<Node<'a>>, Vec<&SlugOccurrence<'a>>> =
            FxHashMap::default();
        case.slugs().filter(is_unknown).for_each(|occurrence| {
            by_list
                .entry(occurrence.stated.place.parent())
                .or_default()
                .push(occurrence)
        });
        for occurrence in case.slugs().filter(is_unknown) {
            let list = occurrence.stated.place.parent();
            match list
                .zip(by_list.get(&list))
                .filter(|(_, fellows)| fellows.len() > MOST_SINGLY)
            {
                None => report
                    .at(occurrence.stated.place, occurrence.name(), || {
                        describe(api, occurrence)
                    })
                    .in_case(case),
                Some((list, fellows)) if std::ptr::eq(fellows[0], occurrence) => {
                    report.at(list, (), || describe_many(fellows)).in_case(case)
                }
                Some(_) => {}
            }
        }
    }
}

fn describe<'a>(api: &Assessment<'a>, occurrence: &SlugOccurrence<'a>) -> Violation<'a> {
    let format = occurrence
        .envelope
        .map(|envelope| envelope.slug_format.clone())
        .unwrap_or_default();
    let (message, otherwise) = match occurrence.slug {
        Some(slug) => (
            format!("{} is not in the catalog", quote(slug)),
            "Add it under `errors` in the catalog, or use a slug that is there.",
        ),
        None => (
            format!(
                "{} does not fit the slug format {}",
                quote(occurrence.name()),
                quote(&format)
            ),
            "Write the slug in that format.",
        ),
    };
    let Some(meant) = api.intended_error(occurrence) else {
        return Violation {
            slug_to_add: occurrence.slug.map(str::to_owned),
            ..Violation::new(message, otherwise).slug(occurrence.name())
        };
    };
    let value = format.apply(meant.slug.as_str());
    let help = format!(
        "Did you mean {}?",
        quote(if occurrence.slug.is_some() {
            meant.slug.as_str()
        } else {
            &value
        })
    );
    let is_simple =
        occurrence.stated.is_own_node() && !value.contains(['"', '\'', '\\', '\n', ' ', ',']);
    let edit = occurrence
        .stated
        .place
        .rewrite(&value)
        .filter(|_| is_simple);
    let suggestion = edit.map(|edit| Fix {
        title: format!("Change to {}", quote(&meant.slug)),
        edits: vec![edit],
    });
    Violation {
        suggestion,
        slug_to_add: occurrence.slug.map(str::to_owned),
        ..Violation::new(message, help).slug(occurrence.name()).cite(
            "the closest slug",
            api.catalog,
            meant.place,
        )
    }
}

fn describe_many<'a>(slugs: &[&SlugOccurrence<'a>]) -> Violation<'a> {
    let names = || slugs.iter().map(|occurrence| occurrence.name());
    let message = format!(
        "{} of this list are not in the catalog: {}",
        count(slugs.len(), "slug"),
        quoted_list(names().take(5), "and") + ", among others"
    );
    Violation::new(
        message,
        "Check that this is the right catalog, and the right field. `errlint init` drafts a catalog from a spec.",
    )
    .about(names())
}
