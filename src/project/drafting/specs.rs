//! Reads the specs that `init` drafts a catalog from.

use indexmap::IndexMap;
use std::mem;
use std::path::PathBuf;

use crate::draft::document::{Draft, DraftedError};
use crate::draft::infer;
use crate::lint::settings::Settings;
use crate::model::assess::{Assessment, SampleSummary};
use crate::model::catalog::{Catalog, Envelope, Slug};
use crate::model::resolve::{DocumentStore, Resolver};
use crate::model::spec::{Spec, Webhooks};
use crate::project::discover::{discover, no_spec_in};
use crate::project::errors::InvalidDocuments;
use crate::project::fence::{DiskLoader, LoaderFactory};
use crate::project::files::Files;
use crate::project::possible_spec::Opened;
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
    let specs = find_any_specs(files, paths, settings)?;
    if specs.is_empty() {
        let walked_folders = discover(files, paths, settings).folders;
        return Err(no_spec_in(files, &first_place_searched(files, &walked_folders, paths)).into());
    }
    Ok(specs)
}

/// There may be none.
pub fn find_any_specs(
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
    loaders: LoaderFactory<'_>,
    documents: &[Document],
    draft: &mut Draft,
    envelope: DraftEnvelope,
) -> Result<Vec<String>, InvalidDocuments> {
    let store = DocumentStore::new();
    // Declared here because it must live as long as the specs that are read through it.
    let catalog;
    let disk = disk_loaders(loaders, documents, None);
    let resolvers = resolvers_of(documents, &disk, &store, loaders.settings);
    let specs = read_specs(&resolvers, Webhooks::Skip)?;

    let mut remarks = Vec::new();
    settle_envelope(draft, envelope, &specs, &mut remarks);
    draft.remove_slug_format();
    catalog = catalog_of_envelope(draft, &mut remarks);

    let apis = assess_together(&catalog, &specs);
    check_what_was_read(&resolvers, &apis, &mut remarks)?;
    infer::add_errors(draft, &apis);
    Ok(remarks)
}

/// The errors that `check` would see in the specs through this catalog.
pub fn errors_in_specs(
    loaders: LoaderFactory<'_>,
    documents: &[Document],
    catalog: &Catalog,
    remarks: &mut Vec<String>,
) -> Result<IndexMap<Slug, DraftedError>, InvalidDocuments> {
    let store = DocumentStore::new();
    let disk = disk_loaders(loaders, documents, Some(catalog));
    let resolvers = resolvers_of(documents, &disk, &store, loaders.settings);
    let webhooks = if catalog.covers_webhooks() {
        Webhooks::Read
    } else {
        Webhooks::Skip
    };
    let specs = read_specs(&resolvers, webhooks)?;
    let apis = assess_together(catalog, &specs);
    check_what_was_read(&resolvers, &apis, remarks)?;
    Ok(infer::checked_errors(&apis))
}

fn disk_loaders<'r>(
    loaders: LoaderFactory<'r>,
    documents: &[Document],
    catalog: Option<&Catalog>,
) -> Vec<DiskLoader<'r>> {
    documents
        .iter()
        .map(|document| loaders.for_spec(&document.source.path, catalog))
        .collect()
}

fn resolvers_of<'a>(
    documents: &'a [Document],
    loaders: &'a [DiskLoader<'_>],
    store: &'a DocumentStore,
    settings: &'a Settings,
) -> Vec<Resolver<'a>> {
    let mut resolvers = Vec::new();
    for (document, loader) in documents.iter().zip(loaders) {
        resolvers.push(Resolver::new(
            store,
            document,
            loader,
            &settings.url_mappings,
        ));
    }
    resolvers
}

fn read_specs<'a>(
    resolvers: &'a [Resolver<'a>],
    webhooks: Webhooks,
) -> Result<Vec<Spec<'a>>, InvalidDocuments> {
    let mut specs = Vec::new();
    for resolver in resolvers {
        specs.push(Spec::read(resolver, webhooks)?);
    }
    Ok(specs)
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
            *draft = Draft {
                errors: mem::take(&mut draft.errors),
                advice: mem::take(&mut draft.advice),
                ..Draft::from(&inferred)
            };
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

fn check_what_was_read(
    resolvers: &[Resolver<'_>],
    apis: &[Assessment<'_>],
    remarks: &mut Vec<String>,
) -> Result<(), InvalidDocuments> {
    // References are followed only when needed, so only now is it known if there were too many.
    for resolver in resolvers {
        resolver.check_limit()?;
    }
    for api in apis {
        if !api.problems().is_empty() {
            remarks.push(format!(
                "parts of {} could not be read, so the draft may lack errors; `errlint check` \
                 shows them",
                api.spec.name()
            ));
        }
    }
    Ok(())
}
