//! Where a spec names slugs and has error responses, for an editor to navigate and complete by.

use std::ops::Range;
use std::path::PathBuf;

use rustc_hash::FxHashSet;

use crate::model::assess::Assessment;
use crate::model::http::StatusKey;
use crate::text::syntax::Node;

/// Where a spec names a slug; or with an empty slug, where it has an error response.
#[derive(Clone, Debug)]
pub struct SlugMention {
    pub slug: String,
    pub path: PathBuf,
    pub span: Range<usize>,
    /// The status of the first response that leads there.
    pub key: StatusKey,
}

pub(super) fn mentions(api: &Assessment<'_>) -> Vec<SlugMention> {
    let mut seen = FxHashSet::default();
    let mut mentions = Vec::new();
    for response in api.all_responses() {
        for slug in response.all_slugs() {
            if seen.insert((slug.name(), slug.place())) {
                mentions.push(mention(slug.name(), slug.place(), response.status));
            }
        }
    }
    for response in api.responses() {
        if seen.insert(("", response.definition.node)) {
            mentions.push(mention("", response.definition.node, response.status));
        }
    }
    mentions
}

fn mention(slug: &str, place: Node<'_>, status: StatusKey) -> SlugMention {
    SlugMention {
        slug: slug.to_owned(),
        path: place.document.source.path.clone(),
        span: place.span(),
        key: status,
    }
}
