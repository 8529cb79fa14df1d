//! Groups a solver's cases by their input, so that solvers can be compared input by input.

use crate::saved_run::{Case, SavedRun};
use crate::statistics::rounded;
use statrs::statistics::Statistics;
use std::collections::HashMap;

/// One solver's cases on one input, which differ only in the solver's seed. The statistics count
/// them as one observation, since they are not independent.
#[derive(Default)]
pub struct Repeats<'a>(pub Vec<&'a Case>);

impl<'a> Repeats<'a> {
    /// Returns the repeats on each input of `run`, by the input's digest.
    pub fn by_input(run: &'a SavedRun) -> HashMap<String, Self> {
        let mut groups = HashMap::<_, Self>::new();
        for case in &run.cases {
            groups.entry(case.input()).or_default().0.push(case);
        }
        groups
    }

    pub fn quality(&self) -> f64 {
        rounded(self.0.iter().map(|case| case.quality()).mean())
    }

    /// Returns the geometric mean of the scores, or `None` if any repeat has failed.
    pub fn score(&self) -> Option<f64> {
        self.valid_scores().all(|score| score.is_some()).then(|| self.mean_of_valid_scores())
    }

    /// Returns the geometric mean of the scores that did not fail, or NaN if all did. A score of 0
    /// counts as 1, so that it can stand in a ratio.
    fn mean_of_valid_scores(&self) -> f64 {
        rounded(self.valid_scores().flatten().map(|score| score.max(1.0)).geometric_mean())
    }

    /// Returns the contest's measure on this input: the best score / this solver's score, where the
    /// best is taken over all `contestants`. A failed repeat earns 0, and costs the others nothing.
    pub fn contest_measure(&self, contestants: impl IntoIterator<Item = &'a Self>) -> f64 {
        let own = self.mean_of_valid_scores();
        let best = contestants.into_iter().map(Self::mean_of_valid_scores).fold(own, f64::min);
        rounded(self.valid_scores().map(|score| score.map_or(0.0, |_| best / own)).mean())
    }

    /// Returns this score over that of `other`, unless a repeat of either has failed.
    pub fn score_over(&self, other: &Self) -> Option<f64> {
        Some(self.score()? / other.score()?)
    }

    /// Yields the score of each repeat, or `None` for one that failed.
    pub fn valid_scores(&self) -> impl Iterator<Item = Option<f64>> {
        self.0.iter().map(|case| case.valid_score())
    }
}
