//! Seeded properties over generated catalogs and specs.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::support::legacy::*;

const STATUSES: [u16; 5] = [400, 404, 409, 429, 503];

#[derive(Clone, Debug)]
struct Api {
    is_nested: bool,
    /// How the responses name slugs: by `enum`, `oneOf`, examples or `x-error-slugs`.
    style: usize,
    /// For each status: how many errors it has, and whether they are retryable.
    statuses: [(usize, bool); 5],
}

fn apis() -> impl Strategy<Value = Api> {
    (
        any::<bool>(),
        0..4usize,
        prop::array::uniform5((1..4usize, any::<bool>())),
    )
        .prop_map(|(is_nested, style, statuses)| Api {
            is_nested,
            style,
            statuses,
        })
}

impl Api {
    fn slugs(&self, index: usize) -> Vec<String> {
        ["alpha", "bravo", "charlie"][..self.statuses[index].0]
            .iter()
            .map(|name| format!("{name}_{}", STATUSES[index]))
            .collect()
    }

    fn catalog(&self) -> Value {
        let path = |name: &str| {
            if self.is_nested {
                format!("error.{name}")
            } else {
                name.to_owned()
            }
        };
        let fields = json!({ path("code"): "string", path("message"): "string", path("status"): "integer", path("retry"): "boolean" });
        let mut catalog = json!({ "errlint": 1, "version": "1.0.0", "envelope": { "slug": path("code"), "status": path("status"), "retryable": path("retry"), "fields": fields } });
        for (index, status) in STATUSES.iter().enumerate() {
            catalog["statuses"][status.to_string()] =
                json!({ "retryable": self.statuses[index].1, "headers": ["Trace"] });
            self.slugs(index)
                .iter()
                .for_each(|slug| catalog["errors"][slug] = json!({ "status": status }));
        }
        catalog
    }

    fn object(&self, properties: Value, required: &[&str]) -> Value {
        let inner = json!({ "required": required, "properties": properties });
        if self.is_nested {
            json!({ "required": ["error"], "properties": { "error": inner } })
        } else {
            inner
        }
    }

    /// `fault` is planted in the response of the status at `at`.
    fn spec(&self, fault: &str, at: usize) -> Value {
        let types = json!({ "code": { "type": "string" }, "message": { "type": "string" }, "status": { "type": "integer" }, "retry": { "type": "boolean" } });
        let mut spec = json!({ "openapi": "3.1.0", "components": { "schemas": { "Error": self.object(types, &["code", "message", "status", "retry"]) } } });
        for (index, status) in STATUSES.iter().enumerate() {
            spec["components"]["responses"][format!("R{status}")] =
                self.response(index, if index == at { fault } else { "" });
            for method in ["get", "put"] {
                spec["paths"]["/a"][method]["responses"][status.to_string()] =
                    json!({ "$ref": format!("#/components/responses/R{status}") });
            }
        }
        spec
    }

    fn response(&self, index: usize, fault: &str) -> Value {
        let mut slugs = self.slugs(index);
        slugs.extend((fault == "slug-unknown").then(|| "nobody_knows".to_owned()));
        slugs.extend((fault == "status-mismatch").then(|| self.slugs((index + 1) % 5).remove(0)));
        let status = STATUSES[index] + u16::from(fault == "status-body-mismatch");
        let retry = self.statuses[index].1 != (fault == "retryable-mismatch");
        let narrowed = |code: Value| json!({ "allOf": [{ "$ref": "#/components/schemas/Error" }, self.object(json!({ "code": code, "status": { "const": status }, "retry": { "const": retry } }), &[])] });
        let example = |slug: &String| {
            let body = json!({ "code": slug, "message": "", "status": status, "retry": retry });
            (
                slug.clone(),
                json!({ "value": if self.is_nested { json!({ "error": body }) } else { body } }),
            )
        };
        let media = match self.style {
            _ if fault == "envelope-mismatch" => {
                json!({ "schema": { "properties": { "other": {} } } })
            }
            _ if fault == "error-no-body" => json!({}),
            0 => json!({ "schema": narrowed(json!({ "enum": slugs })) }),
            1 => {
                json!({ "schema": { "oneOf": slugs.iter().map(|slug| narrowed(json!({ "const": slug }))).collect::<Value>() } })
            }
            2 => {
                json!({ "schema": { "$ref": "#/components/schemas/Error" }, "examples": slugs.iter().map(example).collect::<Value>() })
            }
            _ => json!({ "schema": narrowed(json!({})) }),
        };
        let (media_type, header) = (
            if fault == "envelope-media-type" {
                "text/html"
            } else {
                "application/json"
            },
            if fault == "header-missing" {
                "Other"
            } else {
                "trace"
            },
        );
        json!({ "headers": { header: {} }, "content": { media_type: media }, "x-error-slugs": (self.style == 3).then_some(slugs) })
    }
}

