//! Reads each description once, however many responses or fields share it.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::read::listed_codes;
use super::words::ListedCode;
use crate::text::syntax::Node;

#[derive(Default)]
pub struct CodeLists<'a> {
    known: FxHashMap<Node<'a>, Rc<[ListedCode]>>,
}

impl<'a> CodeLists<'a> {
    pub fn codes_in(&mut self, description: Node<'a>) -> Rc<[ListedCode]> {
        let codes = self
            .known
            .entry(description)
            .or_insert_with(|| listed_codes(description.text()).into());
        codes.clone()
    }
}
