//! What errlint cannot read or check on the way to an error, it says.

use crate::support::*;

#[test]
fn a_missing_body_is_found_where_no_envelope_can_be_inferred() {
    let responses = [
        ("400", "{ description: No body }"),
        ("404", "{ description: No schema, content: { application/json: {} } }"),
        ("502", "{ description: A page, content: { text/html: {} } }"),
    ];
    let project = Project::new(&[("openapi.yaml", &spec("3.0.3", &responses, ""))]);

    assert_eq!(project.check().places(), ["error-no-body openapi.yaml:8", "error-no-body openapi.yaml:9"]);
    project.run("check").exits(1).says("what its error bodies hold was not checked");
}

/// `GET /a` answers 404 with the schema `Fault`. `rest` holds its keywords beside the envelope's, from line 13.
fn spec_with_fault(version: &str, rest: &str) -> String {
    let components = format!("components:\n  schemas:\n    Fault:\n      allOf: [{ENVELOPE}]\n{rest}");
    spec(version, &[("404", &response("{ $ref: '#/components/schemas/Fault' }"))], &components)
}

#[test]
fn a_mapping_that_leads_nowhere_is_reported_and_still_names_its_slug() {
    for target in ["'#/components/schemas/SoldOut'", "SoldOut", "sold-out.yaml"] {
        for listed in ["x-listed: no", "oneOf: [{ $ref: '#/components/schemas/Missing' }]"] {
            let rest = format!(
                "      discriminator:
        propertyName: code
        mapping:
          not_found: Missing
          sold_out: {target}
      {listed}
    Missing: {{ allOf: [{{ $ref: '#/components/schemas/Fault' }}] }}"
            );
            let report = Project::of_spec(&spec_with_fault("3.0.3", &rest)).check();

            assert_eq!(report.places(), ["slug-unknown openapi.yaml:17", "unresolved-ref openapi.yaml:17"], "{rest}");
        }
    }
}

#[test]
fn a_mapping_that_inlining_or_splitting_left_behind_is_no_fault() {
    for branch in ["{ type: object }", "{ $ref: schemas/Missing.yaml }"] {
        let rest = format!(
            "      oneOf: [{branch}]
      discriminator: {{ propertyName: code, mapping: {{ conflict: '#/components/schemas/Missing' }} }}"
        );
        let project = Project::of_spec(&spec_with_fault("3.0.3", &rest));
        project.write("schemas/Missing.yaml", "type: object");

        assert_eq!(project.check().rules(), ["status-mismatch"], "{branch}");
    }
}
