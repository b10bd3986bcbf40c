//! What several rules have in common.

use rustc_hash::FxHashMap;

use super::{Fault, Faults};
use crate::assess::{Assessment, Case, Flaw, FlawKind, Saying};
use crate::catalog::Part;
use crate::contract::Problem;
use crate::diff::Change;
use crate::resolve::reference;
use crate::syntax::{Edit, Node};

/// Reports each problem on the way to an error that `describe` has words for.
pub fn report_problems<'a>(
    api: &Assessment<'a>,
    faults: &mut Faults<'a>,
    describe: impl Fn(&Problem<'a>) -> Option<Fault<'a>>,
) {
    let mut report = |problem: &Problem<'a>, add_users: &dyn Fn(&mut Fault<'a>)| {
        if let Some(fault) = describe(problem) {
            add_users(faults.at(problem.node(), (), || fault));
        }
    };
    api.problems().for_each(|(problem, operation, case)| {
        report(&problem, &|fault| {
            operation.into_iter().for_each(|index| fault.in_operation(index));
            case.into_iter().for_each(|case| fault.in_case(case));
        });
    });
}

/// A reference's text if the node is one, and otherwise the node.
pub fn pointing_part(node: Node<'_>) -> Node<'_> {
    reference(node).unwrap_or(node)
}

/// The one node that all the flaws are about, or else `schema`.
pub fn place_of_flaws<'a>(flaws: &[&Flaw<'a>], schema: Node<'a>) -> Node<'a> {
    let Some(first) = flaws.first() else { return schema };
    let one_node = flaws.iter().all(|flaw| flaw.at == first.at && !matches!(flaw.kind, FlawKind::Missing(_)));
    if one_node { first.at } else { schema }
}

/// Everything said of one part, with the case that says it.
pub fn sayings<'s, 'a>(api: &'s Assessment<'a>, part: Part) -> impl Iterator<Item = (&'s Case<'a>, &'s Saying<'a>)> {
    api.cases.iter().flat_map(move |case| {
        case.sayings.iter().filter(move |saying| saying.part == part).map(move |saying| (case, saying))
    })
}

/// For each value that is said, what it ought to be, where all who use it want the same.
pub struct Corrections<'a>(FxHashMap<Node<'a>, Option<String>>);

impl<'a> Corrections<'a> {
    pub fn of(api: &Assessment<'a>, part: Part, wanted: impl Fn(&Case<'a>, &Saying<'a>) -> Option<String>) -> Self {
        let mut corrections: FxHashMap<Node<'a>, Option<String>> = FxHashMap::default();
        for (case, saying) in sayings(api, part) {
            let wanted = wanted(case, saying).filter(|_| saying.options.len() == 1 && saying.options[0].is_plain());
            let known = corrections.entry(saying.options[0].at).or_insert_with(|| wanted.clone());
            known.take_if(|known| Some(&*known) != wanted.as_ref());
        }
        Self(corrections)
    }

    pub fn edit(&self, saying: &Saying<'a>) -> Option<Vec<(Node<'a>, Edit)>> {
        let node = saying.options[0].at;
        Some(vec![(node, node.rewrite(self.0.get(&node)?.as_ref()?)?)])
    }
}

/// A change that breaks clients, and what the versions say of it.
pub fn breaking<'a>(change: &Change<'a>, what: String, help: impl Into<String>) -> Fault<'a> {
    Fault { is_allowed: change.is_allowed(), ..Fault::new(format!("{what} ({})", change.allowance), help) }
}

pub fn keep_or_raise(change: &Change<'_>, keep: &str) -> String {
    if change.is_allowed() {
        "Tell clients in the release notes.".to_owned()
    } else {
        format!("{keep}, or raise the major version.")
    }
}
