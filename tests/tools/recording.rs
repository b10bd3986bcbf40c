//! `verify` on what real recorders write.

use crate::node;
use crate::support::legacy::*;

#[test]
#[ignore = "needs the tools"]
fn curl_and_playwright_recordings_show_exactly_the_planted_faults() {
    let (project, token) = (
        Project::copy_of(&fixture("problem-details/clean")),
        "planted-token-4711",
    );
    node(&project, "record.cjs", &[token]).exits(0);
    for recording in ["curl.txt", "session.har"] {
        assert!(project.read(recording).contains(token));
        let report = project.report(&format!("verify {recording}"));
        assert_eq!(
            report.rules(),
            [
                "status-mismatch",
                "slug-unknown",
                "header-missing",
                "envelope-media-type"
            ],
            "{recording}"
        );
        assert_eq!(
            (report.count("error_responses"), report.count("unchecked")),
            (6, 0)
        );
        for format in [
            "human", "concise", "json", "sarif", "github", "gitlab", "junit", "markdown",
        ] {
            let ran = project
                .run(&format!("verify {recording} --format {format}"))
                .exits(1);
            assert!(!ran.stdout.contains(token) && !ran.stderr.contains(token));
        }
    }
}
