//! The corpus's figures, its real faults and its silences.

use crate::support::*;
use crate::{Figures, SPECS, assert_has, check, corpus, shared, uses_with};

#[test]
#[ignore = "needs the corpus"]
fn the_figures_are_as_recorded() {
    let schema = published_schema("report");
    for spec in SPECS {
        let report = check(spec.path);

        let found = Figures {
            operations: report.summary.operations,
            error_responses: report.summary.error_responses,
            without_errors: uses_with("operation-no-errors", &report).len(),
            without_envelope: uses_with("envelope-mismatch", &report).len(),
        };
        assert_eq!(found, spec.figures, "{}", spec.path);
        report.assert_none_of("unresolved-ref");
        report.assert_none_of("malformed-part");
        assert_valid(&schema, &report.json);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn iceberg_has_responses_without_the_wrapper() {
    let report = check("iceberg/openapi.yaml");

    let mismatches = report.of("envelope-mismatch");
    assert_ne!(mismatches.len(), 0, "{report}");
    for finding in mismatches {
        let names_the_schema = finding
            .message
            .starts_with("`ErrorModel` is not the envelope");
        assert!(names_the_schema, "{finding:#?}");
    }
    assert_eq!(uses_with("oauth", &report), NONE);
}

#[test]
#[ignore = "needs the corpus"]
fn box_has_a_success_schema_and_success_codes_among_its_errors() {
    let report = check("box/openapi.json");

    assert_has(
        &report.uses(),
        "envelope-mismatch GET /metadata_templates/{template_id} 400",
    );
    assert_eq!(
        report.slugs_of("slug-unknown"),
        [
            "created",
            "accepted",
            "no_content",
            "redirect",
            "not_modified"
        ]
    );
    report.assert_none_of("status-mismatch");
    assert_eq!(uses_with("/authorize", &report), NONE);
    for used in uses_with("/oauth2/", &report) {
        assert_contains(&used, "envelope-not-required");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn cloud_foundry_has_one_finding_for_one_shared_response() {
    let report = check("cloudfoundry/openapi.yaml");

    let uses_of_each_finding: Vec<usize> = report
        .findings
        .iter()
        .filter(|finding| finding.location.file.ends_with("responses/BadGateway.yaml"))
        .map(|finding| finding.uses.len())
        .collect();
    assert_eq!(uses_of_each_finding, [36], "{report}");
    assert_has(
        &report.places(),
        "slug-unknown cloudfoundry/paths/Apps.yaml:306",
    );
    assert_has(
        &report.places(),
        "status-mismatch cloudfoundry/paths/Apps.yaml:312",
    );
}

#[test]
#[ignore = "needs the corpus"]
fn digitalocean_has_a_misplaced_slug_a_bare_403_and_a_placeholder() {
    let report = check("digitalocean/DigitalOcean-public.v2.yaml");

    let misplaced = &report.only_of("status-mismatch").location;
    assert_contains(&misplaced.file, "namespace_bad_request.yml");
    assert_eq!(misplaced.line, 17);

    let bare = report.only_of("error-no-body");
    assert_eq!(bare.uses[0].status.as_deref(), Some("403"));

    let placeholder = report.only_of("slug-unknown");
    assert_eq!(placeholder.slug(), "example_error");
    assert!(
        placeholder.uses.len() > 200,
        "it has only {} uses",
        placeholder.uses.len()
    );
}

#[test]
#[ignore = "needs the corpus"]
fn sound_specs_stay_quiet() {
    check("camara-qod/API_definitions/quality-on-demand.yaml").assert_clean();
    check("dub/openapi.yaml").assert_clean();
    check("museum/openapi.yaml").assert_clean();
    check("paypal-orders/openapi.json --ignore envelope-not-required").assert_clean();
}

#[test]
#[ignore = "needs the corpus"]
fn every_3_2_document_loads() {
    let mut documents = files_under(&corpus("oas-3.2"));
    documents.retain(|file| file.extension().is_some());

    let report = check("oas-3.2");

    assert_eq!(report.summary.documents, documents.len());
    report.assert_none_of("invalid-document");
    report.assert_none_of("malformed-part");
}

#[test]
#[ignore = "needs the corpus"]
fn the_fixtures_keep_the_published_contracts() {
    for name in CONTRACTS {
        let published = read(&shared(&format!("contracts/{name}.yaml")));
        let project = Project::copy_of(&fixture(name).join("clean")).with("errors.yaml", published);

        project.report("check").assert_clean();
    }
}
