//! Holds recorded responses to the catalog, one at a time and in bounded memory.

use std::path::Path;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Options;
use super::collect::{Raised, run_rules};
use crate::lint::finding::{Finding, ReportedUse};
use crate::lint::outcome::{Outcome, SlugCheck, TrafficSummary};
use crate::lint::rules::{Check, Rule};

use crate::lint::suppress::{Suppressions, Target};
use crate::model::assess::{Assessment, body_mismatches};
use crate::model::catalog::{Catalog, CatalogPlace, Envelope};
use crate::model::http::{Status, StatusKey};
use crate::model::resolve::{DocumentStore, NoFiles, Resolver};
use crate::model::spec::{Response, StatedValue};
use crate::model::traffic::{Address, Body, Exchange, Recorded};
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;

/// A server that puts an id in its slugs would otherwise give a finding for each response.
const MOST_OF_A_RULE: usize = 1000;
const MOST_BROKEN: usize = 100;
const MOST_USES: usize = 20;

/// The rule, the message, and whether it is suppressed.
type Identity = (&'static Rule, String, bool);

pub struct Verifier<'v> {
    catalog: &'v Catalog,
    options: Options<'v>,
    /// Empty for all traffic.
    bases: &'v [Address],
    findings: IndexMap<Identity, Finding, FxBuildHasher>,
    kinds: FxHashMap<&'static Rule, usize>,
    seen: FxHashSet<CatalogPlace>,
    summary: TrafficSummary,
    error_responses: usize,
    with_slugs: usize,
}

impl<'v> Verifier<'v> {
    pub fn new(catalog: &'v Catalog, options: Options<'v>, bases: &'v [Address]) -> Self {
        let (findings, kinds, seen, summary) = Default::default();
        Self {
            catalog,
            options,
            bases,
            findings,
            kinds,
            seen,
            summary,
            error_responses: 0,
            with_slugs: 0,
        }
    }

    pub fn take(&mut self, file: &Arc<str>, path: &Path, recorded: Recorded) {
        let mut exchange = match recorded {
            Ok(exchange) => exchange,
            Err((at, cause)) => {
                let message = format!("cannot read line {} of {file}: {cause}", at.line);
                let finding = Finding::from(InvalidDocument::new(
                    Location::at(file.clone(), at),
                    message,
                    "Correct or remove it. The rest was checked.",
                ));
                return self.count(finding, MOST_BROKEN);
            }
        };
        self.summary.responses += 1;
        let address = exchange
            .request
            .address
            .as_ref()
            .filter(|_| !self.bases.is_empty());
        let rest = address.map(|address| {
            self.bases
                .iter()
                .find_map(|base| address.under(base))
                .map(str::to_owned)
        });
        match (exchange.status, rest) {
            (None, _) | (_, Some(None)) => self.summary.skipped += 1,
            (Some(status), rest) if status.is_error() => {
                exchange.request.short_path = rest.flatten();
                self.error_responses += 1;
                self.judge(&exchange, status, file, path);
            }
            _ => {}
        }
    }

    fn judge(&mut self, exchange: &Exchange, status: Status, file: &Arc<str>, path: &Path) {
        let Some(outline) = exchange.outline() else {
            self.summary.unchecked += 1;
            return;
        };
        let (catalog, request, store) = (
            self.catalog,
            &exchange.request,
            DocumentStore::with_capacity(1),
        );
        let scope = catalog.scope(request);
        let resolver = Resolver::new(&store, &outline, &NoFiles, &[]);
        let spec = exchange.as_spec(status, &resolver, |media_type| {
            scope
                .envelopes
                .iter()
                .any(|envelope| envelope.accepts(media_type))
        });
        let api = Assessment::of_recording(catalog, &spec, request);
        let named: Vec<_> = api
            .responses
            .iter()
            .chain(&api.never_sent)
            .flat_map(|case| case.all_slugs())
            .filter_map(|occurrence| occurrence.error)
            .collect();
        self.seen.extend(named.iter().map(|error| error.place));
        let needs_body = !scope.envelopes.is_empty()
            && request
                .method
                .as_ref()
                .is_none_or(|method| method.as_str() != "HEAD");
        let needs_headers = exchange.headers.is_none()
            && api
                .responses
                .iter()
                .any(|case| !api.required_headers(case).is_empty());
        // The operation may have another envelope, unless the body has one of the catalog's slugs or fits no other.
        let is_in_doubt = named.is_empty()
            && scope
                .possible_envelopes
                .iter()
                .any(|envelopes| might_be_one_of(envelopes, &spec.responses.raw[0]));
        let is_unchecked = (needs_body && exchange.body == Body::NotRecorded)
            || needs_headers
            || is_in_doubt
            || named.iter().any(|error| error.allows(request).is_none());
        self.summary.unchecked += u64::from(is_unchecked);
        if !is_in_doubt {
            self.with_slugs += api.responses_with_slugs();
        }
        let raised = run_rules(self.options.selection, |check, report| {
            if let Check::Responses(check) = check {
                check(&api, report);
            }
        });
        for raised in raised
            .into_iter()
            .filter(|raised| !is_in_doubt || raised.rule.ignores_the_body)
        {
            let finding = self.finding(raised, exchange, StatusKey::Exact(status), (file, path));
            self.count(finding, MOST_OF_A_RULE);
        }
    }

