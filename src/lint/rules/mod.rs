//! The rules. Each is a file here, a folder under `rules/` and a line in `RULES`.
//! CONTRIBUTING.md says how to add one.

mod framework;
mod shared;

// The rules.
mod duplicate_key;
mod envelope_changed;
mod envelope_media_type;
mod envelope_mismatch;
mod envelope_not_required;
mod error_incomplete;
mod error_no_body;
mod example_mismatch;
mod extra_field_missing;
mod header_missing;
mod invalid_document;
mod malformed_part;
mod operation_no_errors;
mod promise_removed;
mod ref_sibling_ignored;
mod required_error_missing;
mod response_undeclared;
mod retry_policy_conflict;
mod retry_unsafe;
mod retry_wait_on_terminal;
mod retryable_changed;
mod retryable_mismatch;
mod selector_unmatched;
mod slug_added;
mod slug_case;
mod slug_conflict;
mod slug_deprecated;
mod slug_dropped;
mod slug_duplicate;
mod slug_out_of_scope;
mod slug_removed;
mod slug_reused;
mod slug_undeclared;
mod slug_unknown;
mod slug_unused;
mod source_incomplete;
mod stale_baseline;
mod standard_header_missing;
mod status_body_mismatch;
mod status_changed;
mod status_mismatch;
mod status_not_emitted;
mod status_unlisted;
mod stock_body;
mod title_mismatch;
mod unresolved_ref;
mod unused_ignore;

pub use framework::{
    AroundStatus, Check, Input, Report, Rule, RuleGroup, Statement, Use, Violation,
};
pub use invalid_document::RULE as INVALID_DOCUMENT;
pub use slug_conflict::RULE as SLUG_CONFLICT;
pub use stale_baseline::RULE as STALE_BASELINE;
pub use unused_ignore::RULE as UNUSED_IGNORE;

/// By group, in the order in which they run and are listed.
pub static RULES: &[&Rule] = &[
    &invalid_document::RULE,
    &unresolved_ref::RULE,
    &malformed_part::RULE,
    &ref_sibling_ignored::RULE,
    &selector_unmatched::RULE,
    &duplicate_key::RULE,
    &unused_ignore::RULE,
    &stale_baseline::RULE,
    &operation_no_errors::RULE,
    &error_no_body::RULE,
    &envelope_media_type::RULE,
    &envelope_mismatch::RULE,
    &envelope_not_required::RULE,
    &stock_body::RULE,
    &example_mismatch::RULE,
    &extra_field_missing::RULE,
    &header_missing::RULE,
    &standard_header_missing::RULE,
    &slug_unknown::RULE,
    &slug_duplicate::RULE,
    &slug_conflict::RULE,
    &slug_case::RULE,
    &slug_unused::RULE,
    &slug_undeclared::RULE,
    &slug_deprecated::RULE,
    &slug_out_of_scope::RULE,
    &slug_reused::RULE,
    &title_mismatch::RULE,
    &source_incomplete::RULE,
    &status_mismatch::RULE,
    &status_body_mismatch::RULE,
    &status_unlisted::RULE,
    &status_not_emitted::RULE,
    &required_error_missing::RULE,
    &response_undeclared::RULE,
    &retryable_mismatch::RULE,
    &retry_policy_conflict::RULE,
    &retry_wait_on_terminal::RULE,
    &retry_unsafe::RULE,
    &error_incomplete::RULE,
    &slug_removed::RULE,
    &slug_dropped::RULE,
    &status_changed::RULE,
    &retryable_changed::RULE,
    &envelope_changed::RULE,
    &promise_removed::RULE,
    &slug_added::RULE,
];

impl Rule {
    pub fn named(id: &str) -> Option<&'static Self> {
        RULES.iter().copied().find(|rule| rule.id == id)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;
    use std::fs;

    use super::RULES;

    #[test]
    fn every_folder_under_rules_is_a_listed_rule() {
        let mut folders = BTreeSet::new();
        for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/rules")).unwrap() {
            folders.insert(entry.unwrap().file_name().into_string().unwrap());
        }
        let listed: BTreeSet<String> = RULES.iter().map(ToString::to_string).collect();
        let unlisted: Vec<&String> = folders.difference(&listed).collect();
        assert!(unlisted.is_empty(), "add {unlisted:?} to `RULES`");
        assert_eq!(RULES.len(), folders.len(), "a rule is listed twice");
    }

    #[test]
    fn every_page_has_a_summary_and_an_explanation() {
        for rule in RULES {
            let page = rule.page();
            assert!(page.summary.ends_with('.'), "{rule}: {:?}", page.summary);
            assert!(
                page.body.contains("## How to fix it"),
                "{rule}: {:?}",
                page.body
            );
        }
    }
}
