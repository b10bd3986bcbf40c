use super::{Check, Fault, Faults};
use crate::model::assess::{Assessment, Verdict};
use crate::model::catalog::Envelope;
use crate::text::words::quoted_list;

pub const CHECKS: &[Check] = &[Check::Responses(check)];

fn check<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    for case in api
        .cases
        .iter()
        .filter(|case| case.verdict == Verdict::WrongMediaType)
    {
        let describe = || {
            let found = || case.response.media.iter().map(|media| &media.media_type);
            let wanted = Envelope::describe_media_types(case.envelopes);
            let (subject, verb) = if api.is_recorded {
                (format!("a {} response", case.key), "Send")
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
            Fault::new(message, help).about(found()).cite(
                "the envelope",
                api.catalog,
                case.envelopes[0].mark,
            )
        };
        faults
            .at(
                case.response.media[0].named_at,
                case.envelopes[0].mark,
                describe,
            )
            .in_case(case);
    }
}
