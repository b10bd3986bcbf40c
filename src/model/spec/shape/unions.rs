//! Takes apart a union of bodies that have nothing in common.

use super::node::{SchemaNode, Shape};
use super::shapes::Shapes;

const MOST_BRANCHES: usize = 16;

impl Shapes<'_> {
    /// The branches of a `oneOf` or an `anyOf`, if no field is in all of them. Otherwise none.
    pub fn unlike_branches(&self, shape: Shape) -> Vec<Shape> {
        let node = self.graph().node(shape);
        let SchemaNode::AllOf(members) = &*node else {
            return Vec::new();
        };
        for member in members {
            if let SchemaNode::AnyOf(branches) = &*self.graph().node(*member)
                && (2..=MOST_BRANCHES).contains(&branches.len())
                && !self.has_common_field(shape)
            {
                return self
                    .graph()
                    .non_null(branches)
                    .map(|branch| branch.shape)
                    .collect();
            }
        }
        Vec::new()
    }

    fn has_common_field(&self, shape: Shape) -> bool {
        self.steps(shape)
            .iter()
            .any(|step| self.facts(self.child(shape, step)).is_declared)
    }
}
