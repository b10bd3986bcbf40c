//! What `export` writes, in the tools that it is written for.

use crate::node;
use crate::support::legacy::*;

/// Each catalog in a folder of its name, with a body of each error and one whose slug is unknown.
fn catalogs() -> (Project, Vec<&'static str>) {
    let project = Project::new(&[
        ("awkward/errors.yaml", AWKWARD_CATALOG),
        ("bare/errors.yaml", "errlint: 1\nenvelope: jsonapi\n"),
    ]);
    CONTRACTS.iter().for_each(|name| {
        project.write(
            format!("{name}/errors.yaml"),
            std::fs::read(fixture(name).join("clean/errors.yaml")).unwrap(),
        )
    });
    let names = [&CONTRACTS[..], &["awkward", "bare"]].concat();
    for name in &names {
        for (kind, file) in [
            ("openapi", "components.json"),
            ("typescript", "errors.ts"),
            ("python", "errors.py"),
        ] {
            run_in(
                &project.path.join(name),
                &format!("export {kind} --output {file}"),
            )
            .exits(0);
        }
    }
    (project, names)
}

#[test]
#[ignore = "needs the tools"]
fn components_pass_redocly() {
    let (project, names) = catalogs();
    project.write(
        "redocly.yaml",
        "rules: { struct: error, no-unresolved-refs: error, no-invalid-media-type-examples: { severity: error, allowAdditionalProperties: true } }",
    );
    for version in ["3.0", "3.1"] {
        for name in &names {
            run_in(
                &project.path.join(name),
                &format!("export openapi --openapi-version {version} --output components.json"),
            )
            .exits(0);
            let components =
                serde_json::from_str(&project.read(&format!("{name}/components.json"))).unwrap();
            project.write(
                format!("{name}/openapi.json"),
                user_of_components(&components).to_string(),
            );
        }
        let specs: Vec<String> = names
            .iter()
            .map(|name| format!("{name}/openapi.json"))
            .collect();
        let redocly = tool("node_modules/.bin/redocly");
        let arguments = [
            "REDOCLY_TELEMETRY=off",
            "REDOCLY_SUPPRESS_UPDATE_NOTICE=true",
            &redocly,
            "lint",
        ]
        .into_iter()
        .chain(specs.iter().map(String::as_str));
        project
            .command("env", &arguments.collect::<Vec<_>>())
            .exits(0);
    }
}

const USE_IN_TYPESCRIPT: &str = r#"import { hasSlug, isKnownError } from "./flat-with-extras/errors";
export function limit(body: unknown): number {
  if (hasSlug(body, "rate_limited")) return body.window_seconds;
  // @ts-expect-error only one error has this field
  if (isKnownError(body) && body.limit) return 0;
  return isKnownError(body) && body.error === "rate_limited" ? body.limit : 0;
}
"#;

#[test]
#[ignore = "needs the tools"]
fn typescript_compiles_strictly_and_runs() {
    let (project, names) = catalogs();
    project.write("use.ts", USE_IN_TYPESCRIPT);
    let files: Vec<String> = names
        .iter()
        .map(|name| format!("{name}/errors.ts"))
        .collect();
    let options = [
        "--strict",
        "--noUnusedLocals",
        "--noUncheckedIndexedAccess",
        "--target",
        "es2020",
        "--module",
        "commonjs",
        "use.ts",
    ];
    project
        .command(
            tool("node_modules/.bin/tsc"),
            &options
                .into_iter()
                .chain(files.iter().map(String::as_str))
                .collect::<Vec<_>>(),
        )
        .exits(0);
    node(&project, "client.cjs", &names)
        .exits(0)
        .says("104 bodies");
}

#[test]
#[ignore = "needs the tools"]
fn python_passes_mypy_strictly_and_runs() {
    let (project, names) = catalogs();
    for name in &names {
        project
            .command(
                tool("venv/bin/mypy"),
                &["--strict", &format!("{name}/errors.py")],
            )
            .exits(0);
    }
    let script = repository().join("tests/tools/client.py");
    project
        .command(
            tool("venv/bin/python"),
            &[&[script.to_str().unwrap()], &names[..]].concat(),
        )
        .exits(0)
        .says("104 bodies");
}

#[test]
#[ignore = "needs the tools"]
fn the_page_works_in_chromium() {
    let project = Project::new(&[("errors.yaml", AWKWARD_CATALOG)]);
    project
        .run("export html --output errors.html --title </title><script>window.pwned=1</script>")
        .exits(0);
    node(&project, "page.cjs", &[]).exits(0).says("page ok");
}
