use super::Webhooks;
use crate::model::spec::document::Spec;
use crate::model::spec::testing::with_resolver;

fn with_spec(text: &str, webhooks: Webhooks, test: impl FnOnce(&Spec<'_>)) {
    with_resolver(text, |resolver| {
        test(&Spec::read(resolver, webhooks).unwrap())
    });
}

/// Such as `GET /pets 404`.
fn errors(spec: &Spec<'_>) -> Vec<String> {
    let mut errors = Vec::new();
    for declared in &spec.declared {
        let operation = &spec.operations[declared.operation];
        errors.push(format!("{} {}", operation.name, declared.key_node.text()));
    }
    errors
}

#[test]
fn default_is_an_error_only_beside_a_success() {
    let text = "
        openapi: 3.1.0
        paths:
          /pets:
            get: { responses: { 200: {}, default: {} } }
            put: { responses: { 404: {}, default: {} } }
    ";
    with_spec(text, Webhooks::Skip, |spec| {
        assert_eq!(errors(spec), ["GET /pets default", "PUT /pets 404"]);
    });
}

#[test]
fn a_shared_response_is_read_once_unless_an_extension_changes_it() {
    let text = "
        openapi: 3.1.0
        x-failed: { description: Failed }
        paths:
          /pets:
            get:
              responses:
                404: { $ref: '#/x-failed' }
                409: { $ref: '#/x-failed' }
                503: { $ref: '#/x-failed', x-retryable: true }
    ";
    with_spec(text, Webhooks::Skip, |spec| {
        let responses: Vec<_> = spec
            .declared
            .iter()
            .map(|error| error.response.index())
            .collect();
        assert_eq!(responses, [0, 0, 1]);
    });
}

#[test]
fn webhooks_are_read_only_on_request() {
    let text = "
        openapi: 3.1.0
        webhooks:
          born: { post: { responses: { 410: {} } } }
    ";
    with_spec(text, Webhooks::Skip, |spec| {
        assert!(errors(spec).is_empty())
    });
    with_spec(text, Webhooks::Read, |spec| {
        assert_eq!(errors(spec), ["POST born 410"])
    });
}

#[test]
fn a_swagger_response_has_a_body_for_each_type_that_is_produced() {
    let text = "
        swagger: '2.0'
        produces: [application/json, application/xml]
        paths:
          /pets: { get: { responses: { 404: { schema: {} } } } }
    ";
    with_spec(text, Webhooks::Skip, |spec| {
        let media = spec.responses.iter().flat_map(|response| &response.media);
        let types: Vec<_> = media.map(|media| media.media_type.as_str()).collect();
        assert_eq!(types, ["application/json", "application/xml"]);
    });
}
