//! Something that a page says, and where it says it.

use std::ops::Range;

use super::block::Text;
use super::words::statuses::statuses_in;
use crate::model::http::Status;
use crate::model::listing::{Stated, StatedStatuses};

/// How far past the start of a text its words are looked for, in bytes.
const SEARCH_LENGTH: usize = 4096;

#[derive(Clone, Debug)]
pub struct Claim<T> {
    pub value: T,
    pub place: Place,
}

/// Markup lies between a text's words, so only where the text starts is known exactly.
#[derive(Clone, Debug)]
pub struct Place {
    pub offset: usize,
    /// What to look for from there on.
    word: String,
}

/// Tells the user of something that was left out.
#[derive(Debug)]
pub struct Remark {
    pub offset: usize,
    pub text: String,
}

impl<T> Claim<T> {
    /// `word` is the part of `text` that says it.
    pub fn new(value: T, text: &Text, word: &str) -> Self {
        let place = Place {
            offset: text.offset,
            word: word.trim_matches(['`', ' ']).to_owned(),
        };
        Self { value, place }
    }

    pub fn stated_in(self, page: &str) -> Stated<T> {
        Stated {
            value: self.value,
            span: self.place.span_in(page),
        }
    }
}

impl Claim<StatedStatuses> {
    /// `written` is the part of `text` that gives the statuses.
    pub fn of_statuses(text: &Text, written: &str) -> Option<Self> {
        let start = written.find(|c: char| c.is_ascii_digit())?;
        let first = written.get(start..start + 3).unwrap_or(written);
        Some(Self::new(statuses_in(written)?, text, first))
    }

    pub fn statuses(&self) -> &[Status] {
        let (StatedStatuses::Each(statuses) | StatedStatuses::OneOf(statuses)) = &self.value;
        statuses
    }

    /// For statuses that several errors share, so that each has only one of them.
    pub fn shared(mut self) -> Self {
        if let StatedStatuses::Each(statuses) = &self.value
            && statuses.len() > 1
        {
            self.value = StatedStatuses::OneOf(statuses.clone());
        }
        self
    }
}

impl Place {
    /// The word, or else the rest of the line, if the markup has written the word in another way.
    pub fn span_in(&self, page: &str) -> Range<usize> {
        let start = page.floor_char_boundary(self.offset);
        let end = page.floor_char_boundary(start + SEARCH_LENGTH);
        let nearby = &page[start..end];
        let is_word_character = |c: char| c.is_ascii_alphanumeric() || c == '_';
        for (offset, word) in nearby.match_indices(&self.word) {
            if !word.is_empty()
                && !nearby[..offset].ends_with(is_word_character)
                && !nearby[offset + word.len()..].starts_with(is_word_character)
            {
                return start + offset..start + offset + word.len();
            }
        }
        start..start + nearby.find(['\n', '\r']).unwrap_or(nearby.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found<'p>(page: &'p str, word: &str) -> (usize, &'p str) {
        let span = Claim::new((), &Text::default(), word).place.span_in(page);
        (span.start, &page[span])
    }

    #[test]
    fn only_a_whole_word_is_found() {
        assert_eq!(found("not_gone, **gone**", "gone"), (12, "gone"));
    }

    #[test]
    fn a_word_that_is_written_in_another_way_gives_the_line() {
        assert_eq!(
            found("not\\_found |\r\n", "not_found"),
            (0, "not\\_found |")
        );
    }
}
