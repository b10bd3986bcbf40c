//! Real histories, and everything compared with itself.

use crate::support::legacy::*;
use crate::{SPECS, shared};

fn diff(old: &str, new: &str) -> Report {
    report_in(&shared("corpus"), &format!("diff {old} {new}"))
}

#[test]
#[ignore = "needs the corpus"]
fn camara_dropped_two_slugs_in_a_minor_release_and_seven_in_a_major_one() {
    let minor = diff(
        "camara-qod/history/r2.2.yaml",
        "camara-qod/history/r3.2.yaml",
    );
    assert!(
        minor
            .of("slug-removed")
            .iter()
            .map(|finding| text(&finding["slug"]))
            .eq(["AUTHENTICATION_REQUIRED", "IDENTIFIER_MISMATCH"])
    );
    let major = diff(
        "camara-qod/history/r1.3.yaml",
        "camara-qod/history/r2.2.yaml",
    );
    assert_eq!(
        (
            minor.count("errors"),
            major.of("slug-removed").len(),
            major.count("errors")
        ),
        (2, 7, 0)
    );
}

#[test]
#[ignore = "needs the corpus"]
fn iceberg_moved_a_slug() {
    let report = diff("iceberg/history/before.yaml", "iceberg/history/after.yaml");
    assert_eq!(report.rules(), ["status-changed"]);
    assert!(
        text(&report.findings()[0]["message"])
            .contains("`NamespaceNotEmptyException` changed from 400 to 409")
    );
    assert_eq!(
        crate::check("iceberg/history/before.yaml")
            .of("malformed-part")
            .len(),
        1
    );
}

#[test]
#[ignore = "needs the corpus"]
fn everything_is_compatible_with_itself_and_every_catalog_fits_the_schema() {
    let is_catalog = |file: &&std::path::PathBuf| {
        file.ends_with("errors.yaml") || file.parent().unwrap().ends_with("contracts")
    };
    let (files, schema) = (files_under(&shared("")), schema("catalog"));
    let catalogs: Vec<_> = files.iter().filter(is_catalog).cloned().collect();
    assert!(catalogs.len() >= 16);
    catalogs.iter().for_each(|catalog| {
        assert_valid(&schema, &yaml(&std::fs::read_to_string(catalog).unwrap()))
    });
    let others = [
        "oas-3.2",
        "camara-qod/history",
        "camara-qod/API_definitions",
        "iceberg/history",
    ]
    .into_iter()
    .flat_map(|folder| files_under(&shared("corpus").join(folder)));
    for file in catalogs
        .into_iter()
        .chain(SPECS.map(|(spec, _)| shared("corpus").join(spec)))
        .chain(others)
        .filter(|file| file.extension().is_some())
    {
        let name = file.display().to_string().replace(' ', "\u{a0}");
        diff(&name, &name).is_clean();
    }
}
