//! A catalog means the same in one file, and split into a base and a catalog that extends it.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::Config;
use serde_json::{Map, Value, json};

use super::api::{Api, STATUSES, apis};
use super::{config, faults};
use crate::support::*;

/// More than a generated catalog has entries.
const CHOICES: usize = 48;
const EXPORTS: [&str; 5] = ["markdown", "html", "openapi", "typescript", "python"];

struct Split {
    base: Value,
    heir: Value,
    /// In one file, with the entries in the order of the two.
    whole: Value,
}

/// With every part that can be inherited, and with mistakes of its own.
fn catalog_of(api: &Api) -> Value {
    let mut catalog = api.catalog();
    catalog["slug_case"] = json!("snake_case");
    catalog["statuses"]["402"] = json!({ "emitted": false });
    catalog["statuses"]["4XX"] = json!({ "retryable": false });
    catalog["errors"]["NeverReturned"] = json!({ "status": 404, "only": ["GET /cats"] });
    catalog["retired"] = json!(["long_gone", "longer_gone"]);
    catalog["operations"] = json!([
        { "match": ["GET /pets"], "require": [404] },
        { "match": ["PUT /pets"], "require": [401] },
    ]);
    catalog
}

/// Each entry goes into the base if the next choice is true.
fn split(catalog: &Value, choices: &[bool]) -> Split {
    let mut choices = choices.iter();
    let mut split = Split {
        base: catalog.clone(),
        heir: json!({ "errlint": 1, "extends": "base.json", "version": catalog["version"] }),
        whole: catalog.clone(),
    };
    split.base["version"] = json!("9.0.0");
    split.heir["envelope"] = json!({ "fields": {} });
    for pointer in [
        "/envelope/fields",
        "/statuses",
        "/errors",
        "/retired",
        "/operations",
    ] {
        let section = catalog.pointer(pointer).unwrap();
        let [in_base, in_heir, in_whole] = if let Some(map) = section.as_object() {
            let (first, second): (Map<_, _>, Map<_, _>) = map
                .clone()
                .into_iter()
                .partition(|_| *choices.next().unwrap());
            let both = first.clone().into_iter().chain(second.clone()).collect();
            [first, second, both].map(Value::Object)
        } else {
            let (first, second): (Vec<_>, Vec<_>) = list(section)
                .iter()
                .cloned()
                .partition(|_| *choices.next().unwrap());
            let both = [first.clone(), second.clone()].concat();
            [first, second, both].map(Value::Array)
        };
        *split.base.pointer_mut(pointer).unwrap() = in_base;
        *split.whole.pointer_mut(pointer).unwrap() = in_whole;
        match split.heir.pointer_mut(pointer) {
            Some(place) => *place = in_heir,
            None => split.heir[&pointer[1..]] = in_heir,
        }
    }
    split
}

/// A catalog may not change the answer that an inherited error gets from `4XX`.
fn keep_answers_of_inherited_errors(split: &mut Split) {
    if split.base["statuses"].get("4XX").is_none() {
        return;
    }
    for error in split.base["errors"].clone().as_object().unwrap().values() {
        let status = error["status"].to_string();
        split.base["statuses"][&status]["retryable"] =
            split.whole["statuses"][&status]["retryable"].clone();
    }
}

fn findings_of(project: &Project) -> Vec<String> {
    let mut findings = Vec::new();
    for finding in project.report("check").findings {
        findings.push(format!(
            "{} {} {}",
            finding.rule, finding.severity, finding.message
        ));
    }
    findings.sort();
    findings
}

proptest! {
    #![proptest_config(Config { cases: 32, ..config() })]

    #[test]
    fn a_split_catalog_gives_the_findings_and_the_exports_of_the_whole(
        api in apis(),
        fault in faults(),
        status in select(&STATUSES[..]),
        choices in vec(any::<bool>(), CHOICES),
    ) {
        let mut split = split(&catalog_of(&api), &choices);
        keep_answers_of_inherited_errors(&mut split);
        let spec = api.spec(fault, status);
        let whole = Project::new().with("errors.json", &split.whole).with("openapi.json", &spec);
        let parts = Project::new()
            .with("base.json", &split.base)
            .with("errors.json", &split.heir)
            .with("openapi.json", &spec)
            .with("whole.json", &split.whole);

        let expected = findings_of(&whole);
        prop_assert!(expected.len() >= 3, "{:?}", expected);
        prop_assert_eq!(findings_of(&parts), expected);
        for kind in EXPORTS {
            let command = format!("export {kind}");
            prop_assert_eq!(parts.run(&command).exits(0).stdout, whole.run(&command).stdout);
        }
        parts.report("diff whole.json errors.json").assert_clean();
        parts.report("diff errors.json whole.json").assert_clean();
    }
}
