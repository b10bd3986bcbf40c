//! Weighs the evidence that a field is the slug: the field that tells errors apart.
//!
//! A field's score is what its name suggests, plus what its values show, less the doubts about it.
//! The best field wins if it reaches `LEAST_SCORE`, since no slug is better than a wrong one.

mod description;
mod evidence;
mod neighbours;
mod score;

use super::candidate::CandidateField;
use evidence::Evidence;
use score::score_of;

const LEAST_SCORE: i32 = 4;

pub struct SlugField<'c> {
    pub candidate: &'c CandidateField,
    /// How many different codes the spec states for it.
    pub codes: usize,
}

/// Of fields with the same score, the first.
pub fn find_slug(candidates: &[CandidateField]) -> Option<SlugField<'_>> {
    let mut best = None;
    let mut score_to_beat = LEAST_SCORE - 1;
    for candidate in candidates {
        if let Some(evidence) = Evidence::of(candidate, candidates)
            && let Some(score) = score_of(&evidence)
            && score > score_to_beat
        {
            best = Some(SlugField {
                candidate,
                codes: evidence.codes,
            });
            score_to_beat = score;
        }
    }
    best
}
