//! Turns the arguments of `check` into what is to be checked.

use std::path::{Path, PathBuf};

use crate::cli::args::CheckArguments;
use crate::project::{
    CatalogChoice, CheckRequest, Files, InvalidDocuments, MissingBaseline, STANDARD_INPUT,
    load_baseline, load_settings,
};
use crate::text::invalid::InvalidDocument;

/// Reads the settings and the baseline.
pub fn build_request(
    arguments: &CheckArguments,
    files: &mut Files,
) -> Result<CheckRequest, InvalidDocuments> {
    let config = arguments.project.config.as_deref();
    let settings = load_settings(files, config, files.current_folder())?;

    let wants_fixes = arguments.fix || arguments.diff;
    if wants_fixes {
        refuse_standard_input(arguments, files)?;
    }
    check_roots(arguments, files)?;

    let if_missing = if arguments.update_baseline {
        MissingBaseline::StartEmpty
    } else {
        MissingBaseline::FailIfNamed
    };
    let baseline = load_baseline(files, arguments.baseline.as_deref(), &settings, if_missing)?;

    Ok(CheckRequest {
        paths: paths_to_check(arguments, files)?,
        catalog: catalog_choice(arguments),
        roots: arguments.project.roots.clone(),
        selection: arguments.report.selection(&settings),
        against: arguments.against.clone(),
        baseline,
        settings,
        wants_fixes,
        ..CheckRequest::default()
    })
}

/// `--stdin-filename` takes the place of `-`, which may then be left out.
fn paths_to_check(
    arguments: &CheckArguments,
    files: &mut Files,
) -> Result<Vec<PathBuf>, InvalidDocument> {
    let mut paths = arguments.paths.clone();
    let Some(name) = &arguments.stdin_filename else {
        return Ok(paths);
    };
    files.take_standard_input_for(name)?;
    paths.retain(|path| path != Path::new(STANDARD_INPUT));
    paths.push(name.clone());
    Ok(paths)
}

fn refuse_standard_input(arguments: &CheckArguments, files: &Files) -> Result<(), InvalidDocument> {
    let standard_input = Path::new(STANDARD_INPUT);
    if arguments.paths.iter().any(|path| path == standard_input) {
        let message = "cannot fix standard input";
        return Err(files.invalid(standard_input, message, "Name the spec's file."));
    }
    Ok(())
}

fn check_roots(arguments: &CheckArguments, files: &Files) -> Result<(), InvalidDocument> {
    for root in &arguments.project.roots {
        if !root.is_dir() {
            let message = format!("`--root` names {}, which is not a folder", root.display());
            return Err(files.invalid(root, message, "Check the path."));
        }
    }
    Ok(())
}

fn catalog_choice(arguments: &CheckArguments) -> CatalogChoice {
    if let Some(path) = &arguments.catalog {
        CatalogChoice::File(path.clone())
    } else if arguments.no_catalog {
        CatalogChoice::None
    } else {
        CatalogChoice::Nearest
    }
}
