//! What several rules have in common.

use rustc_hash::FxHashMap;

use super::{Fault, Faults};
use crate::model::assess::{Assessment, Case, Flaw, FlawKind, Saying};
use crate::model::catalog::{FieldPath, Part};
use crate::model::diff::Change;
use crate::model::resolve::reference;
use crate::model::spec::Problem;
use crate::text::syntax::{Edit, Node};

/// Reports each problem on the way to an error that `describe` has words for.
pub fn report_problems<'a>(
    api: &Assessment<'a>,
    faults: &mut Faults<'a>,
    describe: impl Fn(&Problem<'a>) -> Option<Fault<'a>>,
) {
    for (problem, operation, case) in api.problems() {
        let Some(described) = describe(&problem) else {
            continue;
        };
        let fault = faults.at(problem.node(), (), || described);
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
pub fn place_of_flaws<'a>(flaws: &[&Flaw<'a>], schema: Node<'a>) -> Node<'a> {
    let Some(first) = flaws.first() else {
        return schema;
    };
    let one_node = flaws
        .iter()
        .all(|flaw| flaw.at == first.at && !matches!(flaw.kind, FlawKind::Missing(_)));
    if one_node { first.at } else { schema }
}

/// "400 and 404".
pub fn key_list(cases: &[&Case<'_>]) -> String {
    crate::text::words::list(
        cases
            .iter()
            .map(|case| case.key)
            .collect::<std::collections::BTreeSet<_>>(),
        "and",
    )
}

/// Everything said of one part, with the case that says it.
pub fn sayings<'s, 'a>(
    api: &'s Assessment<'a>,
    part: Part,
) -> impl Iterator<Item = (&'s Case<'a>, &'s Saying<'a>)> {
    api.cases.iter().flat_map(move |case| {
        case.sayings
            .iter()
            .filter(move |saying| saying.part == part)
            .map(move |saying| (case, saying))
    })
}

const REPEATERS: [&str; 5] = ["example", "examples", "default", "minimum", "maximum"];

/// For each value that is said, what it ought to be, where all who use it want the same.
pub struct Corrections<'a>(FxHashMap<Node<'a>, Option<String>>);

impl<'a> Corrections<'a> {
    pub fn of(
        api: &Assessment<'a>,
        part: Part,
        wanted: impl Fn(&Case<'a>, &Saying<'a>) -> Option<String>,
    ) -> Self {
        let mut corrections: FxHashMap<Node<'a>, Option<String>> = FxHashMap::default();
        for (case, saying) in sayings(api, part) {
            // A schema that is only referred to may be another property's too.
            let names = || {
                case.bodies
                    .iter()
                    .filter_map(|body| body.envelope.part(part))
                    .map(FieldPath::name)
                    .chain(["x-retryable"])
            };
            let is_own = saying.options[0]
                .at
                .ancestors()
                .take(6)
                .filter_map(Node::key)
                .any(|key| names().any(|name| name == key.text()));
            let wanted = wanted(case, saying)
                .filter(|_| is_own && saying.options.len() == 1 && saying.options[0].is_plain());
            let known = corrections
                .entry(saying.options[0].at)
                .or_insert_with(|| wanted.clone());
            known.take_if(|known| Some(&*known) != wanted.as_ref());
        }
        Self(corrections)
    }

    pub fn edit(&self, saying: &Saying<'a>) -> Option<Vec<(Node<'a>, Edit)>> {
        let node = saying.options[0].at;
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
pub fn breaking<'a>(change: &Change<'a>, what: String, help: impl Into<String>) -> Fault<'a> {
    Fault {
        is_allowed: change.is_allowed(),
        ..Fault::new(format!("{what} ({})", change.allowance), help)
    }
}

pub fn keep_or_raise(change: &Change<'_>, keep: &str) -> String {
    if change.is_allowed() {
        "Tell clients in the release notes.".to_owned()
    } else {
        format!("{keep}, or raise the major version.")
    }
}
