//! `.errlint.yaml`: which APIs a repository has, and how strictly they are held.

use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobMatcher};
use rustc_hash::FxHashMap;

use crate::lint::rules::Rule;
use crate::lint::selection::find_rules;
use crate::lint::severity::Level;
use crate::model::catalog::{Selector, grammar::SELECTORS};
use crate::model::config::InvalidConfig;
use crate::model::config::{ConfigReader, Key, Section, Value};
use crate::model::resolve::UrlMapping;
use crate::text::source::{normalize, relative_name};
use crate::text::syntax::{Document, Node, NodeId};
use crate::text::words::quote;

pub const FILE_NAMES: [&str; 2] = [".errlint.yaml", ".errlint.yml"];

const TEXTS: Value = Value::OneOrMany(&Value::Text);

pub static GRAMMAR: Section = Section {
    noun: "the settings",
    keys: &[
        Key::optional(
            "apis",
            Value::List(&Value::Section(&API)),
            "The APIs that `errlint check` checks when it is given no path.",
        ),
        Key::optional(
            "exclude",
            TEXTS,
            "Globs of files and folders that a walk passes over.",
        ),
        Key::optional(
            "rules",
            Value::Map(None, &Value::Word(Level::NAMES)),
            "The level of a rule or a group.",
        ),
        Key::optional(
            "ignore",
            Value::List(&Value::Section(&IGNORE)),
            "Findings to suppress, each with its reason.",
        ),
        Key::optional(
            "baseline",
            Value::Text,
            "The baseline file. Default: .errlint-baseline.json, if it exists.",
        ),
        Key::optional(
            "refs",
            Value::Map(None, &Value::Text),
            "URL prefixes, each with the local folder that holds its files.",
        ),
        Key::optional(
            "roots",
            TEXTS,
            "Further folders that references may lead into.",
        ),
    ],
};

static API: Section = Section {
    noun: "an API",
    keys: &[
        Key::required("specs", TEXTS, "Its specs: files, folders or globs."),
        Key::optional(
            "catalog",
            Value::Text,
            "Its catalog. Default: the nearest one at or above each spec.",
        ),
    ],
};

static IGNORE: Section = Section {
    noun: "an entry of `ignore`",
    keys: &[
        Key::required("rule", TEXTS, "The rules or groups to suppress."),
        Key::optional("match", SELECTORS, "Only for these operations."),
        Key::optional(
            "slug",
            Value::OneOrMany(&Value::Scalar),
            "Only for these slugs.",
        ),
        Key::optional("files", TEXTS, "Only in these files or specs, as globs."),
        Key::required("reason", Value::Text, "Why the finding is accepted."),
    ],
};

#[derive(Debug, Default)]
pub struct Settings {
    pub document: Option<Document>,
    /// What its paths are relative to.
    pub folder: PathBuf,
    pub apis: Vec<Api>,
    exclude: Vec<Pattern>,
    pub levels: FxHashMap<&'static Rule, Level>,
    pub ignores: Vec<Ignore>,
    pub baseline: Option<PathBuf>,
    pub urls: Vec<UrlMapping>,
    pub roots: Vec<PathBuf>,
}

#[derive(Debug)]
pub struct Api {
    pub specs: Vec<Pattern>,
    pub catalog: Option<PathBuf>,
}

#[derive(Debug)]
pub struct Ignore {
    pub rules: Vec<&'static Rule>,
    pub operations: Vec<Selector>,
    pub slugs: Vec<String>,
    pub files: Vec<Pattern>,
    pub reason: String,
    pub node: NodeId,
}

/// A file, a folder with all under it, or a glob.
#[derive(Debug)]
pub struct Pattern {
    /// The part before any wildcard, absolute.
    pub base: PathBuf,
    /// The same without symbolic links.
    pub true_base: PathBuf,
    pub glob: Option<GlobMatcher>,
    pub node: NodeId,
}

/// Resolves symbolic links. The caller supplies it, since only it may touch the disk.
type TruePath<'t> = &'t dyn Fn(&Path) -> PathBuf;

impl Pattern {
    fn read(
        reader: &mut ConfigReader,
        (text, node): (&str, Node<'_>),
        folder: &Path,
        true_path: TruePath<'_>,
    ) -> Self {
        let parts: Vec<&str> = text.trim_end_matches('/').split('/').collect();
        let (literal, wild) = parts.split_at(
            parts
                .iter()
                .take_while(|part| !part.contains(['*', '?', '[', '{']))
                .count(),
        );
        let glob = (!wild.is_empty()).then(|| {
            GlobBuilder::new(&wild.join("/"))
                .literal_separator(true)
                .build()
        });
        let glob = glob.and_then(|glob| {
            glob.map_err(|error| {
                reader.reject(
                    node,
                    format!("{} is not a glob: {}", quote(text), error.kind()),
                    "Correct the pattern.",
                )
            })
            .ok()
        });
        let base = normalize(&folder.join(literal.join("/")));
        Self {
            true_base: true_path(&base),
            base,
            glob: glob.map(|glob| glob.compile_matcher()),
            node: node.id,
        }
    }

    pub fn covers(&self, path: &Path) -> bool {
        self.covers_from(&self.base, path)
            || (self.true_base != self.base && self.covers_from(&self.true_base, path))
    }

    fn covers_from(&self, base: &Path, path: &Path) -> bool {
        let matches = |glob: &GlobMatcher| {
            path.ancestors()
                .take_while(|above| *above != base)
                .any(|above| glob.is_match(relative_name(above, base)))
        };
        path.starts_with(base) && self.glob.as_ref().is_none_or(matches)
    }
}

impl Settings {
    pub fn none(folder: PathBuf) -> Self {
        Self {
            folder,
            ..Self::default()
        }
    }

