//! Runs rules, and turns their faults into findings, less what is suppressed.

use indexmap::IndexMap;

use crate::lint::finding::{Finding, Related, ReportedUse, Suppression};
use crate::lint::outcome::Outcome;
use crate::lint::rules::Rule;
use crate::lint::rules::{Check, RULES, Report, Use, Violation};
use crate::lint::selection::Selection;
use crate::lint::settings::Settings;
use crate::lint::severity::Severity;
use crate::lint::suppress::{SlugOperations, Suppressions, Target};
use crate::model::assess::Assessment;
use crate::model::resolve::Cost;
use crate::model::spec::Spec;
use crate::text::location::Location;
use crate::text::syntax::Node;

pub struct Raised<'a> {
    pub rule: &'static Rule,
    pub severity: Severity,
    pub node: Node<'a>,
    pub fault: Violation<'a>,
}

pub(super) fn run_rules<'a>(
    selection: &Selection,
    run: impl Fn(&Check, &mut Report<'a>),
) -> Vec<Raised<'a>> {
    let mut raised = Vec::new();
    for (rule, severity) in RULES
        .iter()
        .filter_map(|rule| Some((rule, selection.severity(rule)?)))
    {
        let mut report = Report::default();
        rule.checks.iter().for_each(|check| run(check, &mut report));
        for (node, fault) in report.into_placed() {
            let severity = if fault.is_allowed {
                Severity::Info
            } else {
                severity
            };
            raised.push(Raised {
                rule,
                severity,
                node,
                fault,
            });
        }
    }
    raised
}

impl Raised<'_> {
    /// Without its uses.
    pub fn into_finding(self, location: Location) -> Finding {
        let Self {
            rule,
            severity,
            node,
            mut fault,
        } = self;
        fault.subjects.sort();
        fault.subjects.dedup();
        Finding {
            slug: fault.slug,
            related: fault
                .related
                .into_iter()
                .map(|(message, node)| Related {
                    message,
                    location: Location::of(node),
                })
                .collect(),
            subjects: fault.subjects,
            anchor: Finding::anchor_of(node),
            fix: fault.fix.filter(|_| rule.has_fix).map(|(fix, _)| fix),
            suggestion: fault.suggestion.filter(|_| rule.has_quick_fix),
            slug_to_add: fault.slug_to_add,
            named_operation: fault.named_operation,
            has_no_own_place: fault.has_no_own_place,
            ..Finding::new(rule, severity, location, fault.message, fault.help)
        }
    }

    pub fn slugs(&self) -> &[String] {
        self.fault
            .slug
            .as_ref()
            .map_or(&self.fault.subjects, std::slice::from_ref)
    }
}

#[derive(Default)]
pub struct Findings {
    pub findings: Vec<Finding>,
    pub suppressed: Vec<Finding>,
    pub suppressions: Suppressions,
}

