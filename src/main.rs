//! A solver for AtCoder's "Group Commands and Wall Planning" (World Tour Finals 2025, Heuristic).
//!
//! The input goes from stdin to `planner`, through `sim`, to stdout.

mod answer;
mod bound;
mod cli;
mod grid;
mod lanes;
mod planner;
mod problem;
mod sim;
mod text;

#[cfg(test)]
mod testing;

use cli::flags::{self, Action, Task};
use cli::{clock::Stopwatch, input, output, report, report::Reporter};
#[cfg(not(feature = "tuning"))]
use planner::plan;
#[cfg(feature = "tuning")]
use planner::tuning::plan;
use std::process::ExitCode;
use std::time::Instant;

const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    let started = Instant::now();
    let result = flags::parse(std::env::args_os().skip(1)).and_then(|action| match action {
        Action::Solve(task) => solve(&task, started),
        Action::Print(text) => Ok(report::exit_code(&[output::print(&text)])),
    });
    result.inspect_err(|error| output::say(error)).unwrap_or(BAD_INPUT.into())
}

fn solve(task: &Task, started: Instant) -> Result<ExitCode, String> {
    flags::warn_of_knobs();
    let problem = input::read(task)?;
    let mut reporter = Reporter::open(task, &problem)?;
    let clock = Stopwatch::start(task, started);
    let outcome = plan(&problem, task.settings, &clock, reporter.watchers());
    let replayed_answer = outcome.best.replay.answer.to_string();
    Ok(reporter.print(&replayed_answer, &outcome, &clock))
}
