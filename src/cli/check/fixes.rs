//! `--fix`, and `--diff`, which shows what `--fix` would do.

use std::io::{self, IsTerminal};

use crate::cli::terminal::printable_lines;
use crate::lint::fix::unified_diff;
use crate::project::{
    CheckRequest, CheckRun, Files, FixResult, WriteError, fix_in_memory, write_fixes,
};
use crate::text::words::count;

/// Writes the fixes. If that works, `run` becomes the run over the fixed files.
pub fn apply_fixes(
    files: &mut Files,
    request: &CheckRequest,
    run: &mut CheckRun,
) -> Result<(), Vec<WriteError>> {
    let fixed = fix_in_memory(files, request, run);
    write_fixes(files, &fixed.originals)?;

    let done = format!("fixed {}", extent(&fixed));
    if let Some(run_after_fixes) = fixed.run {
        *run = run_after_fixes;
    }
    // What is left was tried, and is not fixable after all.
    for finding in &mut run.outcome.findings {
        finding.fix = None;
    }
    run.outcome.notes.extend(fixed.notes);
    run.outcome.notes.push(done);
    Ok(())
}

/// Returns the fixes as a unified diff, and adds notes on them to `run`.
pub fn preview_fixes(files: &mut Files, request: &CheckRequest, run: &mut CheckRun) -> String {
    let fixed = fix_in_memory(files, request, run);
    let notes = &mut run.outcome.notes;
    notes.extend(fixed.notes.iter().cloned());
    notes.push(format!("`--fix` would correct {}", extent(&fixed)));

    let mut patch = String::new();
    for original in &fixed.originals {
        let fixed_text = &files.overlay[&original.path];
        patch += &unified_diff(&original.name, &original.text, fixed_text);
    }
    // A patch must be exact, but a terminal must not be steered by a spec.
    if io::stdout().is_terminal() {
        printable_lines(&patch)
    } else {
        patch
    }
}

/// Such as "3 findings in 1 file".
fn extent(fixed: &FixResult) -> String {
    let findings = count(fixed.count, "finding");
    let files = count(fixed.originals.len(), "file");
    format!("{findings} in {files}")
}
