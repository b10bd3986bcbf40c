//! Checks the sources of each catalog of a run, once however many specs use it.

use std::collections::BTreeSet;

use crate::lint::check::{Findings, check_sources};
use crate::lint::finding::Finding;
use crate::model::sources::SourceSet;
use crate::project::files::Files;
use crate::project::run::{CheckRequest, CheckRun, Selections};
use crate::project::sources::read_sources;

pub fn check_all_sources(
    files: &Files,
    request: &CheckRequest,
    selections: &Selections<'_>,
    run: &mut CheckRun,
    findings: &mut Findings,
) {
    for (path, catalog) in &run.catalogs {
        let Ok(catalog) = catalog else {
            continue;
        };
        let selection = selections.for_catalog(catalog);
        for read in read_sources(catalog, request.loaders(files)) {
            let mut sources = SourceSet::new(catalog, read.entry, &read.files);
            sources.is_whole = read.errors.is_empty() && !read.is_left_out;
            findings.merge(check_sources(&sources, request.options(&selection)));
            findings
                .findings
                .extend(read.errors.into_iter().map(Finding::from));
            run.outcome.notes.extend(read.notes);
            run.leaves_out_a_source |= read.is_left_out;
            run.source_files
                .entry(path.clone())
                .or_default()
                .extend(read.paths);
        }
    }
    let distinct: BTreeSet<_> = run.source_files.values().flatten().collect();
    run.outcome.sources = distinct.len();
}
