//! An edit gives the intended tree and changes no other byte, or is declined.
//!
//! The documents are random, in every style. A second reader, serde_yaml, judges what an edited
//! text means.

use std::cell::Cell;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use serde_json::{Value, json};

use super::intent::Edit;
use super::literal::Literal;
use crate::text::syntax::node::Node;
use crate::text::syntax::testing::parse;

/// Scalars that fit in brackets too. `@` stands for a line break and the indentation after it.
const FLOW_SCALARS: &[&str] = &[
    "word",
    "two words",
    "404",
    "true",
    "null",
    "'it''s'",
    "'400'",
    "\"a\\n\\\"b\"",
    "\"}\"",
    "'one@two'",
    "\"one@@two\"",
    "!!str 7",
];
const BLOCK_SCALARS: &[&str] = &[
    "",
    "one@two",
    "word  # a comment",
    "|@text",
    "|@text@@---@@more",
    "|@text@...",
    "|@# a heading@- an item@key: value@# the end",
    "|-@text@",
    "|+@text@@",
    "|2@ text",
    "|2+@ text@",
    ">@folded@lines@@  }",
    ">-  # a comment@text \"",
    ">+@text@",
    "|@text@  ",
];

#[derive(Clone, Debug)]
enum Tree {
    /// As it is written in brackets, and outside them.
    Scalar {
        flow: &'static str,
        block: &'static str,
    },
    Map(Vec<Tree>, Style),
    List(Vec<Tree>, Style),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Style {
    Block,
    /// With comments and empty lines between its members.
    Commented,
    /// A list whose dashes are under its key, or a map that starts on its dash's line.
    Compact,
    Flow,
    FlowLines,
    FlowTrailingComma,
}

const STYLES: &[Style] = &[
    Style::Block,
    Style::Commented,
    Style::Compact,
    Style::Flow,
    Style::FlowLines,
    Style::FlowTrailingComma,
];

/// How a whole document is written.
#[derive(Clone, Copy, Debug)]
enum Format {
    Yaml,
    YamlWithCrlf,
    MinifiedJson,
    PrettyJson,
}

/// Half of the documents are plain YAML.
const FORMATS: &[Format] = &[
    Format::MinifiedJson,
    Format::PrettyJson,
    Format::YamlWithCrlf,
    Format::Yaml,
    Format::Yaml,
    Format::Yaml,
];

const ENDINGS: &[&str] = &["\n", "", "\n...\n", "\n\n# the end\n", "\nlast: 1\n"];

/// What a value in block style follows.
#[derive(Clone, Copy, PartialEq)]
enum After {
    Colon,
    Dash,
}

fn trees() -> impl Strategy<Value = Tree> {
    let any_scalar = prop_oneof![select(FLOW_SCALARS), select(BLOCK_SCALARS)];
    let scalars =
        (select(FLOW_SCALARS), any_scalar).prop_map(|(flow, block)| Tree::Scalar { flow, block });
    scalars.prop_recursive(3, 16, 4, collections_of)
}

fn collections_of(members: BoxedStrategy<Tree>) -> impl Strategy<Value = Tree> {
    let contents = (vec(members, 0..4), select(STYLES));
    prop_oneof![
        contents
            .clone()
            .prop_map(|(members, style)| Tree::Map(members, style)),
        contents.prop_map(|(members, style)| Tree::List(members, style)),
    ]
}

fn line_break(indent: usize) -> String {
    format!("\n{}", " ".repeat(indent))
}

fn in_brackets(tree: &Tree, indent: usize) -> String {
    match tree {
        Tree::Scalar { flow, .. } => flow.replace('@', &line_break(indent)),
        Tree::Map(values, style) => {
            let mut entries = Vec::new();
            for (index, value) in values.iter().enumerate() {
                entries.push(format!("k{index}: {}", in_brackets(value, indent + 2)));
            }
            format!("{{{}}}", join_in_brackets(&entries, *style, indent))
        }
        Tree::List(items, style) => {
            let items: Vec<_> = items
                .iter()
                .map(|item| in_brackets(item, indent + 2))
                .collect();
            format!("[{}]", join_in_brackets(&items, *style, indent))
        }
    }
}

fn join_in_brackets(members: &[String], style: Style, indent: usize) -> String {
    match style {
        Style::FlowLines => {
            let next_line = line_break(indent + 2);
            let lines = members.join(&format!(",{next_line}"));
            format!("{next_line}{lines}  # last{}", line_break(indent))
        }
        Style::FlowTrailingComma if !members.is_empty() => format!(" {}, ", members.join(", ")),
        _ => members.join(", "),
    }
}

/// What follows a key's colon or a dash. The key or the dash is at `indent`.
fn in_block(tree: &Tree, indent: usize, after: After) -> String {
    let (members, style) = match tree {
        Tree::Scalar { block, .. } => {
            return format!(" {}", block.replace('@', &line_break(indent + 2)));
        }
        Tree::Map(members, style) | Tree::List(members, style) => (members, *style),
    };
    if members.is_empty() || !matches!(style, Style::Block | Style::Commented | Style::Compact) {
        return format!(" {}", in_brackets(tree, indent + 2));
    }

    let is_map = matches!(tree, Tree::Map(..));
    let is_under_key = style == Style::Compact && !is_map && after == After::Colon;
    let inner = if is_under_key { indent } else { indent + 2 };
    let mut text = String::new();
    for (index, member) in members.iter().enumerate() {
        if style == Style::Commented {
            text += "\n\n# a comment";
        }
        if index == 0 && style == Style::Compact && after == After::Dash {
            text += " ";
        } else {
            text += &line_break(inner);
        }
        if is_map {
            text += &format!("k{index}:{}", in_block(member, inner, After::Colon));
        } else {
            text += &format!("-{}", in_block(member, inner, After::Dash));
        }
    }
    text
}

/// What the second reader makes of a text.
fn meaning(text: &str) -> Value {
    match serde_yaml::from_str(text) {
        Ok(value) => value,
        Err(error) => panic!("the second reader refuses ({error}):\n{text}"),
    }
}

fn texts() -> impl Strategy<Value = String> {
    (vec(trees(), 1..4), select(ENDINGS), select(FORMATS))
        .prop_map(|(values, ending, format)| write_document(&values, ending, format))
}

fn write_document(values: &[Tree], ending: &str, format: Format) -> String {
    let mut entries = Vec::new();
    for (index, value) in values.iter().enumerate() {
        entries.push(format!("k{index}:{}", in_block(value, 0, After::Colon)));
    }
    let yaml = entries.join("\n") + ending;
    match format {
        Format::Yaml => yaml,
        Format::YamlWithCrlf => yaml.replace('\n', "\r\n"),
        Format::MinifiedJson => meaning(&yaml).to_string(),
        Format::PrettyJson => format!("{:#}\n", meaning(&yaml)),
    }
}

/// The node and every value within it.
fn values_under(node: Node<'_>) -> Vec<Node<'_>> {
    let mut values = vec![node];
    for child in node.entries().map(|(_, value)| value).chain(node.items()) {
        values.extend(values_under(child));
    }
    values
}

/// An edit that suits a node.
struct Trial {
    edit: Edit,
    /// The node must have one of these values after the edit.
    allowed_values: Vec<Value>,
}

fn trial_for(node: Node<'_>, old: &Value) -> Option<Trial> {
    match old {
        Value::Object(entries) => {
            let list = ("list".to_owned(), Literal::List(vec![Literal::text("yes")]));
            let status = ("status".to_owned(), Literal::bare(404));
            let mut expected = entries.clone();
            let added = json!({ "list": ["yes"], "status": 404 });
            expected.insert("no: 1".to_owned(), added);
            Some(Trial {
                edit: node.insert(&[("no: 1".to_owned(), Literal::Map(vec![list, status]))])?,
                allowed_values: vec![expected.into()],
            })
        }
        Value::Array(items) => {
            let added = [json!("code"), json!("a, b")];
            let added_last = [items, &added[..]].concat();
            let added_first = [&added[..], items].concat();
            Some(Trial {
                edit: node.append(&["code", "a, b"])?,
                allowed_values: vec![added_last.into(), added_first.into()],
            })
        }
        _ => Some(Trial {
            edit: node.rewrite("409")?,
            allowed_values: vec![json!(409), json!("409"), json!("409\n")],
        }),
    }
}

fn with_value_at(document: &Value, pointer: &str, value: Value) -> Value {
    let mut changed = document.clone();
    *changed.pointer_mut(pointer).unwrap() = value;
    changed
}

/// Returns whether the edit was made.
fn check_one_edit(text: &str, choice: Index) -> bool {
    let document = parse(text);
    let old = meaning(text);
    let node = *choice.get(&values_under(document.root()));
    let pointer = node.pointer();
    let Some(trial) = trial_for(node, old.pointer(&pointer).unwrap()) else {
        return false;
    };
    let edit = trial.edit;
    let Some(edited) = document.edited(&[&edit]) else {
        return false;
    };

    let new = meaning(&edited);
    let mut allowed_values = trial.allowed_values.into_iter();
    assert!(
        allowed_values.any(|value| with_value_at(&old, &pointer, value) == new),
        "at {pointer} of\n{text}\nthe edit gave\n{edited}"
    );
    let is_within_node = node.span().start <= edit.span.start && edit.span.end <= node.span().end;
    assert!(
        edit.span.is_empty() || is_within_node,
        "{edit:?} reaches outside its node in\n{text}"
    );
    let before = &text[..edit.span.start];
    let after = &text[edit.span.end..];
    assert_eq!(edited, format!("{before}{}{after}", edit.text));
    true
}

#[test]
fn an_edit_gives_the_intended_tree_or_is_declined() {
    const TRIALS: u32 = 4000;
    let config = Config {
        cases: TRIALS,
        failure_persistence: None,
        ..Config::default()
    };
    let random = TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]);
    let mut runner = TestRunner::new_with_rng(config, random);
    let edits_made = Cell::new(0);
    let result = runner.run(&(texts(), any::<Index>()), |(text, choice)| {
        if check_one_edit(&text, choice) {
            edits_made.set(edits_made.get() + 1);
        }
        Ok(())
    });

    if let Err(failure) = result {
        panic!("{failure}");
    }
    let edits_made = edits_made.get();
    assert!(
        edits_made > TRIALS * 2 / 3,
        "only {edits_made} of {TRIALS} edits were made"
    );
}
