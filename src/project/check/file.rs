//! Checks one file of a run. Files are checked in parallel, and share only their catalogs.

use std::path::PathBuf;
use std::sync::Arc;

use crate::lint::check::{CheckedSpec, Options, Peers, check_spec};
use crate::model::catalog::Catalog;
use crate::model::resolve::Loader;
use crate::project::catalogs::CatalogCache;
use crate::project::files::Files;
use crate::project::possible_spec::{Opened, PossibleSpec};
use crate::project::run::CheckRequest;
use crate::text::invalid::InvalidDocument;
use crate::text::syntax::Document;
use crate::text::threads;

/// From this size in bytes, it pays to count a spec's lines on another core.
const LARGE_SPEC: usize = 1 << 20;

/// What became of one file that may be a spec.
pub enum FileResult {
    Checked {
        spec: Box<CheckedSpec>,
        catalog: Option<Arc<Catalog>>,
    },
    /// A spec whose catalog is invalid.
    Blocked {
        catalog_path: PathBuf,
    },
    Invalid(InvalidDocument),
    NotASpec,
}

pub fn check_file(
    files: &Files,
    request: &CheckRequest,
    catalogs: &CatalogCache,
    file: &PossibleSpec,
    peers: Peers<'_>,
) -> FileResult {
    let document = match file.open(files) {
        Ok(Opened::Spec(document)) => document,
        Ok(Opened::Catalog) => {
            catalogs.add(request.loaders(files), &file.path);
            return FileResult::NotASpec;
        }
        Ok(Opened::Other) => return FileResult::NotASpec,
        Err(error) => return FileResult::Invalid(error),
    };

    // A pipe has no folder of its own. Its source's path lies in the current folder.
    let spec_path = if files.is_file(&document.source.path) {
        &file.path
    } else {
        &document.source.path
    };
    let mut catalog = None;
    if let Some(path) = catalogs.path_for(files, spec_path, &request.catalog, &request.settings) {
        let Ok(loaded) = catalogs.load(request.loaders(files), &path) else {
            let catalog_path = files.true_path_of(&path);
            return FileResult::Blocked { catalog_path };
        };
        catalog = Some(loaded);
    }

    let selection = request.selection_for_spec(&[spec_path, &file.true_path]);
    let loader = request
        .loaders(files)
        .for_spec(&document.source.path, catalog.as_deref());
    let options = request.options(&selection);
    match check_document(&document, &loader, catalog.as_deref(), peers, options) {
        Ok(checked) => FileResult::Checked {
            spec: Box::new(checked),
            catalog,
        },
        Err(error) => FileResult::Invalid(error),
    }
}

fn check_document(
    document: &Document,
    loader: &dyn Loader,
    catalog: Option<&Catalog>,
    peers: Peers<'_>,
    options: Options<'_>,
) -> Result<CheckedSpec, InvalidDocument> {
    let source = &document.source;
    let run_rules = || check_spec(document, loader, catalog, peers, options);
    if source.text.len() <= LARGE_SPEC {
        return run_rules();
    }
    // Findings need line numbers, and asking for any position counts all the lines.
    threads::alongside(run_rules, || {
        source.position(0);
    })
}
