//! Specs as people write and save them.

use crate::support::*;

/// Its only finding is a `status-mismatch`.
fn faulty_spec() -> Spec {
    Spec::returning("404", Response::naming("conflict"))
}

#[test]
fn yaml_as_it_is_really_written() {
    // Not a raw string, since it has control characters and a tab.
    let spec = "
        %YAML 1.2
        ---
        openapi: 3.1 # a number
        info:
          title: !!str \"a\u{1}b\"
          description: c\u{7f}\u{9b}d
          version:\t2024-01-01
        x-odd: [yes, no, on, =, 99999999999999999999999, !custom {}]
        x-base: &base
          description: An error
          content:
            application/json:
              schema: { $ref: error.yaml }
        components:
        paths:
          /empty:
          /pets:
            get:
              parameters: oops
              responses:
                200: { content: 7, $ref: nowhere }
                '409':
                  <<: *base
                  description: overridden
                404:
                  <<: *base
                  x-error-slugs: [conflict] # planted: status-mismatch
        ...
    ";
    let project = Project::of_spec(spec).with("error.yaml", ENVELOPE);

    assert_eq!(project.check().places(), project.planted());
}

#[test]
fn a_malformed_part_is_reported_in_place_and_the_rest_is_checked() {
    let spec = r"
        openapi: 3.0.3
        paths:
          /pets:
            get:
              responses:
                400: [a, list] # planted: malformed-part
                409:
                  content:
                    application/json:
                      schema: text # planted: malformed-part
                404:
                  x-error-slugs: [conflict] # planted: status-mismatch
                  content:
                    application/json:
                      schema: { $ref: error.yaml }
          /toys: 7 # planted: malformed-part
    ";
    let project = Project::of_spec(spec).with("error.yaml", ENVELOPE);

    assert_eq!(project.check().places(), project.planted());
}

fn utf16_big_endian(text: &str) -> Vec<u8> {
    let marked = format!("\u{feff}{text}");
    marked.encode_utf16().flat_map(u16::to_be_bytes).collect()
}

/// The same text, as different editors save it.
fn saved_in_every_way(text: &str) -> [(&'static str, Vec<u8>); 6] {
    [
        (
            "UTF-8 with a byte-order mark",
            format!("\u{feff}{text}").into(),
        ),
        ("UTF-16, little-endian", utf16(text)),
        ("UTF-16, big-endian", utf16_big_endian(text)),
        ("Windows-1252", windows_1252(&text.replace('🎉', "€"))),
        ("Windows line ends", text.replace('\n', "\r\n").into()),
        ("no last line end", text.trim_end().into()),
    ]
}

#[test]
fn every_encoding_gives_the_same_findings_at_the_same_places() {
    let catalog = joined("# café", CATALOG);
    let spec = faulty_spec().edited("enum: [conflict]", "{ title: é🎉, enum: [conflict] }");
    let project = Project::of(&catalog, &spec);

    let in_utf8 = project.check();
    let (before_slug, _) = spec.lines().last().unwrap().split_once("conflict").unwrap();
    assert_eq!(
        in_utf8.only().location.column,
        before_slug.chars().count() + 1
    );

    let saved = saved_in_every_way(&spec)
        .into_iter()
        .zip(saved_in_every_way(&catalog));
    for ((way, spec), (_, catalog)) in saved {
        project.write_bytes("openapi.yaml", spec);
        project.write_bytes("errors.yaml", catalog);
        assert_eq!(project.check().json, in_utf8.json, "{way}");
    }
}

#[test]
fn the_text_decides_between_json_and_yaml() {
    let project = Project::new()
        .with("errors.JSON", yaml(CATALOG))
        .with("is-json.yaml", yaml(faulty_spec()))
        .with("is-yaml.json", faulty_spec());

    let report = project.report("check is-json.yaml is-yaml.json");

    let last_line = faulty_spec().to_string().lines().count();
    assert_eq!(
        report.places(),
        [
            "status-mismatch is-json.yaml:1".to_owned(),
            format!("status-mismatch is-yaml.json:{last_line}"),
        ]
    );
}

#[test]
fn json_escapes_are_read_in_keys_and_values() {
    let spec = r##"
        {
          "openapi": "3.1.0",
          "paths": {
            "\/pets": {
              "get": {
                "responses": {
                  "404": { "\u0024ref": "#\/x-response" }
                }
              }
            }
          },
          "x-response": {
            "x-error-slugs": ["confl\u0069ct"],
            "content": {
              "application\/json": { "schema": { "$ref": "error.yaml" } }
            }
          },
          "x-half-a-character": "\ud83d"
        }
    "##;

    let report = Project::of_spec(spec).with("error.yaml", ENVELOPE).check();

    assert_eq!(report.uses(), ["status-mismatch GET /pets 404"]);
    assert_eq!(report.only().slug(), "conflict");
}

#[test]
fn what_pasting_leaves_behind_is_named() {
    for (text, cause) in [
        ("```yaml\nopenapi: 3.1.0\n```", "Markdown fence"),
        ("openapi:\u{a0}3.1.0\npaths: {}", "no-break spaces"),
        ("info:\n\ttitle: Pets", "tab"),
    ] {
        Project::of_spec(text)
            .run("check openapi.yaml")
            .exits(2)
            .stderr_has(cause);
    }
}
