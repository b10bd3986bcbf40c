//! A text in which every line ends with `\n`, so that one pattern fits a file however it was saved.

use std::borrow::Cow;
use std::ops::Range;

pub struct WithLineFeeds<'t> {
    pub text: Cow<'t, str>,
    /// The offsets in `text` of the line feeds that stand for the two bytes `\r\n`.
    shortened: Vec<usize>,
}

impl<'t> WithLineFeeds<'t> {
    pub fn new(original: &'t str) -> Self {
        let mut shortened = Vec::new();
        if !original.contains('\r') {
            let text = Cow::Borrowed(original);
            return Self { text, shortened };
        }
        for (offset, _) in original.match_indices("\r\n") {
            shortened.push(offset - shortened.len());
        }
        let text = Cow::Owned(original.replace("\r\n", "\n").replace('\r', "\n"));
        Self { text, shortened }
    }

    pub fn original_span(&self, span: Range<usize>) -> Range<usize> {
        self.original_offset(span.start)..self.original_offset(span.end)
    }

    fn original_offset(&self, offset: usize) -> usize {
        offset + self.shortened.partition_point(|&end| end < offset)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_leads_back_to_the_same_words() {
        let original = "a\r\n\r\nbé\rc\nd\r\n";
        let lines = WithLineFeeds::new(original);
        assert_eq!(lines.text, "a\n\nbé\nc\nd\n");
        for word in ["a", "bé", "c", "d"] {
            let start = lines.text.find(word).unwrap();
            let span = lines.original_span(start..start + word.len());
            assert_eq!(&original[span], word);
        }
    }
}
