//! Guesses which of the removed errors were renamed, and to what.

use rustc_hash::FxHashSet;

use super::contract::PublishedError;
use crate::text::words::fold;

/// Keeps the search quick when a whole catalog is replaced.
const MAX_COMPARISONS: usize = 250_000;
const MAX_COMPARED_CHARACTERS: usize = 80;

/// The score from which a pair counts as a rename. Spelling gives from 0 to 1, and the constants
/// below are added to that.
const RENAME_THRESHOLD: f64 = 0.75;
const SAME_STATUS: f64 = 0.25;
/// In place of `SAME_STATUS`, when just one error was removed and just one was added.
const SAME_STATUS_IN_ONLY_PAIR: f64 = 0.75;
const UNKNOWN_STATUS: f64 = 0.1;
const OTHER_STATUS: f64 = -0.2;
const LINKED_BY_CATALOG: f64 = 1.0;

/// An error that only the old version has.
#[derive(Clone, Copy)]
pub struct RemovedError<'c, 'a> {
    pub error: &'c PublishedError<'a>,
    /// The added error that most likely took its place.
    pub renamed_to: Option<&'c PublishedError<'a>>,
}

/// A removed error and an added one that are alike enough to be a rename.
struct Candidate<'c, 'a> {
    removed_index: usize,
    added: &'c PublishedError<'a>,
    score: f64,
}

/// Returns all of `removed`, in order. The best pairs are made first, and no error is in two.
pub fn find_renames<'c, 'a>(
    removed: impl Iterator<Item = &'c PublishedError<'a>>,
    added: impl Iterator<Item = &'c PublishedError<'a>>,
) -> Vec<RemovedError<'c, 'a>> {
    let mut removed: Vec<_> = removed
        .map(|error| RemovedError {
            error,
            renamed_to: None,
        })
        .collect();
    let added: Vec<_> = added.take(MAX_COMPARISONS / removed.len().max(1)).collect();

    let mut candidates = candidates(&removed, &added);
    candidates.sort_by(|a, b| b.score.total_cmp(&a.score));

    let mut taken_slugs = FxHashSet::default();
    for candidate in candidates {
        let removal = &mut removed[candidate.removed_index];
        if removal.renamed_to.is_none() && taken_slugs.insert(candidate.added.slug) {
            removal.renamed_to = Some(candidate.added);
        }
    }
    removed
}

fn candidates<'c, 'a>(
    removed: &[RemovedError<'c, 'a>],
    added: &[&'c PublishedError<'a>],
) -> Vec<Candidate<'c, 'a>> {
    let same_status_score = if removed.len() == 1 && added.len() == 1 {
        SAME_STATUS_IN_ONLY_PAIR
    } else {
        SAME_STATUS
    };
    let mut candidates = Vec::new();
    for (removed_index, removal) in removed.iter().enumerate() {
        for &new in added {
            let score = rename_score(removal.error, new, same_status_score);
            if score >= RENAME_THRESHOLD {
                candidates.push(Candidate {
                    removed_index,
                    added: new,
                    score,
                });
            }
        }
    }
    candidates
}

fn rename_score(old: &PublishedError<'_>, new: &PublishedError<'_>, same_status_score: f64) -> f64 {
    let mut score = spelling_similarity(old.slug, new.slug);
    if old.statuses.iter().any(|own| new.statuses.contains(own)) {
        score += same_status_score;
    } else if old.statuses.is_empty() || new.statuses.is_empty() {
        score += UNKNOWN_STATUS;
    } else {
        score += OTHER_STATUS;
    }
    if is_replaced_by(old, new) || have_same_title(old, new) {
        score += LINKED_BY_CATALOG;
    }
    score
}

/// From 0 to 1, whatever the case and the separators.
fn spelling_similarity(old_slug: &str, new_slug: &str) -> f64 {
    let old = comparable_spelling(old_slug);
    // Two numbers that share digits are no more related than any other two.
    if !old.contains(char::is_alphabetic) {
        return 0.0;
    }
    strsim::sorensen_dice(&old, &comparable_spelling(new_slug))
}

