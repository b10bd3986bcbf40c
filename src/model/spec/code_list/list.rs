//! Reads a list whose items each start with a code.

use std::sync::LazyLock;

use regex::Regex;
use rustc_hash::FxHashSet;

use super::blocks::ListItem;
use super::words::{
    ListedCode, announces_codes, announces_other_names, bare, error_statuses_in, is_distinctive,
    is_number, is_token, sounds_like_error,
};
use crate::model::http::Status;

/// A shorter number is a code only where the list says that it lists codes.
const SHORTEST_EVIDENT_NUMBER: usize = 4;

/// `code`, `code - text`, `code (404): text`, `404 code: text`, `[code] text` or `code when …`.
static ITEM: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = concat!(
        r"^(?:[`*]*(?:HTTP )?(?<before>[45]\d\d)[`*]*[\s:—–-]+)??",
        r"(?:\[(?<bracketed>-?\d+)\]\s.*|(?<code>[`*]+[^`*]+[`*]+|-?[\w.:/#-]*\w)",
        r"(?:\s*\((?<remark>[^()]*)\))?",
        // A hyphen needs a space after it, or it would be part of the code.
        r"(?:\s*$|\s*[:—–]\s*(?<rest>.*)|\s+-\s.*",
        r"|\s+(?i:when|if|means|indicates|(?:is|will be) returned)\b.*))$",
    );
    Regex::new(pattern).expect("the pattern is valid")
});

const FIELD_RULES: [&str; 7] = [
    "must ",
    "should ",
    "is ",
    "required",
    "missing",
    "cannot be ",
    "not a",
];

const LABEL: &str = "error";

/// `Error code 5014: text`.
static LABELLED: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?i)^[*\s]*error[ _]code[*:\s]+(?<code>`[^`]+`|-?\d+\b|\w+_\w+)")
        .expect("the pattern is valid")
});

pub fn codes_in_list(items: &[ListItem], lead_in: &str) -> Vec<ListedCode> {
    let mut labelled = Vec::new();
    let mut evident = FxHashSet::default();
    let mut evident_items = 0;
    let mut all = Vec::new();
    let mut sentences = 0;
    for item in items {
        if let Some(code) = labelled_code(&item.text) {
            labelled.push(code);
        } else if let Some(item) = Item::parse(&item.text) {
            if item.is_evidently_code(lead_in) {
                evident.insert(item.listed.code.clone());
                evident_items += 1;
            }
            all.push(item.listed);
        } else if item.indentation <= items[0].indentation {
            sentences += 1;
        }
    }
    // A list of reasons in prose may have an item that happens to start with a name.
    if announces_other_names(lead_in) || evident_items * 2 < all.len() + sentences {
        return labelled;
    }
    // Among evident codes, a plain word such as `conflict` is one too.
    all.retain(|listed| evident.contains(&listed.code) || is_plain_lower_case(&listed.code));
    labelled.extend(all);
    labelled
}

/// A line that says outright that it gives an error's code.
pub fn labelled_code(line: &str) -> Option<ListedCode> {
    // Compiling a pattern takes longer than checking a small spec.
    if !line
        .trim_start_matches(['*', ' '])
        .get(..LABEL.len())?
        .eq_ignore_ascii_case(LABEL)
        || !line.to_lowercase().contains("code")
    {
        return None;
    }
    let code = bare(LABELLED.captures(line)?.name("code")?.as_str());
    if !is_token(code) {
        return None;
    }
    Some(ListedCode {
        code: code.to_owned(),
        statuses: Vec::new(),
    })
}

fn is_plain_lower_case(word: &str) -> bool {
    word.chars().all(char::is_lowercase)
}

struct Item {
    listed: ListedCode,
    is_in_backticks: bool,
}

impl Item {
    fn parse(text: &str) -> Option<Self> {
        let groups = ITEM.captures(text)?;
        let group = |name: &str| groups.name(name).map_or("", |found| found.as_str());
        let written = groups.name("code").or(groups.name("bracketed"))?.as_str();
        let code = bare(written).trim_end_matches(':');
        // `404: not_found` starts with its status.
        if let Some(status) = Status::parse(code) {
            let mut item = Self::parse_after_status(group("rest"))?;
            item.listed.statuses = vec![status];
            return Some(item);
        }
        // `email: must be valid` is about a field.
        let is_about_a_field = FIELD_RULES
            .iter()
            .any(|start| group("rest").starts_with(start));
        if !is_token(code) || (is_about_a_field && !sounds_like_error(code)) {
            return None;
        }
        let mut statuses = error_statuses_in(group("before"));
        statuses.extend(error_statuses_in(group("remark")));
        Some(Self {
            listed: ListedCode {
                code: code.to_owned(),
                statuses,
            },
            is_in_backticks: written.contains('`'),
        })
    }

    fn parse_after_status(rest: &str) -> Option<Self> {
        if bare(rest).starts_with(char::is_numeric) {
            return None;
        }
        Self::parse(rest)
    }

    fn is_evidently_code(&self, lead_in: &str) -> bool {
        let code = &self.listed.code;
        if is_number(code) {
            return code.len() >= SHORTEST_EVIDENT_NUMBER || announces_codes(lead_in);
        }
        self.is_in_backticks
            || is_distinctive(code)
            || (announces_codes(lead_in) && is_plain_lower_case(code))
    }
}
