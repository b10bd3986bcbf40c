//! Notes on standard error, which editors keep as the server's log.

use std::io::{self, Write};

use crate::text::words::printable;

/// For a failure that no response and no diagnostic can carry.
pub fn note(text: &str) {
    // A log that cannot be written must not end the server, and there is nowhere else to say so.
    drop(writeln!(io::stderr(), "errlint: {}", printable(text)));
}
