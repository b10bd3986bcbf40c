//! Whether a spec needs something that a fix would change for more than its errors.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use crate::draft::infer;
use crate::model::spec::Webhooks;

use crate::lint::fix::Fix;
use crate::lint::settings::Settings;
use crate::model::assess::{Assessment, BodyVerdict};
use crate::model::catalog::Catalog;
use crate::model::resolve::{DocumentStore, Loader, Resolver};
use crate::model::spec::{OtherUses, SearchDepth, Spec};
use crate::text::invalid::InvalidDocument;
use crate::text::syntax::{Document, Edit};

/// What one spec has to do with some fixes.
#[derive(Default)]
pub struct FixImpact {
    /// Whether it uses a file that one of them edits.
    pub is_affected: bool,
    /// The fixes that would change a request or a success of its own, as indices.
    pub harmful: Vec<usize>,
}

/// All that is used by anything but the error responses which have, or should have, the envelope.
pub(super) fn other_uses<'a>(api: &Assessment<'a>, depth: SearchDepth) -> OtherUses<'a> {
    let cases = api.responses.iter().filter(|case| {
        (case.has_main_envelope || case.bodies.is_empty())
            && !matches!(
                case.verdict,
                BodyVerdict::OtherSchema | BodyVerdict::WrongMediaType
            )
    });
    let own = cases
        .flat_map(|case| &case.uses)
        .map(|index| api.spec.declared[*index].key_node)
        .collect();
    OtherUses::of_others(api.spec, own, depth)
}

/// The fixes may come from any spec, but must have been made for the texts that `loader` gives.
pub fn fix_impact(
    document: &Document,
    loader: &dyn Loader,
    catalog: Option<&Catalog>,
    settings: &Settings,
    fixes: &[&Fix],
) -> Result<FixImpact, InvalidDocument> {
    let store = DocumentStore::new();
    let inferred;
    let resolver = Resolver::new(&store, document, loader, &settings.urls);
    let spec = Spec::read(&resolver, Webhooks::for_catalog(catalog))?;
    let catalog = match catalog {
        Some(catalog) => catalog,
        None => {
            inferred = infer::catalog_of_spec(&spec);
            &inferred
        }
    };
    let others = other_uses(&Assessment::of_spec(catalog, &spec), SearchDepth::EveryFile);
    resolver.check_limit()?;
    let documents: FxHashMap<&PathBuf, &Document> = resolver
        .documents()
        .into_iter()
        .map(|document| (&document.source.path, document))
        .collect();
    let mut fix_impact = FixImpact::default();
    for (index, fix) in fixes.iter().enumerate() {
        let is_shared = |edit: &Edit| {
            let node = documents
                .get(&edit.path)
                .and_then(|document| document.try_node(edit.node));
            node.is_some_and(|node| others.covers(node))
        };
        fix_impact.is_affected |= fix
            .edits
            .iter()
            .any(|edit| documents.contains_key(&edit.path));
        if fix.edits.iter().any(is_shared) {
            fix_impact.harmful.push(index);
        }
    }
    Ok(fix_impact)
}
