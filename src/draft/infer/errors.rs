//! Fills a draft with the slugs, statuses, titles and retry flags that specs give.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::{IndexMap, IndexSet};

use super::described::{codes_of_responses, codes_of_the_api};
use super::slug_format::choose_slug_format;
use super::values::ValueKind;
use crate::draft::document::{Draft, DraftedError};
use crate::model::assess::{Assessment, ResponseGroup, SlugOccurrence, ValueBesideSlug};
use crate::model::catalog::{FieldRole, Slug};
use crate::model::config::lenient_flag;
use crate::model::http::{HeaderName, RETRY_AFTER, Status};
use crate::text::syntax::Node;

/// Too Many Requests and Service Unavailable, for which HTTP suggests Retry-After.
const RETRY_AFTER_CODES: [u16; 2] = [429, 503];

/// What the specs say of one slug.
#[derive(Default)]
struct Evidence<'a> {
    statuses: BTreeSet<Status>,
    /// What the body's own status field holds beside it. Under `default`, nothing else tells.
    statuses_in_body: IndexSet<Status>,
    titles: IndexSet<&'a str>,
    retry_flags: IndexSet<bool>,
}

/// By the value of the slug's field, which may have a prefix before the slug.
type EvidenceByValue<'a> = IndexMap<&'a str, Evidence<'a>>;

/// What the draft already has, from an error page, is kept.
pub fn add_errors<'a>(draft: &mut Draft, apis: &[Assessment<'a>]) {
    let mut evidence = EvidenceByValue::new();
    for api in apis {
        for response in &api.responses {
            draft.statuses.extend(response.status.exact());
            gather_slugs(response, response.all_slugs(), &mut evidence);
            gather_values_beside_slugs(api, response, &mut evidence);
        }
    }
    if draft.envelope.slug_format.is_plain() {
        let values: Vec<&str> = evidence.keys().copied().collect();
        draft.envelope.slug_format = choose_slug_format(&values, draft);
    }
    let on_page = draft.errors.len();
    merge_evidence(draft, evidence);
    for api in apis {
        add_described_codes(draft, api, on_page);
    }
    remark_on_new_errors(draft, on_page);
    draft
        .retry_after_statuses
        .extend(statuses_with_retry_after(apis));
}

/// The errors that rules would check, by the values of the slug's field.
pub fn checked_errors<'a>(apis: &[Assessment<'a>]) -> IndexMap<Slug, DraftedError> {
    let mut by_value = EvidenceByValue::new();
    for api in apis {
        for response in &api.responses {
            gather_slugs(
                response,
                response
                    .slugs()
                    .filter(|occurrence| occurrence.slug.is_some()),
                &mut by_value,
            );
            gather_values_beside_slugs(api, response, &mut by_value);
        }
    }
    let mut errors: IndexMap<Slug, DraftedError> = IndexMap::new();
    for (value, evidence) in by_value {
        complete_error(errors.entry(Slug::new(value)).or_default(), evidence);
    }
    errors
}

fn gather_slugs<'o, 'a: 'o>(
    response: &ResponseGroup<'a>,
    occurrences: impl Iterator<Item = &'o SlugOccurrence<'a>>,
    by_value: &mut EvidenceByValue<'a>,
) {
    for occurrence in occurrences {
        if is_placeholder(occurrence.stated.value) {
            continue;
        }
        let evidence = by_value.entry(occurrence.stated.text()).or_default();
        if occurrence.is_paired
            && let Some(status) = response.status.exact()
        {
            evidence.statuses.insert(status);
        }
    }
}

/// Such as `string`, or a sentence, in an example. What an `enum` or a `const` lists is meant.
fn is_placeholder(value: Node<'_>) -> bool {
    let mut keys = value.ancestors().take(2).filter_map(Node::key);
    if keys.any(|key| matches!(key.text(), "enum" | "const")) {
        return false;
    }
    match ValueKind::of(value.text()) {
        ValueKind::Placeholder => value.text() != "0",
        ValueKind::Sentence => true,
        _ => false,
    }
}

