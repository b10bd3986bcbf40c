//! Whether a fix would change something that a spec needs for more than its errors.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::draft::infer;
use crate::lint::fix::Fix;
use crate::lint::settings::Settings;
use crate::model::assess::{Assessment, BodyVerdict, ResponseGroup};
use crate::model::catalog::Catalog;
use crate::model::resolve::{DocumentStore, Loader, Resolver};
use crate::model::spec::{OtherUses, SearchDepth, Spec, Webhooks};
use crate::text::invalid::InvalidDocument;
use crate::text::syntax::Document;

/// What some fixes mean for one spec.
#[derive(Default)]
pub struct FixImpact {
    /// The fixes that edit a file which it uses, by their place in the list.
    pub affecting: Vec<usize>,
    /// The fixes that would change a request or a success of its own, by their place in the list.
    pub harmful: Vec<usize>,
}

/// The fixes may come from any spec, but must have been made for the texts that `loader` gives.
pub fn fix_impact(
    document: &Document,
    loader: &dyn Loader,
    catalog: Option<&Catalog>,
    settings: &Settings,
    fixes: &[&Fix],
) -> Result<FixImpact, InvalidDocument> {
    let inferred;
    let store = DocumentStore::new();
    let resolver = Resolver::new(&store, document, loader, &settings.url_mappings);
    let spec = Spec::read(&resolver, Webhooks::for_catalog(catalog))?;
    let catalog = if let Some(catalog) = catalog {
        catalog
    } else {
        inferred = infer::catalog_of_spec(&spec);
        &inferred
    };
    let others = other_uses(&Assessment::of_spec(catalog, &spec), SearchDepth::EveryFile);
    resolver.check_limit()?;
    Ok(impact_on(&resolver, &others, fixes))
}

fn impact_on<'a>(resolver: &Resolver<'a>, others: &OtherUses<'a>, fixes: &[&Fix]) -> FixImpact {
    let mut documents: FxHashMap<&Path, &Document> = FxHashMap::default();
    for document in resolver.documents() {
        documents.insert(&document.source.path, document);
    }
    let mut impact = FixImpact::default();
    for (index, fix) in fixes.iter().enumerate() {
        let mut is_affected = false;
        let mut is_harmful = false;
        for edit in &fix.edits {
            if let Some(document) = documents.get(edit.path.as_path()) {
                is_affected = true;
                is_harmful |= document
                    .try_node(edit.node)
                    .is_some_and(|node| others.covers(node));
            }
        }
        if is_affected {
            impact.affecting.push(index);
        }
        if is_harmful {
            impact.harmful.push(index);
        }
    }
    impact
}

/// All that the spec uses for anything but the error responses that a fix is meant for.
pub(super) fn other_uses<'a>(api: &Assessment<'a>, depth: SearchDepth) -> OtherUses<'a> {
    let mut own_keys = FxHashSet::default();
    for response in api.responses().filter(|response| may_be_fixed(response)) {
        for declared in &response.uses {
            own_keys.insert(api.spec.declared[*declared].key_node);
        }
    }
    OtherUses::of_others(api.spec, own_keys, depth)
}

/// Whether it has the main envelope, or no body yet.
fn may_be_fixed(response: &ResponseGroup<'_>) -> bool {
    let has_other_body = response.offers_other_envelope
        || matches!(
            response.verdict,
            BodyVerdict::OtherSchema | BodyVerdict::WrongMediaType
        );
    (response.has_main_envelope || response.bodies.is_empty()) && !has_other_body
}
