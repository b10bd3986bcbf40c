//! Reads a spec in two passes: first its operations, then their error responses.
//!
//! References and aliases can multiply a small file into millions of parts, so each step spends
//! from the resolver's budget. Once that is spent the rest is left out, and the spec is refused.

mod errors;
mod examples;
mod misplaced;
mod operations;
mod response;
#[cfg(test)]
mod tests;

use super::dialect::Dialect;
use super::document::Spec;
use crate::model::catalog::Catalog;
use crate::model::resolve::Resolver;
use crate::text::invalid::InvalidDocument;

/// Whether webhooks and callbacks count among a spec's operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Webhooks {
    Read,
    Skip,
}

impl Webhooks {
    pub fn for_catalog(catalog: Option<&Catalog>) -> Self {
        if catalog.is_some_and(Catalog::covers_webhooks) {
            Self::Read
        } else {
            Self::Skip
        }
    }
}

impl<'a> Spec<'a> {
    /// Fails only if the root document is not in a known version of OpenAPI.
    pub fn read(resolver: &'a Resolver<'a>, webhooks: Webhooks) -> Result<Self, InvalidDocument> {
        let dialect = Dialect::of(resolver.root().document)?;
        let mut spec = Self::empty(resolver, dialect);
        operations::read_paths(&mut spec);
        if webhooks == Webhooks::Read {
            operations::read_webhooks(&mut spec);
        }
        errors::read_error_responses(&mut spec);
        Ok(spec)
    }
}
