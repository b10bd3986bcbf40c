//! What a response says its status, title and retry fields hold.

use rustc_hash::FxHashMap;

use super::bodies::with_slugs;
use super::spread::Spread;
use super::{Assessment, Body, Case, Verdict};
use crate::model::catalog::{ErrorDef, FieldPath, Part};
use crate::model::spec::{Said, Shape};
use crate::text::syntax::Node;

/// "This part holds one of these values." It is contradicted only if none is right for any of the errors.
pub struct Saying<'a> {
    pub part: Part,
    /// Never empty.
    pub options: Vec<Said<'a>>,
    /// Empty where it is about the response as a whole.
    pub about: Vec<&'a ErrorDef>,
}

impl<'a> Saying<'a> {
    /// Where a finding about it stands.
    pub fn place(&self) -> Node<'a> {
        let first = self.options[0].at;
        first
            .parent()
            .filter(|list| self.options.len() > 1 && list.is_list())
            .unwrap_or(first)
    }
}

impl<'a> Assessment<'a> {
    pub(super) fn sayings(&self, case: &Case<'a>, spread: &Spread<'a>) -> Vec<Saying<'a>> {
        let mut sayings = Vec::new();
        if let Some(flag) = case
            .response
            .retryable
            .filter(|flag| flag.scalar().is_some())
        {
            let say = |about| Saying {
                part: Part::Retryable,
                options: vec![Said::plain(flag)],
                about,
            };
            sayings.extend(
                subjects(case, Part::Retryable)
                    .into_iter()
                    .map(|error| say(error.into_iter().collect())),
            );
        }
        for body in case
            .bodies
            .iter()
            .filter(|body| case.verdict == Verdict::Envelope && !body.reading.fit.is_foreign)
        {
            for (part, path) in Part::ALL[1..]
                .iter()
                .filter_map(|part| Some((*part, body.envelope.part(*part)?)))
            {
                self.read_schema(case, body, (part, path), spread, &mut sayings);
                let slug_path = body.envelope.part(Part::Slug).map(|path| &path.0[..]);
                let values = body
                    .media
                    .examples
                    .iter()
                    .flat_map(|example| with_slugs(*example, &path.0, slug_path));
                sayings.extend(
                    values
                        .filter_map(|(said, slug)| self.beside_slug(case, body, part, said, slug)),
                );
            }
        }
        sayings
    }

    /// A value in an example, which is about the error that the example names.
    fn beside_slug(
        &self,
        case: &Case<'a>,
        body: &Body<'a>,
        part: Part,
        said: Said<'a>,
        slug: Option<&str>,
    ) -> Option<Saying<'a>> {
        let slug =
            slug.filter(|slug| case.is_main && self.catalog.has_errors() && *slug != "about:blank");
        let error =
            slug.and_then(|slug| self.catalog.error(body.envelope.slug_format.extract(slug)?));
        let is_judged = match error {
            Some(error) if !error.fits(case.key) => {
                part == Part::Status && case.pairings().any(|(_, paired)| paired.mark == error.mark)
            }
            Some(_) => true,
            None => slug.is_none() || part == Part::Status,
        };
        is_judged.then(|| Saying {
            part,
            options: vec![said],
            about: error.into_iter().collect(),
        })
    }

    fn read_schema(
        &self,
        case: &Case<'a>,
        body: &Body<'a>,
        (part, path): (Part, &FieldPath),
        spread: &Spread<'a>,
        sayings: &mut Vec<Saying<'a>>,
    ) {
        let shapes = &self.spec.shapes;
        let offers = body.reading.offers[part as usize]
            .iter()
            .filter(|offer| !spread.is_illustration(body.envelope, part, offer.said));
        let offers: Vec<_> = offers.collect();
        if offers.is_empty() && shapes.facts_at(body.shape, &path.0).values.is_empty() {
            return;
        }
        // For each example, the errors whose branch of the schema has it.
        let mut illustrated: FxHashMap<Node<'a>, Vec<&'a ErrorDef>> = FxHashMap::default();
        for error in subjects(case, part) {
            let facts = shapes.facts(self.walk_for(body, error, path));
            if facts.is_closed && !facts.values.is_empty() {
                let options = facts.values.iter().copied().map(Said::plain).collect();
                sayings.push(Saying {
                    part,
                    options,
                    about: error.into_iter().collect(),
                });
            }
            if !facts.is_closed || facts.values.len() > 1 {
                facts
                    .examples
                    .iter()
                    .for_each(|example| illustrated.entry(*example).or_default().extend(error));
            }
        }
        let is_pinned = shapes.facts_at(body.shape, &path.0).is_closed;
        for offer in offers {
            if offer.depth == path.0.len() {
                sayings.extend(illustrated.get(&offer.example).map(|about| Saying {
                    part,
                    options: vec![offer.said],
                    about: about.clone(),
                }));
            } else if !is_pinned
                && offer.slug.is_none_or(|slug| {
                    case.namings()
                        .any(|naming| naming.pairs && naming.said.text() == slug)
                })
            {
                sayings.extend(self.beside_slug(case, body, part, offer.said, offer.slug));
            }
        }
    }

    /// Each value that the schema pins or an example shows beside a slug that the response pairs, with that slug as
    /// the body writes it. It needs no catalogued errors, so a catalog can be drafted from it.
    pub fn values_beside_slugs(&self, case: &Case<'a>) -> Vec<(&'a str, Part, Said<'a>)> {
        let (shapes, mut values) = (&self.spec.shapes, Vec::new());
        for (body, slug_path) in case
            .bodies
            .iter()
            .filter_map(|body| Some((body, &body.envelope.part(Part::Slug)?.0[..])))
        {
            for (part, path) in Part::ALL[1..]
                .iter()
                .filter_map(|part| Some((*part, &body.envelope.part(*part)?.0[..])))
            {
                let shown = body
                    .media
                    .examples
                    .iter()
                    .flat_map(|example| with_slugs(*example, path, Some(slug_path)));
                values.extend(shown.filter_map(|(said, slug)| Some((slug?, part, said))));
                for slug in body.reading.slugs.values.iter().map(|slug| slug.text()) {
                    let (shape, taken) = shapes.enter_where(body.shape, path, slug_path, slug);
                    let facts = shapes.facts_at(shape, &path[taken..]);
                    values.extend(
                        facts
                            .values
                            .iter()
                            .filter(|_| facts.is_closed)
                            .map(|value| (slug, part, Said::plain(*value))),
                    );
                }
            }
        }
        values
    }

    /// A field's shape in the alternatives that have this error's slug.
    fn walk_for(&self, body: &Body<'a>, error: Option<&ErrorDef>, path: &FieldPath) -> Shape {
        let (shape, taken) = self.enter_for(body, error, path);
        self.spec.shapes.walk(shape, &path.0[taken..])
    }

    /// Goes down `path` for as long as the slug's path does, keeping to the alternatives with this error's slug.
    pub fn enter_for(
        &self,
        body: &Body<'a>,
        error: Option<&ErrorDef>,
        path: &FieldPath,
    ) -> (Shape, usize) {
        match error.zip(body.envelope.part(Part::Slug)) {
            Some((error, slug_path)) => {
                let value = body.envelope.slug_format.apply(error.slug.as_str());
                self.spec
                    .shapes
                    .enter_where(body.shape, &path.0, &slug_path.0, &value)
            }
            None => (body.shape, 0),
        }
    }
}

/// Each carried error, or else `None` for the response as a whole. A response that names only wrong slugs has its
/// finding already, and only its status can still be judged.
fn subjects<'a>(case: &Case<'a>, part: Part) -> Vec<Option<&'a ErrorDef>> {
    match &case.carried[..] {
        [] if part != Part::Status
            && !case.is_open
            && case.namings().any(|naming| naming.error.is_some()) =>
        {
            Vec::new()
        }
        [] => vec![None],
        carried => carried.iter().copied().map(Some).collect(),
    }
}
