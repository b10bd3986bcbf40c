//! `errlint export`.

use std::path::Path;

use super::args::ExportArguments;
use super::destination::Destination;
use super::error::CommandError;
use super::exit::Exit;
use super::terminal::{note, print, printable_lines};
use crate::lint::fix::unified_diff;
use crate::model::catalog::Catalog;
use crate::output::export::{self, Options};
use crate::project::{Files, LoaderFactory, find_catalog, load_settings, write_generated_file};

pub fn run(arguments: &ExportArguments, files: &Files) -> Result<Exit, CommandError> {
    let settings = load_settings(
        files,
        arguments.project.config.as_deref(),
        files.current_folder(),
    )?;
    let loaders = LoaderFactory {
        files,
        settings: &settings,
        roots: &arguments.project.roots,
    };
    let catalog = find_catalog(loaders, arguments.catalog.as_deref(), &[])?;
    let text = render(arguments, &catalog)?;

    let destination = Destination::from_option(arguments.output.as_deref());
    if arguments.check {
        let Destination::File(path) = destination else {
            return Err(CommandError::NoExportToCheck);
        };
        return check_is_up_to_date(files, path, &text);
    }
    match destination {
        Destination::StandardOutput => print(&text)?,
        Destination::File(path) => write_generated_file(files, path, &text)?,
    }
    Ok(Exit::Clean)
}

fn render(arguments: &ExportArguments, catalog: &Catalog) -> Result<String, CommandError> {
    let extension = arguments.output.as_deref().and_then(Path::extension);
    let options = Options {
        title: arguments.title.clone(),
        version: arguments.openapi_version,
        as_json: extension.is_some_and(|extension| extension.eq_ignore_ascii_case("json")),
    };
    export::render(arguments.kind, catalog, &options).map_err(|source| CommandError::Export {
        catalog: catalog.name().to_owned(),
        source,
    })
}

/// Prints how the file differs from a fresh export, if it does.
fn check_is_up_to_date(files: &Files, path: &Path, fresh: &str) -> Result<Exit, CommandError> {
    let name = files.name(path);
    let exists = files.absolute(path).exists();
    let stored = if exists {
        // git may have changed the line ends on checkout.
        files.read_input(path)?.text.replace("\r\n", "\n")
    } else {
        String::new()
    };
    if stored == fresh {
        note(&format!("{name} is up to date"));
        return Ok(Exit::Clean);
    }

    print(&printable_lines(&unified_diff(&name, &stored, fresh)))?;
    let state = if exists { "is stale" } else { "does not exist" };
    note(&format!(
        "{name} {state}. Run this command without `--check` to write it."
    ));
    Ok(Exit::Findings)
}
