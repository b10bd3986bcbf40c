//! Under `--against` each contract is compared, or is new, or makes the exit status 2.

use serde_json::json;

use crate::support::legacy::*;

fn spec_of(title: &str, slug: &str) -> String {
    spec("3.1.0", &[("404", &response(&naming(slug)))], "")
        .replace("title: T", &format!("title: {title}"))
        .replace("/a:", &format!("/{title}:"))
}

fn committed(files: &[(&str, &str)]) -> Project {
    let project = Project::new(files);
    project.commit();
    project
}

#[test]
fn the_summary_lists_what_was_compared_and_what_is_new() {
    let project = committed(&[("pets.yaml", &spec_of("pets", "no_pet"))]);
    project.write("toys.yaml", spec_of("toys", "no_toy"));

    let summary = &project.report("check --against HEAD").0["summary"];
    assert_eq!(
        (&summary["compared"], &summary["not_compared"]),
        (&json!(["pets.yaml"]), &json!(["toys.yaml"]))
    );
    project
        .run("check --against HEAD")
        .exits(0)
        .says("Compared pets.yaml with its older version; toys.yaml is new.");
    project
        .run("check toys.yaml --against HEAD")
        .exits(0)
        .says("Compared nothing: toys.yaml is new.");
    assert_eq!(
        project.report("diff HEAD:pets.yaml pets.yaml").0["summary"]["compared"],
        json!(["pets.yaml"])
    );
}

#[test]
fn a_contract_that_git_does_not_hold_exits_2() {
    let project = committed(&[
        (".gitignore", "out\n"),
        ("out/openapi.yaml", &spec_of("pets", "not_found")),
    ]);
    project
        .run("check --against HEAD")
        .exits(2)
        .says("git ignores it")
        .says("`--against OLD_SPEC`");

    let piped = project.read("out/openapi.yaml");
    Ran::of(
        &mut errlint(&project.path, "check - --against HEAD"),
        piped.as_bytes(),
    )
    .exits(2)
    .says("`--against OLD_SPEC`");

    project.write("out/errors.yaml", CATALOG);
    project
        .run("check --against HEAD")
        .exits(2)
        .says("cannot compare out/errors.yaml: git ignores it");
}

#[test]
fn an_ignored_spec_is_no_obstacle_where_a_catalog_is_the_contract() {
    let project = committed(&[
        (".gitignore", "out\n"),
        ("errors.yaml", CATALOG),
        ("out/openapi.yaml", &spec_of("pets", "not_found")),
    ]);

    project
        .run("check --against HEAD")
        .exits(0)
        .says("out/openapi.yaml was not compared, since it is not in git");
    assert_eq!(
        project.report("check --against HEAD").0["summary"]["compared"],
        json!(["errors.yaml"])
    );

    let piped = project.read("out/openapi.yaml");
    let ran = Ran::of(
        &mut errlint(&project.path, "check - --against HEAD"),
        piped.as_bytes(),
    );
    ran.exits(0).says("<stdin> was not compared");
}

#[test]
fn an_ignored_spec_is_compared_with_an_older_file() {
    let project = Project::new(&[
        ("old.yaml", &spec_of("pets", "no_pet")),
        ("openapi.yaml", &spec_of("pets", "gone")),
    ]);
    for command in [
        "check openapi.yaml --against old.yaml",
        "check --against old.yaml",
    ] {
        assert_eq!(
            project.report(command).rules(),
            ["slug-added", "slug-removed"],
            "{command}"
        );
    }
}

#[test]
fn an_ignored_part_of_a_spec_exits_2() {
    let root = spec("3.1.0", &[("404", "{ $ref: out/missing.yaml }")], "");
    let project = committed(&[
        (".gitignore", "out\n"),
        ("openapi.yaml", &root),
        ("out/missing.yaml", &response(&naming("gone"))),
    ]);

    assert_eq!(
        project.report("check --against HEAD").places(),
        ["invalid-document out/missing.yaml:1"]
    );
}

