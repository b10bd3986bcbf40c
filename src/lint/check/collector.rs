//! Turns violations into findings, and sets apart what is suppressed.
//!
//! A suppression can cover a whole violation, or only some of the operations that it affects. The
//! violation then becomes two findings: one that is reported, and one that is suppressed.

use super::findings::Findings;
use super::row::location_of;
use super::run_rules::RuleViolation;
use crate::lint::finding::{Finding, ReportedUse, Suppression};
use crate::lint::rules::Use;
use crate::lint::settings::{Settings, Statuses};
use crate::lint::suppress::{IgnoreQuery, SlugOperations, statuses_in_catalog};
use crate::model::catalog::Catalog;
use crate::model::http::StatusKey;
use crate::model::resolve::Cost;
use crate::model::spec::{DeclaredId, Operation, Spec};
use crate::text::location::Location;
use crate::text::syntax::Node;

pub struct Collector<'s, 'a> {
    pub findings: &'s mut Findings,
    pub settings: &'s Settings,
    /// The spec whose operations the violations affect. `None` for a catalog by itself.
    pub spec: Option<&'a Spec<'a>>,
    /// For changes to a contract: each is a way to tell which operations return a slug.
    pub slug_operations: &'s [&'s SlugOperations],
}

/// A violation's uses, divided by whether they are suppressed.
#[derive(Default)]
struct DividedUses<'a> {
    reported: Vec<ReportedUse>,
    first_reported: Option<Node<'a>>,
    suppressed: Vec<ReportedUse>,
    /// That of the first suppressed use.
    suppression: Option<Suppression>,
}

impl<'a> Collector<'_, 'a> {
    pub fn add_all(&mut self, violations: Vec<RuleViolation<'a>>) {
        for violation in violations {
            self.add(violation);
        }
    }

    pub fn add(&mut self, mut found: RuleViolation<'a>) {
        found.violation.uses.sort();
        found.violation.uses.dedup();
        let of_whole = self.suppression_of_whole(&found);
        let uses = self.divide_uses(&found, of_whole.as_ref());

        let place = match uses.first_reported {
            Some(first_use) if found.violation.has_no_own_place => first_use,
            _ => found.place,
        };
        let location = location_of(place, found.violation.slug.as_deref());
        let mut finding = found.into_finding(location);
        if self.is_generated(place) {
            send_to_generator(&mut finding);
        }
        if let Some(spec) = self.spec {
            spec.resolver
                .budget
                .spend(finding.anchor.len() + finding.message.len(), Cost::Visit);
        }

        match (uses.reported.is_empty(), uses.suppressed.is_empty()) {
            (true, true) => self.push(finding, Vec::new(), of_whole),
            (false, true) => self.push(finding, uses.reported, None),
            (true, false) => self.push(finding, uses.suppressed, uses.suppression),
            (false, false) => {
                // A fix would also change the uses that were to be left alone.
                finding.fix = None;
                self.push(finding.clone(), uses.reported, None);
                self.push(finding, uses.suppressed, uses.suppression);
            }
        }
    }

    fn push(
        &mut self,
        mut finding: Finding,
        uses: Vec<ReportedUse>,
        suppression: Option<Suppression>,
    ) {
        finding.suppression = suppression;
        self.findings.push(finding.with_uses(uses));
    }

    /// One that is written around the violation's place, or an entry of the settings.
    fn suppression_of_whole(&mut self, found: &RuleViolation<'a>) -> Option<Suppression> {
        let statuses = statuses_of_whole(found);
        let mut query = self.query(found);
        query.statuses = &statuses;
        let suppressions = &mut self.findings.suppressions;
        if !found.violation.has_no_own_place
            && let Some(written) =
                suppressions.in_source(found.rule, found.place.value().ancestors())
        {
            return Some(written);
        }
        if let Some(entry) = suppressions.in_settings(self.settings, &query) {
            return Some(entry);
        }
        let errors = &found.violation.errors;
        let slugs = if errors.is_empty() {
            found.slugs()
        } else {
            errors
        };
        self.slug_operations.iter().find_map(|operations| {
            suppressions.for_slug_operations(self.settings, &query, operations, slugs)
        })
    }

    fn divide_uses(
        &mut self,
        found: &RuleViolation<'a>,
        of_whole: Option<&Suppression>,
    ) -> DividedUses<'a> {
        let mut divided = DividedUses::default();
        let Some(spec) = self.spec else {
            return divided;
        };
        for &used in &found.violation.uses {
            let site = UseSite::of(spec, used);
            // Asked even if the whole is suppressed, so that neither suppression counts as unused.
            let own = self.suppression_of_use(found, &site);
            let suppression = own.or_else(|| of_whole.cloned());
            if suppression.is_none() {
                divided.first_reported.get_or_insert(site.place);
            }
            let reported = site.to_reported();
            let size = reported.operation.len() + reported.location.pointer.len();
            if !spec.resolver.budget.spend(size, Cost::Visit) {
                break;
            }
            match suppression {
                Some(suppression) => {
                    divided.suppression.get_or_insert(suppression);
                    divided.suppressed.push(reported);
                }
                None => divided.reported.push(reported),
            }
        }
        divided
    }

    /// One that is written on the way to the use, or an entry that matches its operation.
    fn suppression_of_use(
        &mut self,
        found: &RuleViolation<'a>,
        site: &UseSite<'a>,
    ) -> Option<Suppression> {
        let statuses = match site.status() {
            Some(status) => vec![Statuses::from(status)],
            None => statuses_among_subjects(found),
        };
        let mut query = self.query(found);
        query.statuses = &statuses;
        query.operation = Some(site.operation);
        let suppressions = &mut self.findings.suppressions;
        if suppressions.are_written_anywhere()
            && let Some(written) = suppressions.in_source(found.rule, site.nodes_on_the_way())
        {
            return Some(written);
        }
        suppressions.in_settings(self.settings, &query)
    }

    fn query<'q>(&self, found: &'q RuleViolation<'a>) -> IgnoreQuery<'q> {
        let spec_root = self.spec.map_or(found.place, |spec| spec.resolver.root());
        IgnoreQuery {
            rule: found.rule,
            slugs: found.slugs(),
            file: &found.place.document.source.path,
            checked_file: &spec_root.document.source.path,
            statuses: &[],
            operation: None,
        }
    }

    /// Whether the place is in a generated spec, or in a file that such a spec refers to.
    fn is_generated(&self, place: Node<'a>) -> bool {
        let Some(spec) = self.spec else {
            return false;
        };
        let path = &spec.resolver.root().document.source.path;
        self.settings.is_generated(&[path]) && !Catalog::is_claimed_by(place.document)
    }
}

