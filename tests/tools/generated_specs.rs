//! The FastAPI recipe of `docs/generated-specs.md`, run with FastAPI itself.

use crate::slow_program;
use crate::support::*;

/// The page's first code block in this language that starts with these words.
#[track_caller]
fn block_of(language: &str, start: &str) -> String {
    let page = read(&repository().join("docs/generated-specs.md"));
    let (_, rest) = page.split_once(&format!("```{language}\n{start}")).unwrap();
    let (rest_of_block, _) = rest.split_once("```").unwrap();
    format!("{start}{rest_of_block}")
}

fn run_script(project: &Project, script: &str) -> Ran {
    let path = format!("{}:{}", tool("venv/bin"), path_with_errlint());
    slow_program(project, "sh")
        .env("PATH", path)
        .env("PYTHONDONTWRITEBYTECODE", "1")
        .args(["-ec", script])
        .run()
}

#[test]
#[ignore = "needs the tools"]
fn the_fastapi_recipe_passes_and_catches_a_renamed_slug() {
    let project = Project::new()
        .with(".errlint.yaml", block_of("yaml", "# .errlint.yaml"))
        .with("main.py", block_of("python", "# main.py"))
        .with("errors.yaml", block_of("yaml", "# errors.yaml"))
        .with(".gitignore", "build/")
        .committed();
    project.git("update-ref refs/remotes/origin/main HEAD");
    let build_and_check = block_of("sh", "mkdir -p build\npython -c");
    let gate = block_of("sh", "errlint check --against");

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
