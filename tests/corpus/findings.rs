//! The corpus's figures, its real faults and its silences.

use crate::support::legacy::*;
use crate::{SPECS, check, shared, uses_of};

#[test]
#[ignore = "needs the corpus"]
fn the_figures_hold() {
    let schema = schema("report");
    for (spec, figures) in SPECS {
        let report = check(spec);
        let found = [
            report.count("operations") as usize,
            report.count("error_responses") as usize,
            uses_of(&report, "operation-no-errors"),
            uses_of(&report, "envelope-mismatch"),
        ];
        assert_eq!(found, figures, "{spec}");
        assert!(
            report.of("unresolved-ref").is_empty() && report.of("malformed-part").is_empty(),
            "{spec}"
        );
        assert_valid(&schema, &report.0);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn iceberg_has_responses_without_the_wrapper() {
    let report = check("iceberg/openapi.yaml");
    assert!(
        report.of("envelope-mismatch").iter().all(
            |finding| text(&finding["message"]).starts_with("`ErrorModel` is not the envelope")
        )
    );
    assert!(!report.uses().iter().any(|used| used.contains("oauth")));
}

#[test]
#[ignore = "needs the corpus"]
fn box_has_a_success_schema_and_success_codes_among_its_errors() {
    let report = check("box/openapi.json");
    assert!(
        report
            .uses()
            .contains("envelope-mismatch GET /metadata_templates/{template_id} 400")
    );
    assert!(
        report
            .of("slug-unknown")
            .iter()
            .map(|finding| text(&finding["slug"]))
            .eq([
                "created",
                "accepted",
                "no_content",
                "redirect",
                "not_modified"
            ])
    );
    assert!(report.of("status-mismatch").is_empty());
    assert!(!report.uses().iter().any(|used| used.contains("/authorize")
        || (used.contains("/oauth2/") && !used.starts_with("envelope-not-required"))));
}

#[test]
#[ignore = "needs the corpus"]
fn cloud_foundry_has_one_finding_for_one_shared_response() {
    let report = check("cloudfoundry/openapi.yaml");
    let of_gateway: Vec<_> = report
        .findings()
        .iter()
        .filter(|finding| text(&finding["location"]["file"]).ends_with("responses/BadGateway.yaml"))
        .collect();
    assert_eq!(
        (
            of_gateway.len(),
            of_gateway[0]["uses"].as_array().unwrap().len()
        ),
        (1, 36)
    );
    for place in [
        "slug-unknown cloudfoundry/paths/Apps.yaml:306",
        "status-mismatch cloudfoundry/paths/Apps.yaml:312",
    ] {
        assert!(report.places().contains(&place.to_owned()));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn digitalocean_has_a_misplaced_slug_a_bare_403_and_a_placeholder() {
    let report = check("digitalocean/DigitalOcean-public.v2.yaml");
    let ([misplaced], [bare], [placeholder]) = (
        &report.of("status-mismatch")[..],
        &report.of("error-no-body")[..],
        &report.of("slug-unknown")[..],
    ) else {
        panic!()
    };
    assert!(
        text(&misplaced["location"]["file"]).ends_with("namespace_bad_request.yml")
            && misplaced["location"]["line"] == 17
    );
    assert_eq!(bare["uses"][0]["status"], "403");
    assert!(
        placeholder["slug"] == "example_error"
            && placeholder["uses"].as_array().unwrap().len() > 200
    );
}

#[test]
#[ignore = "needs the corpus"]
fn sound_specs_stay_quiet() {
    [
        "camara-qod/API_definitions/quality-on-demand.yaml",
        "dub/openapi.yaml",
        "museum/openapi.yaml",
    ]
    .iter()
    .for_each(|spec| check(spec).is_clean());
    assert!(
        check("paypal-orders/openapi.json")
            .rules()
            .iter()
            .all(|rule| *rule == "envelope-not-required")
    );
}

#[test]
#[ignore = "needs the corpus"]
fn every_3_2_document_loads() {
    let report = check("oas-3.2");
    assert_eq!(
        report.count("documents") as usize,
        files_under(&shared("corpus/oas-3.2"))
            .iter()
            .filter(|file| file.extension().is_some())
            .count()
    );
    assert!(report.of("invalid-document").is_empty() && report.of("malformed-part").is_empty());
}

#[test]
#[ignore = "needs the corpus"]
fn the_fixtures_keep_the_published_contracts() {
    for name in CONTRACTS {
        let project = Project::copy_of(&fixture(name).join("clean"));
        project.write(
            "errors.yaml",
            std::fs::read(shared(&format!("contracts/{name}.yaml"))).unwrap(),
        );
        project.report("check").is_clean();
    }
}