/// An edit to a generated spec would be lost at the next build.
fn send_to_generator(finding: &mut Finding) {
    finding.fix = None;
    finding.suggestion = None;
    finding.help += " The spec is generated: make any change to it in the code that generates it.";
}

/// Empty for a violation with uses, each of which has its own status.
fn statuses_of_whole(found: &RuleViolation<'_>) -> Vec<Statuses> {
    if !found.violation.uses.is_empty() {
        return Vec::new();
    }
    statuses_in_catalog(found.place)
}

/// The statuses that an operation is said to lack. Empty if it is about anything else too.
fn statuses_among_subjects(found: &RuleViolation<'_>) -> Vec<Statuses> {
    let subjects = found.violation.subjects.iter();
    let statuses: Option<Vec<Statuses>> =
        subjects.map(|subject| Statuses::parse(subject)).collect();
    statuses.unwrap_or_default()
}

/// A use, looked up in its spec.
struct UseSite<'a> {
    spec: &'a Spec<'a>,
    operation: &'a Operation<'a>,
    /// `None` for the operation as a whole.
    response: Option<DeclaredId>,
    place: Node<'a>,
}

impl<'a> UseSite<'a> {
    fn of(spec: &'a Spec<'a>, used: Use) -> Self {
        match used {
            Use::Operation(id) => Self {
                spec,
                operation: &spec.operations[id],
                response: None,
                place: spec.operations[id].place(),
            },
            Use::Response(id) => Self {
                spec,
                operation: spec.operation_of(id),
                response: Some(id),
                place: spec.declared[id].key_node,
            },
        }
    }

    fn status(&self) -> Option<StatusKey> {
        Some(self.spec.declared[self.response?].status)
    }

    fn to_reported(&self) -> ReportedUse {
        ReportedUse {
            document: self.spec.name().clone(),
            operation: self.operation.name.clone(),
            status: self.status(),
            location: Location::without_excerpt(self.place),
        }
    }

    /// From the spec's root to the operation, and on through the response to its schemas.
    fn nodes_on_the_way(&self) -> Vec<Node<'a>> {
        let resolver = self.spec.resolver;
        let mut nodes = self.operation.trail.clone();
        nodes.extend(self.operation.responses);
        let Some(id) = self.response else {
            return nodes;
        };
        let declared = &self.spec.declared[id];
        nodes.extend(resolver.chain(declared.written));
        for media in &self.spec.responses[declared.response].media {
            if let Some(schema) = media.schema {
                nodes.extend(resolver.chain(schema.node));
            }
            nodes.push(media.holder);
        }
        nodes
    }
}
