//! `errlint init`.

use std::path::{Path, PathBuf};

use super::args::InitArguments;
use super::destination::Destination;
use super::error::CommandError;
use super::exit::Exit;
use super::terminal::{note, print};
use crate::draft::document::Draft;
use crate::draft::import::{self, Imported};
use crate::project::{
    DraftEnvelope, Files, add_specs_to_draft, find_specs, load_settings, write_generated_file,
};
use crate::text::invalid::InvalidDocument;
use crate::text::source::{Encoding, Source};
use crate::text::syntax::Document;
use crate::text::words::{count, shell_word};

const CATALOG_NAME: &str = "errors.yaml";

/// How a ZIP archive, such as a spreadsheet, and a PDF file start.
const BINARY_SIGNATURES: [&str; 2] = ["PK\u{3}", "%PDF"];

pub fn run(arguments: &InitArguments, files: &Files) -> Result<Exit, CommandError> {
    let Drafted { draft, specs } = make_draft(arguments, files)?;
    let output = match &arguments.output {
        Some(path) => path.clone(),
        None => default_folder(files, &specs).join(CATALOG_NAME),
    };
    match Destination::new(&output) {
        Destination::StandardOutput => print_draft(&draft)?,
        Destination::File(path) => {
            if !arguments.force {
                refuse_to_replace(files, path)?;
            }
            write_draft(files, path, &draft)?;
            let command = check_command(files, &arguments.paths, path, &specs);
            note(&format!("next: {command}"));
        }
    }
    Ok(Exit::Clean)
}

struct Drafted {
    draft: Draft,
    /// The specs that went into it.
    specs: Vec<Document>,
}

/// Starts from the error page, if there is one, and adds what the specs say.
fn make_draft(arguments: &InitArguments, files: &Files) -> Result<Drafted, CommandError> {
    let config = arguments.project.config.as_deref();
    let settings = load_settings(files, config, files.current_folder())?;

    let mut draft = Draft::default();
    let mut envelope = DraftEnvelope::Infer;
    if let Some(page) = &arguments.from {
        let imported = read_page(files, page)?;
        draft = imported.draft;
        if imported.shows_envelope {
            envelope = DraftEnvelope::Keep;
        }
    }

    let mut specs = Vec::new();
    if arguments.from.is_none() || !arguments.paths.is_empty() {
        specs = find_specs(files, &arguments.paths, &settings)?;
        let roots = &arguments.project.roots;
        let remarks = add_specs_to_draft(files, &specs, &mut draft, envelope, &settings, roots)?;
        for remark in &remarks {
            note(remark);
        }
    }
    Ok(Drafted { draft, specs })
}

fn read_page(files: &Files, page: &Path) -> Result<Imported, CommandError> {
    let name = files.name(page);
    let source = files.read_input(page)?;
    let mut signatures = BINARY_SIGNATURES.iter();
    if signatures.any(|signature| source.text.starts_with(signature)) {
        return Err(CommandError::PageIsNotText { name });
    }
    warn_if_not_utf8(&source);

    let imported = import::import_page(source).map_err(InvalidDocument::from)?;
    if imported.draft.errors.is_empty() {
        return Err(CommandError::PageHasNoErrors { name });
    }
    for remark in &imported.remarks {
        note(remark);
    }
    Ok(imported)
}

/// A code page cannot be told from the bytes, and the page's texts go into the catalog.
fn warn_if_not_utf8(page: &Source) {
    let consequence = if page.encoding == Encoding::Windows1252 {
        "was read as Windows-1252"
    } else if page.text.contains(char::REPLACEMENT_CHARACTER) {
        "some bytes were replaced"
    } else {
        return;
    };
    note(&format!(
        "{} is not UTF-8, and {consequence}. If a text looks wrong, save the file as UTF-8.",
        page.name
    ));
}

/// Beside the specs, where `check` will find the catalog, but never outside the current folder.
fn default_folder<'f>(files: &'f Files, specs: &'f [Document]) -> &'f Path {
    let current = files.current_folder();
    if let Some(shared) = shared_folder(specs)
        && shared.starts_with(current)
    {
        return shared;
    }
    current
}

/// The deepest folder that all the specs are in.
fn shared_folder(specs: &[Document]) -> Option<&Path> {
    let folder_of_first = specs.first()?.source.path.parent()?;
    let mut folders = folder_of_first.ancestors();
    folders.find(|folder| contains_all(folder, specs))
}

fn contains_all(folder: &Path, specs: &[Document]) -> bool {
    specs
        .iter()
        .all(|spec| spec.source.path.starts_with(folder))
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
