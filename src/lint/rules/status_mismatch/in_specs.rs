//! The statuses that a spec or a recording pairs its slugs with.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::lint::rules::shared::wording::Wording;
use crate::lint::rules::{Report, Violation};
use crate::model::assess::{Assessment, Pairing, Renames, ResponseGroup, ResponseSet};
use crate::model::catalog::CatalogPlace;
use crate::model::http::StatusKey;
use crate::text::syntax::Node;
use crate::text::words::{list, quote, quoted_list};

#[derive(PartialEq, Eq, Hash)]
struct WrittenSlug<'a> {
    place: Node<'a>,
    /// One place can name several errors, if it is a string with a JSON body in it.
    error: CatalogPlace,
}

/// How the responses that share one written slug use it.
struct SlugUses<'s, 'a> {
    pairing: Pairing<'a>,
    wrong: ResponseSet<'s, 'a>,
    is_right_elsewhere: bool,
}

pub fn check_pairings<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let mut by_slug: IndexMap<WrittenSlug<'a>, SlugUses<'_, 'a>, FxBuildHasher> =
        IndexMap::default();
    // Their fault is the renamed slug, which has its own finding.
    let split_vocabularies = api.split_vocabularies();
    for response in api.responses() {
        for pairing in response.pairings() {
            let slug = WrittenSlug {
                place: pairing.place,
                error: pairing.error.place,
            };
            let uses = by_slug.entry(slug).or_insert(SlugUses {
                pairing,
                wrong: ResponseSet::default(),
                is_right_elsewhere: false,
            });
            if pairing.error.fits(response.status) {
                uses.is_right_elsewhere = true;
            } else if !split_vocabularies.contains(&response.id) {
                uses.wrong.insert(response);
            }
        }
    }
    for uses in by_slug.values() {
        if let Some(first) = uses.wrong.first() {
            report.add(uses.pairing.place, describe_pairing(api, uses, first));
        }
    }
}

fn describe_pairing<'a>(
    api: &Assessment<'a>,
    uses: &SlugUses<'_, 'a>,
    first_wrong: &ResponseGroup<'a>,
) -> Violation<'a> {
    let wording = Wording::of(api);
    let error = uses.pairing.error;
    let wrong = list(uses.wrong.statuses(), "and");
    let right = error.status_list();
    let message = format!(
        "{} {} {wrong}, but the catalog gives it {right}",
        quote(&error.slug),
        wording.has_status()
    );
    let remedy = if uses.is_right_elsewhere {
        format!("It is right for its other users, so give {wrong} a response of its own")
    } else {
        wording.move_slug_to(&right)
    };
    let help = format!("{remedy}. If the API does send it with {wrong}, add that in the catalog.");
    let violation = Violation::new(message, help)
        .about_slug(&error.slug)
        .cite("catalogued here", api.catalog, error.status_place)
        .distinct_by(&error.slug)
        .in_responses(&uses.wrong);
    if !uses.is_right_elsewhere {
        return violation;
    }
    let first_use = &api.spec.declared[first_wrong.uses[0]];
    violation.see(
        format!("used under {} here", first_use.status),
        first_use.key_node,
    )
}

/// A list of slugs that several statuses share must have at least one slug for each of them.
pub fn check_vocabularies<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    let renames = api.renames();
    for response in api.responses() {
        if !response.returns_no_error()
            || !has_only_slugs_of_other_statuses(api, &renames, response)
        {
            continue;
        }
        let Some(known) = response.slugs().find(|slug| slug.error.is_some()) else {
            continue;
        };
        let status = response.status;
        let mut errors = api.catalog.errors_under(status);
        errors.retain(|error| response.allows(error));
        // If the catalog has no error for the status, `status-unlisted` reports that.
        let Some(first_error) = errors.first() else {
            continue;
        };
        let message = format!(
            "these slugs are offered under {status}, but the catalog gives none of them that status"
        );
        let slugs = quoted_list(errors.iter().map(|error| &error.slug), "or");
        let help = format!("Add {slugs} to them, or give {status} a schema of its own.");
        let violation = Violation::new(message, help)
            .about([status])
            .cite(
                format!("an error of {status}"),
                api.catalog,
                first_error.place,
            )
            .distinct_by(status)
            .in_response(response);
        let list = known.place().parent().filter(|parent| parent.is_list());
        report.add(list.unwrap_or(known.place()), violation);
    }
}

/// A right slug that is misspelled or renamed counts as right, since it has its finding already.
fn has_only_slugs_of_other_statuses<'a>(
    api: &Assessment<'a>,
    renames: &Renames<'a>,
    response: &ResponseGroup<'a>,
) -> bool {
    for slug in response.slugs() {
        let mut meant = api
            .intended_error(slug)
            .into_iter()
            .chain(renames.replaced_by(slug));
        if slug.is_paired || meant.any(|error| error.fits(response.status)) {
            return false;
        }
    }
    true
}

/// A row of a description that gives a status of its own pairs its slug with that one.
pub fn check_described_rows<'a>(api: &Assessment<'a>, report: &mut Report<'a>) {
    for response in api
        .responses()
        .filter(|response| !response.verdict.is_wrong())
    {
        for row in response
            .described_slugs
            .iter()
            .filter(|row| !row.is_for(response.status))
        {
            let Some(error) = api
                .catalog
                .error(api.catalog.slug_written_as(row.stated.text()))
            else {
                continue;
            };
            let mut wrong = row.statuses.clone();
            wrong.retain(|status| !error.fits(StatusKey::Exact(*status)));
            if wrong.is_empty() {
                continue;
            }
            let message = format!(
                "{} is listed with {}, but the catalog gives it {}",
                quote(&error.slug),
                list(&wrong, "and"),
                error.status_list()
            );
            let violation =
                Violation::new(message, "Correct the row, or the status in the catalog.")
                    .about_slug(&error.slug)
                    .cite("catalogued here", api.catalog, error.status_place)
                    .distinct_by(&error.slug)
                    .in_response(response);
            report.add(row.stated.place, violation);
        }
    }
}
