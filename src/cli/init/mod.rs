//! `errlint init`.

mod draft;
mod update;

use super::args::InitArguments;
use super::destination::Destination;
use super::error::CommandError;
use super::exit::Exit;
use crate::project::{Files, FromFiles, InitRequest, load_settings};

pub fn run(arguments: &InitArguments, files: &Files) -> Result<Exit, CommandError> {
    let config = arguments.project.config.as_deref();
    let settings = load_settings(files, config, files.current_folder())?;
    let output = arguments.output.as_deref().map(Destination::new);
    let output_file = match output {
        Some(Destination::File(path)) => Some(path),
        _ => None,
    };
    let request = InitRequest {
        paths: &arguments.paths,
        from: FromFiles {
            paths: &arguments.from,
            pattern: arguments.pattern.as_ref(),
            case: arguments.case.as_ref(),
        },
        catalog: arguments.catalog.as_deref().or(output_file),
        settings: &settings,
        roots: &arguments.project.roots,
    };
    if arguments.update {
        update::run(&request, output, files)
    } else {
        draft::run(arguments, &request, output, files)
    }
}
