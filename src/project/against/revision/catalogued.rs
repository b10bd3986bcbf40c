//! Compares a spec whose catalog is the contract. Each version of the spec is read through the
//! catalog of its time.

use std::path::Path;

use super::context::Context;
use super::pairing::CatalogPair;
use super::spec_result::SpecResult;
use crate::lint::check::{self, CataloguedSpec, CurrentCatalog};
use crate::model::catalog::Catalog;
use crate::model::resolve::Loader;
use crate::model::spec::Dialect;
use crate::project::against::comparison::Comparison;
use crate::project::against::history::{Lookup, OldFile, RevisionLoader};
use crate::project::catalogs::{CATALOG_NAMES, CatalogChoice};
use crate::project::errors::InvalidDocuments;
use crate::project::fence::DiskLoader;
use crate::project::files::parse;
use crate::project::run::SpecSummary;
use crate::text::syntax::Document;

/// Both versions of a catalog that is the contract.
#[derive(Clone, Copy)]
pub struct CatalogVersions<'a> {
    pub old: &'a Catalog,
    current: &'a Catalog,
}

#[derive(Clone, Copy)]
pub enum SpecVersions<'a> {
    Kept(&'a OldFile, &'a SpecSummary),
    New(&'a SpecSummary),
    Deleted(&'a OldFile),
}

/// One version of a spec, parsed, with the loader for its references.
struct OpenSpec<L> {
    document: Document,
    loader: L,
}

impl<'a> CatalogVersions<'a> {
    pub fn if_both_list_errors(pair: &'a CatalogPair<'_>) -> Option<Self> {
        let old = pair.old.as_deref()?;
        let current = pair.current;
        if old.has_errors() && current.has_errors() {
            Some(Self { old, current })
        } else {
            None
        }
    }
}

impl<'a> SpecVersions<'a> {
    /// The latest path that the spec had.
    fn path(self) -> &'a Path {
        match self {
            Self::Kept(_, current) | Self::New(current) => &current.path,
            Self::Deleted(old) => &old.path,
        }
    }
}

impl<L: Loader> OpenSpec<L> {
    fn with_catalog<'a>(&'a self, catalog: &'a Catalog) -> CataloguedSpec<'a> {
        CataloguedSpec {
            document: &self.document,
            loader: &self.loader,
            catalog,
        }
    }
}

pub fn compare_catalogued(
    context: &Context<'_>,
    spec: SpecVersions<'_>,
    catalog: CatalogVersions<'_>,
) -> Result<SpecResult, InvalidDocuments> {
    let name = context.files.name(spec.path());
    let mut old = None;
    if let SpecVersions::Kept(file, _) | SpecVersions::Deleted(file) = spec {
        let Some(opened) = open_old(context, file)? else {
            return Ok(note_unreadable(context, &name));
        };
        old = Some(opened);
    }
    let mut new = None;
    if let SpecVersions::Kept(_, current) | SpecVersions::New(current) = spec {
        new = Some(open_current(context, current, catalog.current)?);
    }

    let spec_version = context.run.spec_version(catalog.current);
    let today = CurrentCatalog {
        catalog: catalog.current,
        usage: catalog
            .current
            .path()
            .and_then(|path| context.run.usages.get(path)),
        spec_version: spec_version.as_deref(),
        name: &name,
    };
    let selection = context.request.selection_for_spec(&[spec.path()]);
    let found = check::compare_catalogued(
        old.as_ref().map(|old| old.with_catalog(catalog.old)),
        new.as_ref().map(|new| new.with_catalog(catalog.current)),
        today,
        context.request.options(&selection),
    )?;

    let mut comparison = Comparison::default();
    if let Some(old) = old {
        let gaps = old.loader.into_gaps();
        // What seems added or removed beside a gap may only be hidden by it.
        if gaps.failures.is_empty() {
            match new {
                Some(_) => comparison.add(name, found.compared),
                None => comparison.add_uncounted(found.compared),
            }
        }
        comparison.add_gaps(context.files, gaps);
    }
    Ok(SpecResult {
        comparison,
        catalog: None,
        old_version: found.old_version,
        slug_operations: Some(found.slug_operations),
    })
}

/// `None` if the file was no readable spec.
fn open_old<'a>(
    context: &Context<'a>,
    file: &OldFile,
) -> Result<Option<OpenSpec<RevisionLoader<'a>>>, InvalidDocuments> {
    let source = context.history.read(file)?;
    match parse(source) {
        Ok(document) if Dialect::of(&document).is_ok() => {
            let loader = context.loader_for(file);
            Ok(Some(OpenSpec { document, loader }))
        }
        _ => Ok(None),
    }
}

fn open_current<'a>(
    context: &Context<'a>,
    spec: &SpecSummary,
    catalog: &Catalog,
) -> Result<OpenSpec<DiskLoader<'a>>, InvalidDocuments> {
    let document = context.files.parse_input(&spec.path)?;
    let path = &document.source.path;
    let loader = context
        .request
        .loaders(context.files)
        .for_spec(path, Some(catalog));
    Ok(OpenSpec { document, loader })
}

/// The spec is not the contract, so an older version that nobody can correct does not fail the run.
fn note_unreadable(context: &Context<'_>, name: &str) -> SpecResult {
    let revision = context.revision();
    let note = format!("{name} was not compared, since it was no readable spec at {revision}");
    Comparison::of_note(note).into()
}

/// Whether `old_catalog` was this spec's at the revision. If not, comparing the catalog's versions
/// says nothing about the spec.
pub fn had_catalog(
    context: &Context<'_>,
    old: &OldFile,
    current: &SpecSummary,
    old_catalog: &Catalog,
) -> Result<bool, InvalidDocuments> {
    let is_named_by_user = !matches!(context.request.catalog, CatalogChoice::Nearest);
    if is_named_by_user || was_catalog_of(context, &old.path, old_catalog)? {
        return Ok(true);
    }
    // A link finds the catalog beside itself too.
    let is_link = current.true_path != current.path;
    Ok(is_link && was_catalog_of(context, &current.path, old_catalog)?)
}

/// Repeats the search for a spec's catalog, with the settings and the files of the revision.
fn was_catalog_of(
    context: &Context<'_>,
    spec: &Path,
    old_catalog: &Catalog,
) -> Result<bool, InvalidDocuments> {
    let old_settings = context.old_settings.as_ref();
    let listed = old_settings.and_then(|settings| settings.catalog_for(&[spec]));
    let folders = spec.ancestors().skip(1);
    let nearby = folders.flat_map(|folder| CATALOG_NAMES.map(|name| folder.join(name)));

    for place in listed.into_iter().chain(nearby) {
        // A repository around this one need not know the revision, and then had no catalog for it.
        let Ok(Lookup::Found(file)) = context.history.look_up(&place) else {
            continue;
        };
        if old_catalog.path() == Some(file.path.as_path()) {
            return Ok(true);
        }
        if context.catalog_in(&context.history.read(&file)?).is_some() {
            return Ok(false);
        }
    }
    Ok(false)
}
