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
