//! Seeded properties over generated catalogs and specs.

mod api;
mod exported_pages;
mod split_catalogs;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::support::*;
use api::{Api, Fault, Policy, STATUSES, apis};

fn config() -> Config {
    Config {
        cases: 96,
        rng_seed: RngSeed::Fixed(9457),
        failure_persistence: None,
        ..Config::default()
    }
}

fn faults() -> impl Strategy<Value = Option<Fault>> {
    select(vec![
        None,
        Some(Fault::UnknownSlug),
        Some(Fault::SlugOfAnotherStatus),
        Some(Fault::WrongStatusInBody),
        Some(Fault::WrongRetryFlag),
        Some(Fault::ForeignBody),
        Some(Fault::NoBody),
        Some(Fault::WrongMediaType),
        Some(Fault::NoHeader),
    ])
}

fn rule_that_finds(fault: Fault) -> &'static str {
    match fault {
        Fault::UnknownSlug => "slug-unknown",
        Fault::SlugOfAnotherStatus => "status-mismatch",
        Fault::WrongStatusInBody => "status-body-mismatch",
        Fault::WrongRetryFlag => "retryable-mismatch",
        Fault::ForeignBody => "envelope-mismatch",
        Fault::NoBody => "error-no-body",
        Fault::WrongMediaType => "envelope-media-type",
        Fault::NoHeader => "header-missing",
    }
}

/// With each `$ref` replaced by its target in `root`.
fn inlined(value: &Value, root: &Value) -> Value {
    match value {
        Value::Object(map) if map.contains_key("$ref") => {
            let pointer = string(&map["$ref"]).trim_start_matches('#');
            inlined(root.pointer(pointer).unwrap(), root)
        }
        Value::Object(map) => map
            .iter()
            .map(|(key, value)| (key, inlined(value, root)))
            .collect(),
        Value::Array(items) => items.iter().map(|item| inlined(item, root)).collect(),
        other => other.clone(),
    }
}

fn assert_only_the_fault_is_found(api: &Api, fault: Option<Fault>, status: u16) {
    let spec = api.spec(fault, status);
    let expected = match fault.map(rule_that_finds) {
        Some(rule) => vec![
            format!("{rule} GET /pets {status}"),
            format!("{rule} PUT /pets {status}"),
        ],
        None => Vec::new(),
    };
    let as_json = spec.to_string();
    let as_yaml = serde_yaml::to_string(&spec).unwrap();
    let without_references = inlined(&spec, &spec).to_string();

    for written in [as_json, as_yaml, without_references] {
        let project = Project::new()
            .with("errors.json", api.catalog())
            .with("openapi.yaml", written);

        assert_eq!(project.report("check").uses(), expected);
    }
}

#[derive(Clone, Copy, Debug)]
enum Change {
    SortKeys,
    AddTitle,
    AddField,
    MoveAnswerToErrors,
    RemoveSlug,
    AddStatus,
    FlipAnswer,
    SetSlugFormat,
    RemoveHeader,
    AddSlug,
}

fn changes() -> impl Strategy<Value = Change> {
    select(vec![
        Change::SortKeys,
        Change::AddTitle,
        Change::AddField,
        Change::MoveAnswerToErrors,
        Change::RemoveSlug,
        Change::AddStatus,
        Change::FlipAnswer,
        Change::SetSlugFormat,
        Change::RemoveHeader,
        Change::AddSlug,
    ])
}

impl Change {
    fn apply(self, catalog: &mut Value, policy: &Policy) {
        let slug = &policy.slugs[0];
        let status = policy.status.to_string();
        match self {
            Self::SortKeys => catalog.sort_all_objects(),
            Self::AddTitle => catalog["errors"][slug]["title"] = json!("New"),
            Self::AddField => catalog["envelope"]["fields"]["added"] = json!("string"),
            Self::MoveAnswerToErrors => {
                catalog["statuses"][status]["retryable"] = json!("varies");
                for slug in &policy.slugs {
                    catalog["errors"][slug]["retryable"] = json!(policy.is_retryable);
                }
            }
            Self::RemoveSlug => {
                catalog["errors"].as_object_mut().unwrap().remove(slug);
            }
            Self::AddStatus => catalog["errors"][slug]["status"] = json!([policy.status, 410]),
            Self::FlipAnswer => {
                catalog["statuses"][status]["retryable"] = json!(!policy.is_retryable)
            }
            Self::SetSlugFormat => catalog["envelope"]["slug_format"] = json!("urn:{slug}"),
            Self::RemoveHeader => catalog["statuses"][status]["headers"] = json!([]),
            Self::AddSlug => catalog["errors"]["fresh"] = json!({ "status": 400 }),
        }
    }

    fn expected_rules(self) -> &'static [&'static str] {
        match self {
            Self::SortKeys | Self::AddTitle | Self::AddField | Self::MoveAnswerToErrors => &[],
            Self::RemoveSlug => &["slug-removed"],
            Self::AddStatus => &["status-changed"],
            Self::FlipAnswer => &["retryable-changed"],
            Self::SetSlugFormat => &["envelope-changed"],
            Self::RemoveHeader => &["promise-removed"],
            Self::AddSlug => &["slug-added"],
        }
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_planted_fault_gives_its_rule_alone_however_the_spec_is_written(
        api in apis(),
        fault in faults(),
        status in select(&STATUSES[..]),
    ) {
        assert_only_the_fault_is_found(&api, fault, status);
    }

    #[test]
    fn a_change_to_a_catalog_gives_exactly_its_rule(
        api in apis(),
        change in changes(),
        policy in any::<prop::sample::Index>(),
    ) {
        let mut changed = api.catalog();
        change.apply(&mut changed, policy.get(&api.policies));

        let report = diff(api.catalog(), serde_yaml::to_string(&changed).unwrap());

        assert_eq!(report.rules(), change.expected_rules());
    }
}
