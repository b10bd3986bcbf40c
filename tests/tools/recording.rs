//! `verify` on what real recorders write.

use crate::node;
use crate::support::*;

const TOKEN: &str = "planted-token-4711";

#[test]
#[ignore = "needs the tools"]
fn curl_and_playwright_recordings_show_exactly_the_planted_faults() {
    let project = Project::copy_of(&fixture("problem-details/clean"));
    node(&project, "record.cjs").args([TOKEN]).run().exits(0);

    for recording in ["curl.txt", "session.har"] {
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
        assert_eq!(report.summary.error_responses, 6, "{recording}");
        assert_eq!(report.summary.unchecked, Some(0), "{recording}");

        assert_contains(&project.read(recording), TOKEN);
        for format in FORMATS {
            project
                .run(&format!("verify {recording} --format {format}"))
                .exits(1)
                .stdout_lacks(TOKEN)
                .stderr_lacks(TOKEN);
        }
    }
}
