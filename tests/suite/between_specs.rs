//! What `diff` sees between two specs, operation by operation.

use std::fmt::Display;

use crate::support::*;

/// Each finding as `rule: message in operation status`, without the remark on the version.
#[track_caller]
fn changes(old: impl Display, new: impl Display) -> Vec<String> {
    let mut lines = Vec::new();
    for finding in diff(old, new).findings {
        let message = finding
            .message
            .trim_end_matches(" (the version is still 1.0.0)");
        let mut line = format!("{}: {message}", finding.rule);
        for used in &finding.uses {
            line += &format!(" in {used}");
        }
        lines.push(line);
    }
    lines
}

fn gone_under(status: &str) -> Spec {
    Spec::returning(status, Response::naming("gone"))
}

#[test]
fn a_slug_that_changes_its_status_is_found() {
    assert_eq!(
        diff(gone_under("404"), gone_under("410")).rules(),
        ["status-changed"]
    );
}

#[test]
fn slugs_that_move_on_one_operation_are_found() {
    let both = Response::naming("bad_date, bad_seat");
    let trips = Spec::of("GET /trips").response("400", &both);
    let together = trips
        .clone()
        .operation("GET /labs/{id}")
        .response("400", &both);
    let apart = trips.operation("GET /labs/{trip}").response("422", &both);

    assert_eq!(
        changes(&together, &apart),
        [
            "status-changed: `bad_date` moved from 400 to 422 in GET /labs/{trip} 422",
            "status-changed: `bad_seat` moved from 400 to 422 in GET /labs/{trip} 422",
        ]
    );
    assert_eq!(
        changes(&apart, &together),
        ["status-changed: `bad_date` and `bad_seat` moved from 422 to 400 in GET /labs/{id} 400"]
    );
}

#[test]
fn statuses_that_two_operations_swap_are_found() {
    let spec = |for_pets: &str, for_toys: &str| {
        gone_under(for_pets)
            .operation("GET /toys")
            .response(for_toys, Response::naming("gone"))
            .response("409", Response::naming("taken"))
    };

    assert_eq!(
        changes(spec("404", "410"), spec("410", "404")),
        [
            "status-changed: `gone` moved from 404 to 410 in GET /pets 410",
            "status-changed: `gone` moved from 410 to 404 in GET /toys 404",
        ]
    );
}

#[test]
fn a_slug_may_move_within_a_range() {
    for (old, new) in [
        ("404", "4XX"),
        ("4XX", "404"),
        ("404", "default"),
        ("default", "5XX"),
    ] {
        assert_eq!(
            changes(gone_under(old), gone_under(new)),
            NONE,
            "{old} to {new}"
        );
    }
}

#[test]
fn a_slug_may_not_move_out_of_a_range() {
    for (old, new) in [("4XX", "5XX"), ("404", "5XX"), ("4XX", "503")] {
        let expected =
            format!("status-changed: `gone` moved from {old} to {new} in GET /pets {new}");

        assert_eq!(changes(gone_under(old), gone_under(new)), [expected]);
    }
}

#[test]
fn a_vocabulary_may_gain_and_lose_statuses() {
    let vocabulary = Response::naming("bad_date, gone");
    let old = Spec::returning("400", &vocabulary).response("404", &vocabulary);
    let new = Spec::returning("400", &vocabulary).response("429", &vocabulary);

    assert_eq!(changes(old, new), NONE);
}

#[test]
fn a_spec_that_leaves_its_envelope_is_found_with_or_without_a_catalog() {
    let old = Spec::returning("404", Response::open());

    for (was, now) in [
        ("application/json", "application/problem+json"),
        ("message", "text"),
    ] {
        let project = Project::new()
            .with("old.yaml", &old)
            .with("new.yaml", old.edited(was, now))
            .with("errors.yaml", CATALOG);
        for flag in ["", "--catalog errors.yaml"] {
            let report = project.report(&format!("diff old.yaml new.yaml {flag}"));

            assert_eq!(report.rules(), ["envelope-changed"], "{now} {flag}");
        }
    }
}

#[test]
fn an_envelope_field_that_becomes_optional_is_found() {
    let old = Spec::returning("404", Response::open());
    let new = Spec::returning("404", Response::of(lax_envelope()));

    assert_eq!(diff(old, new).rules(), ["envelope-changed"]);
}

/// It has more than the envelope.
const RATE_LIMITED: &str = r"
    description: Slow down
    headers:
      Retry-After: { required: true, schema: { type: integer } }
    content:
      application/json:
        schema:
          allOf:
            - $ref: '#/components/schemas/Error'
            - required: [limit]
              properties:
                limit: { type: integer }
                hints:
                  type: array
                  items:
                    type: object
                    properties:
                      url: { type: string }
";

/// Three responses have the plain envelope, so that it is the most common one.
fn spec_with(status: &str, response: impl Display) -> Spec {
    Spec::returning("400", Response::open())
        .response("404", Response::open())
        .response("500", Response::open())
        .response(status, response)
        .schema("Error", ENVELOPE)
}

