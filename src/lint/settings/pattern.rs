//! The path patterns of `specs`, `exclude` and `files`.

use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobMatcher};

use crate::text::source::{normalize, relative_name};
use crate::text::syntax::{Node, NodeId};

const WILDCARDS: [char; 4] = ['*', '?', '[', '{'];

/// Resolves symbolic links. The caller supplies it, since only it may touch the disk.
pub(super) type TruePath<'t> = &'t dyn Fn(&Path) -> PathBuf;

/// A file, a folder with all under it, or a glob.
#[derive(Debug)]
pub struct Pattern {
    /// The segments before the first that has a wildcard, as an absolute path.
    pub base: PathBuf,
    /// The same without symbolic links.
    pub true_base: PathBuf,
    /// The remaining segments, if there are any.
    pub glob: Option<GlobMatcher>,
    /// Where the settings file has it.
    pub node: NodeId,
}

impl Pattern {
    /// Reads the text of `node`, which is relative to `folder`.
    pub(super) fn parse(
        node: Node<'_>,
        folder: &Path,
        true_path: TruePath<'_>,
    ) -> Result<Self, globset::Error> {
        let segments: Vec<&str> = node.text().trim_end_matches('/').split('/').collect();
        let first_wildcard = segments
            .iter()
            .position(|segment| segment.contains(WILDCARDS))
            .unwrap_or(segments.len());
        let (literal, rest) = segments.split_at(first_wildcard);

        let glob = if rest.is_empty() {
            None
        } else {
            Some(compile_glob(&rest.join("/"))?)
        };
        let base = normalize(&folder.join(literal.join("/")));
        Ok(Self {
            true_base: true_path(&base),
            base,
            glob,
            node: node.id,
        })
    }

    /// Whether the pattern matches `path`, or a folder that holds it.
    pub fn covers(&self, path: &Path) -> bool {
        if self.covers_from(&self.base, path) {
            return true;
        }
        self.true_base != self.base && self.covers_from(&self.true_base, path)
    }

    fn covers_from(&self, base: &Path, path: &Path) -> bool {
        if !path.starts_with(base) {
            return false;
        }
        let Some(glob) = &self.glob else {
            return true;
        };
        path.ancestors()
            .take_while(|ancestor| *ancestor != base)
            .any(|ancestor| glob.is_match(relative_name(ancestor, base)))
    }
}

/// As in a shell, `*` stays within one segment.
fn compile_glob(text: &str) -> Result<GlobMatcher, globset::Error> {
    let glob = GlobBuilder::new(text).literal_separator(true).build()?;
    Ok(glob.compile_matcher())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::syntax::Document;

    /// The pattern in `/repo`, where `/repo/link` is a symbolic link to `/elsewhere`.
    fn parse(text: &str) -> Result<Pattern, globset::Error> {
        let document = Document::from_json(&format!("{text:?}")).unwrap();
        Pattern::parse(document.root(), Path::new("/repo"), &follow_link)
    }

    fn follow_link(path: &Path) -> PathBuf {
        match path.strip_prefix("/repo/link") {
            Ok(rest) => Path::new("/elsewhere").join(rest),
            Err(_) => path.to_owned(),
        }
    }

    #[track_caller]
    fn assert_covers(pattern: &str, path: &str) {
        let covers = parse(pattern).unwrap().covers(Path::new(path));
        assert!(covers, "{pattern} does not cover {path}");
    }

    #[track_caller]
    fn assert_misses(pattern: &str, path: &str) {
        let covers = parse(pattern).unwrap().covers(Path::new(path));
        assert!(!covers, "{pattern} covers {path}");
    }

    #[test]
    fn a_plain_path_covers_itself_and_all_under_it() {
        assert_covers("api.yaml", "/repo/api.yaml");
        assert_covers("./specs/", "/repo/specs/v1/api.yaml");
        assert_misses("specs", "/repo/specs-old/api.yaml");
        assert_covers("../shared", "/shared/api.yaml");
    }

    #[test]
    fn one_star_stays_within_a_segment() {
        assert_covers("specs/*.yaml", "/repo/specs/api.yaml");
        assert_misses("specs/*.yaml", "/repo/specs/v1/api.yaml");
        assert_covers("specs/**/*.{yaml,json}", "/repo/specs/v1/api.json");
    }

    #[test]
    fn a_glob_covers_all_under_a_folder_that_it_matches() {
        assert_covers("specs/v?", "/repo/specs/v1/parts/error.yaml");
        assert_misses("specs/*", "/repo/specs");
    }

    #[test]
    fn a_path_is_covered_on_both_sides_of_a_link() {
        assert_covers("link/*.yaml", "/repo/link/api.yaml");
        assert_covers("link/*.yaml", "/elsewhere/api.yaml");
        assert_misses("link/*.yaml", "/elsewhere/api.json");
    }

    #[test]
    fn the_base_ends_before_the_first_wildcard() {
        let pattern = parse("specs/v[12]/parts").unwrap();
        assert_eq!(pattern.base, Path::new("/repo/specs"));
    }

    #[test]
    fn an_unclosed_class_is_an_error() {
        let error = parse("specs/v[1").unwrap_err();
        assert_eq!(*error.kind(), globset::ErrorKind::UnclosedClass);
    }
}
