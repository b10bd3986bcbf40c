//! Tests on other people's specs and pages, which are kept outside the repository: in `../shared`, or wherever
//! `ERRLINT_SHARED` says. They are ignored unless asked for; `.ci/run` asks.

mod adoption;
mod findings;
mod history;
mod sarif;
mod second_opinion;
#[path = "../support/mod.rs"]
mod support;

use std::path::PathBuf;

/// The spec, its operations and error responses, the uses of `operation-no-errors` and of `envelope-mismatch`.
const SPECS: [(&str, [usize; 4]); 11] = [
    ("box/openapi.json", [296, 733, 0, 5]),
    (
        "camara-qod/API_definitions/quality-on-demand.yaml",
        [5, 29, 0, 0],
    ),
    ("cardano-wallet/openapi.yaml", [96, 285, 6, 0]),
    ("cloudfoundry/openapi.yaml", [248, 1292, 0, 37]),
    (
        "digitalocean/DigitalOcean-public.v2.yaml",
        [659, 3225, 0, 6],
    ),
    ("dub/openapi.yaml", [54, 486, 0, 0]),
    ("iceberg/openapi.yaml", [35, 264, 0, 18]),
    ("museum/openapi.yaml", [8, 17, 0, 0]),
    ("ory-kratos/openapi.json", [60, 160, 2, 12]),
    ("ory-kratos/swagger.json", [60, 160, 2, 14]),
    ("paypal-orders/openapi.json", [8, 43, 0, 0]),
];

fn shared(path: &str) -> PathBuf {
    let path = std::env::var_os("ERRLINT_SHARED")
        .map_or(
            support::legacy::repository().join("../shared"),
            PathBuf::from,
        )
        .join(path);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

fn check(spec: &str) -> support::legacy::Report {
    support::legacy::report_in(&shared("corpus"), &format!("check {spec}"))
}

fn uses_of(report: &support::legacy::Report, rule: &str) -> usize {
    report
        .uses()
        .iter()
        .filter(|used| used.starts_with(rule))
        .count()
}
