//! Checks one spec against its catalog, or else against the envelope that is most common in it.

use std::path::PathBuf;

use super::collector::Collector;
use super::findings::Findings;
use super::fix_impact::other_uses;
use super::mentions::{SlugMention, mentions};
use super::merge::merge_alike;
use super::options::Options;
use super::run_rules::{RuleViolation, run_rules};
use super::unread::{second_spec_in_file, unread_parts, unreadable_files};
use crate::draft::infer::{InferredCatalog, Survey};
use crate::lint::finding::Finding;
use crate::lint::outcome::SlugCheck;
use crate::lint::rules::Input;
use crate::lint::settings::Settings;
use crate::lint::suppress::Audience;
use crate::model::assess::{Assessment, ResponseGroup, SampleSummary, Usage};
use crate::model::catalog::Catalog;
use crate::model::resolve::{DocumentStore, Loader, Resolver};
use crate::model::spec::{Dialect, SearchDepth, Spec, Webhooks};
use crate::text::invalid::InvalidDocument;
use crate::text::syntax::Document;

/// How many findings are kept of a spec whose findings have too many uses.
const FINDINGS_PAST_THE_LIMIT: usize = 100;

/// What remains of a spec once it has been checked and its documents are dropped.
#[derive(Default)]
pub struct CheckedSpec {
    pub found: Findings,
    pub operations: usize,
    pub error_responses: usize,
    pub with_slugs: usize,
    pub slug_check: SlugCheck,
    pub usage: Usage,
    pub version: Option<String>,
    /// Every path that the check depended on.
    pub files: Vec<PathBuf>,
    /// Without a catalog: what the spec was checked against.
    pub inferred: Option<String>,
    /// Without a catalog: what the inferred one asks for, to tell whether two specs agree on it.
    pub inferred_text: String,
    /// Whether some response has the envelope.
    pub has_envelope: bool,
    pub samples: SampleSummary,
    /// What errlint did not read of it.
    pub notes: Vec<String>,
    pub mentions: Vec<SlugMention>,
}

/// What the other specs of a run add to the check of one. The default is for a spec by itself.
#[derive(Clone, Copy, Default)]
pub struct Peers<'p> {
    /// Those of all the specs that have its catalog.
    pub samples: Option<&'p SampleSummary>,
    /// Inferred from all the specs that share an error schema with it.
    pub inferred: Option<&'p InferredCatalog>,
}

pub fn check_spec(
    document: &Document,
    loader: &dyn Loader,
    catalog: Option<&Catalog>,
    peers: Peers<'_>,
    options: Options<'_>,
) -> Result<CheckedSpec, InvalidDocument> {
    // The resolver's lifetime takes in the catalog's, so this must be declared before it.
    let inferred_here;
    let store = DocumentStore::new();
    let resolver = Resolver::new(&store, document, loader, &options.settings.url_mappings);
    let spec = Spec::read(&resolver, Webhooks::for_catalog(catalog))?;
    if let Some(catalog) = catalog {
        let api = Assessment::of_spec_in_run(catalog, &spec, peers.samples);
        return check_assessed(&api, RequiredFields::Stated, options);
    }

    let inferred = match peers.inferred {
        Some(inferred) => inferred,
        None => {
            inferred_here = InferredCatalog::of(Survey::of(&spec));
            &inferred_here
        }
    };
    let required_fields = if inferred.guessed_required {
        RequiredFields::Guessed
    } else {
        RequiredFields::Stated
    };
    let api = Assessment::of_spec(&inferred.catalog, &spec);
    let mut checked = check_assessed(&api, required_fields, options)?;
    checked.inferred_text.clone_from(&inferred.text);
    if !spec.declared.is_empty() {
        checked.inferred = Some(inferred.description.clone());
    }
    Ok(checked)
}

/// A spec's error bodies, so that an envelope can be inferred from several specs together.
pub fn survey_spec(
    document: &Document,
    loader: &dyn Loader,
    settings: &Settings,
) -> Result<Survey, InvalidDocument> {
    let store = DocumentStore::new();
    let resolver = Resolver::new(&store, document, loader, &settings.url_mappings);
    Ok(Survey::of(&Spec::read(&resolver, Webhooks::Skip)?))
}

