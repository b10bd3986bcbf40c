//! Steps of a JSON Pointer (RFC 6901).

use super::uri;
use crate::text::syntax::Node;

/// The item or the value that one token of a pointer names in `node`.
pub fn step<'a>(node: Node<'a>, token: &str) -> Option<Node<'a>> {
    if node.is_list() {
        let index = token.parse().ok()?;
        return node.items().nth(index);
    }
    // Tools differ on whether they percent-encode a pointer, so both readings are tried.
    value_under(node, &uri::decode(token)).or_else(|| value_under(node, token))
}

fn value_under<'a>(map: Node<'a>, token: &str) -> Option<Node<'a>> {
    if !token.contains('~') {
        return map.get(token);
    }
    // In this order, `~01` becomes `~1` and not `/`.
    map.get(&token.replace("~1", "/").replace("~0", "~"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::syntax::Document;

    fn value_at(json: &str, token: &str) -> Option<String> {
        let document = Document::from_json(json).unwrap();
        Some(step(document.root(), token)?.text().to_owned())
    }

    #[test]
    fn a_tilde_escapes_a_slash_or_itself() {
        let json = r#"{"/pets/{id}": "path", "~1": "tilde", "/": "slash"}"#;
        assert_eq!(value_at(json, "~1pets~1{id}").unwrap(), "path");
        assert_eq!(value_at(json, "~1pets~1%7Bid%7D").unwrap(), "path");
        assert_eq!(value_at(json, "~01").unwrap(), "tilde");
    }

    #[test]
    fn a_token_is_taken_as_written_only_if_the_decoded_key_is_missing() {
        let json = r#"{"a b": "decoded", "a%20b": "hidden", "c%20d": "as written"}"#;
        assert_eq!(value_at(json, "a%20b").unwrap(), "decoded");
        assert_eq!(value_at(json, "c%20d").unwrap(), "as written");
    }

    #[test]
    fn a_list_takes_only_an_index_that_it_has() {
        let json = r#"["first", "second"]"#;
        assert_eq!(value_at(json, "1").unwrap(), "second");
        for token in ["2", "-1", "-", "first", ""] {
            assert_eq!(value_at(json, token), None, "{token}");
        }
    }
}
