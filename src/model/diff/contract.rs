//! One version of a contract, in the same terms whether a catalog or a spec states it.

use std::path::Path;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::majority::MajorityShape;
use crate::model::assess::Assessment;
use crate::model::catalog::{Catalog, ErrorDefinition};
use crate::model::http::Status;
use crate::model::spec::Problem;
use crate::text::syntax::Node;

type ErrorsBySlug<'a> = IndexMap<&'a str, PublishedError<'a>, FxBuildHasher>;

pub struct ContractVersion<'a> {
    /// For a spec, the catalog whose envelope it was read through.
    pub catalog: &'a Catalog,
    pub is_catalog: bool,
    pub version: Option<String>,
    pub errors: ErrorsBySlug<'a>,
    /// Where to report something that is gone, and so has no place of its own.
    pub fallback_place: Node<'a>,
    /// Whether parts of a spec could not be read, so that a slug may only seem to be gone.
    pub is_partial: bool,
    /// For a spec, what most of its error bodies are like.
    pub majority: MajorityShape<'a>,
}

impl<'a> ContractVersion<'a> {
    /// `None` for an inferred catalog, which has no file. `spec_version` is used if the catalog
    /// has no version of its own.
    pub fn of_catalog(catalog: &'a Catalog, spec_version: Option<&str>) -> Option<Self> {
        let root = catalog.document.as_ref()?.root();
        let errors = catalog
            .errors()
            .filter_map(|definition| PublishedError::of_definition(catalog, definition))
            .map(|error| (error.slug, error))
            .collect();
        Some(Self {
            catalog,
            is_catalog: true,
            version: catalog.own_version().or(spec_version).map(str::to_owned),
            errors,
            fallback_place: fallback_place_in_catalog(root),
            is_partial: false,
            majority: MajorityShape::default(),
        })
    }

    pub fn of_spec(api: &Assessment<'a>) -> Self {
        let version = api.spec.version();
        Self {
            catalog: api.catalog,
            is_catalog: false,
            version: version.map(|version| version.text().to_owned()),
            errors: errors_named_in(api),
            majority: MajorityShape::of(api),
            fallback_place: version.unwrap_or(api.spec.resolver.root()),
            is_partial: has_broken_reference(api),
        }
    }

    /// `None` unless it is a catalog that extends the file at this true path.
    pub fn fallback_place_in_base(&self, path: &Path) -> Option<Node<'a>> {
        let mut bases = self.catalog.bases.iter();
        let base = bases.find(|base| self.is_catalog && base.source.path == path)?;
        Some(fallback_place_in_catalog(base.root()))
    }

    /// Where the catalog lists the slug under `retired`. A spec retires nothing.
    pub fn retired(&self, slug: &str) -> Option<Node<'a>> {
        if !self.is_catalog {
            return None;
        }
        let place = self.catalog.retired.get(slug)?;
        self.catalog.node_at(*place)
    }
}

fn fallback_place_in_catalog(root: Node<'_>) -> Node<'_> {
    match root.entry("errors") {
        Some((key, _)) => key,
        None => root,
    }
}

/// An error that clients can know of, because a catalog defines it or a spec names it.
pub struct PublishedError<'a> {
    pub slug: &'a str,
    pub place: Node<'a>,
    /// Sorted; empty if none is stated.
    pub statuses: Vec<Status>,
    /// The same statuses, in the order in which they were found.
    status_places: Vec<StatusPlace<'a>>,
    /// `None` for an error of a spec.
    pub definition: Option<&'a ErrorDefinition>,
}

struct StatusPlace<'a> {
    status: Status,
    place: Node<'a>,
}

impl<'a> PublishedError<'a> {
    fn of_definition(catalog: &'a Catalog, definition: &'a ErrorDefinition) -> Option<Self> {
        let slug_place = catalog.node_at(definition.place)?;
        let place = catalog.node_at(definition.status_place)?;
        let statuses = definition.statuses.iter();
        Some(Self {
            slug: definition.slug.as_str(),
            place: slug_place,
            statuses: definition.statuses.clone(),
            status_places: statuses
                .map(|&status| StatusPlace { status, place })
                .collect(),
            definition: Some(definition),
        })
    }

    fn named_at(slug: &'a str, place: Node<'a>) -> Self {
        Self {
            slug,
            place,
            statuses: Vec::new(),
            status_places: Vec::new(),
            definition: None,
        }
    }

    fn add_status(&mut self, status: Status, place: Node<'a>) {
        if self.statuses.contains(&status) {
            return;
        }
        self.statuses.push(status);
        self.statuses.sort();
        self.status_places.push(StatusPlace { status, place });
    }

    /// Where it has a status that is not among `others`. Failing that, where it has its first
    /// status, or else its slug.
    pub fn place_of_status(&self, others: &[Status]) -> Node<'a> {
        let mut places = self.status_places.iter();
        let differing = places.find(|stated| !others.contains(&stated.status));
        match differing.or(self.status_places.first()) {
            Some(stated) => stated.place,
            None => self.place,
        }
    }
}

fn errors_named_in<'a>(api: &Assessment<'a>) -> ErrorsBySlug<'a> {
    let mut errors = ErrorsBySlug::default();
    for response in api.responses.iter().chain(&api.never_sent) {
        for occurrence in response.all_slugs() {
            let Some(slug) = occurrence.slug else {
                continue;
            };
            let error = errors
                .entry(slug)
                .or_insert_with(|| PublishedError::named_at(slug, occurrence.stated.place));
            if occurrence.is_paired
                && let Some(status) = response.status.exact()
            {
                let first_use = &api.spec.declared[response.uses[0]];
                error.add_status(status, first_use.key_node);
            }
        }
    }
    errors
}

fn has_broken_reference(api: &Assessment<'_>) -> bool {
    api.problems()
        .iter()
        .any(|found| matches!(found.problem, Problem::Broken(_)))
}
