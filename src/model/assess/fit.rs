//! How a schema falls short of a list of fields.

use crate::model::catalog::{CatalogPlace, Envelope, Field, FieldRole, Step, Types};
use crate::model::spec::{MissingField, Problem, Shape, Shapes};
use crate::text::syntax::Node;
use crate::text::words::{quote, quoted_list};

#[derive(Clone, Debug)]
pub enum MismatchKind<'a> {
    Missing(MissingField<'a>),
    Type {
        found: Types,
        wanted: Types,
    },
    /// The container so many steps down its path may be null.
    NullAbove(usize),
    /// Values that the catalog's `enum` lacks.
    Values(Vec<&'a str>),
}

#[derive(Clone, Debug)]
pub struct SchemaMismatch<'a> {
    /// `None` for the body itself.
    pub field: Option<&'a Field>,
    pub kind: MismatchKind<'a>,
    /// The schema that is at fault, and the very node within it.
    pub home: Node<'a>,
    pub at: Node<'a>,
    /// The place that leads to that schema, if the schema is an altogether different one.
    pub foreign_site: Option<Node<'a>>,
}

impl SchemaMismatch<'_> {
    pub fn subject(&self) -> String {
        self.field
            .map_or("body".to_owned(), |field| field.path.to_string())
    }

    pub fn mark(&self) -> Option<CatalogPlace> {
        self.field.map(|field| field.place)
    }

    /// Completes "the schema …".
    pub fn describe(mismatches: &[&Self]) -> String {
        let mut missing: Vec<String> = Vec::new();
        let mut others: Vec<String> = Vec::new();
        for mismatch in mismatches {
            let name = quote(mismatch.subject());
            let (list, text) = match (&mismatch.kind, mismatch.field) {
                (MismatchKind::Missing(_), _) => (&mut missing, name),
                (MismatchKind::Type { found, wanted }, None) => {
                    (&mut others, format!("has the type {found}, not {wanted}"))
                }
                (MismatchKind::Type { found, wanted }, _) => (
                    &mut others,
                    format!("types {name} as {found}, not {wanted}"),
                ),
                (MismatchKind::NullAbove(length), field) => (
                    &mut others,
                    format!(
                        "lets {} be null",
                        field
                            .map(|field| quote(field.path.prefix(*length)))
                            .unwrap_or(name)
                    ),
                ),
                (MismatchKind::Values(values), _) => (
                    &mut others,
                    format!(
                        "lets {name} be {}, which the catalog does not",
                        quoted_list(values, "or")
                    ),
                ),
            };
            if !list.contains(&text) {
                list.push(text);
            }
        }
        let lacks = (!missing.is_empty())
            .then(|| format!("lacks {}", crate::text::words::list(missing, "and")));
        lacks
            .into_iter()
            .chain(others.into_iter().take(6))
            .collect::<Vec<_>>()
            .join(", and ")
    }
}

/// A field that is declared and not required.
#[derive(Clone, Debug)]
pub struct NotRequired<'a> {
    pub field: &'a Field,
    /// How many steps of the field's path lead to it: a required field makes its containers required too.
    pub length: usize,
    pub home: Node<'a>,
}

#[derive(Debug, Default)]
pub struct SchemaFit<'a> {
    pub mismatches: Vec<SchemaMismatch<'a>>,
    pub not_required: Vec<NotRequired<'a>>,
    pub problems: Vec<Problem<'a>>,
    /// Whether so much is missing that the body is no envelope at all.
    pub is_other_schema: bool,
    pub(super) depends_on_site: bool,
}

impl<'a> SchemaFit<'a> {
    pub(super) fn of(
        shapes: &Shapes<'a>,
        shape: Shape,
        site: Node<'a>,
        envelope: &'a Envelope,
    ) -> Self {
        let mut fit = Self::default();
        let paths: Vec<&[Step]> = envelope
            .fields
            .iter()
            .map(|field| field.path.steps())
            .collect();
        for path in paths
            .iter()
            .copied()
            .chain(
                envelope
                    .role_paths
                    .values()
                    .flatten()
                    .map(|path| path.steps()),
            )
            .chain([&[][..]])
        {
            fit.problems.extend(problems_along(shapes, shape, path));
        }
        let wanted = envelope.body_type();
        if let Some(found) = shapes
            .facts(shape)
            .types
            .filter(|found| found.common(wanted) == Types::NONE)
        {
            let kind = MismatchKind::Type { found, wanted };
            fit.mismatches.push(SchemaMismatch {
                field: None,
                kind,
                home: site,
                at: site,
                foreign_site: Some(site),
            });
            return Self {
                is_other_schema: true,
                depends_on_site: true,
                ..fit
            };
        }
        let is_declared = |steps: &[Step]| shapes.facts_at(shape, steps).is_declared_somewhere;
        let due: Vec<&Field> = envelope
            .fields
            .iter()
            .filter(|field| optional_containers(envelope, field).all(is_declared))
            .collect();
        fit.mismatches = due
            .iter()
            .flat_map(|field| field_mismatches(shapes, (shape, 0), site, field, &paths))
            .collect();
        let required: Vec<&Field> = due.into_iter().filter(|field| field.required).collect();
        fit.find_foreign_sites(&required);
        fit.mismatches.extend(
            required
                .iter()
                .find_map(|field| nullable_container(shapes, shape, envelope, field)),
        );
        let absent: Vec<_> = required
            .iter()
            .filter(|field| !is_declared(field.path.steps()))
            .collect();
        fit.is_other_schema = absent.len() * 2 > required.len()
            || absent
                .iter()
                .any(|field| Some(&field.path) == envelope.path_of(FieldRole::Slug));
        fit.depends_on_site = fit
            .mismatches
            .iter()
            .any(|mismatch| mismatch.foreign_site == Some(site) || mismatch.at == site);
        if !fit.is_other_schema {
            fit.find_lax_fields(shapes, shape, envelope, &required);
        }
        fit
    }

