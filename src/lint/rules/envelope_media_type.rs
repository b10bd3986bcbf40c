//! An error response whose media type is not the envelope's.

use super::shared::other_envelope::mention_both;
use super::shared::wording::Wording;
use super::{Check, Report, Rule};
use crate::model::assess::{Assessment, BodyVerdict};
use crate::model::catalog::Envelope;
use crate::text::words::quoted_list;

pub static RULE: Rule = Rule::new(
    "envelope-media-type",
    include_str!("../../../rules/envelope-media-type/rule.md"),
    &[Check::Responses(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let wording = Wording::of(api);
    for response in api.responses() {
        if response.verdict != BodyVerdict::WrongMediaType {
            continue;
        }
        // With this verdict, a response has at least one envelope and one media type.
        let envelope = &response.envelopes[0];
        let all_media = &response.definition.media;
        let found: Vec<_> = all_media.iter().map(|media| &media.media_type).collect();
        let predicate = format!(
            "is {}, but the envelope is {}",
            quoted_list(&found, "or"),
            Envelope::describe_media_types(response.envelopes)
        );
        let help = format!(
            "{} the envelope as `{}`. If this operation is an exception, give it its own \
             `envelope` under `operations` in the catalog.",
            wording.provide(),
            envelope.main_media_type()
        );
        let violation = wording
            .of_error_response(response.status, &predicate, &help)
            .about(found)
            .cite("the envelope", api.catalog, envelope.place)
            .distinct_by(envelope.place)
            .in_response(response);
        report.add(
            all_media[0].named_at,
            mention_both(violation, api, response),
        );
    }
}
