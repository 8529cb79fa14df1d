//! Runs the real binary on one input, and judges its answer with the naive scorer.

use crate::{naive, samples};
use std::panic;
use std::path::Path;
use std::process::Command;

/// The figures of one legal answer that brings every robot home.
pub struct Scored {
    pub robots: usize,
    pub score: usize,
    pub lower_bound: usize,
}

impl Scored {
    /// Returns lower bound / score, which is 1 for an answer that meets the bound, even at 0 / 0.
    pub fn quality(&self) -> f64 {
        if self.score == 0 { 1.0 } else { self.lower_bound as f64 / self.score as f64 }
    }
}

/// Solves the input in `path`. The error is the cause, for a broken input or a failed solver.
pub fn solve(path: &Path, iterations: u64) -> Result<Scored, String> {
    let mut solver = Command::new(env!("CARGO_BIN_EXE_wallplan"));
    solver.arg(path).args(["--seed", "1", "--stats", "--iterations", &iterations.to_string()]);
    let output = solver.output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    if let Some(message) = stderr.lines().find_map(|line| line.strip_prefix("wallplan: ")) {
        return Err(message.trim_start_matches(&format!("{path:?}: ")).into());
    }
    if !output.status.success() {
        return Err(format!("the solver ended with {}: {}", output.status, stderr.trim()));
    }
    let verdict = judge(&samples::read_text(path)?, &String::from_utf8_lossy(&output.stdout))?;
    let lower_bound = stderr.lines().find_map(|line| line.strip_prefix("lower bound: "));
    Ok(Scored {
        robots: verdict.positions.len(),
        score: verdict.score(),
        lower_bound: lower_bound.unwrap().parse().unwrap(),
    })
}

/// Plays an answer, and accepts it only if it is legal and brings every robot home.
pub fn judge(input: &str, answer: &str) -> Result<naive::Verdict, String> {
    // The naive scorer gives its reason in its panic, which the failed test shows.
    let verdict = panic::catch_unwind(|| naive::judge(input, answer));
    let verdict = verdict.map_err(|_| "the answer is illegal")?;
    match verdict.distance {
        0 => Ok(verdict),
        distance => Err(format!("the robots end {distance} cells from their goals")),
    }
}
