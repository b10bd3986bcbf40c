//! One version of a contract, whether a catalog or a spec states it.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Habits;
use crate::model::assess::Assessment;
use crate::model::catalog::{Catalog, ErrorDef};
use crate::model::http::Status;
use crate::text::syntax::Node;

pub struct PublishedError<'a> {
    pub slug: &'a str,
    pub at: Node<'a>,
    /// Sorted; empty where none is stated.
    pub statuses: Vec<Status>,
    /// Where each status is stated.
    stated: Vec<(Status, Node<'a>)>,
    pub definition: Option<&'a ErrorDef>,
}

impl<'a> PublishedError<'a> {
    /// Where it has a status that is not among `others`.
    pub fn place_of_status(&self, others: &[Status]) -> Node<'a> {
        self.stated
            .iter()
            .find(|(status, _)| !others.contains(status))
            .or(self.stated.first())
            .map_or(self.at, |(_, node)| *node)
    }
}

pub struct Published<'a> {
    /// For a spec, the catalog whose envelope it was read through.
    pub catalog: &'a Catalog,
    pub is_catalog: bool,
    pub version: Option<String>,
    pub errors: IndexMap<&'a str, PublishedError<'a>, FxBuildHasher>,
    /// Where a finding about something that is gone stands.
    pub home: Node<'a>,
    /// Whether parts of a spec could not be read, so that a slug may only seem to be gone.
    pub is_partial: bool,
    /// For a spec, what most of its error bodies are like.
    pub habits: Habits<'a>,
}

impl<'a> Published<'a> {
    /// `spec_version` stands in where the catalog has no version of its own.
    pub fn of_catalog(catalog: &'a Catalog, spec_version: Option<&str>) -> Option<Self> {
        let root = catalog.document.as_ref()?.root();
        let publish = |error: &'a ErrorDef| {
            let (slug, at, status_at) = (
                error.slug.as_str(),
                catalog.at(error.mark)?,
                catalog.at(error.status_mark)?,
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
                    at,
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
            home: root.entry("errors").map_or(root, |(key, _)| key),
            is_partial: false,
            habits: Habits::default(),
        })
    }

    pub fn of_spec(api: &Assessment<'a>) -> Self {
        let mut errors: IndexMap<_, PublishedError<'a>, _> = IndexMap::default();
        for case in api.cases.iter().chain(&api.never_sent) {
            for (naming, slug) in case
                .all_namings()
                .filter_map(|naming| Some((naming, naming.slug?)))
            {
                let at = naming.said.at;
                let error = errors.entry(slug).or_insert_with(|| PublishedError {
                    slug,
                    at,
                    statuses: Vec::new(),
                    stated: Vec::new(),
                    definition: None,
                });
                if let Some(status) = case
                    .key
                    .exact()
                    .filter(|status| naming.pairs && !error.statuses.contains(status))
                {
                    error.statuses.push(status);
                    error.statuses.sort();
                    error
                        .stated
                        .push((status, api.spec.declared[case.uses[0]].key_node));
                }
            }
        }
        let version = api.spec.version();
        Self {
            catalog: api.catalog,
            is_catalog: false,
            version: version.map(|version| version.text().to_owned()),
            errors,
            habits: Habits::of(api),
            home: version.unwrap_or(api.spec.resolver.root()),
            is_partial: api
                .problems()
                .any(|(problem, ..)| matches!(problem, crate::model::spec::Problem::Broken(_))),
        }
    }

    pub fn retired(&self, slug: &str) -> Option<Node<'a>> {
        self.catalog
            .at(*self.catalog.retired.get(slug).filter(|_| self.is_catalog)?)
    }
}
