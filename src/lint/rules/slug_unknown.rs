use rustc_hash::FxHashMap;

use super::{Check, Fault, Faults};
use crate::lint::finding::Fix;
use crate::model::assess::{Assessment, Naming};
use crate::text::syntax::Node;
use crate::text::words::{count, quote, quoted_list};

pub const CHECKS: &[Check] = &[Check::Responses(check)];

/// More unknown slugs than this in one list are one fault: the list is not this catalog's.
const MOST_SINGLY: usize = 200;

fn check<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    let is_unknown = |naming: &&Naming<'a>| {
        naming.error.is_none()
            && !naming.is_echo
            && !api.catalog.retired.contains_key(naming.name())
    };
    for case in api.cases.iter().filter(|_| api.catalog.has_errors()) {
        let mut by_list: FxHashMap<Option<Node<'a>>, Vec<&Naming<'a>>> = FxHashMap::default();
        case.namings().filter(is_unknown).for_each(|naming| {
            by_list
                .entry(naming.said.at.parent())
                .or_default()
                .push(naming)
        });
        for naming in case.namings().filter(is_unknown) {
            let list = naming.said.at.parent();
            match list
                .zip(by_list.get(&list))
                .filter(|(_, fellows)| fellows.len() > MOST_SINGLY)
            {
                None => faults
                    .at(naming.said.at, naming.name(), || describe(api, naming))
                    .in_case(case),
                Some((list, fellows)) if std::ptr::eq(fellows[0], naming) => {
                    faults.at(list, (), || describe_many(fellows)).in_case(case)
                }
                Some(_) => {}
            }
        }
    }
}

fn describe<'a>(api: &Assessment<'a>, naming: &Naming<'a>) -> Fault<'a> {
    let format = naming
        .envelope
        .map(|envelope| envelope.slug_format.clone())
        .unwrap_or_default();
    let (message, otherwise) = match naming.slug {
        Some(slug) => (
            format!("{} is not in the catalog", quote(slug)),
            "Add it under `errors` in the catalog, or use a slug that is there.",
        ),
        None => (
            format!(
                "{} does not fit the slug format {}",
                quote(naming.name()),
                quote(&format)
            ),
            "Write the slug in that format.",
        ),
    };
    let Some(meant) = api.meant_by(naming) else {
        return Fault::new(message, otherwise).slug(naming.name());
    };
    let value = format.apply(meant.slug.as_str());
    let help = format!(
        "Did you mean {}?",
        quote(if naming.slug.is_some() {
            meant.slug.as_str()
        } else {
            &value
        })
    );
    let is_simple = naming.said.is_plain() && !value.contains(['"', '\'', '\\', '\n', ' ', ',']);
    let edit = naming.said.at.rewrite(&value).filter(|_| is_simple);
    let suggestion = edit.map(|edit| Fix {
        title: format!("Change to {}", quote(&meant.slug)),
        edits: vec![edit],
    });
    Fault {
        suggestion,
        ..Fault::new(message, help).slug(naming.name()).cite(
            "the closest slug",
            api.catalog,
            meant.mark,
        )
    }
}

fn describe_many<'a>(namings: &[&Naming<'a>]) -> Fault<'a> {
    let names = || namings.iter().map(|naming| naming.name());
    let message = format!(
        "{} of this list are not in the catalog: {}",
        count(namings.len(), "slug"),
        quoted_list(names().take(5), "and") + ", among others"
    );
    Fault::new(
        message,
        "Check that this is the right catalog, and the right field. `errlint init` drafts a catalog from a spec.",
    )
    .about(names())
}
