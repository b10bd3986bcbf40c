//! What `verify` is given, and what it gives back.

use super::findings::Recording;
use crate::lint::baseline::{Baseline, RecordedBaseline};
use crate::lint::outcome::Outcome;
use crate::lint::selection::Selection;
use crate::lint::settings::Settings;
use crate::model::catalog::Catalog;
use crate::model::resolve::Loader;
use crate::model::traffic::{Address, BrokenRecord, Exchange};
use crate::text::syntax::Document;

pub struct VerifyJob<'j> {
    /// For the responses that match no operation: without specs, all of them. `None` if the specs
    /// have several catalogs, or none.
    pub fallback: Option<Contract<'j>>,
    pub specs: Vec<SpecToVerify<'j>>,
    /// Only requests under one of these are checked. Empty for all.
    pub bases: &'j [Address],
    pub settings: &'j Settings,
    pub baseline: Option<RecordedBaseline<'j>>,
}

/// A catalog, and the rules that are on for it.
#[derive(Clone, Copy)]
pub struct Contract<'c> {
    pub catalog: &'c Catalog,
    pub selection: &'c Selection,
}

pub struct SpecToVerify<'s> {
    pub document: &'s Document,
    pub loader: &'s dyn Loader,
    pub catalog: Option<&'s Catalog>,
    pub selection: &'s Selection,
}

/// Is given each record of each recording in turn.
pub trait Receiver {
    fn take(&mut self, recording: &Recording, recorded: Result<Exchange, BrokenRecord>);
}

pub struct Verification {
    pub outcome: Outcome,
    /// The entries that would accept its findings. Empty if the job had no baseline.
    pub for_baseline: Baseline,
}
