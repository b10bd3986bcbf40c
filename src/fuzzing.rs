//! Entry points for `cargo fuzz`. They exist in no ordinary build.

use std::sync::LazyLock;

use crate::lint::check::{Options, Peers, Side, check_catalog, check_spec, check_usage, compare};
use crate::lint::coverage::Coverage;
use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::lint::selection::Selection;
use crate::lint::settings::Settings;
use crate::lint::suppress::SlugOperations;
use crate::model::catalog::Catalog;
use crate::model::resolve::NoFiles;
use crate::output::export::{self, Kind};
use crate::output::report::{Colour, render_findings, summary};
use crate::text::invalid::InvalidDocument;
use crate::text::source::Source;
use crate::text::syntax::Document;

static CATALOG: LazyLock<Catalog> = LazyLock::new(|| {
    let text = include_bytes!("../fixtures/nested-retryable/clean/errors.yaml");
    read_catalog(text).expect("the fixture is a valid catalog")
});
static SPEC: LazyLock<Document> = LazyLock::new(|| {
    let text = include_bytes!("../fixtures/getting-started/openapi.yaml");
    parse(text).expect("the fixture is valid YAML")
});

/// Checks the bytes as a spec, with a catalog and without.
pub fn spec(bytes: &[u8]) {
    let Some(document) = parse(bytes) else {
        return;
    };
    let selection = Selection::default();
    let settings = Settings::default();
    for catalog in [Some(&*CATALOG), None] {
        match check_spec(
            &document,
            &NoFiles,
            catalog,
            Peers::default(),
            options(&selection, &settings),
        ) {
            Ok(checked) => show(checked.found.findings),
            Err(invalid) => show(vec![invalid.into()]),
        }
    }
}

/// Checks, compares and exports the bytes as a catalog.
pub fn catalog(bytes: &[u8]) {
    let Some(catalog) = read_catalog(bytes) else {
        return;
    };
    let selection = Selection::default();
    let settings = Settings::default();
    let options = options(&selection, &settings);

    let checked = check_spec(&SPEC, &NoFiles, Some(&catalog), Peers::default(), options).ok();
    show(check_catalog(&catalog, options).findings);
    if let Some(checked) = checked {
        show(check_usage(&catalog, &checked.usage, Coverage::WholeApis, options).findings);
    }

    let sides = [&*CATALOG, &catalog].map(|catalog| Side::Catalog {
        catalog,
        spec_version: None,
    });
    let comparison = compare(sides, None, &SlugOperations::default(), options);
    show(
        comparison
            .expect("catalogs can always be compared")
            .found
            .findings,
    );

    // One kind for each input, since exporting is slow.
    let kinds = [Kind::Markdown, Kind::Openapi, Kind::Python];
    let options = export::Options {
        title: String::new(),
        version: export::Version::V31,
        as_json: true,
    };
    export::render(kinds[bytes.len() % kinds.len()], &catalog, &options)
        .expect("every catalog can be exported");
}

fn options<'o>(selection: &'o Selection, settings: &'o Settings) -> Options<'o> {
    Options {
        selection,
        settings,
        wants_fixes: true,
        wants_mentions: false,
    }
}

fn parse(bytes: &[u8]) -> Option<Document> {
    let source = Source::from_bytes("/input.yaml".into(), "input.yaml".into(), bytes.to_vec());
    match Document::parse(source) {
        Ok(document) => Some(document),
        Err(error) => {
            show(vec![InvalidDocument::from(error).into()]);
            None
        }
    }
}

fn read_catalog(bytes: &[u8]) -> Option<Catalog> {
    match Catalog::read(parse(bytes)?) {
        Ok(catalog) => Some(catalog),
        Err(invalid) => {
            show(invalid.mistakes.into_iter().map(Finding::from).collect());
            None
        }
    }
}

/// Drawing a finding cuts users' text, so it is fuzzed too.
fn show(findings: Vec<Finding>) {
    let outcome = Outcome::of_failure(findings);
    render_findings(&outcome.findings, Colour::Off).expect("every finding can be drawn");
    summary(&outcome);
}
