//! Reads a settings file, and collects all its mistakes.

use std::path::{Path, PathBuf};

use super::grammar::{API, GRAMMAR, IGNORE};
use super::pattern::{Pattern, TruePath};
use super::{Api, Ignore, Settings, Statuses};
use crate::lint::rules::Rule;
use crate::lint::selection::{Levels, find_rules};
use crate::lint::severity::Level;
use crate::model::catalog::Selector;
use crate::model::config::{ConfigReader, InvalidConfig};
use crate::model::resolve::UrlMapping;
use crate::text::source::normalize;
use crate::text::syntax::{Document, Node};
use crate::text::words::quote;

impl Settings {
    pub fn read(document: Document, true_path: TruePath<'_>) -> Result<Self, InvalidConfig> {
        let root = document.root();
        let folder = document.source.path.parent().unwrap_or(Path::new(""));
        let mut reader = SettingsReader {
            config: ConfigReader::new("settings"),
            folder: folder.to_owned(),
            true_path,
        };
        reader.config.refuse_hidden_parts(&document, None);
        reader.config.section(root, &GRAMMAR);
        let settings = Self {
            apis: reader.apis(root.get("apis")),
            ignores: reader.ignores(root.get("ignore")),
            url_mappings: reader.url_mappings(root.get("refs")),
            exclude: reader.patterns_of(root, "exclude"),
            levels: reader.levels(root.get("rules")),
            baseline: reader.path_of(root, "baseline"),
            roots: reader.paths_of(root, "roots"),
            folder: reader.folder,
            document: Some(document),
        };
        reader.config.finish(settings)
    }
}

/// Its methods give `config` each mistake, and go on without the part that has it.
struct SettingsReader<'t> {
    config: ConfigReader,
    folder: PathBuf,
    true_path: TruePath<'t>,
}

impl SettingsReader<'_> {
    fn apis(&mut self, list: Option<Node<'_>>) -> Vec<Api> {
        let mut apis = Vec::new();
        for entry in self.config.list(list) {
            self.config.section(entry, &API);
            apis.push(Api {
                catalog: self.path_of(entry, "catalog"),
                specs: self.patterns_of(entry, "specs"),
                is_generated: self.config.flag_of(entry, "generated").unwrap_or(false),
                levels: self.levels(entry.get("rules")),
            });
        }
        apis
    }

    fn ignores(&mut self, list: Option<Node<'_>>) -> Vec<Ignore> {
        let mut ignores = Vec::new();
        for entry in self.config.list(list) {
            self.config.section(entry, &IGNORE);
            ignores.push(Ignore {
                reason: self.reason(entry),
                rules: self.ignored_rules(entry),
                operations: Selector::read_all(&mut self.config, entry.get("match")),
                slugs: self.ignored_slugs(entry),
                statuses: self.ignored_statuses(entry),
                files: self.patterns_of(entry, "files"),
                node: entry.id,
            });
        }
        ignores
    }

    fn reason(&mut self, entry: Node<'_>) -> String {
        let Some(reason) = self.config.text_of(entry, "reason") else {
            // The grammar requires it, so this mistake is already known.
            return String::new();
        };
        if reason.trim().is_empty() {
            let help = "Say why the finding is accepted.";
            self.config.reject(entry, "the reason is empty", help);
        }
        reason
    }

    fn ignored_rules(&mut self, entry: Node<'_>) -> Vec<&'static Rule> {
        let mut rules = Vec::new();
        for (_, name) in self.config.texts_of(entry, "rule") {
            rules.extend(self.rules_named(name));
        }
        rules
    }

    fn ignored_slugs(&mut self, entry: Node<'_>) -> Vec<String> {
        let slugs = self.config.texts_of(entry, "slug");
        slugs.into_iter().map(|(slug, _)| slug.to_owned()).collect()
    }

    fn ignored_statuses(&mut self, entry: Node<'_>) -> Vec<Statuses> {
        let mut all = Vec::new();
        for (text, node) in self.config.texts_of(entry, "status") {
            if let Some(statuses) = Statuses::parse(text) {
                all.push(statuses);
            } else {
                let cause = format!("{} is not an error status or a range of them", quote(text));
                let help = "Write a status from 400 to 599, a range such as 400-422, 4XX, 5XX or `default`.";
                self.config.reject(node, cause, help);
            }
        }
        all
    }

    fn url_mappings(&mut self, map: Option<Node<'_>>) -> Vec<UrlMapping> {
        let mut mappings = Vec::new();
        for (prefix, folder) in self.config.map(map) {
            if let Some(folder) = self.config.text(folder) {
                mappings.push(UrlMapping {
                    prefix: prefix.text().to_owned(),
                    folder: self.absolute(folder),
                });
            }
        }
        mappings
    }

    fn levels(&mut self, map: Option<Node<'_>>) -> Levels {
        let mut entries = self.config.map(map);
        // Groups go first, so that a rule's own entry replaces its group's.
        entries.sort_by_key(|(name, _)| Rule::named(name.text()).is_some());

        let mut levels = Levels::default();
        for (name, value) in entries {
            let level = self.level(value);
            let rules = self.rules_named(name);
            let Some(level) = level else {
                continue;
            };
            for rule in rules {
                // A rule that is off by default is switched on only by its own id.
                if rule.id == name.text() || rule.page().severity != Level::Off {
                    levels.insert(rule, level);
                }
            }
        }
        levels
    }

    fn level(&mut self, value: Node<'_>) -> Option<Level> {
        // Tools that rewrite YAML 1.1 turn `off` into `false`.
        if value.boolean() == Some(false) {
            return Some(Level::Off);
        }
        let index = self.config.word(value, "level", Level::NAMES)?;
        Some(Level::ALL[index])
    }

    /// The rule with this id, or the rules of this group.
    fn rules_named(&mut self, name: Node<'_>) -> Vec<&'static Rule> {
        if let Some(rule) = Rule::named(name.text())
            && rule.stops_the_run
        {
            let cause = format!("`{rule}` cannot be changed or suppressed");
            let help = "To leave a file out, list it under `exclude`.";
            self.config.reject(name, cause, help);
        }
        match find_rules(name.text()) {
            Ok(rules) => rules,
            Err(unknown) => {
                let cause = format!("unknown rule {}", quote(name.text()));
                self.config.reject(name, cause, unknown.to_string());
                Vec::new()
            }
        }
    }

    fn patterns_of(&mut self, map: Node<'_>, key: &str) -> Vec<Pattern> {
        let mut patterns = Vec::new();
        for (text, node) in self.config.texts_of(map, key) {
            match Pattern::parse(node, &self.folder, self.true_path) {
                Ok(pattern) => patterns.push(pattern),
                Err(error) => {
                    let cause = format!("{} is not a glob: {}", quote(text), error.kind());
                    self.config.reject(node, cause, "Correct the pattern.");
                }
            }
        }
        patterns
    }

    fn path_of(&mut self, map: Node<'_>, key: &str) -> Option<PathBuf> {
        let text = self.config.text_of(map, key)?;
        Some(self.absolute(&text))
    }

    fn paths_of(&mut self, map: Node<'_>, key: &str) -> Vec<PathBuf> {
        let texts = self.config.texts_of(map, key);
        texts.iter().map(|(text, _)| self.absolute(text)).collect()
    }

    fn absolute(&self, path: &str) -> PathBuf {
        normalize(&self.folder.join(path))
    }
}
