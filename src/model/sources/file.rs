//! One error page or source file that has been read.

use std::ops::Range;

use crate::model::listing::Listing;
use crate::text::location::Location;
use crate::text::source::Source;

#[derive(Debug)]
pub struct ListedFile {
    pub source: Source,
    pub listing: Listing,
}

/// A place in a file that has no tree, and so no node to point at.
#[derive(Clone, Debug)]
pub struct TextPlace<'a> {
    pub source: &'a Source,
    pub span: Range<usize>,
}

impl ListedFile {
    pub fn place(&self, span: &Range<usize>) -> TextPlace<'_> {
        TextPlace {
            source: &self.source,
            span: span.clone(),
        }
    }
}

impl TextPlace<'_> {
    pub fn line(&self) -> u32 {
        self.source.position(self.span.start).line
    }

    pub fn location(&self) -> Location {
        Location::in_source(self.source, self.span.clone())
    }
}
