//! Counts the fields of a spec's error bodies.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::FieldClues;
use crate::model::catalog::{Field, FieldPath, Step, Types};
use crate::model::http::{MediaType, StatusKey};
use crate::model::spec::{Shape, Spec, StatedValue};

const DEEPEST: usize = 3;
/// An envelope is small, so more of a schema than this need not be seen.
const MOST_FIELDS: usize = 64;
const MOST_VALUES: usize = 64;
const MOST_FAMILIES: usize = 8;

#[derive(Clone, Debug)]
pub struct SeenField {
    types: Option<Types>,
    is_required: bool,
    is_closed: bool,
    has_fields: bool,
    values: Vec<String>,
}

impl SeenField {
    fn is_container(&self) -> bool {
        self.has_fields
            || self
                .types
                .is_some_and(|types| types.common(Types::OBJECT.with(Types::ARRAY)) != Types::NONE)
    }
}

/// One schema under one media type, and how often it is used.
#[derive(Clone, Debug, Default)]
pub struct Sighting {
    fields: IndexMap<FieldPath, SeenField, FxBuildHasher>,
    media_type: Option<MediaType>,
    uses: usize,
    keys: IndexSet<StatusKey>,
    paths: IndexSet<String>,
}

impl Sighting {
    pub fn field(&self, path: &FieldPath) -> Option<&SeenField> {
        self.fields.get(path)
    }

    fn is_oauth(&self) -> bool {
        ["error", "error_description"].iter().all(|name| {
            self.field(&FieldPath::default().join(Step::Key((*name).into())))
                .is_some_and(|field| field.types != Some(Types::OBJECT))
        })
    }
}

pub struct FieldStats(Vec<Sighting>);

