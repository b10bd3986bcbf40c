//! Identifiers for generated types and components.

use heck::ToUpperCamelCase;
use rustc_hash::FxHashSet;

/// Gives out each identifier once. Two that differ only in letter case count as the same.
#[derive(Default)]
pub struct Names {
    /// In lower case.
    taken: FxHashSet<String>,
}

impl Names {
    pub fn with_reserved(reserved: &[&str]) -> Self {
        Self {
            taken: reserved.iter().map(|name| name.to_lowercase()).collect(),
        }
    }

    /// `not_found` and `Body` give `NotFoundBody`, then `NotFoundBody2`, and so on.
    pub fn take(&mut self, words: &str, suffix: &str) -> String {
        let wanted = identifier(words) + suffix;
        let mut name = wanted.clone();
        let mut number = 1;
        while !self.taken.insert(name.to_lowercase()) {
            number += 1;
            name = format!("{wanted}{number}");
        }
        name
    }
}

/// The words in ASCII and in upper camel case, starting with a letter.
fn identifier(words: &str) -> String {
    let ascii = words.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    let name = ascii.to_upper_camel_case();
    if name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        name
    } else {
        format!("Error{name}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_that_is_taken_gets_a_number() {
        let mut names = Names::with_reserved(&["ErrorBody"]);
        assert_eq!(names.take("error", "Body"), "ErrorBody2");
        assert_eq!(names.take("not_found", "Body"), "NotFoundBody");
        assert_eq!(names.take("notfound", "Body"), "NotfoundBody2");
        assert_eq!(names.take("not.found", "Body"), "NotFoundBody3");
    }

    #[test]
    fn an_identifier_starts_with_an_ascii_letter() {
        assert_eq!(identifier("1001"), "Error1001");
        assert_eq!(identifier("错误"), "Error");
        assert_eq!(identifier("größe"), "GrE");
    }
}
