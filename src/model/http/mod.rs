//! HTTP's own vocabulary: statuses, methods, media types and header names.

mod header_name;
mod media_type;
mod method;
mod status;
mod status_key;

pub use header_name::{HeaderName, RETRY_AFTER};
pub use media_type::MediaType;
pub use method::Method;
pub use status::{Status, links_to_a_status};
pub use status_key::StatusKey;