#[track_caller]
fn changes_after_edit(old: &str, new: &str) -> Vec<String> {
    changes(
        spec_with("429", RATE_LIMITED),
        spec_with("429", RATE_LIMITED.edited(old, new)),
    )
}

#[track_caller]
fn assert_edit_loses(old: &str, new: &str, lost: &str) {
    let expected = format!("promise-removed: 429 lost {lost} in GET /pets 429");
    assert_eq!(changes_after_edit(old, new), [expected]);
}

#[test]
fn what_a_header_loses_is_a_removed_promise() {
    assert_edit_loses("Retry-After:", "Other:", "the header `Retry-After`");
    assert_edit_loses(
        "required: true",
        "required: false",
        "the promise that `Retry-After` is always there",
    );
    assert_edit_loses(
        "schema: { type: integer }",
        "schema: { type: string }",
        "the type integer of `Retry-After`, now string",
    );
}

#[test]
fn what_a_field_loses_is_a_removed_promise() {
    assert_edit_loses("limit: { type: integer }", "", "the field `limit`");
    assert_edit_loses(
        "required: [limit]",
        "required: []",
        "the promise that `limit` is always there",
    );
    assert_edit_loses(
        "limit: { type: integer }",
        "limit: { type: string }",
        "the type integer of `limit`, now string",
    );
}

#[test]
fn what_the_items_of_a_list_lose_is_a_removed_promise() {
    assert_edit_loses(
        "type: object",
        "type: string",
        "the type object of `hints[]`, now string",
    );
    assert_edit_loses("url:", "link:", "the field `hints[].url`");
    assert_edit_loses(
        "url: { type: string }",
        "url: { $ref: url.yaml }",
        "the schema of `hints[].url`, which cannot be read now",
    );
}

#[test]
fn a_lost_media_type_is_a_removed_promise() {
    assert_edit_loses(
        "application/json",
        "application/problem+json",
        "the media type `application/json`",
    );
    assert_edit_loses("application/json", "text/html", "its JSON body");
}

#[test]
fn what_one_response_gains_breaks_nothing() {
    for (old, new) in [
        ("Retry-After", "retry-after"),
        ("headers:", "headers:\n  X-Limit: {}"),
        ("required: [limit]", "required: [limit, hints]"),
        ("url: { type: string }", "url: { type: [string, 'null'] }"),
        (
            "url: { type: string }",
            "{ url: { type: string }, title: { type: string } }",
        ),
    ] {
        assert_eq!(changes_after_edit(old, new), NONE, "{old} to {new}");
    }
}

#[test]
fn giving_a_response_the_envelope_breaks_nothing() {
    let foreign = "properties: { oops: { type: string } }";
    let mistyped = ENVELOPE.edited("message: { type: string }", "message: { type: array }");

    for schema in [foreign, &mistyped] {
        let old = spec_with("409", Response::of(schema));

        assert_eq!(
            changes(old, spec_with("409", Response::open())),
            NONE,
            "{schema}"
        );
    }
}

#[test]
fn a_wider_key_alone_breaks_nothing() {
    assert_eq!(
        changes(
            spec_with("429", RATE_LIMITED),
            spec_with("4XX", RATE_LIMITED)
        ),
        NONE
    );
}

#[test]
fn a_loss_is_seen_when_the_key_gets_wider_or_narrower() {
    let without_limit = RATE_LIMITED.edited("limit: { type: integer }", "");

    for (old, new) in [
        ("429", "4XX"),
        ("429", "default"),
        ("4XX", "429"),
        ("default", "429"),
    ] {
        assert_eq!(
            changes(spec_with(old, RATE_LIMITED), spec_with(new, &without_limit)),
            [format!(
                "promise-removed: {old} lost the field `limit` in GET /pets {new}"
            )]
        );
    }
}

#[test]
fn the_alternative_of_each_slug_is_compared_with_its_own() {
    let published = r"
        required: [at]
        properties:
          at: { type: string }
    ";
    // The other alternative has a field of the same name, which must not stand in for it.
    let bad_seat = all_of(&[
        &envelope_naming("bad_seat"),
        "properties: { at: { type: integer } }",
    ]);
    let spec = |extras: &str| {
        let bad_date = all_of(&[&envelope_naming("bad_date"), extras]);
        Spec::returning("400", Response::of(one_of(&[&bad_date, &bad_seat])))
    };

    for (extras, lost) in [
        ("{}", "the field `at`"),
        (
            &published.edited("required: [at]\n", ""),
            "the promise that `at` is always there",
        ),
        (
            &published.edited("string", "integer"),
            "the type string of `at`, now integer",
        ),
    ] {
        assert_eq!(
            changes(spec(published), spec(extras)),
            [format!("promise-removed: 400 lost {lost} in GET /pets 400")]
        );
    }
}
