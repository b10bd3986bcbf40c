//! What errlint writes: reports of findings, and exports of a catalog.

pub mod export;
pub mod report;
