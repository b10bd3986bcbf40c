//! Specs as people write and save them.

use crate::support::legacy::*;

fn faulty() -> String {
    response(&naming("conflict"))
}

#[test]
fn references_of_every_kind_lead_to_the_fault() {
    let target = faulty();
    for (reference, rest, files) in [
        (
            "#/components/responses/A",
            format!(
                "components: {{ responses: {{ A: {{ $ref: '#/components/responses/B' }}, B: {target} }} }}"
            ),
            vec![],
        ),
        (
            "#/x-a/~1a~1%7Bb%7D/404",
            format!("x-a: {{ '/a/{{b}}': {{ 404: {target} }} }}"),
            vec![],
        ),
        ("#/x-a/1", format!("x-a: [0, {target}]"), vec![]),
        (
            "my%20folder/é.yaml",
            String::new(),
            vec![("my folder/é.yaml", target.as_str())],
        ),
        (
            "my folder/a.yaml#/R",
            format!("x-a: {target}"),
            vec![(
                "my folder/a.yaml",
                "R: { $ref: '../other/../openapi.yaml#/x-a' }",
            )],
        ),
    ] {
        let project = Project::of_spec(&spec(
            "3.0.3",
            &[("404", &format!("{{ $ref: '{reference}' }}"))],
            &rest,
        ));
        files
            .iter()
            .for_each(|(name, text)| project.write(name, text));
        assert!(
            project
                .check()
                .uses()
                .iter()
                .eq(["status-mismatch GET /a 404"]),
            "{reference}"
        );
    }
}

#[test]
fn every_level_may_be_a_reference() {
    let project = Project::new(&[
        (
            "errors.yaml",
            &format!("{CATALOG}operations: [{{ match: [/**], request_headers: [Key] }}]\n"),
        ),
        (
            "openapi.yaml",
            "openapi: 3.0.0\npaths: { $ref: paths.yaml }",
        ),
        ("paths.yaml", "/a: { $ref: item.yaml }"),
        (
            "item.yaml",
            "get: { $ref: parts.yaml#/operation }\nparameters: [{ $ref: parts.yaml#/key }]",
        ),
        (
            "parts.yaml",
            &format!(
                "operation: {{ responses: {{ $ref: '#/all' }} }}\nkey: {{ name: key, in: header }}\nheader: {{}}\nshown: {{ value: {{ code: conflict, message: x }} }}\nall:\n  404:\n    headers: {{ A: {{ $ref: '#/header' }} }}\n    content: {{ application/json: {{ schema: {ENVELOPE}, examples: {{ a: {{ $ref: '#/shown' }} }} }} }}"
            ),
        ),
    ]);
    assert_eq!(project.check().places(), ["status-mismatch parts.yaml:4"]);
}

#[test]
fn json_schema_identifiers_are_followed() {
    let rest = format!(
        "components:\n  schemas:\n    A:\n      $id: https://example.com/a\n      $ref: '#/$defs/inner'\n      $defs: {{ inner: {{ $ref: '#named' }}, other: {{ $anchor: named, allOf: [{}] }} }}",
        naming("conflict")
    );
    assert_eq!(
        Project::of_spec(&spec(
            "3.1",
            &[("404", &response("{ $ref: 'https://example.com/a' }"))],
            &rest
        ))
        .check()
        .rules(),
        ["status-mismatch"]
    );
}

#[test]
fn one_file_by_two_spellings_is_one_file() {
    let project = Project::of_spec(&spec(
        "3.0.3",
        &[
            ("404", "{ $ref: ./r/bare.yaml }"),
            ("409", "{ $ref: r/../r/bare.yaml }"),
        ],
        "",
    ));
    project.write("r/bare.yaml", "description: x");
    assert_eq!(project.check().places(), ["error-no-body r/bare.yaml:1"]);
}

#[test]
fn yaml_as_it_is_really_written() {
    let spec = format!(
        "%YAML 1.2\n---\nopenapi: 3.1 # a number\ninfo:\n  title: !!str \"a\u{1}b\"\n  description: c\u{7f}\u{9b}d\n  version:\t2024-01-01\nx-odd: [yes, no, on, =, 99999999999999999999999, !custom {{}}]
x-base: &base {{ description: x, content: {{ application/json: {{ schema: {ENVELOPE} }} }} }}
components:
paths:
  /empty:
  /a:
    get:
      parameters: oops
      responses:
        200: {{ content: 7, $ref: nowhere }}
        '409':
          <<: *base
          description: overridden
        404: {}
...\n",
        faulty()
    );
    assert_eq!(
        Project::of_spec(&spec).check().places(),
        ["status-mismatch openapi.yaml:21"]
    );
}

#[test]
fn a_malformed_part_is_reported_in_place_and_the_rest_is_checked() {
    let report = Project::of_spec(&spec(
        "3.0.3",
        &[
            ("400", "[a, list]"),
            ("409", &response("text")),
            ("404", &faulty()),
        ],
        "  /b: 7",
    ))
    .check();
    assert_eq!(
        report.places(),
        [
            ("malformed-part", 8),
            ("malformed-part", 9),
            ("status-mismatch", 10),
            ("malformed-part", 11)
        ]
        .map(|(rule, line)| format!("{rule} openapi.yaml:{line}"))
    );
}

