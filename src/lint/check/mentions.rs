//! Where a spec names slugs and has error responses, for an editor to navigate and complete by.

use std::ops::Range;
use std::path::PathBuf;

use rustc_hash::FxHashSet;

use crate::model::assess::Assessment;
use crate::model::http::StatusKey;
use crate::text::syntax::Node;

/// Where a spec names a slug, or has an error response.
#[derive(Clone, Debug)]
pub struct SlugMention {
    /// `None` for a response.
    pub slug: Option<String>,
    pub path: PathBuf,
    pub span: Range<usize>,
    /// The status of the first response that leads there.
    pub status: StatusKey,
}

pub(super) fn mentions(api: &Assessment<'_>) -> Vec<SlugMention> {
    let mut seen = FxHashSet::default();
    let mut mentions = Vec::new();
    let mut add = |slug, place: Node<'_>, status| {
        let span = place.span();
        let path = &place.document.source.path;
        mentions.push(SlugMention {
            slug,
            path: path.clone(),
            span,
            status,
        });
    };
    for response in api.all_responses() {
        for slug in response.all_slugs() {
            if seen.insert((Some(slug.name()), slug.place())) {
                add(Some(slug.name().to_owned()), slug.place(), response.status);
            }
        }
    }
    for response in api.responses() {
        if seen.insert((None, response.definition.node)) {
            add(None, response.definition.node, response.status);
        }
    }
    mentions
}
