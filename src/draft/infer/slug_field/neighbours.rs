//! What the other fields of a body say of one field.

use crate::draft::infer::candidate::CandidateField;
use crate::draft::infer::names::{names_a_message, names_an_error};
use crate::model::catalog::{FieldPath, Step, Types};
use crate::text::words::fold;

const MOST_FIELDS_OF_AN_ERROR: usize = 8;
/// The items of a gRPC status's `details` each name their type.
const GRPC_FIELDS: [&str; 3] = ["details[].@type", "details[].typeUrl", "details[].type_url"];

#[derive(Clone, Copy)]
pub struct Neighbours<'c> {
    pub path: &'c FieldPath,
    pub all: &'c [CandidateField],
}

/// What an object on the way to a field is for.
pub enum Container {
    /// It holds the error itself.
    Wrapper,
    /// Such as `errors` beside a top-level message. Its items may be the errors, or only details.
    InnerErrors,
    /// It holds details or data, whose codes are not the error's.
    Other,
}

impl<'c> Neighbours<'c> {
    pub fn has_message(self) -> bool {
        self.beside()
            .any(|other| other.field.path != *self.path && is_message(other))
    }

    pub fn has_status(self) -> bool {
        self.beside().any(is_status)
    }

    /// A resource has a `title` or a `description` too, among many more fields than an error has.
    pub fn look_like_an_error(self) -> bool {
        let usual_fields = self.beside().filter(|other| other.is_usual()).count();
        self.has_message() && usual_fields <= MOST_FIELDS_OF_AN_ERROR
    }

    pub fn look_like_a_grpc_status(self) -> bool {
        self.all
            .iter()
            .any(|other| GRPC_FIELDS.contains(&other.field.path.to_string().as_str()))
    }

    /// Whether the field lies in an object such as `error`, and not in a list.
    pub fn is_in_an_error_object(self) -> bool {
        matches!(parent_of(self.path).last(), Some(Step::Key(key)) if names_an_error(key))
    }

    /// Each named object on the way to the field.
    pub fn containers(self) -> Vec<Container> {
        let steps = parent_of(self.path);
        let mut containers = Vec::new();
        for (depth, step) in steps.iter().enumerate() {
            if let Step::Key(name) = step {
                containers.push(self.container(name, &steps[..depth]));
            }
        }
        containers
    }

    /// An object with a message beside it is no wrapper, since the error starts further up.
    fn container(self, name: &str, above: &'c [Step]) -> Container {
        if self
            .fields_in(above)
            .any(|other| other.is_usual() && is_message(other))
        {
            let is_about_details =
                fold(name).contains("detail") || fold(name).contains("validation");
            if names_an_error(name) && !is_about_details {
                return Container::InnerErrors;
            }
            return Container::Other;
        }
        let is_only_field = self.fields_in(above).count() <= 1;
        if names_an_error(name) || is_only_field || self.has_message() {
            Container::Wrapper
        } else {
            Container::Other
        }
    }

    /// The field itself is among them.
    fn beside(self) -> impl Iterator<Item = &'c CandidateField> {
        self.fields_in(parent_of(self.path))
    }

    fn fields_in(self, container: &'c [Step]) -> impl Iterator<Item = &'c CandidateField> {
        self.all
            .iter()
            .filter(move |other| parent_of(&other.field.path) == container)
    }
}

fn is_message(candidate: &CandidateField) -> bool {
    let field = &candidate.field;
    let Some(Step::Key(name)) = field.path.steps().last() else {
        return false;
    };
    field.types.includes(Types::STRING) && names_a_message(name)
}

fn is_status(candidate: &CandidateField) -> bool {
    let name = fold(candidate.field.path.name());
    let is_number = Types::NUMBER
        .with(Types::NULL)
        .includes(candidate.field.types);
    candidate.has_status_values()
        || name.starts_with("http")
        || name == "statuscode"
        || (name == "status" && is_number)
}

fn parent_of(path: &FieldPath) -> &[Step] {
    match path.steps() {
        [parent @ .., _] => parent,
        [] => &[],
    }
}
