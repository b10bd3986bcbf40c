//! Questions put to small catalogs that are written as a user would write them.

use super::{Backoff, Catalog, Retry, Selectable, Selector};
use crate::model::http::{HeaderName, Method, Status, StatusKey};
use crate::text::source::Source;
use crate::text::syntax::Document;

/// A catalog with these keys, beside the two that every catalog needs.
fn catalog(keys: &str) -> Catalog {
    let text = format!("errlint: 1\nenvelope: rfc9457\n{keys}");
    Catalog::read(Document::parse(Source::detached(text)).unwrap()).unwrap()
}

fn status(code: u16) -> Status {
    Status::new(code).unwrap()
}

fn key(text: &str) -> StatusKey {
    StatusKey::parse(text).unwrap()
}

mod policies {
    use super::*;

    fn retryable(catalog: &Catalog, code: u16) -> Option<bool> {
        Some(catalog.policies.retryable(status(code))?.value)
    }

    #[test]
    fn a_status_beats_a_range_which_beats_a_class() {
        let catalog = catalog(
            "
statuses:
  4XX: { retryable: false }
  420-430: { retryable: true }
  422: { retryable: false }
",
        );
        assert_eq!(retryable(&catalog, 404), Some(false));
        assert_eq!(retryable(&catalog, 429), Some(true));
        assert_eq!(retryable(&catalog, 422), Some(false));
        assert_eq!(retryable(&catalog, 500), None);
    }

    #[test]
    fn a_range_beats_a_class_even_if_it_is_wider() {
        let catalog = catalog(
            "
statuses:
  5XX: { retryable: true }
  400-501: { retryable: false }
",
        );
        assert_eq!(retryable(&catalog, 501), Some(false));
        assert_eq!(retryable(&catalog, 502), Some(true));
    }

    #[test]
    fn of_two_ranges_of_one_width_the_lower_wins() {
        let catalog = catalog(
            "
statuses:
  405-415: { retryable: true }
  400-410: { retryable: false }
",
        );
        assert_eq!(retryable(&catalog, 408), Some(false));
    }

    #[test]
    fn silence_inherits_an_answer_and_varies_withdraws_it() {
        let catalog = catalog(
            "
statuses:
  5XX: { retryable: true }
  500: { retryable: varies }
  503: { headers: Retry-After }
",
        );
        assert_eq!(retryable(&catalog, 500), None);
        assert_eq!(retryable(&catalog, 503), Some(true));
    }

    #[test]
    fn a_class_is_never_sent_only_if_none_of_its_statuses_is() {
        let catalog = catalog(
            "
statuses:
  400-599: { emitted: false }
  404: { emitted: true }
",
        );
        for (text, expected) in [
            ("400", true),
            ("404", false),
            ("4XX", false),
            ("5XX", true),
            ("default", false),
        ] {
            let is_never_sent = catalog.policies.never_sent(key(text)).is_some();
            assert_eq!(is_never_sent, expected, "{text}");
        }
    }
}

mod errors {
    use super::*;

    const CATALOG: &str = "
statuses:
  409: { retryable: false }
  429:
    retryable: true
    retry: { backoff: retry-after, after_reauthentication: true }
    headers: [Retry-After, RateLimit]
  503:
    retryable: true
    retry: { backoff: exponential }
    headers: [Retry-After]
errors:
  busy: { status: [503, 429] }
  locked: { status: [409, 503] }
  broken: { status: [500, 503] }
  banned: { status: 429, retryable: false, headers: [Link, RateLimit] }
  unknown: {}
";

    #[test]
    fn an_error_inherits_the_retry_answer_that_its_statuses_agree_on() {
        let catalog = catalog(CATALOG);
        for (slug, under, expected) in [
            ("busy", "default", Some(true)),
            ("locked", "default", None),
            ("locked", "409", Some(false)),
            ("locked", "5XX", Some(true)),
            ("broken", "5XX", None),
            ("banned", "429", Some(false)),
            ("unknown", "503", None),
            // Under a key that does not fit, all of its statuses count.
            ("busy", "409", Some(true)),
            ("locked", "429", None),
        ] {
            let error = catalog.error(slug).unwrap();
            let answer = error.retryable(&catalog.policies, key(under));
            assert_eq!(
                answer.map(|answer| answer.value),
                expected,
                "{slug} under {under}"
            );
        }
    }

    #[test]
    fn an_error_is_retried_as_its_lowest_status_is() {
        let catalog = catalog(CATALOG);
        let retry = catalog.error("busy").unwrap().retry(&catalog.policies);
        assert_eq!(retry.backoff, Some(Backoff::RetryAfter));
    }

    #[test]
    fn an_error_that_is_not_retryable_inherits_no_backoff() {
        let catalog = catalog(CATALOG);
        let retry = catalog.error("banned").unwrap().retry(&catalog.policies);
        let expected = Retry {
            after_reauthentication: true,
            ..Retry::default()
        };
        assert_eq!(retry, expected);
    }

