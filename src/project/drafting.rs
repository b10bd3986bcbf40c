//! Reads the specs that `init` drafts a catalog from.

use std::path::PathBuf;

use super::discover::{Opened, discover, no_spec_in, open};
use super::errors::InvalidDocuments;
use super::fence::fence;
use super::files::Files;
use crate::draft::document::Draft;
use crate::draft::infer;
use crate::lint::settings::Settings;
use crate::model::assess::Assessment;
use crate::model::catalog::{Catalog, Envelope};
use crate::model::resolve::{DocumentStore, Resolver};
use crate::model::spec::{Spec, Webhooks};
use crate::text::syntax::Document;

/// Where the envelope of a draft comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DraftEnvelope {
    /// The draft has it already, from an error page.
    Keep,
    /// The most common one in the specs.
    Infer,
}

pub fn find_specs(
    files: &Files,
    paths: &[PathBuf],
    settings: &Settings,
) -> Result<Vec<Document>, InvalidDocuments> {
    let discovery = discover(files, paths, settings);
    let (mut specs, mut failures) = (Vec::new(), discovery.errors);
    for opened in crate::text::threads::map(&discovery.possible_specs, |candidate| {
        open(files, candidate)
    }) {
        match opened {
            Ok(Opened::Spec(document)) => specs.push(*document),
            Ok(_) => {}
            Err(failure) => failures.push(failure),
        }
    }
    InvalidDocuments::fail_if_any(failures)?;
    if specs.is_empty() {
        let first = files.absolute(
            paths
                .first()
                .map_or(files.current_folder(), PathBuf::as_path),
        );
        return Err(no_spec_in(files, discovery.folders.first().unwrap_or(&first)).into());
    }
    Ok(specs)
}

/// Adds what the specs say to a draft, and returns remarks for the user.
pub fn add_specs_to_draft(
    files: &Files,
    documents: &[Document],
    draft: &mut Draft,
    envelope: DraftEnvelope,
    settings: &Settings,
    roots: &[PathBuf],
) -> Result<Vec<String>, InvalidDocuments> {
    let (store, catalog);
    store = DocumentStore::new();
    let fences: Vec<_> = documents
        .iter()
        .map(|document| fence(files, &document.source.path, None, settings, roots))
        .collect();
    let resolvers: Vec<_> = documents
        .iter()
        .zip(&fences)
        .map(|(document, fence)| Resolver::new(&store, document, fence, &settings.urls))
        .collect();
    let specs = documents
        .iter()
        .zip(&resolvers)
        .map(|(_, resolver)| Spec::read(resolver, Webhooks::Skip));
    let specs: Vec<Spec<'_>> =
        specs.collect::<Result<_, crate::text::invalid::InvalidDocument>>()?;
    let mut remarks = Vec::new();
    match infer::commonest(&specs.iter().collect::<Vec<_>>()) {
        Some(found) if envelope == DraftEnvelope::Keep => draft.oauth_paths = found.oauth_paths,
        Some(found) => {
            remarks.extend(
                (!found.prevails())
                    .then(|| "no envelope prevails, so the draft has the commonest".to_owned()),
            );
            *draft = Draft {
                errors: std::mem::take(&mut draft.errors),
                ..Draft::from(&found)
            };
        }
        None if draft.envelope.fields.is_empty() => {
            remarks.push(
                    "no error response has a JSON body with fields, so the draft proposes the standard envelope"
                        .to_owned(),
                );
            draft.envelope = Envelope::preset("rfc9457").unwrap_or_default();
            draft.envelope_remarks =
                vec!["Guess: the spec shows no envelope, and this is the standard one.".to_owned()];
        }
        None => {}
    }
    catalog = draft.to_catalog().unwrap_or_else(|| {
        remarks.push(
            "the drafted envelope is not valid as it is, so no slug could be read through it"
                .to_owned(),
        );
        Catalog::default()
    });
    let apis: Vec<_> = specs
        .iter()
        .map(|spec| Assessment::of_spec(&catalog, spec))
        .collect();
    resolvers.iter().try_for_each(Resolver::check_limit)?;
    let unread = apis.iter().filter(|api| api.problems().next().is_some());
    remarks.extend(unread.map(|api| {
            format!(
                "parts of {} could not be read, so the draft may lack errors; `errlint check` shows them",
                api.spec.name()
            )
        }));
    infer::add_errors(draft, &apis);
    Ok(remarks)
}
