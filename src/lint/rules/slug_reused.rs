use super::{Check, Fault, Faults};
use crate::model::assess::Assessment;
use crate::model::catalog::Catalog;
use crate::model::diff::Change;
use crate::text::words::quote;

pub const CHECKS: &[Check] = &[
    Check::Catalog(in_catalog),
    Check::Responses(in_responses),
    Check::Change(brought_back),
];

const HELP: &str = "Use another slug: old clients still give this one its old meaning.";

fn in_catalog<'a>(catalog: &'a Catalog, faults: &mut Faults<'a>) {
    for (error, retired) in catalog
        .errors()
        .filter_map(|error| Some((error, catalog.retired.get(&error.slug)?)))
    {
        let fault = Fault::new(
            format!("{} is retired, but is defined again", quote(&error.slug)),
            HELP,
        );
        faults.at_mark(
            catalog,
            error.mark,
            fault
                .slug(&error.slug)
                .cite("retired here", catalog, *retired),
        );
    }
}

fn in_responses<'a>(api: &Assessment<'a>, faults: &mut Faults<'a>) {
    for case in api.cases.iter().filter(|_| !api.catalog.retired.is_empty()) {
        for naming in case
            .namings()
            .filter(|naming| naming.error.is_none() && !naming.is_echo)
        {
            if let Some((slug, retired)) = api.catalog.retired.get_key_value(naming.name()) {
                let describe = || {
                    Fault::new(format!("{} is retired", quote(slug)), HELP)
                        .slug(slug)
                        .cite("retired here", api.catalog, *retired)
                };
                faults.at(naming.said.at, slug, describe).in_case(case);
            }
        }
    }
}

fn brought_back<'a>(change: &Change<'a>, faults: &mut Faults<'a>) {
    for error in change.added() {
        if let Some(retired) = change
            .old
            .retired(error.slug)
            .filter(|_| change.new.retired(error.slug).is_none())
        {
            let fault = Fault::new(
                format!("{} was retired, and is defined again", quote(error.slug)),
                HELP,
            );
            faults.at(error.at, error.slug, || {
                fault.slug(error.slug).see("retired here", Some(retired))
            });
        }
    }
}
