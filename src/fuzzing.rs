//! Entry points for `cargo fuzz`. They exist in no ordinary build.

use std::sync::LazyLock;

use crate::lint::check::{Options, Side, check_catalog, check_spec, compare};
use crate::lint::outcome::Outcome;
use crate::lint::selection::Selection;
use crate::lint::settings::Settings;
use crate::model::catalog::Catalog;
use crate::model::resolve::NoFiles;
use crate::output::export::{self, Kind};
use crate::output::report::{human_findings, summary};
use crate::text::source::Source;
use crate::text::syntax::Document;

static CATALOG: LazyLock<Option<Catalog>> = LazyLock::new(|| {
    Catalog::read(parse(include_bytes!(
        "../fixtures/nested-retryable/clean/errors.yaml"
    ))?)
    .ok()
});
static SPEC: LazyLock<Option<Document>> =
    LazyLock::new(|| parse(include_bytes!("../fixtures/getting-started/openapi.yaml")));

fn parse(bytes: &[u8]) -> Option<Document> {
    Document::parse(Source::from_bytes(
        "/input.yaml".into(),
        "input.yaml".into(),
        bytes.to_vec(),
    ))
    .map_err(|error| {
        show(vec![
            crate::text::invalid::InvalidDocument::from(error).into(),
        ])
    })
    .ok()
}

fn show(findings: Vec<crate::lint::finding::Finding>) {
    let outcome = Outcome::of_failure(findings);
    human_findings(&outcome.findings, false);
    summary(&outcome);
}

fn with_options(work: impl FnOnce(Options<'_>)) {
    work(Options {
        selection: &Selection::default(),
        settings: &Settings::default(),
        wants_fixes: true,
        wants_mentions: false,
    });
}

pub fn spec(bytes: &[u8]) {
    let Some(document) = parse(bytes) else { return };
    with_options(|options| {
        for checked in [CATALOG.as_ref(), None]
            .into_iter()
            .flat_map(|catalog| check_spec(&document, &NoFiles, catalog, options))
        {
            show(checked.collected.findings);
        }
    });
}

pub fn catalog(bytes: &[u8]) {
    let Some(catalog) = parse(bytes).and_then(|document| {
        Catalog::read(document)
            .map_err(|invalid| show(invalid.into()))
            .ok()
    }) else {
        return;
    };
    with_options(|options| {
        let checked = SPEC
            .as_ref()
            .and_then(|spec| check_spec(spec, &NoFiles, Some(&catalog), options).ok());
        show(
            check_catalog(
                &catalog,
                checked.as_ref().map(|checked| &checked.usage),
                true,
                options,
            )
            .findings,
        );
        let _ = CATALOG.as_ref().map(|old| {
            compare(
                [Side::Catalog(old, None), Side::Catalog(&catalog, None)],
                None,
                &Default::default(),
                options,
            )
        });
    });
    let options = export::Options {
        title: String::new(),
        version: export::Version::V31,
        as_json: true,
    };
    assert!(
        export::render(
            [Kind::Markdown, Kind::Openapi, Kind::Python][bytes.len() % 3],
            &catalog,
            &options
        )
        .is_ok()
    );
}