#[test]
fn every_encoding_gives_the_same_findings_at_the_same_places() {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(order)
            .collect::<Vec<u8>>()
    };
    type Saver<'s> = &'s dyn Fn(&str) -> Vec<u8>;
    let savers: [Saver<'_>; 6] = [
        &|text| format!("\u{feff}{text}").into(),
        &|text| utf16(text, u16::to_le_bytes),
        &|text| utf16(text, u16::to_be_bytes),
        &|text| {
            encoding_rs::WINDOWS_1252
                .encode(&text.replace('🎉', "€"))
                .0
                .into_owned()
        },
        &|text| text.replace('\n', "\r\n").into(),
        &|text| text.trim_end().into(),
    ];
    let (spec, catalog) = (
        spec(
            "3.1.0",
            &[(
                "404",
                &faulty().replace("description: x", "description: é🎉"),
            )],
            "",
        ),
        format!("# café\n{CATALOG}"),
    );
    let project = Project::new(&[("errors.yaml", &catalog), ("openapi.yaml", &spec)]);
    let clean = project.check().0;
    let column = spec
        .lines()
        .nth(7)
        .unwrap()
        .split("conflict")
        .next()
        .unwrap()
        .chars()
        .count()
        + 1;
    assert_eq!(clean["findings"][0]["location"]["column"], column);
    for save in savers {
        project.write("openapi.yaml", save(&spec));
        project.write("errors.yaml", save(&catalog));
        assert_eq!(project.check().0, clean);
    }
}

#[test]
fn the_text_decides_between_json_and_yaml() {
    let spec = spec("3.1.0", &[("'404'", &faulty())], "").replace("200:", "'200':");
    let project = Project::new(&[
        ("errors.JSON", &yaml(CATALOG).to_string()),
        ("a.yaml", &yaml(&spec).to_string()),
        ("b.json", &spec),
    ]);
    assert_eq!(
        project.report("check a.yaml b.json").places(),
        ["status-mismatch a.yaml:1", "status-mismatch b.json:8"]
    );
}

/// Large YAML is cut into runs that are read in parallel, unless it has an anchor.
#[test]
fn a_large_document_reads_the_same_whole_or_in_runs() {
    let mut spec = "---\nopenapi: 3.1.0\npaths:\n  # a comment\n".to_owned();
    for index in 0..1500 {
        let properties: String = (0..30).map(|field| format!("f{field}: {{}}, ")).collect();
        let schema = naming(if index % 100 == 0 {
            "\"con\\x66lict\""
        } else {
            "not_found"
        })
        .replace("code: { type", &format!("{properties}code: {{ type"));
        spec += &format!(
            "  /p{}:\n    get:\n      tags:\n      - a\n      description: |+\n        text: here\n\n      responses:\n        404: {}\n",
            index % 1499,
            response(&schema)
        );
    }
    let project = Project::of_spec(&spec);
    let in_runs = project.check();
    assert_eq!(
        (
            in_runs.of("status-mismatch").len(),
            in_runs.of("duplicate-key").len()
        ),
        (14, 1)
    );
    project.write("openapi.yaml", format!("{spec}x-anchor: &a 1\n"));
    assert_eq!(project.check().0, in_runs.0);
    project.write("openapi.yaml", spec.replace("  /p900:\n", "  /p900: [\n"));
    assert_eq!(project.check().rules(), ["invalid-document"]);
}

#[test]
fn json_escapes_are_read_in_keys_and_values() {
    let spec = yaml(&spec(
        "3.1.0",
        &[("404", "{ $ref: '#/x-r' }")],
        &format!("x-r: {}\nx-cut: CUT", faulty()),
    ))
    .to_string();
    let escaped = spec
        .replace('/', "\\/")
        .replace("$ref", "\\u0024ref")
        .replace("conflict", "confl\\u0069ct")
        .replace("CUT", "\\ud83d");
    let report = Project::of_spec(&escaped).check();
    assert!(
        report.uses().iter().eq(["status-mismatch GET /a 404"])
            && report.findings()[0]["slug"] == "conflict"
    );
}

/// Large JSON is read in two halves, cut at a line. With its lines indented further, it is read whole.
#[test]
fn large_json_reads_the_same_whole_or_in_halves() {
    let item = |index: usize| {
        let response = yaml(&response(&naming(if index.is_multiple_of(100) {
            "conflict"
        } else {
            "not_found"
        })));
        (
            format!("/p{index}"),
            serde_json::json!({ "get": { "summary": "a\nb", "responses": { "404": response } } }),
        )
    };
    let paths: serde_json::Value = (0..1500).map(item).collect();
    let in_a_list =
        serde_json::json!({ "openapi": "3.1.0", "x-list": [paths], "paths": { "/a": item(0).1 } });
    for (spec, findings) in [
        (
            serde_json::json!({ "paths": paths, "openapi": "3.1.0" }),
            16,
        ),
        (in_a_list, 2),
    ] {
        let written = format!("{spec:#}").replace("/p1401", "/p1");
        let [halves, whole] = [written.clone(), written.replace('\n', "\n        ")]
            .map(|text| Project::of_spec(&text).check());
        assert_eq!(
            (halves.places(), halves.places().len()),
            (whole.places(), findings)
        );
        assert_eq!(
            Project::of_spec(&format!("{written}}}")).check().rules(),
            ["invalid-document"]
        );
    }
}

#[test]
fn the_marks_of_pasting_are_named() {
    for (text, cause) in [
        ("```yaml\nopenapi: 3.1.0\n```", "Markdown fence"),
        ("openapi:\u{a0}3.1.0\npaths: {}", "no-break spaces"),
        ("a:\n\tb: 1", "tab"),
    ] {
        Project::of_spec(text)
            .run("check openapi.yaml")
            .exits(2)
            .says(cause);
    }
}
