//! What a page says of one error.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;

use super::fields::{FieldRow, sample_json};
use crate::model::catalog::{Catalog, ErrorDefinition, Slug, SlugFormat};
use crate::model::http::{Status, StatusKey};
use crate::output::export::advice::advice;
use crate::output::export::error::ExportError;

const ESCAPED_IN_ANCHORS: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'_')
    .remove(b'-')
    .remove(b'.')
    .remove(b':')
    .remove(b'/');

#[derive(Serialize)]
pub struct ErrorEntry<'c> {
    slug: &'c str,
    anchor: String,
    statuses: String,
    /// `None` where the catalog does not say.
    retryable: Option<bool>,
    advice: String,
    retry_reason: Option<&'c str>,
    title: Option<&'c str>,
    description: Option<&'c str>,
    example: Option<&'c str>,
    cause: Option<&'c str>,
    fix: Option<&'c str>,
    /// The fields that it has besides the envelope's.
    fields: Vec<FieldRow<'c>>,
    /// Only where those fields make it differ from the envelope's sample.
    sample: Option<String>,
    headers: Vec<String>,
    /// The selectors of the only operations that return it.
    only: Vec<&'c str>,
    deprecated: bool,
    replaced_by: Option<Link<'c>>,
}

/// A link to another error on the page.
#[derive(Serialize)]
struct Link<'c> {
    slug: &'c str,
    anchor: String,
}

impl<'c> ErrorEntry<'c> {
    pub fn new(catalog: &'c Catalog, error: &'c ErrorDefinition) -> Result<Self, ExportError> {
        let policies = &catalog.policies;
        let any_status = StatusKey::Default;
        let fields = error.fields(policies, any_status);
        let headers = error.headers(policies, any_status).into_iter();
        let retryable = error.retryable(policies, any_status);
        let statuses: Vec<String> = error.statuses.iter().map(Status::to_string).collect();
        let only = error.only.iter().map(|selector| selector.text.as_str());
        let replacement = error.replaced_by.as_ref();

        let mut sample = None;
        if !fields.is_empty()
            && let Some(envelope) = catalog.envelopes.first()
        {
            sample = Some(sample_json(catalog, envelope, Some(error))?);
        }

        let Link { slug, anchor } = Link::new(catalog, &error.slug);
        Ok(Self {
            slug,
            anchor,
            statuses: statuses.join(", "),
            retryable: retryable.map(|answer| answer.value),
            advice: advice(error.retry(policies)),
            retry_reason: error.retry_reason.as_deref(),
            title: error.title.as_ref().map(|title| title.value.as_str()),
            description: error.description.as_deref(),
            example: error.example.as_deref(),
            cause: error.cause.as_deref(),
            fix: error.fix.as_deref(),
            fields: fields.into_iter().map(FieldRow::new).collect(),
            sample,
            headers: headers.map(|header| header.value.to_string()).collect(),
            only: only.collect(),
            deprecated: error.deprecated.is_some(),
            replaced_by: replacement.map(|slug| Link::new(catalog, slug)),
        })
    }
}

impl<'c> Link<'c> {
    fn new(catalog: &Catalog, slug: &'c Slug) -> Self {
        let slug = slug.as_str();
        let anchor = match catalog.envelopes.first() {
            Some(envelope) => anchor(&envelope.slug_format, slug),
            None => anchor(&SlugFormat::default(), slug),
        };
        Self { slug, anchor }
    }
}

/// Where a body gives the slug in a URL's fragment, the anchor is that fragment, so that the URL
/// leads to the error's entry.
fn anchor(format: &SlugFormat, slug: &str) -> String {
    let fragment = match format.prefix.split_once('#') {
        Some((_address, before_slug)) => format!("{before_slug}{slug}{}", format.suffix),
        None => slug.to_owned(),
    };
    utf8_percent_encode(&fragment, ESCAPED_IN_ANCHORS).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn slug_format(prefix: &str, suffix: &str) -> SlugFormat {
        SlugFormat {
            prefix: prefix.to_owned(),
            suffix: suffix.to_owned(),
        }
    }

    #[test]
    fn the_anchor_is_the_whole_fragment() {
        let format = slug_format("https://example.com/errors#e-", ".v1");
        assert_eq!(anchor(&format, "gone"), "e-gone.v1");
    }

    #[test]
    fn without_a_fragment_the_anchor_is_the_escaped_slug() {
        let format = slug_format("https://example.com/errors/", ".html");
        assert_eq!(anchor(&format, "a/b \"c\""), "a/b%20%22c%22");
    }
}
