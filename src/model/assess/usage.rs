//! Which of a catalog's errors and selectors the specs of a run make use of.

use std::sync::OnceLock;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::assessment::Assessment;
use super::response_group::ResponseGroup;
use crate::model::catalog::{CatalogPlace, ErrorDefinition, Selector};

#[derive(Clone, Debug, Default)]
pub struct Usage {
    /// The errors that a response can return.
    returned_errors: FxHashSet<CatalogPlace>,
    /// The errors whose `only` matches no operation. That has its own finding.
    errors_out_of_scope: FxHashSet<CatalogPlace>,
    /// For each slug that the catalog lacks, the errors that it may be a new name for.
    former_errors: IndexMap<String, Vec<CatalogPlace>>,
    /// The one error of each such list that is taken to be renamed. It depends on all the specs.
    renamed_errors: OnceLock<FxHashSet<CatalogPlace>>,
    matching_selectors: FxHashSet<CatalogPlace>,
    /// Whether some operations could not be read, and so might use anything.
    pub is_partial: bool,
}

impl Usage {
    pub fn can_return(&self, error: &ErrorDefinition) -> bool {
        self.is_partial || self.returned_errors.contains(&error.place)
    }

    pub fn is_unused(&self, error: &ErrorDefinition) -> bool {
        !self.can_return(error)
            && !self.errors_out_of_scope.contains(&error.place)
            && !self.renamed_errors().contains(&error.place)
    }

    /// A renamed error has its finding already, at its new name.
    fn renamed_errors(&self) -> &FxHashSet<CatalogPlace> {
        self.renamed_errors.get_or_init(|| {
            let mut renamed = FxHashSet::default();
            for errors in self.former_errors.values() {
                for error in errors {
                    if !self.returned_errors.contains(error) && renamed.insert(*error) {
                        break;
                    }
                }
            }
            renamed
        })
    }

    pub fn is_unmatched(&self, selector: &Selector) -> bool {
        !self.is_partial && !self.matching_selectors.contains(&selector.place)
    }

    pub fn merge(&mut self, other: Self) {
        self.returned_errors.extend(other.returned_errors);
        self.errors_out_of_scope.extend(other.errors_out_of_scope);
        self.matching_selectors.extend(other.matching_selectors);
        for (slug, errors) in other.former_errors {
            self.former_errors.entry(slug).or_default().extend(errors);
        }
        self.renamed_errors.take();
        self.is_partial |= other.is_partial;
    }
}

impl<'a> Assessment<'a> {
    pub fn usage(&self) -> Usage {
        let operations = &self.spec.operations;
        let is_partial = !self.spec.problems.is_empty()
            || operations
                .iter()
                .any(|operation| !operation.problems.is_empty());
        let mut usage = Usage {
            is_partial,
            former_errors: self.renames().explained_errors(),
            ..Usage::default()
        };
        for response in &self.responses {
            self.note_errors_of(response, &mut usage);
        }
        let allows_any_slug = self
            .responses
            .iter()
            .any(|response| response.allows_any_slug);
        for error in self.catalog.errors() {
            // An error without a status may come from any response that does not limit its slugs.
            if error.statuses.is_empty() && allows_any_slug {
                usage.returned_errors.insert(error.place);
            }
            if self.is_out_of_scope(error) {
                usage.errors_out_of_scope.insert(error.place);
            }
        }
        for selector in self.catalog.selectors() {
            if operations
                .iter()
                .any(|operation| selector.matches(operation) != Some(false))
            {
                usage.matching_selectors.insert(selector.place);
            }
        }
        usage
    }

    /// A slug that is misplaced or misspelled counts, since it has its finding already.
    fn note_errors_of(&self, response: &ResponseGroup<'a>, usage: &mut Usage) {
        for slug in response.all_slugs() {
            if slug.is_returned_regardless()
                && let Some(error) = self.intended_error(slug)
            {
                usage.returned_errors.insert(error.place);
            }
        }
        for error in response.errors() {
            usage.returned_errors.insert(error.place);
        }
    }

    fn is_out_of_scope(&self, error: &ErrorDefinition) -> bool {
        let mut operations = self.spec.operations.iter();
        !error.only.is_empty() && operations.all(|operation| error.allows(operation) == Some(false))
    }
}
