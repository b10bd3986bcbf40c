//! Compares with a contract that the user names: a file, or `REV:PATH`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::comparison::Comparison;
use super::history::{History, Lookup};
use super::loader::{AtRevision, Gaps};
use crate::lint::check::{self, Options, Side};
use crate::lint::outcome::Outcome;
use crate::lint::selection::Selection;
use crate::lint::settings::Settings;
use crate::lint::suppress::SlugOperations;
use crate::model::catalog::Catalog;
use crate::model::resolve::Loader;
use crate::project::catalogs::CatalogCache;
use crate::project::errors::InvalidDocuments;
use crate::project::fence::{DiskLoader, fence};
use crate::project::files::{Files, parse};
use crate::project::git::Repository;
use crate::project::paths::true_path;
use crate::project::run::{CheckRequest, CheckRun, SpecSummary};
use crate::text::source::Source;
use crate::text::syntax::Document;

/// One side of a comparison.
pub enum Contract<'h> {
    /// With the version of its spec.
    Catalog(Arc<Catalog>, Option<String>),
    /// With the history that its other files come from, unless they come from the disk.
    Spec(Box<Document>, Option<&'h History<'h>>),
}

enum Loaders<'h> {
    OnDisk(DiskLoader<'h>),
    AtRevision(Box<AtRevision<'h>>),
}

impl<'h> Contract<'h> {
    pub fn of(source: Source, history: Option<&'h History<'h>>) -> Result<Self, InvalidDocuments> {
        let document = parse(source)?;
        if Catalog::is_claimed_by(&document) {
            return Ok(Self::Catalog(Arc::new(Catalog::read(document)?), None));
        }
        Ok(Self::Spec(Box::new(document), history))
    }

    fn name(&self) -> Arc<str> {
        match self {
            Self::Catalog(catalog, _) => catalog.name().into(),
            Self::Spec(spec, _) => spec.source.name.clone(),
        }
    }

    fn files(&self, files: &'h Files, settings: &Settings, roots: &[PathBuf]) -> Loaders<'h> {
        match self {
            Self::Spec(spec, Some(history)) => Loaders::AtRevision(Box::new(AtRevision::new(
                history,
                &spec.source.path,
                settings,
                roots,
            ))),
            Self::Spec(spec, None) => {
                Loaders::OnDisk(fence(files, &spec.source.path, None, settings, roots))
            }
            Self::Catalog(..) => {
                Loaders::OnDisk(fence(files, files.current_folder(), None, settings, roots))
            }
        }
    }

    fn side<'s>(&'s self, loaders: &'s Loaders<'h>) -> Side<'s> {
        let loader: &dyn Loader = match loaders {
            Loaders::OnDisk(fence) => fence,
            Loaders::AtRevision(revision) => &**revision,
        };
        match self {
            Self::Catalog(catalog, version) => Side::Catalog(catalog, version.as_deref()),
            Self::Spec(spec, _) => Side::Spec(spec, loader),
        }
    }
}

/// `lens` is the catalog through whose envelope specs are read.
pub fn compare<'h>(
    files: &'h Files,
    [old, new]: [&Contract<'h>; 2],
    lens: Option<&Catalog>,
    options: Options<'_>,
    roots: &[PathBuf],
) -> Result<Comparison, InvalidDocuments> {
    let loaders = [
        old.files(files, options.settings, roots),
        new.files(files, options.settings, roots),
    ];
    let sides = [old.side(&loaders[0]), new.side(&loaders[1])];
    let compared = check::compare(sides, lens, &SlugOperations::default(), options)?;
    let mut gaps = Gaps::default();
    for loaders in loaders {
        if let Loaders::AtRevision(revision) = loaders {
            gaps.merge(revision.into_gaps());
        }
    }
    let mut comparison = Comparison::default();
    comparison.add_unless_gaps(files, new.name(), compared, gaps);
    Ok(comparison)
}

/// An argument of `diff`, or of `--against` where that is no revision.
enum Argument<'w> {
    File(&'w Path),
    AtRevision(History<'w>, &'w str),
}

impl<'w> Argument<'w> {
    fn parse(files: &'w Files, text: &'w str) -> Result<Self, InvalidDocuments> {
        let file = Path::new(text);
        if text == "-" || files.absolute(file).exists() {
            return Ok(Self::File(file));
        }
        match text.split_once(':') {
            Some((revision, path)) => Ok(Self::AtRevision(History::new(files, revision)?, path)),
            None if text.contains(['.', '/']) => Ok(Self::File(file)),
            None => {
                let help = format!("For a git revision, add a path, as in `{text}:errors.yaml`.");
                Err(files
                    .invalid(
                        file,
                        format!("cannot read {text}: there is no such file"),
                        help,
                    )
                    .into())
            }
        }
    }

