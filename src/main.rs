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

use cli::answer_file::AnswerFile;
use cli::flags::{self, Action, Task};
use cli::journal::Journal;
use cli::output::{self, STDOUT, Sink, say};
use cli::progress::{self, Progress};
use cli::{input, signals, stats};
#[cfg(not(feature = "tuning"))]
use planner::plan;
#[cfg(feature = "tuning")]
use planner::tuning::plan;
use planner::{Clock, KNOB_PREFIX, Watcher};
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::{Duration, Instant};

const BAD_INPUT: u8 = 2;
const IS_TUNING_BUILD: bool = cfg!(feature = "tuning");
const BUILD: &str = if IS_TUNING_BUILD { " (tuning build)" } else { "" };

/// The time since it was started, and the signals.
struct Stopwatch(Instant);

impl Clock for Stopwatch {
    fn elapsed(&self) -> Duration {
        self.0.elapsed()
    }

    fn is_stop_requested(&self) -> bool {
        signals::exit_code().is_some()
    }
}

fn main() -> ExitCode {
    let started = Instant::now();
    match flags::parse(std::env::args_os().skip(1)) {
        Ok(Action::Solve(task)) => solve(task, started).unwrap_or_else(refuse),
        Ok(Action::Help) => print(flags::HELP),
        Ok(Action::Version) => print(&format!("wallplan {}{BUILD}\n", env!("CARGO_PKG_VERSION"))),
        Err(error) => refuse(error),
    }
}

fn solve(task: Task, mut started: Instant) -> Result<ExitCode, String> {
    warn_of_knobs();
    let (file, settings) = (task.file.as_deref(), task.settings);
    let is_typed = file.is_none() && io::stdin().is_terminal();
    if is_typed {
        say("waiting for an input on stdin: paste one, or run `wallplan in.txt`");
    }
    let problem = file.map_or_else(|| input::from_stdin(is_typed), input::from_file)?;
    let (mut answer_file, journal_file) = open_files(&task)?;
    if let Some(warning) =
        input::allow_for_wait(settings.limit, &mut started, Instant::now(), is_typed)
    {
        say(warning);
    }
    signals::catch();
    let (clock, mut journal) = (Stopwatch(started), journal_file.map(Journal::new));
    let is_watched = task.is_long() && io::stderr().is_terminal();
    let mut progress = is_watched.then(Progress::default);
    let mut watchers = Vec::<&mut dyn Watcher>::new();
    watchers.extend(journal.as_mut().map(|journal| journal as &mut dyn Watcher));
    watchers.extend(progress.as_mut().map(|progress| progress as &mut dyn Watcher));
    watchers.extend(answer_file.as_mut().map(|file| file as &mut dyn Watcher));
    let outcome = plan(&problem, settings, &clock, watchers);
    let (answer, was_stopped) = (outcome.best.replay.answer.to_string(), clock.is_stop_requested());
    // This comes first, since a terminal or the journal's pipe may block.
    let saved = answer_file.map(|file| file.save(&answer, true));
    drop(progress);
    let journal_result = journal.map_or(Ok(()), Journal::finish);
    if outcome.best.replay.distance > 0 {
        let distance = outcome.best.replay.distance;
        say(format!("found no complete answer: the distances to the goals add up to {distance}"));
    }
    if task.prints_stats {
        let stats = stats::text(&outcome, &problem.walls, settings, clock.elapsed(), was_stopped);
        let _ = writeln!(io::stderr(), "{stats}");
    }
    let code = match saved {
        None => print(&answer),
        Some(Ok(())) => {
            if let Some(path) = task.output.as_ref().filter(|_| is_watched) {
                progress::sign_off(&outcome.best, path);
            }
            ExitCode::SUCCESS
        }
        Some(Err(error)) => {
            say(format!("{error}; the answer goes to stdout"));
            print(&answer);
            ExitCode::FAILURE
        }
    };
    if let Err(error) = journal_result {
        say(format!("cannot write the journal: {error}"));
        return Ok(ExitCode::FAILURE);
    }
    Ok(signals::exit_code().filter(|_| code == ExitCode::SUCCESS).map_or(code, ExitCode::from))
}

/// The answer's and the journal's. The latter is emptied, so it comes after every refusal.
fn open_files(task: &Task) -> Result<(Option<AnswerFile>, Option<Sink>), String> {
    let input = (task.file.as_deref().unwrap_or(Path::new("/dev/stdin")), "input");
    let (output, journal) = (task.output.as_deref(), task.journal.as_deref());
    let taken = Vec::from_iter(journal.map(|path| (path, "journal")).into_iter().chain([input]));
    let answer_file = output.map(|path| output::open(path, &taken, AnswerFile::new)).transpose()?;
    let taken = [input, (Path::new(STDOUT), "answer")];
    Ok((answer_file, journal.map(|path| output::open(path, &taken, output::create)).transpose()?))
}

fn warn_of_knobs() {
    for (variable, _) in std::env::vars_os().filter(|_| !IS_TUNING_BUILD) {
        let variable = variable.to_string_lossy();
        if variable.starts_with(KNOB_PREFIX) {
            say(format!(
                "warning: {variable} is ignored: only a build with `--features tuning` reads it"
            ));
        }
    }
}

/// A reader that has gone away, as `head` does, is no error.
fn print(text: &str) -> ExitCode {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            say(format!("cannot write to stdout: {error}"));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn refuse(error: impl Display) -> ExitCode {
    say(error);
    ExitCode::from(BAD_INPUT)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_real_clock_counts_from_its_start() {
        let second = Duration::from_secs(1);
        assert!(Stopwatch(Instant::now() - second).elapsed() >= second);
    }
}
