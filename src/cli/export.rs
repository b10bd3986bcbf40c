//! `errlint export`.

use std::path::Path;

use super::args::ExportArguments;
use super::{Exit, output};
use crate::lint::fix::unified_diff;
use crate::output::export::{self, Options};
use crate::project::{Catalogs, Failure, Workspace};
use crate::text::words::printable;

pub fn run(arguments: &ExportArguments, workspace: &Workspace) -> Result<Exit, Failure> {
    let settings = workspace.settings(arguments.config.as_deref(), &workspace.folder)?;
    let catalog = Catalogs::for_command(workspace, arguments.catalog.as_deref(), &settings, &[])?;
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
        workspace.fail(
            Path::new(catalog.name()),
            format!("cannot export {}: {cause}", catalog.name()),
            "This is a fault in errlint.",
        )
    };
    let text = export::render(arguments.kind, &catalog, &options).map_err(cannot)?;
    match (file, arguments.check) {
        (None, false) => output::print(workspace, &text),
        (None, true) => Err(workspace.fail(
            &workspace.folder,
            "`--check` has no file to compare with",
            "Name the exported file with `--output FILE`.",
        )),
        (Some(file), false) => {
            workspace.refuse_to_replace_input(file)?;
            workspace.refuse_to_replace_operations(file)?;
            output::write_file(workspace, file, text.as_bytes())
        }
        (Some(file), true) => compare(file, &text, workspace),
    }
}

fn compare(file: &Path, fresh: &str, workspace: &Workspace) -> Result<Exit, Failure> {
    let (name, exists) = (workspace.name(file), workspace.absolute(file).exists());
    // git may have changed the line ends on checkout.
    let stored = if exists {
        workspace.read(file)?.text.replace("\r\n", "\n")
    } else {
        String::new()
    };
    if stored == fresh {
        output::note(&format!("{name} is up to date"));
        return Ok(Exit::Clean);
    }
    output::print(
        workspace,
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
