//! The one pipeline: from documents to findings. It touches no files; a `Loader` supplies them.

mod catalogued;
mod collect;
mod deleted;
mod fix_impact;
mod stability;
mod verify;

use std::ops::Range;
use std::path::PathBuf;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;

use crate::draft::infer;
use crate::lint::finding::Finding;
use crate::lint::outcome::SlugCheck;
use crate::lint::rules::{Check, Rule};
use crate::lint::selection::Selection;
use crate::lint::settings::Settings;
use crate::model::assess::{Assessment, Usage};
use crate::model::catalog::Catalog;
use crate::model::resolve::{DocumentStore, Loader, Resolver};
use crate::model::spec::Webhooks;
use crate::model::spec::{Dialect, Problem, SearchDepth, Spec, Unread};
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;
use crate::text::syntax::{Document, Node};
use crate::text::words::count;

pub use catalogued::{CataloguedSpec, CurrentCatalog, compare_catalogued};
pub use collect::Findings;
pub use deleted::{deleted_catalog, deleted_spec};
pub use fix_impact::{FixImpact, fix_impact};
pub use stability::{ContractComparison, Side, compare};
pub use verify::Verifier;

/// How many findings are kept of a spec whose findings have too many uses.
const FINDINGS_PAST_THE_LIMIT: usize = 100;

#[derive(Clone, Copy)]
pub struct Options<'o> {
    pub selection: &'o Selection,
    pub settings: &'o Settings,
    /// Fixes will be applied, so it is worth opening every file to be sure that they are safe.
    pub wants_fixes: bool,
    /// An editor wants to know where slugs stand.
    pub wants_mentions: bool,
}

/// Where a spec names a slug; or with an empty slug, where it has an error response.
#[derive(Clone, Debug)]
pub struct SlugMention {
    pub slug: String,
    pub path: PathBuf,
    pub span: Range<usize>,
    /// The key of a response that names it.
    pub key: crate::model::http::StatusKey,
}

/// What remains of a spec once it has been checked and its documents are dropped.
#[derive(Default)]
pub struct CheckedSpec {
    pub collected: Findings,
    pub operations: usize,
    pub error_responses: usize,
    pub with_slugs: usize,
    pub slug_check: SlugCheck,
    pub usage: Usage,
    pub version: Option<String>,
    /// Every path that the check depended on.
    pub files: Vec<PathBuf>,
    /// Without a catalog: what the spec was held to.
    pub inferred: Option<String>,
    /// What errlint did not read of it.
    pub notes: Vec<String>,
    pub mentions: Vec<SlugMention>,
}

/// A spec's `info.version`, read without its operations.
pub fn version_of(document: &Document, loader: &dyn Loader, settings: &Settings) -> Option<String> {
    let store = DocumentStore::new();
    let resolver = Resolver::new(&store, document, loader, &settings.urls);
    let spec = Spec::empty(&resolver, Dialect::of(document).ok()?);
    spec.version().map(|version| version.text().to_owned())
}

pub fn check_spec(
    document: &Document,
    loader: &dyn Loader,
    catalog: Option<&Catalog>,
    options: Options<'_>,
) -> Result<CheckedSpec, InvalidDocument> {
    let (store, inferred_catalog);
    store = DocumentStore::new();
    let resolver = Resolver::new(&store, document, loader, &options.settings.urls);
    let spec = Spec::read(&resolver, Webhooks::for_catalog(catalog))?;
    let mut checked = CheckedSpec {
        operations: spec.operations.len(),
        version: spec.version().map(|version| version.text().to_owned()),
        ..CheckedSpec::default()
    };
    let mut is_guessed = false;
    let catalog = match catalog {
        Some(catalog) => catalog,
        None => {
            let mut prevailing = infer::prevailing(&[&spec]);
            inferred_catalog = infer::catalog_of(prevailing.as_ref());
            // An envelope that no catalog can express is not checked against, and must not be said to be.
            if inferred_catalog.envelopes.is_empty() {
                prevailing = None;
            }
            checked.inferred =
                (!spec.declared.is_empty()).then(|| infer::describe(prevailing.as_ref()));
            // A spec that never says `required` has not departed from anything.
            is_guessed = prevailing
                .as_ref()
                .is_some_and(|found| found.guessed_required);
            &inferred_catalog
        }
    };
    let api = Assessment::of_spec(catalog, &spec);
    resolver.check_limit()?;
    checked.collected = judge_spec(&api, options, is_guessed);
    // The findings may use up the rest. Those so far then show where the uses are.
    checked
        .collected
        .findings
        .extend(resolver.check_limit().err().map(Finding::from));
    if let Some(offset) = document
        .second_document()
        .filter(|offset| Dialect::is_mentioned_in(&document.source.text[*offset..]))
    {
        let location = Location::in_source(&document.source, offset..offset + 1);
        let message = format!(
            "cannot read all of {}: it holds a second YAML document",
            document.source.name
        );
        checked
            .collected
            .findings
            .push(Finding::from(InvalidDocument::new(
                location,
                message,
                "Keep one spec in a file. Only the first was checked.",
            )));
    }
    checked.error_responses = api.error_responses();
    checked.slug_check = options.selection.slug_check(catalog);
    if checked.slug_check == SlugCheck::On {
        checked.with_slugs = api.responses_with_slugs();
    }
    checked.notes = unread_parts(&api);
    checked.usage = api.usage();
    checked.files = resolver.paths();
    if options.wants_mentions {
        checked.mentions = mentions(&api);
    }
    Ok(checked)
}

