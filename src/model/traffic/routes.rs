//! Finds the path template that a request's path belongs to, in time that does not grow with the
//! number of templates.

use std::borrow::Cow;

use indexmap::IndexMap;
use oxc_index::{IndexVec, index_vec};
use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

use crate::model::catalog::{text_matches, without_parameter_names};
use crate::model::http::Method;

oxc_index::define_index_type! {
    struct BranchId = u32;
}

const ROOT: BranchId = BranchId::from_raw_unchecked(0);
const PARAMETER: &str = "{}";

/// A tree with a level for each segment. `T` is what a route leads to.
pub struct Routes<T> {
    branches: IndexVec<BranchId, Branch<T>>,
}

struct Branch<T> {
    literals: FxHashMap<String, BranchId>,
    /// For a segment such as `{name}.json`, by its pattern `*.json`. The longest comes first.
    patterns: IndexMap<String, BranchId>,
    parameter: Option<BranchId>,
    ends: Vec<Route<T>>,
}

struct Route<T> {
    method: Method,
    ends_with_slash: bool,
    target: T,
}

/// Whether `/pets/` may be taken for `/pets`, and the reverse. Routers differ.
#[derive(Clone, Copy, PartialEq)]
pub enum FinalSlash {
    MustAgree,
    MayDiffer,
}

impl<T: Copy> Routes<T> {
    pub fn new() -> Self {
        Self {
            branches: index_vec![Branch::new()],
        }
    }

    pub fn add(&mut self, method: &Method, template: &str, target: T) {
        let template = without_parameter_names(template);
        let mut id = ROOT;
        for segment in segments_of(&template) {
            let unused = self.branches.next_idx();
            id = self.branches[id].child_for(segment, unused);
            if id == unused {
                self.branches.push(Branch::new());
            }
        }
        self.branches[id].ends.push(Route {
            method: method.clone(),
            ends_with_slash: template.ends_with('/'),
            target,
        });
    }

    /// The targets of the best template: at each segment, a literal beats a parameter. There are
    /// several if that template was added more than once, and none if no template fits.
    pub fn find(&self, method: &Method, path: &str, final_slash: FinalSlash) -> Vec<T> {
        let segments: Vec<&str> = segments_of(path).collect();
        let mut to_try = vec![(ROOT, 0)];
        while let Some((id, depth)) = to_try.pop() {
            let branch = &self.branches[id];
            if let Some(segment) = segments.get(depth) {
                let children = branch.children_that_fit(segment).into_iter().rev();
                to_try.extend(children.map(|child| (child, depth + 1)));
                continue;
            }
            let targets = branch.targets(method, path, final_slash);
            if !targets.is_empty() {
                return targets;
            }
        }
        Vec::new()
    }
}

impl<T: Copy> Branch<T> {
    fn new() -> Self {
        Self {
            literals: FxHashMap::default(),
            patterns: IndexMap::new(),
            parameter: None,
            ends: Vec::new(),
        }
    }

    /// If it has no such child yet, that is to be `unused`.
    fn child_for(&mut self, segment: &str, unused: BranchId) -> BranchId {
        if segment == PARAMETER {
            return *self.parameter.get_or_insert(unused);
        }
        if !segment.contains(PARAMETER) {
            return *self
                .literals
                .entry(decoded(segment).into_owned())
                .or_insert(unused);
        }
        let pattern = decoded(segment).replace(PARAMETER, "*");
        if let Some(known) = self.patterns.get(&pattern) {
            return *known;
        }
        let position = self
            .patterns
            .partition_point(|other, _| other.len() >= pattern.len());
        self.patterns.shift_insert(position, pattern, unused);
        unused
    }

    /// The best comes first.
    fn children_that_fit(&self, segment: &str) -> Vec<BranchId> {
        let segment = decoded(segment);
        let mut children = Vec::from_iter(self.literals.get(&*segment).copied());
        for (pattern, child) in &self.patterns {
            if text_matches(pattern, &segment) {
                children.push(*child);
            }
        }
        if !segment.is_empty() {
            children.extend(self.parameter);
        }
        children
    }

    fn targets(&self, method: &Method, path: &str, final_slash: FinalSlash) -> Vec<T> {
        let mut routes: Vec<&Route<T>> = self
            .ends
            .iter()
            .filter(|route| route.method == *method)
            .collect();
        let agrees = |route: &&Route<T>| route.ends_with_slash == path.ends_with('/');
        if final_slash == FinalSlash::MustAgree || routes.iter().any(agrees) {
            routes.retain(agrees);
        }
        routes.iter().map(|route| route.target).collect()
    }
}

fn segments_of(path: &str) -> impl Iterator<Item = &str> {
    path.strip_prefix('/').unwrap_or(path).split_terminator('/')
}

fn decoded(segment: &str) -> Cow<'_, str> {
    percent_decode_str(segment).decode_utf8_lossy()
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROUTES: [&str; 11] = [
        "GET /",
        "GET /pets/{id}",
        "GET /pets/mine",
        "POST /pets/search",
        "GET /pets/{id}.json",
        "GET /pets/{id}.tar.json",
        "GET /pets/{id}/toys",
        "GET /{kind}/mine/food",
        "GET /vets",
        "GET /vets/",
        "GET /café",
    ];

    fn find(request: &str, final_slash: FinalSlash) -> Vec<&'static str> {
        let mut routes = Routes::new();
        for route in ROUTES {
            let (method, template) = route.split_once(' ').unwrap();
            routes.add(&Method::new(method), template, route);
        }
        let (method, path) = request.split_once(' ').unwrap();
        routes.find(&Method::new(method), path, final_slash)
    }

    #[test]
    fn the_most_literal_template_that_fits_whole_wins() {
        for (request, expected) in [
            ("GET /", "GET /"),
            ("GET /pets/mine", "GET /pets/mine"),
            ("GET /pets/7", "GET /pets/{id}"),
            ("GET /pets/search", "GET /pets/{id}"),
            ("GET /pets/7.json", "GET /pets/{id}.json"),
            ("GET /pets/7.tar.json", "GET /pets/{id}.tar.json"),
            ("GET /pets/mine/toys", "GET /pets/{id}/toys"),
            ("GET /pets/mine/food", "GET /{kind}/mine/food"),
            ("GET /pets/a%2Fb", "GET /pets/{id}"),
            ("GET /caf%C3%A9", "GET /café"),
            ("GET /vets", "GET /vets"),
            ("GET /vets/", "GET /vets/"),
        ] {
            assert_eq!(
                find(request, FinalSlash::MayDiffer),
                [expected],
                "{request}"
            );
        }
    }

    #[test]
    fn another_method_or_length_fits_nothing() {
        for request in [
            "PUT /pets/7",
            "GET /pets",
            "GET /pets/7/8",
            "GET /pets//toys",
        ] {
            assert_eq!(find(request, FinalSlash::MayDiffer), [""; 0], "{request}");
        }
    }

    #[test]
    fn a_final_slash_may_differ_only_if_that_is_allowed() {
        assert_eq!(
            find("GET /pets/7/", FinalSlash::MayDiffer),
            ["GET /pets/{id}"]
        );
        assert_eq!(find("GET /pets/7/", FinalSlash::MustAgree), [""; 0]);
    }
}
