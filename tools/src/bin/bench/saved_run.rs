//! One solver's results, and the file that keeps them.

use crate::inputs::{Input, Source};
use crate::origin::Origin;
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::path::Path;
use tools::files;
use tools::generate::{Overrides, RobotCounts};

/// The version that every run is saved in. Raise it when the format changes, and keep every version
/// loading. Version 2 adds cases from files, and 3 repeats.
const NEWEST_VERSION: u64 = 3;

/// One solver's results on all inputs of a run, in the form in which `--save` writes them.
#[derive(Default, Serialize, Deserialize)]
pub struct SavedRun {
    format_version: u64,
    pub solver: String,
    pub deadline_ms: u32,
    #[serde(flatten)]
    pub origin: Origin,
    /// The number of cases that the run was to have. Only a run that ended early has this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub planned_cases: Option<usize>,
    pub cases: Vec<Case>,
    /// The name of this run in the report.
    #[serde(skip)]
    pub label: String,
}

/// The result of running one solver once on one input.
#[derive(Serialize, Deserialize)]
pub struct Case {
    #[serde(flatten)]
    pub source: Source,
    /// The seed that the solver was given. Only a run with `--repeats` has this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub solver_seed: Option<u32>,
    pub robots: usize,
    pub walls: usize,
    pub lower_bound: usize,
    /// The answer's score, or `None` if there was no legal answer.
    pub score: Option<usize>,
    pub seconds: f64,
    pub failure: Option<String>,
}

impl Case {
    /// Returns the lower bound divided by the score, or 0 if the case has failed.
    pub fn quality(&self) -> f64 {
        match (self.score, &self.failure) {
            (Some(0), None) => 1.0,
            (Some(score), None) => self.lower_bound as f64 / score as f64,
            _ => 0.0,
        }
    }

    pub fn is_optimal(&self) -> bool {
        self.failure.is_none() && self.score == Some(self.lower_bound)
    }

    /// Returns the score, or `None` if the case has failed.
    pub fn valid_score(&self) -> Option<f64> {
        self.score.filter(|_| self.failure.is_none()).map(|score| score as f64)
    }

    pub fn name(&self) -> String {
        let repeat = self.solver_seed.map(|seed| format!(", solver seed {seed}"));
        self.source.name() + &repeat.unwrap_or_default()
    }

    /// Returns the digest of the case's input. It is the same for the same input, whether that came
    /// from a seed or from a file.
    pub fn input(&self) -> String {
        match (&self.source, self.generated_input()) {
            (Source::File { digest, .. }, _) => digest.clone(),
            (_, Some(input)) => input.digest(),
            (Source::Seed { seed }, None) => format!("{seed} {} {}", self.robots, self.walls),
        }
    }

    /// Returns the case's input as one to generate again. Returns `None` if the input came from a
    /// file, or if the case has counts of robots or walls that the generator does not take.
    pub fn generated_input(&self) -> Option<Input> {
        let (&Source::Seed { seed }, 1..=100, 0..=2) = (&self.source, self.robots, self.walls)
        else {
            return None;
        };
        let robots = Some(RobotCounts::exactly(self.robots));
        Some(Input::Seed(seed, Overrides { robots, walls: Some(self.walls as i32) }))
    }
}

impl SavedRun {
    /// Starts a run that has no solver and no case yet.
    pub fn new(deadline_ms: u32) -> Self {
        Self { format_version: NEWEST_VERSION, deadline_ms, ..Self::default() }
    }

    pub fn load(path: &Path) -> Result<Self> {
        let run =
            Self::parse(&files::read_text(path)?).with_context(|| path.display().to_string())?;
        let share = |planned| format!(", {} of {planned} cases", run.cases.len());
        let share = run.planned_cases.map(share).unwrap_or_default();
        let label = format!("{} (saved in {}{share})", run.solver, path.display());
        Ok(Self { label, ..run })
    }

    fn parse(text: &str) -> Result<Self> {
        let fields: serde_json::Value = serde_json::from_str(text).context("not a saved run")?;
        let format_version = fields["format_version"]
            .as_u64()
            .context("not a saved run: it has no format_version")?;
        ensure!(
            (1..=NEWEST_VERSION).contains(&format_version),
            "format version {format_version} is unknown: this bench reads 1 to {NEWEST_VERSION}"
        );
        let run: Self = serde_json::from_str(text)?;
        ensure!(!run.cases.is_empty(), "the saved run has no cases");
        Ok(Self { format_version: NEWEST_VERSION, ..run })
    }

    pub fn failures(&self) -> usize {
        self.cases.iter().filter(|case| case.failure.is_some()).count()
    }
}
