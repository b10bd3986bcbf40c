//! A field of an error's body.

use super::field_path::FieldPath;
use super::place::CatalogPlace;
use super::types::Types;

#[derive(Clone, Debug)]
pub struct Field {
    pub path: FieldPath,
    pub types: Types,
    pub required: bool,
    /// The only values that it may have. Empty for any.
    pub values: Vec<String>,
    pub description: Option<String>,
    pub from_preset: bool,
    pub place: CatalogPlace,
}

impl Field {
    pub fn required(path: FieldPath, types: Types) -> Self {
        Self {
            required: true,
            ..Self::optional(path, types)
        }
    }

    pub fn optional(path: FieldPath, types: Types) -> Self {
        Self {
            path,
            types,
            required: false,
            values: Vec::new(),
            description: None,
            from_preset: false,
            place: CatalogPlace::NONE,
        }
    }

    /// The types that a spec or a body may give the field.
    pub fn accepted_types(&self) -> Types {
        let mut types = self.types;
        // The standards behind the presets say "number" for an integer, and specs follow them.
        if self.from_preset && types == Types::INTEGER {
            types = Types::NUMBER;
        }
        if !self.required {
            types = types.with(Types::NULL);
        }
        types
    }

    /// Its type as a catalog writes it: `integer|null`, `string?`.
    pub fn type_text(&self) -> String {
        let suffix = if self.required { "" } else { "?" };
        format!("{}{suffix}", self.types)
    }
}
