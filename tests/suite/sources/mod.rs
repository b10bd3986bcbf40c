//! The catalog's `sources`: error pages and source files, checked against it.

mod entries;