impl FieldStats {
    /// Some generators repeat the success body under every status. Those bodies count only if there are no others.
    pub fn take<'a>(specs: &[&'a Spec<'a>]) -> Self {
        Some(Self::count(specs, false))
            .filter(|census| !census.0.is_empty())
            .unwrap_or_else(|| Self::count(specs, true))
    }

    fn count<'a>(specs: &[&'a Spec<'a>], with_repeats: bool) -> Self {
        let mut sightings: IndexMap<(usize, Shape, &MediaType), Sighting, FxBuildHasher> =
            IndexMap::default();
        for (number, spec) in specs.iter().enumerate() {
            let mut responses_seen = vec![false; spec.responses.len()];
            for declared in spec
                .declared
                .iter()
                .filter(|declared| spec.operations[declared.operation].method.as_str() != "HEAD")
            {
                let bodies = spec.responses[declared.response]
                    .media
                    .iter()
                    .filter_map(|media| Some((media, media.schema?)));
                let Some((media, (schema, shape))) =
                    bodies.min_by_key(|(media, _)| !media.media_type.admits_json())
                else {
                    continue;
                };
                // A body that is not JSON counts, but has no fields to offer.
                let shape = if media.media_type.admits_json() {
                    shape
                } else {
                    Shape::ABSENT
                };
                if spec.shapes.facts(shape).is_unknown
                    || (!with_repeats && spec.operations[declared.operation].succeeds_with(schema))
                {
                    continue;
                }
                let sighting = sightings
                    .entry((number, shape, &media.media_type))
                    .or_insert_with(|| Sighting {
                        media_type: Some(media.media_type.clone()),
                        ..sight(spec, shape)
                    });
                sighting.uses += 1;
                sighting.keys.insert(declared.status);
                if sighting.is_oauth() {
                    sighting
                        .paths
                        .insert(spec.operations[declared.operation].path.to_owned());
                }
                if !std::mem::replace(&mut responses_seen[declared.response.index()], true) {
                    media
                        .examples
                        .iter()
                        .for_each(|example| note_example(sighting, *example, &[]));
                }
            }
        }
        Self(sightings.into_values().collect())
    }

    pub fn weight(&self, test: impl Fn(&Sighting) -> bool) -> usize {
        self.0
            .iter()
            .filter(|body| test(body))
            .map(|body| body.uses)
            .sum()
    }

    /// The most bodies that share most of one body's top-level fields, not counting those that few others have.
    pub fn largest_family(mut self) -> Self {
        let mut weights: IndexMap<Vec<(&FieldPath, bool)>, usize, FxBuildHasher> =
            IndexMap::default();
        for body in &self.0 {
            let mut tops: Vec<_> = body
                .fields
                .iter()
                .filter(|(path, _)| path.steps().len() == 1)
                .map(|(path, field)| (path, field.is_container()))
                .collect();
            tops.sort();
            *weights.entry(tops).or_default() += body.uses;
        }
        weights.sort_by(|_, a, _, b| b.cmp(a));
        let has = |body: &Sighting, (path, is_container): &(FieldPath, bool)| {
            body.field(path)
                .is_some_and(|field| field.is_container() == *is_container)
        };
        let core_of = |tops: &Vec<(&FieldPath, bool)>| {
            let shares: Vec<_> = tops
                .iter()
                .map(|(path, is_container)| ((*path).clone(), *is_container))
                .map(|top| (self.weight(|body| has(body, &top)), top))
                .collect();
            let most = shares.iter().map(|(share, _)| *share).max().unwrap_or(0);
            shares
                .into_iter()
                .filter(|(share, _)| share * 2 > most)
                .map(|(_, top)| top)
                .collect::<Vec<_>>()
        };
        let belongs = |body: &Sighting, core: &[(FieldPath, bool)]| {
            core.iter().filter(|top| has(body, top)).count() * 2 > core.len()
        };
        let cores: Vec<_> = weights.keys().take(MOST_FAMILIES).map(core_of).collect();
        let core = cores
            .into_iter()
            .rev()
            .max_by_key(|core| self.weight(|body| belongs(body, core)))
            .unwrap_or_default();
        self.0.retain(|body| belongs(body, &core));
        self
    }

    /// The paths that half of the bodies or more have, in the order of the commonest body.
    pub fn paths(&self) -> Vec<FieldPath> {
        let mut bodies: Vec<&Sighting> = self.0.iter().collect();
        bodies.sort_by_key(|body| std::cmp::Reverse(body.uses));
        let mut weights: IndexMap<&FieldPath, usize, FxBuildHasher> = IndexMap::default();
        for body in bodies {
            body.fields
                .keys()
                .for_each(|path| *weights.entry(path).or_default() += body.uses);
        }
        let total = self.weight(|_| true);
        weights
            .into_iter()
            .filter(|(_, weight)| weight * 2 >= total)
            .map(|(path, _)| path.clone())
            .collect()
    }

    pub fn oauth_paths(&self) -> Vec<String> {
        let is_token_endpoint = |path: &&String| {
            ["oauth", "token", "authorize", "oidc"]
                .iter()
                .any(|word| path.to_lowercase().contains(word))
        };
        self.0
            .iter()
            .flat_map(|body| &body.paths)
            .filter(is_token_endpoint)
            .cloned()
            .collect::<IndexSet<_>>()
            .into_iter()
            .collect()
    }

    pub fn common_media_type(&self, size: usize) -> Option<MediaType> {
        let candidates: IndexSet<_> = self
            .0
            .iter()
            .filter_map(|body| body.media_type.as_ref())
            .filter(|media_type| !media_type.as_str().contains('*'))
            .collect();
        candidates
            .into_iter()
            .find(|media_type| {
                self.weight(|body| body.media_type.as_ref() == Some(media_type)) * 3 >= size * 2
            })
            .cloned()
    }

    /// The field as two thirds of the bodies have it, if they do.
    pub fn common_field(&self, path: FieldPath, size: usize) -> Option<(Field, FieldClues)> {
        let seen: Vec<(&Sighting, &SeenField)> = self
            .0
            .iter()
            .filter_map(|body| Some((body, body.field(&path)?)))
            .collect();
        let is_usual = |test: &dyn Fn(&SeenField) -> bool| {
            seen.iter()
                .filter(|(_, field)| test(field))
                .map(|(body, _)| body.uses)
                .sum::<usize>()
                * 3
                >= size * 2
        };
        let candidates: IndexSet<Types> =
            seen.iter().filter_map(|(_, field)| field.types).collect();
        let is_required = is_usual(&|field| field.is_required);
        let usual = candidates
            .iter()
            .copied()
            .find(|types| is_usual(&|field| field.types.is_none_or(|own| own == *types)));
        let widest = candidates
            .iter()
            .copied()
            .reduce(Types::with)
            .filter(|types| !is_required || !types.includes(Types::NULL));
        let types = usual
            .or(widest.map(|types| types.without(Types::NULL)))
            .filter(|types| *types != Types::NULL && *types != Types::NONE);
        let values: IndexSet<String> = seen
            .iter()
            .flat_map(|(_, field)| field.values.iter().cloned())
            .collect();
        let is_constant = values.len() == 1
            && is_usual(&|field| field.is_closed)
            && seen
                .iter()
                .flat_map(|(body, _)| &body.keys)
                .collect::<IndexSet<_>>()
                .len()
                > 1;
        let clues = FieldClues {
            values: values.into_iter().collect(),
            is_constant,
        };
        is_usual(&|_| true).then(|| {
            (
                Field::new(path.clone(), types.unwrap_or(Types::ANY), is_required),
                clues,
            )
        })
    }
}

