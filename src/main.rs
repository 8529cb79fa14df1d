//! A solver for AtCoder's "Group Commands and Wall Planning" (World Tour Finals 2025, Heuristic).
//!
//! The input goes from stdin to `planner`, through `sim`, to stdout.

mod answer;
mod bound;
mod cli;
mod grid;
mod input;
mod lanes;
mod output;
mod planner;
mod problem;
mod sim;
mod text;

#[cfg(test)]
mod testing;

use cli::{Action, Task};
#[cfg(not(feature = "tuning"))]
use planner::plan;
#[cfg(feature = "tuning")]
use planner::tuning::plan;
use planner::{Outcome, Settings};
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::time::Instant;

const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    let started = Instant::now();
    match cli::parse(std::env::args_os().skip(1)) {
        Ok(Action::Solve(task)) => solve(task, started).unwrap_or_else(refuse),
        Ok(Action::Help) => print(cli::HELP),
        Ok(Action::Version) => print(concat!("wallplan ", env!("CARGO_PKG_VERSION"), "\n")),
        Err(error) => refuse(error),
    }
}

fn solve(task: Task, mut started: Instant) -> Result<ExitCode, String> {
    let (file, settings) = (task.file.as_deref(), task.settings);
    let is_typed = file.is_none() && io::stdin().is_terminal();
    if is_typed {
        say("wallplan: waiting for an input on stdin: paste one, or run `wallplan in.txt`");
    }
    let problem = file.map_or_else(|| input::from_stdin(is_typed), input::from_file)?;
    let journal_file = task.journal.map(|path| output::create(&path, file)).transpose()?;
    if let Some(warning) =
        input::allow_for_wait(settings.limit, &mut started, Instant::now(), is_typed)
    {
        say(format!("wallplan: {warning}"));
    }
    let outcome = plan(&problem, settings, &started);
    if outcome.replay.distance > 0 {
        let distance = outcome.replay.distance;
        say(format!(
            "wallplan: found no complete answer: the distances to the goals add up to {distance}"
        ));
    }
    if task.prints_stats {
        say(stats(&outcome, settings));
    }
    let code = print(&outcome.replay.answer.to_string());
    if let Some((mut file, journal)) = journal_file.zip(outcome.journal)
        && let Err(error) = file.write_all(journal.to_string().as_bytes())
    {
        say(format!("wallplan: cannot write the journal: {error}"));
        return Ok(ExitCode::FAILURE);
    }
    Ok(code)
}

fn stats(outcome: &Outcome, settings: Settings) -> String {
    let lines = [
        format!("score: {}", outcome.replay.score()),
        format!("lower bound: {}", outcome.lower_bound),
        format!("schedule: {}", outcome.schedule),
        format!("iterations: {}", outcome.effort.iterations),
        format!(
            "reroutes per second: {:.0}",
            outcome.effort.reroutes as f64 / outcome.effort.sweep_time.as_secs_f64().max(1e-9)
        ),
        format!("back end: {}", settings.backend.name()),
    ];
    lines.join("\n")
}

/// A reader that has gone away, as `head` does, is no error.
fn print(text: &str) -> ExitCode {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            say(format!("wallplan: cannot write to stdout: {error}"));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn refuse(error: impl Display) -> ExitCode {
    say(format!("wallplan: {error}"));
    ExitCode::from(BAD_INPUT)
}

/// Unlike `eprintln!`, this does not panic on a closed stderr.
fn say(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}
