//! Chooses the fixes that can be applied together, and shows them as a diff.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::text::syntax::Edit;

#[derive(Clone, Debug, PartialEq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
}

/// The edits of as many fixes as do not touch each other, by file and in order. The others wait for the next pass.
pub fn plan<'f>(fixes: &[&'f Fix]) -> (BTreeMap<PathBuf, Vec<&'f Edit>>, usize) {
    let mut taken: BTreeMap<(&Path, usize), Vec<&Edit>> = BTreeMap::new();
    let mut planned = 0;
    for fix in fixes {
        let touches = |edit: &Edit| {
            let before = taken
                .range(..=(edit.path.as_path(), edit.span.end))
                .next_back();
            before.is_some_and(|((path, _), edits)| {
                *path == edit.path && edits.iter().any(|other| other.span.end >= edit.span.start)
            })
        };
        if !fix.edits.iter().any(touches) {
            fix.edits.iter().for_each(|edit| {
                taken
                    .entry((&edit.path, edit.span.start))
                    .or_default()
                    .push(edit)
            });
            planned += 1;
        }
    }
    let mut by_file: BTreeMap<PathBuf, Vec<&Edit>> = BTreeMap::new();
    for ((path, _), mut edits) in taken {
        // Nested blocks that end on the same line: the inner one's addition goes first.
        edits.sort_by_key(|edit| std::cmp::Reverse(edit.text.len() - edit.text.trim_start().len()));
        by_file.entry(path.to_owned()).or_default().extend(edits);
    }
    (by_file, planned)
}

pub fn unified_diff(name: &str, before: &str, after: &str) -> String {
    let name = crate::text::words::printable(name);
    let mut config = similar::TextDiff::configure();
    let diff = config
        .algorithm(similar::Algorithm::Patience)
        .diff_lines(before, after);
    diff.unified_diff()
        .header(&format!("a/{name}"), &format!("b/{name}"))
        .to_string()
}
