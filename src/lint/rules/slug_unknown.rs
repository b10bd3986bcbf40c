//! A slug that the catalog does not have.

use rustc_hash::FxHashMap;

use super::{Check, Report, Rule, Statement, Violation};
use crate::lint::fix::Fix;
use crate::model::assess::{Assessment, Origin, Renames, ResponseGroup, SlugOccurrence};
use crate::model::catalog::{ErrorDefinition, SlugFormat};
use crate::model::sources::SourceSet;
use crate::text::syntax::Node;
use crate::text::words::{count, quote, quoted_list};

pub static RULE: Rule = Rule::new(
    "slug-unknown",
    include_str!("../../../rules/slug-unknown/rule.md"),
    &[Check::Responses(check), Check::Sources(check_sources)],
)
.with_quick_fix();

/// More unknown slugs than this in one list are one finding: the list is not this catalog's.
const MOST_REPORTED_SINGLY: usize = 200;
const SHOWN_OF_A_LIST: usize = 5;

const UPDATE: &str = "`errlint init --update`";
const UPDATE_FROM_RECORDING: &str = "`errlint init --update --from RECORDING`";

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    if !api.catalog.has_errors() {
        return;
    }
    let renames = api.renames();
    for response in api.responses() {
        let unknown = unknown_slugs(api, response);
        let mut long_lists = long_lists(&unknown);
        for occurrence in unknown {
            if let Some(list) = occurrence.place().parent()
                && let Some(slugs) = long_lists.get_mut(&list)
            {
                // The first of its slugs reports the whole list.
                if !slugs.is_empty() {
                    report.add(list, describe_list(slugs).in_response(response));
                    slugs.clear();
                }
            } else {
                report.add(
                    occurrence.place(),
                    describe(api, &renames, occurrence).in_response(response),
                );
            }
        }
    }
}

/// A retired slug is not among them, since `slug-reused` reports it.
fn unknown_slugs<'s, 'a>(
    api: &Assessment<'a>,
    response: &'s ResponseGroup<'a>,
) -> Vec<&'s SlugOccurrence<'a>> {
    let retired = &api.catalog.retired;
    response
        .slugs()
        .filter(|slug| {
            slug.error.is_none() && !slug.is_repeat && !retired.contains_key(slug.name())
        })
        .collect()
}

/// The lists with too many unknown slugs to report singly, each with those slugs.
fn long_lists<'a>(unknown: &[&SlugOccurrence<'a>]) -> FxHashMap<Node<'a>, Vec<&'a str>> {
    let mut by_list: FxHashMap<Node<'a>, Vec<&'a str>> = FxHashMap::default();
    for occurrence in unknown {
        if let Some(list) = occurrence.place().parent() {
            by_list.entry(list).or_default().push(occurrence.name());
        }
    }
    by_list.retain(|_, slugs| slugs.len() > MOST_REPORTED_SINGLY);
    by_list
}

fn describe<'a>(
    api: &Assessment<'a>,
    renames: &Renames<'a>,
    occurrence: &SlugOccurrence<'a>,
) -> Violation<'a> {
    let name = occurrence.name();
    let format = match occurrence.envelope {
        Some(envelope) => envelope.slug_format.clone(),
        None => SlugFormat::default(),
    };
    let update = match api.origin {
        Origin::Spec => UPDATE,
        Origin::Recording => UPDATE_FROM_RECORDING,
    };
    let mut violation = match occurrence.slug {
        Some(slug) => Violation::new(
            format!("{} is not in the catalog", quote(slug)),
            help_to_add(update),
        ),
        None => Violation::new(
            format!(
                "{} does not fit the slug format {}",
                quote(name),
                quote(&format)
            ),
            "Write the slug in that format.",
        ),
    };
    violation.slug_to_add = occurrence.slug.map(str::to_owned);
    if let Some(meant) = api.intended_error(occurrence) {
        let right_value = format.apply(meant.slug.as_str());
        // Where the format is what is wrong, the help must show the whole value.
        violation.help = if occurrence.slug.is_some() {
            help_for_misspelling(meant, update)
        } else {
            format!("Did you mean {}?", quote(&right_value))
        };
        violation.suggestion = suggest(occurrence, meant, &right_value);
        violation = violation.cite("the closest slug", api.catalog, meant.place);
    }
    if let Some(former) = renames.clearly_replaced_by(occurrence) {
        violation.help += &format!(
            " If it is a new name for {}, which is missing here, change it back.",
            quote(&former.slug)
        );
    }
    violation.about_slug(name).distinct_by(name)
}

fn help_to_add(update: &str) -> String {
    format!("Add it under `errors` in the catalog, as {update} does, or use a slug that is there.")
}

fn help_for_misspelling(meant: &ErrorDefinition, update: &str) -> String {
    format!(
        "Did you mean {}? If it is a new error, {update} adds it.",
        quote(&meant.slug)
    )
}

/// `None` where the new value would need quoting or escaping of its own.
fn suggest(
    occurrence: &SlugOccurrence<'_>,
    meant: &ErrorDefinition,
    right_value: &str,
) -> Option<Fix> {
    if !occurrence.stated.is_own_node() || right_value.contains(['"', '\'', '\\', '\n', ' ', ',']) {
        return None;
    }
    // A discriminator's implicit value is the name of a schema, which references depend on.
    let section = occurrence.place().parent().and_then(Node::key);
    if occurrence.place().is_key() && section.is_none_or(|key| key.text() != "mapping") {
        return None;
    }
    Some(Fix {
        title: format!("Change to {}", quote(&meant.slug)),
        edits: vec![occurrence.place().rewrite(right_value)?],
    })
}

fn describe_list<'a>(slugs: &[&str]) -> Violation<'a> {
    let message = format!(
        "{} of this list are not in the catalog: {}, among others",
        count(slugs.len(), "slug"),
        quoted_list(slugs.iter().take(SHOWN_OF_A_LIST), "and")
    );
    let help = "Check that this is the right catalog, and the right field. `errlint init --update` \
                adds them to it.";
    Violation::new(message, help).about(slugs)
}

fn check_sources<'a>(sources: &SourceSet<'a>, report: &mut Report<'a>) {
    let catalog = sources.catalog;
    for mention in &sources.mentions {
        let slug = mention.slug;
        if mention.error.is_some() || catalog.retired.contains_key(slug) {
            continue;
        }
        let message = format!("{} is not in the catalog", quote(slug));
        let mut violation = Violation::new(message, help_to_add(UPDATE)).about_slug(slug);
        violation.slug_to_add = Some(slug.to_owned());
        if let Some(meant) = mention.meant {
            let similar = quote(&meant.slug);
            if sources.lacks(meant) {
                violation.message += &format!(", and resembles {similar}, which is missing here");
            }
            violation.help = help_for_misspelling(meant, UPDATE);
            violation = violation.cite("the closest slug", catalog, meant.place);
        } else {
            violation = violation.cite("a source of this catalog", catalog, sources.entry.place);
        }
        report.add_in_source(sources, Statement::of_slug(mention), violation);
    }
}
