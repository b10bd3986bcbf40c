//! An edit gives the intended tree and changes no other byte, or is declined.
//!
//! The documents are random, in every style. What an edited text means is judged by serde_yaml, a second reader.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use serde_json::{Value, json};

use crate::text::source::Source;
use crate::text::syntax::{Document, Edit, Literal, Node};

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
    /// A list whose dashes stand under its key, or a map that starts on its dash's line.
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

fn trees() -> impl Strategy<Value = Tree> {
    let any_scalar = prop_oneof![select(FLOW_SCALARS), select(BLOCK_SCALARS)];
    let scalar =
        (select(FLOW_SCALARS), any_scalar).prop_map(|(flow, block)| Tree::Scalar { flow, block });
    scalar.prop_recursive(3, 16, 4, |inner| {
        let members = (
            prop::collection::vec(inner, 0..4),
            select(STYLES),
            any::<bool>(),
        );
        members.prop_map(|(members, style, is_map)| {
            if is_map {
                Tree::Map(members, style)
            } else {
                Tree::List(members, style)
            }
        })
    })
}

fn line_break(indent: usize) -> String {
    format!("\n{}", " ".repeat(indent))
}

fn in_brackets(tree: &Tree, indent: usize) -> String {
    let (members, style, [open, close]) = match tree {
        Tree::Scalar { flow, .. } => return flow.replace('@', &line_break(indent)),
        Tree::Map(members, style) => (members, style, ['{', '}']),
        Tree::List(members, style) => (members, style, ['[', ']']),
    };
    let mut written = Vec::new();
    for (index, member) in members.iter().enumerate() {
        let key = if open == '{' {
            format!("k{index}: ")
        } else {
            String::new()
        };
        written.push(key + &in_brackets(member, indent + 2));
    }
    match style {
        Style::FlowLines => {
            let next = line_break(indent + 2);
            format!(
                "{open}{next}{}  # last{}{close}",
                written.join(&format!(",{next}")),
                line_break(indent)
            )
        }
        Style::FlowTrailingComma if !members.is_empty() => {
            format!("{open} {}, {close}", written.join(", "))
        }
        _ => format!("{open}{}{close}", written.join(", ")),
    }
}

/// What follows a key's colon or a dash, which stands at `indent`.
fn in_block(tree: &Tree, indent: usize, is_after_dash: bool) -> String {
    let (members, style, is_map) = match tree {
        Tree::Scalar { block, .. } => {
            return format!(" {}", block.replace('@', &line_break(indent + 2)));
        }
        Tree::Map(members, style) => (members, *style, true),
        Tree::List(members, style) => (members, *style, false),
    };
    if members.is_empty() || !matches!(style, Style::Block | Style::Commented | Style::Compact) {
        return format!(" {}", in_brackets(tree, indent + 2));
    }
    let is_under_key = style == Style::Compact && !is_map && !is_after_dash;
    let inner = if is_under_key { indent } else { indent + 2 };
    let mut text = String::new();
    for (index, member) in members.iter().enumerate() {
        if style == Style::Commented {
            text += "\n\n# a comment";
        }
        text += &if index == 0 && style == Style::Compact && is_after_dash {
            " ".to_owned()
        } else {
            line_break(inner)
        };
        text += &if is_map {
            format!("k{index}:")
        } else {
            "-".to_owned()
        };
        text += &in_block(member, inner, !is_map);
    }
    text
}

fn meaning(text: &str) -> Option<Value> {
    serde_yaml::from_str(text).ok()
}

fn texts() -> impl Strategy<Value = String> {
    let endings = select(&["\n", "", "\n...\n", "\n\n# the end\n", "\nlast: 1\n"][..]);
    (prop::collection::vec(trees(), 1..4), endings, 0..6).prop_map(|(members, ending, form)| {
        let entries = members
            .iter()
            .enumerate()
            .map(|(index, member)| format!("k{index}:{}", in_block(member, 0, false)));
        let yaml = entries.collect::<Vec<_>>().join("\n") + ending;
        match (form, meaning(&yaml)) {
            (0, Some(value)) => value.to_string(),
            (1, Some(value)) => format!("{value:#}\n"),
            (2, _) => yaml.replace('\n', "\r\n"),
            _ => yaml,
        }
    })
}

