//! `--speed`: times the solver at a fixed number of iterations. It measures one build with each
//! *back end*, which is a choice of `--simd`, or compares two builds.

use crate::execution::beginning;
use crate::solver::{Solver, Started};
use crate::statistics::Ratio;
use crate::{process, signals};
use anyhow::{Context, Result, bail, ensure};
use statrs::statistics::Statistics;
use std::time::Duration;
use tools::files;
use tools::generate::{Board, Overrides, RobotCounts};

const BACKENDS: [&str; 2] = ["avx2", "portable"];
const ROBOT_COUNTS: [usize; 3] = [30, 60, 100];
const TABLE_BOARDS: u64 = 3;
const ITERATIONS: u64 = 100_000;
const PATIENCE: Duration = Duration::from_secs(600);
/// Part of the solver's message when the processor lacks the chosen vector instructions. That does
/// not count as a failure of the build.
const LACKING: &str = "this processor lacks";
const FIRST_PAIRED_SEED: u64 = 1000;

/// The answer that a build gave on one input, and how fast it worked.
struct Timing {
    answer: Vec<u8>,
    /// The processor time that the build took for each iteration.
    seconds_per_iteration: f64,
    reroutes_per_second: f64,
}

/// Measures the speed of one command, or compares that of two. A comparison takes `boards` inputs
/// for each robot count.
pub fn measure(commands: &[String], boards: u32) -> Result<()> {
    match commands {
        [only] => tabulate(only),
        [first, rival] => compare([first, rival], boards.into()),
        _ => bail!("--speed takes one build or two: found {}", commands.len()),
    }
}

fn tabulate(command: &str) -> Result<()> {
    let heads: String =
        ROBOT_COUNTS.map(|robots| format!("{:>10}", format!("K = {robots}"))).concat();
    files::print(&format!("{:<20}{heads}\n", "reroutes per second"))?;
    let (mut measured, mut failed) = (0, 0);
    for (backend, mut solver) in BACKENDS.into_iter().zip(build(&[command; BACKENDS.len()])?) {
        solver.add_arguments(&["--simd", backend]);
        let cell = |&robots: &usize| {
            let rate = |seed| Ok(time(start(&solver, seed, robots)?)?.reroutes_per_second);
            let rates = (0..TABLE_BOARDS).map(rate).collect::<Result<Vec<f64>>>()?;
            Ok(format!("{:>10.0}", rates.mean()))
        };
        let row: Result<String> = ROBOT_COUNTS.iter().map(cell).collect();
        ensure!(!signals::is_interrupted(), "interrupted");
        solver.watch.check()?;
        let row = row.map_err(|error| format!("{error:#}"));
        measured += usize::from(row.is_ok());
        failed += usize::from(row.as_ref().is_err_and(|error| !error.contains(LACKING)));
        files::print(&format!("{backend:<20}{}\n", row.unwrap_or_else(|error| error)))?;
    }
    ensure!(measured > 0 && failed == 0, "failed back ends: {}", BACKENDS.len() - measured);
    Ok(())
}

fn compare(commands: [&str; 2], boards: u64) -> Result<()> {
    let solvers = build(&commands)?;
    let (first, rival) = (&solvers[0].name, &solvers[1].name);
    let share_a_core = process::keep_to_one_core();
    files::print(&format!(
        "Processor time per iteration of `{rival}` over that of `{first}`, with 95% intervals\n"
    ))?;
    let mut all = Vec::new();
    for robots in ROBOT_COUNTS {
        let seeds = FIRST_PAIRED_SEED..FIRST_PAIRED_SEED + boards;
        let pairs: Result<Vec<_>> =
            seeds.map(|seed| alternate(&solvers, seed, robots, share_a_core)).collect();
        let pairs = pairs?;
        files::print(&row(&format!("K = {robots}"), &pairs))?;
        all.extend(pairs);
    }
    files::print(&row("all", &all))?;
    files::print(&match all.iter().filter(|[one, other]| one.answer != other.answer).count() {
        0 => format!("The answers are the same on all {} inputs.\n", all.len()),
        differing => format!("The answers differ on {differing} of {} inputs.\n", all.len()),
    })
}

/// Times both solvers on one input. A machine's speed may swing by half within a second. So if
/// `share_a_core`, both run at once on one core, where they take turns every few milliseconds and
/// meet the same swings. Otherwise one runs after the other.
fn alternate(
    solvers: &[Solver],
    seed: u64,
    robots: usize,
    share_a_core: bool,
) -> Result<[Timing; 2]> {
    let leader = (seed % 2) as usize;
    let start = |side: usize| start(&solvers[side], seed, robots);
    let mut pair = if share_a_core {
        let (one, other) = (start(leader)?, start(1 - leader)?);
        [time(one)?, time(other)?]
    } else {
        [time(start(leader)?)?, time(start(1 - leader)?)?]
    };
    solvers.iter().try_for_each(|solver| solver.watch.check())?;
    pair.rotate_left(leader);
    Ok(pair)
}

fn row(label: &str, pairs: &[[Timing; 2]]) -> String {
    let ratio =
        |[first, rival]: &[Timing; 2]| rival.seconds_per_iteration / first.seconds_per_iteration;
    let ratio = Ratio::of(pairs.iter().map(ratio)).map_or("-".into(), |ratio| ratio.to_string());
    format!("  {label:<10}{ratio}\n")
}

/// Makes solvers that do a fixed amount of work, and print their statistics.
fn build(commands: &[&str]) -> Result<Vec<Solver>> {
    let mut solvers = Solver::for_commands(commands)?;
    for solver in &mut solvers {
        solver.add_arguments(&["--stats", "--iterations", &ITERATIONS.to_string()]);
    }
    Ok(solvers)
}

fn start(solver: &Solver, seed: u64, robots: usize) -> Result<Started<'_>> {
    let overrides = Overrides { robots: Some(RobotCounts::exactly(robots)), walls: Some(1) };
    solver.start(&Board::generate(seed, overrides), None)
}

/// Waits for a solver to end, and returns its answer and its speed. The system adds a child's
/// processor time to the parent's total only when the child is waited for. So the growth of that
/// total is this solver's alone, even if another runs beside it.
fn time(started: Started) -> Result<Timing> {
    let before = process::processor_time_of_children();
    let mut execution = started.finish(PATIENCE)?;
    ensure!(!signals::is_interrupted(), "interrupted");
    execution.ensure_no_crash()?;
    ensure!(execution.ending.status.is_some(), "a run did not end in {} s", PATIENCE.as_secs());
    let spent = before.zip(process::processor_time_of_children());
    let time = spent.map_or(execution.ending.time, |(before, after)| after - before);
    let stats = String::from_utf8_lossy(&beginning(&mut execution.stderr)?).into_owned();
    let stat = |name: &str| {
        let number = stats.lines().find_map(|line| line.strip_prefix(name)?.parse::<f64>().ok());
        number.with_context(|| match stats.trim() {
            "" => "--speed needs a build of this solver, which prints --stats".into(),
            message => message.to_owned(),
        })
    };
    Ok(Timing {
        answer: beginning(&mut execution.stdout)?,
        seconds_per_iteration: time.as_secs_f64() / stat("iterations: ")?,
        reroutes_per_second: stat("reroutes per second: ")?,
    })
}
