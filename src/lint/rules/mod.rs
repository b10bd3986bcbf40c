//! The rules. Each is a file here, a folder under `rules/` and one line in the list below.

mod fault;
mod page;
mod selection;
mod shared;

use std::sync::OnceLock;

use crate::lint::finding::RuleId;
use crate::model::assess::{Assessment, Usage};
use crate::model::catalog::Catalog;
use crate::model::diff::{Change, SpecChange};

pub use fault::{Report, Use, Violation};
pub use page::{GROUPS, Page};
pub use selection::{Level, Selection, find_rules};

/// What a rule looks at.
pub enum Check {
    /// A spec, seen through its catalog.
    Spec(for<'a> fn(&Assessment<'a>, &mut Report<'a>)),
    /// Error responses, whether a spec declares them or a server sent them.
    Responses(for<'a> fn(&Assessment<'a>, &mut Report<'a>)),
    Catalog(for<'a> fn(&'a Catalog, &mut Report<'a>)),
    /// A catalog, once all of its specs have been seen.
    Usage(for<'a> fn(&'a Catalog, &Usage, &mut Report<'a>)),
    /// An older contract and a newer one.
    Change(for<'a> fn(&Change<'a>, &mut Report<'a>)),
    /// An older spec and a newer one, where their catalog is the contract.
    SpecChange(for<'a> fn(&SpecChange<'a>, &mut Report<'a>)),
}

pub struct Rule {
    pub id: RuleId,
    pub checks: &'static [Check],
    text: &'static str,
    page: OnceLock<Page>,
}

impl Rule {
    pub fn page(&self) -> &Page {
        self.page.get_or_init(|| Page::parse(self.text))
    }

    /// One file may be only part of an API, and such a rule would then be wrong.
    pub fn needs_whole_run(&self) -> bool {
        self.checks
            .iter()
            .any(|check| matches!(check, Check::Usage(_)))
    }

    pub fn needs_older_contract(&self) -> bool {
        !self.checks.is_empty()
            && self
                .checks
                .iter()
                .all(|check| matches!(check, Check::Change(_) | Check::SpecChange(_)))
    }

    pub fn named(id: &str) -> Option<&'static Self> {
        RULES.iter().find(|rule| rule.id.0 == id)
    }
}

macro_rules! rules {
    ($($module:ident: $id:literal,)*) => {
        $(mod $module;)*
        pub static RULES: [Rule; [$($id),*].len()] = [$(Rule {
            id: RuleId($id),
            checks: $module::CHECKS,
            text: include_str!(concat!("../../../rules/", $id, "/rule.md")),
            page: OnceLock::new(),
        }),*];
    };
}

rules! {
    invalid_document: "invalid-document",
    unresolved_ref: "unresolved-ref",
    malformed_part: "malformed-part",
    ref_sibling_ignored: "ref-sibling-ignored",
    selector_unmatched: "selector-unmatched",
    duplicate_key: "duplicate-key",
    unused_ignore: "unused-ignore",
    operation_no_errors: "operation-no-errors",
    error_no_body: "error-no-body",
    envelope_media_type: "envelope-media-type",
    envelope_mismatch: "envelope-mismatch",
    envelope_not_required: "envelope-not-required",
    example_mismatch: "example-mismatch",
    extra_field_missing: "extra-field-missing",
    header_missing: "header-missing",
    standard_header_missing: "standard-header-missing",
    slug_unknown: "slug-unknown",
    slug_duplicate: "slug-duplicate",
    slug_case: "slug-case",
    slug_unused: "slug-unused",
    slug_undeclared: "slug-undeclared",
    slug_deprecated: "slug-deprecated",
    slug_out_of_scope: "slug-out-of-scope",
    slug_reused: "slug-reused",
    title_mismatch: "title-mismatch",
    status_mismatch: "status-mismatch",
    status_body_mismatch: "status-body-mismatch",
    status_unlisted: "status-unlisted",
    status_not_emitted: "status-not-emitted",
    required_error_missing: "required-error-missing",
    retryable_mismatch: "retryable-mismatch",
    retry_policy_conflict: "retry-policy-conflict",
    retry_wait_on_terminal: "retry-wait-on-terminal",
    retry_unsafe: "retry-unsafe",
    error_incomplete: "error-incomplete",
    slug_removed: "slug-removed",
    slug_dropped: "slug-dropped",
    status_changed: "status-changed",
    retryable_changed: "retryable-changed",
    envelope_changed: "envelope-changed",
    promise_removed: "promise-removed",
    slug_added: "slug-added",
}
