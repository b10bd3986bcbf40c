//! `errlint init --update`.

use crate::cli::destination::Destination;
use crate::cli::error::CommandError;
use crate::cli::exit::Exit;
use crate::cli::terminal::{note, print};
use crate::project::{Files, InitRequest, UpdatedCatalog, replace_text, update_catalogs};
use crate::text::words::{count, list};

/// With `--output -` it prints the new text, and leaves the file as it is.
pub fn run(
    request: &InitRequest<'_>,
    output: Option<Destination<'_>>,
    files: &Files,
) -> Result<Exit, CommandError> {
    let mut failure = None;
    for UpdatedCatalog {
        catalog,
        update,
        notes,
    } in update_catalogs(files, request)?
    {
        let Some(document) = &catalog.document else {
            continue;
        };
        let name = &document.source.name;
        let mut verb = "updated";
        if output == Some(Destination::StandardOutput) {
            print(update.text.as_deref().unwrap_or(&document.source.text))?;
            verb = "would update";
        } else if let Some(text) = &update.text {
            replace_text(&document.source, text)?;
        }
        for line in notes.iter().chain(&update.notes) {
            note(line);
        }
        if update.text.is_some() {
            let added = count(update.added, "error");
            let completed = count(update.completed, "status");
            note(&format!(
                "{verb} {name}: {added} added, {completed} filled in"
            ));
        } else if update.failures.is_empty() {
            note(&format!("{name} has nothing to add"));
        }
        if !update.failures.is_empty() {
            failure = Some(CommandError::CannotEditCatalog {
                name: name.clone(),
                what: list(&update.failures, "and"),
            });
        }
    }
    match failure {
        Some(error) => Err(error),
        None => Ok(Exit::Clean),
    }
}
