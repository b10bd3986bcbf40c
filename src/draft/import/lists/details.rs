//! Reads what the section of one error says of it.

use std::ops::Range;

use super::columns::Columns;
use crate::draft::import::block::{Table, Text};
use crate::draft::import::claim::Claim;
use crate::draft::import::entry::Details;
use crate::draft::import::outline::{Content, Outline, Part, SectionId, SectionKind};
use crate::draft::import::words::label::{Label, SlugHint};
use crate::draft::import::words::pattern::Pattern;
use crate::draft::import::words::slug_line::SlugLine;
use crate::draft::import::words::spelling::is_distinctive;
use crate::draft::import::words::statuses::{
    is_status_list, starts_with_known_status, statuses_of_heading,
};

/// How many parts before and after a labelled slug may belong to it.
const MAX_PARTS_AROUND_LABEL: usize = 40;

/// `HTTP 401: The key is wrong`, `Status code 400`.
static STARTS_WITH_STATUS: Pattern = Pattern::new(concat!(
    r"(?i)^\W*(?:http|status)(?: status| code| response)*[ `]+",
    r"(?<status>[45]\d\d(?:`?\s*(?:[/,]|or)\s*`?[45]\d\d)*)\b",
));

/// `401 · The key is wrong`, `404 Not Found — It is gone`.
static STATUS_BEFORE_TEXT: Pattern = Pattern::new(concat!(
    r"^`?(?:HTTP )?(?<status>[45]\d\d(?:`?\s*(?:[/,]|or)\s*`?[45]\d\d)*)(?: [A-Z][a-z]+)*`?",
    r"(?:\s*[·•|—–:.]| -)\s+(?<rest>.*)",
));

/// ``The HTTP code is `422 Unprocessable Entity` ``: in so many words, it is as good as a label.
static STATUS_SPELLED_OUT: Pattern = Pattern::new(
    r"(?i)\b(?:http (?:status )?code|http status)(?: returned)? is `(?<status>[45]\d\d) [a-z ]+`",
);

/// `… is returned with an HTTP status 404`, `The status is 404`.
static STATUS_IN_SENTENCE: Pattern = Pattern::new(concat!(
    r"(?i)(?:\b(?:surfaces|returned|reported|sent) (?:as|with)|\breturns|\bresponds with",
    r"|\bhttp|\bstatus(?: code)?(?: is| of)?)",
    r"(?: an?| http| status| code)*[ :`]+(?<status>[45]\d\d)\b",
));

/// A badge that answers by itself.
static RETRY_BADGE: Pattern =
    Pattern::new(r"(?i)^(?:(?:not |non-)?retr[yi]able|do not retry|don['’]t retry)\.?$");

#[derive(Clone, Copy, PartialEq)]
pub enum Prose {
    Read,
    /// On a page that `errlint export` wrote, titles and paragraphs are the catalog's free texts.
    Ignore,
}

#[derive(Clone, Copy)]
pub struct DetailsReader<'o> {
    pub outline: &'o Outline,
    pub prose: Prose,
}

/// The parts that belong to a line such as "Code: `not_found`".
pub struct Surroundings {
    pub section: SectionId,
    pub parts: Range<usize>,
    pub is_whole_section: bool,
}

