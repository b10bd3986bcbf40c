//! The errors that only a page's sample bodies name, and the statuses that samples give.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::choice::Choice;
use super::claim::{Claim, Remark};
use super::entry::{Details, Entry};
use super::lists::{DetailsReader, Prose};
use super::outline::{Content, Outline, SectionId};
use super::samples::{Sample, SlugField};
use super::words::pattern::Pattern;
use super::words::spelling::{Style, is_capitalised_word};
use super::words::vocabulary::sounds_like_error;
use crate::model::listing::StatedStatuses;
use crate::text::words::{fold, quote};

const MAX_LINES_ABOVE_SAMPLE: usize = 20;

/// `HTTP 503`, ``returns `404` `` or `404 Not Found`.
static NAMED_STATUS: Pattern = Pattern::new(concat!(
    r"(?i:\bhttp|\bstatus(?: code)?|\breturns|\bresponds with)(?: an?)?[ :`]+(?<after_label>[45]\d\d)\b",
    r"|\b(?<before_name>[45]\d\d) [A-Z][a-z]",
));

/// What the page's lists have.
struct Listed {
    slugs: FxHashSet<String>,
    /// By the slug without its case and separators.
    spellings: FxHashMap<String, String>,
    style: Option<Style>,
    sections: FxHashSet<SectionId>,
}

impl Listed {
    fn of(entries: &[Entry]) -> Self {
        let slugs = entries.iter().map(Entry::slug);
        Self {
            slugs: slugs.clone().map(str::to_owned).collect(),
            spellings: slugs
                .clone()
                .map(|slug| (fold(slug), slug.to_owned()))
                .collect(),
            style: Style::usual(slugs),
            sections: entries
                .iter()
                .filter_map(|entry| entry.own_section)
                .collect(),
        }
    }
}

/// A sample names its error too, unless it stands in the section of another.
pub fn add_sampled_errors(
    choice: &mut Choice,
    samples: &[Sample],
    slug_field: &SlugField,
    outline: &Outline,
) {
    let listed = Listed::of(&choice.entries);
    for sample in samples {
        let is_in_error_section = outline
            .ancestors(sample.section)
            .any(|id| listed.sections.contains(&id));
        for field in &sample.fields {
            let Some(slug) = slug_field.slug_in(field, sample) else {
                continue;
            };
            if !listed.slugs.contains(slug) {
                if let Some(other) = listed.spellings.get(&fold(slug)) {
                    choice.remarks.push(Remark {
                        offset: field.value.offset,
                        text: format!(
                            "this sample has {}, which the page lists as {}",
                            quote(slug),
                            quote(other)
                        ),
                    });
                    continue;
                }
                let is_like_the_others = listed
                    .style
                    .is_none_or(|style| style.goes_with(Style::of(slug)));
                let is_plain_slug = !is_capitalised_word(slug) && sounds_like_error(slug);
                if is_in_error_section || !(is_like_the_others || is_plain_slug) {
                    continue;
                }
            }
            let mut details = Details::default();
            details.statuses.extend(sample.status.clone());
            if sample.status.is_none() && !is_in_error_section {
                details = statuses_above(sample, outline);
            }
            choice.entries.push(Entry::new(slug, &field.value, details));
        }
    }
}

/// The status in the lines between the sample and its heading or the sample before, or else in a title.
fn statuses_above(sample: &Sample, outline: &Outline) -> Details {
    let reader = DetailsReader {
        outline,
        prose: Prose::Read,
    };
    let section = reader.main_section_of(sample.part);
    let start = outline.sections[section]
        .parts
        .start
        .max(sample.part.saturating_sub(MAX_LINES_ABOVE_SAMPLE));
    let is_text = |index: &usize| {
        let content = &outline.parts[*index].content;
        matches!(content, Content::Title | Content::Paragraph(_))
            && reader.main_section_of(*index) == section
    };
    let first = (start..sample.part)
        .rev()
        .take_while(is_text)
        .last()
        .unwrap_or(sample.part);
    let mut above = Details::default();
    reader.read(first..sample.part, section, &mut above);
    let in_title = || outline.sections[sample.section].statuses.clone();
    let mut details = Details::default();
    details
        .statuses
        .extend(above.statuses.pop().or_else(in_title));
    details
        .mentioned_statuses
        .extend(only_status_named_in(first..sample.part, outline));
    details
}

/// If these paragraphs name several statuses, any of them may be the sample's.
fn only_status_named_in(parts: Range<usize>, outline: &Outline) -> Option<Claim<StatedStatuses>> {
    let mut only: Option<Claim<StatedStatuses>> = None;
    for part in &outline.parts[parts] {
        let Content::Paragraph(text) = &part.content else {
            continue;
        };
        for groups in NAMED_STATUS.all_matches(&text.words) {
            let claim = Claim::of_statuses(text, groups.either("after_label", "before_name"))?;
            if only
                .as_ref()
                .is_some_and(|only| only.statuses() != claim.statuses())
            {
                return None;
            }
            only = Some(claim);
        }
    }
    only
}
