//! What `diff` sees between two specs, operation by operation.

use crate::support::legacy::*;

/// A spec with one operation for each path. A response is a key and a schema.
fn api(operations: &[(&str, &[(&str, &str)])]) -> String {
    let mut text = "openapi: 3.1.0\ninfo: { title: Trips, version: 1.0.0 }\npaths:\n".to_owned();
    for (path, responses) in operations {
        text +=
            &format!("  {path}:\n    get:\n      responses:\n        200: {{ description: ok }}\n");
        for (key, schema) in *responses {
            text += &format!("        {key}: {}\n", response(schema));
        }
    }
    text
}

/// Each finding as "rule: message in operation status", without the remark on the version.
fn diff(old: &str, new: &str) -> Vec<String> {
    let report =
        Project::new(&[("old.yaml", old), ("new.yaml", new)]).report("diff old.yaml new.yaml");
    let mut lines = Vec::new();
    for finding in report.findings() {
        let message = text(&finding["message"]).trim_end_matches(" (the version is still 1.0.0)");
        let mut line = format!("{}: {message}", text(&finding["rule"]));
        for used in finding["uses"].as_array().unwrap() {
            line += &format!(" in {} {}", text(&used["operation"]), text(&used["status"]));
        }
        lines.push(line);
    }
    lines
}

#[test]
fn slugs_that_move_on_one_operation_are_found() {
    let both = naming("bad_date, bad_seat");
    let together = api(&[
        ("/trips", &[("400", &both)]),
        ("/labs/{id}", &[("400", &both)]),
    ]);
    let apart = api(&[
        ("/trips", &[("400", &both)]),
        ("/labs/{trip}", &[("422", &both)]),
    ]);

    assert_eq!(
        diff(&together, &apart),
        [
            "status-changed: `bad_date` moved from 400 to 422 in GET /labs/{trip} 422",
            "status-changed: `bad_seat` moved from 400 to 422 in GET /labs/{trip} 422",
        ]
    );
    assert_eq!(
        diff(&apart, &together),
        ["status-changed: `bad_date` and `bad_seat` moved from 422 to 400 in GET /labs/{id} 400"]
    );
}

#[test]
fn a_slug_that_two_operations_swap_is_found() {
    let gone = naming("gone");
    let with = |first, second| {
        api(&[
            ("/a", &[(first, &gone)]),
            ("/b", &[(second, &gone), ("409", &naming("taken"))]),
        ])
    };

    assert_eq!(
        diff(&with("404", "410"), &with("410", "404")),
        [
            "status-changed: `gone` moved from 404 to 410 in GET /a 410",
            "status-changed: `gone` moved from 410 to 404 in GET /b 404",
        ]
    );
}

#[test]
fn a_slug_may_move_within_a_range_but_not_out_of_it() {
    let under = |key| api(&[("/a", &[(key, &naming("gone"))])]);
    for (old, new) in [
        ("404", "4XX"),
        ("4XX", "404"),
        ("404", "default"),
        ("default", "5XX"),
    ] {
        assert_eq!(diff(&under(old), &under(new)), [""; 0], "{old} to {new}");
    }
    for (old, new) in [("4XX", "5XX"), ("404", "5XX"), ("4XX", "503")] {
        let expected = format!("status-changed: `gone` moved from {old} to {new} in GET /a {new}");
        assert_eq!(diff(&under(old), &under(new)), [expected]);
    }
}

#[test]
fn a_vocabulary_may_gain_and_lose_statuses() {
    let all = naming("bad_date, gone");
    let old = api(&[("/a", &[("400", &all), ("404", &all)])]);
    let new = api(&[("/a", &[("400", &all), ("429", &all)])]);

    assert_eq!(diff(&old, &new), [""; 0]);
}

/// Three responses with the envelope, and a 429 that has more.
fn with_extras() -> String {
    let extras = "{ required: [limit], properties: { limit: { type: integer }, \
        hints: { type: array, items: { type: object, properties: { url: { type: string } } } } } }";
    let limited = format!("{{ allOf: [{ENVELOPE}, {extras}] }}");
    let responses = [
        ("400", ENVELOPE),
        ("404", ENVELOPE),
        ("500", ENVELOPE),
        ("429", &limited),
    ];
    api(&[("/a", &responses)]).replace(
        "429: { ",
        "429: { headers: { Retry-After: { required: true, schema: { type: integer } } }, ",
    )
}

