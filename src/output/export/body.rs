//! Which fields the body of an error has, and which values are fixed in it.

use super::tree::FieldTree;
use crate::model::catalog::{Catalog, Envelope, ErrorDefinition, Field, FieldRole, Types};
use crate::model::http::{Status, StatusKey};

/// An envelope as one error, or one status, fills it in.
#[derive(Clone, Copy)]
pub struct ErrorBody<'c> {
    pub catalog: &'c Catalog,
    pub envelope: &'c Envelope,
    /// `None` for any error.
    pub error: Option<&'c ErrorDefinition>,
    /// `None` for any of the error's statuses.
    pub status: Option<Status>,
}

impl<'c> ErrorBody<'c> {
    /// The envelope's fields together with the `differences`.
    pub fn tree(&self) -> FieldTree {
        let mut tree = envelope_tree(self.envelope);
        self.add_differences(&mut tree);
        tree
    }

    /// Only what sets this body apart: its extra fields, and its slug, status and retry flag.
    pub fn differences(&self) -> FieldTree {
        let mut tree = FieldTree::new(self.envelope.body_type());
        self.add_differences(&mut tree);
        tree
    }

    /// The error's title, if it has one.
    pub fn title(&self) -> Option<&'c str> {
        let title = self.error?.title.as_ref()?;
        Some(&title.value)
    }

    /// `None` where the catalog does not say.
    pub fn is_retryable(&self) -> Option<bool> {
        let policies = &self.catalog.policies;
        let retryable = match self.error {
            Some(error) => error.retryable(policies, self.status_key()),
            None => policies.retryable(self.status?),
        };
        Some(retryable?.value)
    }

    fn status_key(&self) -> StatusKey {
        self.status.map_or(StatusKey::Default, StatusKey::Exact)
    }

    fn add_differences(&self, tree: &mut FieldTree) {
        for field in self.extra_fields() {
            tree.add(field);
        }
        if let Some(error) = self.error {
            let slug = self.envelope.slug_format.apply(error.slug.as_str());
            self.restrict(tree, FieldRole::Slug, vec![slug]);
        }
        let statuses = self.possible_statuses();
        if !statuses.is_empty() {
            let codes = statuses.iter().map(Status::to_string).collect();
            self.restrict(tree, FieldRole::Status, codes);
        }
        if let Some(is_retryable) = self.is_retryable() {
            self.restrict(tree, FieldRole::Retryable, vec![is_retryable.to_string()]);
        }
    }

    fn extra_fields(&self) -> Vec<&'c Field> {
        let policies = &self.catalog.policies;
        match self.error {
            Some(error) => error.fields(policies, self.status_key()),
            None => policies.fields(self.status_key()).iter().collect(),
        }
    }

    /// Empty for any.
    fn possible_statuses(&self) -> &[Status] {
        if self.status.is_none()
            && let Some(error) = self.error
        {
            return &error.statuses;
        }
        self.status.as_slice()
    }

    /// Allows only these values in the field that has this role, if the envelope has one.
    fn restrict(&self, tree: &mut FieldTree, role: FieldRole, values: Vec<String>) {
        let Some(path) = self.envelope.path_of(role) else {
            return;
        };
        let listed = self.envelope.field(path);
        let types = listed.map_or(default_types(role), |field| field.types);
        // A body without the slug is not this error's.
        let is_required = role == FieldRole::Slug || listed.is_some_and(|field| field.required);
        tree.add(&Field {
            values,
            required: is_required,
            ..Field::optional(path.clone(), types)
        });
    }
}

/// The fields that every error shares. One that has a role but is not listed is optional.
pub fn envelope_tree(envelope: &Envelope) -> FieldTree {
    let mut tree = FieldTree::new(envelope.body_type());
    for field in &envelope.fields {
        tree.add(field);
    }
    for role in FieldRole::ALL {
        if let Some(path) = envelope.path_of(role)
            && envelope.field(path).is_none()
        {
            tree.add(&Field::optional(path.clone(), default_types(role)));
        }
    }
    tree
}

/// The type of a field with this role, where the envelope does not list the field.
fn default_types(role: FieldRole) -> Types {
    match role {
        FieldRole::Slug | FieldRole::Title => Types::STRING,
        FieldRole::Status | FieldRole::RetryAfter => Types::INTEGER,
        FieldRole::Retryable => Types::BOOLEAN,
    }
}
