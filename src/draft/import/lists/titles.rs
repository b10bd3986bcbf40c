//! Finds the lists that headings, items and labelled lines make.

use indexmap::IndexMap;

use super::details::{DetailsReader, Prose};
use super::list::{List, ListKind};
use crate::draft::import::block::Text;
use crate::draft::import::claim::Claim;
use crate::draft::import::entry::{Details, Entry, share_statuses};
use crate::draft::import::known::Known;
use crate::draft::import::outline::{Content, Outline, SectionId, SectionKind};
use crate::draft::import::words::cell::{prose, says_deprecated, unquoted};
use crate::draft::import::words::label::{Label, SlugHint};
use crate::draft::import::words::slug_line::SlugLine;
use crate::draft::import::words::spelling::{Style, is_capitalised_word, is_distinctive};
use crate::draft::import::words::statuses::is_reason_phrase;

/// Code with fewer lines is no list.
const MIN_LINES_OF_CODE: usize = 3;

/// Entries with the same key make one list.
#[derive(PartialEq, Eq, Hash)]
struct ListKey {
    kind: ListKind,
    section: SectionId,
    style: Style,
}

struct Finder<'f> {
    outline: &'f Outline,
    known: &'f Known,
    details: DetailsReader<'f>,
    lists: IndexMap<ListKey, List>,
}

pub fn titled_lists(outline: &Outline, known: &Known, prose: Prose) -> Vec<List> {
    let mut finder = Finder {
        outline,
        known,
        details: DetailsReader { outline, prose },
        lists: IndexMap::new(),
    };
    for (index, part) in outline.parts.iter().enumerate() {
        let is_heading = matches!(outline.sections[part.section].kind, SectionKind::Heading(_));
        if prose == Prose::Ignore && !(is_heading && matches!(part.content, Content::Title)) {
            continue;
        }
        if let Some(text) = outline.line_of(part)
            && finder.read_labelled_slug(text, index)
        {
            continue;
        }
        match &part.content {
            Content::Title => finder.read_title(part.section),
            Content::Paragraph(text) => finder.read_line(text, part.section),
            Content::Code { code, .. } => finder.read_code(code, part.section),
            Content::Table(table) => {
                for row in table
                    .header
                    .iter()
                    .chain(&table.rows)
                    .filter(|row| row.cells.len() == 2)
                {
                    finder.add_labelled_slug(row.cell(0), &row.cells[1], row.cell(1), index);
                }
            }
        }
    }
    finder.lists.into_values().collect()
}

