//! Pairs each of a run's catalogs and specs with what it was at a revision.

use std::path::Path;
use std::sync::Arc;

use super::comparison::{Comparison, cannot_compare_ignored, cannot_compare_outside_git};
use super::gone::Gone;
use super::history::{History, Lookup, OldFile};
use crate::lint::settings::Settings;
use crate::model::catalog::Catalog;
use crate::project::catalogs::{CATALOG_NAMES, CatalogChoice};
use crate::project::errors::InvalidDocuments;
use crate::project::files::{Files, parse};
use crate::project::git::Repository;
use crate::project::paths::true_path;
use crate::project::recognise::catalog_in;
use crate::project::run::{CheckRequest, CheckRun, SpecSummary};

/// One of the run's catalogs, and its older version if it is not new.
pub struct CatalogPair<'r> {
    pub current: &'r Arc<Catalog>,
    pub old: Option<Arc<Catalog>>,
}

/// One of the run's specs, and what the revision has of it.
pub struct SpecPair<'r> {
    pub member: &'r SpecSummary,
    pub old: Lookup,
}

pub struct Comparer<'c> {
    pub history: &'c History<'c>,
    pub files: &'c Files,
    pub request: &'c CheckRequest,
    pub run: &'c CheckRun,
    pub old_settings: Option<&'c Settings>,
}

impl SpecPair<'_> {
    pub fn is_new(&self) -> bool {
        matches!(self.old, Lookup::New)
    }
}

impl CatalogPair<'_> {
    /// The older catalog, if both list errors. They are then the contract, and the specs are not.
    pub fn old_with_errors(&self) -> Option<&Catalog> {
        self.old
            .as_deref()
            .filter(|old| old.has_errors() && self.current.has_errors())
    }
}

/// The run's settings as they were at the revision. `None` if there were none, or they were invalid.
pub fn old_settings(
    history: &History<'_>,
    request: &CheckRequest,
) -> Result<Option<Settings>, InvalidDocuments> {
    let Some(document) = &request.settings.document else {
        return Ok(None);
    };
    let source = match history.look_up(&document.source.path)? {
        Lookup::Found(file) => history.read(&file)?,
        Lookup::New => return Ok(None),
        Lookup::Ignored | Lookup::OutsideGit(_) => {
            history.files.read_input(&document.source.path)?
        }
    };
    Ok(parse(source)
        .map_err(InvalidDocuments::from)
        .and_then(|document| Ok(Settings::read(document, &true_path)?))
        .ok())
}

impl<'c> Comparer<'c> {
    /// Whether `catalog` was this spec's at the revision. If not, comparing its versions says nothing of the spec.
    pub fn had_catalog(
        &self,
        member: &SpecSummary,
        old: &OldFile,
        catalog: &Catalog,
    ) -> Result<bool, InvalidDocuments> {
        if !matches!(self.request.catalog, CatalogChoice::Nearest)
            || self.was_catalog_of(&old.path, catalog)?
        {
            return Ok(true);
        }
        // A link finds the catalog beside itself too.
        Ok(member.true_path != member.path && self.was_catalog_of(&member.path, catalog)?)
    }

    fn was_catalog_of(&self, spec: &Path, catalog: &Catalog) -> Result<bool, InvalidDocuments> {
        let listed = self
            .old_settings
            .and_then(|settings| settings.catalog_for(&[spec]));
        let nearby = spec
            .ancestors()
            .skip(1)
            .flat_map(|folder| CATALOG_NAMES.map(|name| folder.join(name)));
        for place in listed.into_iter().chain(nearby) {
            // A repository around this one need not know the revision, and then held none of its catalogs.
            let Ok(Lookup::Found(file)) = self.history.look_up(&place) else {
                continue;
            };
            if Some(file.path.as_path()) == catalog.path() {
                return Ok(true);
            }
            if catalog_in(&self.history.read(&file)?).is_some() {
                return Ok(false);
            }
        }
        Ok(false)
    }

