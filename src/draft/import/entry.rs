//! What one place on a page says of one error.

use super::block::Text;
use super::claim::Claim;
use super::outline::SectionId;
use super::words::cell::{prose, yes_or_no};
use super::words::label::Label;
use super::words::statuses::statuses_in;
use crate::draft::document::DraftedError;
use crate::model::listing::StatedStatuses;

#[derive(Clone, Debug)]
pub struct Entry {
    pub slug: Claim<String>,
    /// The section that is about this error alone, if it has one.
    pub own_section: Option<SectionId>,
    pub details: Details,
}

#[derive(Clone, Debug, Default)]
pub struct Details {
    /// From a cell, a label or a heading.
    pub statuses: Vec<Claim<StatedStatuses>>,
    /// From sentences. They count only if the page states none.
    pub mentioned_statuses: Vec<Claim<StatedStatuses>>,
    pub retryable: Option<Claim<bool>>,
    /// Its title and other texts.
    pub texts: DraftedError,
}

impl Entry {
    pub fn new(slug: &str, text: &Text, details: Details) -> Self {
        Self {
            slug: Claim::new(slug.to_owned(), text, slug),
            own_section: None,
            details,
        }
    }

    pub fn slug(&self) -> &str {
        &self.slug.value
    }
}

impl Details {
    /// Records `words`, which are part of `text` and have this label. Of two texts, the first stays.
    pub fn add(&mut self, label: Label, text: &Text, words: &str) {
        let texts = &mut self.texts;
        let slot = match label {
            Label::Title => &mut texts.title,
            Label::Description => &mut texts.description,
            Label::Example => &mut texts.example,
            Label::Cause => &mut texts.cause,
            Label::Fix => &mut texts.fix,
            Label::Status => return self.statuses.extend(Claim::of_statuses(text, words)),
            Label::Retryable => return self.add_retry_answer(text, words),
            Label::Deprecated => return texts.is_deprecated |= yes_or_no(words) == Some(true),
            Label::Slug(_) | Label::Field => return,
        };
        if slot.is_none() {
            *slot = prose(words);
        }
    }

    fn add_retry_answer(&mut self, text: &Text, words: &str) {
        if self.retryable.is_none()
            && let Some(answer) = yes_or_no(words)
        {
            self.retryable = Some(Claim::new(answer, text, first_word(words)));
        }
    }

    /// Whether the page says that it is sent with an error status.
    pub fn has_error_status(&self) -> bool {
        self.statuses
            .iter()
            .any(|claim| !claim.statuses().is_empty())
    }

    /// A class such as `5xx` is not enough.
    pub fn has_exact_status(&self) -> bool {
        self.statuses
            .iter()
            .any(|claim| matches!(&claim.value, StatedStatuses::Each(each) if !each.is_empty()))
    }

    /// Such as the row `OK | 200`.
    pub fn is_success(&self) -> bool {
        !self.statuses.is_empty() && !self.has_error_status()
    }
}

pub fn first_word(words: &str) -> &str {
    let word = words.split_whitespace().next().unwrap_or("");
    word.trim_end_matches(['.', ',', ';', ':'])
}

/// In `one / other (401/403)` each slug has the status at its own place. Otherwise they share them.
pub fn share_statuses(entries: &mut [Entry], written: &str) {
    if entries.len() < 2 {
        return;
    }
    let pieces: Vec<&str> = written.split('/').collect();
    let is_pairwise = pieces.len() == entries.len();
    for (index, entry) in entries.iter_mut().enumerate() {
        for claim in &mut entry.details.statuses {
            *claim = claim.clone().shared();
            if is_pairwise && let Some(own) = statuses_in(pieces[index]) {
                claim.value = own;
            }
        }
    }
}
