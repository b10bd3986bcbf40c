//! The specs that real frameworks generate, each with a right catalog.

use serde_json::Value;

use crate::shared;
use crate::support::*;

struct Generated {
    file: &'static str,
    /// Whether the spec names its catalog's slugs at all.
    names_slugs: bool,
    /// Whether it ties them to statuses, and does not list them all in one `enum`.
    pairs_slugs: bool,
    has_retry_flags: bool,
}

const fn generated(file: &'static str) -> Generated {
    Generated {
        file,
        names_slugs: true,
        pairs_slugs: true,
        has_retry_flags: false,
    }
}

const fn with_retry_flags(file: &'static str) -> Generated {
    Generated {
        has_retry_flags: true,
        ..generated(file)
    }
}

const fn without_slugs(file: &'static str) -> Generated {
    Generated {
        names_slugs: false,
        pairs_slugs: false,
        ..generated(file)
    }
}

const SPECS: [Generated; 12] = [
    generated("drf.yaml"),
    generated("fastapi-default.json"),
    generated("fastapi-detail.json"),
    Generated {
        pairs_slugs: false,
        ..generated("fastapi-enum.json")
    },
    with_retry_flags("fastapi-literal.json"),
    generated("fastapi-minority.json"),
    without_slugs("fastify.json"),
    without_slugs("flask-smorest.json"),
    generated("hono.json"),
    without_slugs("litestar.json"),
    with_retry_flags("nestjs.json"),
    with_retry_flags("typespec.yaml"),
];

impl Generated {
    fn spec(&self) -> Value {
        yaml(read(&shared(&format!("generated/specs/{}", self.file))))
    }

    fn catalog_text(&self) -> String {
        let (stem, _) = self.file.split_once('.').unwrap();
        read(&shared(&format!("generated/specs/{stem}.errors.yaml")))
    }

    /// The slug that the catalog gives 404.
    fn not_found_slug(&self) -> String {
        let catalog = yaml(self.catalog_text());
        let mut errors = catalog["errors"].as_object().unwrap().iter();
        errors
            .find(|(_, error)| error["status"] == 404)
            .unwrap()
            .0
            .clone()
    }

    /// The rules that report `drifted` more often than the spec itself.
    fn new_rules(&self, drifted: &Value) -> Vec<String> {
        let rules_of = |spec: &Value| {
            let report = Project::of(self.catalog_text(), format!("{spec:#}")).check();
            report
                .rules()
                .into_iter()
                .map(str::to_owned)
                .collect::<Vec<_>>()
        };
        let mut rules = rules_of(drifted);
        for old in rules_of(&self.spec()) {
            if let Some(position) = rules.iter().position(|rule| *rule == old) {
                rules.remove(position);
            }
        }
        rules
    }

    #[track_caller]
    fn assert_catches(&self, drifted: &Value, rule: &str) {
        let rules = self.new_rules(drifted);
        assert!(
            rules.iter().any(|new| new == rule),
            "{}: no {rule} in {rules:?}",
            self.file
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn init_drafts_the_slug_field_and_every_slug_that_is_named() {
    for generated in SPECS {
        let text = generated.spec().to_string();
        let real = yaml(generated.catalog_text());
        let project = Project::new().with("openapi.json", &text);

        project.run("init").exits(0);

        let drafted = yaml(project.read("errors.yaml"));
        assert_eq!(
            drafted["envelope"]["slug"], real["envelope"]["slug"],
            "{}",
            generated.file
        );
        for (slug, error) in real["errors"].as_object().into_iter().flatten() {
            let in_draft = &drafted["errors"][slug];
            assert_eq!(
                in_draft.is_object(),
                text.contains(&format!("\"{slug}\"")),
                "{}: {slug}",
                generated.file
            );
            if let Some(status) = in_draft.get("status") {
                assert_eq!(*status, error["status"], "{}: {slug}", generated.file);
            }
        }
        // Only some of the trial APIs declare errors for their health check.
        project.run("check --ignore operation-no-errors").exits(0);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_renamed_slug_is_one_rules_finding() {
    for generated in SPECS.iter().filter(|generated| generated.names_slugs) {
        let old = format!("\"{}\"", generated.not_found_slug());
        let drifted = yaml(generated.spec().to_string().replace(&old, "\"vanished\""));

        let mut rules = generated.new_rules(&drifted);

        rules.dedup();
        assert_eq!(rules, ["slug-unknown"], "{}", generated.file);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_slug_under_a_wrong_status_is_caught() {
    for generated in SPECS.iter().filter(|generated| generated.pairs_slugs) {
        let mut drifted = generated.spec();
        let path_items = drifted["paths"].as_object_mut().unwrap().values_mut();
        let mut operations = path_items.flat_map(|item| item.as_object_mut().unwrap().values_mut());
        let operation = operations
            .find(|operation| operation["responses"].get("404").is_some())
            .unwrap();
        operation["responses"]["409"] = operation["responses"]["404"].clone();

        generated.assert_catches(&drifted, "status-mismatch");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_flipped_retry_flag_is_caught() {
    for generated in SPECS.iter().filter(|generated| generated.has_retry_flags) {
        let mut drifted = generated.spec();
        forbid_retrying(&mut drifted);

        generated.assert_catches(&drifted, "retryable-mismatch");
    }
}

/// Turns every `true` in the schema of a `retryable` field into `false`.
fn forbid_retrying(value: &mut Value) {
    match value {
        Value::Object(map) => {
            for (key, child) in map {
                if key == "retryable" {
                    *child = yaml(child.to_string().replace("true", "false"));
                } else {
                    forbid_retrying(child);
                }
            }
        }
        Value::Array(items) => {
            for item in items {
                forbid_retrying(item);
            }
        }
        _ => {}
    }
}
