//! Reads the specs that `init` drafts a catalog from.

use std::path::PathBuf;

use super::discover::Opened;
use super::{Failure, Workspace};
use crate::draft::document::Draft;
use crate::draft::infer;
use crate::lint::settings::Settings;
use crate::model::assess::Assessment;
use crate::model::catalog::{Catalog, Envelope};
use crate::model::resolve::{DocumentStore, Resolver};
use crate::model::spec::Spec;
use crate::model::spec::Webhooks;
use crate::text::syntax::Document;

impl Workspace {
    pub fn specs(&self, paths: &[PathBuf], settings: &Settings) -> Result<Vec<Document>, Failure> {
        let discovery = self.discover(paths, settings);
        let (mut specs, mut failures) = (Vec::new(), discovery.failures);
        for opened in
            crate::text::threads::map(&discovery.candidates, |candidate| self.open(candidate))
        {
            match opened {
                Ok(Opened::Spec(document)) => specs.push(*document),
                Ok(_) => {}
                Err(failure) => failures.extend(failure),
            }
        }
        match failures.is_empty() {
            true if specs.is_empty() => Err(self.no_spec_in(
                discovery
                    .folders
                    .first()
                    .unwrap_or(&self.absolute(paths.first().unwrap_or(&self.folder))),
            )),
            true => Ok(specs),
            false => Err(failures),
        }
    }

    /// Adds what the specs say to a draft, and returns remarks for the user. `keeps_envelope` if the draft's is sure.
    pub fn draft_from(
        &self,
        documents: &[Document],
        draft: &mut Draft,
        keeps_envelope: bool,
        settings: &Settings,
        roots: &[PathBuf],
    ) -> Result<Vec<String>, Failure> {
        let (store, catalog);
        store = DocumentStore::new();
        let fences: Vec<_> = documents
            .iter()
            .map(|document| self.fence(&document.source.path, None, settings, roots))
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
        let specs: Vec<Spec<'_>> = specs
            .collect::<Result<_, crate::text::invalid::InvalidDocument>>()
            .map_err(|refusal| vec![refusal.into()])?;
        let mut remarks = Vec::new();
        match infer::commonest(&specs.iter().collect::<Vec<_>>()) {
            Some(found) if keeps_envelope => draft.oauth_paths = found.oauth_paths,
            Some(found) => {
                remarks
                    .extend((!found.prevails()).then(|| {
                        "no envelope prevails, so the draft has the commonest".to_owned()
                    }));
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
                draft.envelope_remarks = vec![
                    "Guess: the spec shows no envelope, and this is the standard one.".to_owned(),
                ];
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
        resolvers
            .iter()
            .try_for_each(Resolver::check_limit)
            .map_err(|refusal| vec![refusal.into()])?;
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
}