#[test]
fn mending_a_reference_that_was_broken_passes_with_a_remark() {
    let project = committed(&[(
        "openapi.yaml",
        &spec("3.1.0", &[("404", "{ $ref: missing.yaml }")], ""),
    )]);
    project.write("missing.yaml", response(&naming("gone")));

    project
        .run("check --against HEAD")
        .exits(0)
        .says("not compared: `missing.yaml` led nowhere in the older spec");
}

#[test]
fn a_file_that_was_something_else_is_not_new() {
    let project = committed(&[
        ("errors.yaml", "c2NyYW1ibGVk"),
        ("openapi.yaml", &spec_of("pets", "not_found")),
    ]);
    project.write("errors.yaml", CATALOG);

    project
        .run("check --against HEAD")
        .exits(2)
        .says("at HEAD that file is no catalog");
}

#[test]
fn adding_a_catalog_does_not_hide_a_removed_slug() {
    let project = committed(&[("openapi.yaml", &spec_of("pets", "no_pet"))]);
    project.write("errors.yaml", CATALOG);
    project.write("openapi.yaml", spec_of("pets", "not_found"));

    assert_eq!(
        project
            .report("check --against HEAD")
            .of("slug-removed")
            .len(),
        1
    );
}

#[test]
fn a_deleted_or_emptied_spec_is_an_error() {
    for settings in ["rules: {}", "apis: [{ specs: [pets.yaml, api/toys.yaml] }]"] {
        let project = committed(&[
            ("pets.yaml", &spec_of("pets", "no_pet")),
            ("api/toys.yaml", &spec_of("toys", "no_toy")),
            (".errlint.yaml", settings),
        ]);
        project.write(".errlint.yaml", settings.replace(", api/toys.yaml", ""));
        project.write("api/toys.yaml", "");
        project
            .run("check --against HEAD")
            .exits(1)
            .says("the spec api/toys.yaml was deleted, with its 1 slug");

        project.git("rm -qf api/toys.yaml");
        assert_eq!(
            project.report("check --against HEAD").places(),
            ["slug-removed HEAD:api/toys.yaml:1"]
        );
        project.run("check pets.yaml --against HEAD").exits(0);
    }
}

#[test]
fn a_deleted_catalog_is_seen_in_any_encoding() {
    let marked = format!("\u{feff}{CATALOG}");
    for saved in [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ] {
        let project = Project::new(&[("openapi.yaml", &spec_of("pets", "not_found"))]);
        project.write("errors.yaml", saved);
        project.commit();
        project.git("rm -q errors.yaml");

        project
            .run("check --against HEAD")
            .exits(1)
            .says("the catalog errors.yaml was deleted, with its 2 slugs");
    }
}

#[test]
fn a_partial_clone_is_asked_only_for_what_may_have_been_a_contract() {
    let project = committed(&[
        ("pets.yaml", &spec_of("pets", "no_pet")),
        ("toys.yaml", &spec_of("toys", "no_toy")),
        ("package.json", "{}"),
    ]);
    project.git("config uploadpack.allowFilter true");
    let check_a_clone = |name: &str| {
        project.commit();
        let clones = Project::new(&[]);
        let url = format!("file://{}", project.path.display());
        clones
            .command("git", &["clone", "-q", "--filter=blob:none", &url, name])
            .exits(0);
        run_in(&clones.path.join(name), "check --against HEAD^")
    };

    project.write("package.json", "{ \"private\": true }");
    check_a_clone("changed").exits(0);

    project.git("rm -q toys.yaml");
    check_a_clone("deleted")
        .exits(2)
        .says("cannot read toys.yaml at HEAD^: this partial clone");
}

fn returning(responses: &[(&str, &str)]) -> String {
    let responses: Vec<(&str, String)> = responses
        .iter()
        .map(|(key, schema)| (*key, response(schema)))
        .collect();
    spec(
        "3.1.0",
        &responses
            .iter()
            .map(|(key, response)| (*key, response.as_str()))
            .collect::<Vec<_>>(),
        "",
    )
}

