//! Reports a contract that is gone, and has taken every promise with it.

use super::collector::Collector;
use super::findings::Findings;
use super::options::Options;
use super::run_rules::run_rules;
use crate::draft::infer;
use crate::lint::rules::Input;
use crate::lint::suppress::SlugOperations;
use crate::model::assess::Assessment;
use crate::model::catalog::Catalog;
use crate::model::diff::ContractVersion;
use crate::model::diff::Deletion;
use crate::model::resolve::{DocumentStore, Loader, Resolver};
use crate::model::spec::{Spec, Webhooks};
use crate::text::invalid::InvalidDocument;
use crate::text::syntax::Document;

/// `name` is what the file would be called today.
pub fn deleted_catalog(old: &Catalog, name: &str, options: Options<'_>) -> Findings {
    let Some(document) = &old.document else {
        return Findings::default();
    };
    let deletion = Deletion {
        root: document.root(),
        description: format!("the catalog {name}"),
        slugs: old.slugs().collect(),
    };
    let mut operations = SlugOperations::default();
    operations.add_catalog(old, options.settings);
    check_deletion(&deletion, &operations, options)
}

/// The spec is read through the envelope of `catalog`, or else through an inferred one.
pub fn deleted_spec(
    old: &Document,
    loader: &dyn Loader,
    catalog: Option<&Catalog>,
    name: &str,
    options: Options<'_>,
) -> Result<Findings, InvalidDocument> {
    let inferred;
    let store = DocumentStore::new();
    let resolver = Resolver::new(&store, old, loader, &options.settings.url_mappings);
    let spec = Spec::read(&resolver, Webhooks::Skip)?;
    // A spec that declared no error promised nothing.
    if spec.declared.is_empty() && spec.problems.is_empty() {
        return Ok(Findings::default());
    }
    let catalog = if let Some(catalog) = catalog {
        catalog
    } else {
        inferred = infer::catalog_of_spec(&spec);
        &inferred
    };
    let api = Assessment::of_spec(catalog, &spec);
    resolver.check_limit()?;
    let deletion = Deletion {
        root: old.root(),
        description: format!("the spec {name}"),
        slugs: ContractVersion::of_spec(&api).errors.into_keys().collect(),
    };
    let mut operations = SlugOperations::default();
    operations.add_spec(&api, options.settings);
    Ok(check_deletion(&deletion, &operations, options))
}

fn check_deletion(
    deletion: &Deletion<'_>,
    operations: &SlugOperations,
    options: Options<'_>,
) -> Findings {
    let mut findings = Findings::default();
    let mut collector = Collector {
        findings: &mut findings,
        settings: options.settings,
        spec: None,
        slug_operations: &[operations],
    };
    collector.add_all(run_rules(options.selection, Input::Deletion(deletion)));
    findings
}
