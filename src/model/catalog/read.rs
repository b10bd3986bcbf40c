//! Reads a whole catalog, and checks what its parts say of each other.

use rustc_hash::FxHashMap;

use super::EnvelopeId;
use super::{
    Catalog, DuplicateSlug, Envelope, ErrorDefinition, OperationEntry, Placed, Policies, Slug,
    SlugCase, grammar,
};
use crate::model::config::ConfigReader;
use crate::model::config::InvalidConfig;

use crate::text::syntax::{Document, Node};
use crate::text::words::{closest, fold, quote};

impl Catalog {
    pub fn read(document: Document) -> Result<Self, InvalidConfig> {
        let (mut reader, mut catalog, root) = (
            ConfigReader::new("catalog"),
            Self::default(),
            document.root(),
        );
        if let Some(format) = root
            .get_non_null("errlint")
            .filter(|format| !matches!(format.text(), "1" | "1.0"))
        {
            let help = "This errlint reads format 1. Write `errlint: 1`, or upgrade errlint.";
            reader.reject(
                format,
                format!("unknown catalog format {}", quote(format.text())),
                help,
            );
            return reader.finish(catalog);
        }
        reader.refuse_hidden_parts(&document, root.get("errors"));
        reader.section(root, &grammar::CATALOG);
        catalog.version = reader
            .text_of(root, "version")
            .zip(root.get("version"))
            .map(|(version, node)| Placed::new(version, node));
        catalog.envelopes = root
            .get_non_null("envelope")
            .map(|node| Envelope::read_all(&mut reader, node))
            .unwrap_or_default();
        catalog.slug_case = root
            .get_non_null("slug_case")
            .and_then(|node| Some(Placed::new(SlugCase::read(&mut reader, node)?, node)));
        catalog.policies = Policies::read(&mut reader, root.get("statuses"));
        catalog.read_errors(&mut reader, root.get("errors"));
        for item in reader.list(root.get("retired")) {
            catalog
                .retired
                .extend(reader.text(item).map(|slug| (Slug::new(slug), item.into())));
        }
        catalog.operations = reader
            .list(root.get("operations"))
            .into_iter()
            .map(|entry| OperationEntry::read(&mut reader, entry, &catalog))
            .collect();
        catalog.number_envelopes();
        catalog.document = Some(document);
        reader.finish(catalog)
    }

    fn number_envelopes(&mut self) {
        let entries = self.operations.iter_mut();
        let of_entries = entries
            .filter_map(|entry| entry.envelopes.as_mut())
            .flatten();
        for (number, envelope) in self.envelopes.iter_mut().chain(of_entries).enumerate() {
            envelope.id = EnvelopeId(number);
        }
    }

    fn read_errors(&mut self, reader: &mut ConfigReader, map: Option<Node<'_>>) {
        let entries = reader.map(map);
        self.errors = entries
            .iter()
            .map(|(key, value)| ErrorDefinition::read(reader, *key, *value))
            .map(|error| (error.slug.clone(), error))
            .collect();
        for successor in entries
            .iter()
            .filter_map(|(_, error)| error.get_non_null("replaced_by"))
            .filter(|slug| self.error(slug.text()).is_none())
        {
            let help = closest(successor.text(), self.slugs())
                .map_or("Add it under `errors`.".to_owned(), |slug| {
                    format!("Did you mean {}?", quote(slug))
                });
            reader.reject(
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
            self.duplicates.push(DuplicateSlug {
                first: Placed::new(Slug::new(hidden.text()), hidden),
                second: Placed::new(Slug::new(later.text()), later),
            });
            // Until one of the two is deleted, a spec may agree with either.
            if let Some((error, definition)) = self
                .errors
                .get_mut(hidden.text())
                .zip(hidden.hidden_value())
            {
                error
                    .statuses
                    .extend(ErrorDefinition::read(reader, hidden, definition).statuses);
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
        let mut spellings: FxHashMap<String, Placed<Slug>> = FxHashMap::default();
        // `1.10` and `11.0`, or `-1` and `1`, are different codes.
        for error in self
            .errors
            .values()
            .filter(|error| error.slug.as_str().contains(char::is_alphabetic))
        {
            let second = Placed {
                value: error.slug.clone(),
                place: error.place,
            };
            let first = spellings
                .entry(fold(error.slug.as_str()))
                .or_insert_with(|| second.clone());
            if first.value != second.value {
                self.duplicates.push(DuplicateSlug {
                    first: first.clone(),
                    second,
                });
            }
        }
        for slug in self
            .duplicates
            .iter()
            .flat_map(|twin| [&twin.first.value, &twin.second.value])
        {
            if let Some(error) = self.errors.get_mut(slug) {
                error.is_duplicated = true;
            }
        }
    }
}
