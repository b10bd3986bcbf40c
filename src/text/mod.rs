//! A file's text, the YAML and JSON tree in it, and how users' text is put into messages.

pub mod markup;
pub mod source;
pub mod syntax;
pub mod threads;
pub mod words;