fn gather_values_beside_slugs<'a>(
    api: &Assessment<'a>,
    response: &ResponseGroup<'a>,
    by_value: &mut EvidenceByValue<'a>,
) {
    for ValueBesideSlug { slug, role, stated } in api.values_beside_slugs(response) {
        let Some(evidence) = by_value.get_mut(slug) else {
            continue;
        };
        if role == FieldRole::Title {
            evidence.titles.insert(stated.text().trim());
        } else if role == FieldRole::Status {
            evidence
                .statuses_in_body
                .extend(Status::parse(stated.text()).filter(|status| status.is_error()));
        } else if role == FieldRole::Retryable
            && let Some(flag) = lenient_flag(stated.value)
        {
            evidence.retry_flags.insert(flag);
        }
    }
}

fn merge_evidence(draft: &mut Draft, by_value: EvidenceByValue<'_>) {
    for (value, evidence) in by_value {
        let slug = draft.slug_in(value);
        complete_error(draft.errors.entry(slug).or_default(), evidence);
    }
}

/// The first `on_page` errors of the draft come from a page, whose statuses stand.
fn add_described_codes(draft: &mut Draft, api: &Assessment<'_>, on_page: usize) {
    for listed in codes_of_responses(api, &draft.envelope) {
        draft.slugs_in_descriptions = true;
        let entry = draft.errors.entry(draft.slug_in(&listed.code));
        let is_from_page = entry.index() < on_page;
        let error = entry.or_default();
        if !is_from_page || !error.has_status() {
            error.statuses.extend(listed.statuses);
            error.statuses.sort();
            error.statuses.dedup();
        }
    }
    for listed in codes_of_the_api(api, &draft.envelope) {
        let error = draft.errors.entry(draft.slug_in(&listed.code)).or_default();
        if !error.has_status() {
            error.statuses = listed.statuses;
        }
    }
}

fn remark_on_new_errors(draft: &mut Draft, on_page: usize) {
    for error in draft.errors.values_mut().skip(on_page) {
        if on_page > 0 {
            error
                .remarks
                .push("in the spec, but not in the other files".to_owned());
        }
        if error.statuses.len() > 1 {
            error
                .remarks
                .push("the spec pairs it with each of these: is one a slip?".to_owned());
        }
    }
}

/// A title or a retry flag is taken only if the specs agree on it.
fn complete_error(error: &mut DraftedError, evidence: Evidence<'_>) {
    if !error.has_status() {
        error.statuses = evidence.statuses.into_iter().collect();
    }
    if !error.has_status() {
        error.statuses.extend(only_item(&evidence.statuses_in_body));
    }
    if error.title.is_none() {
        error.title = only_item(&evidence.titles).map(str::to_owned);
    }
    if error.retryable.is_none() {
        error.retryable = only_item(&evidence.retry_flags);
    }
}

fn only_item<T: Copy>(items: &IndexSet<T>) -> Option<T> {
    if items.len() > 1 {
        return None;
    }
    items.first().copied()
}

/// Those of `RETRY_AFTER_CODES` whose every response declares the header.
fn statuses_with_retry_after(apis: &[Assessment<'_>]) -> Vec<Status> {
    let header = HeaderName::new(RETRY_AFTER);
    let mut always_has_header: BTreeMap<Status, bool> = BTreeMap::new();
    for response in apis.iter().flat_map(|api| &api.responses) {
        if let Some(status) = response.status.exact()
            && RETRY_AFTER_CODES.contains(&status.code())
        {
            let has_header = response.definition.header(&header).is_some();
            *always_has_header.entry(status).or_insert(true) &= has_header;
        }
    }
    always_has_header.retain(|_, always| *always);
    always_has_header.into_keys().collect()
}
