//! Reroutes per second, by back end and robot count.

use crate::process;
use crate::solver::{OWN_NAME, Solver, beginning};
use anyhow::{Context, Result, ensure};
use statrs::statistics::Statistics;
use std::time::Duration;
use tools::files;
use tools::generate::{Case, Overrides, RobotCounts};

const BACKENDS: [&str; 3] = ["avx512", "avx2", "portable"];
const ROBOT_COUNTS: [usize; 3] = [30, 60, 100];
const SEEDS: [u64; 3] = [0, 1, 2];
/// A fixed count gives every back end the very same work.
const ITERATIONS: u64 = 100_000;

pub fn measure() -> Result<()> {
    let heads: String =
        ROBOT_COUNTS.map(|robots| format!("{:>10}", format!("K = {robots}"))).concat();
    files::print(&format!("{:<20}{heads}\n", "reroutes per second"))?;
    for backend in BACKENDS {
        let solver =
            Solver::new(&format!("{OWN_NAME} --stats --iterations {ITERATIONS} --simd {backend}"))?;
        let rates: Result<Vec<f64>> =
            ROBOT_COUNTS.iter().map(|&robots| mean_rate(&solver, robots)).collect();
        ensure!(!process::is_interrupted(), "interrupted");
        let row = match rates {
            Ok(rates) => rates.iter().map(|rate| format!("{rate:>10.0}")).collect(),
            Err(error) => error.to_string(),
        };
        files::print(&format!("{backend:<20}{row}\n"))?;
    }
    Ok(())
}

fn mean_rate(solver: &Solver, robots: usize) -> Result<f64> {
    let rate = |&seed: &u64| {
        let case = Case::generate(
            seed,
            Overrides { robots: Some(RobotCounts::exactly(robots)), walls: Some(1) },
        );
        let stats = beginning(&mut solver.run(&case, None, Duration::from_secs(600))?.stderr)?;
        ensure!(!process::is_interrupted(), "interrupted");
        let stats = String::from_utf8_lossy(&stats);
        let rate = stats.lines().find_map(|line| line.strip_prefix("reroutes per second: "));
        Ok(rate.with_context(|| stats.trim().to_owned())?.parse()?)
    };
    Ok(SEEDS.iter().map(rate).collect::<Result<Vec<f64>>>()?.mean())
}
