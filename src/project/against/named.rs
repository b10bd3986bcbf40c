//! Compares with a contract that the user names: a file, or `REV:PATH`.

use std::path::Path;
use std::sync::Arc;

use super::comparison::Comparison;
use super::history::{History, Lookup};
use super::loader::{AtRevision, Gaps};
use crate::lint::check::{self, Side};
use crate::lint::suppress::SlugOperations;
use crate::model::catalog::Catalog;
use crate::model::resolve::Loader;
use crate::project::fence::Fence;
use crate::project::git::Repository;
use crate::project::{Failure, Member, Request, Run, Workspace, parse, true_path};
use crate::text::source::Source;
use crate::text::syntax::Document;

/// One side of a comparison.
pub enum Contract<'h> {
    /// With the version of its spec.
    Catalog(Arc<Catalog>, Option<String>),
    /// With the history that its other files come from, unless they come from the disk.
    Spec(Box<Document>, Option<&'h History<'h>>),
}

enum Files<'h> {
    OnDisk(Fence<'h>),
    AtRevision(Box<AtRevision<'h>>),
}

impl<'h> Contract<'h> {
    pub fn of(source: Source, history: Option<&'h History<'h>>) -> Result<Self, Failure> {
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

    fn files(&self, workspace: &'h Workspace, request: &Request) -> Files<'h> {
        match self {
            Self::Spec(spec, Some(history)) => Files::AtRevision(Box::new(AtRevision::new(
                history,
                &spec.source.path,
                request,
            ))),
            Self::Spec(spec, None) => {
                Files::OnDisk(workspace.fence_of(&spec.source.path, None, request))
            }
            Self::Catalog(..) => {
                Files::OnDisk(workspace.fence_of(&workspace.folder, None, request))
            }
        }
    }

    fn side<'s>(&'s self, files: &'s Files<'h>) -> Side<'s> {
        let loader: &dyn Loader = match files {
            Files::OnDisk(fence) => fence,
            Files::AtRevision(revision) => &**revision,
        };
        match self {
            Self::Catalog(catalog, version) => Side::Catalog(catalog, version.as_deref()),
            Self::Spec(spec, _) => Side::Spec(spec, loader),
        }
    }
}

/// `lens` is the catalog through whose envelope specs are read.
pub fn compare<'h>(
    workspace: &'h Workspace,
    [old, new]: [&Contract<'h>; 2],
    lens: Option<&Catalog>,
    request: &Request,
) -> Result<Comparison, Failure> {
    let files = [old.files(workspace, request), new.files(workspace, request)];
    let sides = [old.side(&files[0]), new.side(&files[1])];
    let compared = check::compare(sides, lens, &SlugOperations::default(), request.options())
        .map_err(|refusal| vec![refusal.into()])?;
    let mut gaps = Gaps::default();
    for files in files {
        if let Files::AtRevision(revision) = files {
            gaps.merge(revision.into_gaps());
        }
    }
    let mut comparison = Comparison::default();
    comparison.add_unless_gaps(workspace, new.name(), compared, gaps);
    Ok(comparison)
}

/// An argument of `diff`, or of `--against` where that is no revision.
enum Argument<'w> {
    File(&'w Path),
    AtRevision(History<'w>, &'w str),
}

impl<'w> Argument<'w> {
    fn parse(workspace: &'w Workspace, text: &'w str) -> Result<Self, Failure> {
        let file = Path::new(text);
        if text == "-" || workspace.absolute(file).exists() {
            return Ok(Self::File(file));
        }
        match text.split_once(':') {
            Some((revision, path)) => {
                Ok(Self::AtRevision(History::new(workspace, revision)?, path))
            }
            None if text.contains(['.', '/']) => Ok(Self::File(file)),
            None => {
                let help = format!("For a git revision, add a path, as in `{text}:errors.yaml`.");
                Err(workspace.fail(
                    file,
                    format!("cannot read {text}: there is no such file"),
                    help,
                ))
            }
        }
    }

    fn contract(&self, workspace: &Workspace) -> Result<Contract<'_>, Failure> {
        match self {
            Self::File(path) => Contract::of(workspace.read(path)?, None),
            Self::AtRevision(history, path) => Contract::of(read_at(history, path)?, Some(history)),
        }
    }
}

/// As in git, the path is from the top of the work tree. The current folder is tried too.
fn read_at(history: &History<'_>, path: &str) -> Result<Source, Failure> {
    let workspace = history.workspace;
    let argument = format!("{}:{path}", history.name);
    let Some(repository) = Repository::holding(&workspace.folder) else {
        let message = format!("{argument} is not a file, and this is not a git repository");
        return Err(workspace.fail(
            &workspace.folder,
            message,
            "Run errlint in a git work tree, or name an older file.",
        ));
    };
    let mut places = [
        workspace.absolute(&repository.top.join(path)),
        workspace.absolute(Path::new(path)),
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
    Err(workspace.fail(
        Path::new(path),
        message,
        "Check the path, which is from the top of the repository.",
    ))
}

/// `errlint diff`.
pub fn diff(
    workspace: &Workspace,
    [old, new]: [&str; 2],
    lens: Option<&Catalog>,
    request: &Request,
) -> Result<Comparison, Failure> {
    let old = Argument::parse(workspace, old)?;
    let new = Argument::parse(workspace, new)?;
    compare(
        workspace,
        [&old.contract(workspace)?, &new.contract(workspace)?],
        lens,
        request,
    )
}

/// `--against FILE`. One file can stand for only one of the run's contracts.
pub fn compare_run(
    workspace: &Workspace,
    against: &str,
    request: &Request,
    run: &Run,
) -> Result<Comparison, Failure> {
    let argument = Argument::parse(workspace, against)?;
    let old = argument.contract(workspace)?;
    let catalogs: Vec<&Arc<Catalog>> = run.catalogs.values().flatten().collect();
    let old_file = true_path(&workspace.absolute(Path::new(against)));
    let mut members: Vec<&Member> = run.members.iter().collect();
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
            Contract::of(workspace.read(&member.path)?, None)?,
            member.catalog.as_deref(),
        ),
        // Nothing could be read, which has its findings.
        (_, [], []) => return Ok(Comparison::default()),
        _ => {
            let message =
                format!("cannot tell which of the run's contracts to compare with {against}");
            let help =
                "Name one spec or one catalog as the path, or give `--against` a git revision.";
            return Err(workspace.fail(Path::new(against), message, help));
        }
    };
    let mut comparison = compare(workspace, [&old, &new], lens, request)?;
    if true_path(&workspace.absolute(Path::new(&*new.name()))) == old_file {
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
            workspace.name(&member.path)
        ));
    }
    Ok(comparison)
}
