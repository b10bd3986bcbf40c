//! What a heading could mean, going by its text and the blocks next to it.

use super::slug_line::SlugLine;
use super::topics::is_about_errors_in_general;
use crate::draft::import::block::{Block, BlockKind, HeadingLevel};
use crate::draft::import::words::label::Label;
use crate::draft::import::words::statuses::heading_statuses;
use crate::model::http::Status;

pub struct Heading<'b> {
    pub line: usize,
    pub level: HeadingLevel,
    pub text: &'b str,
    /// `None` if it is not about statuses.
    pub statuses: Option<Vec<Status>>,
    slug_line: Option<SlugLine<'b>>,
    previous: Option<&'b BlockKind>,
    next: Option<&'b BlockKind>,
}

impl<'b> Heading<'b> {
    /// `index` is the heading's own in `blocks`.
    pub fn new(text: &'b str, level: HeadingLevel, blocks: &'b [Block], index: usize) -> Self {
        Self {
            line: blocks[index].line,
            level,
            text,
            statuses: heading_statuses(text),
            slug_line: SlugLine::parse(text),
            previous: blocks[..index].last().map(|block| &block.kind),
            next: blocks.get(index + 1).map(|block| &block.kind),
        }
    }

    pub fn has_distinctive_slug(&self) -> bool {
        self.slug_line
            .as_ref()
            .is_some_and(SlugLine::has_distinctive_slug)
    }

    /// The error that it seems to introduce.
    pub fn error(&self) -> Option<&SlugLine<'b>> {
        // In copied text, a word above code or a table is its caption.
        let is_caption = matches!(
            self.next,
            None | Some(BlockKind::Code(_) | BlockKind::Table(_))
        );
        if is_caption && !self.level.is_known() {
            return None;
        }
        self.slug_line
            .as_ref()
            .filter(|line| !line.has_ordinary_word())
    }

    /// The detail of an error that it announces, such as the cause.
    pub fn label(&self) -> Option<Label> {
        Label::of(self.text).filter(|label| !matches!(label, Label::Slug(_) | Label::Field))
    }

    /// Whether it ends a section whose heading has the given level.
    pub fn ends_section(&self, section_level: HeadingLevel) -> bool {
        if self.level.is_known() {
            !self.level.is_below(section_level)
        } else {
            is_about_errors_in_general(self.text)
        }
    }

    /// In copied text, statuses that follow each other are a list of them, and head nothing.
    pub fn is_in_list_of_statuses(&self) -> bool {
        !self.level.is_known()
            && (self.previous.is_some_and(is_error_status)
                || self.next.is_some_and(is_error_status))
    }
}

fn is_error_status(block: &BlockKind) -> bool {
    let BlockKind::Heading { text, .. } = block else {
        return false;
    };
    let has_statuses = heading_statuses(text).is_some_and(|statuses| !statuses.is_empty());
    has_statuses && SlugLine::parse(text).is_none()
}
