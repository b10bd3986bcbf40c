//! Checks recorded responses, one at a time and in bounded memory.
//!
//! The `verifier` has `operations` find each response's operation, if there are specs. `response`
//! checks it against the catalog, and the rules for matched responses against the operation. What
//! they find goes through `findings` into the `tally`.

mod findings;
mod free_text;
mod job;
mod operations;
mod response;
mod tally;
mod verifier;

use super::unread::{unread_parts, unreadable_files};
use crate::draft::infer::catalog_of_spec;
use crate::model::assess::{Assessment, DeclaredErrors};
use crate::model::catalog::Catalog;
use crate::model::resolve::{DocumentStore, Resolver};
use crate::model::spec::{Spec, Webhooks};
use crate::text::invalid::InvalidDocument;
use findings::RecordedFindings;
use operations::ReadSpec;
use verifier::Verifier;

pub use findings::Recording;
pub use job::{Contract, Receiver, SpecToVerify, Verification, VerifyJob};

/// Reads the specs, and then has `feed` pass the records in. It fails if a spec cannot be used.
pub fn verify_recordings(
    job: VerifyJob<'_>,
    feed: impl FnOnce(&mut dyn Receiver),
) -> Result<Verification, InvalidDocument> {
    // The resolvers' lifetime takes in the catalogs', so this must be declared before them.
    let mut inferred = Vec::new();
    let store = DocumentStore::new();
    let urls = &job.settings.url_mappings;
    let resolvers: Vec<Resolver<'_>> = job
        .specs
        .iter()
        .map(|spec| Resolver::new(&store, spec.document, spec.loader, urls))
        .collect();
    let mut specs = Vec::new();
    for resolver in &resolvers {
        specs.push(Spec::read(resolver, Webhooks::Skip)?);
    }
    for (spec, given) in specs.iter().zip(&job.specs) {
        inferred.push(match given.catalog {
            Some(_) => Catalog::default(),
            None => catalog_of_spec(spec),
        });
    }
    let mut apis = Vec::new();
    for ((spec, given), inferred) in specs.iter().zip(&job.specs).zip(&inferred) {
        apis.push(Assessment::of_spec(given.catalog.unwrap_or(inferred), spec));
    }

    let mut findings = RecordedFindings::new(job.settings, job.baseline);
    let mut read_specs = Vec::new();
    for (api, given) in apis.iter().zip(&job.specs) {
        findings.note_suppressions_in(api.spec);
        read_specs.push(ReadSpec {
            declared: DeclaredErrors::of(api),
            selection: given.selection,
        });
    }
    let mut verifier = Verifier::new(job.fallback, &read_specs, job.bases, findings);
    for resolver in &resolvers {
        resolver.check_limit()?;
    }
    feed(&mut verifier);

    let mut verification = verifier.finish();
    for api in &apis {
        verification.outcome.findings.extend(unreadable_files(api));
        verification.outcome.notes.extend(unread_parts(api));
        if !api.spec.problems.is_empty() {
            verification.outcome.notes.push(format!(
                "some operations of {} cannot be read, and match no request; `errlint check` says why",
                api.spec.name()
            ));
        }
    }
    Ok(verification)
}
