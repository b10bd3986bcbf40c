//! Input and users for `export`.

use serde_json::{Value, json};

use super::string;

/// It has a `<script>`, quotes and comment ends wherever text can be, and slugs that are no identifiers.
pub const AWKWARD_CATALOG: &str = r#"errlint: 1
envelope:
  slug: error-code
  fields:
    error-code: string
    class:
      type: string|null
      description: "*/ <b>bold</b> | \"\"\""
    details[].why: string?
statuses:
  4XX: { retryable: false }
  429: { retryable: true }
errors:
  __proto__: { status: 400 }
  "9 lives|<i>":
    status: 400
    cause: "[link](javascript:alert(1)) `</code><img src=x>`"
  not-found:
    status: 404
    title: "<script>window.pwned = 1</script> */ \"\"\" \\"
    description: "line one\n\n# not a heading\n{{ 1 + 1 }}"
    fields: { "it's": integer }
  not.found:
    status: [404, 410]
    deprecated: true
    replaced_by: not-found
  slow:
    status: 429
    headers: [Retry-After]
"#;

/// A spec with an operation for each response in `components.json`.
pub fn spec_that_uses(components: &Value) -> Value {
    let mut paths = json!({});
    for (name, response) in components["components"]["responses"].as_object().unwrap() {
        let operation = operation_for(name, response);
        let (method, path) = operation.split_once(' ').unwrap();
        paths[path][method.to_lowercase()]["responses"] = json!({
            "200": { "description": "OK" },
            status_in(name): { "$ref": format!("components.json#/components/responses/{name}") },
        });
    }
    json!({
        "openapi": components["openapi"],
        "info": { "title": "Pets", "version": "1" },
        "paths": paths,
    })
}

/// The first operation that the response's description names, or else one of its own.
fn operation_for(name: &str, response: &Value) -> String {
    match string(&response["description"]).split('`').nth(1) {
        Some(operation) if operation.contains(' ') => operation.to_owned(),
        _ => format!("GET /{name}"),
    }
}

/// `404` for `Error404`, and `default` for `ErrorDefault`.
fn status_in(name: &str) -> &str {
    let digits = name.get(5..8);
    digits
        .filter(|digits| digits.parse::<u16>().is_ok())
        .unwrap_or("default")
}
