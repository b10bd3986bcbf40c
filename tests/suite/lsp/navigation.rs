//! Hover, definition, references and completion.

use serde_json::{Value, json};

use super::{ERRORS, SPEC, spec_naming};
use crate::support::editor::{Editor, Position};
use crate::support::*;

#[test]
fn hovering_over_a_slug_shows_its_entry_as_text() {
    let catalog = CATALOG.edited("status: 404", "status: 404, title: No such <b>thing");
    let spec = spec_naming("not_found");
    let project = Project::of(catalog, &spec);
    let mut editor = Editor::start(&project, &[SPEC]);

    let on_the_slug = editor.ask("hover", SPEC, Position::of("_found", &spec));
    let elsewhere = editor.ask("hover", SPEC, Position::of("enapi", &spec));

    assert_eq!(
        on_the_slug["contents"]["value"],
        "`not_found`: 404, not retryable\n\nNo such &lt;b&gt;thing"
    );
    assert_eq!(elsewhere, Value::Null);
    editor.quit();
}

#[test]
fn a_slug_leads_to_its_entry_and_back() {
    let spec = spec_naming("not_found");
    let project = Project::of_spec(&spec);
    let mut editor = Editor::start(&project, &[SPEC]);

    let definition = editor.ask("definition", SPEC, Position::of("_found", &spec));
    let references = editor.ask("references", ERRORS, Position::of("_found", CATALOG));

    assert_eq!(definition["uri"], editor.uri(ERRORS));
    assert_eq!(
        definition["range"]["start"],
        json!(Position::of("not_found", CATALOG))
    );
    assert_eq!(references[0]["uri"], editor.uri(SPEC));
    assert_eq!(
        references[0]["range"]["start"],
        json!(Position::of("not_found", &spec))
    );
    editor.quit();
}

/// The labels that are offered at the `^`, in a spec that ends with these half-typed responses.
fn completions(responses: &str) -> Vec<String> {
    let head = r"
        openapi: 3.1.0
        paths:
          /pets:
            get:
              responses:
    ";
    let marked = block(head) + &indented(8, responses);
    let (typed, _) = marked.split_once('^').unwrap();
    let project = Project::of_spec(spec_naming("not_found"));
    let mut editor = Editor::start(&project, &[SPEC]);

    editor.set_text(SPEC, typed);
    let items = editor.ask("completion", SPEC, Position::at_end_of(typed));
    editor.quit();

    if items.is_null() {
        return Vec::new();
    }
    let labels = list(&items).iter().map(|item| string(&item["label"]));
    labels.map(str::to_owned).collect()
}

#[test]
fn completion_puts_the_slugs_of_the_status_first() {
    let in_a_list = r"
        409:
          x-error-slugs: [^
    ";
    let in_an_example = r"
        '404':
          example:
            code: ^
    ";
    let in_an_enum = r"
        409:
          code:
            enum:
            - c^
    ";

    assert_eq!(completions(in_a_list), ["conflict", "not_found"]);
    assert_eq!(completions(in_an_example), ["not_found", "conflict"]);
    assert_eq!(completions(in_an_enum), ["conflict", "not_found"]);
}

#[test]
fn completion_offers_nothing_in_prose() {
    let in_a_description = r"
        409:
          description: ^
    ";

    assert_eq!(completions(in_a_description), NONE);
}

#[test]
fn completion_in_a_shared_response_goes_by_the_status_that_uses_it() {
    let response = r"
        description: An error
        x-error-slugs: []
    ";
    let project =
        Project::of_spec(Spec::returning("409", "$ref: shared.yaml")).with("shared.yaml", response);
    let mut editor = Editor::start(&project, &["shared.yaml"]);

    let items = editor.ask(
        "completion",
        "shared.yaml",
        Position::of("]", &block(response)),
    );

    assert_eq!(items[0]["label"], "conflict", "{items:#}");
    editor.quit();
}
