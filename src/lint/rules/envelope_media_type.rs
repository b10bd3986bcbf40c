use super::Rule;
use super::{Check, Report, Violation};
use crate::model::assess::{Assessment, BodyVerdict};
use crate::model::catalog::Envelope;
use crate::text::words::quoted_list;

pub static RULE: Rule = Rule::new(
    "envelope-media-type",
    include_str!("../../../rules/envelope-media-type/rule.md"),
    &[Check::Responses(check)],
);

fn check<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for case in api
        .responses
        .iter()
        .filter(|case| case.verdict == BodyVerdict::WrongMediaType)
    {
        let describe = || {
            let found = || case.definition.media.iter().map(|media| &media.media_type);
            let wanted = Envelope::describe_media_types(case.envelopes);
            let (subject, verb) = if api.is_recorded {
                (format!("a {} response", case.status), "Send")
            } else {
                ("the error response".to_owned(), "Declare")
            };
            let message = format!(
                "{subject} is {}, but the envelope is {wanted}",
                quoted_list(found(), "or")
            );
            let help = format!(
                "{verb} the envelope as `{}`. If this operation is an exception, give it its own `envelope` \
                    under `operations` in the catalog.",
                case.envelopes[0].main_media_type()
            );
            Violation::new(message, help).about(found()).cite(
                "the envelope",
                api.catalog,
                case.envelopes[0].place,
            )
        };
        report
            .at(
                case.definition.media[0].named_at,
                case.envelopes[0].place,
                describe,
            )
            .in_case(case);
    }
}
