//! An argument that names one contract: a file, or `REV:PATH`.

use std::path::{Path, PathBuf};

use super::contract::Contract;
use super::history::{History, Lookup};
use crate::project::errors::InvalidDocuments;
use crate::project::fence::LoaderFactory;
use crate::project::files::{Files, STANDARD_INPUT};
use crate::project::git::Repository;
use crate::text::source::Source;

pub enum Argument<'a> {
    File(&'a Path),
    AtRevision { history: History<'a>, path: &'a str },
}

/// Whether the value of `--against` is an [`Argument`], and not a revision to compare all with.
pub fn names_one_file(files: &Files, text: &str) -> bool {
    let path = files.absolute(Path::new(text));
    // A folder may well have the name of a branch.
    if path.exists() && !path.is_dir() {
        return true;
    }
    // `:/words` is git's way to name a commit by its message.
    text.contains(':') && !text.starts_with([':', '-'])
}

impl<'a> Argument<'a> {
    pub fn parse(files: &'a Files, text: &'a str) -> Result<Self, InvalidDocuments> {
        let file = Path::new(text);
        if text == STANDARD_INPUT || files.absolute(file).exists() {
            return Ok(Self::File(file));
        }
        if let Some((revision, path)) = text.split_once(':') {
            let history = History::new(files, revision)?;
            return Ok(Self::AtRevision { history, path });
        }
        // It looks like a path. Reading it will report that it is missing.
        if text.contains(['.', '/']) {
            return Ok(Self::File(file));
        }
        let message = format!("cannot read {text}: there is no such file");
        let help = format!("For a git revision, add a path, as in `{text}:errors.yaml`.");
        Err(files.invalid(file, message, help).into())
    }

    pub fn read<'s>(
        &'s self,
        loaders: LoaderFactory<'s>,
    ) -> Result<Contract<'s>, InvalidDocuments> {
        match self {
            Self::File(path) => Contract::from_disk(loaders, path),
            Self::AtRevision { history, path } => {
                Contract::from_history(history, loaders, read_at_revision(history, path)?)
            }
        }
    }
}

fn read_at_revision(history: &History<'_>, path: &str) -> Result<Source, InvalidDocuments> {
    let files = history.files;
    let argument = format!("{}:{path}", history.name);
    let Some(repository) = Repository::holding(files.current_folder()) else {
        let message = format!("{argument} is not a file, and this is not a git repository");
        let help = "Run errlint in a git work tree, or name an older file.";
        return Err(files.invalid(files.current_folder(), message, help).into());
    };
    for place in places_to_try(files, &repository.top, path) {
        if let Lookup::Found(file) = history.look_up(&place)? {
            return history.read(&file);
        }
    }
    let message = format!("cannot read {argument}: there is no such file at that revision");
    let help = "Check the path, which is from the top of the repository.";
    Err(files.invalid(Path::new(path), message, help).into())
}

/// As in git, the path is from the top of the work tree, and `./` or `../` makes it relative to the
/// current folder. Unlike in git, the other reading is tried too.
fn places_to_try(files: &Files, top: &Path, path: &str) -> [PathBuf; 2] {
    let from_top = files.absolute(&top.join(path));
    let from_current_folder = files.absolute(Path::new(path));
    if path.starts_with('.') {
        [from_current_folder, from_top]
    } else {
        [from_top, from_current_folder]
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    /// How `text` is understood in an empty folder.
    fn meaning_of(text: &str) -> String {
        let folder = tempfile::tempdir().unwrap();
        meaning_in(&Files::new(folder.path()), text)
    }

    fn meaning_in(files: &Files, text: &str) -> String {
        match Argument::parse(files, text) {
            Ok(Argument::File(path)) => format!("the file {}", path.display()),
            Ok(Argument::AtRevision { history, path }) => format!("{path} at {}", history.name),
            Err(error) => error.to_string(),
        }
    }

    #[test]
    fn the_first_colon_ends_the_revision() {
        assert_eq!(
            meaning_of("origin/main:api.yaml"),
            "api.yaml at origin/main"
        );
        assert_eq!(meaning_of("v1.2:a:b.yaml"), "a:b.yaml at v1.2");
    }

    #[test]
    #[cfg(unix)]
    fn a_file_that_exists_may_have_a_colon_in_its_name() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("v1:api.yaml"), "").unwrap();
        let files = Files::new(folder.path());

        assert_eq!(meaning_in(&files, "v1:api.yaml"), "the file v1:api.yaml");
    }

    #[test]
    fn what_looks_like_a_path_is_a_file_even_if_it_is_missing() {
        assert_eq!(meaning_of("old.yaml"), "the file old.yaml");
        assert_eq!(meaning_of("specs/old"), "the file specs/old");
        assert_eq!(meaning_of("-"), "the file -");
    }

    #[test]
    fn a_revision_without_a_path_is_refused() {
        assert_eq!(
            meaning_of("main"),
            "cannot read main: there is no such file"
        );
    }

    #[test]
    fn a_revision_that_is_empty_or_like_an_option_is_refused() {
        for text in [":api.yaml", "--all:api.yaml", "ma\nin:api.yaml"] {
            let meaning = meaning_of(text);
            assert!(meaning.ends_with("is not a revision"), "{meaning}");
        }
    }

    #[test]
    fn against_takes_a_folder_or_a_missing_file_for_a_revision() {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("main")).unwrap();
        fs::write(folder.path().join("old.yaml"), "").unwrap();
        let files = Files::new(folder.path());

        assert!(names_one_file(&files, "old.yaml"));
        assert!(names_one_file(&files, "main:old.yaml"));
        assert!(!names_one_file(&files, "main"));
        assert!(!names_one_file(&files, "v1.2"));
        assert!(!names_one_file(&files, ":/Release"));
    }

    #[test]
    fn a_path_is_from_the_top_first_unless_it_starts_with_a_dot() {
        let folder = tempfile::tempdir().unwrap();
        let files = Files::new(&folder.path().join("api"));
        let top = files.current_folder().parent().unwrap();
        let at_top = top.join("a.yaml");
        let here = top.join("api/a.yaml");

        assert_eq!(
            places_to_try(&files, top, "a.yaml"),
            [at_top.clone(), here.clone()]
        );
        assert_eq!(places_to_try(&files, top, "./a.yaml"), [here, at_top]);
    }
}
