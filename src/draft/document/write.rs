//! Writes a draft as a person would: short, in order, and with its guesses marked.

use super::write_sources::sources_section;
use std::cmp::Reverse;

use super::draft::{Draft, DraftedError};
use super::policy::{Retryable, StatusPolicy, advice_for, policy_for, status_policies};
use super::write_envelope::{envelope_section, operations_section, yaml_string};
use super::write_statuses::{retry_setting, statuses_section};
use crate::model::catalog::{Catalog, Slug, SlugCase};
use crate::model::config::InvalidConfig;
use crate::model::http::Status;
use crate::model::listing::Advice;
use crate::text::source::Source;
use crate::text::syntax::{Document, Literal, SyntaxError};
use crate::text::words::printable;

const LINE_WIDTH: usize = 100;

const PREAMBLE: &str = "\
# The error catalog, drafted by `errlint init`. Check what is marked as a guess.
errlint: 1

";

const DESCRIPTIONS: &str = "
# The tables and lists in the responses' descriptions name slugs.
slugs_in_descriptions: true
";

const NO_ERRORS: &str = "
# No slugs were found. Once they are listed here, the spec is held to them too.
# errors:
#   not_found: { status: 404, title: Not found }
";

/// A drafted envelope that no catalog can express, such as one with a field whose name is empty.
#[derive(Debug, thiserror::Error)]
pub enum InvalidDraft {
    #[error("the drafted envelope is not valid YAML")]
    Syntax(#[from] SyntaxError),
    #[error("the drafted envelope is not valid in a catalog")]
    Catalog(#[from] InvalidConfig),
}

impl Draft {
    pub fn to_yaml(&self) -> String {
        let policies = status_policies(self);
        let mut yaml = PREAMBLE.to_owned();
        yaml += &envelope_section(self);
        if let Some(slug_case) = usual_slug_case(self) {
            yaml += &format!("\nslug_case: {}\n", slug_case.name());
        }
        if self.slugs_in_descriptions {
            yaml += DESCRIPTIONS;
        }
        yaml += &statuses_section(self, &policies);
        yaml += &errors_section(self, &policies);
        yaml += &operations_section(self);
        yaml += &sources_section(self);
        yaml
    }

    /// A catalog with the draft's envelopes and nothing else. It is written out and read back, so
    /// that it means just what the user's file would.
    pub fn to_catalog(&self) -> Result<Catalog, InvalidDraft> {
        let document = Document::parse(Source::detached(self.envelopes_as_yaml()))?;
        Ok(Catalog::read(document)?)
    }

    /// The parts of the draft that say what error bodies look like, and where slugs are named.
    pub fn envelopes_as_yaml(&self) -> String {
        let mut yaml = format!("errlint: 1\n{}", envelope_section(self));
        if self.slugs_in_descriptions {
            yaml += DESCRIPTIONS;
        }
        yaml + &statuses_section(self, &[]) + &operations_section(self)
    }
}

/// The case that nine slugs in ten have, and at least two.
fn usual_slug_case(draft: &Draft) -> Option<SlugCase> {
    let slugs: Vec<&Slug> = draft
        .errors
        .keys()
        .filter(|slug| !slug.is_integer())
        .collect();
    // Of equals the first is taken, so single words count as snake_case.
    let best = SlugCase::NAMED
        .into_iter()
        .min_by_key(|slug_case| Reverse(count_accepted(slug_case, &slugs)))?;
    let accepted = count_accepted(&best, &slugs);
    if accepted < 2 || accepted * 10 < slugs.len() * 9 {
        return None;
    }
    Some(best)
}

fn count_accepted(slug_case: &SlugCase, slugs: &[&Slug]) -> usize {
    slugs.iter().filter(|slug| slug_case.accepts(slug)).count()
}

/// The errors by status, and then those without one.
fn errors_section(draft: &Draft, policies: &[StatusPolicy]) -> String {
    if draft.errors.is_empty() {
        return NO_ERRORS.to_owned();
    }
    let (mut with_status, without_status): (Vec<_>, Vec<_>) = draft
        .errors
        .iter()
        .partition(|(_, error)| error.has_status());
    with_status.sort_by_key(|(_, error)| error.statuses.first().copied());

    let mut yaml = "\nerrors:\n".to_owned();
    for (slug, error) in with_status {
        yaml += &error_entry(slug, &with_own_answer(error, draft, policies));
    }
    if !without_status.is_empty() {
        yaml += "  # No status was found for these. Add each one's `status`.\n";
    }
    for (slug, error) in without_status {
        yaml += &error_entry(slug, &with_own_answer(error, draft, policies));
    }
    yaml
}

/// On one line if it fits, not counting its comment.
fn error_entry(slug: &Slug, error: &DraftedError) -> String {
    let key = if slug.is_integer() {
        slug.to_string()
    } else {
        yaml_string(slug)
    };
    let comment = trailing_comment(&error.remarks);
    let properties = error_properties(error);
    if properties.is_empty() {
        return format!("  {key}: {{}}{comment}\n");
    }
    let one_line = format!("  {key}: {{ {} }}", properties.join(", "));
    if one_line.len() <= LINE_WIDTH {
        return format!("{one_line}{comment}\n");
    }
    format!("  {key}:{comment}\n    {}\n", properties.join("\n    "))
}

/// Each as `key: value`.
fn error_properties(error: &DraftedError) -> Vec<String> {
    let mut properties = Vec::new();
    match error.statuses.as_slice() {
        [] => {}
        [status] => properties.push(format!("status: {status}")),
        several => {
            let list = Literal::List(several.iter().map(Literal::bare).collect());
            properties.push(format!("status: {}", list.inline_yaml()));
        }
    }
    if let Some(retryable) = error.retryable {
        properties.push(format!("retryable: {retryable}"));
        properties.extend(retry_setting(error.retry));
    }
    for (key, text) in error.texts() {
        properties.push(format!("{key}: {}", yaml_string(text)));
    }
    if error.is_deprecated {
        properties.push("deprecated: true".to_owned());
    }
    properties
}

/// The error as it is written: with a retry answer only where the `statuses` section leaves it open.
fn with_own_answer(error: &DraftedError, draft: &Draft, policies: &[StatusPolicy]) -> DraftedError {
    let mut error = error.clone();
    let varying = error
        .statuses
        .iter()
        .find(|&&status| varies(status, policies));
    let Some(&status) = varying else {
        if error.has_status() {
            error.retryable = None;
        } else {
            guess_from_text(&mut error);
        }
        return error;
    };
    error.retryable = error.retryable.or(
        match advice_for(status, draft).map(|advice| advice.advice) {
            Some(Advice::Retry) => Some(true),
            Some(Advice::DoNotRetry) => Some(false),
            _ => None,
        },
    );
    guess_from_text(&mut error);
    error
}

fn guess_from_text(error: &mut DraftedError) {
    if error.retryable.is_none() && error.hinted_retryable.is_some() {
        error.retryable = error.hinted_retryable;
        error
            .remarks
            .push("`retryable` is a guess, from its text".to_owned());
    }
}

fn varies(status: Status, policies: &[StatusPolicy]) -> bool {
    policy_for(status, policies).is_some_and(|policy| policy.retryable == Some(Retryable::Varies))
}

fn trailing_comment(remarks: &[String]) -> String {
    if remarks.is_empty() {
        return String::new();
    }
    format!("  # {}", printable(&remarks.join("; ")))
}

#[cfg(test)]
mod tests {
    use super::{InvalidDraft, error_entry, usual_slug_case};
    use crate::draft::document::draft::{Draft, DraftedError};
    use crate::model::catalog::{Field, FieldPath, Slug, Step, Types};

    fn slug_case(slugs: &str) -> Option<String> {
        let mut draft = Draft::default();
        for slug in slugs.split(' ') {
            draft
                .errors
                .insert(Slug::new(slug), DraftedError::default());
        }
        Some(usual_slug_case(&draft)?.name().to_owned())
    }

    #[test]
    fn a_slug_case_needs_nine_slugs_in_ten() {
        let eight = "A_A B_B C_C D_D E_E F_F G_G H_H";
        assert_eq!(slug_case(&format!("{eight} odd-one")), None);
        let of_ten = slug_case(&format!("{eight} I_I odd-one"));
        assert_eq!(of_ten.as_deref(), Some("UPPER_SNAKE_CASE"));
    }

    #[test]
    fn a_slug_case_needs_two_slugs_that_are_not_numbers() {
        assert_eq!(slug_case("not-found 1001 1002"), None);
        assert_eq!(
            slug_case("not-found gone 1001").as_deref(),
            Some("kebab-case")
        );
        assert_eq!(slug_case("gone conflict").as_deref(), Some("snake_case"));
    }

    #[test]
    fn an_error_takes_several_lines_once_it_is_too_wide_for_one() {
        let mut error = DraftedError::default();
        let slug = Slug::new("gone");
        let title = "x".repeat(81);

        error.title = Some(title.clone());
        assert_eq!(
            error_entry(&slug, &error),
            format!("  gone: {{ title: {title} }}\n")
        );
        error.title = Some(format!("{title}x"));
        assert_eq!(
            error_entry(&slug, &error),
            format!("  gone:\n    title: {title}x\n")
        );
    }

    #[test]
    fn a_field_without_a_name_makes_no_catalog() {
        let mut draft = Draft::default();
        let path = FieldPath::default().join(Step::Key("".into()));
        draft
            .envelope
            .fields
            .push(Field::required(path, Types::STRING));
        let result = draft.to_catalog();
        assert!(
            matches!(result, Err(InvalidDraft::Catalog(_))),
            "{result:?}"
        );
    }
}
