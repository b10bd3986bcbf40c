//! Guesses which key a broken pointer meant.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::text::syntax::Node;
use crate::text::words::closest;

/// Each guess compares a step with the keys of a map. Past this many, nobody reads them one by one.
const MAX_GUESSES: usize = 100;

const MAX_KEYS_COMPARED: usize = 2000;

/// The guesses made for one spec.
#[derive(Default)]
pub struct Suggestions<'a> {
    guesses: RefCell<FxHashMap<MissingKey<'a>, Option<&'a str>>>,
}

#[derive(PartialEq, Eq, Hash)]
struct MissingKey<'a> {
    map: Node<'a>,
    name: String,
}

impl<'a> Suggestions<'a> {
    /// The key of `map` that is closest to `name`, which it lacks.
    pub fn key_meant_by(&self, name: &str, map: Node<'a>) -> Option<&'a str> {
        let missing = MissingKey {
            map,
            name: name.to_owned(),
        };
        let mut guesses = self.guesses.borrow_mut();
        if let Some(guess) = guesses.get(&missing) {
            return *guess;
        }
        if guesses.len() >= MAX_GUESSES {
            return None;
        }
        let keys = map.entries().map(|(key, _)| key.text());
        let guess = closest(name, keys.take(MAX_KEYS_COMPARED));
        guesses.insert(missing, guess);
        guess
    }
}
