//! What happens only on a terminal, and in a real editor.

use crate::support::legacy::*;

/// Runs a shell command on a pseudo-terminal, with `$0` as errlint.
fn on_terminal(project: &Project, script: &str) -> String {
    let spawn = "import pty, sys; pty.spawn(['env', '-u', 'NO_COLOR', 'TERM=xterm', 'sh', '-c', *sys.argv[1:]])";
    project
        .command("python3", &["-c", spawn, script, BINARY])
        .exits(0)
        .stdout
}

#[test]
#[ignore = "needs the tools"]
fn colour_is_for_terminals_without_no_color() {
    let project = Project::copy_of(&fixture("problem-details/drifted"));
    assert!(on_terminal(&project, "\"$0\" check").contains("\u{1b}[1;31merror"));
    for script in [
        "NO_COLOR=1 \"$0\" check",
        "\"$0\" check | cat",
        "\"$0\" check --output out && cat out",
    ] {
        assert!(
            !on_terminal(&project, script).contains('\u{1b}'),
            "{script}"
        );
    }
}

#[test]
#[ignore = "needs the tools"]
fn a_slow_run_shows_progress_only_on_a_terminal() {
    let project = Project::new(&[]);
    let slow = "rm -f a b; mkfifo a b; (sleep 2; echo 'openapi: 3.1.0' > a; sleep 1; echo 'openapi: 3.1.0' > b) & \"$0\" check a b";
    assert!(on_terminal(&project, slow).contains("1/2 files"));
    assert!(!on_terminal(&project, &format!("{slow} 2>&1 | cat")).contains("1/2 files"));
}

#[test]
#[ignore = "needs the tools"]
fn neovim_shows_and_clears_a_finding() {
    let project = Project::copy_of(&fixture("problem-details/drifted"));
    let (binary, script) = (
        format!("ERRLINT={BINARY}"),
        format!(
            "luafile {}",
            repository().join("tests/tools/editor.lua").display()
        ),
    );
    let ran = project.command(
        "env",
        &[
            &binary,
            "timeout",
            "120",
            "nvim",
            "--headless",
            "--clean",
            "-n",
            "openapi.yaml",
            "-c",
            &script,
            "-c",
            "qa!",
        ],
    );
    ran.exits(0)
        .says("before: status-mismatch envelope-media-type\nafter: envelope-media-type\n");
}