    fn finding(
        &self,
        mut raised: Raised<'_>,
        exchange: &Exchange,
        key: StatusKey,
        (file, path): (&Arc<str>, &Path),
    ) -> Finding {
        let target = Target {
            rule: raised.rule,
            slugs: raised.slugs(),
            files: [path, path],
            operation: Some(&exchange.request),
        };
        let suppression = Suppressions::default().in_settings(self.options.settings, &target);
        if let Some(severity) = raised.rule.severity_in_verify
            && !self.options.selection.levels.contains_key(raised.rule)
        {
            raised.severity = severity;
        }
        raised.fault.related.retain(|(_, node)| {
            self.catalog
                .document
                .as_ref()
                .is_some_and(|catalog| std::ptr::eq(catalog, node.document))
        });
        let location = Location::at(file.clone(), exchange.at);
        let uses = exchange.request.name().map(|name| ReportedUse {
            document: file.clone(),
            operation: name.into(),
            status: Some(key),
            location: location.clone(),
        });
        let finding = raised.into_finding(location);
        Finding {
            anchor: finding.message.clone(),
            uses: Vec::from_iter(uses),
            fix: None,
            suggestion: None,
            suppression,
            occurrences: Some(1),
            ..finding
        }
    }

    fn count(&mut self, mut finding: Finding, most: usize) {
        let mut identity = (
            finding.rule,
            finding.message.clone(),
            finding.suppression.is_some(),
        );
        if !self.findings.contains_key(&identity) {
            let kinds = self.kinds.entry(finding.rule).or_default();
            *kinds += 1;
            if *kinds > most {
                identity.1 = format!("further faults of this kind, past the first {most}");
                finding = Finding {
                    message: identity.1.clone(),
                    slug: None,
                    related: Vec::new(),
                    occurrences: Some(1),
                    ..finding
                };
            }
        }
        match self.findings.get_mut(&identity) {
            Some(known) => {
                known.occurrences = known.occurrences.map(|times| times + 1);
                finding.uses.retain(|new| {
                    known.uses.len() < MOST_USES
                        && known
                            .uses
                            .iter()
                            .all(|old| (&old.operation, old.status) != (&new.operation, new.status))
                });
                known.uses.extend(finding.uses);
            }
            None => _ = self.findings.insert(identity, finding),
        }
    }

    pub fn responses(&self) -> u64 {
        self.summary.responses
    }

    pub fn finish(mut self) -> Outcome {
        for error in self.catalog.errors() {
            let list = if self.seen.contains(&error.place) {
                &mut self.summary.seen
            } else {
                &mut self.summary.never_seen
            };
            list.push(error.slug.to_string());
        }
        let (suppressed, findings) = self
            .findings
            .into_values()
            .partition(|finding| finding.suppression.is_some());
        let slug_check = self.options.selection.slug_check(self.catalog);
        Outcome {
            findings,
            with_slugs: if slug_check == SlugCheck::On {
                self.with_slugs
            } else {
                0
            },
            slug_check,
            suppressed,
            error_responses: self.error_responses,
            traffic: Some(self.summary),
            ..Outcome::default()
        }
    }
}

fn might_be_one_of(envelopes: &[Envelope], response: &Response<'_>) -> bool {
    let fits = |envelope: &Envelope| {
        let is_whole = |body: &StatedValue<'_>| {
            body_mismatches(*body, envelope.fields.iter(), &envelope.fields).is_empty()
        };
        response
            .media
            .iter()
            .any(|media| envelope.accepts(&media.media_type) && media.examples.iter().all(is_whole))
    };
    envelopes.is_empty() || envelopes.iter().any(fits)
}
