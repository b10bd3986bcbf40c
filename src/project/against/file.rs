//! `--against FILE` and `--against REV:PATH`: one older file stands for one of the run's contracts.

use std::path::Path;
use std::sync::Arc;

use super::argument::Argument;
use super::comparison::Comparison;
use super::contract::{Contract, compare_contracts};
use crate::model::catalog::Catalog;
use crate::project::errors::InvalidDocuments;
use crate::project::files::Files;
use crate::project::run::{CheckRequest, CheckRun, Selections, SpecSummary};

/// Which of the run's contracts the older file is a version of.
enum Counterpart<'a> {
    Catalog(&'a Arc<Catalog>),
    Spec(&'a SpecSummary),
    /// The run could read nothing, and has reported that.
    Nothing,
    Ambiguous,
}

pub fn compare_with_file(
    files: &Files,
    against: &str,
    request: &CheckRequest,
    run: &CheckRun,
) -> Result<Comparison, InvalidDocuments> {
    let argument = Argument::parse(files, against)?;
    let loaders = request.loaders(files);
    let old = argument.read(loaders)?;
    let old_path = files.true_path_of(Path::new(against));
    let specs = current_specs(run, &old_path);

    let mut envelope_catalog = None;
    let new = match counterpart_of(&old, run, &specs) {
        Counterpart::Catalog(catalog) => Contract::Catalog {
            catalog: Arc::clone(catalog),
            spec_version: run.spec_version(catalog),
            notes: Vec::new(),
        },
        Counterpart::Spec(spec) => {
            envelope_catalog = spec.catalog.as_deref();
            Contract::from_disk(loaders, &spec.path)?
        }
        Counterpart::Nothing => return Ok(Comparison::default()),
        Counterpart::Ambiguous => return Err(cannot_choose(files, against)),
    };
    let name = new.name();
    let new_path = files.true_path_of(Path::new(&*name));
    let selection = Selections::of(request, run).for_file(&new_path);
    let options = request.options(&selection);
    let mut comparison = compare_contracts(&old, &new, envelope_catalog, loaders, options)?;

    if new_path == old_path {
        comparison.note(format!("{name} was compared with itself"));
    }
    if new.is_catalog() {
        for spec in specs.iter().filter(|spec| spec.catalog.is_none()) {
            let name = files.name(&spec.path);
            comparison.note(format!(
                "{name} was not compared: {against} is not its catalog"
            ));
        }
    }
    Ok(comparison)
}

/// The run's specs without the older one, which may lie in a folder that was walked.
fn current_specs<'a>(run: &'a CheckRun, old_path: &Path) -> Vec<&'a SpecSummary> {
    let mut specs: Vec<&SpecSummary> = run.specs.iter().collect();
    if specs.len() > 1 {
        specs.retain(|spec| spec.true_path != old_path);
    }
    specs
}

fn counterpart_of<'a>(
    old: &Contract<'_>,
    run: &'a CheckRun,
    specs: &[&'a SpecSummary],
) -> Counterpart<'a> {
    let catalogs: Vec<&Arc<Catalog>> = run.contract_catalogs().collect();
    if let [catalog] = catalogs[..]
        && (old.is_catalog() || specs.is_empty())
    {
        return Counterpart::Catalog(catalog);
    }
    match specs {
        [spec] => Counterpart::Spec(spec),
        [] if catalogs.is_empty() => Counterpart::Nothing,
        _ => Counterpart::Ambiguous,
    }
}

fn cannot_choose(files: &Files, against: &str) -> InvalidDocuments {
    let message = format!("cannot tell which of the run's contracts to compare with {against}");
    let help = "Name one spec or one catalog as the path, or give `--against` a git revision.";
    files.invalid(Path::new(against), message, help).into()
}
