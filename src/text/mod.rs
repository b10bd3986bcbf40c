//! A file's text, the YAML and JSON tree in it, and how users' text is put into messages.

pub mod invalid;
pub mod json;
pub mod location;
pub mod markup;
pub mod source;
pub mod syntax;
pub mod threads;
pub mod words;
