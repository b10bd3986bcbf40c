//! The JSON Schemas that errlint publishes.

use serde_json::Value;

use super::{repository, run_in};

/// The output of `errlint schema KIND`.
#[track_caller]
pub fn published_schema(kind: &str) -> Value {
    let ran = run_in(repository(), &format!("schema {kind}"));
    ran.exits(0).json()
}

#[track_caller]
pub fn assert_valid(schema: &Value, value: &Value) {
    let validator = jsonschema::validator_for(schema).unwrap();
    let errors: Vec<String> = validator
        .iter_errors(value)
        .map(|error| format!("{}: {error}", error.instance_path()))
        .collect();
    assert!(errors.is_empty(), "{errors:#?}");
}
