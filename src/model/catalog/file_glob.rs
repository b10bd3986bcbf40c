//! One item of a source's `files`: a path or a glob, relative to the catalog's folder.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobMatcher};

use crate::text::source::normalize;

const WILDCARDS: [char; 4] = ['*', '?', '[', '{'];

#[derive(Debug)]
pub struct FileGlob {
    pub written: String,
    /// The segments before the first that has a wildcard.
    base: String,
    /// The remaining segments. `None` for a plain path.
    pub wildcards: Option<Wildcards>,
}

/// Matches paths that are relative to the glob's base.
#[derive(Debug)]
pub struct Wildcards {
    whole: GlobMatcher,
    /// One for each segment, up to the first that may stand for several, such as `**`.
    first_segments: Vec<GlobMatcher>,
    has_fixed_depth: bool,
}

impl FileGlob {
    pub(super) fn parse(written: &str) -> Result<Self, globset::Error> {
        let mut glob = Self {
            written: written.to_owned(),
            base: written.to_owned(),
            wildcards: None,
        };
        if let Some(first_wildcard) = written.find(WILDCARDS) {
            let last_slash = written[..first_wildcard].rfind('/');
            let (base, rest) = written.split_at(last_slash.map_or(0, |slash| slash + 1));
            glob.base = base.to_owned();
            glob.wildcards = Some(Wildcards::parse(rest)?);
        }
        Ok(glob)
    }

    /// The file, or the folder that holds all matches. `folder` is the catalog's.
    pub fn base_in(&self, folder: &Path) -> PathBuf {
        normalize(&folder.join(&self.base))
    }

    /// It goes by the names alone, so the file need not exist.
    pub fn matches(&self, file: &Path, folder: &Path) -> bool {
        let base = self.base_in(folder);
        match &self.wildcards {
            Some(wildcards) => file
                .strip_prefix(base)
                .is_ok_and(|within| wildcards.matches(within)),
            None => file == base,
        }
    }

    /// Whether it may match a file within `other`, which is a folder.
    pub fn reaches_into(&self, other: &Path, folder: &Path) -> bool {
        let base = self.base_in(folder);
        match (&self.wildcards, other.strip_prefix(&base)) {
            (Some(wildcards), Ok(within)) => wildcards.may_match_within(within),
            _ => base.starts_with(other),
        }
    }
}

impl Wildcards {
    fn parse(text: &str) -> Result<Self, globset::Error> {
        let whole = compile(text)?;
        let mut first_segments = Vec::new();
        for segment in text.split('/') {
            // A segment is no glob by itself if braces span it, as in `{a/b,c}`.
            match compile(segment) {
                Ok(matcher) if !segment.contains("**") => first_segments.push(matcher),
                _ => break,
            }
        }
        Ok(Self {
            whole,
            has_fixed_depth: first_segments.len() == text.split('/').count(),
            first_segments,
        })
    }

    pub fn matches(&self, file: &Path) -> bool {
        self.whole.is_match(file)
    }

    /// Whether one of its segments is this very name, as `.docs` is in `*/.docs/*.md`.
    pub fn spells_out(&self, name: &OsStr) -> bool {
        self.whole
            .glob()
            .glob()
            .split('/')
            .any(|segment| segment == name)
    }

    /// If not, a walk need not enter the folder.
    pub fn may_match_within(&self, folder: &Path) -> bool {
        if self.has_fixed_depth && folder.iter().count() >= self.first_segments.len() {
            return false;
        }
        let mut pairs = self.first_segments.iter().zip(folder);
        pairs.all(|(segment, name)| segment.is_match(name))
    }
}

/// As in a shell, `*` stays within one segment.
fn compile(text: &str) -> Result<GlobMatcher, globset::Error> {
    let glob = GlobBuilder::new(text).literal_separator(true).build()?;
    Ok(glob.compile_matcher())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn enters(glob: &str, folder: &str) -> bool {
        let wildcards = FileGlob::parse(glob).unwrap().wildcards.unwrap();
        wildcards.may_match_within(Path::new(folder))
    }

    #[test]
    fn the_base_ends_before_the_first_wildcard() {
        for (glob, base) in [("a/b.py", "a/b.py"), ("../a/v*/b", "../a/"), ("*.py", "")] {
            assert_eq!(FileGlob::parse(glob).unwrap().base, base);
        }
    }

    #[test]
    fn a_walk_enters_only_the_folders_that_may_hold_a_match() {
        assert!(!enters("*.py", "tests"));
        assert!(enters("*/api/*.py", "shop/api"));
        assert!(!enters("*/api/*.py", "shop/web"));
        assert!(!enters("*/api/*.py", "shop/api/old"));
        assert!(enters("app*/**/*.py", "apps/a/b"));
        assert!(!enters("app*/**/*.py", "lib"));
        assert!(enters("{a/b,c}/*.py", "a/b"));
    }
}
