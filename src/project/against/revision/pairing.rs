//! Pairs each of a run's catalogs and specs with what it was at the revision.

use std::path::Path;
use std::sync::Arc;

use super::context::Context;
use super::gone::Gone;
use crate::model::catalog::Catalog;
use crate::project::against::comparison::Comparison;
use crate::project::against::failures;
use crate::project::against::history::Lookup;
use crate::project::errors::InvalidDocuments;
use crate::project::files::parse;
use crate::project::run::SpecSummary;

pub struct Pairs<'a> {
    pub catalogs: Vec<CatalogPair<'a>>,
    pub specs: Vec<SpecPair<'a>>,
}

pub struct CatalogPair<'a> {
    pub current: &'a Catalog,
    /// `None` for a new catalog.
    pub old: Option<Arc<Catalog>>,
}

pub struct SpecPair<'a> {
    pub current: &'a SpecSummary,
    pub old: Lookup,
}

impl CatalogPair<'_> {
    fn is_new(&self) -> bool {
        self.old.is_none()
    }
}

impl SpecPair<'_> {
    fn is_new(&self) -> bool {
        matches!(self.old, Lookup::New)
    }
}

impl<'a> Pairs<'a> {
    /// A contract that cannot be looked up gets no pair, but a failure in `comparison`.
    pub fn by_path(context: &Context<'a>, comparison: &mut Comparison) -> Self {
        let mut catalogs = Vec::new();
        for current in context.run.contract_catalogs() {
            match read_old_catalog(context, current, comparison) {
                Ok(old) => catalogs.push(CatalogPair { current, old }),
                Err(failure) => comparison.fail(failure),
            }
        }
        let mut specs = Vec::new();
        for current in &context.run.specs {
            match look_up_spec(context, &current.path) {
                Ok(old) => specs.push(SpecPair { current, old }),
                Err(failure) => comparison.fail(failure),
            }
        }
        // A catalog takes its older version from the first of its specs that has one.
        specs.sort_by_key(|pair| !pair.current.has_operations);
        Self { catalogs, specs }
    }

    pub fn has_new(&self) -> bool {
        self.catalogs.iter().any(CatalogPair::is_new) || self.specs.iter().any(SpecPair::is_new)
    }

    /// Whether the file at this true path was a base of a catalog that is compared. Its changes
    /// then show there.
    pub fn had_as_base(&self, path: &Path) -> bool {
        let mut old_catalogs = self.catalogs.iter().filter_map(|pair| pair.old.as_ref());
        old_catalogs.any(|old| old.extends(path))
    }

    pub fn remove_new(&mut self) {
        self.catalogs.retain(|pair| !pair.is_new());
        self.specs.retain(|pair| !pair.is_new());
    }

    /// A contract that seems new may be a gone one under another name. That one leaves `gone`.
    pub fn follow_moves(
        &mut self,
        context: &Context<'_>,
        gone: &mut Gone,
    ) -> Result<(), InvalidDocuments> {
        for pair in self.catalogs.iter_mut().filter(|pair| pair.is_new()) {
            pair.old = gone.take_former_catalog(pair.current, context.run);
        }
        for pair in self.specs.iter_mut().filter(|pair| pair.is_new()) {
            if gone.specs.is_empty() {
                break;
            }
            let document = context.files.parse_input(&pair.current.path)?;
            if let Some(file) = gone.take_former_spec(&document) {
                pair.old = Lookup::Found(file);
            }
        }
        Ok(())
    }
}

/// `None` if the revision has no file at the catalog's path. `comparison` gets the notes on it.
pub fn read_old_catalog(
    context: &Context<'_>,
    current: &Catalog,
    comparison: &mut Comparison,
) -> Result<Option<Arc<Catalog>>, InvalidDocuments> {
    let files = context.files;
    let revision = context.revision();
    let path = files.absolute(Path::new(current.name()));
    let file = match context.history.look_up(&path)? {
        Lookup::Found(file) => file,
        Lookup::New => return Ok(None),
        Lookup::Ignored => return Err(failures::ignored_by_git(files, &path)),
        Lookup::OutsideGit(_) => return Err(failures::outside_git(files, &path, revision)),
    };

    let source = context.history.read(&file)?;
    let document = parse(source).map_err(|error| failures::was_invalid(error, revision))?;
    if !Catalog::is_claimed_by(&document) {
        return Err(failures::was_something_else(
            files, &path, revision, "catalog",
        ));
    }
    let old = context.read_catalog(document)?;
    for note in old.notes {
        comparison.note(note);
    }
    Ok(Some(old.catalog))
}

fn look_up_spec(context: &Context<'_>, path: &Path) -> Result<Lookup, InvalidDocuments> {
    if path.is_absolute() && context.files.is_file(path) {
        context.history.look_up(path)
    } else {
        // Standard input and pipes have no past.
        Ok(Lookup::OutsideGit(path.to_owned()))
    }
}
