//! Gathers what existing catalogs lack, for `init --update`.

use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexMap;

use super::from_files::read_from_files;
use super::new_catalog::InitRequest;
use super::specs::{errors_in_specs, find_any_specs};
use crate::draft::document::DraftedError;
use crate::draft::import::Hints;
use crate::draft::listed::errors_in_listing;
use crate::draft::update::{Update, update_catalog};
use crate::model::catalog::{Catalog, Slug};
use crate::project::catalogs::{CatalogCache, CatalogChoice, find_catalog};
use crate::project::errors::InvalidDocuments;
use crate::project::files::Files;
use crate::project::sources::read_sources;
use crate::text::syntax::Document;
use crate::text::words::list;

pub struct UpdatedCatalog {
    pub catalog: Arc<Catalog>,
    pub update: Update,
    /// On what could not be read.
    pub notes: Vec<String>,
}

/// A catalog, and the specs that are checked against it.
struct Contract {
    catalog: Arc<Catalog>,
    specs: Vec<Document>,
}

/// Works out the new text of each catalog that the specs have. It writes nothing.
pub fn update_catalogs(
    files: &Files,
    request: &InitRequest<'_>,
) -> Result<Vec<UpdatedCatalog>, InvalidDocuments> {
    let contracts = find_contracts(files, request)?;
    if let (Some(from), [_, _, ..]) = (request.from.paths.first(), contracts.as_slice()) {
        let names = list(
            contracts.iter().map(|contract| contract.catalog.name()),
            "and",
        );
        let message = format!(
            "cannot tell which catalog {} is for: there are {names}",
            files.name(from)
        );
        return Err(files
            .invalid(from, message, "Name one with `--catalog FILE`.")
            .into());
    }
    let mut updated = Vec::new();
    for Contract { catalog, specs } in contracts {
        let mut notes = Vec::new();
        let found = find_errors(files, request, &catalog, &specs, &mut notes)?;
        let update = match &catalog.document {
            Some(document) => update_catalog(&catalog, document, &found),
            None => Update::default(),
        };
        updated.push(UpdatedCatalog {
            catalog,
            update,
            notes,
        });
    }
    Ok(updated)
}

/// A catalog that the user named takes the specs that they named. Otherwise each spec keeps its own.
fn find_contracts(
    files: &Files,
    request: &InitRequest<'_>,
) -> Result<Vec<Contract>, InvalidDocuments> {
    let named = request.catalog.map(|path| files.true_path_of(path));
    let mut choice = CatalogChoice::Nearest;
    if let Some(path) = request.catalog
        && !request.paths.is_empty()
    {
        choice = CatalogChoice::File(path.to_owned());
    }
    let catalogs = CatalogCache::default();
    let mut contracts: IndexMap<PathBuf, Contract> = IndexMap::new();
    for spec in find_any_specs(files, request.paths, request.settings)? {
        let Some(path) = catalogs.path_for(files, &spec.source.path, &choice, request.settings)
        else {
            continue;
        };
        let true_path = files.true_path_of(&path);
        if named.as_ref().is_none_or(|named| *named == true_path) {
            let catalog = catalogs.load(request.loaders(files), &path)?;
            let specs = Vec::new();
            contracts
                .entry(true_path)
                .or_insert(Contract { catalog, specs })
                .specs
                .push(spec);
        }
    }
    if contracts.is_empty() {
        let catalog = find_catalog(request.loaders(files), request.catalog, request.paths)?;
        let specs = Vec::new();
        return Ok(vec![Contract { catalog, specs }]);
    }
    Ok(contracts.into_values().collect())
}

/// Where they differ, the `--from` files come first, then the sources, and then the specs.
fn find_errors(
    files: &Files,
    request: &InitRequest<'_>,
    catalog: &Catalog,
    specs: &[Document],
    notes: &mut Vec<String>,
) -> Result<IndexMap<Slug, DraftedError>, InvalidDocuments> {
    if specs.is_empty() && catalog.sources.is_empty() && request.from.paths.is_empty() {
        let message = format!("there is nothing to update {} from", catalog.name());
        let help = "Name a spec, pass `--from FILE`, or give the catalog `sources`.";
        return Err(files
            .invalid(
                catalog.path().unwrap_or(files.current_folder()),
                message,
                help,
            )
            .into());
    }
    let gathered = read_from_files(files, request.from, &Hints::of_catalog(catalog))?;
    notes.extend(gathered.notes);
    let mut all = vec![gathered.draft.errors];
    for entry in read_sources(catalog, request.loaders(files)) {
        InvalidDocuments::fail_if_any(entry.errors)?;
        notes.extend(entry.notes);
        all.extend(
            entry
                .files
                .iter()
                .map(|file| errors_in_listing(&file.listing)),
        );
    }
    all.push(errors_in_specs(
        request.loaders(files),
        specs,
        catalog,
        notes,
    )?);

    let mut found: IndexMap<Slug, DraftedError> = IndexMap::new();
    for (written, error) in all.into_iter().flatten() {
        let slug = Slug::new(catalog.slug_written_as(written.as_str()));
        found.entry(slug).or_default().complete_with(error);
    }
    Ok(found)
}
