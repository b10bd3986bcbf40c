//! How an entry is written, and which files it reads.

use crate::support::*;

#[test]
fn each_mistake_in_an_entry_is_shown_at_its_line() {
    let catalog = r"
        errlint: 1
        envelope: rfc9457
        sources:
          - docs/errors.md # planted: invalid-document
          - files: 'src/[a' # planted: invalid-document
          - files: [] # planted: invalid-document
          - files: errors.py
            pattern: '(?P<slug>\w+' # planted: invalid-document
          - files: errors.py
            pattern: '(\w+)' # planted: invalid-document
          - files: errors.py
            pattern: '(?P<slug>\w+) (?P<stauts>\d+)' # planted: invalid-document
            case: snake # planted: invalid-document
          - files: errors.py
            pattern: '(?P<slug>(?:a{999}){999})' # planted: invalid-document
          - files: errors.md
            case: snake_case # planted: invalid-document
    ";
    let project = Project::new().with("errors.yaml", catalog);

    project
        .run("check errors.yaml --format concise")
        .exits(2)
        .stdout_has("not a usable regular expression: unclosed group")
        .stdout_has("no group named `slug`")
        .stdout_has("unknown group `stauts`")
        .stdout_has("unknown case `snake`")
        .stdout_has("the pattern is too large");
    let report = project.report("check errors.yaml");
    assert_eq!(report.places(), project.planted());
}
