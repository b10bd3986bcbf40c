//! Finds each operation's error responses. A response that operations share is read once.

use rustc_hash::FxHashMap;

use super::misplaced;
use super::response::{read_response, says_more_of_errors};
use crate::model::http::StatusKey;
use crate::model::resolve::{Cost, Resolver, reference};
use crate::model::spec::dialect::Dialect;
use crate::model::spec::document::{DeclaredResponse, Spec};
use crate::model::spec::expect::expect_map;
use crate::model::spec::expected::Expected;
use crate::model::spec::ids::OperationId;
use crate::model::spec::problem::{Problem, Unread};
use crate::text::syntax::Node;

/// An entry of a map of responses.
struct StatusEntry<'a> {
    status: StatusKey,
    key: Node<'a>,
    /// The response or a reference to it.
    written: Node<'a>,
}

/// Entries with the same source have the same response.
#[derive(PartialEq, Eq, Hash)]
struct ResponseSource<'a> {
    definition: Node<'a>,
    /// In Swagger 2.0, the media types come from the operation.
    produces: Option<Node<'a>>,
}

/// Goes one level at a time, so that the files of each level can be opened in parallel.
pub fn read_error_responses(spec: &mut Spec<'_>) {
    let resolver = spec.resolver;
    resolver.prefetch(
        spec.operations
            .iter()
            .filter_map(|operation| operation.node.get("responses")),
    );
    let mut entries_by_operation = Vec::new();
    for operation in spec.operations.indices() {
        entries_by_operation.push(error_entries(spec, operation));
    }

    resolver.prefetch(
        entries_by_operation
            .iter()
            .flatten()
            .map(|entry| entry.written),
    );
    let mut known = FxHashMap::default();
    for (operation, entries) in spec.operations.indices().zip(entries_by_operation) {
        let produces = produces(spec, operation);
        for entry in entries {
            let source = ResponseSource {
                definition: definition(resolver, entry.written),
                produces,
            };
            let response = *known.entry(source).or_insert_with(|| {
                let response = read_response(spec, entry.written, produces);
                spec.responses.push(response)
            });
            let declared = spec.declared.push(DeclaredResponse {
                operation,
                status: entry.status,
                key_node: entry.key,
                written: entry.written,
                response,
            });
            spec.operations[operation].errors.push(declared);
        }
    }
}

/// Swagger's list of media types for an operation.
fn produces<'a>(spec: &Spec<'a>, operation: OperationId) -> Option<Node<'a>> {
    if spec.dialect != Dialect::Swagger {
        return None;
    }
    let own = spec.operations[operation].node.get_non_null("produces");
    own.or_else(|| spec.resolver.root().get_non_null("produces"))
}

/// The node that defines a response. Extensions beside a reference make it a response of its own.
fn definition<'a>(resolver: &Resolver<'a>, written: Node<'a>) -> Node<'a> {
    resolver
        .chain(written)
        .find(|link| reference(*link).is_none() || says_more_of_errors(*link))
        .unwrap_or(written)
}

fn error_entries<'a>(spec: &mut Spec<'a>, operation: OperationId) -> Vec<StatusEntry<'a>> {
    let mut entries = status_entries(spec, operation);
    let has_success = entries.iter().any(|entry| entry.status.is_success());
    let has_default = entries
        .iter()
        .any(|entry| entry.status == StatusKey::Default);
    // With no response for success, `default` describes success too.
    if has_default && !has_success {
        spec.operations[operation].has_lone_default = true;
        entries.retain(|entry| entry.status != StatusKey::Default);
    }
    entries.retain(|entry| !entry.status.is_success());
    entries
}

/// The first entry for each status key of an operation.
fn status_entries<'a>(spec: &mut Spec<'a>, operation: OperationId) -> Vec<StatusEntry<'a>> {
    let mut entries: Vec<StatusEntry<'a>> = Vec::new();
    for (key, written) in response_maps(spec, operation)
        .into_iter()
        .flat_map(Node::entries)
    {
        let status = StatusKey::parse(key.text());
        if status.is_some_and(|status| !status.is_success()) {
            spec.unread
                .extend(misplaced::body_beside_reference(written));
        }
        if spec
            .resolver
            .budget
            .spend(written.entries().len(), Cost::Visit)
        {
            spec.unread.extend(misplaced::first_error_in(written));
        }
        let Some(status) = status else {
            note_key_without_status(spec, operation, key);
            continue;
        };
        if entries.iter().all(|earlier| earlier.status != status) {
            entries.push(StatusEntry {
                status,
                key,
                written,
            });
        }
    }
    entries
}

/// An operation's `responses` as written and, if that is a reference, its target.
fn response_maps<'a>(spec: &mut Spec<'a>, operation: OperationId) -> Vec<Node<'a>> {
    let operation = &mut spec.operations[operation];
    let Some(written) = operation.node.get_non_null("responses") else {
        return Vec::new();
    };
    match expect_map(spec.resolver, written, Expected::Responses) {
        Ok(target) => operation.responses = Some(target),
        Err(problem) => operation.problems.push(problem),
    }
    let target = operation.responses.unwrap_or(written);
    if !spec
        .resolver
        .budget
        .spend(target.entries().len(), Cost::Part)
    {
        return Vec::new();
    }
    if target == written {
        vec![written]
    } else {
        vec![written, target]
    }
}

fn note_key_without_status<'a>(spec: &mut Spec<'a>, operation: OperationId, key: Node<'a>) {
    if key.text().starts_with(['4', '5']) {
        let problem = Problem::unknown_word(key, Expected::Status);
        spec.operations[operation].problems.push(problem);
    } else if may_be_error(key.text()) {
        spec.unread.push(Problem::Unread(key, Unread::NoStatus));
    }
}

/// Whether a key that is no status may still be meant for an error, as `600` and `error` are.
fn may_be_error(key: &str) -> bool {
    !key.starts_with(['1', '2', '3']) && !key.starts_with("x-") && key != "$ref"
}
