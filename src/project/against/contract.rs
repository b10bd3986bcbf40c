//! Compares two contracts that have been read, each a spec or a catalog.

use std::path::Path;
use std::sync::Arc;

use super::comparison::Comparison;
use super::history::{Gaps, History, OldCatalog, RevisionLoader, read_old_settings};
use crate::lint::check::{self, Options, Side};
use crate::lint::suppress::SlugOperations;
use crate::model::catalog::Catalog;
use crate::project::catalogs::read_catalog;
use crate::project::errors::InvalidDocuments;
use crate::project::fence::{DiskLoader, LoaderFactory};
use crate::project::files::parse;
use crate::text::source::Source;
use crate::text::syntax::Document;

/// One side of a comparison.
pub enum Contract<'a> {
    Catalog {
        catalog: Arc<Catalog>,
        /// It counts if the catalog has no version of its own.
        spec_version: Option<String>,
        /// On the bases that git has no version of.
        notes: Vec<String>,
    },
    Spec {
        document: Box<Document>,
        /// Where the files that it refers to come from. `None` is the disk.
        history: Option<&'a History<'a>>,
    },
}

/// A contract with the loader for its references.
enum OpenContract<'a> {
    Catalog(&'a Catalog, Option<&'a str>),
    SpecOnDisk(&'a Document, DiskLoader<'a>),
    SpecAtRevision(&'a Document, Box<RevisionLoader<'a>>),
}

impl<'a> Contract<'a> {
    pub fn from_disk(loaders: LoaderFactory<'_>, path: &Path) -> Result<Self, InvalidDocuments> {
        let document = loaders.files.parse_input(path)?;
        if !Catalog::is_claimed_by(&document) {
            return Ok(Self::spec(document, None));
        }
        Ok(Self::Catalog {
            catalog: read_catalog(loaders, document)?,
            spec_version: None,
            notes: Vec::new(),
        })
    }

    pub fn from_history(
        history: &'a History<'a>,
        loaders: LoaderFactory<'a>,
        source: Source,
    ) -> Result<Self, InvalidDocuments> {
        let document = parse(source)?;
        if !Catalog::is_claimed_by(&document) {
            return Ok(Self::spec(document, Some(history)));
        }
        let mut old_settings = None;
        if document.root().get("extends").is_some() {
            old_settings = read_old_settings(history, loaders.settings)?;
        }
        let old = OldCatalog::read(history, loaders, old_settings.as_ref(), document)?;
        Ok(Self::Catalog {
            catalog: old.catalog,
            spec_version: None,
            notes: old.notes,
        })
    }

    fn spec(document: Document, history: Option<&'a History<'a>>) -> Self {
        let document = Box::new(document);
        Self::Spec { document, history }
    }

    fn notes(&self) -> &[String] {
        match self {
            Self::Catalog { notes, .. } => notes,
            Self::Spec { .. } => &[],
        }
    }

    pub fn name(&self) -> Arc<str> {
        match self {
            Self::Catalog { catalog, .. } => catalog.name().into(),
            Self::Spec { document, .. } => document.source.name.clone(),
        }
    }

    pub fn is_catalog(&self) -> bool {
        matches!(self, Self::Catalog { .. })
    }
}

impl<'a> OpenContract<'a> {
    fn new(contract: &'a Contract<'a>, loaders: LoaderFactory<'a>) -> Self {
        match contract {
            Contract::Catalog {
                catalog,
                spec_version,
                ..
            } => Self::Catalog(catalog, spec_version.as_deref()),
            Contract::Spec {
                document,
                history: None,
            } => Self::SpecOnDisk(document, loaders.for_spec(&document.source.path, None)),
            Contract::Spec {
                document,
                history: Some(history),
            } => {
                let loader = RevisionLoader::new(history, &document.source.path, loaders);
                Self::SpecAtRevision(document, Box::new(loader))
            }
        }
    }

    fn side(&self) -> Side<'_> {
        match self {
            Self::Catalog(catalog, spec_version) => Side::Catalog {
                catalog,
                spec_version: *spec_version,
            },
            Self::SpecOnDisk(document, loader) => Side::Spec(document, loader),
            Self::SpecAtRevision(document, loader) => Side::Spec(document, loader.as_ref()),
        }
    }

    fn into_gaps(self) -> Gaps {
        match self {
            Self::SpecAtRevision(_, loader) => loader.into_gaps(),
            Self::Catalog(..) | Self::SpecOnDisk(..) => Gaps::default(),
        }
    }
}

/// Specs are read through the envelope of `envelope_catalog`, if there is one.
pub fn compare_contracts(
    old: &Contract<'_>,
    new: &Contract<'_>,
    envelope_catalog: Option<&Catalog>,
    loaders: LoaderFactory<'_>,
    options: Options<'_>,
) -> Result<Comparison, InvalidDocuments> {
    let name = new.name();
    let mut comparison = Comparison::default();
    for note in old.notes().iter().chain(new.notes()) {
        comparison.note(note.clone());
    }
    let old = OpenContract::new(old, loaders);
    let new = OpenContract::new(new, loaders);
    let sides = [old.side(), new.side()];
    let compared = check::compare(sides, envelope_catalog, &SlugOperations::default(), options)?;

    let mut gaps = old.into_gaps();
    gaps.merge(new.into_gaps());
    // Each side is the contract itself here, so no part of it may be missing.
    gaps.fail_on_ignored(loaders.files);

    // What seems added or removed beside a gap may only be hidden by it.
    if gaps.failures.is_empty() {
        comparison.add(name, compared);
    }
    comparison.add_gaps(loaders.files, gaps);
    Ok(comparison)
}