#[test]
fn what_one_response_loses_is_a_removed_promise() {
    let old = with_extras();
    for (was, now, lost) in [
        (
            "Retry-After: { required: true, schema: { type: integer } }",
            "",
            "the header `Retry-After`",
        ),
        (
            "required: true",
            "required: false",
            "the promise that `Retry-After` is always there",
        ),
        ("limit: { type: integer }, ", "", "the field `limit`"),
        (
            "required: [limit], ",
            "",
            "the promise that `limit` is always there",
        ),
        (
            "limit: { type: integer }",
            "limit: { type: string }",
            "the type integer of `limit`, now string",
        ),
        (
            "items: { type: object,",
            "items: { type: string,",
            "the type object of `hints[]`, now string",
        ),
        (
            "{ required: true, schema: { type: integer",
            "{ required: true, schema: { type: string",
            "the type integer of `Retry-After`, now string",
        ),
        (
            "} }, description: x, content: { application/json",
            "} }, content: { application/problem+json",
            "the media type `application/json`",
        ),
        ("url: {", "link: {", "the field `hints[].url`"),
        (
            "url: { type: string }",
            "url: { $ref: url.yaml }",
            "the schema of `hints[].url`, which cannot be read now",
        ),
        (
            "} }, description: x, content: { application/json",
            "} }, content: { text/html",
            "its JSON body",
        ),
    ] {
        assert_eq!(
            diff(&old, &old.replace(was, now)),
            [format!("promise-removed: 429 lost {lost} in GET /a 429")]
        );
    }
}

#[test]
fn what_one_response_gains_or_narrows_breaks_nothing() {
    let old = with_extras();
    for (was, now) in [
        ("Retry-After", "retry-after"),
        ("headers: { ", "headers: { X-Limit: {}, "),
        ("required: [limit]", "required: [limit, hints]"),
        (
            "url: { type: string }",
            "url: { type: [string, 'null'] }, title: { type: string }",
        ),
        ("429", "4XX"),
    ] {
        assert_eq!(
            diff(&old, &old.replace(was, now)),
            [""; 0],
            "{was} to {now}"
        );
    }
}

#[test]
fn giving_a_response_the_envelope_breaks_nothing() {
    let with = |schema| {
        api(&[(
            "/a",
            &[
                ("400", ENVELOPE),
                ("404", ENVELOPE),
                ("409", ENVELOPE),
                ("500", schema),
            ],
        )])
    };

    assert_eq!(
        diff(
            &with("{ properties: { oops: { type: string } } }"),
            &with(ENVELOPE)
        ),
        [""; 0]
    );
    assert_eq!(
        diff(
            &with(&ENVELOPE.replace("message: { type: string", "message: { type: array")),
            &with(ENVELOPE)
        ),
        [""; 0]
    );
}

#[test]
fn a_loss_is_seen_when_the_key_gets_wider_or_narrower() {
    let under = |key: &str| with_extras().replace("429", key);
    for (old, new) in [
        ("429", "4XX"),
        ("429", "default"),
        ("4XX", "429"),
        ("default", "429"),
    ] {
        let expected = format!("promise-removed: {old} lost the field `limit` in GET /a {new}");
        assert_eq!(
            diff(
                &under(old),
                &under(new).replace("limit: { type: integer }, ", "")
            ),
            [expected]
        );
    }
}

#[test]
fn each_slugs_own_alternative_is_compared() {
    let with = |own: &str| {
        let alternative = |slug, rest| format!("{{ allOf: [{}, {rest}] }}", naming(slug));
        let others = alternative("bad_seat", "{ properties: { at: { type: integer } } }");
        api(&[(
            "/a",
            &[(
                "400",
                &format!("{{ oneOf: [{}, {others}] }}", alternative("bad_date", own)),
            )],
        )])
    };
    let old = with("{ required: [at], properties: { at: { type: string } } }");
    for (own, lost) in [
        ("{}", "the field `at`"),
        (
            "{ properties: { at: { type: string } } }",
            "the promise that `at` is always there",
        ),
        (
            "{ required: [at], properties: { at: { type: integer } } }",
            "the type string of `at`, now integer",
        ),
    ] {
        assert_eq!(
            diff(&old, &with(own)),
            [format!("promise-removed: 400 lost {lost} in GET /a 400")]
        );
    }
}

#[test]
fn a_status_that_only_exempt_operations_add_is_exempt() {
    let bad_date = naming("bad_date");
    let gone = naming("gone");
    let kept = ("/a", &[("400", &*bad_date), ("404", &*gone)][..]);
    let further = [("422", &*bad_date)];
    let project = Project::new(&[
        ("old.yaml", &api(&[kept])),
        ("labs.yaml", &api(&[kept, ("/labs/a", &further)])),
        (
            "both.yaml",
            &api(&[kept, ("/labs/a", &further), ("/b", &further)]),
        ),
        (
            ".errlint.yaml",
            "ignore: [{ rule: stability, match: [/labs/**], reason: They are experimental. }]",
        ),
    ]);

    project.run("diff old.yaml labs.yaml").exits(0);
    assert!(
        project
            .report("diff old.yaml both.yaml")
            .uses()
            .iter()
            .eq(["status-changed GET /b 422"])
    );
}
