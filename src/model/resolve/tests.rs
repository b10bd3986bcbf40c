//! References in small specs, whose files are kept in memory.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::{Cause, Cost, DocumentStore, LoadError, Loader, Resolver, UrlMapping};
use crate::text::source::Source;
use crate::text::syntax::{Document, Node};

/// A spec at `/api/openapi.yaml`, and the files around it.
#[derive(Default)]
struct Project {
    spec: String,
    files: Vec<(PathBuf, String)>,
    url_mappings: Vec<UrlMapping>,
    loaded: Mutex<Vec<PathBuf>>,
}

fn spec(yaml: &str) -> Project {
    Project {
        spec: yaml.to_owned(),
        ..Project::default()
    }
}

impl Project {
    fn file(mut self, path: &str, yaml: &str) -> Self {
        self.files.push((path.into(), yaml.to_owned()));
        self
    }

    fn map_url(mut self, prefix: &str, folder: &str) -> Self {
        self.url_mappings.push(UrlMapping {
            prefix: prefix.to_owned(),
            folder: folder.into(),
        });
        self
    }

    fn with_resolver<T>(&self, work: impl FnOnce(&Resolver<'_>) -> T) -> T {
        let path = PathBuf::from("/api/openapi.yaml");
        let source = Source::new(path, "openapi.yaml".into(), self.spec.clone());
        let root = Document::parse(source).unwrap();
        let store = DocumentStore::new();
        work(&Resolver::new(&store, &root, self, &self.url_mappings))
    }

    /// Where the spec's key `start` leads.
    fn outcome(&self) -> String {
        self.with_resolver(|resolver| outcome_of(resolver, "start"))
    }

    fn load_count(&self) -> usize {
        self.loaded.lock().unwrap().len()
    }
}

impl Loader for Project {
    fn locate(&self, path: &Path) -> Result<PathBuf, LoadError> {
        match self.files.iter().find(|(known, _)| known == path) {
            Some(_) => Ok(path.to_owned()),
            None => Err(LoadError::Missing),
        }
    }

    fn load(&self, path: &Path) -> Result<Source, LoadError> {
        self.loaded.lock().unwrap().push(path.to_owned());
        let (_, text) = self.files.iter().find(|(known, _)| known == path).unwrap();
        Ok(Source::new(path.to_owned(), "other".into(), text.clone()))
    }
}

fn at<'a>(resolver: &Resolver<'a>, key: &str) -> Node<'a> {
    resolver.root().get(key).unwrap()
}

/// The `title` of what a key at the top of the spec leads to, or what is wrong.
fn outcome_of(resolver: &Resolver<'_>, key: &str) -> String {
    let broken = match resolver.follow(at(resolver, key)) {
        Ok(end) => return end.get("title").unwrap().text().to_owned(),
        Err(broken) => broken,
    };
    match &broken.cause {
        Cause::File(error) => error.to_string(),
        Cause::Invalid(_) => "invalid file".to_owned(),
        Cause::Url => "unknown URL".to_owned(),
        Cause::NoTarget { step, meant: None } => format!("no {step}"),
        Cause::NoTarget {
            step,
            meant: Some(meant),
        } => format!("no {step}, but {meant}"),
        Cause::Circular => "circle".to_owned(),
        Cause::NotText => "not text".to_owned(),
    }
}

#[test]
fn a_reference_within_a_file_is_read_leniently() {
    for (reference, expected) in [
        ("'#/errors/gone'", "Gone"),
        ("' #/errors/gone '", "Gone"),
        ("'#errors/gone'", "Gone"),
        ("'openapi.yaml#/errors/gone'", "Gone"),
        ("'#/old/gone'", "Gone"),
        ("'#/old'", "Errors"),
        ("'#'", "Spec"),
        ("'#/'", "Spec"),
        ("'#/errors/goen'", "no goen, but gone"),
        ("'#/paths/gone'", "no paths"),
        ("'#/start'", "circle"),
        ("'#/start/gone'", "circle"),
        ("404", "not text"),
        ("null", "not text"),
    ] {
        let project = spec(&format!(
            "
title: Spec
start: {{ $ref: {reference} }}
old: {{ $ref: '#/errors' }}
errors: {{ title: Errors, gone: {{ title: Gone }} }}
"
        ));
        assert_eq!(project.outcome(), expected, "{reference}");
    }
}

#[test]
fn a_property_named_ref_is_no_reference() {
    let project = spec("start: { title: Properties, $ref: { type: string } }");
    assert_eq!(project.outcome(), "Properties");
}

