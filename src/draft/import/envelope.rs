//! Drafts the envelope from a page's sample bodies, or else from its list of fields.

use rustc_hash::FxHashSet;

use super::cells::{matches, pattern};
use super::{Block, Findings, Lined};
use crate::draft::document::Draft;
use crate::draft::infer::{
    FieldClues, assign_parts, drop_containers, keep_envelope_fields, preset_for,
};
use crate::model::catalog::{
    Envelope, Field, FieldPath, FieldRole, SlugFormat, Step, Types, values_at,
};
use crate::model::http::{MediaType, Status};
use crate::text::source::Source;
use crate::text::syntax::{Document, Node};

const DEEPEST: usize = 3;

/// Samples have comments and trailing commas, which YAML's flow style forgives.
fn samples(blocks: &[Lined<Block>]) -> Vec<Document> {
    let parse = |code: &str| {
        let lines = code
            [code.find('{')?..=code.rfind('}').filter(|end| Some(*end) > code.find('{'))?]
            .lines();
        let text: Vec<&str> = lines
            .map(|line| line.split(" // ").next().unwrap_or(line))
            .filter(|line| !matches!(line.trim(), "..." | "…"))
            .collect();
        Document::parse(Source::detached(text.join("\n")))
            .ok()
            .filter(|document| document.root().is_map() && code.contains("\":"))
    };
    blocks
        .iter()
        .filter_map(|(_, block)| {
            if let Block::Code(code) = block {
                parse(code)
            } else {
                None
            }
        })
        .take(1000)
        .collect()
}

fn fields_of(sample: &Document) -> Vec<(FieldPath, Node<'_>)> {
    let (mut fields, mut pending) = (Vec::new(), vec![(FieldPath::default(), sample.root())]);
    while let Some((path, value)) = pending.pop().filter(|_| fields.len() < 200) {
        let named = value
            .entries()
            .filter(|(key, _)| !key.text().is_empty())
            .take(64)
            .map(|(key, value)| (Step::Key(key.text().into()), value));
        let within = named
            .chain(value.items().take(1).map(|item| (Step::Items, item)))
            .filter(|_| path.steps().len() < DEEPEST);
        pending.extend(
            within
                .map(|(step, value)| (path.join(step), value))
                .collect::<Vec<_>>()
                .into_iter()
                .rev(),
        );
        fields.extend((!path.steps().is_empty()).then_some((path, value)));
    }
    fields
}

pub fn sample_keys(blocks: &[Lined<Block>]) -> FxHashSet<String> {
    samples(blocks)
        .iter()
        .flat_map(fields_of)
        .map(|(path, _)| path.name().to_owned())
        .collect()
}

/// Returns whether a sample showed the envelope. Slugs that are URLs lose the part that they share.
pub fn draft(blocks: &[Lined<Block>], found: &mut Findings) -> (Draft, bool) {
    let mut envelope = Envelope {
        slug_format: shorten_urls(found),
        ..Envelope::default()
    };
    let samples = samples(blocks);
    let slugs: FxHashSet<&str> = found
        .entries
        .iter()
        .map(|entry| entry.slug.as_str())
        .collect();
    let slug_in = |value: Node<'_>| {
        value
            .scalar()
            .map(|text| &text[prefix_length(text, &slugs)..])
            .filter(|slug| slugs.contains(slug))
            .map(str::to_owned)
    };
    let shown = samples.iter().find_map(|sample| {
        fields_of(sample)
            .into_iter()
            .find(|(_, value)| slug_in(*value).is_some())
    });
    let is_error = |sample: &&Document| match &shown {
        Some((path, _)) => !values_at(sample.root(), path.steps()).is_empty(),
        None => fields_of(sample).iter().any(|(path, _)| {
            ["error", "errors", "code", "message", "detail"].contains(&path.name())
        }),
    };
    let bodies: Vec<&Document> = samples.iter().filter(is_error).collect();
    let mut fields = if bodies.is_empty() {
        listed_fields(blocks, found)
    } else {
        sampled_fields(&bodies, found)
    };
    envelope.role_paths = assign_parts(&fields);
    if let Some((path, value)) = &shown {
        envelope
            .role_paths
            .values_mut()
            .for_each(|part| _ = part.take_if(|other| other == path));
        envelope.role_paths[FieldRole::Slug] = Some(path.clone());
        envelope.slug_format.prefix =
            value.text()[..prefix_length(value.text(), &slugs)].to_owned();
    }
    keep_envelope_fields(&mut fields, envelope.path_of(FieldRole::Slug));
    envelope.fields = fields.into_iter().map(|(field, _)| field).collect();
    drop_containers(&mut envelope.fields);
    let named = ["application/problem+json", "application/vnd.api+json"]
        .into_iter()
        .find(|name| says(blocks, |text| text.contains(name)));
    envelope.media_types.extend(named.map(MediaType::new));
    envelope.preset = preset_for(&envelope);
    let part = |body: &'_ Document, part| {
        values_at(body.root(), envelope.path_of(part)?.steps())
            .first()
            .map(|value| (slug_in(*value), Status::parse(value.text())))
    };
    let paired: Vec<_> = bodies
        .iter()
        .filter_map(|body| {
            Some((
                part(body, FieldRole::Slug)?.0?,
                part(body, FieldRole::Status)?
                    .1
                    .filter(|status| status.is_error())?,
            ))
        })
        .collect();
    for (slug, status) in paired {
        let allows_any_slug = found
            .entries
            .iter()
            .all(|entry| entry.slug != slug || entry.error.statuses.is_empty());
        found
            .entries
            .iter_mut()
            .filter(|entry| allows_any_slug && entry.slug == slug)
            .for_each(|entry| entry.error.statuses = vec![status]);
    }
    let remark = match (bodies.is_empty(), envelope.fields.is_empty()) {
        (false, _) => "From the page's sample. Guess: which fields are optional, marked `?`.",
        (true, false) => {
            "Guess, from the page's list of fields: check where each stands in the body."
        }
        (true, true) => {
            "Guess: no body was shown. Describe yours here, or run `errlint init` with a spec too."
        }
    };
    if envelope.fields.is_empty() {
        envelope.fields = ["code", "message"]
            .iter()
            .filter_map(|name| Some(Field::new(FieldPath::parse(name)?, Types::STRING, true)))
            .collect();
        envelope.role_paths[FieldRole::Slug] = FieldPath::parse("code");
    }
    (
        Draft {
            envelope,
            envelope_remarks: vec![remark.to_owned()],
            ..Draft::default()
        },
        !bodies.is_empty(),
    )
}

