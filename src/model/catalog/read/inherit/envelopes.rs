//! Adds a file's `envelope` to the inherited one. Every body that the result accepts must be one
//! that the base accepts too.

use super::replace_if_given;
use crate::model::catalog::contents::Catalog;
use crate::model::catalog::envelope::{Envelope, FieldRole};
use crate::model::catalog::field::Field;
use crate::model::config::ConfigReader;
use crate::model::http::MediaType;
use crate::text::syntax::Node;
use crate::text::words::quote;

const HELP: &str = "A catalog may add to the inherited envelope, but not take from it. Leave this \
                    out, or change the base. For a framework's own bodies, use `other_envelope`.";

/// `written` is the value of `envelope`, from which `added` was read.
pub fn add_envelopes(
    reader: &mut ConfigReader,
    catalog: &mut Catalog,
    added: Vec<Envelope>,
    written: Node<'_>,
) {
    if catalog.envelopes.is_empty() {
        catalog.envelopes = added;
        return;
    }
    for (own, node) in added.iter().zip(written.one_or_many()) {
        let mut addition = Addition { reader, own, node };
        match counterpart(&mut catalog.envelopes, own) {
            Some(inherited) => addition.add_to(inherited),
            None => {
                let media_types = Envelope::describe_media_types(&catalog.envelopes);
                let place = node.get("media_type").unwrap_or(node);
                addition.reject(place, &format!("a body must be {media_types}"));
            }
        }
    }
}

/// The inherited envelope that has the same media types, or else the first that takes them all.
fn counterpart<'e>(inherited: &'e mut [Envelope], own: &Envelope) -> Option<&'e mut Envelope> {
    let has_same = |envelope: &Envelope| envelope.media_types == own.media_types;
    let takes_all = |envelope: &Envelope| {
        let mut media_types = own.media_types.iter();
        media_types.all(|media_type| takes_whole(envelope, media_type))
    };
    let same = inherited.iter().position(has_same);
    let position = same.or_else(|| inherited.iter().position(takes_all))?;
    inherited.get_mut(position)
}

/// A wildcard that the envelope only overlaps would let other bodies in.
fn takes_whole(envelope: &Envelope, media_type: &MediaType) -> bool {
    if media_type.as_str().contains('*') {
        envelope.media_types.contains(media_type)
    } else {
        envelope.accepts(media_type)
    }
}

/// One envelope of the file.
struct Addition<'a> {
    reader: &'a mut ConfigReader,
    own: &'a Envelope,
    node: Node<'a>,
}

impl Addition<'_> {
    fn add_to(&mut self, envelope: &mut Envelope) {
        if !self.own.media_types.is_empty() {
            envelope.media_types.clone_from(&self.own.media_types);
        }
        self.add_slug_format(envelope);
        for role in FieldRole::ALL {
            self.add_role(envelope, role);
        }
        for field in &self.own.fields {
            self.add_field(envelope, field);
        }
    }

    /// The format is still open if the base has no slug field.
    fn add_slug_format(&mut self, envelope: &mut Envelope) {
        let Some(written) = self.node.get_non_null("slug_format") else {
            return;
        };
        if envelope.path_of(FieldRole::Slug).is_none() {
            envelope.slug_format = self.own.slug_format.clone();
        } else if envelope.slug_format != self.own.slug_format {
            self.reject(written, "slugs are written in another way");
        }
    }

    fn add_role(&mut self, envelope: &mut Envelope, role: FieldRole) {
        let own = self.own.path_of(role);
        let written = self.node.get(role.key());
        let Some(inherited) = envelope.path_of(role) else {
            envelope.role_paths[role] = own.cloned();
            return;
        };
        let is_given = own.is_some() || written.is_some();
        if is_given && own != Some(inherited) {
            let inherited = format!("`{}` is {}", role.key(), quote(inherited.to_string()));
            self.reject(written.unwrap_or(self.node), &inherited);
        }
    }

    fn add_field(&mut self, envelope: &mut Envelope, own: &Field) {
        let mut fields = envelope.fields.iter_mut();
        let Some(field) = fields.find(|field| field.path == own.path) else {
            envelope.fields.push(own.clone());
            return;
        };
        let Some(requirement) = dropped_requirement(field, own) else {
            narrow(field, own);
            return;
        };
        // A preset that both name asks for less than the base may have made of it.
        if !own.from_preset {
            let name = quote(own.path.to_string());
            let place = own.place.node_in(self.node.document);
            self.reject(place.unwrap_or(self.node), &format!("{name} {requirement}"));
        }
    }

    /// `inherited` says what the base asks for.
    fn reject(&mut self, place: Node<'_>, inherited: &str) {
        let cause = format!("this weakens the inherited envelope, in which {inherited}");
        self.reader.reject(place, cause, HELP);
    }
}

/// What the inherited field asks for and the other does not.
fn dropped_requirement(inherited: &Field, own: &Field) -> Option<String> {
    if inherited.required && !own.required {
        return Some("is required".to_owned());
    }
    if !inherited.accepted_types().includes(own.types) {
        return Some(format!("has the type `{}`", inherited.types));
    }
    if inherited.values.is_empty() {
        return None;
    }
    let mut values = own.values.iter();
    let other = values.find(|value| !inherited.values.contains(value))?;
    Some(format!("cannot be {}", quote(other)))
}

/// A field that is only repeated keeps its place in the base.
fn narrow(field: &mut Field, own: &Field) {
    let has_fewer_values = !own.values.is_empty() && own.values != field.values;
    if has_fewer_values {
        field.values.clone_from(&own.values);
    }
    if has_fewer_values || field.required != own.required || field.types != own.types {
        field.required = own.required;
        field.types = own.types;
        field.from_preset = own.from_preset;
        field.place = own.place;
    }
    replace_if_given(&mut field.description, own.description.clone());
}
