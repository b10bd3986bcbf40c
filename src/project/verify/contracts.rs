//! Finds the specs and the catalogs that recordings are checked against.

use std::borrow::Cow;
use std::path::Path;
use std::slice;
use std::sync::Arc;

use indexmap::IndexMap;

use super::request::VerifyRequest;
use crate::lint::check::{Contract, SpecToVerify};
use crate::lint::rules::Rule;
use crate::lint::selection::{Levels, Selection};
use crate::model::catalog::Catalog;
use crate::project::catalogs::{CatalogCache, CatalogChoice, find_catalog, find_catalog_path};
use crate::project::discover::no_spec_in;
use crate::project::drafting::find_any_specs;
use crate::project::errors::InvalidDocuments;
use crate::project::fence::DiskLoader;
use crate::project::files::Files;
use crate::project::run::levels_of_apis_naming;
use crate::text::syntax::Document;

pub struct Contracts<'r> {
    specs: Vec<OpenSpec<'r>>,
    /// The run's catalog, if it has exactly one.
    only_catalog: Option<OnlyCatalog<'r>>,
}

struct OpenSpec<'r> {
    document: Document,
    loader: DiskLoader<'r>,
    catalog: Option<Arc<Catalog>>,
    levels: Option<&'r Levels>,
    selection: Cow<'r, Selection>,
}

struct OnlyCatalog<'r> {
    catalog: Arc<Catalog>,
    selection: Cow<'r, Selection>,
}

impl<'r> Contracts<'r> {
    pub fn find(files: &'r Files, request: &VerifyRequest<'r>) -> Result<Self, InvalidDocuments> {
        let specs = open_specs(files, request)?;
        let mut catalogs = specs.iter().filter_map(|spec| spec.catalog.as_ref());
        let mut only_catalog = None;
        if specs.is_empty() {
            let catalog =
                find_catalog(request.loaders(files), request.catalog, request.recordings)?;
            let path = catalog.path().unwrap_or(Path::new(""));
            let apis = levels_of_apis_naming(request.settings, path);
            let selection = request.selection.for_apis(&apis);
            only_catalog = Some(OnlyCatalog { catalog, selection });
        } else if let Some(first) = catalogs.next()
            && catalogs.all(|other| Arc::ptr_eq(other, first))
        {
            let apis: Vec<_> = specs.iter().map(|spec| spec.levels).collect();
            only_catalog = Some(OnlyCatalog {
                catalog: Arc::clone(first),
                selection: request.selection.for_apis(&apis),
            });
        }
        Ok(Self {
            specs,
            only_catalog,
        })
    }

    pub fn fallback(&self) -> Option<Contract<'_>> {
        let only = self.only_catalog.as_ref()?;
        Some(Contract {
            catalog: &only.catalog,
            selection: &only.selection,
        })
    }

    pub fn specs(&self) -> Vec<SpecToVerify<'_>> {
        let mut specs = Vec::new();
        for spec in &self.specs {
            specs.push(SpecToVerify {
                document: &spec.document,
                loader: &spec.loader,
                catalog: spec.catalog.as_deref(),
                selection: &spec.selection,
            });
        }
        specs
    }

    pub fn names_of_specs_without_catalog(&self) -> impl Iterator<Item = &str> {
        let specs = self.specs.iter().filter(|spec| spec.catalog.is_none());
        specs.map(|spec| &*spec.document.source.name)
    }

    /// Whether the rule ran for the spec or the catalog at this true path.
    pub fn has_run(&self, rule: &Rule, path: &Path) -> bool {
        let mut selections = Vec::new();
        for spec in &self.specs {
            let catalog_path = spec.catalog.as_deref().and_then(Catalog::path);
            if spec.document.source.path == path || catalog_path == Some(path) {
                selections.push(&spec.selection);
            }
        }
        if let Some(only) = &self.only_catalog
            && only.catalog.path() == Some(path)
        {
            selections.push(&only.selection);
        }
        !selections.is_empty()
            && selections
                .iter()
                .all(|selection| selection.severity(rule).is_some())
    }
}

fn open_specs<'r>(
    files: &'r Files,
    request: &VerifyRequest<'r>,
) -> Result<Vec<OpenSpec<'r>>, InvalidDocuments> {
    let loaders = request.loaders(files);
    let catalogs = CatalogCache::default();
    let choice = match request.catalog {
        Some(path) => CatalogChoice::File(path.to_owned()),
        None => CatalogChoice::Nearest,
    };
    let mut specs = Vec::new();
    for document in find_specs(files, request)? {
        let path = &document.source.path;
        let catalog_path = catalogs
            .path_for(files, path, &choice, request.settings)
            .or_else(|| find_catalog_path(loaders, None, request.recordings));
        let catalog = catalog_path
            .map(|path| catalogs.load(loaders, &path))
            .transpose()?;
        let levels = request.settings.levels_for_spec(&[path]);
        specs.push(OpenSpec {
            loader: loaders.for_spec(path, catalog.as_deref()),
            selection: request.selection.for_apis(&[levels]),
            document,
            catalog,
            levels,
        });
    }
    Ok(specs)
}

/// Each path must have a spec, or a mistyped one would pass for an API with no operations.
fn find_specs(
    files: &Files,
    request: &VerifyRequest<'_>,
) -> Result<Vec<Document>, InvalidDocuments> {
    let mut specs = IndexMap::new();
    for path in request.specs {
        let found = find_any_specs(files, slice::from_ref(path), request.settings)?;
        if found.is_empty() {
            let mut missing = no_spec_in(files, &files.absolute(path));
            "`--spec` takes an OpenAPI document, or a folder that has some."
                .clone_into(&mut missing.help);
            return Err(missing.into());
        }
        for document in found {
            specs
                .entry(document.source.path.clone())
                .or_insert(document);
        }
    }
    Ok(specs.into_values().collect())
}