/// A spec's `info.version`, read without its operations. `None` for a file that is no spec, too.
pub fn version_of(document: &Document, loader: &dyn Loader, settings: &Settings) -> Option<String> {
    let store = DocumentStore::new();
    let resolver = Resolver::new(&store, document, loader, &settings.url_mappings);
    let spec = Spec::empty(&resolver, Dialect::of(document).ok()?);
    Some(spec.version()?.text().to_owned())
}

/// How it is known which of the envelope's fields are required.
#[derive(Clone, Copy, PartialEq)]
enum RequiredFields {
    Stated,
    /// The spec never says `required`, and so has not departed from anything.
    Guessed,
}

fn check_assessed(
    api: &Assessment<'_>,
    required_fields: RequiredFields,
    options: Options<'_>,
) -> Result<CheckedSpec, InvalidDocument> {
    let spec = api.spec;
    spec.resolver.check_limit()?;
    let mut checked = CheckedSpec {
        operations: spec.operations.len(),
        error_responses: api.count_error_responses(),
        slug_check: options.selection.slug_check(api.catalog),
        has_envelope: api.responses().any(ResponseGroup::matches_main_envelope),
        samples: api.samples().clone(),
        version: spec.version().map(|version| version.text().to_owned()),
        ..CheckedSpec::default()
    };
    if checked.slug_check == SlugCheck::On {
        checked.with_slugs = api.count_responses_with_slugs();
    }
    if options.wants_mentions {
        checked.mentions = mentions(api);
    }

    let mut violations = run_rules(options.selection, Input::Spec(api));
    if required_fields == RequiredFields::Guessed {
        violations.retain(|found| !found.rule.trusts_required_fields);
    }
    checked.found = collect(api, violations, options);

    // The rules may have opened further files, so these come after them.
    checked.notes = unread_parts(api);
    checked.usage = api.usage();
    checked.files = spec.resolver.paths();
    Ok(checked)
}

fn collect<'a>(
    api: &Assessment<'a>,
    mut violations: Vec<RuleViolation<'a>>,
    options: Options<'_>,
) -> Findings {
    let resolver = api.spec.resolver;
    let mut findings = Findings::default();
    findings.findings.extend(unreadable_files(api));
    note_suppressions(api.spec, &mut findings);
    drop_unsafe_fixes(api, &mut violations, options);

    let mut collector = Collector {
        findings: &mut findings,
        settings: options.settings,
        spec: Some(api.spec),
        slug_operations: &[],
    };
    for (index, violation) in violations.into_iter().enumerate() {
        if index >= FINDINGS_PAST_THE_LIMIT && resolver.budget.is_spent() {
            break;
        }
        collector.add(violation);
    }
    findings.findings = merge_alike(findings.findings, api.count_error_responses());
    // The findings may have used up the budget. Those so far then show where the uses are.
    if let Err(too_many_uses) = resolver.check_limit() {
        findings.push(Finding::from(too_many_uses));
    }
    if let Some(invalid) = second_spec_in_file(resolver.root().document) {
        findings.push(Finding::from(invalid));
    }
    findings
}

/// A file that a spec refers to, or a spec without operations, may also serve other specs.
fn note_suppressions(spec: &Spec<'_>, findings: &mut Findings) {
    for document in spec.resolver.documents() {
        let is_root = document.root() == spec.resolver.root();
        let audience = if is_root && !spec.operations.is_empty() {
            Audience::ThisSpec
        } else {
            Audience::AnySpec
        };
        findings.suppressions.note_document(document, audience);
    }
}

/// A fix must not change what a request or a success uses.
fn drop_unsafe_fixes<'a>(
    api: &Assessment<'a>,
    violations: &mut [RuleViolation<'a>],
    options: Options<'_>,
) {
    if violations.iter().all(|found| found.violation.fix.is_none()) {
        return;
    }
    let depth = if options.wants_fixes {
        SearchDepth::EveryFile
    } else {
        SearchDepth::FilesReadSoFar
    };
    let others = other_uses(api, depth);
    for found in violations {
        if let Some(fix) = &found.violation.fix
            && fix.changed_nodes.iter().any(|node| others.covers(*node))
        {
            found.violation.fix = None;
        }
    }
}
