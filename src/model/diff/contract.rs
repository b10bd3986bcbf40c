//! One version of a contract, whether a catalog or a spec states it.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::MajorityShape;
use crate::model::assess::Assessment;
use crate::model::catalog::{Catalog, ErrorDefinition};
use crate::model::http::Status;
use crate::text::syntax::Node;

pub struct PublishedError<'a> {
    pub slug: &'a str,
    pub place: Node<'a>,
    /// Sorted; empty where none is stated.
    pub statuses: Vec<Status>,
    /// Where each status is stated.
    stated: Vec<(Status, Node<'a>)>,
    pub definition: Option<&'a ErrorDefinition>,
}

impl<'a> PublishedError<'a> {
    /// Where it has a status that is not among `others`.
    pub fn place_of_status(&self, others: &[Status]) -> Node<'a> {
        self.stated
            .iter()
            .find(|(status, _)| !others.contains(status))
            .or(self.stated.first())
            .map_or(self.place, |(_, node)| *node)
    }
}

pub struct ContractVersion<'a> {
    /// For a spec, the catalog whose envelope it was read through.
    pub catalog: &'a Catalog,
    pub is_catalog: bool,
    pub version: Option<String>,
    pub errors: IndexMap<&'a str, PublishedError<'a>, FxBuildHasher>,
    /// Where a finding about something that is gone stands.
    pub fallback_place: Node<'a>,
    /// Whether parts of a spec could not be read, so that a slug may only seem to be gone.
    pub is_partial: bool,
    /// For a spec, what most of its error bodies are like.
    pub majority: MajorityShape<'a>,
}

impl<'a> ContractVersion<'a> {
    /// `spec_version` stands in where the catalog has no version of its own.
    pub fn of_catalog(catalog: &'a Catalog, spec_version: Option<&str>) -> Option<Self> {
        let root = catalog.document.as_ref()?.root();
        let publish = |error: &'a ErrorDefinition| {
            let (slug, at, status_at) = (
                error.slug.as_str(),
                catalog.node_at(error.place)?,
                catalog.node_at(error.status_place)?,
            );
            let stated = error
                .statuses
                .iter()
                .map(|status| (*status, status_at))
                .collect();
            Some((
                slug,
                PublishedError {
                    slug,
                    place: at,
                    statuses: error.statuses.clone(),
                    stated,
                    definition: Some(error),
                },
            ))
        };
        Some(Self {
            catalog,
            is_catalog: true,
            version: catalog.own_version().or(spec_version).map(str::to_owned),
            errors: catalog.errors().filter_map(publish).collect(),
            fallback_place: root.entry("errors").map_or(root, |(key, _)| key),
            is_partial: false,
            majority: MajorityShape::default(),
        })
    }

    pub fn of_spec(api: &Assessment<'a>) -> Self {
        let mut errors: IndexMap<_, PublishedError<'a>, _> = IndexMap::default();
        for response in api.responses.iter().chain(&api.never_sent) {
            for (occurrence, slug) in response
                .all_slugs()
                .filter_map(|occurrence| Some((occurrence, occurrence.slug?)))
            {
                let at = occurrence.stated.place;
                let error = errors.entry(slug).or_insert_with(|| PublishedError {
                    slug,
                    place: at,
                    statuses: Vec::new(),
                    stated: Vec::new(),
                    definition: None,
                });
                if let Some(status) = response
                    .status
                    .exact()
                    .filter(|status| occurrence.is_paired && !error.statuses.contains(status))
                {
                    error.statuses.push(status);
                    error.statuses.sort();
                    error
                        .stated
                        .push((status, api.spec.declared[response.uses[0]].key_node));
                }
            }
        }
        let version = api.spec.version();
        Self {
            catalog: api.catalog,
            is_catalog: false,
            version: version.map(|version| version.text().to_owned()),
            errors,
            majority: MajorityShape::of(api),
            fallback_place: version.unwrap_or(api.spec.resolver.root()),
            is_partial: api
                .problems()
                .any(|(problem, ..)| matches!(problem, crate::model::spec::Problem::Broken(_))),
        }
    }

    pub fn retired(&self, slug: &str) -> Option<Node<'a>> {
        self.catalog
            .node_at(*self.catalog.retired.get(slug).filter(|_| self.is_catalog)?)
    }
}
