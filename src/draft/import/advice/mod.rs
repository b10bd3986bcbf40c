//! Reads what a page's tables and lists say of retrying. Running prose says nothing.

mod answer;
mod subject;

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::block::{Row, Table, Text};
use super::claim::Claim;
use super::entry::{Details, Entry, first_word};
use super::lists::Columns;
use super::outline::{Content, Outline, Section, SectionKind};
use super::words::label::Label;
use super::words::topic::mentions_retrying;
use crate::model::catalog::Retry;
use crate::model::listing::Advice;
pub use answer::{Answer, answer_in_sentence};
use answer::{answer_in_cell, answer_of_title, how_to_retry, word_for_retrying};
use subject::{Slugs, Subject};

/// What the page says of a status, or of a range of them.
pub struct PageAdvice {
    pub codes: RangeInclusive<u16>,
    pub advice: Claim<Advice>,
    pub retry: Retry,
}

#[derive(Default)]
pub struct AllAdvice {
    pub for_statuses: Vec<PageAdvice>,
    /// Each names a slug of the page, with its answer.
    pub for_slugs: Vec<Entry>,
}

struct Reader<'r> {
    outline: &'r Outline,
    slugs: Slugs<'r>,
    all: AllAdvice,
}

pub fn read_advice(outline: &Outline, entries: &[Entry]) -> AllAdvice {
    let mut reader = Reader {
        outline,
        slugs: Slugs::of(entries),
        all: AllAdvice::default(),
    };
    let error_sections: FxHashSet<_> = entries
        .iter()
        .filter_map(|entry| entry.own_section)
        .collect();
    for part in &outline.parts {
        let section = &outline.sections[part.section];
        let mut around = outline.ancestors(part.section).skip(1);
        // Within one error's section, a status is only that error's.
        if around.any(|id| error_sections.contains(&id)) {
            continue;
        }
        match &part.content {
            Content::Title if section.kind == SectionKind::Item => reader.read_item(section),
            Content::Table(table) if !error_sections.contains(&part.section) => {
                reader.read_table(table, section)
            }
            _ => {}
        }
    }
    reader.all
}

impl Reader<'_> {
    fn is_about_retrying(&self, section: &Section) -> bool {
        let parent = section.parent.map(|id| &self.outline.sections[id]);
        mentions_retrying(&section.title.words)
            || parent.is_some_and(|parent| {
                parent.kind != SectionKind::Page && mentions_retrying(&parent.title.words)
            })
    }

    /// `429: retry later`, `Retry 429 and 5xx`, or just `429` under "Retryable errors".
    fn read_item(&mut self, item: &Section) {
        let text = &item.title;
        let Some(parent) = item.parent.map(|id| &self.outline.sections[id]) else {
            return;
        };
        if let Some((answer, rest)) = answer::answer_before_subject(&text.words) {
            let (subject, _) = self.slugs.subject_at_start_of(rest);
            self.add(&subject, answer, text, &text.words);
            return;
        }
        let (subject, rest) = self.slugs.subject_at_start_of(&text.words);
        // In the list of errors itself, "try again" is only a hint at what to do.
        let is_definition = subject.is_only_slugs() && !self.is_about_retrying(parent);
        if let Some(answer) = answer_of_title(&parent.title.words) {
            self.add(&subject, answer, text, &text.words);
        } else if !is_definition && let Some(answer) = answer_in_sentence(rest) {
            self.add(&subject, answer, text, &text.words);
        }
    }

    fn read_table(&mut self, table: &Table, section: &Section) {
        let columns = Columns::of(table);
        let subjects: Vec<Subject<'_>> = columns
            .body
            .iter()
            .map(|row| self.subject_of(row, &columns))
            .collect();
        let mut statuses = FxHashSet::default();
        // Where a status has several rows, each is about something narrower.
        let is_by_status = subjects
            .iter()
            .filter(|subject| subject.slugs.is_empty())
            .flat_map(|subject| &subject.statuses)
            .all(|codes| statuses.insert(codes));
        for (row, subject) in columns.body.iter().zip(&subjects) {
            if subject.slugs.is_empty() && !is_by_status {
                continue;
            }
            if let Some((answer, cell)) = self.answer_in_row(row, &columns, subject, section) {
                let words: Vec<&str> = row.cells.iter().map(|cell| cell.words.as_str()).collect();
                self.add(subject, answer, cell, &words.join(". "));
            }
        }
    }

    fn answer_in_row<'t>(
        &self,
        row: &'t Row,
        columns: &Columns<'_>,
        subject: &Subject<'_>,
        section: &Section,
    ) -> Option<(Answer, &'t Text)> {
        if let Some(column) = columns.find(Label::Retryable) {
            let cell = row.cells.get(column)?;
            return Some((answer_in_cell(&cell.words)?, cell));
        }
        if let Some(answer) = answer_of_title(&section.title.words) {
            return Some((answer, row.cells.first()?));
        }
        if !subject.slugs.is_empty() && !self.is_about_retrying(section) {
            return None;
        }
        // Only a column of actions gives orders. Any may say that a status is not used.
        for (cell, label) in row.cells.iter().zip(&columns.labels).skip(1) {
            let gives_orders = *label == Some(Label::Fix) || self.is_about_retrying(section);
            match answer_in_sentence(&cell.words) {
                Some(answer) if gives_orders || answer == Answer::NotEmitted => {
                    return Some((answer, cell));
                }
                _ => {}
            }
        }
        None
    }

    /// The slugs in its first columns, or else its statuses.
    fn subject_of<'t>(&self, row: &'t Row, columns: &Columns<'_>) -> Subject<'t> {
        let mut subject = Subject::default();
        for (column, cell) in row.cells.iter().enumerate().take(3) {
            let (found, _) = self.slugs.subject_at_start_of(&cell.words);
            if subject.slugs.is_empty() {
                subject.slugs = found.slugs;
            }
            let has_statuses =
                column == 0 || columns.labels.get(column) == Some(&Some(Label::Status));
            if subject.statuses.is_empty() && has_statuses {
                subject.statuses = found.statuses;
            }
        }
        // A row of an error that is not among the slugs says nothing of its whole status.
        let has_name = columns.labels.iter().flatten().any(|label| label.is_slug());
        if subject.slugs.is_empty() && has_name {
            subject.statuses.clear();
        }
        subject
    }

    /// `text` gives the answer, and `words` may also say how to retry.
    fn add(&mut self, subject: &Subject<'_>, answer: Answer, text: &Text, words: &str) {
        let word = word_for_retrying(&text.words).unwrap_or(first_word(&text.words));
        let mut retry = how_to_retry(words, answer);
        if subject.slugs.is_empty() {
            for codes in &subject.statuses {
                retry.after_reauthentication =
                    answer == Answer::WithNewCredentials && *codes == (401..=401);
                if answer != Answer::WithNewCredentials || retry.after_reauthentication {
                    let advice = Claim::new(answer.as_advice(), text, word);
                    let codes = codes.clone();
                    self.all.for_statuses.push(PageAdvice {
                        codes,
                        advice,
                        retry,
                    });
                }
            }
            return;
        }
        let is_retryable = match answer {
            Answer::Yes => true,
            Answer::No => false,
            Answer::Varies | Answer::NotEmitted | Answer::WithNewCredentials => return,
        };
        for slug in self.slugs.matching(subject) {
            let mut details = Details {
                retryable: Some(Claim::new(is_retryable, text, word)),
                ..Details::default()
            };
            details.texts.retry = retry;
            let slug = slug.clone();
            let own_section = None;
            self.all.for_slugs.push(Entry {
                slug,
                own_section,
                details,
            });
        }
    }
}
