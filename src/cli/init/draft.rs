//! `errlint init`, for a new catalog.

use std::path::{Path, PathBuf};

use crate::cli::args::InitArguments;
use crate::cli::destination::Destination;
use crate::cli::error::CommandError;
use crate::cli::exit::Exit;
use crate::cli::terminal::{note, print};
use crate::draft::document::Draft;
use crate::project::{
    CATALOG_NAME, Files, InitRequest, NewCatalog, contains_all, draft_catalog, write_generated_file,
};
use crate::text::syntax::Document;
use crate::text::words::{count, shell_word};

pub fn run(
    arguments: &InitArguments,
    request: &InitRequest<'_>,
    output: Option<Destination<'_>>,
    files: &Files,
) -> Result<Exit, CommandError> {
    let NewCatalog {
        draft,
        path,
        specs,
        notes,
    } = draft_catalog(files, request)?;
    for line in &notes {
        note(line);
    }
    if output == Some(Destination::StandardOutput) {
        print_draft(&draft)?;
        return Ok(Exit::Clean);
    }
    let path = path.ok_or(CommandError::DraftWouldBeIgnored)?;
    if !arguments.force {
        refuse_to_replace(files, &path)?;
    }
    write_draft(files, &path, &draft)?;
    let command = if specs.is_empty() && !draft.sources.is_empty() {
        format!("errlint check {}", shell_word(&files.name(&path)))
    } else {
        check_command(files, &arguments.paths, &path, &specs)
    };
    note(&format!("next: {command}"));
    Ok(Exit::Clean)
}

fn print_draft(draft: &Draft) -> Result<(), CommandError> {
    print(&draft.to_yaml())?;
    let slugs = count(draft.errors.len(), "slug");
    note(&format!(
        "drafted {slugs}. Next: save it as {CATALOG_NAME} beside the spec, and run `errlint check`"
    ));
    Ok(())
}

/// A device or a pipe may exist, since writing to it replaces nothing.
fn refuse_to_replace(files: &Files, path: &Path) -> Result<(), CommandError> {
    let absolute = files.absolute(path);
    let is_broken_link = absolute.is_symlink() && !absolute.exists();
    if absolute.is_file() || is_broken_link {
        let name = files.name(path);
        return Err(CommandError::DraftWouldReplace { name });
    }
    Ok(())
}

fn write_draft(files: &Files, path: &Path, draft: &Draft) -> Result<(), CommandError> {
    write_generated_file(files, path, &draft.to_yaml())?;
    let name = files.name(path);
    let slugs = count(draft.errors.len(), "slug");
    note(&format!(
        "wrote {name}, with {slugs}. Read it, and correct what is marked as a guess."
    ));
    Ok(())
}

/// The command that checks the specs against the new catalog. `paths` are as the user gave them.
fn check_command(files: &Files, paths: &[PathBuf], catalog: &Path, specs: &[Document]) -> String {
    let mut words = vec!["errlint check".to_owned()];
    for path in paths {
        words.push(shell_word(&path.to_string_lossy()));
    }
    if !is_found_unasked(&files.absolute(catalog), specs) {
        words.push(format!("--catalog {}", shell_word(&files.name(catalog))));
    }
    words.join(" ")
}

/// Whether `check` finds this catalog for all the specs without `--catalog`.
fn is_found_unasked(catalog: &Path, specs: &[Document]) -> bool {
    let Some(folder) = catalog.parent() else {
        return false;
    };
    catalog.ends_with(CATALOG_NAME) && contains_all(folder, specs)
}
