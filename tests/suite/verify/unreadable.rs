//! Files that are no recordings.

use super::{SECRET, project};

#[test]
fn what_is_no_recording_exits_2_and_is_not_quoted() {
    let cut_off = format!(r#"{{"log": {{"entries": ["{SECRET}"#);

    for (name, text) in [
        ("blank.txt", ""),
        ("notes.txt", SECRET),
        ("cut.har", &cut_off),
    ] {
        project()
            .with(name, text)
            .run(&format!("verify {name}"))
            .exits(2)
            .stderr_has(name)
            .stdout_lacks(SECRET)
            .stderr_lacks(SECRET);
    }
}
