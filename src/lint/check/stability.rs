//! Compares two contracts, each stated by a catalog or by a spec.

use std::rc::Rc;

use super::collect::run_rules;
use super::{Findings, Options, unreadable_files};
use crate::draft::infer;
use crate::lint::finding::Finding;
use crate::lint::rules::Check;
use crate::lint::suppress::SlugOperations;
use crate::model::assess::Assessment;
use crate::model::catalog::Catalog;
use crate::model::diff::{Change, ContractVersion, MajorityShape};
use crate::model::resolve::{Broken, DocumentStore, Loader, Resolver};
use crate::model::spec::Webhooks;
use crate::model::spec::{Problem, Spec};
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::syntax::Document;
use crate::text::words::quote;

#[derive(Clone, Copy)]
pub enum Side<'s> {
    /// With the version of its spec, for when it has none of its own.
    Catalog(&'s Catalog, Option<&'s str>),
    Spec(&'s Document, &'s dyn Loader),
}

#[derive(Default)]
pub struct ContractComparison {
    pub collected: Findings,
    pub notes: Vec<String>,
}

/// `lens` is the catalog through whose envelope specs are read. `known` comes from the specs of catalogs that are compared.
pub fn compare(
    sides: [Side<'_>; 2],
    lens: Option<&Catalog>,
    known: &SlugOperations,
    options: Options<'_>,
) -> Result<ContractComparison, InvalidDocument> {
    let stores = [DocumentStore::new(), DocumentStore::new()];
    let inferred: [Catalog; 2];
    let resolvers = [0, 1].map(|index| match sides[index] {
        Side::Spec(document, loader) => Some(Resolver::new(
            &stores[index],
            document,
            loader,
            &options.settings.urls,
        )),
        Side::Catalog(..) => None,
    });
    let [old, new] = [&resolvers[0], &resolvers[1]].map(|resolver| {
        resolver
            .as_ref()
            .map(|resolver| Spec::read(resolver, Webhooks::Skip))
            .transpose()
    });
    let specs = [old?, new?];
    let of_side = sides.iter().find_map(|side| {
        if let Side::Catalog(catalog, _) = side {
            Some(*catalog)
        } else {
            None
        }
    });
    let lenses = match lens.or(of_side) {
        Some(lens) => [lens, lens],
        None => {
            inferred = [0, 1].map(|index| {
                specs[index]
                    .as_ref()
                    .map(infer::catalog_of_spec)
                    .unwrap_or_default()
            });
            // The old envelope stands unless most responses have left it, so that a few more of another kind change nothing.
            let is_left = specs[1].as_ref().is_some_and(|spec| {
                !MajorityShape::of(&Assessment::of_spec(&inferred[0], spec))
                    .mismatched
                    .is_empty()
            });
            let needs_new =
                (is_left || inferred[0].envelopes.is_empty()) && !inferred[1].envelopes.is_empty();
            [
                &inferred[0],
                if needs_new {
                    &inferred[1]
                } else {
                    &inferred[0]
                },
            ]
        }
    };
    let apis = [0, 1].map(|index| {
        specs[index]
            .as_ref()
            .map(|spec| Assessment::of_spec(lenses[index], spec))
    });
    let check_limits = || {
        resolvers
            .iter()
            .flatten()
            .try_for_each(Resolver::check_limit)
    };
    check_limits()?;
    let mut collected = Findings::default();
    collected
        .findings
        .extend(apis.iter().flatten().flat_map(unreadable_files));
    collected
        .findings
        .extend(apis[1].as_ref().and_then(hidden_part));
    let published = [0, 1].map(|index| match (sides[index], &apis[index]) {
        (Side::Catalog(catalog, version), _) => ContractVersion::of_catalog(catalog, version),
        (_, api) => api.as_ref().map(ContractVersion::of_spec),
    });
    let [Some(old), Some(new)] = published else {
        return Ok(ContractComparison {
            collected,
            notes: Vec::new(),
        });
    };
    let mut notes = Vec::from_iter(apis[0].as_ref().and_then(unread_past));
    if !old.is_catalog && old.errors.is_empty() && new.errors.is_empty() {
        let name = &new.fallback_place.document.source.name;
        notes.push(format!(
            "{name}: neither spec names a slug, so only their bodies and headers were compared"
        ));
    }
    let mut change = Change::new(old, new);
    if let [Some(old), Some(new)] = &apis {
        change.compare_operations(old, new);
    }
    let documents = resolvers[1]
        .iter()
        .flat_map(Resolver::documents)
        .chain(&change.new.catalog.document);
    documents.for_each(|document| collected.suppressions.note_document(document, false));
    let raised = run_rules(options.selection, |check, report| {
        if let Check::Change(check) = check {
            check(&change, report);
        }
    });
    let mut by_specs = known.clone();
    let mut by_scope = SlugOperations::default();
    for (side, api) in sides.iter().zip(&apis) {
        match (side, api) {
            (Side::Catalog(catalog, _), _) => by_scope.add_catalog(catalog, options.settings),
            (Side::Spec(..), Some(api)) => by_specs.add_spec(api, options.settings),
            (Side::Spec(..), None) => {}
        }
    }
    for raised in raised {
        collected.add_change(
            raised,
            apis[1].as_ref(),
            &[&by_scope, &by_specs],
            options.settings,
        );
    }
    check_limits()?;
    Ok(ContractComparison { collected, notes })
}

fn first_broken<'a>(api: &Assessment<'a>) -> Option<Rc<Broken<'a>>> {
    api.problems().find_map(|(problem, ..)| {
        if let Problem::Broken(broken) = problem {
            Some(broken)
        } else {
            None
        }
    })
}

/// Behind a broken reference any slug may hide, so the comparison could not be trusted.
fn hidden_part(api: &Assessment<'_>) -> Option<Finding> {
    let broken = first_broken(api).filter(|broken| broken.invalid_document().is_none())?;
    let message = format!(
        "cannot compare {}: {} leads nowhere",
        api.spec.name(),
        quote(broken.reference.text())
    );
    let help = "`errlint check` says why. Correct the reference first.";
    Some(Finding::from(InvalidDocument::new(
        Location::of(broken.reference),
        message,
        help,
    )))
}

/// In the older spec it is only a remark: nobody can mend the past, and the commit that mends the reference must pass.
pub(super) fn unread_past(old: &Assessment<'_>) -> Option<String> {
    let reference = first_broken(old)?.reference;
    let place = Location::without_excerpt(reference);
    Some(format!(
        "{place}: not compared: {} led nowhere in the older spec",
        quote(reference.text())
    ))
}