    pub(super) fn badness(&self) -> (bool, usize, usize) {
        (
            self.is_other_schema,
            self.mismatches.len(),
            self.not_required.len(),
        )
    }

    /// A schema that lacks most of what is due at its level is not a flawed envelope, but something else.
    fn find_foreign_sites(&mut self, required: &[&Field]) {
        let gap_of = |mismatch: &SchemaMismatch<'a>| {
            if let MismatchKind::Missing(gap) = mismatch.kind {
                Some((gap.used_at, gap.depth))
            } else {
                None
            }
        };
        let mut missing: rustc_hash::FxHashMap<_, usize> = rustc_hash::FxHashMap::default();
        self.mismatches
            .iter()
            .filter_map(gap_of)
            .for_each(|gap| *missing.entry(gap).or_default() += 1);
        for mismatch in &mut self.mismatches {
            let Some(((site, depth), field)) = gap_of(mismatch).zip(mismatch.field) else {
                continue;
            };
            let due = required
                .iter()
                .filter(|other| {
                    other.path.steps().len() > depth
                        && other.path.steps()[..depth] == field.path.steps()[..depth]
                })
                .count();
            mismatch.foreign_site = (missing[&(site, depth)] * 2 > due).then_some(site);
        }
        let foreign: rustc_hash::FxHashMap<Node<'a>, Node<'a>> = self
            .mismatches
            .iter()
            .filter_map(|mismatch| Some((mismatch.home, mismatch.foreign_site?)))
            .collect();
        self.mismatches.retain(|mismatch| {
            mismatch.foreign_site.is_some()
                || !foreign.contains_key(&mismatch.home)
                || gap_of(mismatch).is_some()
        });
    }

    fn find_lax_fields(
        &mut self,
        shapes: &Shapes<'a>,
        shape: Shape,
        envelope: &Envelope,
        required: &[&'a Field],
    ) {
        let mut seen = Vec::new();
        for &field in required {
            for length in 1..=field.path.steps().len() {
                let (path, above) = (
                    &field.path.steps()[..length],
                    &field.path.steps()[..length - 1],
                );
                if seen.contains(&path)
                    || optional_containers(envelope, field).any(|optional| optional == path)
                {
                    continue;
                }
                seen.push(path);
                let fellows: Vec<Step> = required
                    .iter()
                    .filter_map(|other| other.path.steps().strip_prefix(above)?.first().cloned())
                    .collect();
                let homes = shapes.schemas_not_requiring(
                    shapes.walk(shape, above),
                    &path[length - 1],
                    &fellows,
                );
                self.not_required
                    .extend(homes.into_iter().map(|home| NotRequired {
                        field,
                        length,
                        home,
                    }));
            }
        }
    }
}

/// A required field is not always there if the object around it may be null, unless the catalog says so itself.
fn nullable_container<'a>(
    shapes: &Shapes<'a>,
    shape: Shape,
    envelope: &Envelope,
    field: &'a Field,
) -> Option<SchemaMismatch<'a>> {
    let path = field.path.steps();
    (1..path.len())
        .filter(|length| envelope.field(&field.path.prefix(*length)).is_none())
        .find_map(|length| {
            let is_nullable = |shape| {
                shapes
                    .facts(shape)
                    .types
                    .is_some_and(|types| types.includes(Types::NULL))
            };
            let above = Some(shapes.walk(shape, &path[..length - 1]))
                .filter(|above| is_nullable(shapes.child(*above, &path[length - 1])))?;
            let declared = shapes
                .declarations(above, &path[length - 1])
                .into_iter()
                .find(|declared| is_nullable(shapes.compile(declared.property)))?;
            Some(SchemaMismatch {
                field: Some(field),
                kind: MismatchKind::NullAbove(length),
                home: declared.schema,
                at: declared.property,
                foreign_site: None,
            })
        })
}

