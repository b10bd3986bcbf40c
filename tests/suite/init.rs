//! Running without a catalog, and drafting one.

use crate::support::legacy::*;

#[test]
fn without_a_catalog_departures_from_the_prevailing_envelope_are_found() {
    let (usual, odd) = (response(ENVELOPE), response("{ properties: { oops: {} } }"));
    let project = Project::new(&[(
        "openapi.yaml",
        &spec(
            "3.1.0",
            &[("400", &usual), ("404", &usual), ("409", &odd)],
            "",
        ),
    )]);
    let ran = project
        .run("check --format json")
        .exits(1)
        .says("2 of its 3 error bodies: `code` and `message`")
        .says("errlint init");
    assert_eq!(
        (ran.report().places(), ran.stderr.lines().count()),
        (vec!["envelope-mismatch openapi.yaml:10".to_owned()], 1)
    );
    project.write(
        "openapi.yaml",
        spec("3.1.0", &[("400", &usual), ("409", &odd)], ""),
    );
    project.run("check").exits(0).says("no envelope prevails");
}

#[test]
fn a_draft_from_each_fixture_has_its_slugs_and_passes() {
    for name in CONTRACTS {
        let project = Project::copy_of(&fixture(name).join("clean"));
        let real = yaml(&project.read("errors.yaml"));
        project
            .run("init")
            .exits(2)
            .says("errors.yaml already exists");
        project
            .run("init --force")
            .exits(0)
            .says("next: errlint check");
        let drafted = yaml(&project.read("errors.yaml"));
        // A vocabulary gives no statuses, and none is invented.
        let expected = pairings(&real).into_iter().map(|pair| {
            if name == "flat-optional-code" {
                pair.split(' ').next().unwrap().to_owned()
            } else {
                pair
            }
        });
        assert_eq!(pairings(&drafted), expected.collect::<Vec<_>>());
        for key in ["slug", "slug_format", "preset", "retryable"] {
            assert_eq!(
                drafted["envelope"][key], real["envelope"][key],
                "{name}: {key}"
            );
        }
        assert_eq!(drafted["slug_case"], real["slug_case"]);
        project.run("check").exits(0);
    }
}

fn from(name: &str, content: impl AsRef<[u8]>) -> serde_json::Value {
    let project = Project::new(&[]);
    project.write(name, content);
    draft(&project.path, &format!("--from {name}"))
}

#[test]
fn pages_of_every_layout_give_the_same_errors() {
    for (name, page) in [
        (
            "a.md",
            "| Code | HTTP |\n|--|--|\n| `bad_key` | 401 Unauthorized |\n| [busy](#busy) | 502 / 503 |\n\n| Header | Meaning |\n|--|--|\n| `Retry-After` | Wait |",
        ),
        (
            "b.md",
            "## 401 Unauthorized\n- `bad_key`: The key is wrong.\n## Gateway errors (502, 503)\n- `busy` — Try later.\n## Fields\n- `request_id`: Quote it.",
        ),
        (
            "c.md",
            "# Errors\n## `bad_key`\n**Status:** 401\n\n- `key_hint`: an extra field\n### Cause\nWrong.\n## busy\n| Status | 502, 503 |\n|--|--|\n## Support",
        ),
        (
            "d.txt",
            "API\n\n401 — Unauthorized\n\nCode Meaning\nbad_key The key is wrong.\n\n502 / 503\n\nCode Meaning\nbusy Try later.\n",
        ),
        (
            "e.txt",
            "Status\tError code\tDescription\n401\tbad_key\tThe key is wrong.\n502, 503\tbusy\tTry later.\n",
        ),
        (
            "f.txt",
            "bad_key (401)\nThe key is wrong.\n\nbusy (502, 503)\nTry later.\n\npython\nimport x\n",
        ),
        (
            "plain.txt",
            "bad_key\nThe key is wrong.\n401 Unauthorized\nbusy\nTry later.\nHTTP status 502 / 503\n",
        ),
        (
            "topics.md",
            "## Errors\n- `bad_key` (401): No.\n- `busy` (502, 503): Wait.\n## Webhooks\n| Type | Meaning |\n|-|-|\n| `invoice.paid` | Paid |",
        ),
        (
            "g.csv",
            "Our errors;;\n;;\nERROR CODE;Http Status;Notes\nbad_key;401.0;\"a; b\"\n;;\nbusy;502/503;\nTotal;903;\n",
        ),
        ("h.tsv", "bad_key\t401\nbusy\t502, 503\n"),
        (
            "i.json",
            r#"{ "version": 1, "errors": [{ "code": "bad_key", "httpStatus": 401 }, { "code": "busy", "httpStatus": [502, 503] }] }"#,
        ),
        (
            "j.yaml",
            "1001: { name: bad_key, http_code: 401 }\n1002: { name: busy, http_code: [502, 503] }",
        ),
        ("k.yaml", "bad_key: 401\nbusy: [502, 503]"),
        (
            "l.yaml",
            "bad_key: { status: 401, message: No. }\nbusy: { status: [502, 503] }",
        ),
    ] {
        assert_eq!(
            pairings(&from(name, page)),
            ["bad_key 401", "busy [502,503]"],
            "{name}"
        );
    }
}

