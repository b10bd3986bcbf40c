//! An error for which the new catalog gives another answer to whether to retry, or none.

use indexmap::IndexMap;

use super::shared::breaking::breaking_change;
use super::{Check, Report, Rule, Violation};
use crate::model::catalog::{Catalog, CatalogPlace, ErrorDefinition, Placed};
use crate::model::diff::Change;
use crate::model::diff::KeptDefinition;
use crate::model::http::StatusKey;
use crate::text::syntax::Node;
use crate::text::words::{agree, full_list, quoted_list};

pub static RULE: Rule = Rule::new(
    "retryable-changed",
    include_str!("../../../rules/retryable-changed/rule.md"),
    &[Check::Change(check)],
);

/// Up to this many, a message names every slug.
const MOST_SLUGS_NAMED: usize = 50;

/// How one error's answer changed, under the first status where it did.
struct Flip {
    status: StatusKey,
    old: Placed<bool>,
    new: Option<Placed<bool>>,
}

/// One edit to the catalog. If it is to a status's policy it changes many errors, and is still one
/// finding.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Cause<'a> {
    place: Node<'a>,
    old_answer: bool,
    new_answer: Option<bool>,
}

struct ChangedErrors<'a> {
    slugs: Vec<&'a str>,
    /// Where the old catalog gives the first one's answer.
    published_at: CatalogPlace,
}

fn check<'a>(change: &Change<'a>, report: &mut Report<'a>) {
    let mut by_cause: IndexMap<Cause<'a>, ChangedErrors<'a>> = IndexMap::new();
    for KeptDefinition { old, new } in change.kept_definitions() {
        let Some(flip) = first_flip(change, old, new) else {
            continue;
        };
        let place = place_of_cause(change.new.catalog, old, new, &flip);
        let cause = Cause {
            place: place.unwrap_or(change.new.fallback_place),
            old_answer: flip.old.value,
            new_answer: flip.new.map(|answer| answer.value),
        };
        let changed = by_cause.entry(cause).or_insert(ChangedErrors {
            slugs: Vec::new(),
            published_at: flip.old.place,
        });
        changed.slugs.push(new.slug.as_str());
    }
    for (cause, changed) in by_cause {
        report.add(
            cause.place,
            describe(change, cause, &changed).distinct_by(cause),
        );
    }
}

/// Giving an answer where there was none breaks nobody.
fn first_flip(
    change: &Change<'_>,
    old_error: &ErrorDefinition,
    new_error: &ErrorDefinition,
) -> Option<Flip> {
    for status in change.common_keys(old_error, new_error) {
        let Some(old) = old_error.retryable(&change.old.catalog.policies, status) else {
            continue;
        };
        let new = new_error.retryable(&change.new.catalog.policies, status);
        if new.is_none_or(|new| new.value != old.value) {
            return Some(Flip { status, old, new });
        }
    }
    None
}

/// The line of the new catalog that was most likely edited.
fn place_of_cause<'a>(
    catalog: &'a Catalog,
    old: &ErrorDefinition,
    new: &ErrorDefinition,
    flip: &Flip,
) -> Option<Node<'a>> {
    if old.own_retryable.is_some() && new.own_retryable.is_none() {
        return catalog.node_at(new.place);
    }
    if let Some(answer) = flip.new {
        return catalog.node_at(answer.place);
    }
    // There is no answer, so a policy that sets `retryable` must say `varies`.
    let status = flip.status.exact()?;
    let mut policies = catalog.policies.all().iter();
    let policy = policies.find(|policy| policy.retry_answer.is_some() && policy.covers(status))?;
    catalog.node_at(policy.place)
}

fn describe<'a>(
    change: &Change<'a>,
    cause: Cause<'a>,
    changed: &ChangedErrors<'a>,
) -> Violation<'a> {
    let slugs = &changed.slugs;
    let state = match cause.new_answer {
        None => agree(
            slugs.len(),
            "no longer says whether to retry",
            "no longer say whether to retry",
        ),
        Some(false) => agree(
            slugs.len(),
            "is no longer retryable",
            "are no longer retryable",
        ),
        Some(true) => "became retryable",
    };
    let names = if slugs.len() <= MOST_SLUGS_NAMED {
        full_list(slugs)
    } else {
        quoted_list(slugs, "and")
    };
    let violation = breaking_change(change, &format!("{names} {state}"), "Keep the old answer")
        .cite("published here", change.old.catalog, changed.published_at);
    match slugs[..] {
        [only] => violation.about_slug(only),
        _ => violation.about(slugs),
    }
}
