//! The FastAPI recipe of `docs/generated-specs.md`, run with FastAPI itself.

use crate::support::*;
use crate::{block_of, run_script};

const PAGE: &str = "docs/generated-specs.md";

#[test]
#[ignore = "needs the tools"]
fn the_fastapi_recipe_passes_and_catches_a_renamed_slug() {
    let project = Project::new()
        .with(".errlint.yaml", block_of(PAGE, "yaml", "# .errlint.yaml"))
        .with("main.py", block_of(PAGE, "python", "# main.py"))
        .with("errors.yaml", block_of(PAGE, "yaml", "# errors.yaml"))
        .with(".gitignore", "build/")
        .committed();
    project.git("update-ref refs/remotes/origin/main HEAD");
    let build_and_check = block_of(PAGE, "sh", "mkdir -p build\npython -c");
    let gate = block_of(PAGE, "sh", "errlint check --against");

    run_script(&project, &build_and_check)
        .exits(0)
        .stdout_has("No findings");
    run_script(&project, &gate).exits(0);

    let renamed = project
        .read("main.py")
        .replace("book_not_found", "no_such_book");
    project.write("main.py", renamed);
    run_script(&project, &build_and_check)
        .exits(1)
        .stdout_has("slug-unknown")
        .stdout_has("the code that generates it");

    project.replace("errors.yaml", "book_not_found", "no_such_book");
    run_script(&project, &build_and_check).exits(0);
    run_script(&project, &gate)
        .exits(1)
        .stdout_has("slug-removed");
}
