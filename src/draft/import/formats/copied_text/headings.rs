//! Gives the short lines of copied text the levels that they probably had.

use std::mem;

use crate::draft::import::block::Block;
use crate::draft::import::words::label::Label;
use crate::draft::import::words::pattern::Pattern;
use crate::draft::import::words::slug_line::SlugLine;
use crate::draft::import::words::statuses::is_status_heading;

const GENERAL_LEVEL: usize = 1;
const STATUS_LEVEL: usize = 2;
const USUAL_LEVEL: usize = 3;
const LABEL_LEVEL: usize = 4;

/// Such as "Other errors", which surely does not belong under the status before it.
static GENERAL: Pattern = Pattern::new(concat!(
    r"(?i)\b(all|other|common|general|generic)\b.*\b(errors|codes)|^errors$",
    r"|error (codes|types|catalog)|reference|handling|troubleshoot|\bretry\b",
));

pub fn settle(blocks: &mut [Block]) {
    let is_status: Vec<bool> = blocks.iter().map(is_status_line).collect();
    let mut is_under_status = false;
    let mut is_slug_waiting = false;
    for index in 0..blocks.len() {
        let Block::Heading { level, title } = &mut blocks[index] else {
            continue;
        };
        if is_status[index] {
            let follows_status = index > 0 && is_status[index - 1];
            let is_in_list = follows_status || is_status.get(index + 1) == Some(&true);
            // On a page that heads nothing with a status, one under a slug is that slug's.
            if is_in_list || (mem::take(&mut is_slug_waiting) && !is_under_status) {
                blocks[index] = Block::Paragraph(mem::take(title));
            } else {
                *level = STATUS_LEVEL;
                is_under_status = true;
            }
        } else if let Some(line) = SlugLine::parse(&title.words).filter(SlugLine::is_plain_slug) {
            *level = USUAL_LEVEL;
            is_slug_waiting = line.statuses.is_none();
        } else if GENERAL.is_match(&title.words) {
            *level = GENERAL_LEVEL;
            is_under_status = false;
            is_slug_waiting = false;
        } else if Label::of(&title.words).is_some() {
            *level = LABEL_LEVEL;
        } else {
            *level = USUAL_LEVEL;
            is_slug_waiting = false;
        }
    }
}

fn is_status_line(block: &Block) -> bool {
    let Block::Heading { title, .. } = block else {
        return false;
    };
    let has_slug = SlugLine::parse(&title.words).is_some_and(|line| line.is_plain_slug());
    is_status_heading(&title.words) && !has_slug
}