    #[test]
    fn an_error_has_its_own_headers_and_those_common_to_its_statuses() {
        let catalog = catalog(CATALOG);
        for (slug, under, expected) in [
            ("busy", "429", &["Retry-After", "RateLimit"][..]),
            ("busy", "default", &["Retry-After"]),
            ("locked", "default", &[]),
            ("banned", "429", &["Link", "RateLimit", "Retry-After"]),
        ] {
            let error = catalog.error(slug).unwrap();
            let headers = error.headers(&catalog.policies, key(under));
            let names: Vec<&str> = headers.iter().map(|header| header.value.as_str()).collect();
            assert_eq!(names, expected, "{slug} under {under}");
        }
    }

    #[test]
    fn slugs_that_differ_only_in_spelling_are_duplicates_unless_they_are_numbers() {
        let catalog = catalog("errors: { not_found: {}, NotFound: {}, '1.10': {}, '11.0': {} }");
        let duplicated: Vec<&str> = catalog
            .errors()
            .filter(|error| error.is_duplicated)
            .map(|error| error.slug.as_str())
            .collect();
        assert_eq!(duplicated, ["not_found", "NotFound"]);
    }
}

mod selectors {
    use super::*;

    /// `GET /pets/7`, of which only the method and the path are known.
    struct Request {
        method: Method,
    }

    fn request() -> Request {
        Request {
            method: Method::new("GET"),
        }
    }

    impl Selectable for Request {
        fn method(&self) -> Option<&Method> {
            Some(&self.method)
        }

        fn has_path(&self, test: &dyn Fn(&str) -> bool) -> Option<bool> {
            Some(test("/pets/7"))
        }

        fn is_concrete(&self) -> bool {
            true
        }

        fn has_id(&self, _: &str) -> Option<bool> {
            None
        }

        fn has_tag(&self, _: &str) -> Option<bool> {
            None
        }

        fn is_secured(&self) -> Option<bool> {
            None
        }

        fn has_body(&self) -> Option<bool> {
            None
        }

        fn takes_header(&self, _: &HeaderName) -> Option<bool> {
            None
        }

        fn is_webhook(&self) -> bool {
            false
        }
    }

    fn selectors(yaml: &str) -> Vec<Selector> {
        let mut catalog = catalog(&format!("operations:\n  - match: {yaml}"));
        catalog.operations.remove(0).matches
    }

    #[test]
    fn a_selector_needs_all_of_its_conditions_and_a_list_any_of_its_selectors() {
        for (yaml, expected) in [
            ("{}", Some(true)),
            ("/pets/*", Some(true)),
            ("get   /pets/{id}", Some(true)),
            ("POST /pets/{id}", Some(false)),
            ("getPet", None),
            ("{ method: [POST, GET], path: /pets/** }", Some(true)),
            ("{ method: [] }", Some(true)),
            ("{ method: GET, tag: pets }", None),
            ("{ tag: pets, method: POST }", Some(false)),
            ("{ webhook: true }", Some(false)),
            ("[getPet, /pets/*]", Some(true)),
            ("[getPet, /toys]", None),
        ] {
            let answer = Selector::any_matches(&selectors(yaml), &request());
            assert_eq!(answer, expected, "{yaml}");
        }
    }

    #[test]
    fn a_selector_includes_those_that_ask_at_least_as_much() {
        for (wider, narrower, expected) in [
            ("{}", "getPet", true),
            ("/pets/**", "GET /pets/{id}", true),
            ("GET /pets/**", "/pets/{id}", false),
            ("{ method: [GET, PUT] }", "{ method: PUT, tag: pets }", true),
            ("{ method: PUT }", "{ method: [GET, PUT] }", false),
            ("{ secured: true }", "{ secured: false }", false),
            ("{ secured: true }", "{ has_body: true }", false),
        ] {
            let found = selectors(wider)[0].includes(&selectors(narrower)[0]);
            assert_eq!(found, expected, "{wider} and {narrower}");
        }
    }

    #[test]
    fn a_selector_is_shown_with_its_conditions_in_the_order_written() {
        let selectors = selectors("{ tag: pets, x-note: hi, method: [GET, PUT] }");
        assert_eq!(selectors[0].text, "tag: pets, method: GET or PUT");
    }

    #[test]
    fn an_entry_that_surely_applies_overrides_the_envelopes_before_it() {
        let catalog = catalog(
            "
operations:
  - { match: { tag: old }, envelope: jsonapi }
  - { match: /pets/**, envelope: google }
  - { match: /**, except: /pets/*, envelope: none }
  - { match: { tag: login }, envelope: oauth2 }
",
        );
        let scope = catalog.scope(&request());
        assert_eq!(scope.entries.len(), 1);
        assert_eq!(scope.envelopes[0].preset, Some("google"));
        assert_eq!(scope.possible_envelopes.len(), 1);
        assert_eq!(scope.possible_envelopes[0][0].preset, Some("oauth2"));
    }
}
