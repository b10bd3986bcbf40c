//! A page as a tree of sections, each of which knows its topic and its statuses.

use std::ops::Range;

use oxc_index::IndexVec;

use super::block::{Block, Container, Table, Text};
use super::claim::Claim;
use super::words::statuses::{leading_statuses, starts_with_known_status, statuses_of_heading};
use super::words::topic::{Topic, denies_errors};
use crate::model::listing::StatedStatuses;

/// Sections that nest deeper are taken as siblings.
const MAX_DEPTH: usize = 24;

oxc_index::define_index_type! {
    pub struct SectionId = usize;
}

pub struct Outline {
    /// In the page's order. The first is the page itself.
    pub sections: IndexVec<SectionId, Section>,
    pub parts: Vec<Part>,
}

pub struct Section {
    pub kind: SectionKind,
    pub title: Text,
    pub parent: Option<SectionId>,
    pub topic: Topic,
    /// Those that the nearest title gives, its own or one above.
    pub statuses: Option<Claim<StatedStatuses>>,
    /// What follows the title, including the sections within.
    pub parts: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SectionKind {
    Page,
    Heading(usize),
    Item,
    Term,
    /// A sentence that ends in a colon, with the list, table or code after it.
    LeadIn,
}

pub struct Part {
    /// For a title, the section that it starts.
    pub section: SectionId,
    pub content: Content,
}

pub enum Content {
    Title,
    Paragraph(Text),
    Code { info: String, code: Text },
    Table(Table),
}

impl Outline {
    /// The file's name is the title of the whole.
    pub fn new(blocks: Vec<Block>, file_name: &str) -> Self {
        let mut builder = Builder {
            outline: Self {
                sections: IndexVec::new(),
                parts: Vec::new(),
            },
            open: Vec::new(),
        };
        builder.open(SectionKind::Page, Text::new(0, file_name));
        for block in blocks {
            builder.add(block);
        }
        builder.close_down_to(0);
        builder.outline
    }

    /// The section, and then those around it.
    pub fn ancestors(&self, id: SectionId) -> impl Iterator<Item = SectionId> {
        std::iter::successors(Some(id), |&id| self.sections[id].parent)
    }

    /// The words of a title or a paragraph.
    pub fn line_of<'o>(&'o self, part: &'o Part) -> Option<&'o Text> {
        let section = &self.sections[part.section];
        match &part.content {
            Content::Title if section.kind != SectionKind::LeadIn => Some(&section.title),
            Content::Paragraph(text) => Some(text),
            _ => None,
        }
    }

    /// Every text of the page: titles, paragraphs, code and cells.
    pub fn texts(&self) -> Vec<&Text> {
        let mut texts = Vec::new();
        for part in &self.parts {
            match &part.content {
                Content::Code { code, .. } => texts.push(code),
                Content::Table(table) => texts.extend(table.rows.iter().flat_map(|row| &row.cells)),
                Content::Title | Content::Paragraph(_) => texts.extend(self.line_of(part)),
            }
        }
        texts
    }
}

impl Section {
    /// Whether it is under a title such as "200 OK".
    pub fn is_about_success(&self) -> bool {
        self.statuses
            .as_ref()
            .is_some_and(|claim| claim.statuses().is_empty())
    }
}

struct Builder {
    outline: Outline,
    /// The innermost is last. The page stays open to the end.
    open: Vec<SectionId>,
}

impl Builder {
    fn add(&mut self, block: Block) {
        match block {
            Block::Heading { level, title } => {
                self.close_while(|kind| match kind {
                    SectionKind::Heading(open_level) => open_level >= level,
                    kind => kind == SectionKind::LeadIn,
                });
                self.open(SectionKind::Heading(level), title);
            }
            Block::Open { container, title } => match container {
                Container::Item => self.open(SectionKind::Item, title),
                Container::Term => self.open(SectionKind::Term, title),
            },
            Block::Close => self.close_container(),
            Block::Paragraph(text) => self.add_paragraph(text),
            Block::Code { info, code } => self.push(Content::Code { info, code }),
            Block::Table(table) => self.push(Content::Table(table)),
        }
    }

    fn add_paragraph(&mut self, text: Text) {
        self.close_while(|kind| kind == SectionKind::LeadIn);
        if let Some(&id) = self.open.last() {
            let section = &mut self.outline.sections[id];
            if section.parts.start == self.outline.parts.len() && denies_errors(&text.words) {
                section.topic = Topic::NeverSent;
            }
        }
        let mut lead_in = None;
        if text.words.ends_with([':', '：']) {
            let last_sentence = text.words.rsplit(". ").next().unwrap_or("");
            lead_in = Some(Text::new(text.offset, last_sentence));
        }
        self.push(Content::Paragraph(text));
        if let Some(title) = lead_in {
            self.open(SectionKind::LeadIn, title);
        }
    }

    fn open(&mut self, kind: SectionKind, title: Text) {
        self.close_down_to(MAX_DEPTH);
        let parent = self.open.last().copied();
        let around = parent.map(|id| &self.outline.sections[id]);
        let mut topic = around.map_or(Topic::Unknown, |section| section.topic);
        topic = topic.narrowed_by(&title.words);
        let mut statuses = around.and_then(|section| section.statuses.clone());
        if let Some(own) = statuses_of_title(kind, &title) {
            if !own.statuses().is_empty() && topic != Topic::NeverSent {
                topic = Topic::Errors;
            }
            statuses = Some(own.shared());
        }
        let start = self.outline.parts.len() + 1;
        let id = self.outline.sections.push(Section {
            kind,
            title,
            parent,
            topic,
            statuses,
            parts: start..start,
        });
        self.open.push(id);
        self.push(Content::Title);
    }

    fn push(&mut self, content: Content) {
        if let Some(&section) = self.open.last() {
            self.outline.parts.push(Part { section, content });
        }
    }

    fn close_container(&mut self) {
        let is_container = |id: &SectionId| {
            matches!(
                self.outline.sections[*id].kind,
                SectionKind::Item | SectionKind::Term
            )
        };
        if let Some(depth) = self.open.iter().rposition(is_container) {
            self.close_down_to(depth);
        }
    }

    fn close_while(&mut self, is_ended: impl Fn(SectionKind) -> bool) {
        while let Some(&id) = self.open.last()
            && is_ended(self.outline.sections[id].kind)
        {
            self.close_down_to(self.open.len() - 1);
        }
    }

    fn close_down_to(&mut self, depth: usize) {
        for id in self.open.drain(depth.min(self.open.len())..) {
            self.outline.sections[id].parts.end = self.outline.parts.len();
        }
    }
}

/// An item such as "404: The item is gone." gives its status to the items within it.
fn statuses_of_title(kind: SectionKind, title: &Text) -> Option<Claim<StatedStatuses>> {
    let mut written = statuses_of_heading(&title.words);
    if kind == SectionKind::Item {
        written = written.or(leading_statuses(&title.words));
    }
    if matches!(kind, SectionKind::Heading(_)) && written.is_none() {
        // A sentence may follow, after a colon.
        written = leading_statuses(&title.words)
            .filter(|codes| title.words[codes.len()..].starts_with(':'));
    }
    let written = written?;
    // A code of three digits may head a section too.
    if !starts_with_known_status(written) {
        return None;
    }
    Claim::of_statuses(title, written)
}
