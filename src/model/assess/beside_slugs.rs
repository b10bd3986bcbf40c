//! The statuses, titles and retry flags that a spec shows beside its slugs.
//!
//! Unlike claims, these need no errors in the catalog, so a catalog can be drafted from them.

use super::assessment::Assessment;
use super::body::Body;
use super::examples::values_with_slugs;
use super::response_group::ResponseGroup;
use crate::model::catalog::{FieldRole, Step};
use crate::model::spec::StatedValue;

pub struct ValueBesideSlug<'a> {
    /// As the body writes it.
    pub slug: &'a str,
    pub role: FieldRole,
    pub stated: StatedValue<'a>,
}

impl<'a> Assessment<'a> {
    pub fn values_beside_slugs(&self, response: &ResponseGroup<'a>) -> Vec<ValueBesideSlug<'a>> {
        let mut values = Vec::new();
        for body in &response.bodies {
            let Some(slug_path) = body.envelope.path_of(FieldRole::Slug) else {
                continue;
            };
            for (role, path) in &body.envelope.role_paths {
                if let Some(path) = path
                    && role != FieldRole::Slug
                {
                    values.extend(shown_in_examples(
                        body,
                        role,
                        path.steps(),
                        slug_path.steps(),
                    ));
                    values.extend(self.allowed_by_schema(
                        body,
                        role,
                        path.steps(),
                        slug_path.steps(),
                    ));
                }
            }
        }
        values
    }

    /// What the `const` or `enum` of each slug's own branch allows.
    fn allowed_by_schema(
        &self,
        body: &Body<'a>,
        role: FieldRole,
        path: &[Step],
        slug_path: &[Step],
    ) -> Vec<ValueBesideSlug<'a>> {
        let shapes = &self.spec.shapes;
        let mut values = Vec::new();
        for slug in body.analysis.slugs.values.iter() {
            let slug = slug.text();
            let branch = shapes.narrow_along(body.shape, path, slug_path, slug);
            let facts = shapes.facts_at(branch.shape, &path[branch.depth..]);
            if !facts.is_closed {
                continue;
            }
            for value in facts.values.iter() {
                values.push(ValueBesideSlug {
                    slug,
                    role,
                    stated: StatedValue::of_node(*value),
                });
            }
        }
        values
    }
}

fn shown_in_examples<'a>(
    body: &Body<'a>,
    role: FieldRole,
    path: &[Step],
    slug_path: &[Step],
) -> Vec<ValueBesideSlug<'a>> {
    let mut values = Vec::new();
    for example in &body.media.examples {
        for found in values_with_slugs(*example, path, Some(slug_path)) {
            if let Some(slug) = found.slug {
                values.push(ValueBesideSlug {
                    slug: slug.text(),
                    role,
                    stated: found.stated,
                });
            }
        }
    }
    values
}