    pub fn excludes(&self, path: &Path) -> bool {
        self.exclude.iter().any(|pattern| pattern.covers(path))
    }

    /// The catalog that `apis` gives a spec, which is known by any of `names`.
    pub fn catalog_for(&self, names: &[&Path]) -> Option<PathBuf> {
        let lists_spec = |api: &&Api| {
            api.specs
                .iter()
                .any(|specs| names.iter().any(|name| specs.covers(name)))
        };
        self.apis
            .iter()
            .filter(lists_spec)
            .find_map(|api| api.catalog.clone())
    }

    pub fn node(&self, id: NodeId) -> Option<Node<'_>> {
        Some(self.document.as_ref()?.node(id))
    }

    pub fn read(document: Document, true_path: TruePath<'_>) -> Result<Self, InvalidConfig> {
        let (mut reader, root) = (ConfigReader::new("settings"), document.root());
        let folder = document
            .source
            .path
            .parent()
            .unwrap_or(Path::new(""))
            .to_owned();
        let path = |text: &str| normalize(&folder.join(text));
        let patterns = |reader: &mut ConfigReader, map, key| {
            reader
                .texts_of(map, key)
                .into_iter()
                .map(|text| Pattern::read(reader, text, &folder, true_path))
                .collect::<Vec<_>>()
        };
        reader.refuse_hidden_parts(&document, None);
        reader.section(root, &GRAMMAR);
        let mut settings = Self::none(folder.clone());
        for api in reader.list(root.get("apis")) {
            reader.section(api, &API);
            let catalog = reader.text_of(api, "catalog").map(|text| path(&text));
            settings.apis.push(Api {
                specs: patterns(&mut reader, api, "specs"),
                catalog,
            });
        }
        for entry in reader.list(root.get("ignore")) {
            reader.section(entry, &IGNORE);
            let reason = reader.text_of(entry, "reason");
            if reason
                .as_ref()
                .is_some_and(|reason| reason.trim().is_empty())
            {
                reader.reject(
                    entry,
                    "the reason is empty",
                    "Say why the finding is accepted.",
                );
            }
            settings.ignores.push(Ignore {
                rules: reader
                    .texts_of(entry, "rule")
                    .into_iter()
                    .flat_map(|(_, name)| rules_named(&mut reader, name))
                    .collect(),
                operations: Selector::read_all(&mut reader, entry.get("match")),
                slugs: reader
                    .texts_of(entry, "slug")
                    .into_iter()
                    .map(|(slug, _)| slug.to_owned())
                    .collect(),
                files: patterns(&mut reader, entry, "files"),
                reason: reason.unwrap_or_default(),
                node: entry.id,
            });
        }
        for (prefix, local) in reader.map(root.get("refs")) {
            settings
                .urls
                .extend(reader.text(local).map(|local| UrlMapping {
                    prefix: prefix.text().to_owned(),
                    folder: path(local),
                }));
        }
        settings.exclude = patterns(&mut reader, root, "exclude");
        settings.levels = read_levels(&mut reader, root.get("rules"));
        settings.baseline = reader.text_of(root, "baseline").map(|text| path(&text));
        settings.roots = reader
            .texts_of(root, "roots")
            .into_iter()
            .map(|(text, _)| path(text))
            .collect();
        settings.document = Some(document);
        reader.finish(settings)
    }
}

fn rules_named(reader: &mut ConfigReader, name: Node<'_>) -> Vec<&'static Rule> {
    if Rule::named(name.text()).is_some_and(|rule| rule.stops_the_run) {
        reader.reject(
            name,
            "`invalid-document` cannot be changed or suppressed",
            "To leave a file out, list it under `exclude`.",
        );
    }
    find_rules(name.text())
        .map_err(|help| {
            reader.reject(
                name,
                format!("unknown rule {}", quote(name.text())),
                help.to_string(),
            )
        })
        .unwrap_or_default()
}

fn read_levels(
    reader: &mut ConfigReader,
    map: Option<Node<'_>>,
) -> FxHashMap<&'static Rule, Level> {
    let mut entries = reader.map(map);
    // A rule's own entry beats its group's.
    entries.sort_by_key(|(name, _)| Rule::named(name.text()).is_some());
    let mut levels = FxHashMap::default();
    for (name, value) in entries {
        // Tools that rewrite YAML 1.1 turn `off` into `false`.
        let level = if value.boolean() == Some(false) {
            Some(0)
        } else {
            reader.word(value, "level", Level::NAMES)
        };
        let is_meant = |rule: &&Rule| rule.id == name.text() || rule.page().severity != Level::Off;
        levels.extend(
            rules_named(reader, name)
                .into_iter()
                .filter(is_meant)
                .filter_map(|rule| Some((rule, Level::ALL[level?]))),
        );
    }
    levels
}
