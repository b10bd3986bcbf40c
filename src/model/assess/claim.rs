//! What a response says that its status, title or retry field holds.

use crate::model::catalog::{ErrorDefinition, FieldRole};
use crate::model::spec::StatedValue;
use crate::text::syntax::Node;

/// "This field holds one of these values." It is wrong only if none of the values is right for any
/// of the errors.
pub struct FieldClaim<'a> {
    pub role: FieldRole,
    /// Never empty.
    pub values: Vec<StatedValue<'a>>,
    /// The errors that it is about. Empty where it is about the response as a whole.
    pub errors: Vec<&'a ErrorDefinition>,
}

impl<'a> FieldClaim<'a> {
    pub fn first_value(&self) -> StatedValue<'a> {
        self.values[0]
    }

    /// Where a finding about it is reported: at its one value, or at the list of several.
    pub fn place(&self) -> Node<'a> {
        let first = self.first_value().place;
        match first.parent() {
            Some(list) if self.values.len() > 1 && list.is_list() => list,
            _ => first,
        }
    }
}
