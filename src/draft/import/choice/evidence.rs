//! What speaks for and against one list being a list of errors.

use super::naming::Naming;
use crate::draft::import::entry::Entry;
use crate::draft::import::known::Known;
use crate::draft::import::lists::{List, ListKind};
use crate::draft::import::outline::Outline;
use crate::draft::import::words::label::Label;
use crate::draft::import::words::spelling::{Style, is_distinctive};
use crate::draft::import::words::statuses::is_reason_phrase;
use crate::draft::import::words::topic::{Topic, mentions_details, mentions_errors};
use crate::draft::import::words::vocabulary::sounds_like_error;

// Shares of a list's entries, in percent.
const SOME: usize = 30;
const HALF: usize = 50;
const MOST: usize = 70;

/// The greater is the surer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// It is a list of something else.
    No,
    Unlikely,
    /// It is taken if it is spelled like a list that is.
    Possible,
    Likely,
    /// It has slugs that the samples or the hints have too.
    Known,
}

pub struct Evidence {
    kind: ListKind,
    topic: Topic,
    pub style: Style,
    size: usize,
    pub naming: Naming,
    has_known_slugs: bool,
    /// Whether it lists the fields of the body, or the values of another field than the slug's.
    is_of_other_field: bool,
    pub has_statuses: bool,
    /// Not only those of a heading above.
    pub has_own_statuses: bool,
    /// Such as `NotFoundError`, which SDKs throw and no body carries.
    are_classes: bool,
    /// Such as `NOT_FOUND` beside 404.
    are_status_names: bool,
    // Shares of the entries, in percent.
    distinctive: usize,
    error_slugs: usize,
    error_texts: usize,
}

impl Evidence {
    pub fn of(list: &List, outline: &Outline, known: &Known) -> Self {
        let section = &outline.sections[list.section];
        let naming = Naming::of(list, section, known);
        let style = Style::usual(list.slugs()).unwrap_or(Style::Lower);
        let are_classes =
            style == Style::Mixed && list.percent(|entry| is_class_name(entry.slug())) >= MOST;
        let mut topic = section.topic;
        if topic != Topic::NeverSent && mentions_errors(&list.name) && !are_classes {
            topic = Topic::Errors;
        }
        let are_known_as_classes = known.style.is_none_or(|known| known == Style::Mixed);
        let with_own_status = list.percent(|entry| has_own_status(entry, section.title.offset));
        Self {
            kind: list.kind,
            topic,
            style,
            size: list.entries.len(),
            naming,
            has_known_slugs: has_known_slugs(list, naming, known),
            is_of_other_field: is_of_other_field(list, naming, known)
                || (are_classes && !are_known_as_classes)
                || (with_own_status < HALF && is_about_details(list, outline)),
            has_statuses: list.percent(has_any_status) >= HALF,
            has_own_statuses: with_own_status >= HALF,
            are_classes,
            are_status_names: list.slugs().all(is_reason_phrase),
            distinctive: list.percent(|entry| is_distinctive(entry.slug())),
            error_slugs: list.percent(|entry| {
                sounds_like_error(entry.slug()) && !known.is_field_name(entry.slug())
            }),
            error_texts: list.percent(has_error_text),
        }
    }

    /// Classes and names such as `NotFound` are the slugs only of a page that has no others.
    pub fn has_other_names(&self) -> bool {
        self.are_classes || (self.are_status_names && self.style == Style::Mixed)
    }

    pub fn verdict(&self) -> Verdict {
        if self.topic == Topic::NeverSent {
            return Verdict::No;
        }
        if self.has_known_slugs {
            return Verdict::Known;
        }
        if self.is_of_other_field {
            return Verdict::No;
        }
        if self.are_classes && !self.naming.says_codes && self.topic != Topic::Errors {
            return Verdict::No;
        }
        let is_likely = match self.kind {
            ListKind::Table | ListKind::Labelled => self.is_likely_table(),
            ListKind::Headings | ListKind::Items => self.is_likely_outline(),
            ListKind::Prose => self.is_likely_prose(),
        };
        if is_likely {
            Verdict::Likely
        } else if self.is_possible() {
            Verdict::Possible
        } else {
            Verdict::Unlikely
        }
    }

    fn is_likely_table(&self) -> bool {
        let is_about_errors = self.topic == Topic::Errors;
        let sounds_right = self.error_slugs >= SOME || self.error_texts >= HALF;
        if self.naming.says_codes {
            return is_about_errors || self.has_statuses || sounds_right;
        }
        if self.style == Style::Number {
            return self.naming.says_slugs
                && (is_about_errors || self.has_statuses)
                && (self.has_statuses || sounds_right);
        }
        if self.are_status_names && !self.naming.says_slugs && self.size > 1 {
            return false;
        }
        if self.has_statuses {
            return self.naming.says_slugs || self.error_slugs >= SOME;
        }
        match self.topic {
            Topic::Errors => {
                self.error_slugs >= SOME
                    || (self.naming.says_slugs && (sounds_right || self.style == Style::Numbered))
            }
            Topic::Unknown => self.error_slugs >= HALF && self.size > 1,
            Topic::Other | Topic::NeverSent => false,
        }
    }