/// The optional fields that a field lies within. It is due only where they are.
pub(super) fn optional_containers<'e>(
    envelope: &'e Envelope,
    field: &'e Field,
) -> impl Iterator<Item = &'e [Step]> {
    let optional = envelope
        .fields
        .iter()
        .filter(|other| !other.required)
        .map(|other| other.path.steps());
    optional.filter(|path| {
        path.len() < field.path.steps().len() && field.path.steps().starts_with(path)
    })
}

pub(super) fn problems_along<'a>(
    shapes: &Shapes<'a>,
    shape: Shape,
    path: &[Step],
) -> Vec<Problem<'a>> {
    (0..=path.len())
        .flat_map(|length| shapes.facts_at(shape, &path[..length]).problems.clone())
        .collect()
}

/// The flaws of one field, in a shape that lies `taken` steps down its path.
pub fn field_mismatches<'a>(
    shapes: &Shapes<'a>,
    (shape, taken): (Shape, usize),
    site: Node<'a>,
    field: &'a Field,
    fellows: &[&[Step]],
) -> Vec<SchemaMismatch<'a>> {
    let path = &field.path.steps()[taken..];
    let Some((last, above)) = path.split_last() else {
        return Vec::new();
    };
    let mismatch = |kind, home, at| SchemaMismatch {
        field: Some(field),
        kind,
        home,
        at,
        foreign_site: None,
    };
    let facts = shapes.facts_at(shape, path);
    let mut mismatches = Vec::new();
    if field.required && !facts.is_declared {
        let fellows: Vec<&[Step]> = fellows
            .iter()
            .filter_map(|fellow| fellow.strip_prefix(&field.path.steps()[..taken]))
            .collect();
        mismatches.extend(
            shapes
                .missing_fields(shape, site, path, &fellows)
                .into_iter()
                .map(|gap| mismatch(MismatchKind::Missing(gap), gap.schema, gap.schema)),
        );
    }
    let blame = |is_at_fault: &dyn Fn(&crate::model::spec::SchemaFacts<'a>) -> bool| {
        let declarations = shapes.declarations(shapes.walk(shape, above), last);
        declarations
            .into_iter()
            .filter(|declared| is_at_fault(&shapes.facts(shapes.compile(declared.property))))
            .collect::<Vec<_>>()
    };
    if let Some(found) = facts.types {
        let too_wide = |types: Types| !field.accepted_types().includes(types);
        let lacks_null = field.types != Types::ANY
            && field.types.includes(Types::NULL)
            && !facts.mentions_null
            && !facts.is_closed;
        if too_wide(found) || lacks_null {
            for declared in
                blame(&|own| own.types.is_some_and(|types| lacks_null || too_wide(types)))
            {
                let found = shapes
                    .facts(shapes.compile(declared.property))
                    .types
                    .unwrap_or(found);
                let at = declared
                    .property
                    .get("type")
                    .filter(|at| at.parent() == Some(declared.property))
                    .unwrap_or(declared.property);
                mismatches.push(mismatch(
                    MismatchKind::Type {
                        found,
                        wanted: field.types,
                    },
                    declared.schema,
                    at,
                ));
            }
        }
    }
    let is_stray = |value: &&Node<'a>| {
        !field.values.is_empty() && !field.values.iter().any(|allowed| allowed == value.text())
    };
    let strays: Vec<Node<'a>> = facts.values.iter().filter(is_stray).copied().collect();
    if let Some(first) = strays.first() {
        let home = blame(&|own| own.values.contains(first))
            .first()
            .map_or(*first, |declared| declared.schema);
        mismatches.push(mismatch(
            MismatchKind::Values(strays.iter().map(|value| value.text()).collect()),
            home,
            *first,
        ));
    }
    mismatches
}

/// The outermost schema that holds this one inline: what a person thinks of as "the schema".
pub fn definition_of(schema: Node<'_>) -> Node<'_> {
    let holder = |node: &Node<'_>| node.key().map(|key| key.text().to_owned());
    let outer = |node: &Node<'_>| match (
        holder(node).as_deref(),
        node.parent().as_ref().and_then(holder).as_deref(),
    ) {
        (_, Some("properties" | "allOf")) => Some(2),
        (Some("items"), above) if !matches!(above, Some("schemas" | "definitions" | "$defs")) => {
            Some(1)
        }
        _ => None,
    };
    std::iter::successors(Some(schema), |node| {
        node.ancestors()
            .nth(outer(node).filter(|_| !node.is_aliased())?)
    })
    .last()
    .unwrap_or(schema)
}
