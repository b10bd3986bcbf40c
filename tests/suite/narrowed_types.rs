//! Keywords that leave a field fewer types than its `type` names.

use crate::support::*;

fn rules_for_code(version: &str, code: &str) -> String {
    let spec = Spec::returning("404", Response::of(envelope_with_code(code))).openapi(version);
    Project::of(CATALOG, spec).check().rules().join(" ")
}

#[test]
fn an_enum_without_null_rules_it_out() {
    for (version, code) in [
        ("3.1.0", "{ type: [string, 'null'], enum: [not_found] }"),
        ("3.1.0", "{ type: [string, 'null'], const: not_found }"),
        (
            "3.1.0",
            "{ allOf: [{ type: [string, 'null'] }, { enum: [not_found] }] }",
        ),
        ("3.1.0", "{ type: string, enum: [not_found, null] }"),
        (
            "3.0.3",
            "{ type: string, nullable: true, enum: [not_found] }",
        ),
    ] {
        assert_eq!(rules_for_code(version, code), "", "{code}");
    }
}

#[test]
fn an_enum_with_null_allows_it() {
    for code in [
        "{ type: [string, 'null'], enum: [not_found, null] }",
        "{ enum: [not_found, null] }",
        "{ anyOf: [{ enum: [not_found] }, { type: 'null' }] }",
    ] {
        assert_eq!(rules_for_code("3.1.0", code), "envelope-mismatch", "{code}");
    }
}

#[test]
fn a_number_that_may_be_a_string_of_digits_is_a_number() {
    let catalog = CATALOG.edited("message: string", "message: string\n    status: integer?");
    for (status, rules) in [
        (
            r"{ type: [integer, string], pattern: '^-?(?:0|[1-9]\d*)$' }",
            "",
        ),
        (
            "{ anyOf: [{ type: integer }, { type: string, pattern: '^[0-9]+$' }] }",
            "",
        ),
        (
            "{ type: [integer, string], pattern: '^[a-z0-9]+$' }",
            "envelope-mismatch",
        ),
        ("{ type: [integer, string] }", "envelope-mismatch"),
        ("{ type: string, pattern: '^[0-9]+$' }", "envelope-mismatch"),
    ] {
        let schema = envelope_with_properties(under("status", status));
        let report = Project::of(&catalog, Spec::returning("404", Response::of(schema))).check();

        assert_eq!(report.rules().join(" "), rules, "{status}");
    }
}
