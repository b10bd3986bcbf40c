//! Reads the specs that `init` drafts a catalog from.

use std::mem;
use std::path::PathBuf;

use super::discover::{discover, no_spec_in};
use super::errors::InvalidDocuments;
use super::fence::LoaderFactory;
use super::files::Files;
use super::possible_spec::Opened;
use crate::draft::document::Draft;
use crate::draft::infer;
use crate::lint::settings::Settings;
use crate::model::assess::{Assessment, SampleSummary};
use crate::model::catalog::{Catalog, Envelope};
use crate::model::resolve::{DocumentStore, Resolver};
use crate::model::spec::{Spec, Webhooks};
use crate::text::syntax::Document;
use crate::text::threads;

/// RFC 9457, which is proposed where nothing shows an envelope.
const STANDARD_PRESET: &str = "rfc9457";

/// Where the envelope of a draft comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DraftEnvelope {
    /// The draft has it already, from an error page.
    Keep,
    /// The most common one in the specs.
    Infer,
}

/// The specs at or under `paths`. It is an error if there is none, or if one cannot be read.
pub fn find_specs(
    files: &Files,
    paths: &[PathBuf],
    settings: &Settings,
) -> Result<Vec<Document>, InvalidDocuments> {
    let discovery = discover(files, paths, settings);
    let mut specs = Vec::new();
    let mut errors = discovery.errors;
    for opened in threads::map(&discovery.possible_specs, |spec| spec.open(files)) {
        match opened {
            Ok(Opened::Spec(document)) => specs.push(*document),
            Ok(Opened::Catalog | Opened::Other) => {}
            Err(error) => errors.push(error),
        }
    }
    InvalidDocuments::fail_if_any(errors)?;

    if specs.is_empty() {
        let place = first_place_searched(files, &discovery.folders, paths);
        return Err(no_spec_in(files, &place).into());
    }
    Ok(specs)
}

fn first_place_searched(files: &Files, walked_folders: &[PathBuf], paths: &[PathBuf]) -> PathBuf {
    if let Some(folder) = walked_folders.first() {
        return folder.clone();
    }
    match paths.first() {
        Some(path) => files.absolute(path),
        None => files.current_folder().to_owned(),
    }
}

/// Adds what the specs say to a draft, and returns remarks for the user.
///
/// The envelope is settled first, because it tells where in a body the slugs are.
pub fn add_specs_to_draft(
    files: &Files,
    documents: &[Document],
    draft: &mut Draft,
    envelope: DraftEnvelope,
    settings: &Settings,
    roots: &[PathBuf],
) -> Result<Vec<String>, InvalidDocuments> {
    let store = DocumentStore::new();
    // Declared here because it must live as long as the specs that are read through it.
    let catalog;
    let factory = LoaderFactory {
        files,
        settings,
        roots,
    };
    let mut loaders = Vec::new();
    for document in documents {
        loaders.push(factory.for_spec(&document.source.path, None));
    }
    let mut resolvers = Vec::new();
    for (document, loader) in documents.iter().zip(&loaders) {
        resolvers.push(Resolver::new(
            &store,
            document,
            loader,
            &settings.url_mappings,
        ));
    }
    let mut specs = Vec::new();
    for resolver in &resolvers {
        specs.push(Spec::read(resolver, Webhooks::Skip)?);
    }

    let mut remarks = Vec::new();
    settle_envelope(draft, envelope, &specs, &mut remarks);
    catalog = catalog_of_envelope(draft, &mut remarks);

    let apis = assess_together(&catalog, &specs);
    // References are followed only when needed, so only now is it known if there were too many.
    for resolver in &resolvers {
        resolver.check_limit()?;
    }
    remark_on_unread_parts(&apis, &mut remarks);
    infer::add_errors(draft, &apis);
    Ok(remarks)
}

/// A sample that the specs offer under several statuses between them names no slug.
fn assess_together<'a>(catalog: &'a Catalog, specs: &'a [Spec<'a>]) -> Vec<Assessment<'a>> {
    let mut apis = Vec::new();
    let mut samples = SampleSummary::default();
    for spec in specs {
        let api = Assessment::of_spec(catalog, spec);
        samples.merge(api.samples());
        apis.push(api);
    }
    for api in &mut apis {
        if api.samples().is_changed_by(&samples) {
            *api = Assessment::of_spec_in_run(catalog, api.spec, Some(&samples));
        }
    }
    apis
}

fn settle_envelope<'a>(
    draft: &mut Draft,
    envelope: DraftEnvelope,
    specs: &'a [Spec<'a>],
    remarks: &mut Vec<String>,
) {
    let mut survey = infer::Survey::default();
    for spec in specs {
        survey.merge(infer::Survey::of(spec));
    }
    let Some(inferred) = infer::infer_envelope(&survey) else {
        draft.health_checks = survey.health_checks.into_iter().collect();
        if draft.envelope.fields.is_empty() {
            propose_standard_envelope(draft, remarks);
        }
        return;
    };
    match envelope {
        DraftEnvelope::Keep => {
            draft.oauth_paths = inferred.oauth_paths;
            draft.health_checks = inferred.health_checks;
            draft.stock_bodies = inferred.stock_bodies;
        }
        DraftEnvelope::Infer => {
            if !inferred.has_majority() {
                remarks.push("no envelope prevails, so the draft has the commonest".to_owned());
            }
            let errors_from_page = mem::take(&mut draft.errors);
            *draft = Draft::from(&inferred);
            draft.errors = errors_from_page;
        }
    }
}

fn propose_standard_envelope(draft: &mut Draft, remarks: &mut Vec<String>) {
    let remark = "no error response has a JSON body with fields, so the draft proposes the \
        standard envelope";
    remarks.push(remark.to_owned());
    draft.envelope = Envelope::preset(STANDARD_PRESET).expect("the standard envelope is built in");
    let comment = "Guess: the spec shows no envelope, and this is the standard one.";
    draft.envelope_remarks = vec![comment.to_owned()];
}

/// An invalid envelope does not stop `init`, since the user can correct it in the draft.
fn catalog_of_envelope(draft: &Draft, remarks: &mut Vec<String>) -> Catalog {
    if let Ok(catalog) = draft.to_catalog() {
        return catalog;
    }
    let remark = "the drafted envelope is not valid as it is, so no slug could be read through it";
    remarks.push(remark.to_owned());
    Catalog::default()
}

fn remark_on_unread_parts(apis: &[Assessment<'_>], remarks: &mut Vec<String>) {
    for api in apis {
        if !api.problems().is_empty() {
            remarks.push(format!(
                "parts of {} could not be read, so the draft may lack errors; `errlint check` \
                 shows them",
                api.spec.name()
            ));
        }
    }
}
