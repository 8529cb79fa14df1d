//! Runs solvers on generated inputs, judges them and compares them.

mod record;
mod report;
mod solver;
mod speed;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use indicatif::{ParallelProgressIterator, ProgressBar, ProgressStyle};
use rayon::iter::{ParallelBridge, ParallelIterator};
use record::{CaseResult, Record};
use solver::Solver;
use std::num::NonZero;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;
use tools::files;
use tools::generate::Overrides;

/// Runs solvers side by side on generated inputs, and compares each with the first
#[derive(Parser)]
#[command(name = "bench", version)]
struct Args {
    /// A command in quotes, or a saved run (*.json). In a command, the word `wallplan` stands for
    /// this workspace's solver, freshly built
    #[arg(default_value = solver::OWN_NAME, value_name = "SOLVER")]
    solvers: Vec<String>,
    /// One seed, or FIRST-LAST
    #[arg(long, default_value = "0-99", value_parser = parse_seeds)]
    seeds: RangeInclusive<u64>,
    #[command(flatten)]
    overrides: Overrides,
    /// A run that takes this long fails
    #[arg(long, value_name = "MS", default_value_t = 2000)]
    deadline: u32,
    /// Processes at once, at most one per core [default: one per core]
    #[arg(short, long)]
    jobs: Option<NonZero<usize>>,
    /// Save the first solver's results as JSON; repeat for the next solvers
    #[arg(long, value_name = "FILE")]
    save: Vec<PathBuf>,
    /// List every case
    #[arg(long)]
    cases: bool,
    /// Instead, measure this solver's reroutes per second on each back end
    #[arg(long, exclusive = true)]
    speed: bool,
}

fn parse_seeds(text: &str) -> Result<RangeInclusive<u64>> {
    const MOST_SEEDS: u64 = 1_000_000;
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let (first, last): (u64, u64) = (first.parse()?, last.parse()?);
    ensure!(first <= last, "the first seed is after the last");
    ensure!(last - first < MOST_SEEDS, "more than {MOST_SEEDS} seeds");
    Ok(first..=last)
}

fn main() -> ExitCode {
    let args = Args::parse();
    files::exit(if args.speed { speed::measure() } else { run(&args) })
}

fn run(args: &Args) -> Result<()> {
    ensure!(args.save.len() <= args.solvers.len(), "more --save files than solvers");
    for path in &args.save {
        // A mistyped folder should show now, not after a long run.
        let folder =
            path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        ensure!(folder.is_dir() && !path.is_dir(), "cannot write {}", path.display());
    }
    let mut records = Vec::new();
    let mut live = Vec::new();
    for (place, name) in args.solvers.iter().enumerate() {
        if name.ends_with(".json") && (Path::new(name).exists() || !name.contains(' ')) {
            records.push(Record::load(Path::new(name))?);
        } else {
            live.push((place, Solver::new(name)?));
            records.push(Record::new(name, args.deadline));
        }
    }
    for (place, result) in run_cases(args, &live)? {
        records[place].cases.push(result);
    }
    for (record, path) in records.iter().zip(&args.save) {
        record.save(path)?;
    }
    for record in &records {
        files::print(&report::summary(record, args.cases))?;
    }
    for rival in &records[1..] {
        files::print(&report::comparison(&records[0], rival, args.cases)?)?;
    }
    let failures: usize = records.iter().map(Record::failures).sum();
    ensure!(failures == 0, "failed cases: {failures}");
    Ok(())
}

/// The solvers take each seed together, so that a busy moment slows them alike.
fn run_cases(args: &Args, solvers: &[(usize, Solver)]) -> Result<Vec<(usize, CaseResult)>> {
    let cores = std::thread::available_parallelism().context("cannot count the cores")?;
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(args.jobs.unwrap_or(cores).min(cores).get())
        .build()?;
    let pairs = |seed| solvers.iter().map(move |(place, solver)| (seed, *place, solver));
    let jobs: Vec<_> = args.seeds.clone().flat_map(pairs).collect();
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}, {eta} left")?;
    let progress = ProgressBar::new(jobs.len() as u64).with_style(style);
    let deadline = Duration::from_millis(args.deadline.into());
    let mut results = pool.install(|| {
        let jobs = jobs.into_iter().par_bridge().progress_with(progress);
        jobs.map(|(seed, place, solver)| {
            Ok((place, solver.try_case(seed, args.overrides, deadline)?))
        })
        .collect::<Result<Vec<_>>>()
    })?;
    results.sort_by_key(|(_, result)| result.seed);
    Ok(results)
}
