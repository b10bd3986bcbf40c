//! Reads labels: the name of a column, a subheading such as "Cause", or a key in a data file.

use super::cell::unquoted;
use super::pattern::Pattern;
use super::spelling::{Style, could_be_name, is_distinctive};
use super::statuses::statuses_in;
use super::topic::{mentions_errors, mentions_retrying};
use super::vocabulary::sounds_like_error;
use crate::draft::import::block::Row;

const LONGEST_LABEL: usize = 28;
/// In a row of more cells than this, one label may be chance.
const MAX_CELLS_WITH_ONE_LABEL: usize = 3;

/// `Cause: The token has expired.`
static LABELLED: Pattern = Pattern::new(r"^(?<name>[\w ?`.-]{2,32}?)\s*[:：]\s*(?<words>\S.*)");

// Here and below, the words of a label are run together in lower case.
#[rustfmt::skip]
const CODE_WORDS: &[&str] = &[
    "code", "código", "codigo", "codice", "kód", "kod", "код", "码", "碼", "コード", "코드", "mãlỗi",
];

#[rustfmt::skip]
const STATUS_WORDS: &[&str] = &[
    "http", "status", "statut", "estado", "stavov", "статус", "状态", "狀態", "ステータス", "상태",
];

#[rustfmt::skip]
const FIX_WORDS: &[&str] = &[
    "fix", "action", "guidance", "resol", "solution", "remed", "whattodo", "recommend", "suggest",
    "handl", "recovery", "backoff", "strategy", "建议", "解决", "处理", "해결",
];

#[rustfmt::skip]
const MESSAGE_WORDS: &[&str] = &["message", "example", "mensa", "消息", "信息", "메시지", "сообщение"];

#[rustfmt::skip]
const DESCRIPTION_WORDS: &[&str] = &[
    "descr", "mean", "detail", "expla", "note", "beschreibung", "описание", "说明", "說明", "描述",
    "含义", "説明", "설명",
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

/// A line such as `Cause: The token has expired.`
pub struct Labelled<'t> {
    pub label: Label,
    /// The label as it is written.
    pub name: &'t str,
    pub words: &'t str,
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
        if name.is_empty()
            || name.chars().count() > LONGEST_LABEL
            || is_slug_with_keyword(text, &name)
        {
            return None;
        }
        if name.contains("slug") {
            return Some(Self::Slug(SlugHint::Certain));
        }
        Self::by_whole_name(&name).or_else(|| Self::by_keyword(&name))
    }

    pub fn before_colon(line: &str) -> Option<Labelled<'_>> {
        let groups = LABELLED.first_match(line)?;
        let name = groups.get("name");
        Some(Labelled {
            label: Self::of(name)?,
            name,
            words: groups.get("words"),
        })
    }

    /// Here and below, `name` is the label's letters and digits in lower case.
    fn by_whole_name(name: &str) -> Option<Self> {
        let label = match name.trim_start_matches("api").trim_start_matches("error") {
            "code" | "codes" | "errcode" | "errno" | "number" => Self::Slug(SlugHint::Strong),
            "" | "type" | "id" | "key" | "identifier" | "problemtype" | "typeuri" | "constant"
            | "exception" | "subcode" | "subtype" => Self::Slug(SlugHint::Fair),
            "name" | "reason" | "value" => Self::Slug(SlugHint::Weak),
            "field" | "fields" | "fieldname" | "header" | "headers" | "parameter" | "param"
            | "property" | "attribute" | "member" | "字段" | "参数" | "campo" | "champ"
            | "поле" => Self::Field,
            "responsecode" | "response" => Self::Status,
            "title" | "summary" | "label" => Self::Title,
            "deprecated" => Self::Deprecated,
            _ => return None,
        };
        Some(label)
    }

    fn by_keyword(name: &str) -> Option<Self> {
        // These only happen to contain a keyword, or are about another protocol.
        if contains_any(name, &["prefix", "suffix", "grpc", "exit", "method"]) {
            return None;
        }
        if mentions_retrying(name) || name.contains("transient") {
            if contains_any(name, &["after", "reason"]) {
                return None;
            }
            return Some(Self::Retryable);
        }
        let asks_for_cause = ["when", "why", "trigger"]
            .iter()
            .any(|word| name.starts_with(word));
        let label = if asks_for_cause || contains_any(name, &["caus", "原因", "원인"]) {
            Self::Cause
        } else if contains_any(name, FIX_WORDS) {
            Self::Fix
        } else if contains_any(name, MESSAGE_WORDS) && !name.ends_with("code") {
            Self::Example
        } else if contains_any(name, DESCRIPTION_WORDS) {
            Self::Description
        } else if contains_any(name, STATUS_WORDS) {
            Self::Status
        } else if CODE_WORDS.contains(&name)
            || (contains_any(name, CODE_WORDS) && mentions_errors(name))
        {
            Self::Slug(SlugHint::Strong)
        } else if CODE_WORDS.iter().any(|word| name.ends_with(word))
            || name.starts_with("codeclass")
        {
            Self::Slug(SlugHint::Fair)
        } else {
            return None;
        };
        Some(label)
    }

    pub fn is_slug(self) -> bool {
        matches!(self, Self::Slug(_))
    }
}

/// Whether a row names the columns of a table of errors or fields.
pub fn is_header_row(row: &Row) -> bool {
    let cells: Vec<&str> = row.cells.iter().map(|cell| cell.words.as_str()).collect();
    let labels: Vec<Label> = cells.iter().copied().filter_map(Label::of).collect();
    let has_key_column = labels
        .iter()
        .any(|label| matches!(label, Label::Slug(_) | Label::Status | Label::Field));
    if !has_key_column || cells.iter().copied().any(looks_like_data) {
        return false;
    }
    labels.len() >= 2 || cells.len() <= MAX_CELLS_WITH_ONE_LABEL
}

fn looks_like_data(cell: &str) -> bool {
    let word = unquoted(cell);
    let is_code = match Style::of(word) {
        Style::Number | Style::Numbered => true,
        _ => {
            could_be_name(word)
                && sounds_like_error(word)
                && !mentions_errors(word)
                && Label::of(word).is_none()
        }
    };
    is_code || statuses_in(cell).is_some()
}

/// `retry_later` and `INVALID_CODE` are slugs, though they have a keyword. `error_code` is a label.
fn is_slug_with_keyword(text: &str, name: &str) -> bool {
    let word = unquoted(text);
    if !is_distinctive(word) {
        return false;
    }

    let is_named_like_key = contains_any(name, CODE_WORDS)
        || contains_any(
            name,
            &[
                "type", "http", "name", "message", "status", "slug", "errorid",
            ],
        );
    sounds_like_error(&word.to_lowercase().replace("err", ""))
        || (word.contains('_') && !is_named_like_key)
}

fn contains_any(name: &str, words: &[&str]) -> bool {
    words.iter().any(|word| name.contains(word))
}

#[cfg(test)]
mod tests {
    use super::{Label, SlugHint, is_header_row};
    use crate::draft::import::block::{Row, Text};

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
            ("INVALID_CODE", None),
            ("错误码", Some(Label::Slug(SlugHint::Strong))),
            ("Código HTTP", Some(Label::Status)),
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
            let cells = row.split('|').map(|cell| Text::new(0, cell)).collect();
            assert_eq!(is_header_row(&Row { cells }), expected, "{row}");
        }
    }
}
