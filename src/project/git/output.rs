//! The two forms in which git answers: one line, or a list of records.

use std::borrow::Cow;

/// An answer of one line, without its line end.
pub fn line_of(output: &[u8]) -> String {
    String::from_utf8_lossy(output)
        .trim_end_matches(['\n', '\r'])
        .to_owned()
}

/// With `-z`, git ends each record with a NUL and does not quote paths.
pub fn records(output: &[u8]) -> impl Iterator<Item = Cow<'_, str>> {
    output
        .split(|byte| *byte == 0)
        .filter(|record| !record.is_empty())
        .map(String::from_utf8_lossy)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_loses_its_end_but_not_its_spaces() {
        assert_eq!(line_of(b"/home/my api \r\n"), "/home/my api ");
    }

    #[test]
    fn a_record_may_hold_a_line_end() {
        let found: Vec<_> = records(b"a.yaml\0two\nlines.yaml\0").collect();
        assert_eq!(found, ["a.yaml", "two\nlines.yaml"]);
    }

    #[test]
    fn no_output_has_no_records() {
        assert_eq!(records(b"").count(), 0);
    }
}