impl Findings {
    pub(super) fn add<'a>(
        &mut self,
        raised: Raised<'a>,
        api: Option<&Assessment<'a>>,
        settings: &Settings,
    ) {
        self.add_change(raised, api, &[], settings);
    }

    /// Each of `slug_operations` is a way to tell which operations return a slug.
    pub(super) fn add_change<'a>(
        &mut self,
        mut raised: Raised<'a>,
        api: Option<&Assessment<'a>>,
        slug_operations: &[&SlugOperations],
        settings: &Settings,
    ) {
        let (rule, node, spec) = (raised.rule, raised.node, api.map(|api| api.spec));
        let mut users = std::mem::take(&mut raised.fault.users);
        users.sort();
        users.dedup();
        let file = &node.document.source.path;
        let files = [
            file.as_path(),
            spec.map_or(file, |spec| &spec.resolver.root().document.source.path),
        ];
        let target = Target {
            rule,
            slugs: raised.slugs(),
            files,
            operation: None,
        };
        let around = node
            .value()
            .ancestors()
            .filter(|_| !raised.fault.has_no_own_place);
        let whole = self
            .suppressions
            .in_source(rule, around)
            .or_else(|| self.suppressions.in_settings(settings, &target));
        let errors = if raised.fault.errors.is_empty() {
            raised.slugs()
        } else {
            &raised.fault.errors
        };
        let whole = whole.or_else(|| {
            slug_operations.iter().find_map(|way| {
                self.suppressions
                    .for_slug_operations(settings, &target, way, errors)
            })
        });
        let mut shares: Vec<(Option<Suppression>, Vec<ReportedUse>)> = Vec::new();
        let mut first_place = None;
        for (spec, user) in spec
            .into_iter()
            .flat_map(|spec| users.iter().map(move |user| (spec, *user)))
        {
            let (operation, status, at) = match user {
                Use::Operation(index) => (
                    &spec.operations[index],
                    None,
                    spec.operations[index].place(),
                ),
                Use::Response(index) => (
                    &spec.operations[spec.declared[index].operation],
                    Some(spec.declared[index].status),
                    spec.declared[index].key_node,
                ),
            };
            let way = operation
                .trail
                .iter()
                .copied()
                .chain(operation.responses)
                .chain(way_through(spec, user));
            let own = self.suppressions.in_source(rule, way).or_else(|| {
                self.suppressions.in_settings(
                    settings,
                    &Target {
                        operation: Some(operation),
                        ..target
                    },
                )
            });
            let suppression = own.or_else(|| whole.clone());
            first_place = first_place.or(suppression.is_none().then_some(at));
            let used = ReportedUse {
                document: spec.name().clone(),
                operation: operation.name.clone(),
                status,
                location: Location::without_excerpt(at),
            };
            if !spec.resolver.budget.spend(
                used.operation.len() + used.location.pointer.len(),
                Cost::Visit,
            ) {
                break;
            }
            match shares
                .iter_mut()
                .find(|(known, _)| known.is_some() == suppression.is_some())
            {
                Some((_, uses)) => uses.push(used),
                None => shares.push((suppression, vec![used])),
            }
        }
        if shares.is_empty() {
            shares.push((whole, Vec::new()));
        }
        let location = Location::of(
            first_place
                .filter(|_| raised.fault.has_no_own_place)
                .unwrap_or(node),
        );
        let mut finding = raised.into_finding(location);
        if let Some(spec) = spec {
            spec.resolver
                .budget
                .spend(finding.anchor.len() + finding.message.len(), Cost::Visit);
        }
        // A fix would change the uses that were to be left alone too.
        finding.fix.take_if(|_| shares.len() > 1);
        for (finding, (suppression, uses)) in std::iter::repeat_n(finding, shares.len()).zip(shares)
        {
            let list = if suppression.is_some() {
                &mut self.suppressed
            } else {
                &mut self.findings
            };
            list.push(
                Finding {
                    suppression,
                    ..finding
                }
                .with_uses(uses),
            );
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.findings.extend(other.findings);
        self.suppressed.extend(other.suppressed);
        self.suppressions.merge(other.suppressions);
    }

    /// A fault in a file that several specs share is one finding, with the uses of all.
    pub fn into_outcome(self) -> (Outcome, Suppressions) {
        (
            Outcome {
                findings: join_shared(self.findings),
                suppressed: join_shared(self.suppressed),
                ..Outcome::default()
            },
            self.suppressions,
        )
    }
}

/// The response, and the references from it to its schemas.
fn way_through<'a>(spec: &'a Spec<'a>, user: Use) -> impl Iterator<Item = Node<'a>> {
    let declared = if let Use::Response(index) = user {
        Some(&spec.declared[index])
    } else {
        None
    };
    declared.into_iter().flat_map(|declared| {
        let media = spec.responses[declared.response].media.iter();
        let bodies = media.flat_map(|media| {
            media
                .schema
                .into_iter()
                .flat_map(|(schema, _)| spec.resolver.chain(schema))
                .chain([media.holder])
        });
        spec.resolver.chain(declared.written).chain(bodies)
    })
}

fn join_shared(findings: Vec<Finding>) -> Vec<Finding> {
    let mut joined: IndexMap<_, Finding, rustc_hash::FxBuildHasher> = IndexMap::default();
    for finding in findings {
        let key = (
            finding.rule,
            finding.location.file.clone(),
            finding.location.start,
            finding.message.clone(),
        );
        match joined.get_mut(&key) {
            Some(known) => {
                known.fix.take_if(|fix| Some(&*fix) != finding.fix.as_ref());
                known.uses.extend(finding.uses);
            }
            None => _ = joined.insert(key, finding),
        }
    }
    joined.into_values().collect()
}
