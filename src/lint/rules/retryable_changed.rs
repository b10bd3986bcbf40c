use indexmap::IndexMap;

use super::Rule;
use super::shared::{breaking, keep_or_raise};
use super::{Check, Report};
use crate::model::diff::Change;
use crate::text::words::{agree, quoted_list};

pub static RULE: Rule = Rule::new(
    "retryable-changed",
    include_str!("../../../rules/retryable-changed/rule.md"),
    &[Check::Change(check)],
);

fn check<'a>(change: &Change<'a>, report: &mut Report<'a>) {
    let (before, now) = (change.old.catalog, change.new.catalog);
    // By the line that now gives the answer, so that one edit to a policy is one finding.
    let mut flips: IndexMap<_, (_, Vec<&str>)> = IndexMap::new();
    for (old, new) in change.kept_definitions() {
        let flip = change.common_keys(old, new).into_iter().find_map(|key| {
            let (was, is) = (
                old.retryable(&before.policies, key)?,
                new.retryable(&now.policies, key),
            );
            (is.map(|is| is.value) != Some(was.value)).then_some((was, is, key))
        });
        let Some((was, is, key)) = flip else { continue };
        let silent_policy = || {
            now.policies
                .all()
                .iter()
                .find(|policy| {
                    policy.retryable.is_some()
                        && key.exact().is_some_and(|status| policy.covers(status))
                })
                .map(|policy| policy.place)
        };
        let own_line_went = old.own_retryable.is_some() && new.own_retryable.is_none();
        let mark = is
            .map(|is| is.place)
            .or_else(silent_policy)
            .filter(|_| !own_line_went);
        let place = now
            .node_at(mark.unwrap_or(new.place))
            .filter(|_| mark.is_some() || own_line_went)
            .unwrap_or(change.new.fallback_place);
        flips
            .entry((place, was.value, is.is_some()))
            .or_insert((was.place, Vec::new()))
            .1
            .push(new.slug.as_str());
    }
    for ((place, was_retryable, is_answered), (old_mark, slugs)) in flips {
        let state = match (is_answered, was_retryable) {
            (false, _) => agree(
                slugs.len(),
                "no longer says whether to retry",
                "no longer say whether to retry",
            ),
            (true, true) => agree(
                slugs.len(),
                "is no longer retryable",
                "are no longer retryable",
            ),
            (true, false) => "became retryable",
        };
        let names = if slugs.len() <= 50 {
            crate::text::words::full_list(&slugs)
        } else {
            quoted_list(&slugs, "and")
        };
        let mut fault = breaking(
            change,
            format!("{names} {state}"),
            keep_or_raise(change, "Keep the old answer"),
        )
        .about(&slugs);
        fault.slug = (slugs.len() == 1).then(|| slugs[0].to_owned());
        report.at(place, (was_retryable, is_answered), || {
            fault.cite("published here", before, old_mark)
        });
    }
}