fn parse(text: &str) -> Document {
    Document::parse(Source::detached(text.to_owned()))
        .unwrap_or_else(|error| panic!("{}:\n{text}", error.cause))
}

fn values_under(node: Node<'_>) -> Vec<Node<'_>> {
    let children = node.entries().map(|(_, value)| value).chain(node.items());
    [node]
        .into_iter()
        .chain(children.flat_map(values_under))
        .collect()
}

/// An edit that suits the node, and the values that the node may have after it.
fn edit_of(node: Node<'_>, old: &Value) -> (Option<Edit>, Vec<Value>) {
    match old {
        Value::Object(entries) => {
            let mut expected = entries.clone();
            expected.insert(
                "no: 1".to_owned(),
                json!({ "list": ["yes"], "status": 404 }),
            );
            let list = ("list".to_owned(), Literal::List(vec![Literal::text("yes")]));
            let value = Literal::Map(vec![list, ("status".to_owned(), Literal::bare(404))]);
            (
                node.insert(&[("no: 1".to_owned(), value)]),
                vec![expected.into()],
            )
        }
        Value::Array(items) => {
            let added = [json!("code"), json!("a, b")];
            let expected = vec![
                [items, &added[..]].concat().into(),
                [&added[..], items].concat().into(),
            ];
            (node.append(&["code", "a, b"]), expected)
        }
        _ => (
            node.rewrite("409"),
            vec![json!(409), json!("409"), json!("409\n")],
        ),
    }
}

/// Returns whether the edit was made.
fn check_one_edit(text: &str, choice: Index) -> bool {
    let document = parse(text);
    let old = meaning(text).unwrap_or_else(|| panic!("the second reader refuses:\n{text}"));
    let node = *choice.get(&values_under(document.root()));
    let (edit, expected) = edit_of(node, old.pointer(&node.pointer()).unwrap());
    let Some((edit, edited)) = edit
        .as_ref()
        .and_then(|edit| Some((edit, document.edited(&[edit])?)))
    else {
        return false;
    };

    let is_meant = |value: &Value| {
        let mut whole = old.clone();
        *whole.pointer_mut(&node.pointer()).unwrap() = value.clone();
        meaning(&edited) == Some(whole)
    };
    assert!(
        expected.iter().any(is_meant),
        "at {} of\n{text}\nthe edit gave\n{edited}",
        node.pointer()
    );
    let is_within_node = node.span().start <= edit.span.start && edit.span.end <= node.span().end;
    assert!(
        edit.span.is_empty() || is_within_node,
        "{edit:?} reaches outside its node in\n{text}"
    );
    assert_eq!(
        edited,
        format!(
            "{}{}{}",
            &text[..edit.span.start],
            edit.text,
            &text[edit.span.end..]
        )
    );
    true
}

#[test]
fn an_edit_gives_the_intended_tree_or_is_declined() {
    const CASES: u32 = 4000;
    let config = Config {
        cases: CASES,
        failure_persistence: None,
        ..Config::default()
    };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]));
    let made = Cell::new(0);
    let result = runner.run(&(texts(), any::<Index>()), |(text, choice)| {
        made.set(made.get() + u32::from(check_one_edit(&text, choice)));
        Ok(())
    });

    if let Err(failure) = result {
        panic!("{failure}");
    }
    assert!(
        made.get() > CASES * 2 / 3,
        "only {} of {CASES} edits were made",
        made.get()
    );
}

#[test]
fn an_edit_that_would_change_another_value_is_declined() {
    for text in [
        "a: |2+\n   kept\n\n",
        "a: |\n  no line end",
        "base: &base\n  a: 1\nother:\n  <<: *base\n",
    ] {
        let document = parse(text);
        let map = document.root().get("base").unwrap_or(document.root());
        let edit = map.insert(&[("b".to_owned(), Literal::bare(2))]);

        assert_eq!(
            edit.and_then(|edit| document.edited(&[&edit])),
            None,
            "{text}"
        );
    }
}

#[test]
fn a_value_that_would_need_quotes_is_declined() {
    let document = parse("{ a: word }");
    for text in ["b, c", "b #c", "null", "[b]"] {
        let edit = document.root().get("a").unwrap().rewrite(text).unwrap();

        assert_eq!(document.edited(&[&edit]), None, "{text}");
    }
}
