//! `errlint export`.

use std::path::Path;

use super::args::ExportArguments;
use super::error::CommandError;
use super::{Exit, output};
use crate::lint::fix::unified_diff;
use crate::output::export::{self, Options};
use crate::project::{Files, find_catalog, load_settings, write_generated_file};
use crate::text::words::printable;

pub fn run(arguments: &ExportArguments, files: &Files) -> Result<Exit, CommandError> {
    let settings = load_settings(files, arguments.config.as_deref(), files.current_folder())?;
    let catalog = find_catalog(files, arguments.catalog.as_deref(), &settings, &[])?;
    let file = output::file_of(arguments.output.as_deref());
    let as_json = file
        .and_then(Path::extension)
        .is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
    let options = Options {
        title: arguments.title.clone(),
        version: arguments.openapi_version,
        as_json,
    };
    let cannot = |cause| {
        files.invalid(
            Path::new(catalog.name()),
            format!("cannot export {}: {cause}", catalog.name()),
            "This is a fault in errlint.",
        )
    };
    let text = export::render(arguments.kind, &catalog, &options).map_err(cannot)?;
    match (file, arguments.check) {
        (None, false) => output::print(&text),
        (None, true) => Err(files
            .invalid(
                files.current_folder(),
                "`--check` has no file to compare with",
                "Name the exported file with `--output FILE`.",
            )
            .into()),
        (Some(file), false) => {
            write_generated_file(files, file, &text)?;
            Ok(Exit::Clean)
        }
        (Some(file), true) => compare(file, &text, files),
    }
}

fn compare(file: &Path, fresh: &str, files: &Files) -> Result<Exit, CommandError> {
    let (name, exists) = (files.name(file), files.absolute(file).exists());
    // git may have changed the line ends on checkout.
    let stored = if exists {
        files.read_input(file)?.text.replace("\r\n", "\n")
    } else {
        String::new()
    };
    if stored == fresh {
        output::note(&format!("{name} is up to date"));
        return Ok(Exit::Clean);
    }
    output::print(
        &unified_diff(&name, &stored, fresh)
            .lines()
            .map(|line| printable(line) + "\n")
            .collect::<String>(),
    )?;
    output::note(&format!(
        "{name} {}. Run this command without `--check` to write it.",
        if exists { "is stale" } else { "does not exist" }
    ));
    Ok(Exit::Findings)
}
