//! Compares two versions of a spec whose catalog is the contract.

use super::collect::run_rules;
use super::stability::unread_past;
use super::{ContractComparison, Options};
use crate::model::spec::Webhooks;

use crate::lint::rules::Check;
use crate::lint::suppress::SlugOperations;
use crate::model::assess::{Assessment, Usage};
use crate::model::catalog::Catalog;
use crate::model::diff::{SpecChange, VersionChange, dropped_errors};
use crate::model::resolve::{DocumentStore, Loader, Resolver};
use crate::model::spec::Spec;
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
pub struct CurrentCatalog<'t> {
    pub catalog: &'t Catalog,
    /// What all of the run's specs make of it.
    pub usage: Option<&'t Usage>,
    /// The version of those specs, for a catalog that has none of its own.
    pub spec_version: Option<&'t str>,
    /// What reports call this spec.
    pub name: &'t str,
}

#[derive(Default)]
pub struct SpecComparison {
    pub compared: ContractComparison,
    pub old_version: Option<String>,
    pub slug_operations: SlugOperations,
}

/// `old` is `None` for a spec that is new, and `new` for one that was deleted.
pub fn compare_catalogued(
    old: Option<CataloguedSpec<'_>>,
    new: Option<CataloguedSpec<'_>>,
    today: CurrentCatalog<'_>,
    options: Options<'_>,
) -> Result<SpecComparison, InvalidDocument> {
    let store = DocumentStore::new();
    let resolvers = [old, new].map(|side| {
        side.map(|side| Resolver::new(&store, side.document, side.loader, &options.settings.urls))
    });
    let specs = [
        read(old, resolvers[0].as_ref())?,
        read(new, resolvers[1].as_ref())?,
    ];
    let old_api = old
        .zip(specs[0].as_ref())
        .map(|(side, spec)| Assessment::of_spec(side.catalog, spec));
    let new_api = new
        .zip(specs[1].as_ref())
        .map(|(side, spec)| Assessment::of_spec(side.catalog, spec));
    resolvers
        .iter()
        .flatten()
        .try_for_each(Resolver::check_limit)?;
    let mut result = SpecComparison::default();
    for api in old_api.iter().chain(&new_api) {
        result.slug_operations.add_spec(api, options.settings);
    }
    let Some(old_api) = &old_api else {
        return Ok(result);
    };

    result.old_version = spec_version(old_api).map(str::to_owned);
    result.compared.notes.extend(unread_past(old_api));
    let old_version = old_api.catalog.own_version().or(spec_version(old_api));
    let new_version = today
        .catalog
        .own_version()
        .or(new_api.as_ref().map_or(today.spec_version, spec_version));
    let change = SpecChange {
        catalog: today.catalog,
        name: today.name.to_owned(),
        version_change: VersionChange::between(old_version, new_version),
        dropped: dropped_errors(today.catalog, old_api, new_api.as_ref(), today.usage),
    };
    let raised = run_rules(options.selection, |check, report| {
        if let Check::SpecChange(check) = check {
            check(&change, report);
        }
    });
    let collected = &mut result.compared.collected;
    if let Some(document) = &today.catalog.document {
        collected.suppressions.note_document(document, false);
    }
    for raised in raised {
        collected.add_change(
            raised,
            Some(new_api.as_ref().unwrap_or(old_api)),
            &[&result.slug_operations],
            options.settings,
        );
    }
    Ok(result)
}

fn read<'a>(
    side: Option<CataloguedSpec<'_>>,
    resolver: Option<&'a Resolver<'a>>,
) -> Result<Option<Spec<'a>>, InvalidDocument> {
    let Some((side, resolver)) = side.zip(resolver) else {
        return Ok(None);
    };
    Ok(Some(Spec::read(
        resolver,
        Webhooks::for_catalog(Some(side.catalog)),
    )?))
}

fn spec_version<'a>(api: &Assessment<'a>) -> Option<&'a str> {
    api.spec.version().map(|version| version.text())
}