#[test]
fn a_catalogued_error_that_leaves_the_spec_is_a_warning() {
    let missing = ("404", &*naming("not_found"));
    let project = committed(&[
        ("errors.yaml", CATALOG),
        (
            "openapi.yaml",
            &returning(&[missing, ("409", &naming("conflict"))]),
        ),
    ]);
    let dropped = |spec: String| {
        project.write("openapi.yaml", spec);
        let report = project.report("check openapi.yaml --against HEAD");
        let described = |finding: &&serde_json::Value| {
            format!("{} {}", text(&finding["severity"]), text(&finding["slug"]))
        };
        report
            .of("slug-dropped")
            .iter()
            .map(described)
            .collect::<Vec<_>>()
    };

    assert_eq!(dropped(returning(&[missing])), ["warning conflict"]);
    assert_eq!(
        dropped(returning(&[missing]).replace("1.0.0", "2.0.0")),
        ["info conflict"]
    );
    // An open response may still return it, and a misplaced slug has its own finding.
    assert_eq!(dropped(returning(&[missing, ("409", ENVELOPE)])), [""; 0]);
    assert_eq!(
        dropped(returning(&[missing, ("410", &naming("conflict"))])),
        [""; 0]
    );
}

#[test]
fn a_deleted_spec_drops_the_errors_that_no_other_spec_took_over() {
    let conflict = returning(&[("409", &naming("conflict"))]);
    let project = committed(&[
        ("errors.yaml", CATALOG),
        ("a.yaml", &spec_of("pets", "not_found")),
        ("b.yaml", &conflict),
    ]);
    project.git("rm -q b.yaml");
    assert_eq!(
        project.report("check --against HEAD").rules(),
        ["slug-dropped", "slug-unused"]
    );

    project.write(
        "a.yaml",
        returning(&[("404", &naming("not_found")), ("409", &naming("conflict"))]),
    );
    project.report("check --against HEAD").is_clean();
}

const LABS_ARE_EXEMPT: &str =
    "ignore: [{ rule: stability, match: [/labs/**], reason: They are experimental. }]";

/// `/a` returns `not_found`, and `/labs/a` that and `conflict`.
fn with_labs() -> String {
    let labs = returning(&[("404", &naming("not_found")), ("409", &naming("conflict"))])
        .replace("/a:", "/labs/a:");
    returning(&[("404", &naming("not_found"))]) + labs.split("paths:\n").nth(1).unwrap()
}

#[test]
fn a_suppression_by_match_covers_the_slugs_that_only_those_operations_return() {
    for with_catalog in [true, false] {
        for (was, now, status) in [
            ("conflict", "clash", 0),
            ("409", "422", 0),
            ("not_found", "missing", 1),
            ("404", "410", 1),
        ] {
            let project = Project::new(&[
                ("openapi.yaml", &with_labs()),
                (".errlint.yaml", LABS_ARE_EXEMPT),
            ]);
            if with_catalog {
                project.write("errors.yaml", CATALOG);
            }
            project.commit();
            project.write("openapi.yaml", with_labs().replace(was, now));
            if with_catalog {
                project.replace("errors.yaml", was, now);
            }

            project
                .run("check --against HEAD --fail-on info")
                .exits(status);
        }
    }
}

#[test]
fn without_a_spec_an_errors_own_scope_decides() {
    for (only, status) in [("[GET /labs/a]", 0), ("[/labs/**, /a]", 1), ("[]", 1)] {
        let old = format!("{CATALOG}  not_ready: {{ status: 409, only: {only} }}\n");
        let project = Project::new(&[
            ("old.yaml", &old),
            ("new.yaml", CATALOG),
            (".errlint.yaml", LABS_ARE_EXEMPT),
        ]);

        project.run("diff old.yaml new.yaml").exits(status);
    }
}

