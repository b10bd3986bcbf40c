//! `extends`: catalogs that inherit from a base.

mod against;
mod editor;
mod finding_bases;
mod inheriting;
mod monorepo;

use std::fmt::Display;

use crate::support::*;

const COMPANY: &str = "company/errors.yaml";
const ORDERS: &str = "services/orders/errors.yaml";
const BILLING: &str = "services/billing/errors.yaml";
const SHIPPING: &str = "services/shipping/errors.yaml";

fn monorepo() -> Project {
    Project::copy_of(&fixture("monorepo")).committed()
}

/// A catalog that extends `base.yaml`.
fn heir(keys: impl Display) -> String {
    joined("errlint: 1\nextends: base.yaml", keys)
}

/// `errors.yaml` has these keys, and extends [`CATALOG`].
fn project_with(keys: impl Display) -> Project {
    Project::new()
        .with("base.yaml", CATALOG)
        .with("errors.yaml", heir(keys))
}
