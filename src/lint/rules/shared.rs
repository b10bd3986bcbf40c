//! What several rules have in common.

use rustc_hash::FxHashMap;

use super::{Report, Violation};
use crate::model::assess::{Assessment, FieldClaim, MismatchKind, ResponseGroup, SchemaMismatch};
use crate::model::catalog::{FieldPath, FieldRole};
use crate::model::diff::Change;
use crate::model::resolve::reference;
use crate::model::spec::Problem;
use crate::text::syntax::{Edit, Node};

/// Reports each problem on the way to an error that `describe` has words for.
pub fn report_problems<'a>(
    api: &Assessment<'a>,
    report: &mut Report<'a>,
    describe: impl Fn(&Problem<'a>) -> Option<Violation<'a>>,
) {
    for (problem, operation, case) in api.problems() {
        let Some(described) = describe(&problem) else {
            continue;
        };
        let fault = report.at(problem.node(), (), || described);
        if let Some(index) = operation {
            fault.in_operation(index);
        }
        if let Some(case) = case {
            fault.in_case(case);
        }
    }
}

/// A reference's text if the node is one, and otherwise the node.
pub fn pointing_part(node: Node<'_>) -> Node<'_> {
    reference(node).unwrap_or(node)
}

/// The one node that all the flaws are about, or else `schema`.
pub fn place_of_flaws<'a>(mismatches: &[&SchemaMismatch<'a>], schema: Node<'a>) -> Node<'a> {
    let Some(first) = mismatches.first() else {
        return schema;
    };
    let one_node = mismatches.iter().all(|mismatch| {
        mismatch.at == first.at && !matches!(mismatch.kind, MismatchKind::Missing(_))
    });
    if one_node { first.at } else { schema }
}

/// "400 and 404".
pub fn key_list(cases: &[&ResponseGroup<'_>]) -> String {
    crate::text::words::list(
        cases
            .iter()
            .map(|case| case.status)
            .collect::<std::collections::BTreeSet<_>>(),
        "and",
    )
}

/// Everything said of one part, with the case that says it.
pub fn claims<'s, 'a>(
    api: &'s Assessment<'a>,
    part: FieldRole,
) -> impl Iterator<Item = (&'s ResponseGroup<'a>, &'s FieldClaim<'a>)> {
    api.responses.iter().flat_map(move |case| {
        case.claims
            .iter()
            .filter(move |claim| claim.role == part)
            .map(move |claim| (case, claim))
    })
}

const REPEATERS: [&str; 5] = ["example", "examples", "default", "minimum", "maximum"];

/// For each value that is said, what it ought to be, where all who use it want the same.
pub struct Corrections<'a>(FxHashMap<Node<'a>, Option<String>>);

impl<'a> Corrections<'a> {
    pub fn of(
        api: &Assessment<'a>,
        part: FieldRole,
        wanted: impl Fn(&ResponseGroup<'a>, &FieldClaim<'a>) -> Option<String>,
    ) -> Self {
        let mut corrections: FxHashMap<Node<'a>, Option<String>> = FxHashMap::default();
        for (case, claim) in claims(api, part) {
            // A schema that is only referred to may be another property's too.
            let names = || {
                case.bodies
                    .iter()
                    .filter_map(|body| body.envelope.path_of(part))
                    .map(FieldPath::name)
                    .chain(["x-retryable"])
            };
            let is_own = claim.values[0]
                .place
                .ancestors()
                .take(6)
                .filter_map(Node::key)
                .any(|key| names().any(|name| name == key.text()));
            let wanted = wanted(case, claim)
                .filter(|_| is_own && claim.values.len() == 1 && claim.values[0].is_own_node());
            let known = corrections
                .entry(claim.values[0].place)
                .or_insert_with(|| wanted.clone());
            known.take_if(|known| Some(&*known) != wanted.as_ref());
        }
        Self(corrections)
    }

    pub fn edit(&self, claim: &FieldClaim<'a>) -> Option<Vec<(Node<'a>, Edit)>> {
        let node = claim.values[0].place;
        let wanted = self.0.get(&node)?.as_ref()?;
        // A schema that pins a value often repeats it, and must not be left to contradict itself.
        let keyword = node.ancestors().take(2).find(|above| {
            above
                .key()
                .is_some_and(|key| matches!(key.text(), "const" | "enum"))
        });
        let beside = keyword
            .and_then(Node::parent)
            .into_iter()
            .flat_map(|schema| REPEATERS.iter().filter_map(move |key| schema.get(key)));
        let repeats = beside
            .flat_map(Node::one_or_many)
            .filter(|other| other.text() == node.text());
        [node]
            .into_iter()
            .chain(repeats)
            .map(|value| Some((value, value.rewrite(wanted)?)))
            .collect()
    }
}

/// A change that breaks clients, and what the versions say of it.
pub fn breaking<'a>(change: &Change<'a>, what: String, help: impl Into<String>) -> Violation<'a> {
    Violation {
        is_allowed: change.is_allowed(),
        ..Violation::new(format!("{what} ({})", change.version_change), help)
    }
}

pub fn keep_or_raise(change: &Change<'_>, keep: &str) -> String {
    if change.is_allowed() {
        "Tell clients in the release notes.".to_owned()
    } else {
        format!("{keep}, or raise the major version.")
    }
}