#[test]
fn texts_retry_answers_and_the_sample_body_are_kept() {
    let page = "```json\n{ \"error\": { \"type\": \"urn:e:gone\", \"text\": \"x\" } }\n```\n\n|Slug|Status|Retry?|Title|Cause|Fix|\n|-|-|-|-|-|-|\n|gone|409|Do not retry|Gone: yes|It went.|Stop.|\n|busy|409|Yes||||\n";
    let catalog = from("page.md", page);
    assert_eq!(
        catalog["errors"]["gone"],
        yaml("{ status: 409, retryable: false, title: 'Gone: yes', cause: It went., fix: Stop. }")
    );
    assert_eq!(
        (
            text(&catalog["statuses"]["409"]["retryable"]),
            text(&catalog["envelope"]["slug"]),
            text(&catalog["envelope"]["slug_format"])
        ),
        ("varies", "error.type", "urn:e:{slug}")
    );
}

#[test]
fn a_sheet_in_another_encoding_keeps_its_accents() {
    let sheet = "slug,status,title\r\nbad_key,401,Clé refusée\r\n";
    let utf16: Vec<u8> = format!("\u{feff}{sheet}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for saved in [
        encoding_rs::WINDOWS_1252.encode(sheet).0.into_owned(),
        utf16,
    ] {
        assert_eq!(
            from("a.CSV", saved)["errors"]["bad_key"]["title"],
            "Clé refusée"
        );
    }
}

#[test]
fn rows_that_cannot_be_placed_and_repeats_are_reported() {
    let project = Project::new(&[
        (
            "a.csv",
            "code,status\nbad_key,401\n,404\nbad_key,403\nodd_one,soon\n",
        ),
        ("b.md", "Nothing here."),
    ]);
    let ran = project
        .run("init --from a.csv")
        .exits(0)
        .says("a.csv:3: this row was left out")
        .says("a.csv:4: `bad_key` is listed twice");
    ran.says("a.csv:5: `soon` is not an error status");
    assert_eq!(
        pairings(&yaml(&project.read("errors.yaml"))),
        ["bad_key 401", "odd_one"]
    );
    project
        .run("init --from b.md --output -")
        .exits(2)
        .says("found no errors in b.md");
}

#[test]
fn specs_fill_in_what_the_page_lacks() {
    let project = Project::of_spec(&spec(
        "3.1.0",
        &[
            ("404", &response(&naming("not_found"))),
            ("409", &response(&naming("conflict"))),
        ],
        "",
    ));
    project.write("page.csv", "code,title\nnot_found,Missing\n");
    let catalog = draft(&project.path, "openapi.yaml --from page.csv");
    assert_eq!(
        (
            pairings(&catalog),
            text(&catalog["errors"]["not_found"]["title"])
        ),
        (
            vec!["conflict 409".to_owned(), "not_found 404".to_owned()],
            "Missing"
        )
    );
}

#[test]
fn one_unusual_retry_answer_stays_with_its_error() {
    let catalog = from(
        "a.csv",
        "code,status,retryable,SOAP prefix\nbad_x,400,Yes,Client\n",
    );
    assert_eq!(
        (
            &catalog["errors"]["bad_x"],
            text(&catalog["statuses"]["400"]["retryable"])
        ),
        (&yaml("{ status: 400, retryable: true }"), "varies")
    );
}

#[test]
fn a_catalog_without_its_first_line_is_named() {
    Project::new(&[
        ("errors.yaml", &CATALOG.replace("errlint: 1", "")),
        ("openapi.yaml", "openapi: 3.1.0"),
    ])
    .run("check")
    .says("lacks the line `errlint: 1`");
}

#[test]
fn a_guessed_code_page_is_mentioned() {
    let project = Project::new(&[]);
    project.write("a.csv", b"code,title\nbad_key,\xcd\xe5\xec\xee\n");
    project
        .run("init --from a.csv")
        .exits(0)
        .says("was read as Windows-1252");
}

#[test]
fn a_repeated_success_body_and_an_optional_wrapper_do_not_mislead() {
    let pet = response("{ $ref: '#/x-pet' }");
    let spring = spec(
        "3.1.0",
        &[
            ("201", &pet),
            ("400", &pet),
            ("404", &pet),
            ("500", &response(ENVELOPE)),
        ],
        "x-pet: { properties: { name: {} } }",
    );
    assert!(
        Project::new(&[("openapi.yaml", &spring)])
            .check()
            .uses()
            .iter()
            .eq([
                "envelope-mismatch GET /a 400",
                "envelope-mismatch GET /a 404"
            ])
    );
    let fast = response(
        "{ properties: { detail: { type: array, items: { required: [type], properties: { type: { type: string } } } } } }",
    );
    Project::new(&[("openapi.yaml", &spec("3.1.0", &[("422", &fast)], ""))])
        .check()
        .is_clean();
}

#[test]
fn a_spec_never_departs_from_its_own_only_envelope() {
    let nullable = response("{ properties: { error: { type: string, nullable: true } } }");
    Project::new(&[("openapi.yaml", &spec("3.0.3", &[("400", &nullable)], ""))])
        .check()
        .is_clean();
    let xml = nullable.replace("json", "xml");
    Project::new(&[(
        "openapi.yaml",
        &spec(
            "3.0.3",
            &[("400", &nullable), ("404", &xml), ("409", &xml)],
            "",
        ),
    )])
    .run("check")
    .exits(0)
    .says("no envelope prevails");
}
