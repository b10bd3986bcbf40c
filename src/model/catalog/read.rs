//! Reads a whole catalog, and checks what its parts say of each other.

use rustc_hash::FxHashMap;

use super::{
    Catalog, Envelope, ErrorDef, Marked, OperationEntry, Policies, Slug, SlugCase, Twin, grammar,
};
use crate::lint::finding::Finding;
use crate::model::config::Form;
use crate::text::syntax::{Document, Node};
use crate::text::words::{closest, fold, quote};

impl Catalog {
    pub fn read(document: Document) -> Result<Self, Vec<Finding>> {
        let (mut form, mut catalog, root) =
            (Form::new("catalog"), Self::default(), document.root());
        if let Some(format) = root
            .present("errlint")
            .filter(|format| !matches!(format.text(), "1" | "1.0"))
        {
            let help = "This errlint reads format 1. Write `errlint: 1`, or upgrade errlint.";
            form.fault(
                format,
                format!("unknown catalog format {}", quote(format.text())),
                help,
            );
            return form.finish(catalog);
        }
        form.refuse_hidden_parts(&document, root.get("errors"));
        form.section(root, &grammar::CATALOG);
        catalog.version = form
            .text_of(root, "version")
            .zip(root.get("version"))
            .map(|(version, node)| Marked::new(version, node));
        catalog.envelopes = root
            .present("envelope")
            .map(|node| Envelope::read_all(&mut form, node))
            .unwrap_or_default();
        catalog.slug_case = root
            .present("slug_case")
            .and_then(|node| Some(Marked::new(SlugCase::read(&mut form, node)?, node)));
        catalog.policies = Policies::read(&mut form, root.get("statuses"));
        catalog.read_errors(&mut form, root.get("errors"));
        for item in form.list(root.get("retired")) {
            catalog
                .retired
                .extend(form.text(item).map(|slug| (Slug::new(slug), item.into())));
        }
        catalog.operations = form
            .list(root.get("operations"))
            .into_iter()
            .map(|entry| OperationEntry::read(&mut form, entry, &catalog))
            .collect();
        catalog.document = Some(document);
        form.finish(catalog)
    }

    fn read_errors(&mut self, form: &mut Form, map: Option<Node<'_>>) {
        let entries = form.map(map);
        self.errors = entries
            .iter()
            .map(|(key, value)| ErrorDef::read(form, *key, *value))
            .map(|error| (error.slug.clone(), error))
            .collect();
        for successor in entries
            .iter()
            .filter_map(|(_, error)| error.present("replaced_by"))
            .filter(|slug| self.error(slug.text()).is_none())
        {
            let help = closest(successor.text(), self.slugs())
                .map_or("Add it under `errors`.".to_owned(), |slug| {
                    format!("Did you mean {}?", quote(slug))
                });
            form.fault(
                successor,
                format!(
                    "`replaced_by` names {}, which the catalog lacks",
                    quote(successor.text())
                ),
                help,
            );
        }
        for (hidden, later) in map.into_iter().flat_map(|map| {
            map.document
                .duplicate_keys()
                .filter(move |(hidden, _)| hidden.parent() == Some(map))
        }) {
            self.twins.push(Twin {
                first: Marked::new(Slug::new(hidden.text()), hidden),
                second: Marked::new(Slug::new(later.text()), later),
            });
            // Until one of the two is deleted, a spec may agree with either.
            if let Some((error, definition)) = self
                .errors
                .get_mut(hidden.text())
                .zip(hidden.hidden_value())
            {
                error
                    .statuses
                    .extend(ErrorDef::read(form, hidden, definition).statuses);
                error.statuses.sort();
                error.statuses.dedup();
            }
        }
        self.find_respelled_twins();
        for (index, error) in self.errors.values().enumerate() {
            self.has_error_without_status |= error.statuses.is_empty();
            for status in &error.statuses {
                self.by_status.entry(*status).or_default().push(index);
            }
        }
    }

    fn find_respelled_twins(&mut self) {
        let mut spellings: FxHashMap<String, Marked<Slug>> = FxHashMap::default();
        // `1.10` and `11.0`, or `-1` and `1`, are different codes.
        for error in self
            .errors
            .values()
            .filter(|error| error.slug.as_str().contains(char::is_alphabetic))
        {
            let second = Marked {
                value: error.slug.clone(),
                mark: error.mark,
            };
            let first = spellings
                .entry(fold(error.slug.as_str()))
                .or_insert_with(|| second.clone());
            if first.value != second.value {
                self.twins.push(Twin {
                    first: first.clone(),
                    second,
                });
            }
        }
        for slug in self
            .twins
            .iter()
            .flat_map(|twin| [&twin.first.value, &twin.second.value])
        {
            if let Some(error) = self.errors.get_mut(slug) {
                error.has_twin = true;
            }
        }
    }
}