impl DetailsReader<'_> {
    /// `parts` are within the section `own`.
    pub fn read(self, parts: Range<usize>, own: SectionId, details: &mut Details) {
        let mut index = parts.start;
        while index < parts.end {
            let part = &self.outline.parts[index];
            let section = &self.outline.sections[part.section];
            index += 1;
            if matches!(part.content, Content::Title) && is_about_another_name(&section.title) {
                index = section.parts.end;
            } else if let Content::Table(table) = &part.content {
                read_table(table, details);
            } else if let Some(text) = self.outline.line_of(part) {
                self.read_line(text, part, own, details);
            }
        }
    }

    fn read_line(self, text: &Text, part: &Part, own: SectionId, details: &mut Details) {
        let section = &self.outline.sections[part.section];
        let is_title = matches!(part.content, Content::Title);
        let is_item = is_title && section.kind == SectionKind::Item;
        if (is_item || self.prose == Prose::Read) && read_statement(text, details) {
            return;
        }
        if is_title && !is_item {
            let written = statuses_of_heading(&text.words)
                .filter(|written| starts_with_known_status(written));
            if self.prose == Prose::Read
                && let Some(written) = written
            {
                details.add(Label::Status, text, written);
            }
            return;
        }
        let within = if is_item {
            section.parent.unwrap_or(own)
        } else {
            part.section
        };
        if within == own {
            if !is_item {
                self.read_description(text, details);
            }
        } else if let Some(label) = Label::of(&self.outline.sections[within].title.words) {
            details.add(label, text, &text.words);
        }
        self.read_sentences(text, details);
    }

    /// The first paragraph may start with the status.
    fn read_description(self, text: &Text, details: &mut Details) {
        let mut words = text.words.as_str();
        if self.prose == Prose::Read
            && details.texts.description.is_none()
            && let Some(groups) = STATUS_BEFORE_TEXT.first_match(words)
        {
            details.add(Label::Status, text, groups.get("status"));
            words = groups.get("rest");
        }
        details.add(Label::Description, text, without_lead_in(words));
    }

    pub fn read_sentences(self, text: &Text, details: &mut Details) {
        if self.prose == Prose::Ignore {
            return;
        }
        if let Some(groups) = STATUS_SPELLED_OUT.first_match(&text.words) {
            details.add(Label::Status, text, groups.get("status"));
        } else if details.mentioned_statuses.is_empty()
            && let Some(groups) = STATUS_IN_SENTENCE.first_match(&text.words)
        {
            details
                .mentioned_statuses
                .extend(Claim::of_statuses(text, groups.get("status")));
        }
    }

    /// If one section has several labelled slugs, each has the lines up to the next, or, where
    /// the statuses come first, those since the one before.
    pub fn around_label(self, index: usize) -> Surroundings {
        let section = self.main_section_of(index);
        let whole = self.outline.sections[section].parts.clone();
        let start = whole
            .start
            .max(index.saturating_sub(MAX_PARTS_AROUND_LABEL));
        let end = whole.end.min(index + MAX_PARTS_AROUND_LABEL);
        let is_slug = |other: &usize| match self.label_at(*other) {
            Some(Label::Slug(hint)) => hint >= SlugHint::Strong,
            _ => false,
        };
        let previous = (start..index).rfind(is_slug);
        let next = (index + 1..end).find(is_slug);

        let is_whole_section = previous.is_none() && next.is_none();
        let mut first_labels = whole
            .take(MAX_PARTS_AROUND_LABEL)
            .filter_map(|other| self.label_at(other));
        let has_status_first = first_labels
            .find(|label| label.is_slug() || *label == Label::Status)
            == Some(Label::Status);
        let parts = if is_whole_section {
            start..end
        } else if has_status_first {
            previous.unwrap_or(start)..index
        } else {
            index..next.unwrap_or(end)
        };
        Surroundings {
            section,
            parts,
            is_whole_section,
        }
    }

    /// The section that a part is in, not counting items and subsections such as "Example".
    pub fn main_section_of(self, index: usize) -> SectionId {
        let is_main = |id: &SectionId| {
            let section = &self.outline.sections[*id];
            !matches!(section.kind, SectionKind::Item | SectionKind::LeadIn)
                && Label::of(&section.title.words).is_none()
        };
        let own = self.outline.parts[index].section;
        self.outline.ancestors(own).find(is_main).unwrap_or(own)
    }

    fn label_at(self, index: usize) -> Option<Label> {
        let text = self.outline.line_of(&self.outline.parts[index])?;
        Some(Label::before_colon(&text.words)?.label)
    }
}

/// Such as an extra field of the error, or a narrower error.
fn is_about_another_name(title: &Text) -> bool {
    let line = SlugLine::parse(&title.words);
    Label::before_colon(&title.words).is_none()
        && line
            .is_some_and(|line| !line.runs_on && (line.is_quoted || is_distinctive(line.slugs[0])))
}

/// Reads a line that states one thing outright. Returns whether it is one.
fn read_statement(text: &Text, details: &mut Details) -> bool {
    let words = &text.words;
    if let Some(groups) = STARTS_WITH_STATUS.first_match(words) {
        details.add(Label::Status, text, groups.get("status"));
        let rest = words.split_once(": ").map_or("", |(_, rest)| rest);
        details.add(Label::Description, text, rest);
    } else if is_status_list(words) {
        details.add(Label::Status, text, words);
    } else if RETRY_BADGE.is_match(words) {
        details.add(Label::Retryable, text, words);
    } else if let Some(labelled) = Label::before_colon(words) {
        let is_status = labelled.label.is_slug()
            && is_status_list(labelled.words)
            && starts_with_known_status(labelled.words);
        let label = if is_status {
            Label::Status
        } else {
            labelled.label
        };
        details.add(label, text, labelled.words);
    } else if let Some((_, value)) = words.split_once([':', '：'])
        && value.contains(char::is_alphabetic)
        && is_status_list(value)
    {
        // A status with its name is one, whatever the label's language.
        details.add(Label::Status, text, value);
    } else {
        return false;
    }
    true
}

/// Without a last sentence that only leads to what follows, such as "For example:".
fn without_lead_in(paragraph: &str) -> &str {
    if !paragraph.ends_with([':', '：']) {
        return paragraph;
    }
    paragraph
        .rfind(". ")
        .map_or("", |full_stop| &paragraph[..=full_stop])
}

/// The labels go down the first of two columns, or across the top.
fn read_table(table: &Table, details: &mut Details) {
    let columns = Columns::of(table);
    if columns.find(Label::Field).is_some() && columns.labels.len() > 2 {
        return;
    }
    let mut has_labelled_rows = false;
    for row in table.header.iter().chain(&table.rows) {
        if let [name, value] = row.cells.as_slice()
            && !name.words.starts_with('`')
            && Label::of(&value.words).is_none()
            && let Some(label) = Label::of(&name.words)
        {
            has_labelled_rows = true;
            details.add(label, value, &value.words);
        }
    }
    let has_own_slugs = columns.labels.iter().flatten().any(|label| label.is_slug());
    if has_labelled_rows || (has_own_slugs && columns.body.len() > 1) {
        return;
    }
    for row in columns.body {
        for (label, cell) in columns.labels.iter().zip(&row.cells) {
            if let Some(label) = *label {
                details.add(label, cell, &cell.words);
            }
        }
    }
}
