//! A small made-up format, and files that get it right and wrong.

use serde_json::json;

use super::{ConfigReader, Key, Section, Value};
use crate::text::source::Source;
use crate::text::syntax::Document;

static PET: Section = Section {
    noun: "a pet",
    keys: &[
        Key::required("name", Value::Text, "What it is called."),
        Key::optional("toys", Value::OneOrMany(&Value::Text), "Its toys."),
        Key::optional("tame", Value::Flag, "Whether it is tame."),
        Key::optional("legs", Value::Integer(1, 255), "How many it has."),
    ],
};

#[derive(Debug, PartialEq)]
struct Pet {
    name: Option<String>,
    toys: Vec<String>,
    tame: Option<bool>,
    legs: Option<u8>,
}

/// The pet, or each mistake as `line: message. Help.`
fn read(yaml: &str) -> Result<Pet, Vec<String>> {
    let document = Document::parse(Source::detached(yaml.to_owned())).unwrap();
    let root = document.root();
    let mut reader = ConfigReader::new("pet");
    reader.refuse_hidden_parts(&document, None);
    reader.section(root, &PET);
    let toys = reader.texts_of(root, "toys");
    let pet = Pet {
        name: reader.text_of(root, "name"),
        toys: toys.iter().map(|(toy, _)| (*toy).to_owned()).collect(),
        tame: reader.flag_of(root, "tame"),
        legs: reader.number_of(root, "legs", "a count"),
    };
    reader.finish(pet).map_err(|invalid| {
        let mut lines = Vec::new();
        for mistake in invalid.mistakes {
            let line = mistake.location.start.line;
            lines.push(format!("{line}: {}. {}", mistake.message, mistake.help));
        }
        lines
    })
}

fn mistakes(yaml: &str) -> Vec<String> {
    read(yaml).unwrap_err()
}

#[test]
fn a_file_may_be_loose_about_quotes_lists_and_flags_and_have_keys_of_its_own() {
    let pet = read("name: 42\ntoys: ball\ntame: Yes\nlegs: 4\nx-owner: Ada");
    let expected = Pet {
        name: Some("42".to_owned()),
        toys: vec!["ball".to_owned()],
        tame: Some(true),
        legs: Some(4),
    };
    assert_eq!(pet, Ok(expected));
}

#[test]
fn a_required_key_that_is_null_is_missing() {
    assert_eq!(
        mistakes("name:"),
        ["1: invalid pet: a pet lacks `name`. Add `name`: what it is called."]
    );
}

#[test]
fn a_misspelled_key_is_not_also_reported_as_missing() {
    assert_eq!(
        mistakes("nmae: Rex"),
        ["1: invalid pet: unknown key `nmae` in a pet. Did you mean `name`?"]
    );
}

#[test]
fn a_file_that_is_no_map_is_not_also_said_to_lack_keys() {
    assert_eq!(
        mistakes("Rex"),
        ["1: invalid pet: the file must be a map, but is `Rex`. Write a map here."]
    );
}

#[test]
fn one_run_shows_every_mistake_at_its_line() {
    assert_eq!(
        mistakes("name: Rex\nname: Max\ntoys: [ball, {}]\ntame: maybe"),
        [
            "2: invalid pet: `name` is already set on line 1. Keep one of the two.",
            "3: invalid pet: an item of `toys` must be text, but is a map. Write text here.",
            "4: invalid pet: `tame` must be `true` or `false`, but is `maybe`. Write `true` or `false` here.",
        ]
    );
}

#[test]
fn a_number_is_unquoted_above_zero_and_fits_its_type() {
    for (written, shown) in [("'4'", "4"), ("0", "0"), ("1.5", "1.5"), ("256", "256")] {
        let expected = format!(
            "2: invalid pet: `legs` must be a count, but is `{shown}`. Write a count here."
        );
        assert_eq!(mistakes(&format!("name: Rex\nlegs: {written}")), [expected]);
    }
}

#[test]
fn a_mistake_that_aliases_repeat_is_reported_once() {
    assert_eq!(mistakes("name: Rex\ntoys: [&toy {}, *toy, *toy]").len(), 1);
}

#[test]
fn only_the_first_200_mistakes_are_kept() {
    let toys = "- {}\n".repeat(300);
    assert_eq!(mistakes(&format!("name: Rex\ntoys:\n{toys}")).len(), 200);
}

#[test]
fn the_schema_has_the_same_keys_as_the_reader() {
    let schema = PET.json_schema("pets");
    assert_eq!(schema["title"], "pets");
    assert_eq!(schema["required"], json!(["name"]));
    assert_eq!(schema["additionalProperties"], false);
    assert_eq!(
        schema["properties"]["toys"],
        json!({
            "anyOf": [
                { "type": "string" },
                { "type": ["array", "null"], "items": { "type": "string" } },
            ],
            "description": "Its toys.",
        })
    );
}
