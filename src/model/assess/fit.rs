//! How a schema falls short of a list of fields.

use crate::model::catalog::{Envelope, Field, Mark, Part, Step, Types};
use crate::model::spec::{Gap, Problem, Shape, Shapes};
use crate::text::syntax::Node;
use crate::text::words::{quote, quoted_list};

#[derive(Clone, Debug)]
pub enum FlawKind<'a> {
    Missing(Gap<'a>),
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
pub struct Flaw<'a> {
    /// `None` for the body itself.
    pub field: Option<&'a Field>,
    pub kind: FlawKind<'a>,
    /// The schema that is at fault, and the very node within it.
    pub home: Node<'a>,
    pub at: Node<'a>,
    /// The place that leads to that schema, if the schema is an altogether different one.
    pub foreign_site: Option<Node<'a>>,
}

impl Flaw<'_> {
    pub fn subject(&self) -> String {
        self.field
            .map_or("body".to_owned(), |field| field.path.to_string())
    }

    pub fn mark(&self) -> Option<Mark> {
        self.field.map(|field| field.mark)
    }

    /// Completes "the schema …".
    pub fn describe(flaws: &[&Self]) -> String {
        let mut missing: Vec<String> = Vec::new();
        let mut others: Vec<String> = Vec::new();
        for flaw in flaws {
            let name = quote(flaw.subject());
            let (list, text) = match (&flaw.kind, flaw.field) {
                (FlawKind::Missing(_), _) => (&mut missing, name),
                (FlawKind::Type { found, wanted }, None) => {
                    (&mut others, format!("has the type {found}, not {wanted}"))
                }
                (FlawKind::Type { found, wanted }, _) => (
                    &mut others,
                    format!("types {name} as {found}, not {wanted}"),
                ),
                (FlawKind::NullAbove(length), field) => (
                    &mut others,
                    format!(
                        "lets {} be null",
                        field
                            .map(|field| quote(field.path.prefix(*length)))
                            .unwrap_or(name)
                    ),
                ),
                (FlawKind::Values(values), _) => (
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
pub struct Lax<'a> {
    pub field: &'a Field,
    /// How many steps of the field's path lead to it: a required field makes its containers required too.
    pub length: usize,
    pub home: Node<'a>,
}

#[derive(Debug, Default)]
pub struct Fit<'a> {
    pub flaws: Vec<Flaw<'a>>,
    pub lax: Vec<Lax<'a>>,
    pub problems: Vec<Problem<'a>>,
    /// Whether so much is missing that the body is no envelope at all.
    pub is_foreign: bool,
    pub(super) depends_on_site: bool,
}

impl<'a> Fit<'a> {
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
            .map(|field| &field.path.0[..])
            .collect();
        for path in paths
            .iter()
            .copied()
            .chain(envelope.parts.iter().flatten().map(|path| &path.0[..]))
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
            let kind = FlawKind::Type { found, wanted };
            fit.flaws.push(Flaw {
                field: None,
                kind,
                home: site,
                at: site,
                foreign_site: Some(site),
            });
            return Self {
                is_foreign: true,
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
        fit.flaws = due
            .iter()
            .flat_map(|field| field_flaws(shapes, (shape, 0), site, field, &paths))
            .collect();
        let required: Vec<&Field> = due.into_iter().filter(|field| field.required).collect();
        fit.find_foreign_sites(&required);
        fit.flaws.extend(
            required
                .iter()
                .find_map(|field| nullable_container(shapes, shape, envelope, field)),
        );
        let absent: Vec<_> = required
            .iter()
            .filter(|field| !is_declared(&field.path.0))
            .collect();
        fit.is_foreign = absent.len() * 2 > required.len()
            || absent
                .iter()
                .any(|field| Some(&field.path) == envelope.part(Part::Slug));
        fit.depends_on_site = fit
            .flaws
            .iter()
            .any(|flaw| flaw.foreign_site == Some(site) || flaw.at == site);
        if !fit.is_foreign {
            fit.find_lax_fields(shapes, shape, envelope, &required);
        }
        fit
    }

    pub(super) fn badness(&self) -> (bool, usize, usize) {
        (self.is_foreign, self.flaws.len(), self.lax.len())
    }

    /// A schema that lacks most of what is due at its level is not a flawed envelope, but something else.
    fn find_foreign_sites(&mut self, required: &[&Field]) {
        let gap_of = |flaw: &Flaw<'a>| {
            if let FlawKind::Missing(gap) = flaw.kind {
                Some((gap.site, gap.depth))
            } else {
                None
            }
        };
        let mut missing: rustc_hash::FxHashMap<_, usize> = rustc_hash::FxHashMap::default();
        self.flaws
            .iter()
            .filter_map(gap_of)
            .for_each(|gap| *missing.entry(gap).or_default() += 1);
        for flaw in &mut self.flaws {
            let Some(((site, depth), field)) = gap_of(flaw).zip(flaw.field) else {
                continue;
            };
            let due = required
                .iter()
                .filter(|other| {
                    other.path.0.len() > depth && other.path.0[..depth] == field.path.0[..depth]
                })
                .count();
            flaw.foreign_site = (missing[&(site, depth)] * 2 > due).then_some(site);
        }
        let foreign: rustc_hash::FxHashMap<Node<'a>, Node<'a>> = self
            .flaws
            .iter()
            .filter_map(|flaw| Some((flaw.home, flaw.foreign_site?)))
            .collect();
        self.flaws.retain(|flaw| {
            flaw.foreign_site.is_some()
                || !foreign.contains_key(&flaw.home)
                || gap_of(flaw).is_some()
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
            for length in 1..=field.path.0.len() {
                let (path, above) = (&field.path.0[..length], &field.path.0[..length - 1]);
                if seen.contains(&path)
                    || optional_containers(envelope, field).any(|optional| optional == path)
                {
                    continue;
                }
                seen.push(path);
                let fellows: Vec<Step> = required
                    .iter()
                    .filter_map(|other| other.path.0.strip_prefix(above)?.first().cloned())
                    .collect();
                let homes =
                    shapes.lax_homes(shapes.walk(shape, above), &path[length - 1], &fellows);
                self.lax.extend(homes.into_iter().map(|home| Lax {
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
) -> Option<Flaw<'a>> {
    let path = &field.path.0;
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
            Some(Flaw {
                field: Some(field),
                kind: FlawKind::NullAbove(length),
                home: declared.home,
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
        .map(|other| &other.path.0[..]);
    optional.filter(|path| path.len() < field.path.0.len() && field.path.0.starts_with(path))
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
pub fn field_flaws<'a>(
    shapes: &Shapes<'a>,
    (shape, taken): (Shape, usize),
    site: Node<'a>,
    field: &'a Field,
    fellows: &[&[Step]],
) -> Vec<Flaw<'a>> {
    let path = &field.path.0[taken..];
    let Some((last, above)) = path.split_last() else {
        return Vec::new();
    };
    let flaw = |kind, home, at| Flaw {
        field: Some(field),
        kind,
        home,
        at,
        foreign_site: None,
    };
    let facts = shapes.facts_at(shape, path);
    let mut flaws = Vec::new();
    if field.required && !facts.is_declared {
        let fellows: Vec<&[Step]> = fellows
            .iter()
            .filter_map(|fellow| fellow.strip_prefix(&field.path.0[..taken]))
            .collect();
        flaws.extend(
            shapes
                .gaps(shape, site, path, &fellows)
                .into_iter()
                .map(|gap| flaw(FlawKind::Missing(gap), gap.home, gap.home)),
        );
    }
    let blame = |is_at_fault: &dyn Fn(&crate::model::spec::Facts<'a>) -> bool| {
        let declarations = shapes.declarations(shapes.walk(shape, above), last);
        declarations
            .into_iter()
            .filter(|declared| is_at_fault(&shapes.facts(shapes.compile(declared.property))))
            .collect::<Vec<_>>()
    };
    if let Some(found) = facts.types {
        let too_wide = |types: Types| !field.accepted().includes(types);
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
                flaws.push(flaw(
                    FlawKind::Type {
                        found,
                        wanted: field.types,
                    },
                    declared.home,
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
            .map_or(*first, |declared| declared.home);
        flaws.push(flaw(
            FlawKind::Values(strays.iter().map(|value| value.text()).collect()),
            home,
            *first,
        ));
    }
    flaws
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
