//! Tests on other people's specs and pages, which are kept outside the repository: in `../shared`, or wherever
//! `ERRLINT_SHARED` says. They are ignored unless asked for; `.ci/run` asks.

mod adoption;
mod findings;
mod generated;
mod history;
mod pages;
mod recordings;
mod sarif;
mod second_opinion;
#[path = "../support/mod.rs"]
mod support;

use std::path::PathBuf;

use support::{Report, report_in, repository};

struct CorpusSpec {
    /// From the folder `corpus`.
    path: &'static str,
    figures: Figures,
}

#[derive(Debug, PartialEq)]
struct Figures {
    operations: usize,
    error_responses: usize,
    /// The uses of `operation-no-errors`.
    without_errors: usize,
    /// The uses of `envelope-mismatch`.
    without_envelope: usize,
}

const SPECS: [CorpusSpec; 11] = [
    CorpusSpec {
        path: "box/openapi.json",
        figures: Figures {
            operations: 296,
            error_responses: 733,
            without_errors: 0,
            without_envelope: 5,
        },
    },
    CorpusSpec {
        path: "camara-qod/API_definitions/quality-on-demand.yaml",
        figures: Figures {
            operations: 5,
            error_responses: 29,
            without_errors: 0,
            without_envelope: 0,
        },
    },
    CorpusSpec {
        path: "cardano-wallet/openapi.yaml",
        figures: Figures {
            operations: 96,
            error_responses: 285,
            without_errors: 6,
            without_envelope: 0,
        },
    },
    CorpusSpec {
        path: "cloudfoundry/openapi.yaml",
        figures: Figures {
            operations: 248,
            error_responses: 1292,
            without_errors: 0,
            without_envelope: 37,
        },
    },
    CorpusSpec {
        path: "digitalocean/DigitalOcean-public.v2.yaml",
        figures: Figures {
            operations: 659,
            error_responses: 3225,
            without_errors: 0,
            without_envelope: 6,
        },
    },
    CorpusSpec {
        path: "dub/openapi.yaml",
        figures: Figures {
            operations: 54,
            error_responses: 486,
            without_errors: 0,
            without_envelope: 0,
        },
    },
    CorpusSpec {
        path: "iceberg/openapi.yaml",
        figures: Figures {
            operations: 35,
            error_responses: 264,
            without_errors: 0,
            without_envelope: 18,
        },
    },
    CorpusSpec {
        path: "museum/openapi.yaml",
        figures: Figures {
            operations: 8,
            error_responses: 17,
            without_errors: 0,
            without_envelope: 0,
        },
    },
    CorpusSpec {
        path: "ory-kratos/openapi.json",
        figures: Figures {
            operations: 60,
            error_responses: 160,
            without_errors: 2,
            without_envelope: 12,
        },
    },
    CorpusSpec {
        path: "ory-kratos/swagger.json",
        figures: Figures {
            operations: 60,
            error_responses: 160,
            without_errors: 2,
            without_envelope: 14,
        },
    },
    CorpusSpec {
        path: "paypal-orders/openapi.json",
        figures: Figures {
            operations: 8,
            error_responses: 43,
            without_errors: 0,
            without_envelope: 0,
        },
    },
];

fn shared(path: &str) -> PathBuf {
    let root = match std::env::var_os("ERRLINT_SHARED") {
        Some(root) => PathBuf::from(root),
        None => repository().join("../shared"),
    };
    let path = root.join(path);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

fn corpus(path: &str) -> PathBuf {
    shared(&format!("corpus/{path}"))
}

#[track_caller]
fn check(arguments: &str) -> Report {
    report_in(&corpus(""), &format!("check {arguments}"))
}

/// The entries of [`Report::uses`] that have this text.
fn uses_with(text: &str, report: &Report) -> Vec<String> {
    let mut uses = report.uses();
    uses.retain(|used| used.contains(text));
    uses
}

#[track_caller]
fn assert_has(list: &[String], entry: &str) {
    assert!(
        list.iter().any(|listed| listed == entry),
        "expected {entry:?} in {list:#?}"
    );
}
