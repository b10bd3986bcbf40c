//! Finds what comes before the slug in every value of the slug's field.

use crate::draft::document::Draft;
use crate::model::catalog::SlugFormat;

const URI_SEPARATORS: [char; 3] = ['/', '#', ':'];
const NAME_SEPARATORS: [char; 4] = ['-', '.', ':', '#'];

/// Fewer names than this may well start alike by chance.
const MIN_NAMES_FOR_PREFIX: usize = 3;

/// Takes the start of a URI, or a prefix such as `CF-`, out of the slugs. If the draft has errors
/// from a page, the page shows how slugs are meant to be written.
pub fn choose_slug_format(values: &[&str], draft: &Draft) -> SlugFormat {
    let is_on_page = |slug: &str| draft.errors.contains_key(slug);
    if values.iter().any(|value| is_on_page(value)) {
        return SlugFormat::default();
    }

    let is_confirmed_by_page = |prefix: &str| {
        values
            .iter()
            .any(|value| is_on_page(&value[prefix.len()..]))
    };
    let prefix = if values.first().is_some_and(|first| is_uri(first)) {
        shared_prefix(values, &URI_SEPARATORS).filter(|prefix| is_boundary_in_uris(prefix, values))
    } else {
        shared_prefix(values, &NAME_SEPARATORS)
            .filter(|prefix| is_confirmed_by_page(prefix) || is_boundary_in_names(prefix, values))
    };
    SlugFormat {
        prefix: prefix.unwrap_or("").to_owned(),
        suffix: String::new(),
    }
}

/// The prefix must take in the whole host, and leave more than a folder's name.
fn is_boundary_in_uris(prefix: &str, values: &[&str]) -> bool {
    let after_scheme = prefix.split_once("://").map(|(_, rest)| rest);
    let ends_before_path = match after_scheme {
        Some(rest) => !rest.contains(['/', '#']),
        None => prefix == "urn:" || values.iter().any(|value| value.contains("://")),
    };
    !ends_before_path && !values.iter().any(|value| value.ends_with('/'))
}

/// A tag such as `CF-`, or a namespace such as `com.example.`. The `invalid-` of `invalid-key` and
/// the `-` of `-7001` are parts of their slugs, and the next slug may well lack them.
fn is_boundary_in_names(prefix: &str, values: &[&str]) -> bool {
    let mut slugs = values.iter().map(|value| &value[prefix.len()..]);
    if values.len() < MIN_NAMES_FOR_PREFIX
        || !slugs
            .clone()
            .all(|slug| slug.starts_with(char::is_alphabetic))
    {
        return false;
    }
    let is_tag = prefix.contains(char::is_uppercase)
        && !prefix.contains(char::is_lowercase)
        && slugs.all(|slug| slug.contains(char::is_lowercase));
    let is_namespace = !prefix.ends_with('-')
        && (prefix.matches(['.', ':', '#']).count() > 1 || prefix.to_lowercase().contains("error"));
    is_tag || is_namespace
}

/// The longest start of all the values that ends in a separator and leaves something of each.
pub fn shared_prefix<'v>(values: &[&'v str], separators: &[char]) -> Option<&'v str> {
    let first = values.first()?;
    for (offset, separator) in first.rmatch_indices(separators) {
        let prefix = &first[..offset + separator.len()];
        if values
            .iter()
            .all(|value| value.len() > prefix.len() && value.starts_with(prefix))
        {
            return Some(prefix);
        }
    }
    None
}

fn is_uri(value: &str) -> bool {
    value.contains("://") || value.starts_with(['/', '#']) || value.starts_with("urn:")
}

#[cfg(test)]
mod tests {
    use super::choose_slug_format;
    use crate::draft::document::{Draft, DraftedError};
    use crate::model::catalog::Slug;

    fn format(values: &[&str], on_page: &[&str]) -> String {
        let mut draft = Draft::default();
        for slug in on_page {
            draft
                .errors
                .insert(Slug::new(slug), DraftedError::default());
        }
        choose_slug_format(values, &draft).to_string()
    }

    #[test]
    fn one_uri_is_enough_for_a_prefix() {
        let url = "https://example.com/errors#not-found";
        assert_eq!(format(&[url], &[]), "https://example.com/errors#{slug}");
        assert_eq!(format(&["urn:acme:gone"], &[]), "urn:acme:{slug}");
    }

    #[test]
    fn the_prefix_is_the_longest_that_all_share() {
        assert_eq!(
            format(&["/errors/auth/expired", "/errors/gone"], &[]),
            "/errors/{slug}"
        );
        assert_eq!(format(&["/errors/gone", "about:blank"], &[]), "{slug}");
        assert_eq!(format(&[], &[]), "{slug}");
    }

    #[test]
    fn a_prefix_never_leaves_an_empty_slug() {
        assert_eq!(format(&["/errors/gone", "/errors/"], &[]), "{slug}");
    }

    #[test]
    fn a_prefix_ends_only_at_a_real_boundary() {
        for values in [
            ["-7001", "-7002", "-8003"],
            ["invalid-key", "invalid-date", "invalid-id"],
            ["kiln.hot", "kiln.cold", "kiln.full"],
            ["ERR-1", "ERR-2", "ERR-3"],
            [
                "https://a.example/x",
                "https://a.example/y",
                "https://b.example/z",
            ],
        ] {
            assert_eq!(format(&values, &[]), "{slug}", "{values:?}");
        }
        assert_eq!(
            format(&["com.acme.Hot", "com.acme.Cold", "com.acme.Full"], &[]),
            "com.acme.{slug}"
        );
    }

    #[test]
    fn names_need_three_values_for_a_prefix() {
        assert_eq!(format(&["CF-Gone", "CF-Busy"], &[]), "{slug}");
        assert_eq!(format(&["CF-Gone", "CF-Busy", "CF-Late"], &[]), "CF-{slug}");
        assert_eq!(format(&["ERR_GONE", "ERR_BUSY", "ERR_LATE"], &[]), "{slug}");
    }

    #[test]
    fn the_page_decides_whether_the_prefix_belongs_to_the_slug() {
        assert_eq!(format(&["CF-Gone"], &["Gone"]), "CF-{slug}");
        assert_eq!(
            format(&["CF-Gone", "CF-Busy", "CF-Late"], &["CF-Busy"]),
            "{slug}"
        );
    }
}
