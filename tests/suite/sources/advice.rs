//! What a page says of whole statuses.
