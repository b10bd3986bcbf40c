//! Takes statuses from prose that names a slug and a status together.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::draft::import::block::{Block, BlockKind};
use crate::draft::import::contents::Entry;
use crate::draft::import::words::pattern::Pattern;
use crate::model::http::Status;

static MENTION: Pattern = Pattern::new(concat!(
    // 409 conflict
    r#"\b(?<leading_status>[45]\d\d) [`'"]?(?<trailing_slug>[\w.-]*\w)"#,
    // `conflict` (409)
    r#"|(?<leading_slug>[\w.-]*\w)[`'"]? \((?:HTTP )?(?<trailing_status>[45]\d\d)\)"#,
));

/// Only for slugs that no entry gives a status.
pub fn add_mentioned_statuses(entries: &mut [Entry], blocks: &[Block]) {
    let mentioned = mentioned_statuses(blocks);
    let slugs_with_status: FxHashSet<String> = entries
        .iter()
        .filter(|entry| entry.error.has_status())
        .map(|entry| entry.slug.clone())
        .collect();
    for entry in entries {
        if !slugs_with_status.contains(&entry.slug)
            && let Some(statuses) = mentioned.get(entry.slug.as_str())
        {
            entry.error.statuses = statuses.iter().copied().collect();
        }
    }
}

fn mentioned_statuses(blocks: &[Block]) -> FxHashMap<&str, BTreeSet<Status>> {
    let mut by_slug: FxHashMap<&str, BTreeSet<Status>> = FxHashMap::default();
    for block in blocks {
        let (BlockKind::Paragraph(text) | BlockKind::ListItem(text)) = &block.kind else {
            continue;
        };
        for groups in MENTION.all_matches(text) {
            let slug = groups.either("leading_slug", "trailing_slug");
            if let Some(status) = Status::parse(groups.either("leading_status", "trailing_status"))
            {
                by_slug.entry(slug).or_default().insert(status);
            }
        }
    }
    by_slug
}
