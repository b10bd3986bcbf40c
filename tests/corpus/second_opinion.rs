//! openapiv3 reads the same operations and error statuses as errlint does.

use std::collections::BTreeSet;

use openapiv3::OpenAPI;

use crate::support::legacy::*;
use crate::{SPECS, shared};

/// Makes errlint name every operation, and every response that is not `default`.
const TELLTALE: &str = "errlint: 1\nenvelope: {}\nstatuses: { 400-599: { emitted: false } }\noperations: [{ match: [/**], request_headers: [Telltale] }]\n";

#[test]
#[ignore = "needs the corpus"]
fn openapiv3_agrees() {
    let (project, mut compared) = (Project::new(&[("errors.yaml", TELLTALE)]), 0);
    for path in SPECS.map(|(spec, _)| shared("corpus").join(spec)) {
        let merged =
            serde_yaml::from_str::<serde_yaml::Value>(&std::fs::read_to_string(&path).unwrap())
                .ok()
                .and_then(|mut value| value.apply_merge().ok().map(|()| value));
        let read = merged.and_then(|value| {
            serde_json::from_value::<OpenAPI>(serde_json::to_value(value).ok()?).ok()
        });
        let Some(spec) = read.filter(|spec| spec.openapi.starts_with("3.0")) else {
            continue;
        };
        let mut expected = BTreeSet::new();
        for (path, method, operation) in spec.operations() {
            let name = format!("{} {path}", method.to_uppercase());
            let (errors, successes): (Vec<String>, _) = operation
                .responses
                .responses
                .keys()
                .map(ToString::to_string)
                .partition(|key| key.starts_with(['4', '5']));
            let default = (operation.responses.default.is_some() && !successes.is_empty())
                .then(|| "default".to_owned());
            expected.extend(
                errors
                    .into_iter()
                    .chain(default)
                    .map(|key| format!("status-not-emitted {name} {key}")),
            );
            expected.insert(format!("header-missing {name}"));
        }
        let spec = path.display().to_string().replace(' ', "\u{a0}");
        let root = shared("corpus")
            .display()
            .to_string()
            .replace(' ', "\u{a0}");
        assert_eq!(
            project
                .report(&format!(
                    "check {spec} --root {root} --catalog errors.yaml --select status-not-emitted,header-missing"
                ))
                .uses(),
            expected,
            "{spec}"
        );
        compared += 1;
    }
    assert!(compared >= 5, "only {compared} specs were compared");
}
