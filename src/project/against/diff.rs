//! The job of `errlint diff`: compares two contracts that the user names.

use std::path::{Path, PathBuf};

use super::argument::Argument;
use super::comparison::Comparison;
use super::contract::compare_contracts;
use crate::lint::check::Options;
use crate::lint::outcome::Outcome;
use crate::lint::selection::Selection;
use crate::lint::settings::Settings;
use crate::project::catalogs::CatalogCache;
use crate::project::errors::InvalidDocuments;
use crate::project::fence::LoaderFactory;
use crate::project::files::Files;

pub struct DiffRequest<'a> {
    /// A file, or `REV:PATH`.
    pub old: &'a str,
    /// A file, or `REV:PATH`.
    pub new: &'a str,
    /// The catalog through whose envelope specs are read, if the user named one.
    pub catalog: Option<&'a Path>,
    /// Further folders that references may lead into.
    pub roots: &'a [PathBuf],
    pub settings: &'a Settings,
    pub selection: &'a Selection,
}

pub fn diff(files: &Files, request: &DiffRequest<'_>) -> Result<Outcome, InvalidDocuments> {
    let loaders = LoaderFactory {
        files,
        settings: request.settings,
        roots: request.roots,
    };
    let envelope_catalog = match request.catalog {
        Some(path) => Some(CatalogCache::default().load(loaders, path)?),
        None => None,
    };
    let old_argument = Argument::parse(files, request.old)?;
    let new_argument = Argument::parse(files, request.new)?;
    let old = old_argument.read(loaders)?;
    let new = new_argument.read(loaders)?;

    let options = Options {
        selection: request.selection,
        settings: request.settings,
        wants_fixes: false,
        wants_mentions: false,
    };
    let comparison = compare_contracts(&old, &new, envelope_catalog.as_deref(), loaders, options)?;
    Ok(outcome_of(comparison))
}

fn outcome_of(comparison: Comparison) -> Outcome {
    let mut outcome = Outcome {
        documents: 2,
        ..Outcome::default()
    };
    comparison.report_to(&mut outcome).move_into(&mut outcome);
    outcome.sort_and_fingerprint();
    outcome
}
