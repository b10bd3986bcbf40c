//! Imports run one way: down the folders of `src`, and never in a circle of files.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{Item, ItemMod, ItemUse, UseTree, Visibility};
use walkdir::WalkDir;

/// Each may import only those before it. docs/architecture.md has the same list.
const FOLDERS: [&str; 9] = [
    "text", "model", "draft", "lint", "output", "project", "lsp", "cli", "fuzzing",
];

/// Such as `["model", "catalog", "Slug"]`.
type ItemPath = Vec<String>;

#[test]
fn a_folder_imports_only_the_folders_before_it() {
    let mistakes = Crate::of_errlint().imports_against_the_order();
    assert!(mistakes.is_empty(), "{mistakes:#?}");
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let circles = Crate::of_errlint().circles();
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn an_import_is_seen_however_it_is_written() {
    for text in [
        "use crate::lint::Finding;",
        "use crate::{text::Node, lint::{Finding as Found}};",
        "use super::super::lint::*;",
        "fn finding() -> crate::lint::Finding { todo!() }",
    ] {
        let files = Crate::of(&[
            ("model/spec.rs", text),
            ("lint/mod.rs", ""),
            ("text/mod.rs", ""),
        ]);
        assert_eq!(
            files.imports_against_the_order(),
            ["model::spec imports lint"],
            "{text}"
        );
    }
}

#[test]
fn a_circle_is_seen_through_a_reexport() {
    let files = Crate::of(&[
        ("model/mod.rs", "pub use slug::Slug;"),
        ("model/slug.rs", "use super::envelope::Envelope;"),
        ("model/envelope.rs", "use super::Slug;"),
    ]);
    assert_eq!(
        files.circles(),
        ["model::envelope -> model::slug -> model::envelope"]
    );
}

/// What each file's module imports, outside its unit tests.
struct Crate {
    modules: BTreeMap<ItemPath, Imports>,
}

#[derive(Default)]
struct Imports {
    /// As written.
    used: Vec<ItemPath>,
    /// What `pub use` passes on, by the name that it gets.
    passed_on: BTreeMap<String, ItemPath>,
}

impl Crate {
    fn of_errlint() -> Self {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
        let mut modules = BTreeMap::new();
        for entry in WalkDir::new(&source) {
            let path = entry.unwrap().into_path();
            let is_test = path.ends_with("tests.rs") || path.ends_with("testing.rs");
            if path.extension().is_some_and(|extension| extension == "rs") && !is_test {
                let module = module_of(path.strip_prefix(&source).unwrap());
                modules.insert(module, Imports::of(&fs::read_to_string(&path).unwrap()));
            }
        }
        modules.retain(|module, _| module != &["lib"] && module != &["main"]);
        Self { modules }
    }

    fn of(files: &[(&str, &str)]) -> Self {
        let mut modules = BTreeMap::new();
        for (path, text) in files {
            modules.insert(module_of(Path::new(path)), Imports::of(text));
        }
        Self { modules }
    }

    /// The module that defines what `path` names in `module`. `None` if that is another crate.
    fn defining_module(&self, module: &[String], path: &[String]) -> Option<ItemPath> {
        let mut current = module.to_vec();
        for (index, name) in path.iter().enumerate() {
            let child = [current.as_slice(), std::slice::from_ref(name)].concat();
            let passed_on = self
                .modules
                .get(&current)
                .and_then(|imports| imports.passed_on.get(name));
            if name == "crate" {
                current.clear();
            } else if name == "super" {
                current.pop();
            } else if self.modules.contains_key(&child)
                && (passed_on.is_none() || index + 1 < path.len())
            {
                current = child;
            } else if index == 0 {
                return None;
            } else if let Some(original) = passed_on
                && original.as_slice() != path
            {
                return self.defining_module(&current, original);
            } else {
                break;
            }
        }
        Some(current)
    }

    fn imported_by(&self, module: &[String]) -> BTreeSet<ItemPath> {
        let mut imported = BTreeSet::new();
        if let Some(imports) = self.modules.get(module) {
            for path in &imports.used {
                imported.extend(self.defining_module(module, path));
            }
        }
        imported.remove(module);
        imported
    }

    fn imports_against_the_order(&self) -> Vec<String> {
        let mut mistakes = Vec::new();
        for module in self.modules.keys() {
            let mut imported = self.imported_by(module);
            for path in self.modules[module].passed_on.values() {
                imported.extend(self.defining_module(module, path));
            }
            for other in imported {
                if rank(&other) > rank(module) {
                    mistakes.push(format!(
                        "{} imports {}",
                        module.join("::"),
                        other.join("::")
                    ));
                }
            }
        }
        mistakes
    }

    fn circles(&self) -> Vec<String> {
        let mut search = CircleSearch::default();
        for module in self.modules.keys() {
            search.follow(self, module);
        }
        search.circles
    }
}

#[derive(Default)]
struct CircleSearch {
    way: Vec<String>,
    finished: BTreeSet<String>,
    circles: Vec<String>,
}

impl CircleSearch {
    fn follow(&mut self, files: &Crate, module: &[String]) {
        let name = module.join("::");
        if let Some(start) = self.way.iter().position(|earlier| *earlier == name) {
            self.circles
                .push(format!("{} -> {name}", self.way[start..].join(" -> ")));
        } else if self.finished.insert(name.clone()) {
            self.way.push(name);
            for imported in files.imported_by(module) {
                self.follow(files, &imported);
            }
            self.way.pop();
        }
    }
}

fn module_of(file: &Path) -> ItemPath {
    let mut module = Vec::new();
    for part in &file.with_extension("") {
        if part != "mod" {
            module.push(part.to_string_lossy().into_owned());
        }
    }
    module
}

fn rank(module: &[String]) -> usize {
    let folder = &module[0];
    let rank = FOLDERS.iter().position(|known| known == folder);
    rank.unwrap_or_else(|| panic!("give src/{folder} its place in `FOLDERS`"))
}

impl Imports {
    fn of(text: &str) -> Self {
        let file = syn::parse_file(text).unwrap();
        let mut imports = Self::default();
        imports.visit_file(&file);
        for item in &file.items {
            if let Item::Use(item) = item
                && !matches!(item.vis, Visibility::Inherited)
            {
                for import in flatten(&item.tree, &[]) {
                    imports.passed_on.insert(import.name, import.path);
                }
            }
        }
        imports
    }
}

impl Visit<'_> for Imports {
    fn visit_item_use(&mut self, item: &ItemUse) {
        if matches!(item.vis, Visibility::Inherited) {
            for import in flatten(&item.tree, &[]) {
                self.used.push(import.path);
            }
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            let names = path
                .segments
                .iter()
                .map(|segment| segment.ident.to_string());
            self.used.push(names.collect());
        }
        visit::visit_path(self, path);
    }

    /// A module within a file holds its unit tests.
    fn visit_item_mod(&mut self, _: &ItemMod) {}
}

struct Import {
    name: String,
    path: ItemPath,
}

fn flatten(tree: &UseTree, prefix: &[String]) -> Vec<Import> {
    let with = |last: &syn::Ident| [prefix, &[last.to_string()]].concat();
    let one = |name: String, path| vec![Import { name, path }];
    match tree {
        UseTree::Path(path) => flatten(&path.tree, &with(&path.ident)),
        UseTree::Group(group) => group
            .items
            .iter()
            .flat_map(|tree| flatten(tree, prefix))
            .collect(),
        UseTree::Name(name) => one(name.ident.to_string(), with(&name.ident)),
        UseTree::Rename(rename) => one(rename.rename.to_string(), with(&rename.ident)),
        UseTree::Glob(_) => one("*".to_owned(), prefix.to_vec()),
    }
}
