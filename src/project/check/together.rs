//! Checks again the specs whose result depends on the other specs of the run.
//!
//! Specs are checked in parallel and then dropped, so that a run of many needs little memory. Two
//! things can only be told afterwards: that a sample is offered under other statuses elsewhere, and
//! which envelope the specs that share an error schema have between them. Few specs are affected.

use std::path::Path;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::file::{FileResult, check_file};
use crate::draft::infer::{InferredCatalog, Survey};
use crate::lint::check::{CheckedSpec, Peers, survey_spec};
use crate::model::assess::SampleSummary;
use crate::project::catalogs::CatalogCache;
use crate::project::files::Files;
use crate::project::possible_spec::{Opened, PossibleSpec};
use crate::project::run::CheckRequest;
use crate::text::threads;

pub struct SpecsTogether<'t> {
    pub files: &'t Files,
    pub request: &'t CheckRequest,
    pub catalogs: &'t CatalogCache,
    pub specs: &'t [PossibleSpec],
}

/// A spec that has been checked by itself.
#[derive(Clone, Copy)]
struct Member<'r> {
    /// Among the run's possible specs, and so among its results.
    position: usize,
    checked: &'r CheckedSpec,
}

struct NewResult {
    position: usize,
    result: FileResult,
}

impl SpecsTogether<'_> {
    /// `results` has one entry for each possible spec, in their order.
    pub fn check_again(&self, results: &mut [FileResult]) {
        let mut by_catalog: IndexMap<&str, Vec<Member<'_>>> = IndexMap::new();
        let mut without_catalog = Vec::new();
        for (position, result) in results.iter().enumerate() {
            if let FileResult::Checked { spec, catalog } = result {
                let member = Member {
                    position,
                    checked: spec,
                };
                match catalog {
                    Some(catalog) => by_catalog.entry(catalog.name()).or_default().push(member),
                    None => without_catalog.push(member),
                }
            }
        }

        let mut new_results = Vec::new();
        for members in by_catalog.into_values().filter(|members| members.len() > 1) {
            new_results.extend(self.with_shared_samples(members));
        }
        for members in self.group_by_shared_files(&without_catalog) {
            new_results.extend(self.with_shared_envelope(members));
        }
        for new in new_results {
            results[new.position] = new.result;
        }
    }

    fn with_shared_samples(&self, mut members: Vec<Member<'_>>) -> Vec<NewResult> {
        let mut samples = SampleSummary::default();
        for member in &members {
            samples.merge(&member.checked.samples);
        }
        members.retain(|member| member.checked.samples.is_changed_by(&samples));
        self.check(
            &members,
            Peers {
                samples: Some(&samples),
                inferred: None,
            },
        )
    }

    fn with_shared_envelope(&self, mut members: Vec<Member<'_>>) -> Vec<NewResult> {
        let agree =
            |pair: &[Member<'_>]| pair[0].checked.inferred_text == pair[1].checked.inferred_text;
        if members.windows(2).all(agree) && members.iter().all(|member| member.checked.has_envelope)
        {
            return Vec::new();
        }
        let mut survey = Survey::default();
        for part in threads::map(&members, |member| self.survey(&self.specs[member.position])) {
            survey.merge(part.unwrap_or_default());
        }
        let mut inferred = InferredCatalog::of(survey);
        inferred
            .description
            .insert_str(0, "together with the specs that share its error schemas, ");
        members.retain(|member| member.checked.inferred_text != inferred.text);

        let mut results = self.check(
            &members,
            Peers {
                samples: None,
                inferred: Some(&inferred),
            },
        );
        // A spec that shares only a gateway's body with the others is an API of its own.
        results.retain(
            |new| matches!(&new.result, FileResult::Checked { spec, .. } if spec.has_envelope),
        );
        results
    }

    /// `None` if the file has changed since it was checked. Its first result then stands.
    fn survey(&self, file: &PossibleSpec) -> Option<Survey> {
        let Ok(Opened::Spec(document)) = file.open(self.files) else {
            return None;
        };
        let loader = self
            .request
            .loaders(self.files)
            .for_spec(&document.source.path, None);
        survey_spec(&document, &loader, &self.request.settings).ok()
    }

    fn check(&self, members: &[Member<'_>], peers: Peers<'_>) -> Vec<NewResult> {
        threads::map(members, |member| NewResult {
            position: member.position,
            result: check_file(
                self.files,
                self.request,
                self.catalogs,
                &self.specs[member.position],
                peers,
            ),
        })
    }

    /// A check opens only the files on the way to an error, so specs that opened the same file share
    /// a part of their errors. A spec that shares nothing is in no group.
    fn group_by_shared_files<'r>(&self, members: &[Member<'r>]) -> Vec<Vec<Member<'r>>> {
        let mut leaders = Leaders((0..members.len()).collect());
        let mut first_users: FxHashMap<&Path, usize> = FxHashMap::default();
        for (index, member) in members.iter().enumerate() {
            let own_path = &self.specs[member.position].true_path;
            for path in member.checked.files.iter().chain([own_path]) {
                leaders.join(*first_users.entry(path).or_insert(index), index);
            }
        }
        let mut groups: IndexMap<usize, Vec<Member<'r>>> = IndexMap::new();
        for (index, member) in members.iter().enumerate() {
            groups.entry(leaders.of(index)).or_default().push(*member);
        }
        groups
            .into_values()
            .filter(|group| group.len() > 1)
            .collect()
    }
}

/// Disjoint sets of indices. Each index leads to another of its set, and the set's leader to itself.
struct Leaders(Vec<usize>);

impl Leaders {
    fn of(&mut self, mut index: usize) -> usize {
        while self.0[index] != index {
            self.0[index] = self.0[self.0[index]];
            index = self.0[index];
        }
        index
    }

    fn join(&mut self, first: usize, second: usize) {
        let leader = self.of(first);
        let other = self.of(second);
        self.0[other] = leader;
    }
}
