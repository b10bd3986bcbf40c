//! The language server, through the protocol.

mod bad_input;
mod diagnostics;
mod navigation;
mod quick_fixes;

use crate::support::*;

const SPEC: &str = "openapi.yaml";
const ERRORS: &str = "errors.yaml";

/// Its 404 has these slugs. Before them on their line is a character that takes two UTF-16 units.
fn spec_naming(slugs: &str) -> String {
    let code = format!("code: {{ title: 🎉, enum: [{slugs}] }}");
    let schema = ENVELOPE.edited("code: { type: string }", &code);
    Spec::returning("404", Response::of(schema))
        .response("409", Response::open())
        .to_string()
}
