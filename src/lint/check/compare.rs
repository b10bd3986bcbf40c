//! Compares two versions of a contract, each stated by a catalog or by a spec.

use super::collector::Collector;
use super::findings::Findings;
use super::options::Options;
use super::run_rules::{RuleViolation, run_rules};
use super::unread::{broken_reference_in_new_spec, broken_reference_in_old_spec, unreadable_files};
use crate::draft::infer;
use crate::lint::finding::Finding;
use crate::lint::rules::Input;
use crate::lint::settings::Settings;
use crate::lint::suppress::{Audience, SlugOperations};
use crate::model::assess::Assessment;
use crate::model::catalog::Catalog;
use crate::model::diff::{Change, ContractVersion, MajorityShape};
use crate::model::resolve::{DocumentStore, Loader, Resolver};
use crate::model::spec::{Spec, Webhooks};
use crate::text::invalid::InvalidDocument;
use crate::text::syntax::Document;

/// The file that states one version of a contract.
#[derive(Clone, Copy)]
pub enum Side<'s> {
    Catalog {
        catalog: &'s Catalog,
        /// Used if the catalog has no version of its own.
        spec_version: Option<&'s str>,
    },
    Spec(&'s Document, &'s dyn Loader),
}

#[derive(Default)]
pub struct ContractComparison {
    pub found: Findings,
    pub notes: Vec<String>,
}

/// Specs are read through the envelope of `catalog`, or else of the catalog on the other side, or
/// else through an inferred one. `known_operations` comes from the specs of two compared catalogs.
pub fn compare(
    [old, new]: [Side<'_>; 2],
    catalog: Option<&Catalog>,
    known_operations: &SlugOperations,
    options: Options<'_>,
) -> Result<ContractComparison, InvalidDocument> {
    // The resolvers' lifetime takes in the catalogs', so this must be declared before them.
    let inferred;
    let store = DocumentStore::new();
    let old_resolver = old.resolver(&store, options.settings);
    let new_resolver = new.resolver(&store, options.settings);
    let old_spec = read_spec(old_resolver.as_ref())?;
    let new_spec = read_spec(new_resolver.as_ref())?;

    let catalogs = match catalog.or(old.catalog()).or(new.catalog()) {
        Some(catalog) => Catalogs {
            old: catalog,
            new: None,
        },
        None => {
            inferred = InferredCatalogs::of(old_spec.as_ref(), new_spec.as_ref());
            inferred.choose(new_spec.as_ref())
        }
    };
    let old = ReadSide::new(old, old_spec.as_ref(), catalogs.old);
    let new = ReadSide::new(new, new_spec.as_ref(), catalogs.new.unwrap_or(catalogs.old));
    old.check_limit()?;
    new.check_limit()?;
    let comparison = compare_sides(&old, &new, &catalogs, known_operations, options);
    // Comparing and reporting spend from the same budgets.
    old.check_limit()?;
    new.check_limit()?;
    Ok(comparison)
}

impl<'s> Side<'s> {
    fn catalog(self) -> Option<&'s Catalog> {
        match self {
            Self::Catalog { catalog, .. } => Some(catalog),
            Self::Spec(..) => None,
        }
    }

    fn resolver(self, store: &'s DocumentStore, settings: &'s Settings) -> Option<Resolver<'s>> {
        match self {
            Self::Catalog { .. } => None,
            Self::Spec(document, loader) => Some(Resolver::new(
                store,
                document,
                loader,
                &settings.url_mappings,
            )),
        }
    }
}

fn read_spec<'a>(resolver: Option<&'a Resolver<'a>>) -> Result<Option<Spec<'a>>, InvalidDocument> {
    match resolver {
        Some(resolver) => Ok(Some(Spec::read(resolver, Webhooks::Skip)?)),
        None => Ok(None),
    }
}

/// The catalogs through whose envelopes the two specs are read.
struct Catalogs<'a> {
    old: &'a Catalog,
    /// `None` if the old one serves both.
    new: Option<&'a Catalog>,
}

struct InferredCatalogs {
    old: Catalog,
    new: Catalog,
}

impl InferredCatalogs {
    fn of<'a>(old: Option<&'a Spec<'a>>, new: Option<&'a Spec<'a>>) -> Self {
        Self {
            old: old.map(infer::catalog_of_spec).unwrap_or_default(),
            new: new.map(infer::catalog_of_spec).unwrap_or_default(),
        }
    }

    /// The old envelope serves both specs unless most responses have left it, so that a few more
    /// responses of another kind change nothing.
    fn choose<'a>(&'a self, new_spec: Option<&'a Spec<'a>>) -> Catalogs<'a> {
        let mut is_old_one_useless = self.old.envelopes.is_empty();
        if let Some(spec) = new_spec {
            let majority = MajorityShape::of(&Assessment::of_spec(&self.old, spec));
            is_old_one_useless |= !majority.mismatched.is_empty();
        }
        let mut catalogs = Catalogs {
            old: &self.old,
            new: None,
        };
        if is_old_one_useless && !self.new.envelopes.is_empty() {
            catalogs.new = Some(&self.new);
        }
        catalogs
    }
}

