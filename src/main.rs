//! A solver for AtCoder's "Group Commands and Wall Planning" (World Tour Finals 2025, Heuristic).
//!
//! Up to 100 robots must reach their goals on a 30 × 30 board in the fewest commands. An answer may
//! add walls for free, and may command a whole group of robots at once. [`solve`] shows the whole
//! program, and `src/README.md` explains the method.
//!
//! - [`cli`] handles the outside: flags, files, signals and the terminal. [`writing`] is its rule
//!   for writing a file safely.
//! - [`planner`] searches for the answer. Its vector code is written with [`lanes`].
//! - [`sim`] plays an answer by the rules, and [`bound`] gives the lower bound on the score.
//! - [`problem`] and [`answer`] are the input and the output, built on [`grid`] and [`text`].
//!
//! The `tools` crate compiles `text`, `grid`, `problem`, `answer`, `bound`, `sim` and `writing`
//! too. So those seven files depend only on each other and on the standard library, and hold no
//! tests. All `unsafe` code is in `lanes/`, `writing.rs`, and `cli/`'s flags, signals and terminal.

mod answer;
mod bound;
mod cli;
mod grid;
mod lanes;
mod planner;
mod problem;
mod sim;
mod text;
mod writing;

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

/// The exit code for a bad flag, a bad input, or a file that may not be written.
const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    let started = Instant::now();
    writing::survive_size_limit();
    let result = flags::parse(std::env::args_os().skip(1)).and_then(|action| match action {
        Action::Solve(task) => solve(&task, started),
        Action::Print(text) => Ok(report::exit_code(&[output::print(&text)])),
    });
    result.inspect_err(|error| output::say(error)).unwrap_or(BAD_INPUT.into())
}

/// Reads the input, plans and prints. `started` is when the process began. An error means a bad
/// input or an unusable output file, and always comes before the search.
fn solve(task: &Task, started: Instant) -> Result<ExitCode, String> {
    flags::warn_of_knobs();
    let problem = input::read(task)?;
    let mut reporter = Reporter::open(task, &problem)?;
    let clock = Stopwatch::start(task, started);
    let outcome = plan(&problem, task.settings, &clock, reporter.watchers());
    // The planner replays every candidate in `sim`, so only what the rules allow is printed.
    let replayed_answer = outcome.best.replay.answer.to_string();
    Ok(reporter.print(&replayed_answer, &outcome, &clock))
}