fn sight<'a>(spec: &'a Spec<'a>, shape: Shape) -> Sighting {
    let (shapes, mut sighting) = (&spec.shapes, Sighting::default());
    let mut containers = std::collections::VecDeque::from([(FieldPath::default(), shape)]);
    let mut examples = Vec::new();
    while let Some((above, container)) = containers.pop_front() {
        examples.extend(
            shapes
                .facts(container)
                .examples
                .iter()
                .map(|example| (above.clone(), *example)),
        );
        for step in shapes
            .steps(container)
            .into_iter()
            .take(MOST_FIELDS.saturating_sub(sighting.fields.len()))
        {
            let (child, path) = (shapes.child(container, &step), above.join(step.clone()));
            let facts = shapes.facts(child);
            if !facts.is_declared {
                continue;
            }
            let values = facts
                .values
                .iter()
                .chain(facts.examples.iter())
                .filter_map(|value| value.scalar())
                .take(MOST_VALUES)
                .map(str::to_owned)
                .collect();
            sighting.fields.insert(
                path.clone(),
                SeenField {
                    types: facts.types,
                    is_required: shapes.requires(container, &step),
                    is_closed: facts.is_closed,
                    has_fields: facts.types.is_none() && !shapes.steps(child).is_empty(),
                    values,
                },
            );
            containers.extend((path.steps().len() < DEEPEST).then_some((path, child)));
        }
    }
    for (above, example) in examples.into_iter().take(MOST_VALUES) {
        note_example(
            &mut sighting,
            StatedValue::example(spec.resolver, example),
            above.steps(),
        );
    }
    sighting
}

fn note_example(sighting: &mut Sighting, example: StatedValue<'_>, above: &[Step]) {
    for (path, field) in sighting
        .fields
        .iter_mut()
        .filter(|(_, field)| field.values.len() < MOST_VALUES)
    {
        let values = path
            .steps()
            .strip_prefix(above)
            .into_iter()
            .flat_map(|rest| example.values_at(rest))
            .filter_map(|stated| stated.value.scalar());
        for value in values.take(MOST_VALUES) {
            if !field.values.iter().any(|known| known == value) {
                field.values.push(value.to_owned());
            }
        }
    }
}
