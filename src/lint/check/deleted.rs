//! A contract that is gone takes every promise with it.

use super::collect::Raised;
use super::{Collected, Options};
use crate::draft::infer;
use crate::lint::finding::Finding;
use crate::lint::rules::{Fault, Rule};
use crate::lint::suppress::Returners;
use crate::model::assess::Assessment;
use crate::model::catalog::Catalog;
use crate::model::diff::Published;
use crate::model::resolve::{Loader, Resolver, Store};
use crate::model::spec::{Dialect, Spec};
use crate::text::syntax::{Document, Node};
use crate::text::words::count;

/// `name` is what the file would be called today.
pub fn deleted_catalog(old: &Catalog, name: &str, options: Options<'_>) -> Collected {
    let Some(document) = &old.document else {
        return Collected::default();
    };
    let slugs: Vec<&str> = old.slugs().collect();
    let mut returners = Returners::default();
    returners.add_catalog(old, options.settings);
    report(
        document.root(),
        &format!("the catalog {name}"),
        &slugs,
        &returners,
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
) -> Result<Collected, Box<Finding>> {
    let store = Store::new();
    let inferred;
    let resolver = Resolver::new(&store, old, loader, &options.settings.urls);
    let spec = Spec::read(&resolver, Dialect::of(old)?, false);
    if spec.declared.is_empty() && spec.problems.is_empty() {
        return Ok(Collected::default());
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
    let slugs: Vec<&str> = Published::of_spec(&api).errors.keys().copied().collect();
    let mut returners = Returners::default();
    returners.add_spec(&api, options.settings);
    Ok(report(
        old.root(),
        &format!("the spec {name}"),
        &slugs,
        &returners,
        options,
    ))
}

fn report(
    root: Node<'_>,
    contract: &str,
    slugs: &[&str],
    returners: &Returners,
    options: Options<'_>,
) -> Collected {
    let mut collected = Collected::default();
    let rule = Rule::named(if slugs.is_empty() {
        "envelope-changed"
    } else {
        "slug-removed"
    });
    let Some((rule, severity)) =
        rule.and_then(|rule| Some((rule.id, options.selection.severity(rule)?)))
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
        Fault::new(format!("{contract} was deleted, with its {promises}"), help).about(slugs);
    collected.add_change(
        Raised {
            rule,
            severity,
            node: root,
            fault,
        },
        None,
        &[returners],
        options.settings,
    );
    collected
}
