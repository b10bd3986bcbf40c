//! Recognises a health check, which answers with the same report whether it is up or down.

use crate::model::http::Status;
use crate::model::resolve::reference;
use crate::model::spec::{DeclaredResponse, Operation, Spec};
use crate::text::syntax::Node;

const SERVICE_UNAVAILABLE: u16 = 503;
const HEALTH_WORDS: [&str; 8] = [
    "health",
    "ready",
    "readiness",
    "live",
    "ping",
    "status",
    "heartbeat",
    "probe",
];

/// Whether the response, whose body is `schema`, says "down" in the form in which a success says "up".
///
/// Under any other status, an error with the success's schema is a mistake.
pub fn is_health_report<'a>(
    spec: &Spec<'a>,
    declared: &DeclaredResponse<'a>,
    schema: Node<'a>,
) -> bool {
    let operation = &spec.operations[declared.operation];
    let Some(code) = declared.status.exact().map(Status::code) else {
        return false;
    };
    if code < 500 {
        return false;
    }
    if is_named_like_health_check(operation) {
        return has_success_like(spec, operation, schema);
    }
    // A generator that repeats the success body does so under all of an operation's statuses.
    code == SERVICE_UNAVAILABLE && operation.errors.len() == 1 && operation.succeeds_with(schema)
}

fn is_named_like_health_check(operation: &Operation<'_>) -> bool {
    let path = operation.path.to_lowercase();
    let mut words = path.split(|c: char| !c.is_alphanumeric());
    words.any(|word| HEALTH_WORDS.iter().any(|known| word.starts_with(known)))
}

/// A success that cannot be read is no part of the error contract, and is passed over.
fn has_success_like<'a>(spec: &Spec<'a>, operation: &Operation<'a>, schema: Node<'a>) -> bool {
    let resolver = spec.resolver;
    for (status, written) in operation.responses.into_iter().flat_map(Node::entries) {
        if !status.text().starts_with('2') {
            continue;
        }
        let Ok(success) = resolver.follow(written) else {
            continue;
        };
        let holders = success
            .entries_of("content")
            .map(|(_, media)| media)
            .chain([success]);
        for other in holders.filter_map(|holder| holder.get("schema")) {
            if let Ok(first) = resolver.follow(schema)
                && let Ok(second) = resolver.follow(other)
                && (first == second
                    || (reference(schema).is_none() && first.digest() == second.digest()))
            {
                return true;
            }
        }
    }
    false
}