fn comparable_spelling(slug: &str) -> String {
    fold(slug).chars().take(MAX_COMPARED_CHARACTERS).collect()
}

fn is_replaced_by(old: &PublishedError<'_>, new: &PublishedError<'_>) -> bool {
    if let Some(definition) = old.definition
        && let Some(replacement) = &definition.replaced_by
    {
        return replacement.as_str() == new.slug;
    }
    false
}

fn have_same_title(old: &PublishedError<'_>, new: &PublishedError<'_>) -> bool {
    let old_title = title_of(old);
    old_title.is_some() && old_title == title_of(new)
}

fn title_of<'a>(error: &PublishedError<'a>) -> Option<&'a str> {
    Some(&error.definition?.title.as_ref()?.value)
}

#[cfg(test)]
mod tests {
    use super::find_renames;
    use crate::model::catalog::Catalog;
    use crate::model::diff::contract::ContractVersion;
    use crate::text::source::Source;
    use crate::text::syntax::Document;

    fn catalog(errors: &[&str]) -> Catalog {
        let errors = errors.join("\n  ");
        let text = format!("errlint: 1\nenvelope: rfc9457\nerrors:\n  {errors}\n");
        Catalog::read(Document::parse(Source::detached(text)).unwrap()).unwrap()
    }

    /// Each rename that is found, as `old -> new`.
    fn renames(removed: &[&str], added: &[&str]) -> Vec<String> {
        let old_catalog = catalog(removed);
        let new_catalog = catalog(added);
        let old = ContractVersion::of_catalog(&old_catalog, None).unwrap();
        let new = ContractVersion::of_catalog(&new_catalog, None).unwrap();
        let mut renames = Vec::new();
        for removal in find_renames(old.errors.values(), new.errors.values()) {
            if let Some(renamed_to) = removal.renamed_to {
                renames.push(format!("{} -> {}", removal.error.slug, renamed_to.slug));
            }
        }
        renames
    }

    const NO_RENAMES: [&str; 0] = [];

    #[test]
    fn a_respelled_slug_is_a_rename_even_under_another_status() {
        let found = renames(
            &["not_found: { status: 404 }"],
            &["NotFound: { status: 410 }"],
        );
        assert_eq!(found, ["not_found -> NotFound"]);
    }

    #[test]
    fn the_only_pair_is_a_rename_if_it_keeps_the_status() {
        let removed = ["missing: { status: 404 }"];
        assert_eq!(
            renames(&removed, &["absent: { status: 404 }"]),
            ["missing -> absent"]
        );
        assert_eq!(renames(&removed, &["absent: { status: 410 }"]), NO_RENAMES);
    }

    #[test]
    fn among_several_the_status_alone_is_not_enough() {
        let added = ["absent: { status: 404 }", "busy: { status: 503 }"];
        assert_eq!(renames(&["missing: { status: 404 }"], &added), NO_RENAMES);
    }

    #[test]
    fn the_same_title_links_slugs_that_share_nothing_else() {
        let removed = ["missing: { status: 404, title: No such item }"];
        let added = [
            "busy: { status: 404 }",
            "absent: { status: 410, title: No such item }",
        ];
        assert_eq!(renames(&removed, &added), ["missing -> absent"]);
    }

    #[test]
    fn numbers_are_not_compared_by_their_digits() {
        let added = ["100012: { status: 400 }", "200000: { status: 500 }"];
        assert_eq!(renames(&["100011: { status: 400 }"], &added), NO_RENAMES);
    }

    #[test]
    fn an_added_slug_goes_to_the_best_match_only() {
        let removed = [
            "users_not_found: { status: 404 }",
            "user_not_found: { status: 404 }",
        ];
        let found = renames(&removed, &["UserNotFound: { status: 404 }"]);
        assert_eq!(found, ["user_not_found -> UserNotFound"]);
    }
}
