//! Reads `slug_case`: the name of a spelling, or a map with a `pattern`.

use crate::model::catalog::grammar;
use crate::model::catalog::place::Placed;
use crate::model::catalog::slug_case::SlugCase;
use crate::model::config::ConfigReader;
use crate::text::syntax::Node;

pub fn read_slug_case(reader: &mut ConfigReader, node: Node<'_>) -> Option<Placed<SlugCase>> {
    let slug_case = if node.is_map() {
        read_pattern(reader, node)?
    } else {
        let index = reader.word(node, "slug case", SlugCase::NAMES)?;
        SlugCase::NAMED[index].clone()
    };
    Some(Placed::new(slug_case, node))
}

fn read_pattern(reader: &mut ConfigReader, map: Node<'_>) -> Option<SlugCase> {
    reader.section(map, &grammar::CASE_PATTERN);
    let pattern = reader.text_of(map, "pattern")?;
    match SlugCase::from_pattern(pattern) {
        Ok(slug_case) => Some(slug_case),
        Err(error) => {
            let cause = cause_of(&error);
            reader.reject(
                map.get("pattern")?,
                format!("the pattern is not a usable regular expression: {cause}"),
                "Correct the pattern. Look-around and backreferences are not supported.",
            );
            None
        }
    }
}

/// The `regex` crate draws the pattern over several lines, and says what is wrong on the last.
fn cause_of(error: &regex::Error) -> String {
    let message = error.to_string();
    let last_line = message.lines().last().unwrap_or("");
    last_line.trim_start_matches("error: ").to_owned()
}
