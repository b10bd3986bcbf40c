//! What happens only on a terminal, and in a real editor.

use crate::script;
use crate::support::*;

const ESCAPE: &str = "\u{1b}";

/// Runs a shell script on a pseudo-terminal. All that the terminal shows is then on standard output.
fn on_terminal(project: &Project, script: &str) -> Ran {
    let spawn = r"
        import pty, sys
        pty.spawn(['env', '-u', 'NO_COLOR', 'TERM=xterm', 'sh', '-c', sys.argv[1]])
    ";
    project
        .program("python3")
        .env("PATH", path_with_errlint())
        .args(["-c", &block(spawn), script])
        .run()
        .exits(0)
}

#[test]
#[ignore = "needs the tools"]
fn colour_is_for_terminals_without_no_color() {
    let project = Project::copy_of(&fixture("problem-details/drifted"));

    on_terminal(&project, "errlint check").stdout_has(&format!("{ESCAPE}[1;31merror"));
    for script in [
        "NO_COLOR=1 errlint check",
        "errlint check | cat",
        "errlint check --output out; cat out",
    ] {
        on_terminal(&project, script)
            .stdout_has("error[status-mismatch]")
            .stdout_lacks(ESCAPE);
    }
}

#[test]
#[ignore = "needs the tools"]
fn a_slow_run_shows_progress_only_on_a_terminal() {
    let slow_files = r"
        mkfifo a b
        (sleep 2; echo 'openapi: 3.1.0' > a; sleep 1; echo 'openapi: 3.1.0' > b) &
    ";

    on_terminal(&Project::new(), &joined(slow_files, "errlint check a b")).stdout_has("1/2 files");
    on_terminal(
        &Project::new(),
        &joined(slow_files, "errlint check a b 2>&1 | cat"),
    )
    .stdout_has("No findings")
    .stdout_lacks("1/2 files");
}

#[test]
#[ignore = "needs the tools"]
fn neovim_shows_and_clears_a_finding() {
    let project = Project::copy_of(&fixture("problem-details/drifted"));
    let run_the_script = format!("luafile {}", script("editor.lua").display());

    project
        .program("nvim")
        .env("ERRLINT", BINARY)
        .words("--headless --clean -n openapi.yaml")
        .args(["-c", &run_the_script, "-c", "qa!"])
        .run()
        .exits(0)
        .stdout_has("before: status-mismatch envelope-media-type\nafter: envelope-media-type\n");
}
