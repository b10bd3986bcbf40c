use super::Rule;
use super::shared::breaking;
use super::{Check, Report};
use crate::model::diff::Change;
use crate::text::words::quote;

pub static RULE: Rule = Rule::new(
    "slug-removed",
    include_str!("../../../rules/slug-removed/rule.md"),
    &[Check::Change(check)],
);

fn check<'a>(change: &Change<'a>, report: &mut Report<'a>) {
    for (gone, rename) in change.removals() {
        let (slug, retired) = (quote(gone.slug), change.new.retired(gone.slug));
        let what = match rename {
            Some(new) => format!(
                "{slug} was removed, and seems to be renamed to {}",
                quote(new.slug)
            ),
            None if retired.is_some() => format!("{slug} was retired"),
            None => format!("{slug} was removed"),
        };
        let remedy = match (change.is_allowed(), retired) {
            (false, _) => {
                "Keep it, marked `deprecated` in the catalog, or raise the major version and list it under `retired`."
            }
            (true, None) => {
                "List it under `retired` in the catalog, so that it is never used again."
            }
            (true, Some(_)) => "Tell clients in the release notes.",
        };
        let fault = breaking(change, what, remedy)
            .slug(gone.slug)
            .see("published here", Some(gone.place));
        report.at(
            retired
                .or(rename.map(|new| new.place))
                .unwrap_or(change.new.fallback_place),
            gone.slug,
            || fault,
        );
    }
}
