//! Weighs the evidence that a field is the slug: the field that tells errors apart.
//!
//! A field's score is what its name suggests, plus what its values show, less the doubts about its
//! place. The best field wins if it reaches `LEAST_SCORE`, since no slug is better than a wrong one.

use super::candidate::CandidateField;
use super::names::{NameClass, names_a_message, names_an_error};
use super::values::ValueKind;
use crate::model::catalog::{FieldPath, Step, Types};
use crate::model::spec::sounds_like_error;
use crate::text::words::fold;

const LEAST_SCORE: i32 = 4;
const MOST_FIELDS_OF_AN_ERROR: usize = 8;

/// Where an error has both a name and a number, the name is its slug.
const DOUBT_OF_A_NUMBER: i32 = 3;
const DOUBT_OF_A_RARE_FIELD: i32 = 4;
const DOUBT_OF_A_DEPRECATED_FIELD: i32 = 6;
/// The items of `errors` beside a top-level message may be the errors, or only their details.
const DOUBT_OF_INNER_ERRORS: i32 = 4;
const DOUBT_OF_OTHER_NESTING: i32 = 8;

/// A description with one of these says that the field is the API's own code.
const CODE_WORDS: &[&str] = &[
    "internal",
    "application",
    "specific",
    "identif",
    "unique",
    "machine",
    "custom",
    "detailed",
    "api error",
    "rpc",
];
const CATEGORY_WORDS: &[&str] = &["categor", "high level", "high-level", "broad", "group"];
const STATUS_WORDS: &[&str] = &[
    "http status",
    "http code",
    "http response",
    "http error",
    "status code",
];
const KIND_WORDS: &[&str] = &[
    "machine",
    "program",
    "application logic",
    "stable",
    "error code",
    "type of error",
];
const OCCURRENCE_WORDS: &[&str] = &[
    "occurrence",
    "instance",
    "uuid",
    "logs",
    "support",
    "human",
    "http",
];
const MESSAGE_WORDS: &[&str] = &["message", "human"];

pub struct SlugField<'c> {
    pub candidate: &'c CandidateField,
    /// How many different codes the spec states for it.
    pub codes: usize,
}

/// Of fields with the same score, the first.
pub fn find_slug(candidates: &[CandidateField]) -> Option<SlugField<'_>> {
    let mut best = None;
    let mut score_to_beat = LEAST_SCORE - 1;
    for candidate in candidates {
        let Some(evidence) = Evidence::of(candidate, candidates) else {
            continue;
        };
        if let Some(score) = evidence.score()
            && score > score_to_beat
        {
            best = Some(SlugField {
                candidate,
                codes: evidence.codes,
            });
            score_to_beat = score;
        }
    }
    best
}

struct Evidence<'c> {
    candidate: &'c CandidateField,
    all: &'c [CandidateField],
    class: NameClass,
    codes: usize,
    are_numbers: bool,
}

impl<'c> Evidence<'c> {
    /// `None` if its name, its type or its values rule the field out.
    fn of(candidate: &'c CandidateField, all: &'c [CandidateField]) -> Option<Self> {
        let field = &candidate.field;
        let Some(Step::Key(name)) = field.path.steps().last() else {
            return None;
        };
        let mut class = NameClass::of(name);
        let is_scalar = field.types.includes(Types::STRING) || field.types.includes(Types::INTEGER);
        if class == NameClass::Never || !is_scalar || candidate.is_constant {
            return None;
        }
        if class == NameClass::Code && candidate.is_described_with(CATEGORY_WORDS) {
            class = NameClass::Category;
        }

        if class == NameClass::Ambiguous
            && candidate.is_described_with(&["occurrence"])
            && fold(name).ends_with("id")
        {
            return None;
        }

        let kinds = candidate.value_kinds();
        let count = |wanted: ValueKind| kinds.iter().filter(|kind| **kind == wanted).count();
        let numbers = count(ValueKind::Number);
        let mut codes = count(ValueKind::Name) + numbers;
        if may_hold_phrases(candidate, class) {
            codes += count(ValueKind::Phrase);
        }
        // One sloppy sample does not outweigh a name such as `code`.
        let is_sloppy_sample = class >= NameClass::Code
            && matches!(kinds[..], [ValueKind::Phrase | ValueKind::Sentence]);
        if !kinds.is_empty() && codes * 2 <= kinds.len() && !is_sloppy_sample {
            return None;
        }
        let are_numbers = numbers * 2 > codes || !field.types.includes(Types::STRING);
        Some(Self {
            candidate,
            all,
            class,
            codes,
            are_numbers,
        })
    }

