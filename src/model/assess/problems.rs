//! Gathers all that cannot be read on the way to a spec's errors.

use super::assessment::Assessment;
use super::fit::problems_along;
use super::response_group::ResponseGroup;
use crate::model::spec::{OperationId, Problem};

pub struct FoundProblem<'s, 'a> {
    pub problem: Problem<'a>,
    pub owner: ProblemOwner<'s, 'a>,
}

/// What a problem lies in.
#[derive(Clone, Copy)]
pub enum ProblemOwner<'s, 'a> {
    Spec,
    Operation(OperationId),
    Response(&'s ResponseGroup<'a>),
}

impl<'a> Assessment<'a> {
    /// Parameters are read on demand, so there may be more after the rules have run.
    pub fn problems(&self) -> Vec<FoundProblem<'_, 'a>> {
        let mut found = Vec::new();
        for problem in self.spec.problems.iter().chain(&self.spec.unread) {
            found.push(FoundProblem {
                problem: problem.clone(),
                owner: ProblemOwner::Spec,
            });
        }
        for checked in self.operations() {
            let owner = ProblemOwner::Operation(checked.id);
            let operation = checked.operation;
            for problem in operation
                .problems
                .iter()
                .chain(operation.request_problems())
            {
                found.push(FoundProblem {
                    problem: problem.clone(),
                    owner,
                });
            }
        }
        for response in &self.responses {
            let owner = ProblemOwner::Response(response);
            for problem in self.problems_of(response) {
                found.push(FoundProblem { problem, owner });
            }
        }
        found
    }

    fn problems_of(&self, response: &ResponseGroup<'a>) -> Vec<Problem<'a>> {
        let shapes = &self.spec.shapes;
        let mut problems = response.definition.problems.clone();
        let extra_fields = self.extra_fields(response);
        for body in &response.bodies {
            problems.extend_from_slice(&body.fit().problems);
            for extra in &extra_fields {
                problems.extend(problems_along(shapes, body.shape, extra.item.path.steps()));
            }
        }
        // A schema that is checked against no envelope must still be readable at its top.
        if response.bodies.is_empty() {
            for media in &response.definition.media {
                if let Some(schema) = media.schema {
                    problems.extend(problems_along(shapes, schema.shape, &[]));
                }
            }
        }
        problems
    }
}
