//! Parses YAML.

mod pieces;
mod reader;
mod split;

use super::error::ParseError;
use super::tree::Tree;

pub fn parse(source: &str) -> Result<Tree, ParseError> {
    if let Ok(tree) = split::parse(source) {
        return Ok(tree);
    }
    let result = reader::read(source, source, 0);
    // YAML forbids control characters that real descriptions hold.
    if let Err(error) = &result
        && !error.is_limit()
        && source.contains(is_forbidden)
    {
        let mended: String = source.chars().map(replace_if_forbidden).collect();
        return reader::read(source, &mended, 0);
    }
    result
}

fn is_forbidden(character: char) -> bool {
    match character {
        '\t' | '\n' | '\r' | '\u{85}' => false,
        '\u{fffe}' | '\u{ffff}' => true,
        other => other.is_control(),
    }
}

/// The replacement has as many bytes, so every span stays true.
fn replace_if_forbidden(character: char) -> char {
    if !is_forbidden(character) {
        return character;
    }
    match character.len_utf8() {
        1 => '_',
        2 => '¿',
        _ => '\u{fffd}',
    }
}

#[cfg(test)]
mod tests {
    use crate::text::syntax::testing::parse;

    #[test]
    fn forbidden_characters_are_read_and_move_no_span() {
        let text = "a: x\u{1}\u{80}\u{ffff}\nb: after\n";
        let document = parse(text);
        let root = document.root();
        assert_eq!(root.get("a").unwrap().text(), "x\u{1}\u{80}\u{ffff}");
        assert_eq!(&text[root.get("b").unwrap().span()], "after");
    }
}