    fn score(&self) -> Option<i32> {
        let mut score = if self.codes == 0 {
            self.score_without_values()?
        } else {
            self.score_with_values()?
        };
        if self.are_numbers {
            score -= DOUBT_OF_A_NUMBER;
        }
        if self.candidate.share < 50 {
            score -= DOUBT_OF_A_RARE_FIELD;
        }
        if self.candidate.is_deprecated {
            score -= DOUBT_OF_A_DEPRECATED_FIELD;
        }
        Some(score - self.doubt_of_nesting())
    }

    /// Each doubling of the codes adds one, so the field that tells more errors apart wins.
    fn score_with_values(&self) -> Option<i32> {
        let error_like = self
            .candidate
            .values
            .iter()
            .filter(|value| sounds_like_error(value))
            .count();
        let sound_like_errors = error_like * 3 >= self.codes && error_like > 0;
        let is_error_itself = self.name().contains("error") || self.name().ends_with("code");
        let for_name = match self.class {
            // A page or an article has a `slug` too.
            _ if self.name() == "slug" && !sound_like_errors && !self.is_in_an_error() => {
                return None;
            }
            NameClass::ErrorCode => 12,
            NameClass::Code => 10,
            // The `type` of problem details names one error, and no group of them.
            NameClass::Category
                if self
                    .candidate
                    .values
                    .iter()
                    .any(|value| value.contains('/')) =>
            {
                8
            }
            NameClass::Category => 6,
            NameClass::Ambiguous if self.are_numbers && !is_error_itself => return None,
            NameClass::Ambiguous if self.codes > 1 && (sound_like_errors || is_error_itself) => 9,
            NameClass::Ambiguous if self.codes > 1 && self.could_name_errors() => 3,
            NameClass::Ambiguous if sound_like_errors || self.name() == "error" => 4,
            NameClass::Unknown
                if self.codes > 1 && sound_like_errors && !names_a_message(&self.name()) =>
            {
                5
            }
            _ => return None,
        };
        Some(for_name + 1 + self.codes.ilog2() as i32)
    }

    fn score_without_values(&self) -> Option<i32> {
        let candidate = self.candidate;
        let says_code = candidate.is_described_with(CODE_WORDS);
        if candidate.share < 50 || (self.is_said_to_be_the_status() && !says_code) {
            return None;
        }
        match self.class {
            NameClass::ErrorCode => Some(12),
            // A number of which nothing is known is often just the HTTP status.
            NameClass::Code
                if !self.are_numbers
                    || says_code
                    || self.has_status_beside()
                    || self.is_grpc_status() =>
            {
                Some(10)
            }
            NameClass::Category if self.name().starts_with("error") => Some(8),
            NameClass::Category if self.is_in_an_error() || self.has_status_beside() => Some(6),
            NameClass::Ambiguous if self.is_said_to_name_errors() => Some(7),
            NameClass::Ambiguous if !self.are_numbers && self.is_name_of_an_error() => Some(5),
            NameClass::Ambiguous if self.name().ends_with("error") && self.error_is_a_code() => {
                Some(7)
            }
            _ => None,
        }
    }

    /// The description of a code in words often mentions the status that it refines.
    fn is_said_to_be_the_status(&self) -> bool {
        let description = self.candidate.description.trim_start_matches("the ");
        let starts_so = STATUS_WORDS
            .iter()
            .any(|words| description.starts_with(words));
        starts_so || (self.are_numbers && self.candidate.is_described_with(STATUS_WORDS))
    }

    /// Such as `error.name`. In a list, `name` is more often that of a wrong parameter.
    fn is_name_of_an_error(&self) -> bool {
        let container = parent_of(&self.candidate.field.path).last();
        self.name() == "name"
            && matches!(container, Some(Step::Key(key)) if names_an_error(key))
            && self.has_message_beside()
    }

    /// An `id` may name a kind of error, or one occurrence of it.
    fn is_said_to_name_errors(&self) -> bool {
        let candidate = self.candidate;
        if candidate.is_described_with(OCCURRENCE_WORDS) {
            return false;
        }
        if self.name() == "errorid" {
            return self.are_numbers || candidate.is_described_with(KIND_WORDS);
        }
        !self.are_numbers
            && candidate.is_described_with(&["error", "fail"])
            && candidate.is_described_with(KIND_WORDS)
    }