#[test]
fn an_address_names_a_file_or_a_mapped_url() {
    for (address, expected) in [
        ("errors/gone.yaml", "Gone"),
        ("./errors/../errors//gone.yaml", "Gone"),
        (r"errors\gone.yaml", "Gone"),
        ("/api/errors/gone.yaml", "Gone"),
        ("errors/moved.yaml", "Gone"),
        ("a%20b.yaml", "Decoded"),
        ("c%20d.yaml", "As written"),
        ("https://a.test/errors/gone.yaml", "Gone"),
        ("https://a.test/v2/gone.yaml", "Gone in v2"),
        ("https://b.test/gone.yaml", "unknown URL"),
        ("errors/lost.yaml", "there is no such file"),
        ("torn.yaml", "invalid file"),
    ] {
        let project = spec(&format!("start: {{ $ref: '{address}' }}"))
            .file("/api/errors/gone.yaml", "title: Gone")
            .file("/api/errors/moved.yaml", "$ref: gone.yaml")
            .file("/api/a b.yaml", "title: Decoded")
            .file("/api/c%20d.yaml", "title: As written")
            .file("/api/torn.yaml", "title: [")
            .file("/vendor/gone.yaml", "title: Gone in v2")
            .map_url("https://a.test/v2", "/vendor")
            .map_url("https://a.test/", "/api");
        assert_eq!(project.outcome(), expected, "{address}");
    }
}

#[test]
fn a_schema_is_found_by_its_id_and_its_anchors() {
    for (reference, expected) in [
        ("https://a.test/errors/all", "All"),
        ("https://a.test/errors/gone", "Gone"),
        ("https://a.test/errors/all#busy", "Busy"),
        ("#busy", "no busy"),
        ("#/all/by_id", "Gone"),
        ("#/all/in_schema", "Busy"),
        ("#/all/in_file", "Top"),
    ] {
        let project = spec(&format!(
            "
start: {{ $ref: '{reference}' }}
top: {{ title: Top }}
all:
  $id: https://a.test/errors/all
  title: All
  first: {{ $id: gone, title: Gone }}
  second: {{ $anchor: busy, title: Busy }}
  by_id: {{ $ref: gone }}
  in_schema: {{ $ref: '#/second' }}
  in_file: {{ $ref: '#/top' }}
"
        ));
        assert_eq!(project.outcome(), expected, "{reference}");
    }
}

#[test]
fn an_id_in_another_file_is_known_in_any_order() {
    let project = spec(
        "
early: { $ref: 'urn:gone' }
file: { $ref: gone.yaml }
late: { $ref: 'urn:gone' }
",
    )
    .file("/api/gone.yaml", "{ $id: 'urn:gone', title: Gone }");
    project.with_resolver(|resolver| {
        assert_eq!(outcome_of(resolver, "early"), "Gone");
        assert_eq!(outcome_of(resolver, "file"), "Gone");
        assert_eq!(outcome_of(resolver, "late"), "Gone");
    });
}

#[test]
fn a_file_is_read_once_and_only_when_a_reference_to_it_is_followed() {
    let project = spec("one: { $ref: gone.yaml }\nother: { $ref: ./gone.yaml }")
        .file("/api/gone.yaml", "title: Gone");
    project.with_resolver(|resolver| {
        let other = at(resolver, "other").get("$ref").unwrap();
        assert!(resolver.would_open(other));
        assert_eq!(project.load_count(), 0);

        assert_eq!(outcome_of(resolver, "one"), "Gone");
        assert!(!resolver.would_open(other));
        assert_eq!(outcome_of(resolver, "other"), "Gone");
        assert_eq!(project.load_count(), 1);
    });
}

#[test]
fn many_files_are_read_ahead_and_a_missing_one_is_still_reported() {
    let mut project = spec("lost: { $ref: lost.yaml }\n");
    for number in 0..40 {
        project.spec += &format!("e{number}: {{ $ref: {number}.yaml }}\n");
        project = project.file(&format!("/api/{number}.yaml"), &format!("title: E{number}"));
    }
    project.with_resolver(|resolver| {
        resolver.prefetch(resolver.root().entries().map(|(_, value)| value));
        assert_eq!(resolver.documents().len(), 41);
        assert_eq!(outcome_of(resolver, "e7"), "E7");
        assert_eq!(outcome_of(resolver, "lost"), "there is no such file");
        assert_eq!(project.load_count(), 40);
    });
}

#[test]
fn a_chain_stops_at_a_broken_reference_and_cuts_a_circle_short() {
    let project = spec(
        "
start: { $ref: '#/broken' }
broken: { $ref: '#/nothing' }
circle: { $ref: '#/circle' }
",
    );
    project.with_resolver(|resolver| {
        assert_eq!(resolver.chain(at(resolver, "start")).count(), 2);
        assert_eq!(resolver.chain(at(resolver, "circle")).count(), 16);
    });
}

#[test]
fn a_string_holds_json_only_if_that_is_an_object_or_an_array() {
    let project = spec(r#"{ object: ' {"code": "gone"}', number: '404', torn: '{"code"' }"#);
    project.with_resolver(|resolver| {
        let json = resolver.json_in(at(resolver, "object")).unwrap();
        assert_eq!(json.get("code").unwrap().text(), "gone");
        assert!(resolver.json_in(at(resolver, "number")).is_none());
        assert!(resolver.json_in(at(resolver, "torn")).is_none());
    });
}

#[test]
fn a_spec_with_too_many_uses_is_refused() {
    spec("title: Spec").with_resolver(|resolver| {
        assert_eq!(resolver.check_limit(), Ok(()));
        resolver.budget.spend(1_000_000, Cost::Operation);
        assert_eq!(
            resolver.check_limit().unwrap_err().message,
            "cannot check all of openapi.yaml: its shared parts and their findings have more than the limit of 2,000,000 uses"
        );
    });
}