fn says(blocks: &[Lined<Block>], test: impl Fn(&str) -> bool) -> bool {
    blocks
        .iter()
        .any(|(_, block)| matches!(block, Block::Paragraph(text) | Block::Item(text) | Block::Code(text) if test(text)))
}

/// How much of a value stands before the slug that it ends in.
fn prefix_length(value: &str, slugs: &FxHashSet<&str>) -> usize {
    let starts = value
        .match_indices(['#', '/', ':', '-'])
        .map(|(at, _)| at + 1);
    [0].into_iter()
        .chain(starts)
        .find(|start| slugs.contains(&value[*start..]) && !value[..*start].contains(' '))
        .unwrap_or(0)
}

fn shorten_urls(found: &mut Findings) -> SlugFormat {
    let first = found
        .entries
        .first()
        .map(|entry| entry.slug.clone())
        .filter(|slug| slug.contains("://") || slug.starts_with('/'))
        .unwrap_or_default();
    let prefixes = first
        .rmatch_indices(['#', '/'])
        .map(|(at, _)| &first[..=at]);
    let prefix = prefixes
        .into_iter()
        .find(|prefix| {
            found
                .entries
                .iter()
                .all(|entry| entry.slug.len() > prefix.len() && entry.slug.starts_with(prefix))
        })
        .unwrap_or_default();
    found
        .entries
        .iter_mut()
        .for_each(|entry| _ = entry.slug.drain(..prefix.len()));
    SlugFormat {
        prefix: prefix.to_owned(),
        suffix: String::new(),
    }
}

fn is_optional(description: &str) -> bool {
    pattern!(
        OPTIONAL,
        r"(?i)optional|\bonly\b|(when|if) (present|applicable|available)|present (on|for|when|if)|may be (absent|omitted)|\bon (a )?[45]\d\d|^no\b"
    );
    matches(&OPTIONAL, description) && !description.to_lowercase().contains("always")
}

fn described<'f>(found: &'f Findings, path: &FieldPath) -> Option<&'f str> {
    found
        .fields
        .get(&path.to_string())
        .or_else(|| found.fields.get(path.name()))
        .map(String::as_str)
}

/// The type that a row of a table of fields gives.
fn stated_types(description: &str) -> Option<Types> {
    let of_cell = |cell: &str| {
        let words: Vec<&str> = cell
            .split(|c: char| !c.is_alphabetic())
            .filter(|word| !matches!(*word, "" | "or"))
            .collect();
        words
            .iter()
            .map(|word| Types::named(&word.to_lowercase()))
            .collect::<Option<Vec<_>>>()?
            .into_iter()
            .reduce(Types::with)
    };
    description.split(" | ").find_map(of_cell)
}

/// The fields that every sample has. The others belong to single errors.
fn sampled_fields(bodies: &[&Document], found: &Findings) -> Vec<(Field, FieldClues)> {
    let common = fields_of(bodies[0]).into_iter().filter_map(|(path, _)| {
        let values: Vec<Node<'_>> = bodies
            .iter()
            .map(|body| values_at(body.root(), path.steps()).first().copied())
            .collect::<Option<_>>()?;
        let description = described(found, &path).unwrap_or_default();
        let seen = values
            .iter()
            .map(|value| Types::of_value(*value))
            .fold(Types::NONE, Types::with);
        let types = stated_types(description).unwrap_or(if seen == Types::NULL {
            Types::ANY
        } else {
            seen
        });
        let clues = FieldClues {
            values: values
                .iter()
                .filter_map(|value| value.scalar())
                .map(str::to_owned)
                .collect(),
            is_constant: values.iter().all(|value| value.text() == "error"),
        };
        Some((Field::new(path, types, !is_optional(description)), clues))
    });
    common.collect()
}

fn listed_fields(blocks: &[Lined<Block>], found: &Findings) -> Vec<(Field, FieldClues)> {
    pattern!(WRAPPED, r#"["`]error["`] (key|object)"#);
    let is_wrapped = says(blocks, |text| matches(&WRAPPED, text))
        && !found.fields.keys().any(|name| name.starts_with("error"));
    let field = |(name, description): (&String, &String)| {
        let path = if is_wrapped && !description.contains("top-level") {
            format!("error.{name}")
        } else {
            name.clone()
        };
        let field = Field::new(
            FieldPath::parse(&path).filter(|_| !name.contains(' '))?,
            stated_types(description)?,
            !is_optional(description),
        );
        Some((field, FieldClues::default()))
    };
    found.fields.iter().filter_map(field).collect()
}
