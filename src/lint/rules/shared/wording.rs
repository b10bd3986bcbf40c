//! The words that differ between a response that a spec declares and one that a server sent.

use crate::lint::rules::framework::{AroundStatus, Violation};
use crate::model::assess::{Assessment, Origin};
use crate::model::http::StatusKey;
use crate::text::syntax::Node;

#[derive(Clone, Copy)]
pub struct Wording(Origin);

impl Wording {
    pub fn of(api: &Assessment<'_>) -> Self {
        Self(api.origin)
    }

    /// How to give a response something that it lacks.
    pub fn provide(self) -> &'static str {
        match self.0 {
            Origin::Spec => "Declare",
            Origin::Recording => "Send",
        }
    }

    /// A report shows a spec's response in its place. It shows nothing of a recording, so there
    /// the message gives the status.
    pub fn response(self, status: StatusKey) -> String {
        match self.0 {
            Origin::Spec => "the response".to_owned(),
            Origin::Recording => format!("a {status} response"),
        }
    }

    /// `predicate` completes "the error response …".
    pub fn of_error_response<'a>(
        self,
        status: StatusKey,
        predicate: &str,
        help: &str,
    ) -> Violation<'a> {
        match self.0 {
            Origin::Spec => Violation::new(format!("the error response {predicate}"), help),
            Origin::Recording => of_recorded("a", status, predicate, help),
        }
    }

    /// Follows a header's name. It is empty where `response` has already given the status.
    pub fn promised_by_status(self, status: StatusKey) -> String {
        match self.0 {
            Origin::Spec => format!(", which {status} promises"),
            Origin::Recording => String::new(),
        }
    }

    pub fn no_body<'a>(self, status: StatusKey) -> Violation<'a> {
        match self.0 {
            Origin::Spec => Violation::new(
                "the error response has no schema",
                "Give it a body with the envelope, so that a client can tell what went wrong.",
            ),
            Origin::Recording => of_recorded(
                "a",
                status,
                "has no body",
                "Send the envelope with every error.",
            ),
        }
    }

    /// For one concrete body. `predicate` completes "the example …".
    pub fn of_body<'a>(self, status: StatusKey, predicate: &str) -> Violation<'a> {
        match self.0 {
            Origin::Spec => Violation::new(
                format!("the example {predicate}"),
                "Make the example a body that the API could send: people copy it into their tests.",
            ),
            Origin::Recording => of_recorded(
                "the body of a",
                status,
                predicate,
                "Make the server send what the catalog promises.",
            ),
        }
    }

    /// Completes "the body is …", for a body that is of the wrong kind altogether.
    pub fn not_the_envelope(self, body: Node<'_>) -> String {
        if self.0 == Origin::Recording && !body.document.is_json {
            return "not JSON, so not the envelope".to_owned();
        }
        format!("{}, not the envelope", body.describe())
    }

    /// Goes between a slug and a status.
    pub fn has_status(self) -> &'static str {
        match self.0 {
            Origin::Spec => "is declared under",
            Origin::Recording => "was sent with",
        }
    }

    /// For a slug under the wrong status. It has no full stop.
    pub fn move_slug_to(self, statuses: &str) -> String {
        match self.0 {
            Origin::Spec => format!("Move it to {statuses}, or use another slug here"),
            Origin::Recording => format!("Send it with {statuses}, or send another slug"),
        }
    }

    /// Follows a status.
    pub fn occurs(self) -> &'static str {
        match self.0 {
            Origin::Spec => "is declared",
            Origin::Recording => "was sent",
        }
    }

    /// For a response that should not exist. It has no full stop.
    pub fn remove_response(self) -> &'static str {
        match self.0 {
            Origin::Spec => "Remove the response",
            Origin::Recording => "Stop sending it",
        }
    }
}

fn of_recorded<'a>(
    before: &'static str,
    status: StatusKey,
    predicate: &str,
    help: &str,
) -> Violation<'a> {
    let after = format!("response {predicate}");
    let around_status = AroundStatus { before, after };
    let mut violation = Violation::new(around_status.with(status), help);
    violation.around_status = Some(around_status);
    violation
}
