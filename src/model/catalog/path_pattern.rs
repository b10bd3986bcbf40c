//! Patterns for the path of an operation, such as `/pets/{id}/**`.

/// The segment that stands for any number of segments. A single `*` stays within one.
const ANY_SEGMENTS: &str = "**";

#[derive(Clone, Debug)]
pub(super) struct PathPattern {
    /// With every `{parameter}` reduced to `{}`.
    segments: Vec<String>,
}

/// What a pattern's `{parameter}` is compared with.
#[derive(Clone, Copy, Debug)]
pub(super) enum PathKind {
    /// A spec's path, such as `/pets/{id}`. A parameter matches only a parameter.
    Template,
    /// A request's path, such as `/pets/7`. A parameter matches any value.
    Concrete,
}

impl PathPattern {
    pub fn new(pattern: &str) -> Self {
        Self {
            segments: segments_of(pattern).map(without_parameter_names).collect(),
        }
    }

    pub fn matches(&self, path: &str, kind: PathKind) -> bool {
        let segments: Vec<&str> = segments_of(path).collect();
        matches_with_stars(
            &self.segments,
            &segments,
            |own| own == ANY_SEGMENTS,
            |own, segment| segment_matches(own, segment, kind),
        )
    }

    /// Whether one of `patterns` surely matches every path that this one does.
    pub fn is_included_in_any(&self, patterns: &[Self]) -> bool {
        patterns.iter().any(|wider| wider.includes(self))
    }

    fn includes(&self, other: &Self) -> bool {
        matches_with_stars(
            &self.segments,
            &other.segments,
            |own| own == ANY_SEGMENTS,
            |own, segment| segment != ANY_SEGMENTS && text_matches(own, segment),
        )
    }
}

/// A path, or a part of one, with every `{parameter}` reduced to `{}`.
pub fn without_parameter_names(path: &str) -> String {
    let mut reduced = String::with_capacity(path.len());
    let mut is_in_braces = false;
    for character in path.chars() {
        if is_in_braces && character != '}' {
            continue;
        }
        reduced.push(character);
        is_in_braces = character == '{';
    }
    reduced
}

fn segments_of(path: &str) -> impl Iterator<Item = &str> {
    path.split('/').filter(|segment| !segment.is_empty())
}

fn segment_matches(pattern: &str, segment: &str, kind: PathKind) -> bool {
    if !pattern.contains(['*', '{']) {
        return pattern == segment;
    }
    match kind {
        PathKind::Template => text_matches(pattern, &without_parameter_names(segment)),
        PathKind::Concrete => text_matches(&pattern.replace("{}", "*"), segment),
    }
}

/// Matches a text against a pattern in which `*` stands for any characters.
pub fn text_matches(pattern: &str, text: &str) -> bool {
    matches_with_stars(
        pattern.as_bytes(),
        text.as_bytes(),
        |byte| *byte == b'*',
        u8::eq,
    )
}

/// How far a match has come in the pattern and in its input.
#[derive(Clone, Copy, Default)]
struct Progress {
    pattern: usize,
    input: usize,
}

/// Matches a sequence against a pattern in which a star stands for any run of items.
///
/// It backtracks only to the last star, so no pattern takes exponential time.
fn matches_with_stars<P, T>(
    pattern: &[P],
    input: &[T],
    is_star: impl Fn(&P) -> bool,
    item_matches: impl Fn(&P, &T) -> bool,
) -> bool {
    let mut progress = Progress::default();
    let mut after_last_star = None;
    while let Some(item) = input.get(progress.input) {
        match pattern.get(progress.pattern) {
            Some(next) if is_star(next) => {
                progress.pattern += 1;
                after_last_star = Some(progress);
            }
            Some(next) if item_matches(next, item) => {
                progress.pattern += 1;
                progress.input += 1;
            }
            _ => {
                // Let the last star take one more item, and go on from there.
                let Some(restart) = &mut after_last_star else {
                    return false;
                };
                restart.input += 1;
                progress = *restart;
            }
        }
    }
    pattern[progress.pattern..].iter().all(is_star)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_star_stays_in_its_segment_and_two_take_any_number() {
        for (pattern, path, expected) in [
            ("/pets", "/pets/", true),
            ("/pets", "/Pets", false),
            ("/pets/*", "/pets/{id}", true),
            ("/pets/*", "/pets", false),
            ("/pets/*", "/pets/{id}/toys", false),
            ("/pets/**", "/pets", true),
            ("/pets/**", "/pets/{id}/toys", true),
            ("/**/toys/new", "/toys/old/toys/new", true),
            ("/**/toys", "/toys/new", false),
            ("/v*/*.json", "/v2/a.b.json", true),
        ] {
            let found = PathPattern::new(pattern).matches(path, PathKind::Template);
            assert_eq!(found, expected, "{pattern} and {path}");
        }
    }

    #[test]
    fn a_parameter_matches_a_parameter_in_a_spec_and_any_value_in_a_request() {
        let pattern = PathPattern::new("/pets/{id}");
        for (path, kind, expected) in [
            ("/pets/{petId}", PathKind::Template, true),
            ("/pets/mine", PathKind::Template, false),
            ("/pets/7", PathKind::Concrete, true),
            ("/pets/7/toys", PathKind::Concrete, false),
        ] {
            assert_eq!(pattern.matches(path, kind), expected, "{path} as {kind:?}");
        }
    }

    #[test]
    fn a_pattern_includes_only_those_that_match_no_further_path() {
        for (wider, narrower, expected) in [
            ("/labs/**", "/labs/**", true),
            ("/labs/**", "/labs/trips/{id}", true),
            ("/labs/*", "/labs/t*", true),
            ("/labs/{id}", "/labs/{trip}", true),
            ("/labs/*", "/labs/**", false),
            ("/labs/t*", "/labs/*", false),
            ("/labs/**", "/**", false),
        ] {
            let found = PathPattern::new(wider).includes(&PathPattern::new(narrower));
            assert_eq!(found, expected, "{wider} and {narrower}");
        }
    }

    #[test]
    fn the_names_of_parameters_are_dropped_even_if_braces_do_not_pair() {
        for (path, reduced) in [
            ("GET /a/{id}/{name}.{format}", "GET /a/{}/{}.{}"),
            ("/{a{b}c}", "/{}c}"),
            ("/{open/end", "/{"),
        ] {
            assert_eq!(without_parameter_names(path), reduced);
        }
    }
}
