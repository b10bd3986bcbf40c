//! Real histories, and everything compared with itself.

use std::path::PathBuf;

use crate::support::*;
use crate::{SPECS, check, corpus, shared};

#[track_caller]
fn diff_files(old: &str, new: &str) -> Report {
    report_in(&corpus(""), &format!("diff {old} {new}"))
}

#[test]
#[ignore = "needs the corpus"]
fn camara_dropped_two_slugs_in_a_minor_release() {
    let report = diff_files(
        "camara-qod/history/r2.2.yaml",
        "camara-qod/history/r3.2.yaml",
    );

    assert_eq!(
        report.slugs_of("slug-removed"),
        ["AUTHENTICATION_REQUIRED", "IDENTIFIER_MISMATCH"]
    );
    assert_eq!(report.summary.errors, 2, "{report}");
}

#[test]
#[ignore = "needs the corpus"]
fn camara_dropped_seven_slugs_in_a_major_release() {
    let report = diff_files(
        "camara-qod/history/r1.3.yaml",
        "camara-qod/history/r2.2.yaml",
    );

    assert_eq!(report.of("slug-removed").len(), 7, "{report}");
    assert_eq!(report.summary.errors, 0, "{report}");
}

#[test]
#[ignore = "needs the corpus"]
fn iceberg_moved_a_slug() {
    let report = diff_files("iceberg/history/before.yaml", "iceberg/history/after.yaml");

    assert_eq!(report.rules(), ["status-changed"]);
    assert_contains(
        &report.only().message,
        "`NamespaceNotEmptyException` changed from 400 to 409",
    );
}

#[test]
#[ignore = "needs the corpus"]
fn iceberg_had_a_malformed_part() {
    let report = check("iceberg/history/before.yaml");

    assert_eq!(report.of("malformed-part").len(), 1, "{report}");
}

fn catalogs() -> Vec<PathBuf> {
    let mut files = files_under(&shared(""));
    files.retain(|file| {
        file.ends_with("errors.yaml") || file.parent().unwrap().ends_with("contracts")
    });
    files.retain(|file| file.extension().is_some());
    assert!(files.len() >= 16, "found only {files:#?}");
    files
}

fn specs() -> Vec<PathBuf> {
    let mut files = SPECS.map(|spec| corpus(spec.path)).to_vec();
    for folder in [
        "oas-3.2",
        "camara-qod/history",
        "camara-qod/API_definitions",
        "iceberg/history",
    ] {
        files.extend(files_under(&corpus(folder)));
    }
    files.retain(|file| file.extension().is_some());
    files
}

#[test]
#[ignore = "needs the corpus"]
fn every_catalog_fits_the_published_schema() {
    let schema = published_schema("catalog");

    for catalog in catalogs() {
        assert_valid(&schema, &yaml(read(&catalog)));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn everything_is_compatible_with_itself() {
    for file in catalogs().into_iter().chain(specs()) {
        let name = quoted(&file);

        diff_files(&name, &name).assert_clean();
    }
}