struct ReadSide<'a> {
    side: Side<'a>,
    /// `None` for a catalog.
    api: Option<Assessment<'a>>,
}

impl<'a> ReadSide<'a> {
    fn new(side: Side<'a>, spec: Option<&'a Spec<'a>>, catalog: &'a Catalog) -> Self {
        Self {
            side,
            api: spec.map(|spec| Assessment::of_spec(catalog, spec)),
        }
    }

    fn check_limit(&self) -> Result<(), InvalidDocument> {
        if let Some(api) = &self.api {
            api.spec.resolver.check_limit()?;
        }
        Ok(())
    }

    fn contract(&self) -> Option<ContractVersion<'a>> {
        match self.side {
            Side::Catalog {
                catalog,
                spec_version,
            } => ContractVersion::of_catalog(catalog, spec_version),
            Side::Spec(..) => self.api.as_ref().map(ContractVersion::of_spec),
        }
    }
}

fn compare_sides<'a>(
    old: &ReadSide<'a>,
    new: &ReadSide<'a>,
    catalogs: &Catalogs<'_>,
    known_operations: &SlugOperations,
    options: Options<'_>,
) -> ContractComparison {
    let mut comparison = ContractComparison {
        found: obstacles(old, new),
        notes: Vec::new(),
    };
    let (Some(old_contract), Some(new_contract)) = (old.contract(), new.contract()) else {
        return comparison;
    };
    let mut change = Change::new(old_contract, new_contract);
    change.has_two_envelopes = catalogs.new.is_some();
    comparison.notes = remarks(old, &change);
    if let Some(old_api) = &old.api
        && let Some(new_api) = &new.api
    {
        change.compare_operations(old_api, new_api);
    }
    note_suppressions(new, &change, &mut comparison.found);
    let mut violations = run_rules(options.selection, Input::Change(&change));
    for found in &mut violations {
        move_loss_into_base(found, &change);
    }

    let mut by_catalogs = SlugOperations::default();
    let mut by_specs = known_operations.clone();
    for read in [old, new] {
        if let Some(catalog) = read.side.catalog() {
            by_catalogs.add_catalog(catalog, options.settings);
        }
        if let Some(api) = &read.api {
            by_specs.add_spec(api, options.settings);
        }
    }
    let mut collector = Collector {
        findings: &mut comparison.found,
        settings: options.settings,
        spec: new.api.as_ref().map(|api| api.spec),
        slug_operations: &[&by_catalogs, &by_specs],
    };
    collector.add_all(violations);
    comparison
}

/// What is gone has no place of its own. If a base had it, it is reported in that base.
fn move_loss_into_base<'a>(found: &mut RuleViolation<'a>, change: &Change<'a>) {
    if found.place == change.new.fallback_place
        && let Some(published) = found.violation.related.first()
        && let Some(place) = change
            .new
            .fallback_place_in_base(&published.node.document.source.path)
    {
        found.place = place;
    }
}

/// What keeps the comparison from being complete.
fn obstacles<'a>(old: &ReadSide<'a>, new: &ReadSide<'a>) -> Findings {
    let mut findings = Findings::default();
    if let Some(api) = &old.api {
        findings.findings.extend(unreadable_files(api));
    }
    if let Some(api) = &new.api {
        findings.findings.extend(unreadable_files(api));
        findings
            .findings
            .extend(broken_reference_in_new_spec(api).map(Finding::from));
    }
    findings
}

fn remarks<'a>(old: &ReadSide<'a>, change: &Change<'a>) -> Vec<String> {
    let Some(old_api) = &old.api else {
        return Vec::new();
    };
    let mut notes = Vec::from_iter(broken_reference_in_old_spec(old_api));
    if change.old.errors.is_empty() && change.new.errors.is_empty() {
        let name = &change.new.fallback_place.document.source.name;
        notes.push(format!(
            "{name}: neither spec names a slug, so only their bodies and headers were compared"
        ));
    }
    notes
}

/// Only the new side can accept a change.
fn note_suppressions<'a>(new: &ReadSide<'a>, change: &Change<'a>, findings: &mut Findings) {
    let mut documents = Vec::new();
    if let Some(api) = &new.api {
        documents = api.spec.resolver.documents();
    }
    documents.extend(change.new.catalog.documents());
    for document in documents {
        findings
            .suppressions
            .note_document(document, Audience::AnySpec);
    }
}
