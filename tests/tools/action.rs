//! The GitHub Action.

use serde_json::{Value, json};

use crate::support::*;

/// A folder's name that a careless script would take for an option, two words and a command.
const NASTY_FOLDER: &str = "-a b; $(touch pwned)";

fn action() -> Value {
    yaml(read(&repository().join("action.yml")))
}

/// `clean` has no findings, and [`NASTY_FOLDER`] has some.
fn project() -> Project {
    let project = Project::copy_of(&fixture("problem-details"));
    project.rename("drifted", NASTY_FOLDER);
    project
}

/// Runs the action's last step as GitHub does, with these inputs and the defaults of the others.
fn run_action(project: &Project, inputs: &Value) -> Ran {
    let action = action();
    let step = list(&action["runs"]["steps"]).last().unwrap();
    let mut shell = project
        .program("bash")
        .args(["-eo", "pipefail", "-c", string(&step["run"])])
        .env("PATH", path_with_errlint())
        .env("GITHUB_STEP_SUMMARY", "summary.md");
    for (variable, expression) in step["env"].as_object().unwrap() {
        let name = string(expression)
            .trim_start_matches("${{ inputs.")
            .trim_end_matches(" }}");
        let value = inputs
            .get(name)
            .unwrap_or(&action["inputs"][name]["default"]);
        // An input with no default is empty.
        shell = shell.env(variable, value.as_str().unwrap_or(""));
    }
    shell.run()
}

#[test]
#[ignore = "needs the tools"]
fn no_input_is_pasted_into_a_script() {
    let action = action();
    let scripts: Vec<&str> = list(&action["runs"]["steps"])
        .iter()
        .filter_map(|step| step["run"].as_str())
        .collect();

    assert_ne!(scripts, NONE);
    for script in scripts {
        assert_lacks(script, "${{");
    }
}

#[test]
#[ignore = "needs the tools"]
fn the_action_passes_its_inputs_as_data() {
    let project = project();
    run_action(&project, &json!({ "paths": "clean" })).exits(0);

    let inputs = json!({ "paths": format!("clean\n{NASTY_FOLDER}\n"), "sarif": "out.sarif" });
    run_action(&project, &inputs)
        .exits(1)
        .stdout_has("::error file=-a b;");
    assert_contains(&project.read("summary.md"), "status-mismatch");
    assert_contains(&project.read("out.sarif"), r#""ruleId":"status-mismatch""#);

    run_action(&project, &json!({ "against": "`touch pwned`" })).exits(2);
    assert!(
        !project.path.join("pwned").exists(),
        "an input was run as a command"
    );
}

#[test]
#[ignore = "needs the tools"]
fn the_action_leaves_accepted_findings_out_of_sarif() {
    let project = project();
    project.run("check --update-baseline").exits(0);

    run_action(&project, &json!({ "sarif": "out.sarif" })).exits(0);

    assert_contains(&project.read("out.sarif"), r#""results":[]"#);
}
