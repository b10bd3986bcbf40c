//! The protocol's messages, and how they travel.
//!
//! The types come from `lsp_types` wherever they can. `incoming` and `outgoing` hold the
//! exceptions, and say why.

pub mod incoming;
pub mod outgoing;
pub mod transport;
pub mod uri;
