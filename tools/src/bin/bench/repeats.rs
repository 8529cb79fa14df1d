//! Groups a solver's cases by their input, so that solvers can be compared input by input.

use crate::saved_run::{Case, SavedRun};
use statrs::statistics::Statistics;
use std::collections::HashMap;

/// One solver's cases on one input. They count as one observation, since they are not independent.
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
        self.0.iter().map(|case| case.quality()).mean()
    }

    /// The geometric mean, unless a run failed. A board that is solved from the start counts as 1.
    pub fn score(&self) -> Option<f64> {
        let scores = self.valid_scores().map(|score| Some(score?.max(1.0)));
        Some(scores.collect::<Option<Vec<f64>>>()?.geometric_mean())
    }

    /// Returns this score over that of `other`, unless a run of either has failed.
    pub fn score_over(&self, other: &Self) -> Option<f64> {
        Some(self.score()? / other.score()?)
    }

    /// Yields the score of each repeat, or `None` for one that failed.
    pub fn valid_scores(&self) -> impl Iterator<Item = Option<f64>> {
        self.0.iter().map(|case| case.valid_score())
    }
}
