//! Parses the values of those arguments that are more than a path, a text or one of a few words.

use crate::model::catalog::SlugCase;
use crate::model::listing::{PatternError, SlugPattern};
use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::PossibleValue;

use crate::lint::rules::Rule;
use crate::lint::selection::{UnknownRule, find_rules};
use crate::model::http::Method;
use crate::model::traffic::Address;
use crate::output::report::Format;
use crate::project::{AssumedRequest, WrittenPattern};
use crate::text::words::{printable, suggest};

/// clap puts the text after "invalid value '…' for '…': ".
#[derive(Debug, thiserror::Error)]
pub enum InvalidValue {
    #[error("there is no such rule. {0}")]
    UnknownRule(#[from] UnknownRule),
    #[error("that is a group. `errlint rules` lists its rules.")]
    GroupInsteadOfRule,
    #[error("write a method and a path, as in 'POST /v1/orders'")]
    NotMethodAndPath,
    #[error("write a format, `=` and a file, as in sarif=errlint.sarif")]
    NotFormatAndFile,
    #[error("unknown format `{}`. {}", printable(.0), suggest_format(.0))]
    UnknownFormat(String),
    #[error("{0}. {help}", help = .0.help())]
    Pattern(#[from] PatternError),
    #[error("there is no such case. {}", suggest(.0, SlugCase::NAMES))]
    UnknownCase(String),
}

/// One `--report FORMAT=FILE`.
#[derive(Clone, Debug)]
pub struct FurtherReport {
    pub format: Format,
    pub path: PathBuf,
}

pub fn parse_further_report(text: &str) -> Result<FurtherReport, InvalidValue> {
    let Some((name, file)) = text.split_once('=') else {
        return Err(InvalidValue::NotFormatAndFile);
    };
    if file.is_empty() {
        return Err(InvalidValue::NotFormatAndFile);
    }
    let ignore_case = false;
    let Ok(format) = Format::from_str(name, ignore_case) else {
        return Err(InvalidValue::UnknownFormat(name.to_owned()));
    };
    let path = PathBuf::from(file);
    Ok(FurtherReport { format, path })
}

fn suggest_format(unknown: &str) -> String {
    let formats = Format::value_variants().iter();
    let values: Vec<PossibleValue> = formats.filter_map(Format::to_possible_value).collect();
    let names: Vec<&str> = values.iter().map(PossibleValue::get_name).collect();
    suggest(unknown, &names)
}

pub fn parse_request(text: &str) -> Result<AssumedRequest, InvalidValue> {
    let Some((method, url)) = text.trim().split_once(' ') else {
        return Err(InvalidValue::NotMethodAndPath);
    };
    Ok(AssumedRequest {
        method: Method::new(method),
        address: Address::parse(url),
    })
}

/// Returns the name without the spaces around it, once it is known to be a rule's or a group's.
pub fn parse_rule_or_group(text: &str) -> Result<String, InvalidValue> {
    let name = text.trim();
    find_rules(name)?;
    Ok(name.to_owned())
}

pub fn parse_rule(text: &str) -> Result<&'static Rule, InvalidValue> {
    let name = parse_rule_or_group(text)?;
    Rule::named(&name).ok_or(InvalidValue::GroupInsteadOfRule)
}

pub fn parse_pattern(text: &str) -> Result<WrittenPattern, InvalidValue> {
    Ok(WrittenPattern {
        written: text.to_owned(),
        pattern: SlugPattern::new(text)?,
    })
}

pub fn parse_case(text: &str) -> Result<SlugCase, InvalidValue> {
    let named = SlugCase::NAMED.into_iter().find(|case| case.name() == text);
    named.ok_or_else(|| InvalidValue::UnknownCase(text.to_owned()))
}
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_report_file_may_have_an_equals_sign_in_its_name() {
        let report = parse_further_report("sarif=a=b.sarif").unwrap();
        assert_eq!(report.format, Format::Sarif);
        assert_eq!(report.path, PathBuf::from("a=b.sarif"));
    }

    #[test]
    fn a_report_needs_a_file() {
        for text in ["sarif", "sarif="] {
            let parsed = parse_further_report(text);
            let is_refused = matches!(parsed, Err(InvalidValue::NotFormatAndFile));
            assert!(is_refused, "{text}: {parsed:?}");
        }
    }

    #[test]
    fn a_misspelt_format_gets_a_suggestion() {
        let error = parse_further_report("serif=out").unwrap_err();
        let expected = "unknown format `serif`. Did you mean `sarif`?";
        assert_eq!(error.to_string(), expected);
    }

    #[test]
    fn a_group_can_be_selected_but_not_explained() {
        assert_eq!(parse_rule_or_group(" slugs ").unwrap(), "slugs");
        let error = parse_rule("slugs").unwrap_err();
        assert!(matches!(error, InvalidValue::GroupInsteadOfRule), "{error}");
    }
}