fn mentions(api: &Assessment<'_>) -> Vec<SlugMention> {
    let mut seen = FxHashSet::default();
    let slugs = api
        .responses
        .iter()
        .chain(&api.never_sent)
        .flat_map(|case| {
            case.all_slugs()
                .map(|occurrence| (occurrence.name(), occurrence.stated.place, case.status))
        });
    let responses = api
        .responses
        .iter()
        .map(|case| ("", case.definition.node, case.status));
    let distinct = slugs
        .chain(responses)
        .filter(|(slug, at, _)| seen.insert((*slug, *at)));
    distinct
        .map(|(slug, at, key)| SlugMention {
            slug: slug.to_owned(),
            path: at.document.source.path.clone(),
            span: at.span(),
            key,
        })
        .collect()
}

fn judge_spec(api: &Assessment<'_>, options: Options<'_>, is_guessed: bool) -> Findings {
    let mut raised = collect::run_rules(options.selection, |check, report| match check {
        Check::Spec(check) | Check::Responses(check) => check(api, report),
        _ => {}
    });
    raised.retain(|raised| !(is_guessed && raised.rule.trusts_required_fields));
    let mut collected = Findings::default();
    collected.findings.extend(unreadable_files(api));
    let root = api.spec.resolver.root().document;
    for document in api.spec.resolver.documents() {
        collected.suppressions.note_document(
            document,
            std::ptr::eq(document, root) && !api.spec.operations.is_empty(),
        );
    }
    if raised.iter().any(|raised| raised.fault.fix.is_some()) {
        let depth = if options.wants_fixes {
            SearchDepth::EveryFile
        } else {
            SearchDepth::FilesReadSoFar
        };
        let others = fix_impact::other_uses(api, depth);
        for raised in &mut raised {
            raised
                .fault
                .fix
                .take_if(|(_, changed)| changed.iter().any(|node| others.covers(*node)));
        }
    }
    for (index, raised) in raised.into_iter().enumerate() {
        if index >= FINDINGS_PAST_THE_LIMIT && api.spec.resolver.budget.is_spent() {
            break;
        }
        collected.add(raised, Some(api), options.settings);
    }
    collected
}

/// The referenced files that exist and cannot be parsed, and the schemas past a limit.
fn unreadable_files(api: &Assessment<'_>) -> Vec<Finding> {
    let mut seen = FxHashSet::default();
    let broken = api
        .problems()
        .filter_map(|(problem, ..)| problem.invalid_document());
    broken
        .filter(|finding| seen.insert(finding.location.to_string()))
        .map(Finding::from)
        .collect()
}

/// A remark for each kind of part that errlint does not read.
fn unread_parts(api: &Assessment<'_>) -> Vec<String> {
    let mut by_kind: IndexMap<Unread, IndexSet<Node<'_>>> = IndexMap::new();
    for (problem, ..) in api.problems() {
        if let Problem::Unread(at, kind) = problem {
            by_kind.entry(kind).or_default().insert(at);
        }
    }
    let mut notes = Vec::new();
    for (kind, places) in by_kind {
        let first = Location::without_excerpt(places[0]);
        let others = match places.len() - 1 {
            0 => String::new(),
            more => format!(", here and in {}", count(more, "more place")),
        };
        notes.push(format!(
            "{first}: not checked: errlint does not read {}{others}",
            kind.describe()
        ));
    }
    notes
}

/// `usage` is what all of the catalog's specs make of it, if the run has seen them all.
pub fn check_catalog(
    catalog: &Catalog,
    usage: Option<&Usage>,
    is_whole: bool,
    options: Options<'_>,
) -> Findings {
    let mut raised = collect::run_rules(options.selection, |check, report| match (check, usage) {
        (Check::Catalog(check), _) => check(catalog, report),
        (Check::Usage(check), Some(usage)) => check(catalog, usage, report),
        _ => {}
    });
    raised.retain(|raised| {
        is_whole
            || !Rule::named(raised.rule.id).is_some_and(Rule::needs_whole_run)
            || options.selection.names(raised.rule)
    });
    let mut collected = Findings::default();
    catalog
        .document
        .iter()
        .for_each(|document| collected.suppressions.note_document(document, false));
    raised
        .into_iter()
        .for_each(|raised| collected.add(raised, None, options.settings));
    collected
}
