//! Fills a draft with the slugs, statuses, titles and retry flags that specs give.

use indexmap::{IndexMap, IndexSet};

use crate::draft::document::{Draft, DraftError};
use crate::model::assess::{Assessment, ResponseGroup};
use crate::model::catalog::{FieldRole, Slug, SlugFormat};
use crate::model::config::lenient_flag;
use crate::model::http::Status;

/// What the specs say of one slug.
#[derive(Default)]
struct Evidence<'a> {
    /// How many operations pair it with each status.
    statuses: IndexMap<Status, usize>,
    titles: IndexSet<&'a str>,
    retry_flags: IndexSet<bool>,
}

/// What the draft already has, from a page, is kept.
pub fn add_errors<'a>(draft: &mut Draft, apis: &[Assessment<'a>]) {
    let mut found: IndexMap<&'a str, Evidence<'a>> = IndexMap::new();
    for (api, case) in apis
        .iter()
        .flat_map(|api| api.responses.iter().map(move |case| (api, case)))
    {
        draft.statuses.extend(case.status.exact());
        for occurrence in case.all_slugs() {
            let evidence = found.entry(occurrence.stated.text()).or_default();
            if let Some(status) = case.status.exact().filter(|_| occurrence.is_paired) {
                *evidence.statuses.entry(status).or_default() += case.uses.len();
            }
        }
        for (slug, part, stated) in api.values_beside_slugs(case) {
            let Some(evidence) = found.get_mut(slug) else {
                continue;
            };
            match part {
                FieldRole::Title => _ = evidence.titles.insert(stated.text().trim()),
                FieldRole::Retryable => evidence.retry_flags.extend(lenient_flag(stated.value)),
                _ => {}
            }
        }
    }
    if draft.envelope.slug_format.is_plain() {
        draft.envelope.slug_format =
            common_format(&found.keys().copied().collect::<Vec<_>>(), draft);
    }
    let has_page = !draft.errors.is_empty();
    for (value, evidence) in found {
        let slug = Slug::new(draft.envelope.slug_format.extract(value).unwrap_or(value));
        let is_new = !draft.errors.contains_key(&slug);
        let error = draft.errors.entry(slug).or_default();
        error
            .remarks
            .extend((is_new && has_page).then(|| "in the spec, but not on the page".to_owned()));
        fill(error, evidence);
    }
    draft.retry_after_statuses.extend(statuses_with_wait(apis));
}

fn fill(error: &mut DraftError, evidence: Evidence<'_>) {
    if error.statuses.is_empty() {
        error.statuses = evidence.statuses.keys().copied().collect();
        error.statuses.sort();
        error.remarks.extend(
            (error.statuses.len() > 1)
                .then(|| "the spec pairs it with each of these: is one a slip?".to_owned()),
        );
    }
    error.title = error.title.take().or_else(|| {
        Some(
            (*evidence
                .titles
                .first()
                .filter(|_| evidence.titles.len() == 1)?)
            .to_owned(),
        )
    });
    error.retryable = error.retryable.or_else(|| {
        evidence
            .retry_flags
            .first()
            .copied()
            .filter(|_| evidence.retry_flags.len() == 1)
    });
}

/// The statuses whose every response declares Retry-After.
fn statuses_with_wait(apis: &[Assessment<'_>]) -> Vec<Status> {
    let header = crate::model::http::HeaderName::new(crate::model::http::RETRY_AFTER);
    let mut always: IndexMap<Status, bool> = IndexMap::new();
    for (status, case) in apis
        .iter()
        .flat_map(|api| &api.responses)
        .filter_map(|case: &ResponseGroup<'_>| Some((case.status.exact()?, case)))
    {
        *always.entry(status).or_insert(true) &= case.definition.header(&header).is_some();
    }
    always
        .into_iter()
        .filter(|(status, always)| *always && matches!(status.code(), 429 | 503))
        .map(|(status, _)| status)
        .collect()
}

/// What stands before the slug in every value: a URL's start, or a prefix such as `CF-`.
fn common_format(values: &[&str], draft: &Draft) -> SlugFormat {
    let Some(first) = values.first() else {
        return SlugFormat::default();
    };
    let is_uri =
        first.contains("://") || first.starts_with(['/', '#']) || first.starts_with("urn:");
    let separators: &[char] = if is_uri {
        &['/', '#', ':']
    } else {
        &['-', '.', ':']
    };
    let prefixes = first
        .rmatch_indices(separators)
        .map(|(at, _)| &first[..=at]);
    let mut shared = prefixes.filter(|prefix| {
        values
            .iter()
            .all(|value| value.len() > prefix.len() && value.starts_with(prefix))
    });
    let is_on_page = values.iter().any(|value| draft.errors.contains_key(*value));
    let leads_to_page = |prefix: &str| {
        values
            .iter()
            .any(|value| draft.errors.contains_key(&value[prefix.len()..]))
    };
    let prefix = shared
        .next()
        .filter(|prefix| (is_uri || values.len() >= 3 || leads_to_page(prefix)) && !is_on_page);
    SlugFormat {
        prefix: prefix.unwrap_or_default().to_owned(),
        suffix: String::new(),
    }
}
