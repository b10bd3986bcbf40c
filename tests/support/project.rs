//! A temporary folder with a test's files.

use std::ffi::OsStr;
use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use super::*;

pub struct Project {
    pub path: PathBuf,
    _deleted_on_drop: tempfile::TempDir,
}

impl Project {
    /// An empty folder. Its name has spaces, as users' folders do.
    pub fn new() -> Self {
        let folder = tempfile::Builder::new()
            .prefix("errlint test ")
            .tempdir()
            .unwrap();
        Self {
            path: folder.path().canonicalize().unwrap(),
            _deleted_on_drop: folder,
        }
    }

    /// `errors.yaml` and `openapi.yaml`.
    pub fn of(catalog: impl Display, spec: impl Display) -> Self {
        Self::new()
            .with("errors.yaml", catalog)
            .with("openapi.yaml", spec)
    }

    /// `openapi.yaml`, beside [`CATALOG`].
    pub fn of_spec(spec: impl Display) -> Self {
        Self::of(CATALOG, spec)
    }

    pub fn copy_of(folder: &Path) -> Self {
        let project = Self::new();
        for file in files_under(folder) {
            let name = file.strip_prefix(folder).unwrap();
            project.write_bytes(name, fs::read(&file).unwrap());
        }
        project
    }

    #[must_use]
    pub fn with(self, name: &str, text: impl Display) -> Self {
        self.write(name, text);
        self
    }

    /// Makes it a git repository with one commit.
    #[must_use]
    pub fn committed(self) -> Self {
        self.commit();
        self
    }

    /// Writes a [`block`].
    pub fn write(&self, name: &str, text: impl Display) {
        self.write_bytes(name, block(text));
    }

    pub fn write_bytes(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        let path = self.path.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        read(&self.path.join(name))
    }

    /// Replaces the first `old` in a file, which must have one.
    #[track_caller]
    pub fn replace(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert_contains(&text, old);
        self.write_bytes(name, text.replacen(old, new, 1));
    }

    pub fn rename(&self, old: &str, new: &str) {
        fs::rename(self.path.join(old), self.path.join(new)).unwrap();
    }

    pub fn remove(&self, name: &str) {
        fs::remove_file(self.path.join(name)).unwrap();
    }

    #[cfg(unix)]
    pub fn link(&self, name: &str, target: &str) {
        std::os::unix::fs::symlink(target, self.path.join(name)).unwrap();
    }

    /// What [`Report::places`] should be, by the comments `# planted: rule, other-rule` in the files.
    #[track_caller]
    pub fn planted(&self) -> Vec<String> {
        let mut places = Vec::new();
        for file in files_under(&self.path) {
            let name = file.strip_prefix(&self.path).unwrap().display();
            for (line, number) in read(&file).lines().zip(1..) {
                let Some((_, rules)) = line.split_once("# planted: ") else {
                    continue;
                };
                for rule in rules.split(", ") {
                    places.push(format!("{rule} {name}:{number}"));
                }
            }
        }
        assert!(!places.is_empty(), "no line has a `# planted:` comment");
        places
    }

    pub fn errlint(&self, arguments: &str) -> Process {
        errlint(&self.path, arguments)
    }

    #[track_caller]
    pub fn run(&self, arguments: &str) -> Ran {
        run_in(&self.path, arguments)
    }

    #[track_caller]
    pub fn run_in(&self, subfolder: &str, arguments: &str) -> Ran {
        run_in(&self.path.join(subfolder), arguments)
    }

    #[track_caller]
    pub fn report(&self, arguments: &str) -> Report {
        report_in(&self.path, arguments)
    }

    #[track_caller]
    pub fn report_in(&self, subfolder: &str, arguments: &str) -> Report {
        report_in(&self.path.join(subfolder), arguments)
    }

    /// Checks `openapi.yaml` alone, so rules about the whole API, such as `slug-unused`, are silent.
    #[track_caller]
    pub fn check(&self) -> Report {
        self.report("check openapi.yaml")
    }

    pub fn program(&self, program: impl AsRef<OsStr>) -> Process {
        Process::new(program, &self.path)
    }

    #[track_caller]
    pub fn shell(&self, script: &str) -> Ran {
        shell_in(&self.path, script)
    }

    #[track_caller]
    pub fn git(&self, arguments: &str) -> Ran {
        self.program("git")
            .words("-c user.name=errlint -c user.email=errlint@example.com")
            .words("-c commit.gpgsign=false -c init.defaultBranch=main")
            .words(arguments)
            .run()
            .exits(0)
    }

    #[track_caller]
    pub fn commit(&self) {
        self.git("init -q");
        self.git("add -A");
        self.git("commit -qm change");
    }
}

/// Compares two catalogs or specs, as `old.yaml` and `new.yaml`.
#[track_caller]
pub fn diff(old: impl Display, new: impl Display) -> Report {
    Project::new()
        .with("old.yaml", old)
        .with("new.yaml", new)
        .report("diff old.yaml new.yaml")
}
