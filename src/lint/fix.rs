//! Chooses the fixes that can be applied together, and shows them as a diff.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use similar::{Algorithm, TextDiff};

use crate::text::syntax::Edit;
use crate::text::words::printable;

/// Edits that are applied all together or not at all.
#[derive(Clone, Debug, PartialEq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
}

/// The fixes of one pass.
#[derive(Debug)]
pub struct Plan<'f> {
    /// Each file's edits are in the order of its text.
    pub edits_by_file: BTreeMap<PathBuf, Vec<&'f Edit>>,
    pub fix_count: usize,
}

impl<'f> Plan<'f> {
    /// Takes each fix that touches no fix taken before it. The others wait for the next pass.
    pub fn of(fixes: &[&'f Fix]) -> Self {
        let mut chosen = ChosenEdits::default();
        let mut fix_count = 0;
        for fix in fixes {
            if fix.edits.iter().any(|edit| chosen.touch(edit)) {
                continue;
            }
            for edit in &fix.edits {
                chosen.add(edit);
            }
            fix_count += 1;
        }
        Self {
            edits_by_file: chosen.into_files(),
            fix_count,
        }
    }
}

#[derive(Default)]
struct ChosenEdits<'f> {
    /// Only the edits of one fix can share a start.
    by_start: BTreeMap<FileOffset<'f>, Vec<&'f Edit>>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct FileOffset<'f> {
    path: &'f Path,
    offset: usize,
}

impl<'f> ChosenEdits<'f> {
    fn add(&mut self, edit: &'f Edit) {
        let start = FileOffset {
            path: &edit.path,
            offset: edit.span.start,
        };
        self.by_start.entry(start).or_default().push(edit);
    }

    /// Whether one of them overlaps `edit`, or is right next to it.
    fn touch(&self, edit: &'f Edit) -> bool {
        let end = FileOffset {
            path: &edit.path,
            offset: edit.span.end,
        };
        // They do not overlap each other, so only the last that start by `end` can reach `edit`.
        let Some((start, nearest)) = self.by_start.range(..=end).next_back() else {
            return false;
        };
        start.path == edit.path
            && nearest
                .iter()
                .any(|other| other.span.end >= edit.span.start)
    }

    fn into_files(self) -> BTreeMap<PathBuf, Vec<&'f Edit>> {
        let mut files: BTreeMap<PathBuf, Vec<&Edit>> = BTreeMap::new();
        for (start, mut edits) in self.by_start {
            // Where nested blocks end on the same line, the inner one's addition goes first.
            edits.sort_by_key(|edit| Reverse(indentation(&edit.text)));
            let file = files.entry(start.path.to_owned()).or_default();
            file.extend(edits);
        }
        files
    }
}

fn indentation(text: &str) -> usize {
    text.len() - text.trim_start().len()
}

pub fn unified_diff(name: &str, before: &str, after: &str) -> String {
    let name = printable(name);
    TextDiff::configure()
        .algorithm(Algorithm::Patience)
        .diff_lines(before, after)
        .unified_diff()
        .header(&format!("a/{name}"), &format!("b/{name}"))
        .to_string()
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use super::*;
    use crate::text::syntax::Document;

    /// Planning looks only at an edit's path, span and text.
    fn edit(path: &str, span: Range<usize>, text: &str) -> Edit {
        let document = Document::from_json(r#"["old"]"#).unwrap();
        let item = document.root().items().next().unwrap();
        Edit {
            path: path.into(),
            span,
            text: text.to_owned(),
            ..item.rewrite("new").unwrap()
        }
    }

    fn fix(edits: &[Edit]) -> Fix {
        Fix {
            title: String::new(),
            edits: edits.to_vec(),
        }
    }

    #[track_caller]
    fn assert_plans(fixes: &[Fix], texts: &[&str], fix_count: usize) {
        let plan = Plan::of(&Vec::from_iter(fixes));
        let edits = plan.edits_by_file.values().flatten();
        let planned: Vec<&str> = edits.map(|edit| edit.text.as_str()).collect();
        assert_eq!(planned, texts);
        assert_eq!(plan.fix_count, fix_count);
    }

    #[test]
    fn separate_fixes_are_ordered_by_file_and_offset() {
        let fixes = [
            fix(&[edit("b", 0..9, "other file")]),
            fix(&[edit("a", 5..9, "late")]),
            fix(&[edit("a", 0..4, "early")]),
            fix(&[edit("c", 0..9, "last file")]),
        ];
        assert_plans(&fixes, &["early", "late", "other file", "last file"], 4);
    }

    #[test]
    fn a_fix_that_touches_an_earlier_one_waits() {
        for span in [10..20, 5..15, 15..25, 12..13, 0..30, 5..10, 20..20] {
            let second = format!("second, at {span:?}");
            let fixes = [
                fix(&[edit("a", 10..20, "first")]),
                fix(&[edit("a", span, &second)]),
            ];
            assert_plans(&fixes, &["first"], 1);
        }
    }

    #[test]
    fn a_fix_waits_whole_and_holds_up_no_other() {
        let fixes = [
            fix(&[edit("a", 0..5, "first")]),
            fix(&[edit("b", 0..5, "free"), edit("a", 3..8, "overlapping")]),
            fix(&[edit("b", 0..5, "third")]),
        ];
        assert_plans(&fixes, &["first", "third"], 2);
    }

    #[test]
    fn of_two_additions_at_one_offset_the_inner_goes_first() {
        let both = fix(&[edit("a", 7..7, "\n  outer"), edit("a", 7..7, "\n    inner")]);
        assert_plans(&[both], &["\n    inner", "\n  outer"], 1);
    }
}
