//! The quick fix that adds an unknown slug to the catalog.

use crate::lint::finding::Finding;
use crate::lint::fix::Fix;
use crate::model::catalog::Catalog;
use crate::model::http::Status;
use crate::project::Files;
use crate::text::syntax::Literal;
use crate::text::words::quote;

pub fn add_to_catalog(finding: &Finding, catalog: &Catalog, files: &Files) -> Option<Fix> {
    let slug = finding.slug_to_add.as_ref()?;
    let mut definition = Vec::new();
    if let Some(status) = only_status(finding) {
        definition.push(("status".to_owned(), Literal::bare(status)));
    }
    // `catalog` may be older than its buffer. If that does not parse, a diagnostic says so.
    let document = files.parse_input(catalog.path()?).ok()?;
    let errors = document.root().get("errors")?;
    let edit = errors.insert(&[(slug.clone(), Literal::Map(definition))])?;
    Some(Fix {
        title: format!("Add {} to the catalog", quote(slug)),
        edits: vec![edit],
    })
}

/// The status of the responses that have the slug, if they agree. A range such as `4XX` has no say.
fn only_status(finding: &Finding) -> Option<Status> {
    if let Some(in_source) = finding.in_source {
        return in_source.only_status;
    }
    let mut statuses = finding.uses.iter().filter_map(|used| used.status?.exact());
    let first = statuses.next()?;
    if statuses.all(|status| status == first) {
        Some(first)
    } else {
        None
    }
}
