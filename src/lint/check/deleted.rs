//! A contract that is gone takes every promise with it.

use super::collect::Raised;
use super::{Findings, Options};
use crate::draft::infer;
use crate::model::spec::Webhooks;

use crate::lint::rules::{Rule, Violation};
use crate::lint::suppress::SlugOperations;
use crate::model::assess::Assessment;
use crate::model::catalog::Catalog;
use crate::model::diff::ContractVersion;
use crate::model::resolve::{DocumentStore, Loader, Resolver};
use crate::model::spec::Spec;
use crate::text::invalid::InvalidDocument;
use crate::text::syntax::{Document, Node};
use crate::text::words::count;

/// `name` is what the file would be called today.
pub fn deleted_catalog(old: &Catalog, name: &str, options: Options<'_>) -> Findings {
    let Some(document) = &old.document else {
        return Findings::default();
    };
    let slugs: Vec<&str> = old.slugs().collect();
    let mut slug_operations = SlugOperations::default();
    slug_operations.add_catalog(old, options.settings);
    report(
        document.root(),
        &format!("the catalog {name}"),
        &slugs,
        &slug_operations,
        options,
    )
}

/// `lens` is the catalog through whose envelope it is read. A spec that declared no error promised nothing.
pub fn deleted_spec(
    old: &Document,
    loader: &dyn Loader,
    lens: Option<&Catalog>,
    name: &str,
    options: Options<'_>,
) -> Result<Findings, InvalidDocument> {
    let store = DocumentStore::new();
    let inferred;
    let resolver = Resolver::new(&store, old, loader, &options.settings.urls);
    let spec = Spec::read(&resolver, Webhooks::Skip)?;
    if spec.declared.is_empty() && spec.problems.is_empty() {
        return Ok(Findings::default());
    }
    let lens = match lens {
        Some(lens) => lens,
        None => {
            inferred = infer::catalog_of_spec(&spec);
            &inferred
        }
    };
    let api = Assessment::of_spec(lens, &spec);
    resolver.check_limit()?;
    let slugs: Vec<&str> = ContractVersion::of_spec(&api)
        .errors
        .keys()
        .copied()
        .collect();
    let mut slug_operations = SlugOperations::default();
    slug_operations.add_spec(&api, options.settings);
    Ok(report(
        old.root(),
        &format!("the spec {name}"),
        &slugs,
        &slug_operations,
        options,
    ))
}

fn report(
    root: Node<'_>,
    contract: &str,
    slugs: &[&str],
    slug_operations: &SlugOperations,
    options: Options<'_>,
) -> Findings {
    let mut collected = Findings::default();
    let rule = Rule::named(if slugs.is_empty() {
        "envelope-changed"
    } else {
        "slug-removed"
    });
    let Some((rule, severity)) =
        rule.and_then(|rule| Some((rule, options.selection.severity(rule)?)))
    else {
        return collected;
    };
    let promises = if slugs.is_empty() {
        "envelope".to_owned()
    } else {
        count(slugs.len(), "slug")
    };
    let help = "Restore it. If the API is gone too, accept this under `ignore` in .errlint.yaml.";
    let fault =
        Violation::new(format!("{contract} was deleted, with its {promises}"), help).about(slugs);
    collected.add_change(
        Raised {
            rule,
            severity,
            node: root,
            fault,
        },
        None,
        &[slug_operations],
        options.settings,
    );
    collected
}