    fn is_likely_outline(&self) -> bool {
        let is_about_errors = self.topic == Topic::Errors;
        if self.has_own_statuses {
            return self.distinctive >= HALF
                || self.error_slugs >= HALF
                || self.style == Style::Number;
        }
        let is_numbered = matches!(self.style, Style::Number | Style::Numbered);
        if self.has_statuses && !is_numbered {
            return self.distinctive >= HALF && self.error_slugs >= HALF;
        }
        if self.size < 2 {
            return false;
        }
        match self.style {
            Style::Number | Style::Numbered => {
                is_about_errors
                    && (self.naming.says_codes
                        || self.error_texts >= SOME
                        || self.kind == ListKind::Headings)
            }
            _ if is_about_errors => {
                self.error_slugs >= HALF
                    || (self.error_slugs >= SOME && self.size > 3)
                    || self.error_texts >= MOST && self.size > 3
            }
            _ => {
                self.topic == Topic::Unknown && self.error_slugs >= MOST && self.distinctive >= HALF
            }
        }
    }

    fn is_likely_prose(&self) -> bool {
        self.topic == Topic::Errors
            && self.error_slugs >= MOST
            && self.distinctive >= HALF
            && !self.are_classes
    }

    fn is_possible(&self) -> bool {
        if self.error_slugs >= HALF && (self.distinctive >= HALF || self.topic == Topic::Errors) {
            return true;
        }
        if self.topic != Topic::Errors {
            return self.naming.says_codes && self.kind == ListKind::Table && self.error_slugs > 0;
        }
        let is_code = self.distinctive >= HALF || self.style == Style::Number;
        // Fields and options are in lower case too, so such a list needs some other sign.
        let stands_out = self.style != Style::Lower || self.error_slugs > 0;
        match self.kind {
            ListKind::Table | ListKind::Labelled => self.naming.says_slugs || self.has_statuses,
            ListKind::Headings if self.has_statuses => true,
            ListKind::Headings => is_code && (stands_out || self.error_texts > 0 || self.size == 1),
            ListKind::Items => is_code && (stands_out || self.has_own_statuses),
            ListKind::Prose => false,
        }
    }
}

/// One plain word in common, such as `conflict`, may be chance.
fn has_known_slugs(list: &List, naming: Naming, known: &Known) -> bool {
    let known_slugs = list.percent(|entry| known.is_slug(entry.slug()));
    if known_slugs <= list.percent(|entry| known.is_other_value(entry.slug())) {
        return false;
    }
    let is_sure =
        |slug| known.is_slug(slug) && (is_distinctive(slug) || Style::of(slug) != Style::Lower);
    naming.says_codes || known_slugs >= HALF || list.slugs().any(is_sure)
}

fn is_of_other_field(list: &List, naming: Naming, known: &Known) -> bool {
    let known_slugs = list.percent(|entry| known.is_slug(entry.slug()));
    let other_values = list.percent(|entry| known.is_other_value(entry.slug()));
    if other_values > known_slugs && (other_values >= SOME || !naming.says_codes) {
        return true;
    }
    known.names_other_field(&list.name)
        || Label::of(&list.name) == Some(Label::Field)
        || list.percent(|entry| known.is_field_name(entry.slug())) >= HALF
}

/// Whether a title above it is one such as "Field-level codes".
fn is_about_details(list: &List, outline: &Outline) -> bool {
    let mut around = outline.ancestors(list.section);
    around.any(|id| mentions_details(&outline.sections[id].title.words))
}

fn has_any_status(entry: &Entry) -> bool {
    entry.details.has_error_status() || !entry.details.mentioned_statuses.is_empty()
}

fn has_own_status(entry: &Entry, section_start: usize) -> bool {
    let mut claims = entry.details.statuses.iter();
    claims.any(|claim| claim.place.offset > section_start && !claim.statuses().is_empty())
}

fn is_class_name(slug: &str) -> bool {
    slug.ends_with("Error") || slug.ends_with("Exception")
}

pub fn has_error_text(entry: &Entry) -> bool {
    let texts = &entry.details.texts;
    let all = [&texts.title, &texts.description, &texts.example];
    all.into_iter()
        .flatten()
        .any(|text| sounds_like_error(text) || mentions_errors(text))
}