fn inlined(value: &Value, root: &Value) -> Value {
    match value {
        Value::Object(map) if map.contains_key("$ref") => {
            inlined(root.pointer(&text(&map["$ref"])[1..]).unwrap(), root)
        }
        Value::Object(map) => map
            .iter()
            .map(|(key, value)| (key.clone(), inlined(value, root)))
            .collect(),
        Value::Array(items) => items.iter().map(|item| inlined(item, root)).collect(),
        other => other.clone(),
    }
}

const FAULTS: [&str; 9] = [
    "",
    "slug-unknown",
    "status-mismatch",
    "status-body-mismatch",
    "retryable-mismatch",
    "envelope-mismatch",
    "error-no-body",
    "envelope-media-type",
    "header-missing",
];

proptest! {
    #![proptest_config(Config { cases: 96, rng_seed: RngSeed::Fixed(9457), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_planted_fault_gives_its_rule_alone_however_the_spec_is_written(api in apis(), fault in prop::sample::select(&FAULTS[..]), at in 0..5usize) {
        let spec = api.spec(fault, at);
        let expected: Vec<String> = ["GET", "PUT"].iter().filter(|_| !fault.is_empty()).map(|method| format!("{fault} {method} /a {}", STATUSES[at])).collect();
        for written in [spec.to_string(), serde_yaml::to_string(&spec).unwrap(), inlined(&spec, &spec).to_string()] {
            let report = Project::new(&[("errors.json", &api.catalog().to_string()), ("openapi.yaml", &written)]).report("check");
            prop_assert_eq!(&Vec::from_iter(report.uses()), &expected);
            prop_assert!(report.rules().iter().all(|rule| *rule == fault));
        }
    }

    #[test]
    fn an_edit_to_a_catalog_gives_exactly_its_rule(api in apis(), edit in 0..10usize, at in 0..5usize) {
        let (old, mut new) = (api.catalog(), api.catalog());
        let (slug, status, retryable) = (&api.slugs(at)[0], STATUSES[at].to_string(), api.statuses[at].1);
        let expected = match edit {
            0 => (new.sort_all_objects(), None).1,
            1 => (new["errors"][slug]["title"] = json!("New"), None).1,
            2 => (new["envelope"]["fields"]["added"] = json!("string"), None).1,
            3 => {
                new["statuses"][&status]["retryable"] = json!("varies");
                api.slugs(at).iter().for_each(|slug| new["errors"][slug]["retryable"] = json!(retryable));
                None
            }
            4 => new["errors"].as_object_mut().unwrap().remove(slug).and(Some("slug-removed")),
            5 => (new["errors"][slug]["status"] = json!([STATUSES[at], 410]), Some("status-changed")).1,
            6 => (new["statuses"][&status]["retryable"] = json!(!retryable), Some("retryable-changed")).1,
            7 => (new["envelope"]["slug_format"] = json!("urn:{slug}"), Some("envelope-changed")).1,
            8 => (new["statuses"][&status]["headers"] = json!([]), Some("promise-removed")).1,
            _ => (new["errors"]["fresh"] = json!({ "status": 400 }), Some("slug-added")).1,
        };
        let report = Project::new(&[("old.json", &old.to_string()), ("new.yaml", &serde_yaml::to_string(&new).unwrap())]).report("diff old.json new.yaml");
        prop_assert_eq!(report.rules(), Vec::from_iter(expected));
    }
}