#[test]
fn a_catalog_that_no_spec_of_the_run_uses_is_compared_too() {
    let project = committed(&[
        ("pets/openapi.yaml", &spec_of("pets", "no_pet")),
        ("toys/errors.yaml", CATALOG),
    ]);
    project.replace("toys/errors.yaml", "  conflict: { status: 409 }\n", "");

    assert_eq!(
        project.report("check --against HEAD").places(),
        ["slug-removed toys/errors.yaml:8"]
    );
    project.run("check pets --against HEAD").exits(0);
}

#[test]
fn a_spec_that_is_given_another_catalog_is_compared_itself() {
    let settings = "apis: [{ specs: [openapi.yaml], catalog: one.yaml }]";
    let project = committed(&[
        ("openapi.yaml", &spec_of("pets", "no_pet")),
        ("one.yaml", &CATALOG.replace("not_found", "no_pet")),
        ("two.yaml", CATALOG),
        (".errlint.yaml", settings),
    ]);
    project.write(".errlint.yaml", settings.replace("one", "two"));
    project.write("openapi.yaml", spec_of("pets", "not_found"));

    project
        .run("check --against HEAD")
        .exits(1)
        .says("`no_pet` was removed");
}

#[test]
fn the_only_spec_of_a_nested_clone_or_a_submodule_cannot_go_unseen() {
    let project = committed(&[("pets.yaml", &spec_of("pets", "no_pet"))]);
    project.write("toys/openapi.yaml", spec_of("toys", "no_toy"));
    for arguments in [
        "-C toys init -q",
        "-C toys add -A",
        "-C toys commit -qm first",
    ] {
        project.git(arguments);
    }
    project.git("-C toys rm -q openapi.yaml");
    project
        .run("check --against HEAD")
        .exits(1)
        .says("the spec toys/openapi.yaml was deleted");

    project.git("-C toys reset -q --hard");
    for arguments in [
        "submodule -q add ./toys toys",
        "submodule -q absorbgitdirs",
        "commit -qm second",
        "rm -q toys",
    ] {
        project.git(arguments);
    }
    project
        .run("check --against HEAD")
        .exits(1)
        .says("the spec toys/openapi.yaml was deleted");
}

#[test]
fn a_git_lfs_pointer_is_neither_passed_over_nor_deleted() {
    let pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n";
    let project = committed(&[
        ("pets.yaml", &spec_of("pets", "no_pet")),
        ("toys.yaml", &spec_of("toys", "no_toy")),
        ("data.json", pointer),
    ]);
    project.run("check --against HEAD").exits(0);

    project.write("toys.yaml", pointer);
    project
        .run("check --against HEAD")
        .exits(2)
        .says("cannot read toys.yaml: it is only a Git LFS pointer");

    project.write("errors.yaml", pointer);
    project
        .run("check pets.yaml")
        .exits(2)
        .says("cannot read errors.yaml: it is only a Git LFS pointer");

    project.write("api/openapi.yaml", pointer);
    project
        .run("check")
        .exits(2)
        .says("cannot read api/openapi.yaml: it is only a Git LFS pointer");
}

#[test]
fn a_contract_that_was_broken_is_not_blamed_on_today() {
    let project = committed(&[("openapi.yaml", &(spec_of("pets", "no_pet") + "x: ["))]);
    project.write("openapi.yaml", spec_of("pets", "no_pet"));

    project
        .run("check --against HEAD")
        .exits(2)
        .says("It was invalid at HEAD");
}

#[cfg(unix)]
#[test]
fn a_linked_spec_keeps_the_catalog_beside_its_link() {
    let project = Project::new(&[
        ("build/openapi.yaml", &spec_of("pets", "not_found")),
        ("api/errors.yaml", CATALOG),
    ]);
    std::os::unix::fs::symlink(
        "../build/openapi.yaml",
        project.path.join("api/openapi.yaml"),
    )
    .unwrap();
    project.commit();
    project.write(
        "build/openapi.yaml",
        returning(&[("409", &naming("conflict"))]),
    );

    assert_eq!(
        project
            .report("check api/openapi.yaml --against HEAD")
            .rules(),
        ["slug-dropped"]
    );
}
