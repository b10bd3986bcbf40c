//! Reads labels: the name of a column, a subheading such as "Cause", or a key in a data file.

use super::cell::{prose, unquoted, yes_or_no};
use super::spelling::Spelling;
use super::statuses::{error_statuses_in, statuses_in};
use crate::draft::document::DraftedError;

const LONGEST_LABEL: usize = 28;
/// In a row of more cells than this, one label may be chance.
const MAX_CELLS_WITH_ONE_LABEL: usize = 3;

#[rustfmt::skip]
const FIX_WORDS: &[&str] = &[
    "fix", "action", "guidance", "resol", "solution", "remed", "whattodo", "recommend", "suggest",
    "handl",
];

/// What a label says that its text is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Label {
    Slug(SlugHint),
    Status,
    Retryable,
    Title,
    Description,
    Example,
    Cause,
    Fix,
    Deprecated,
    /// The name of a field, a header or a parameter, so the table is not one of errors.
    Field,
}

/// How surely a label means the slug.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SlugHint {
    /// Such as "Name".
    Weak,
    /// Such as "Type".
    Fair,
    /// "Code".
    Strong,
    /// "Slug".
    Certain,
}

impl Label {
    pub fn of(text: &str) -> Option<Self> {
        let name: String = text
            .chars()
            .filter(|c| c.is_alphanumeric())
            .flat_map(char::to_lowercase)
            .collect();
        if name.is_empty() || name.len() > LONGEST_LABEL || is_snake_case_slug(text, &name) {
            return None;
        }
        if name.contains("slug") {
            return Some(Self::Slug(SlugHint::Certain));
        }
        Self::by_whole_name(&name).or_else(|| Self::by_keyword(&name))
    }

    /// Here and below, `name` is the label's letters and digits in lower case.
    fn by_whole_name(name: &str) -> Option<Self> {
        let label = match name.trim_start_matches("api").trim_start_matches("error") {
            "code" | "codes" => Self::Slug(SlugHint::Strong),
            "" | "type" | "id" | "key" | "identifier" | "problemtype" | "typeuri" | "constant"
            | "exception" => Self::Slug(SlugHint::Fair),
            "name" | "reason" | "value" => Self::Slug(SlugHint::Weak),
            "field" | "fields" | "fieldname" | "header" | "headers" | "parameter" | "param"
            | "property" | "attribute" | "member" => Self::Field,
            "status" | "statuses" | "statuscode" | "statuscodes" | "responsecode" => Self::Status,
            "title" | "summary" | "label" => Self::Title,
            "deprecated" => Self::Deprecated,
            _ => return None,
        };
        Some(label)
    }

    fn by_keyword(name: &str) -> Option<Self> {
        if name.starts_with("http") {
            return Some(Self::Status);
        }
        if contains_any(name, &["retry", "retri", "transient"])
            && !contains_any(name, &["after", "reason"])
        {
            return Some(Self::Retryable);
        }
        // These only happen to contain "fix".
        if contains_any(name, &["prefix", "suffix"]) {
            return None;
        }
        let asks_for_cause = ["when", "why", "trigger"]
            .iter()
            .any(|word| name.starts_with(word));
        if asks_for_cause || name.contains("cause") {
            return Some(Self::Cause);
        }
        if contains_any(name, FIX_WORDS) {
            return Some(Self::Fix);
        }
        if contains_any(name, &["message", "example"]) {
            return Some(Self::Example);
        }
        if contains_any(name, &["descr", "mean", "detail", "expla", "note"]) {
            return Some(Self::Description);
        }
        None
    }

    pub fn is_slug(self) -> bool {
        matches!(self, Self::Slug(_))
    }

    /// Records a text that has this label, unless the error already has one of the kind.
    pub fn assign(self, text: &str, error: &mut DraftedError) {
        match self {
            Self::Status => {
                if !error.has_status() {
                    error.statuses = error_statuses_in(text);
                }
            }
            Self::Retryable => error.retryable = error.retryable.or(yes_or_no(text)),
            Self::Deprecated => error.is_deprecated |= yes_or_no(text) == Some(true),
            Self::Title => fill(&mut error.title, text),
            Self::Description => fill(&mut error.description, text),
            Self::Example => fill(&mut error.example, text),
            Self::Cause => fill(&mut error.cause, text),
            Self::Fix => fill(&mut error.fix, text),
            Self::Slug(_) | Self::Field => {}
        }
    }
}

/// Whether a row names the columns of a table of errors or fields.
pub fn is_header_row(cells: &[String]) -> bool {
    let labels: Vec<Label> = cells.iter().filter_map(|cell| Label::of(cell)).collect();
    let has_key_column = labels
        .iter()
        .any(|label| matches!(label, Label::Slug(_) | Label::Status | Label::Field));
    if !has_key_column || cells.iter().any(|cell| !statuses_in(cell).is_empty()) {
        return false;
    }
    if labels.len() >= 2 {
        return true;
    }
    cells.len() <= MAX_CELLS_WITH_ONE_LABEL && !cells.iter().any(|cell| looks_like_data(cell))
}

fn looks_like_data(cell: &str) -> bool {
    cell.contains('_') && !cell.contains(' ') && Label::of(cell).is_none()
}

/// `retry_later` is a slug, though it has the word "retry". `error_code` is a label.
fn is_snake_case_slug(text: &str, name: &str) -> bool {
    text.contains('_')
        && Spelling::of(unquoted(text)).is_some()
        && !contains_any(name, &["code", "type", "http", "name", "message"])
}

fn contains_any(name: &str, words: &[&str]) -> bool {
    words.iter().any(|word| name.contains(word))
}

fn fill(slot: &mut Option<String>, text: &str) {
    if slot.is_none() {
        *slot = prose(text);
    }
}

#[cfg(test)]
mod tests {
    use super::{Label, SlugHint, is_header_row};

    #[test]
    fn labels_are_read_whatever_their_case_and_punctuation() {
        let expected_by_text = [
            ("API error code", Some(Label::Slug(SlugHint::Strong))),
            ("`error_code`", Some(Label::Slug(SlugHint::Strong))),
            ("Error", Some(Label::Slug(SlugHint::Fair))),
            ("HTTP code", Some(Label::Status)),
            ("Safe to retry?", Some(Label::Retryable)),
            ("When it happens", Some(Label::Cause)),
            ("What to do", Some(Label::Fix)),
            ("Retry-After", None),
            ("Prefix", None),
            ("retry_later", None),
        ];
        for (text, expected) in expected_by_text {
            assert_eq!(Label::of(text), expected, "{text}");
        }
    }

    #[test]
    fn a_header_row_names_a_key_column_and_has_no_data() {
        let expected_by_row = [
            ("Code|Status|Owner|Team", true),
            ("Code|Owner|Team", true),
            ("Code|Owner|Team|Since", false),
            ("Cause|Fix", false),
            ("error|500|message", false),
            ("error|not_found", false),
        ];
        for (row, expected) in expected_by_row {
            let cells: Vec<String> = row.split('|').map(str::to_owned).collect();
            assert_eq!(is_header_row(&cells), expected, "{row}");
        }
    }
}
