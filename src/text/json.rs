//! Writes JSON in which nothing can steer a terminal. Each text ends with a line end.

use serde::Serialize;

use super::words::is_unprintable;

const DELETE: u8 = 0x7f;

pub fn to_pretty_json(value: &impl Serialize) -> serde_json::Result<String> {
    let json = serde_json::to_string_pretty(value)?;
    Ok(escape_unprintable(json) + "\n")
}

pub fn to_json_line(value: &impl Serialize) -> serde_json::Result<String> {
    let json = serde_json::to_string(value)?;
    Ok(escape_unprintable(json) + "\n")
}

/// serde_json leaves DEL, C1 and the bidirectional controls raw.
fn escape_unprintable(json: String) -> String {
    let is_plain_ascii = json.is_ascii() && memchr::memchr(DELETE, json.as_bytes()).is_none();
    if is_plain_ascii || !json.contains(needs_escape) {
        return json;
    }
    let mut escaped = String::with_capacity(json.len());
    for character in json.chars() {
        if needs_escape(character) {
            escaped.push_str(&format!("\\u{:04x}", u32::from(character)));
        } else {
            escaped.push(character);
        }
    }
    escaped
}

fn needs_escape(character: char) -> bool {
    character != '\n' && is_unprintable(character)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_could_steer_a_terminal_is_escaped() {
        assert_eq!(to_json_line(&"a\u{7f}").unwrap(), "\"a\\u007f\"\n");
        assert_eq!(to_json_line(&"é\u{202e}").unwrap(), "\"é\\u202e\"\n");
    }

    #[test]
    fn pretty_json_keeps_its_line_endings() {
        let json = to_pretty_json(&["\u{9b}"]).unwrap();
        assert_eq!(json, "[\n  \"\\u009b\"\n]\n");
    }
}
