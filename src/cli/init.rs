//! `errlint init`.

use std::path::{Path, PathBuf};

use super::args::InitArguments;
use super::error::CommandError;
use super::{Exit, output};
use crate::draft::document::Draft;
use crate::draft::import;
use crate::project::{
    DraftEnvelope, Files, InvalidDocuments, add_specs_to_draft, find_specs, load_settings,
    write_generated_file,
};
use crate::text::source::Encoding;
use crate::text::syntax::Document;
use crate::text::words::{count, shell_word};

const FILE_NAME: &str = "errors.yaml";

pub fn run(arguments: &InitArguments, files: &Files) -> Result<Exit, CommandError> {
    let settings = load_settings(
        files,
        arguments.project.config.as_deref(),
        files.current_folder(),
    )?;
    let (mut draft, keeps_envelope) = arguments
        .from
        .as_ref()
        .map(|page| read_page(page, files))
        .transpose()?
        .unwrap_or_default();
    let wants_specs = arguments.from.is_none() || !arguments.paths.is_empty();
    let specs = if wants_specs {
        find_specs(files, &arguments.paths, &settings)?
    } else {
        Vec::new()
    };
    if wants_specs {
        let envelope = if keeps_envelope {
            DraftEnvelope::Keep
        } else {
            DraftEnvelope::Infer
        };
        add_specs_to_draft(
            files,
            &specs,
            &mut draft,
            envelope,
            &settings,
            &arguments.project.roots,
        )?
        .iter()
        .for_each(|remark| output::note(remark));
    }
    let target = arguments
        .output
        .clone()
        .unwrap_or_else(|| default_place(&specs, files));
    let Some(file) = output::file_of(Some(&target)) else {
        output::print(&draft.to_yaml())?;
        output::note(&format!(
            "drafted {}. Next: save it as {FILE_NAME} beside the spec, and run `errlint check`",
            count(draft.errors.len(), "slug")
        ));
        return Ok(Exit::Clean);
    };
    let (absolute, name) = (files.absolute(file), files.name(file));
    if !arguments.force && (absolute.is_file() || absolute.is_symlink() && !absolute.exists()) {
        return Err(files.invalid(
            file,
            format!("{name} already exists"),
            "Pass `--force` to replace it, `--output FILE` to write another, or `--output -` to see the draft.",
        ).into());
    }
    write_generated_file(files, file, &draft.to_yaml())?;
    output::note(&format!(
        "wrote {name}, with {}. Read it, and correct what is marked as a guess.",
        count(draft.errors.len(), "slug")
    ));
    let is_found = absolute.ends_with(FILE_NAME)
        && specs.iter().all(|spec| {
            absolute
                .parent()
                .is_some_and(|folder| spec.source.path.starts_with(folder))
        });
    let paths = arguments
        .paths
        .iter()
        .map(|path| shell_word(&path.to_string_lossy()));
    let flag = (!is_found).then(|| format!("--catalog {}", shell_word(&name)));
    output::note(&format!(
        "next: {}",
        ["errlint check".to_owned()]
            .into_iter()
            .chain(paths)
            .chain(flag)
            .collect::<Vec<_>>()
            .join(" ")
    ));
    Ok(Exit::Clean)
}

/// Returns whether the page shows the envelope too.
fn read_page(page: &Path, files: &Files) -> Result<(Draft, bool), InvalidDocuments> {
    let source = files.read_input(page)?;
    if source.text.starts_with("PK\u{3}") || source.text.starts_with("%PDF") {
        return Err(files
            .invalid(
                page,
                format!("cannot read {}: it is not a text file", source.name),
                "Save the sheet as CSV, or copy the page's text into a file.",
            )
            .into());
    }
    // A code page cannot be told from the bytes, and the page's texts go into the catalog.
    if source.encoding == Encoding::Windows1252 || source.text.contains('\u{fffd}') {
        let taken = if source.encoding == Encoding::Windows1252 {
            "was read as Windows-1252"
        } else {
            "some bytes were replaced"
        };
        output::note(&format!(
            "{} is not UTF-8, and {taken}. If a text looks wrong, save the file as UTF-8.",
            source.name
        ));
    }
    let imported = import::read(source)?;
    if imported.draft.errors.is_empty() {
        let help = "errlint reads Markdown, text copied from a browser, CSV, TSV, YAML and JSON. A table \
            needs a column whose cells are slugs, single words such as `not_found`.";
        return Err(files
            .invalid(
                page,
                format!("found no errors in {}", files.name(page)),
                help,
            )
            .into());
    }
    imported
        .remarks
        .iter()
        .for_each(|remark| output::note(remark));
    Ok((imported.draft, imported.shows_envelope))
}

/// Beside the specs, where `check` will find it, but never outside the current folder.
fn default_place(specs: &[Document], files: &Files) -> PathBuf {
    let holds_all = |folder: &&Path| {
        specs
            .iter()
            .all(|spec| spec.source.path.starts_with(folder))
    };
    let shared = specs
        .first()
        .and_then(|spec| spec.source.path.ancestors().skip(1).find(holds_all));
    shared
        .filter(|folder| folder.starts_with(files.current_folder()))
        .unwrap_or(files.current_folder())
        .join(FILE_NAME)
}
