//! What `export` writes, in the tools that it is written for.

use crate::support::*;
use crate::{node, script, slow_program};

/// The folders of [`with_exports`].
fn folders() -> Vec<&'static str> {
    CONTRACTS.into_iter().chain(["awkward", "bare"]).collect()
}

fn in_each_folder(file: &str) -> Vec<String> {
    let folders = folders().into_iter();
    folders.map(|folder| format!("{folder}/{file}")).collect()
}

/// Each catalog in a folder of its own, with its exports.
fn with_exports() -> Project {
    let project = Project::new()
        .with("awkward/errors.yaml", AWKWARD_CATALOG)
        .with(
            "bare/errors.yaml",
            joined("errlint: 1", "envelope: jsonapi"),
        );
    for name in CONTRACTS {
        let catalog = read(&fixture(name).join("clean/errors.yaml"));
        project.write(&format!("{name}/errors.yaml"), catalog);
    }
    for folder in folders() {
        project
            .run_in(folder, "export openapi --output components.json")
            .exits(0);
        project
            .run_in(folder, "export typescript --output errors.ts")
            .exits(0);
        project
            .run_in(folder, "export python --output errors.py")
            .exits(0);
    }
    project
}

#[test]
#[ignore = "needs the tools"]
fn components_pass_redocly() {
    let settings = r"
        rules:
          struct: error
          no-unresolved-refs: error
          no-invalid-media-type-examples:
            severity: error
            allowAdditionalProperties: true
    ";
    let project = with_exports().with("redocly.yaml", settings);

    for version in ["3.0", "3.1"] {
        for folder in folders() {
            let export =
                format!("export openapi --openapi-version {version} --output components.json");
            project.run_in(folder, &export).exits(0);
            let components = project.read(&format!("{folder}/components.json"));
            let spec = spec_that_uses(&serde_json::from_str(&components).unwrap());
            project.write(&format!("{folder}/openapi.json"), spec);
        }

        slow_program(&project, tool("node_modules/.bin/redocly"))
            .env("REDOCLY_TELEMETRY", "off")
            .env("REDOCLY_SUPPRESS_UPDATE_NOTICE", "true")
            .words("lint")
            .args(in_each_folder("openapi.json"))
            .run()
            .exits(0);
    }
}

const USE_IN_TYPESCRIPT: &str = r#"
    import { hasSlug, isKnownError } from "./flat-with-extras/errors";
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
    let project = with_exports().with("use.ts", USE_IN_TYPESCRIPT);

    slow_program(&project, tool("node_modules/.bin/tsc"))
        .words("--strict --noUnusedLocals --noUncheckedIndexedAccess")
        .words("--target es2020 --module commonjs use.ts")
        .args(in_each_folder("errors.ts"))
        .run()
        .exits(0);

    node(&project, "client.cjs")
        .args(folders())
        .run()
        .exits(0)
        .stdout_has("104 bodies");
}

#[test]
#[ignore = "needs the tools"]
fn python_passes_mypy_strictly_and_runs() {
    let project = with_exports();

    for file in in_each_folder("errors.py") {
        slow_program(&project, tool("venv/bin/mypy"))
            .args(["--strict", &file])
            .run()
            .exits(0);
    }

    slow_program(&project, tool("venv/bin/python"))
        .args([script("client.py")])
        .args(folders())
        .run()
        .exits(0)
        .stdout_has("104 bodies");
}

#[test]
#[ignore = "needs the tools"]
fn the_page_works_in_chromium() {
    let project = Project::new().with("errors.yaml", AWKWARD_CATALOG);
    project
        .run("export html --output errors.html --title </title><script>window.pwned=1</script>")
        .exits(0);

    node(&project, "page.cjs")
        .run()
        .exits(0)
        .stdout_has("page ok");
}
