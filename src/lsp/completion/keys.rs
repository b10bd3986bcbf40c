//! The keys around the cursor. The file is half-typed, so they are found by indentation, and not
//! by a parser.

/// Bounds on the work in a huge file, and in a minified one.
const MOST_LINES: usize = 40_000;
const MOST_KEYS_ON_A_LINE: usize = 32;

/// The keys that enclose the end of `text`, innermost first.
pub fn enclosing_keys(text: &str) -> Vec<&str> {
    let mut keys = Vec::new();
    let mut inner_indent = None;
    for line in text.rsplit(['\n', '\r']).take(MOST_LINES) {
        let content = line.trim_start_matches(' ');
        if content.starts_with('#') {
            continue;
        }
        let mut indent = line.len() - content.len();
        // A list's dash may be in the same column as the key that holds the list.
        if content.starts_with('-') {
            indent += 1;
        }
        if let Some(inner_indent) = inner_indent
            && (indent >= inner_indent || content.trim().is_empty())
        {
            continue;
        }
        inner_indent = Some(indent);
        keys.extend(keys_from_right(content).take(MOST_KEYS_ON_A_LINE));
    }
    keys
}

/// The word before each colon, but for the colon in `https://`.
fn keys_from_right(line: &str) -> impl Iterator<Item = &str> {
    line.rmatch_indices(':')
        .filter(|(colon, _)| !line[colon + 1..].starts_with('/'))
        .map(|(colon, _)| last_word(&line[..colon]))
}

fn last_word(text: &str) -> &str {
    let word = match text.rsplit_once([' ', '{', '[', ',']) {
        Some((_, word)) => word,
        None => text,
    };
    word.trim_matches(['"', '\''])
}

#[cfg(test)]
mod tests {
    use super::enclosing_keys;

    #[test]
    fn siblings_comments_and_empty_lines_enclose_nothing() {
        let text = "responses:\n  '200':\n    a: b\n  '404':\n\n# note: x\n    c: d\n    code: ";
        assert_eq!(enclosing_keys(text), ["code", "404", "responses"]);
    }

    #[test]
    fn a_list_may_start_in_the_column_of_its_key() {
        assert_eq!(
            enclosing_keys("code:\n  enum:\n  - a\n  - "),
            ["enum", "code"]
        );
    }

    #[test]
    fn a_line_may_have_several_keys() {
        let text = r#"{"type":{"enum": ["https://a.test/gone", "#;
        assert_eq!(enclosing_keys(text), ["enum", "type"]);
    }
}
