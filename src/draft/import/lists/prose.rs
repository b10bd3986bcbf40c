//! Finds slugs in sentences: a run of them, or one beside its status.

use super::list::{List, ListKind};
use crate::draft::import::block::Text;
use crate::draft::import::claim::Claim;
use crate::draft::import::entry::{Details, Entry};
use crate::draft::import::outline::{Content, Outline, SectionId};
use crate::draft::import::words::pattern::Pattern;
use crate::draft::import::words::spelling::{Style, could_be_name, is_distinctive};
use crate::draft::import::words::statuses::is_reason_phrase;
use crate::draft::import::words::vocabulary::sounds_like_error;
use crate::model::listing::StatedStatuses;

/// Three or more words in backticks, with only commas and the like between them.
static RUN: Pattern =
    Pattern::new(r"`[\w.:/-]+`(?:\s*(?:[,/|、·]|,? ?(?:and|or))\s*`[\w.:/-]+`){2,}");

/// A line that has nothing else, as in "Common codes: `one`, `other`".
static LABELLED_RUN: Pattern = Pattern::new(concat!(
    r"(?i)^(?<label>(?:\w+ ){0,2}codes):\s*",
    r"(?<run>`[\w.:/-]+`(?:\s*(?:[,/|、·]|,? ?(?:and|or))\s*`[\w.:/-]+`)*)\.?$",
));

/// The end of the words before a run, as in "It may also return: ".
static ADDS_ERRORS: Pattern = Pattern::new(
    r"(?i)\b(?:(?:may|can|also) (?:\w+ )?return|(?:other|additional) (?:\w+ ){0,2}codes(?: are| include)?)\W*$",
);

/// Another slug with the same status, as in `` `409 one` / `other` ``.
static ALTERNATIVE: Pattern = Pattern::new(r"^ ?/ ?`(?<slug>[\w.-]*\w)`");

static MENTION: Pattern = Pattern::new(concat!(
    // 409 conflict
    r#"(?:^|[\s`(])(?<leading_status>[45]\d\d)`? [`'"]?(?<trailing_slug>[\w.-]*\w)(?<close>[`*]?)"#,
    // `conflict` (409)
    r#"|(?<leading_slug>[\w.-]*\w)(?<quote>[`'"]?) \((?:HTTP )?`?(?<trailing_status>[45]\d\d)`?\)"#,
));

/// A word that a sentence names together with a status.
pub struct Mention<'t> {
    pub slug: &'t str,
    pub status: Claim<StatedStatuses>,
    is_in_backticks: bool,
}

pub fn mentions_in(text: &Text) -> Vec<Mention<'_>> {
    let mut mentions = Vec::new();
    for groups in MENTION.all_matches(&text.words) {
        let nearby = Text::new(text.offset + groups.span().start, "");
        let written = groups.either("leading_status", "trailing_status");
        let Some(status) = Claim::of_statuses(&nearby, written) else {
            continue;
        };
        mentions.push(Mention {
            slug: groups.either("leading_slug", "trailing_slug"),
            status: status.clone(),
            is_in_backticks: groups.either("close", "quote") == "`",
        });
        if groups.get("close") == "`"
            && let Some(other) = ALTERNATIVE.first_match(&text.words[groups.span().end..])
        {
            mentions.push(Mention {
                slug: other.get("slug"),
                status,
                is_in_backticks: true,
            });
        }
    }
    mentions
}

pub fn lists_in_prose(outline: &Outline) -> Vec<List> {
    let mut lists = Vec::new();
    for part in &outline.parts {
        if let Some(text) = outline.line_of(part) {
            lists.extend(codes_of_status(text, part.section, outline));
            lists.extend(runs_in(text, part.section));
            lists.extend(mentioned_errors(text, part.section));
        } else if let Content::Table(table) = &part.content {
            for cell in table.rows.iter().flat_map(|row| &row.cells) {
                lists.extend(runs_in(cell, part.section));
            }
        }
    }
    lists
}

/// A labelled run in a section about a status is as good as a list.
fn codes_of_status(text: &Text, section: SectionId, outline: &Outline) -> Option<List> {
    let statuses = outline.sections[section].statuses.as_ref()?;
    let groups = LABELLED_RUN.first_match(&text.words)?;
    let mut list = List::new(ListKind::Labelled, section);
    groups.get("label").clone_into(&mut list.name);
    for word in names_in(groups.get("run")) {
        let details = Details {
            statuses: vec![statuses.clone()],
            ..Details::default()
        };
        list.entries.push(Entry::new(word, text, details));
    }
    Some(list)
}

fn names_in(run: &str) -> impl Iterator<Item = &str> {
    let in_backticks = run.split('`').skip(1).step_by(2);
    in_backticks.filter(|word| could_be_name(word))
}

fn runs_in(text: &Text, section: SectionId) -> Vec<List> {
    let mut lists = Vec::new();
    let mut end = 0;
    for groups in RUN.all_matches(&text.words) {
        let mut list = List::new(ListKind::Prose, section);
        let before = &text.words[end..groups.span().start];
        list.adds_errors = ADDS_ERRORS.is_match(before);
        end = groups.span().end;
        for word in names_in(&text.words[groups.span()]) {
            list.entries
                .push(Entry::new(word, text, Details::default()));
        }
        lists.push(list);
    }
    lists
}

/// As in: **Errors:** `401 BAD_KEY`. Only a word that is surely a slug counts.
fn mentioned_errors(text: &Text, section: SectionId) -> Option<List> {
    let mut list = List::new(ListKind::Prose, section);
    for mention in mentions_in(text) {
        let slug = mention.slug;
        let is_code = mention.is_in_backticks || Style::of(slug) == Style::Upper;
        if is_code && is_distinctive(slug) && sounds_like_error(slug) && !is_reason_phrase(slug) {
            let details = Details {
                mentioned_statuses: vec![mention.status],
                ..Details::default()
            };
            list.entries.push(Entry::new(slug, text, details));
        }
    }
    if list.entries.is_empty() {
        None
    } else {
        Some(list)
    }
}
