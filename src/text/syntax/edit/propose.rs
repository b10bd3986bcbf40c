//! Proposes edits in the style of the text around them.

use std::ops::Range;

use super::block::{end_of_empty_value, end_of_list, end_of_map};
use super::intent::{Edit, Intent};
use super::literal::{Literal, Quoting, block_entries, inline_entries, inline_string};
use crate::text::syntax::node::Node;
use crate::text::syntax::tree::Flags;

const LONGEST_INLINE_ENTRY: usize = 98;

/// Each returns `None` where it sees that the text cannot be changed safely. `Document::edited`
/// may still decline an edit that they return.
impl Node<'_> {
    /// Changes a scalar's value inside the quotes that it has. The new text must need no escaping.
    pub fn rewrite(self, text: &str) -> Option<Edit> {
        if self.scalar().is_none() || self.has(Flags::UNESCAPED) || self.is_aliased() {
            return None;
        }
        let intent = Intent::Rewrite(text.to_owned());
        Some(replace(
            self,
            self.data().content(),
            text.to_owned(),
            intent,
        ))
    }

    /// Adds entries to a map.
    pub fn insert(self, entries: &[(String, Literal)]) -> Option<Edit> {
        if !self.is_map() {
            return None;
        }
        let intent = Intent::Insert(entries.to_vec());
        if self.has(Flags::FLOW) {
            let members = inline_entries(entries, quoting_in(self));
            return add_in_brackets(self, &members, intent);
        }
        let end = end_of_map(self)?;
        let text = block_entries(entries, &end.line_start);
        Some(add(self, end.offset, text, intent))
    }

    /// Like `insert`, but it also fills a key that has no value yet. If the last entry is written
    /// in braces, so is each new one that fits on a line.
    pub fn insert_or_fill(self, entries: &[(String, Literal)]) -> Option<Edit> {
        let intent = Intent::Insert(entries.to_vec());
        if self.is_null() {
            let end = end_of_empty_value(self)?;
            return Some(add(
                self,
                end.offset,
                block_entries(entries, &end.line_start),
                intent,
            ));
        }
        let last_value = self.entries().next_back().map(|(_, value)| value);
        if self.has(Flags::FLOW) || !last_value.is_some_and(|value| value.has(Flags::FLOW)) {
            return self.insert(entries);
        }
        let end = end_of_map(self)?;
        let mut text = String::new();
        for entry in entries.chunks(1) {
            let one_line = inline_entries(entry, Quoting::WhereNeeded).concat();
            if one_line.len() <= LONGEST_INLINE_ENTRY {
                text += &format!("{}{one_line}", end.line_start);
            } else {
                text += &block_entries(entry, &end.line_start);
            }
        }
        Some(add(self, end.offset, text, intent))
    }

    /// Adds strings to a list.
    pub fn append(self, items: &[&str]) -> Option<Edit> {
        if !self.is_list() {
            return None;
        }
        let intent = Intent::Append(items.iter().copied().map(str::to_owned).collect());
        let quoting = quoting_in(self);
        let members: Vec<String> = items
            .iter()
            .map(|item| inline_string(item, quoting))
            .collect();
        if self.has(Flags::FLOW) {
            return add_in_brackets(self, &members, intent);
        }
        let end = end_of_list(self)?;
        let mut text = String::new();
        for member in members {
            text.push_str(&end.line_start);
            text.push_str(&member);
        }
        Some(add(self, end.offset, text, intent))
    }
}

/// A YAML file may have a collection that is written as JSON. Its first member shows that.
fn quoting_in(collection: Node<'_>) -> Quoting {
    let first_member = match collection.entries().next() {
        Some((key, _)) => Some(key),
        None => collection.items().next(),
    };
    let looks_like_json = collection.has(Flags::FLOW) && first_member.is_some_and(is_double_quoted);
    if collection.document.is_json || looks_like_json {
        Quoting::Always
    } else {
        Quoting::WhereNeeded
    }
}

fn is_double_quoted(node: Node<'_>) -> bool {
    let text = node.document.source.text.as_bytes();
    text.get(node.span().start) == Some(&b'"')
}

