//! `--update-baseline`.

use crate::cli::baseline::{kept_note, write_baseline};
use crate::cli::error::CommandError;
use crate::project::{CheckRequest, CheckRun, Files, updated_baseline};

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
    let update = updated_baseline(files, request, run, old);
    run.outcome.notes.push(write_baseline(files, old, &update)?);
    if let Some(file) = &mut request.baseline {
        file.baseline = update.baseline;
    }
    Ok(())
}

pub fn note_baseline_kept(files: &Files, request: &CheckRequest, run: &mut CheckRun, reason: &str) {
    if let Some(file) = &request.baseline {
        run.outcome.notes.push(kept_note(files, file, reason));
    }
}