    fn contract(&self, files: &Files) -> Result<Contract<'_>, InvalidDocuments> {
        match self {
            Self::File(path) => Contract::of(files.read_input(path)?, None),
            Self::AtRevision(history, path) => Contract::of(read_at(history, path)?, Some(history)),
        }
    }
}

/// As in git, the path is from the top of the work tree. The current folder is tried too.
fn read_at(history: &History<'_>, path: &str) -> Result<Source, InvalidDocuments> {
    let files = history.files;
    let argument = format!("{}:{path}", history.name);
    let Some(repository) = Repository::holding(files.current_folder()) else {
        let message = format!("{argument} is not a file, and this is not a git repository");
        return Err(files
            .invalid(
                files.current_folder(),
                message,
                "Run errlint in a git work tree, or name an older file.",
            )
            .into());
    };
    let mut places = [
        files.absolute(&repository.top.join(path)),
        files.absolute(Path::new(path)),
    ];
    if path.starts_with('.') {
        places.reverse();
    }
    for place in places {
        if let Lookup::Found(file) = history.look_up(&place)? {
            return history.read(&file);
        }
    }
    let message = format!("cannot read {argument}: there is no such file at that revision");
    Err(files
        .invalid(
            Path::new(path),
            message,
            "Check the path, which is from the top of the repository.",
        )
        .into())
}

pub struct DiffRequest<'a> {
    /// A file, or `REV:PATH`.
    pub old: &'a str,
    /// A file, or `REV:PATH`.
    pub new: &'a str,
    /// The catalog through whose envelope specs are read, if the user named one.
    pub catalog: Option<&'a Path>,
    /// Further folders that references may lead into.
    pub roots: &'a [PathBuf],
    pub settings: &'a Settings,
    pub selection: &'a Selection,
}

/// `errlint diff`.
pub fn diff(files: &Files, request: &DiffRequest<'_>) -> Result<Outcome, InvalidDocuments> {
    let lens = match request.catalog {
        Some(path) => Some(CatalogCache::default().load(files, path)?),
        None => None,
    };
    let old = Argument::parse(files, request.old)?;
    let new = Argument::parse(files, request.new)?;
    let options = Options {
        selection: request.selection,
        settings: request.settings,
        wants_fixes: false,
        wants_mentions: false,
    };
    let comparison = compare(
        files,
        [&old.contract(files)?, &new.contract(files)?],
        lens.as_deref(),
        options,
        request.roots,
    )?;
    let mut outcome = Outcome {
        documents: 2,
        ..Outcome::default()
    };
    let (found, _) = comparison.report_to(&mut outcome).into_outcome();
    outcome.findings = found.findings;
    outcome.suppressed = found.suppressed;
    outcome.sort_and_fingerprint();
    Ok(outcome)
}

/// `--against FILE`. One file can stand for only one of the run's contracts.
pub fn compare_with_file(
    files: &Files,
    against: &str,
    request: &CheckRequest,
    run: &CheckRun,
) -> Result<Comparison, InvalidDocuments> {
    let argument = Argument::parse(files, against)?;
    let old = argument.contract(files)?;
    let catalogs: Vec<&Arc<Catalog>> = run.valid_catalogs().collect();
    let old_file = true_path(&files.absolute(Path::new(against)));
    let mut members: Vec<&SpecSummary> = run.specs.iter().collect();
    // The older spec may lie in the folder that was walked.
    if members.len() > 1 {
        members.retain(|member| member.true_path != old_file);
    }
    let (new, lens) = match (&old, &catalogs[..], &members[..]) {
        (Contract::Catalog(..), [catalog], _) | (_, [catalog], []) => (
            Contract::Catalog((*catalog).clone(), run.spec_version(catalog)),
            None,
        ),
        (_, _, [member]) => (
            Contract::of(files.read_input(&member.path)?, None)?,
            member.catalog.as_deref(),
        ),
        // Nothing could be read, which has its findings.
        (_, [], []) => return Ok(Comparison::default()),
        _ => {
            let message =
                format!("cannot tell which of the run's contracts to compare with {against}");
            let help =
                "Name one spec or one catalog as the path, or give `--against` a git revision.";
            return Err(files.invalid(Path::new(against), message, help).into());
        }
    };
    let mut comparison = compare(files, [&old, &new], lens, request.options(), &request.roots)?;
    if true_path(&files.absolute(Path::new(&*new.name()))) == old_file {
        comparison
            .notes
            .push(format!("{} was compared with itself", new.name()));
    }
    for member in members
        .iter()
        .filter(|member| member.catalog.is_none() && matches!(new, Contract::Catalog(..)))
    {
        comparison.notes.push(format!(
            "{} was not compared: {against} is not its catalog",
            files.name(&member.path)
        ));
    }
    Ok(comparison)
}
