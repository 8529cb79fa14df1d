//! One solver's results, and the file that keeps them.

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::path::Path;
use tools::files;

/// Raise this when the format changes, and keep every earlier version loading.
const FORMAT_VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
pub struct Record {
    format_version: u64,
    pub solver: String,
    deadline_ms: u32,
    pub cases: Vec<CaseResult>,
}

#[derive(Serialize, Deserialize)]
pub struct CaseResult {
    pub seed: u64,
    pub robots: usize,
    pub walls: usize,
    pub lower_bound: usize,
    /// Absent if there was no legal answer.
    pub score: Option<usize>,
    pub seconds: f64,
    pub failure: Option<String>,
}

impl CaseResult {
    /// Lower bound / score, or 0 for a failure.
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

    /// What determines the input.
    pub fn input(&self) -> (u64, usize, usize) {
        (self.seed, self.robots, self.walls)
    }
}

impl Record {
    pub fn new(solver: &str, deadline_ms: u32) -> Self {
        Self {
            format_version: FORMAT_VERSION,
            solver: solver.into(),
            deadline_ms,
            cases: Vec::new(),
        }
    }

    pub fn load(path: &Path) -> Result<Self> {
        Self::parse(&files::read_text(path)?).with_context(|| path.display().to_string())
    }

    fn parse(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Header {
            format_version: u64,
        }
        let Header { format_version } = serde_json::from_str(text).context("not a saved run")?;
        ensure!(
            format_version == FORMAT_VERSION,
            "format version {format_version} is unknown: this bench reads {FORMAT_VERSION}"
        );
        let record: Self = serde_json::from_str(text)?;
        ensure!(!record.cases.is_empty(), "the saved run has no cases");
        Ok(record)
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        files::write(path, &(serde_json::to_string_pretty(self)? + "\n"))
    }

    pub fn failures(&self) -> usize {
        self.cases.iter().filter(|case| case.failure.is_some()).count()
    }
}