    /// One failure says it better than one for each contract.
    pub fn demand_git(&self) -> Result<(), InvalidDocuments> {
        let contracts = self
            .run
            .specs
            .iter()
            .map(|member| &member.path)
            .chain(self.run.catalogs.keys());
        let mut places = contracts
            .map(|path| path.as_path())
            .chain([self.files.current_folder()]);
        if places.any(|path| Repository::holding(&true_path(path)).is_some()) {
            return Ok(());
        }
        Err(self.history.remedies().explain_outside_git())
    }

    pub fn pair_catalogs(&self, comparison: &mut Comparison) -> Vec<CatalogPair<'c>> {
        let mut pairs = Vec::new();
        for current in self.run.catalogs.values().flatten() {
            match self.old_catalog(current) {
                Ok(old) => pairs.push(CatalogPair { current, old }),
                Err(failure) => comparison.fail(failure),
            }
        }
        pairs
    }

    pub fn old_catalog(&self, catalog: &Catalog) -> Result<Option<Arc<Catalog>>, InvalidDocuments> {
        let path = self.files.absolute(Path::new(catalog.name()));
        let file = match self.history.look_up(&path)? {
            Lookup::Found(file) => file,
            Lookup::New => return Ok(None),
            Lookup::Ignored => return Err(cannot_compare_ignored(self.files, &path)),
            Lookup::OutsideGit(_) => {
                return Err(cannot_compare_outside_git(
                    self.files,
                    &path,
                    &self.history.name,
                ));
            }
        };
        let document = parse(self.history.read(&file)?)
            .map_err(|failure| self.history.remedies().in_the_past(failure))?;
        if !Catalog::is_claimed_by(&document) {
            return Err(self.was_something_else(&path, "catalog"));
        }
        Ok(Some(Arc::new(Catalog::read(document).map_err(
            |failure| self.history.remedies().in_the_past(failure),
        )?)))
    }

    pub fn was_something_else(&self, path: &Path, kind: &str) -> InvalidDocuments {
        let name = self.files.name(path);
        let message = format!(
            "cannot compare {name}: at {} that file is no {kind}",
            self.history.name
        );
        let help = format!(
            "If git stores it through a filter, set the filter up. If it has only now become a {kind}, leave `--against` \
                out for this one change."
        );
        self.files.invalid(path, message, help).into()
    }

    pub fn pair_specs(&self, comparison: &mut Comparison) -> Vec<SpecPair<'c>> {
        let mut pairs = Vec::new();
        for member in &self.run.specs {
            // Standard input and pipes have no past.
            let old = if member.path.is_absolute() && member.path.is_file() {
                self.history.look_up(&member.path)
            } else {
                Ok(Lookup::OutsideGit(member.path.clone()))
            };
            match old {
                Ok(old) => pairs.push(SpecPair { member, old }),
                Err(failure) => comparison.fail(failure),
            }
        }
        pairs
    }

    /// A contract that seems new may be a gone one under another name.
    pub fn follow_moves(
        &self,
        catalogs: &mut [CatalogPair<'_>],
        specs: &mut [SpecPair<'_>],
        gone: &mut Gone,
    ) -> Result<(), InvalidDocuments> {
        for pair in catalogs.iter_mut().filter(|pair| pair.old.is_none()) {
            pair.old = gone.take_former_catalog(pair.current, self.run);
        }
        for pair in specs.iter_mut().filter(|pair| pair.is_new()) {
            if !gone.specs.is_empty()
                && let Some(file) =
                    gone.take_former_spec(&self.files.parse_input(&pair.member.path)?)
            {
                pair.old = Lookup::Found(file);
            }
        }
        Ok(())
    }

    pub fn new_contract(&self, name: Arc<str>) -> Comparison {
        let note = format!(
            "{name} is new since {}, so it has nothing to keep",
            self.history.name
        );
        Comparison {
            notes: vec![note],
            new: [name].into(),
            ..Comparison::default()
        }
    }
}
