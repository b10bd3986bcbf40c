//! Matches requests to the operations of the specs, and notes which declared errors were seen.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use crate::lint::outcome::{DeclaredError, OperationSummary};
use crate::lint::selection::Selection;
use crate::model::assess::{Declaration, DeclaredErrors, ResponseGroup};
use crate::model::catalog::{CatalogPlace, ErrorDefinition};
use crate::model::http::{Status, StatusKey};
use crate::model::spec::{Operation, OperationId};
use crate::model::traffic::{FinalSlash, Request, Routes};

const NOT_FOUND: u16 = 404;

/// A spec that has been read, and the rules that are on for it.
pub struct ReadSpec<'s, 'a> {
    pub declared: DeclaredErrors<'s, 'a>,
    pub selection: &'s Selection,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct OperationKey {
    /// The spec's position among those of the run.
    spec: usize,
    pub id: OperationId,
}

/// A declared response that a recording has shown, as a whole or with one of its errors.
#[derive(PartialEq, Eq, Hash)]
struct Sighting {
    operation: OperationKey,
    status: StatusKey,
    error: Option<CatalogPlace>,
}

/// How likely an operation is the one that answered. The first field weighs most.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Likelihood {
    has_the_host: bool,
    declares_the_status: bool,
}

pub struct Operations<'s, 'a> {
    specs: &'s [ReadSpec<'s, 'a>],
    under_servers: Routes<OperationKey>,
    /// For the path that is left after `--base-url`.
    without_base: Routes<OperationKey>,
    seen: FxHashSet<Sighting>,
    summary: OperationSummary,
}

impl<'s, 'a> Operations<'s, 'a> {
    pub fn new(specs: &'s [ReadSpec<'s, 'a>]) -> Self {
        let mut under_servers = Routes::new();
        let mut without_base = Routes::new();
        for (spec, read) in specs.iter().enumerate() {
            for (id, operation) in read.declared.api.spec.operations.iter_enumerated() {
                if operation.is_webhook {
                    continue;
                }
                let key = OperationKey { spec, id };
                for path in operation.full_paths() {
                    under_servers.add(&operation.method, &path, key);
                }
                without_base.add(&operation.method, operation.path, key);
            }
        }
        Self {
            specs,
            under_servers,
            without_base,
            seen: FxHashSet::default(),
            summary: OperationSummary::default(),
        }
    }

    pub fn spec_of(&self, key: OperationKey) -> &'s ReadSpec<'s, 'a> {
        &self.specs[key.spec]
    }

    pub fn operation(&self, key: OperationKey) -> &'a Operation<'a> {
        &self.spec_of(key).declared.api.spec.operations[key.id]
    }

    /// Also counts the request, as matched or not. `status` is that of its response.
    pub fn match_request(&mut self, request: &Request, status: Status) -> Option<OperationKey> {
        let found = self.find(request, status);
        match found {
            Some(_) => self.summary.matched += 1,
            None => self.summary.unmatched += 1,
        }
        found
    }

    fn find(&self, request: &Request, status: Status) -> Option<OperationKey> {
        let method = request.method.as_ref()?;
        // A router that minds the final slash answers 404 itself.
        let final_slash = if status.code() == NOT_FOUND {
            FinalSlash::MustAgree
        } else {
            FinalSlash::MayDiffer
        };
        let path = &request.address.as_ref()?.path;
        let mut candidates = self.under_servers.find(method, path, final_slash);
        if candidates.is_empty() {
            let path = request.short_path.as_ref()?;
            candidates = self.without_base.find(method, path, final_slash);
        }
        if candidates.len() > 1 {
            let host = request.address.as_ref()?.host.as_deref();
            candidates.sort_by_key(|key| Reverse(self.likelihood(*key, host, status)));
        }
        candidates.first().copied()
    }

    /// Services may share a route, such as `/health`. The host tells best which one answered.
    fn likelihood(&self, key: OperationKey, host: Option<&str>, status: Status) -> Likelihood {
        let declaration = self.spec_of(key).declared.declaration(key.id, status);
        Likelihood {
            has_the_host: host.is_some_and(|host| self.operation(key).is_served_by(host)),
            declares_the_status: !matches!(declaration, Declaration::None),
        }
    }

    pub fn note_seen(
        &mut self,
        operation: OperationKey,
        declared: &ResponseGroup<'_>,
        slugs: &[&str],
    ) {
        let catalog = self.spec_of(operation).declared.api.catalog;
        let errors = slugs.iter().filter_map(|slug| catalog.error(slug));
        for error in errors.map(|error| Some(error.place)).chain([None]) {
            self.seen.insert(Sighting {
                operation,
                status: declared.status,
                error,
            });
        }
    }

    pub fn into_summary(self) -> OperationSummary {
        let mut declared_never_seen = Vec::new();
        for (spec, read) in self.specs.iter().enumerate() {
            for id in read.declared.api.spec.operations.indices() {
                for response in read.declared.responses_of(id) {
                    declared_never_seen
                        .extend(self.never_seen(OperationKey { spec, id }, response));
                }
            }
        }
        OperationSummary {
            declared_never_seen,
            ..self.summary
        }
    }

    /// A response stands for each error that it names, or for itself if it names none.
    fn never_seen(
        &self,
        operation: OperationKey,
        response: &ResponseGroup<'a>,
    ) -> Vec<DeclaredError> {
        let mut declared: Vec<Option<&ErrorDefinition>> =
            response.returned_errors.iter().copied().map(Some).collect();
        if declared.is_empty() {
            declared.push(None);
        }
        let mut never_seen = Vec::new();
        for error in declared {
            let sighting = Sighting {
                operation,
                status: response.status,
                error: error.map(|error| error.place),
            };
            if !self.seen.contains(&sighting) {
                never_seen.push(DeclaredError {
                    document: self.spec_of(operation).declared.api.spec.name().to_string(),
                    operation: self.operation(operation).name.to_string(),
                    status: response.status.to_string(),
                    slug: error.map(|error| error.slug.to_string()),
                });
            }
        }
        never_seen
    }
}
