//! `--update-baseline`.

use std::path::Path;

use crate::cli::error::CommandError;
use crate::project::{BaselineUpdate, CheckRequest, CheckRun, Files, updated_baseline, write_file};
use crate::text::words::count;

/// Writes a baseline that accepts the run's findings. If that works, it becomes the request's
/// baseline, so that the reports leave those findings out.
pub fn update_baseline(
    files: &Files,
    request: &mut CheckRequest,
    run: &mut CheckRun,
) -> Result<(), CommandError> {
    let Some(old) = &request.baseline else {
        return Ok(());
    };
    let name = files.name(&old.path);
    let BaselineUpdate { baseline, dropped } = updated_baseline(files, request, run, old);
    let json = match baseline.to_json() {
        Ok(json) => json,
        Err(source) => return Err(CommandError::SerializeBaseline { name, source }),
    };
    write_file(files, Path::new(&*name), &json)?;

    let entries = count(baseline.len(), "entry");
    let added = baseline.without(&old.baseline).len();
    let dropped = dropped.len();
    let note = format!("wrote {name}: {entries}, {added} added, {dropped} dropped");
    run.outcome.notes.push(note);
    if let Some(file) = &mut request.baseline {
        file.baseline = baseline;
    }
    Ok(())
}

/// Tells the user why the baseline was not updated.
pub fn note_baseline_kept(files: &Files, request: &CheckRequest, run: &mut CheckRun, reason: &str) {
    if let Some(file) = &request.baseline {
        let name = files.name(&file.path);
        let note = format!("{name} was left as it is, because {reason}");
        run.outcome.notes.push(note);
    }
}