impl Finder<'_> {
    fn read_title(&mut self, id: SectionId) {
        let section = &self.outline.sections[id];
        let kind = match section.kind {
            SectionKind::Heading(_) | SectionKind::Term => ListKind::Headings,
            SectionKind::Item => ListKind::Items,
            SectionKind::Page | SectionKind::LeadIn => return,
        };
        let Some(parent) = section.parent else {
            return;
        };
        let Some(line) = self.slug_line_of(&section.title, kind, parent) else {
            return;
        };
        let mut details = self.details_of_line(&line, &section.title, kind);
        self.details.read(section.parts.clone(), id, &mut details);
        let mut entries = self.entries_of(&line, &section.title, details, parent);
        for entry in &mut entries {
            entry.own_section = Some(id);
        }
        self.add(kind, parent, entries);
    }

    fn slug_line_of<'t>(
        &self,
        title: &'t Text,
        kind: ListKind,
        section: SectionId,
    ) -> Option<SlugLine<'t>> {
        if let Some(line) = self.known_slug_line(&title.words) {
            return Some(line);
        }
        if self.details.prose == Prose::Ignore && !title.words.starts_with('`') {
            return None;
        }
        let has_slug_in_brackets = title.words.contains("(`") && !title.words.starts_with('`');
        let line = if kind == ListKind::Headings || has_slug_in_brackets {
            SlugLine::parse_heading(&title.words)?
        } else {
            SlugLine::parse(&title.words)?
        };
        // "Unauthorized" is a slug where others are spelled like `NotFound`.
        let is_lone_word = !line.runs_on
            && is_reason_phrase(line.slugs[0])
            && self.known.style == Some(Style::Mixed);
        let key = ListKey {
            kind,
            section,
            style: Style::of(line.slugs[0]),
        };
        let goes_on_with_list =
            line.is_quoted && is_distinctive(line.slugs[0]) && self.lists.contains_key(&key);
        if !line.is_plain_slug() && !is_lone_word && !goes_on_with_list {
            return None;
        }
        Some(line)
    }

    /// A known slug need not be spelled like one. A colon and a title may follow it.
    fn known_slug_line<'t>(&self, title: &'t str) -> Option<SlugLine<'t>> {
        if self.details.prose == Prose::Read && SlugLine::parse(title).is_some() {
            return None;
        }
        let colons = title.match_indices(": ").take(8).map(|(offset, _)| offset);
        for end in [title.len()].into_iter().chain(colons) {
            let written = &title[..end];
            let in_backticks = written
                .strip_prefix('`')
                .and_then(|rest| rest.strip_suffix('`'));
            let slug = in_backticks.unwrap_or(written);
            if self.known.is_slug(slug) {
                return Some(SlugLine {
                    slugs: vec![slug],
                    is_quoted: in_backticks.is_some(),
                    statuses: None,
                    rest: title[end..].trim_start_matches(": "),
                    runs_on: false,
                });
            }
        }
        None
    }

    /// A paragraph that is written like an item: ``not_found`: The item is gone.``
    fn read_line(&mut self, text: &Text, section: SectionId) {
        let Some(line) = SlugLine::parse(&text.words) else {
            return;
        };
        let slug = line.slugs[0];
        let is_code = is_distinctive(slug) || line.is_quoted || Style::of(slug) == Style::Upper;
        if !line.runs_on && is_code && Label::before_colon(&text.words).is_none() {
            let details = self.details_of_line(&line, text, ListKind::Items);
            let entries = self.entries_of(&line, text, details, section);
            self.add(ListKind::Items, section, entries);
        }
    }

    /// Code that has nothing but a slug and its meaning on each line.
    fn read_code(&mut self, code: &Text, section: SectionId) {
        let mut lines = Vec::new();
        let mut offset = code.offset;
        for words in code.words.split('\n') {
            let text = Text::new(offset, words);
            offset += words.len() + 1;
            if text.words.is_empty() || text.words.starts_with(['#', '/']) {
                continue;
            }
            let line = SlugLine::parse(&text.words);
            if text.words.contains(['{', '=']) || !line.is_some_and(|line| line.is_plain_slug()) {
                return;
            }
            lines.push(text);
        }
        if lines.len() < MIN_LINES_OF_CODE {
            return;
        }
        for text in &lines {
            if let Some(line) = SlugLine::parse(&text.words) {
                let details = self.details_of_line(&line, text, ListKind::Items);
                let entries = self.entries_of(&line, text, details, section);
                self.add(ListKind::Items, section, entries);
            }
        }
    }

    /// Returns whether the line is one such as "Code: `not_found`". `index` is its part's.
    fn read_labelled_slug(&mut self, text: &Text, index: usize) -> bool {
        let part = &self.outline.parts[index];
        let section = &self.outline.sections[part.section];
        if matches!(part.content, Content::Title) && section.kind != SectionKind::Item {
            return false;
        }
        if let Some(labelled) = Label::before_colon(&text.words) {
            return self.add_labelled_slug(labelled.name, text, labelled.words, index);
        }
        // The label may be a heading of its own.
        let is_first = section.parts.start == index && section.parts.len() == 1;
        is_first && self.add_labelled_slug(&section.title.words, text, &text.words, index)
    }

    fn add_labelled_slug(&mut self, label: &str, text: &Text, value: &str, index: usize) -> bool {
        let Some(Label::Slug(hint)) = Label::of(label) else {
            return false;
        };
        let Some(line) =
            SlugLine::parse(value).filter(|line| !line.runs_on && line.is_plain_slug())
        else {
            return false;
        };
        let is_slug_label = hint >= SlugHint::Strong
            || self.known.names_slug_field(label)
            || unquoted(label).eq_ignore_ascii_case("error");
        if !is_slug_label || Label::of(value).is_some() {
            return true;
        }
        let around = self.details.around_label(index);
        let section = &self.outline.sections[around.section];
        let mut details = self.details_of_line(&line, text, ListKind::Items);
        self.details
            .read(around.parts, around.section, &mut details);
        if around.is_whole_section
            && SlugLine::parse(&section.title.words).is_none_or(|line| !line.is_plain_slug())
        {
            details.texts.title = prose(&section.title.words);
        }
        let entries = self.entries_of(&line, text, details, around.section);
        let list = self.add(
            ListKind::Labelled,
            section.parent.unwrap_or(around.section),
            entries,
        );
        if let Some(list) = list {
            label.clone_into(&mut list.name);
        }
        true
    }

    fn details_of_line(&self, line: &SlugLine<'_>, text: &Text, kind: ListKind) -> Details {
        let mut details = Details::default();
        details.statuses.extend(
            line.statuses
                .and_then(|written| Claim::of_statuses(text, written)),
        );
        details.texts.is_deprecated = says_deprecated(&text.words);
        if kind == ListKind::Headings {
            details.texts.title = line.rest_as_prose();
        } else {
            details.texts.description = line.rest_as_prose();
            self.details.read_sentences(text, &mut details);
        }
        details
    }

    /// Without statuses of their own, they have those of the section that they are in.
    fn entries_of(
        &self,
        line: &SlugLine<'_>,
        text: &Text,
        mut details: Details,
        section: SectionId,
    ) -> Vec<Entry> {
        if details.statuses.is_empty() {
            details
                .statuses
                .extend(self.outline.sections[section].statuses.clone());
        }
        if let Some(name) = self.name_beside_number(line) {
            return vec![Entry::new(name, text, details)];
        }
        let mut entries: Vec<Entry> = line
            .slugs
            .iter()
            .map(|slug| Entry::new(slug, text, details.clone()))
            .collect();
        share_statuses(&mut entries, line.statuses.unwrap_or(""));
        entries
    }

    /// In `1001: BAD_KEY`, the name, unless the slugs are known to be spelled like the number.
    fn name_beside_number<'t>(&self, line: &SlugLine<'t>) -> Option<&'t str> {
        let first = line.slugs[0];
        let second = SlugLine::parse(line.rest)
            .filter(|second| !second.runs_on)?
            .slugs[0];
        if self.known.is_slug(first) || is_capitalised_word(second) {
            return None;
        }
        let is_name = match self.known.style {
            Some(style) => Style::of(second) == style && Style::of(first) != style,
            None => Style::of(first) == Style::Number && is_distinctive(second),
        };
        if is_name { Some(second) } else { None }
    }

    fn add(
        &mut self,
        kind: ListKind,
        section: SectionId,
        entries: Vec<Entry>,
    ) -> Option<&mut List> {
        let style = Style::of(entries.first()?.slug());
        let key = ListKey {
            kind,
            section,
            style,
        };
        let list = self
            .lists
            .entry(key)
            .or_insert_with(|| List::new(kind, section));
        list.entries.extend(entries);
        Some(list)
    }
}