/// New members go last if the collection is on one line and has no trailing comma. Otherwise they
/// go first, so that no other line needs a new comma.
fn add_in_brackets(collection: Node<'_>, members: &[String], intent: Intent) -> Option<Edit> {
    let source = &collection.document.source;
    let written = source.text.get(collection.span())?;
    let inside = written.strip_prefix(['{', '['])?.strip_suffix(['}', ']'])?;
    let inside_start = collection.span().start + 1;
    let joined = members.join(", ");

    if inside.trim().is_empty() {
        return Some(add(collection, inside_start, joined, intent));
    }
    let leading_space = &inside[..inside.len() - inside.trim_start().len()];
    if let Some((_, indent)) = leading_space.rsplit_once(['\n', '\r']) {
        let newline = source.newline();
        let mut lines = String::new();
        for member in members {
            lines.push_str(&format!("{newline}{indent}{member},"));
        }
        return Some(add(collection, inside_start, lines, intent));
    }
    if inside.contains(['\n', '\r']) || inside.trim_end().ends_with(',') {
        let before_first = inside_start + leading_space.len();
        return Some(add(collection, before_first, format!("{joined}, "), intent));
    }
    let after_last = inside_start + inside.trim_end().len();
    Some(add(collection, after_last, format!(", {joined}"), intent))
}

fn add(node: Node<'_>, offset: usize, text: String, intent: Intent) -> Edit {
    replace(node, offset..offset, text, intent)
}

fn replace(node: Node<'_>, span: Range<usize>, text: String, intent: Intent) -> Edit {
    Edit {
        path: node.document.source.path.clone(),
        span,
        text,
        node: node.id,
        intent,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::syntax::testing::parse;

    /// The text after an edit to the value of `a`, or "declined".
    fn edited(text: &str, propose: impl Fn(Node<'_>) -> Option<Edit>) -> String {
        let document = parse(text);
        let result = match propose(document.root().get("a").unwrap()) {
            Some(edit) => document.edited(&[&edit]),
            None => None,
        };
        result.unwrap_or("declined".to_owned())
    }

    fn rewritten(text: &str) -> String {
        edited(text, |scalar| scalar.rewrite("new"))
    }

    fn appended(text: &str) -> String {
        edited(text, |list| list.append(&["new"]))
    }

    fn inserted(text: &str) -> String {
        let entries = [("new".to_owned(), Literal::entry("n1", Literal::bare(1)))];
        edited(text, |map| map.insert(&entries))
    }

    #[test]
    fn a_rewritten_scalar_keeps_its_quotes_and_its_comment() {
        assert_eq!(rewritten("a: 'old' # why"), "a: 'new' # why");
        assert_eq!(rewritten(r#"{"a": "old"}"#), r#"{"a": "new"}"#);
    }

    #[test]
    fn a_scalar_with_escapes_or_an_alias_is_not_rewritten() {
        assert_eq!(rewritten(r#"a: "o\tld""#), "declined");
        assert_eq!(rewritten("a: &x old\nb: *x\n"), "declined");
    }

    #[test]
    fn an_entry_follows_the_last_line_of_a_block_map() {
        assert_eq!(
            inserted("a:\n    b: 1 # why\n\n# next\nc: 2\n"),
            "a:\n    b: 1 # why\n    new:\n      n1: 1\n\n# next\nc: 2\n"
        );
        assert_eq!(
            inserted("a:\r\n  b: 1\r\n"),
            "a:\r\n  b: 1\r\n  new:\r\n    n1: 1\r\n"
        );
    }

    #[test]
    fn an_item_copies_the_dash_of_a_block_list() {
        assert_eq!(appended("a:\n- b\nc: 1\n"), "a:\n- b\n- new\nc: 1\n");
        assert_eq!(appended("a:\n  -   b"), "a:\n  -   b\n  -   new");
    }

    #[test]
    fn a_member_goes_last_in_brackets_on_one_line() {
        assert_eq!(appended("a: []"), "a: [new]");
        assert_eq!(appended("a: [ b ]"), "a: [ b, new ]");
        assert_eq!(inserted("a: { b: 1 }"), "a: { b: 1, new: { n1: 1 } }");
    }

    #[test]
    fn a_member_goes_first_where_a_comma_would_be_in_the_way() {
        assert_eq!(appended("a: [ b, ]"), "a: [ new, b, ]");
        assert_eq!(appended("a: [b,\n  c]"), "a: [new, b,\n  c]");
        assert_eq!(appended("a: [\n  b\n ]"), "a: [\n  new,\n  b\n ]");
    }

    #[test]
    fn a_member_has_quotes_where_its_neighbours_are_json() {
        assert_eq!(appended(r#"{"a": []}"#), r#"{"a": ["new"]}"#);
        assert_eq!(appended(r#"a: ["b"]"#), r#"a: ["b", "new"]"#);
    }

    #[test]
    fn a_key_that_the_map_has_is_not_added_again() {
        assert_eq!(inserted("a: { new: 1 }"), "declined");
    }

    #[test]
    fn a_node_of_another_kind_is_declined() {
        assert_eq!(rewritten("a: []"), "declined");
        assert_eq!(appended("a: {}"), "declined");
        assert_eq!(inserted("a: []"), "declined");
    }
}
