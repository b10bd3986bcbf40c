//! openapiv3 reads the same operations and error statuses as errlint does.

use std::collections::BTreeSet;
use std::path::Path;

use openapiv3::{OpenAPI, Operation};

use crate::support::*;
use crate::{SPECS, corpus};

/// Every operation and every error response departs from it, so that errlint names them all.
const TELLTALE: &str = r"
    errlint: 1
    envelope: {}
    statuses:
      400-599: { emitted: false }
    operations:
      - match: [/**]
        request_headers: [Telltale]
";

/// `None` for a spec that openapiv3 cannot read. It knows only OpenAPI 3.0.
fn read_with_openapiv3(path: &Path) -> Option<OpenAPI> {
    let mut value: serde_yaml::Value = serde_yaml::from_str(&read(path)).ok()?;
    value.apply_merge().ok()?;
    let spec: OpenAPI = serde_json::from_value(serde_json::to_value(value).ok()?).ok()?;
    if spec.openapi.starts_with("3.0") {
        Some(spec)
    } else {
        None
    }
}

fn error_statuses(operation: &Operation) -> Vec<String> {
    let responses = &operation.responses;
    let statuses = responses.responses.keys().map(ToString::to_string);
    let (mut errors, successes): (Vec<String>, Vec<String>) =
        statuses.partition(|status| status.starts_with(['4', '5']));
    if responses.default.is_some() && !successes.is_empty() {
        errors.push("default".to_owned());
    }
    errors
}

fn expected_uses(spec: &OpenAPI) -> Vec<String> {
    let mut uses = BTreeSet::new();
    for (path, method, operation) in spec.operations() {
        let name = format!("{} {path}", method.to_uppercase());
        uses.insert(format!("header-missing {name}"));
        for status in error_statuses(operation) {
            uses.insert(format!("status-not-emitted {name} {status}"));
        }
    }
    uses.into_iter().collect()
}

#[test]
#[ignore = "needs the corpus"]
fn openapiv3_agrees() {
    let project = Project::new().with("errors.yaml", TELLTALE);
    let root = quoted(&corpus(""));
    let flags =
        format!("--root {root} --catalog errors.yaml --select status-not-emitted,header-missing");

    let mut compared = 0;
    for path in SPECS.map(|spec| corpus(spec.path)) {
        let Some(spec) = read_with_openapiv3(&path) else {
            continue;
        };
        let report = project.report(&format!("check {} {flags}", quoted(&path)));
        assert_eq!(report.uses(), expected_uses(&spec), "{}", path.display());
        compared += 1;
    }
    assert!(compared >= 5, "only {compared} specs were compared");
}
