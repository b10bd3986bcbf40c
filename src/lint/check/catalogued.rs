//! Compares two versions of a spec whose catalog is the contract.

use super::collector::Collector;
use super::compare::ContractComparison;
use super::options::Options;
use super::run_rules::run_rules;
use super::unread::broken_reference_in_old_spec;
use crate::lint::rules::Input;
use crate::lint::suppress::{Audience, SlugOperations};
use crate::model::assess::{Assessment, Usage};
use crate::model::catalog::Catalog;
use crate::model::diff::{SpecChange, VersionChange, dropped_errors};
use crate::model::resolve::{DocumentStore, Loader, Resolver};
use crate::model::spec::{Spec, Webhooks};
use crate::text::invalid::InvalidDocument;
use crate::text::syntax::Document;

/// One version of a spec, with its catalog as it was then.
#[derive(Clone, Copy)]
pub struct CataloguedSpec<'s> {
    pub document: &'s Document,
    pub loader: &'s dyn Loader,
    pub catalog: &'s Catalog,
}

/// Today's catalog, and what the run knows of it.
#[derive(Clone, Copy)]
pub struct CurrentCatalog<'c> {
    pub catalog: &'c Catalog,
    /// What all of the run's specs make of it.
    pub usage: Option<&'c Usage>,
    /// The version of those specs, for a catalog that has none of its own.
    pub spec_version: Option<&'c str>,
    /// What reports call the spec that is compared.
    pub name: &'c str,
}

#[derive(Default)]
pub struct SpecComparison {
    pub compared: ContractComparison,
    pub old_version: Option<String>,
    /// From both versions of the spec.
    pub slug_operations: SlugOperations,
}

/// `old` is `None` for a spec that is new, and `new` for one that was deleted.
pub fn compare_catalogued(
    old: Option<CataloguedSpec<'_>>,
    new: Option<CataloguedSpec<'_>>,
    current: CurrentCatalog<'_>,
    options: Options<'_>,
) -> Result<SpecComparison, InvalidDocument> {
    let store = DocumentStore::new();
    let urls = &options.settings.url_mappings;
    let old_resolver = old.map(|old| Resolver::new(&store, old.document, old.loader, urls));
    let new_resolver = new.map(|new| Resolver::new(&store, new.document, new.loader, urls));
    let old_spec = read(old, old_resolver.as_ref())?;
    let new_spec = read(new, new_resolver.as_ref())?;
    let old_api = old_spec.as_ref().map(ReadSpec::assess);
    let new_api = new_spec.as_ref().map(ReadSpec::assess);

    let mut comparison = SpecComparison::default();
    for api in old_api.iter().chain(&new_api) {
        api.spec.resolver.check_limit()?;
        comparison.slug_operations.add_spec(api, options.settings);
    }
    if let Some(old_api) = &old_api {
        comparison.old_version = spec_version(old_api).map(str::to_owned);
        let change = spec_change(old_api, new_api.as_ref(), current);
        let spec = new_api.as_ref().unwrap_or(old_api).spec;
        comparison
            .compared
            .notes
            .extend(broken_reference_in_old_spec(old_api));
        check_change(&change, spec, &mut comparison, options);
    }
    Ok(comparison)
}

struct ReadSpec<'a> {
    spec: Spec<'a>,
    catalog: &'a Catalog,
}

impl<'a> ReadSpec<'a> {
    fn assess(&'a self) -> Assessment<'a> {
        Assessment::of_spec(self.catalog, &self.spec)
    }
}

fn read<'a>(
    version: Option<CataloguedSpec<'a>>,
    resolver: Option<&'a Resolver<'a>>,
) -> Result<Option<ReadSpec<'a>>, InvalidDocument> {
    let (Some(version), Some(resolver)) = (version, resolver) else {
        return Ok(None);
    };
    let spec = Spec::read(resolver, Webhooks::for_catalog(Some(version.catalog)))?;
    Ok(Some(ReadSpec {
        spec,
        catalog: version.catalog,
    }))
}

fn spec_change<'a>(
    old: &Assessment<'a>,
    new: Option<&Assessment<'a>>,
    current: CurrentCatalog<'a>,
) -> SpecChange<'a> {
    let new_spec_version = match new {
        Some(new) => spec_version(new),
        None => current.spec_version,
    };
    let old_version = old.catalog.own_version().or(spec_version(old));
    let new_version = current.catalog.own_version().or(new_spec_version);
    SpecChange {
        catalog: current.catalog,
        name: current.name.to_owned(),
        version_change: VersionChange::between(old_version, new_version),
        dropped: dropped_errors(current.catalog, old, new, current.usage),
    }
}

fn check_change<'a>(
    change: &SpecChange<'a>,
    spec: &'a Spec<'a>,
    comparison: &mut SpecComparison,
    options: Options<'_>,
) {
    let findings = &mut comparison.compared.found;
    for document in change.catalog.documents() {
        findings
            .suppressions
            .note_document(document, Audience::AnySpec);
    }
    let mut collector = Collector {
        findings,
        settings: options.settings,
        spec: Some(spec),
        slug_operations: &[&comparison.slug_operations],
    };
    collector.add_all(run_rules(options.selection, Input::SpecChange(change)));
}

fn spec_version<'a>(api: &Assessment<'a>) -> Option<&'a str> {
    Some(api.spec.version()?.text())
}
