//! The entries under `operations`, and what they add up to for one operation.

use super::envelope::Envelope;
use super::policy::read_headers;
use super::selector::{Selectable, Selector};
use super::slug::Slug;
use super::{Catalog, Placed, grammar};
use crate::model::config::ConfigReader;
use crate::model::http::{HeaderName, StatusKey};
use crate::text::syntax::Node;
use crate::text::words::{closest, quote};

#[derive(Clone, Debug, PartialEq)]
pub enum RequiredResponse {
    Status(StatusKey),
    Slug(Slug),
}

#[derive(Debug)]
pub struct OperationEntry {
    pub matches: Vec<Selector>,
    pub except: Vec<Selector>,
    pub require: Vec<Placed<RequiredResponse>>,
    pub request_headers: Vec<Placed<HeaderName>>,
    /// An empty list is `none`.
    pub envelopes: Option<Vec<Envelope>>,
}

/// What the catalog asks of one operation.
#[derive(Clone, Debug)]
pub struct Scope<'c> {
    /// Empty where bodies are not checked.
    pub envelopes: &'c [Envelope],
    /// Whether these are the catalog's main envelopes, to which its slugs and extra fields belong.
    pub has_main_envelope: bool,
    pub entries: Vec<&'c OperationEntry>,
    /// The envelopes of entries that may or may not apply, as for a recording without its request.
    pub possible_envelopes: Vec<&'c [Envelope]>,
}

impl Catalog {
    pub fn scope(&self, operation: &dyn Selectable) -> Scope<'_> {
        let mut scope = Scope {
            envelopes: &self.envelopes,
            has_main_envelope: true,
            entries: Vec::new(),
            possible_envelopes: Vec::new(),
        };
        for entry in &self.operations {
            match (entry.applies(operation), &entry.envelopes) {
                (Some(false), _) | (None, None) => {}
                (None, Some(envelopes)) => scope.possible_envelopes.push(envelopes),
                (Some(true), envelopes) => {
                    scope.entries.push(entry);
                    if let Some(envelopes) = envelopes {
                        (
                            scope.envelopes,
                            scope.has_main_envelope,
                            scope.possible_envelopes,
                        ) = (envelopes, false, Vec::new());
                    }
                }
            }
        }
        scope
    }
}

impl OperationEntry {
    fn applies(&self, operation: &dyn Selectable) -> Option<bool> {
        let eligible = self
            .matches
            .iter()
            .filter(|selector| !operation.is_webhook() || selector.asks_for_webhooks());
        let matched = Selector::any_matches(eligible, operation);
        if matched == Some(false) || Selector::any_matches(&self.except, operation)? {
            return Some(false);
        }
        matched
    }

    pub(super) fn read(reader: &mut ConfigReader, node: Node<'_>, catalog: &Catalog) -> Self {
        reader.section(node, &grammar::OPERATIONS);
        let requirements = reader.texts_of(node, "require");
        Self {
            matches: Selector::read_all(reader, node.get("match")),
            except: Selector::read_all(reader, node.get("except")),
            require: requirements
                .into_iter()
                .filter_map(|(_, item)| read_requirement(reader, item, catalog))
                .collect(),
            request_headers: read_headers(reader, node, "request_headers"),
            envelopes: node.get_non_null("envelope").map(|envelope| {
                if envelope.text() == "none" {
                    Vec::new()
                } else {
                    Envelope::read_all(reader, envelope)
                }
            }),
        }
    }
}

fn read_requirement(
    reader: &mut ConfigReader,
    node: Node<'_>,
    catalog: &Catalog,
) -> Option<Placed<RequiredResponse>> {
    let status =
        StatusKey::parse(node.text()).filter(|key| *key != StatusKey::Default && !key.is_success());
    let requirement = status.map(RequiredResponse::Status).or_else(|| {
        catalog
            .error(node.text())
            .map(|error| RequiredResponse::Slug(error.slug.clone()))
    });
    if requirement.is_none() {
        let meant = closest(node.text(), catalog.slugs());
        let help = meant.map_or(
            "Name a status from 400 to 599, 4XX, 5XX, or a slug under `errors`.".to_owned(),
            |slug| format!("Did you mean {}?", quote(slug)),
        );
        reader.reject(
            node,
            format!(
                "{} is neither an error status nor one of the catalog's slugs",
                quote(node.text())
            ),
            help,
        );
    }
    requirement.map(|requirement| Placed::new(requirement, node))
}
