//! Code actions.

use serde_json::Value;

use super::{ERRORS, SPEC};
use crate::support::editor::{Editor, Position};
use crate::support::*;

const REQUIRE_IT: &str = "Add to `required`";

fn titles(actions: &Value) -> Vec<&str> {
    let actions = list(actions).iter();
    actions.map(|action| string(&action["title"])).collect()
}

fn apply(editor: &mut Editor<'_>, action: &Value) {
    for name in [SPEC, ERRORS] {
        let Some(edits) = action["edit"]["changes"].get(editor.uri(name)) else {
            continue;
        };
        // From the end, so that no edit moves the range of the next.
        for edit in list(edits).iter().rev() {
            editor.replace_range(name, &edit["range"], string(&edit["newText"]));
        }
    }
}

#[test]
fn each_quick_fix_clears_its_finding() {
    let body = r"
        code: not_found
        message: No such pet
    ";
    let sound = Spec::returning("4XX", Response::open().example(body));
    for (right, wrong, title) in [
        ("not_found", "not_fuond", "Change to `not_found`"),
        ("not_found", "brand_new", "Add `brand_new` to the catalog"),
        ("not_found", "brand_new", "Ignore `slug-unknown` here"),
        ("[code, message]", "[code]", REQUIRE_IT),
    ] {
        let spec = sound.edited(right, wrong);
        let project = Project::of_spec(&spec);
        let mut editor = Editor::start(&project, &[SPEC, ERRORS]);
        assert_ne!(editor.rules(SPEC), NONE, "{title}");

        let actions = editor.ask("codeAction", SPEC, Position::of(wrong, &spec));
        let Some(action) = list(&actions)
            .iter()
            .find(|action| action["title"] == title)
        else {
            panic!("expected {title:?} among {:?}", titles(&actions));
        };
        apply(&mut editor, action);

        assert_eq!(editor.rules(SPEC), NONE, "{title}");
        editor.quit();
    }
}

#[test]
fn no_quick_fix_changes_the_request_of_another_spec() {
    let body = Response::of("$ref: fault.yaml");
    let project =
        Project::of_spec(Spec::returning("404", &body)).with("fault.yaml", lax_envelope());
    let offered = || {
        let mut editor = Editor::start(&project, &["fault.yaml"]);
        let required = Position::of("[code]", &lax_envelope());
        let actions = editor.ask("codeAction", "fault.yaml", required);
        editor.quit();
        actions
    };
    let ignore_it = "Ignore `envelope-not-required` here";
    assert_eq!(titles(&offered()), [REQUIRE_IT, ignore_it]);

    let inbox = Spec::of("POST /inbox").beside_responses(under("requestBody", &body));
    project.write("inbox.yaml", inbox);

    assert_eq!(titles(&offered()), [ignore_it]);
}
