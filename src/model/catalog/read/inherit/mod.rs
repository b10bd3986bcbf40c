//! How one file adds to what a catalog has from its bases. It may ask for more, but not for less.

mod envelopes;
mod errors;
mod policies;

pub use envelopes::add_envelopes;
pub use errors::{add_error, add_slug_case};
pub use policies::{add_policies, statuses_that_errors_rely_on};

use crate::model::catalog::field::Field;
use crate::model::catalog::place::Placed;
use crate::model::http::HeaderName;

/// An inherited extra field stays as it is.
fn add_fields(inherited: &mut Vec<Field>, added: Vec<Field>) {
    for field in added {
        if inherited.iter().all(|known| known.path != field.path) {
            inherited.push(field);
        }
    }
}

fn add_headers(inherited: &mut Vec<Placed<HeaderName>>, added: Vec<Placed<HeaderName>>) {
    for header in added {
        if inherited.iter().all(|known| known.value != header.value) {
            inherited.push(header);
        }
    }
}

fn replace_if_given<T>(inherited: &mut Option<T>, own: Option<T>) {
    if own.is_some() {
        *inherited = own;
    }
}