    /// `error` is usually the message, or the status in words, unless other fields are.
    fn error_is_a_code(&self) -> bool {
        if self.candidate.is_described_with(&["error code", "machine"]) {
            return true;
        }
        !self.are_numbers
            && self.has_message_beside()
            && !self.has_status_beside()
            && !self.candidate.is_described_with(MESSAGE_WORDS)
    }

    fn name(&self) -> String {
        fold(self.candidate.field.path.name())
    }

    /// A resource has a `name` and a `status` too, but no message beside them.
    fn could_name_errors(&self) -> bool {
        self.has_message_beside() && (self.candidate.is_closed || self.name() != "status")
    }

    /// A resource has a `title` or a `description` too, among many more fields than an error has.
    fn is_in_an_error(&self) -> bool {
        let fields = self.fields_in(parent_of(&self.candidate.field.path));
        self.has_message_beside()
            && fields.filter(|other| other.share >= 50).count() <= MOST_FIELDS_OF_AN_ERROR
    }

    /// Its `code` is one of gRPC's, and its `details` each name their type.
    fn is_grpc_status(&self) -> bool {
        let paths = ["details[].@type", "details[].typeUrl", "details[].type_url"];
        self.all
            .iter()
            .any(|other| paths.contains(&other.field.path.to_string().as_str()))
    }

    fn has_message_beside(&self) -> bool {
        let path = &self.candidate.field.path;
        self.fields_in(parent_of(path))
            .any(|other| other.field.path != *path && is_message(other))
    }

    fn has_status_beside(&self) -> bool {
        self.fields_in(parent_of(&self.candidate.field.path))
            .any(|other| {
                let name = fold(other.field.path.name());
                let is_number = Types::NUMBER.with(Types::NULL).includes(other.field.types);
                other.has_status_values()
                    || name.starts_with("http")
                    || name == "statuscode"
                    || (name == "status" && is_number)
            })
    }

    fn fields_in(&self, container: &'c [Step]) -> impl Iterator<Item = &'c CandidateField> {
        self.all
            .iter()
            .filter(move |other| parent_of(&other.field.path) == container)
    }

    /// A container without a message beside it is a wrapper, and costs nothing. One with a message
    /// beside it holds details, whose codes are not the error's.
    fn doubt_of_nesting(&self) -> i32 {
        let steps = parent_of(&self.candidate.field.path);
        let mut doubt = 0;
        for (depth, step) in steps.iter().enumerate() {
            let Step::Key(name) = step else {
                continue;
            };
            let beside: Vec<&CandidateField> = self.fields_in(&steps[..depth]).collect();
            let has_message_beside = beside
                .iter()
                .any(|other| other.share >= 50 && is_message(other));
            let is_about_details =
                fold(name).contains("detail") || fold(name).contains("validation");
            if has_message_beside {
                doubt += if names_an_error(name) && !is_about_details {
                    DOUBT_OF_INNER_ERRORS
                } else {
                    DOUBT_OF_OTHER_NESTING
                };
            } else if !names_an_error(name) && beside.len() > 1 && !self.has_message_beside() {
                doubt += DOUBT_OF_OTHER_NESTING;
            }
        }
        doubt
    }
}

/// Spaces are usual in messages, so a code that has them needs a name or an `enum` that says so.
fn may_hold_phrases(candidate: &CandidateField, class: NameClass) -> bool {
    let is_lower_case = candidate
        .values
        .iter()
        .all(|value| !value.starts_with(char::is_uppercase));
    match class {
        NameClass::Code | NameClass::ErrorCode => candidate.is_closed || candidate.values.len() > 1,
        NameClass::Category => candidate.is_closed,
        NameClass::Ambiguous => candidate.is_closed && is_lower_case,
        NameClass::Unknown | NameClass::Never => false,
    }
}

fn is_message(candidate: &CandidateField) -> bool {
    candidate.field.types.includes(Types::STRING)
        && names_a_message(candidate.field.path.name())
        && matches!(candidate.field.path.steps().last(), Some(Step::Key(_)))
}

fn parent_of(path: &FieldPath) -> &[Step] {
    match path.steps() {
        [parent @ .., _] => parent,
        [] => &[],
    }
}
