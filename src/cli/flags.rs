//! Turns the program's arguments into a [`Task`], which the other modules of `cli` then carry out.
//! The text of `--help` and the default time limit are here too.

use super::output::say;
use crate::lanes::Backend;
use crate::planner::{KNOB_PREFIX, Limit, Settings};
use crate::text::quote;
use crate::writing::STDOUT;
use std::ffi::{OsStr, OsString};
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Duration;

const HELP: &str = "\
Solves AtCoder's \"Group Commands and Wall Planning\".

Usage: wallplan [OPTIONS] [INPUT] > ANSWER

Reads the file INPUT, or stdin if there is none or it is `-`. Any word after `--` is the INPUT.

Options:
  --time-limit MS   End after about this many milliseconds [default: 1850]
  --iterations N    Do the work of routing N robots, and ignore the clock: a seed fixes the answer
  --seed N          Seed for the random numbers [default: 0]
  --simd NAME       portable or avx2 [default: the fastest on this processor]
  --stats           Print score, lower bound, schedule, iterations, reroutes per second,
                    back end, group commands, steps, hops, added walls, parked robots, seconds,
                    what the answer was found by, the seconds that it was found after, the seed
                    and whether the run was stopped, on stderr
  --output FILE     Write this run's best answer to FILE in place of stdout, and again whenever it
                    improves. That replaces what FILE held, even a better answer: for the best of
                    all runs, use the tools' `bench --best`
  --journal FILE    Write each phase and each sweep of the search to FILE, as CSV. `-` is stdout,
                    if --output sends the answer elsewhere
  -h, --help        Print this help
  -V, --version     Print the version

Ctrl-C, SIGTERM or SIGHUP gives the best answer within half a second, and exit code 130, 143 or 129.
A further signal after that half second ends the process at once.
";

const VERSION: &str = env!("CARGO_PKG_VERSION");
const BUILD: &str = if cfg!(feature = "tuning") { " (tuning build)" } else { "" };

/// The default time limit. The judge allows 2000 ms, and a shared machine may stall a process for
/// nearly 100 ms.
const DEFAULT_MILLISECONDS: u64 = 1850;
/// The part of the time limit that the planner does not get, so that the answer can be replayed and
/// printed. It is cut to a tenth of the limit if that is less.
const OUTPUT_TIME: Duration = Duration::from_millis(5);
/// The least time limit of a long run, which opens with a short search and shows a progress line.
const LONG_RUN: Duration = Duration::from_secs(3);
/// The name that stands for stdin as the input, and for stdout as an output.
const STREAM: &str = "-";

/// What the arguments ask the program to do.
pub enum Action {
    Solve(Task),
    /// Print this text, which is the help or the version, and exit.
    Print(String),
}

/// One run of the solver, as the flags describe it.
pub struct Task {
    /// The input's file, or `None` for stdin.
    pub input: Option<PathBuf>,
    pub settings: Settings,
    pub prints_stats: bool,
    /// The file for `--journal`, or `None` for no journal.
    pub journal: Option<PathBuf>,
    /// The answer's file, or `None` for stdout.
    pub output: Option<PathBuf>,
}

impl Task {
    /// Tells whether a person types or pastes the input into a terminal.
    pub fn is_typed(&self) -> bool {
        self.input.is_none() && io::stdin().is_terminal()
    }
}

/// Parses the arguments that follow the program's name. A flag's value is the next word, or follows
/// an `=`. A file's name that begins with a dash needs the `=`, so that a forgotten name cannot
/// swallow a flag. The error is a message for the user.
pub fn parse(mut words: impl Iterator<Item = OsString>) -> Result<Action, String> {
    let mut milliseconds = DEFAULT_MILLISECONDS;
    let mut iterations = None;
    let mut seed = 0;
    let mut backend = Backend::fastest();
    let mut prints_stats = false;
    let mut inputs = Vec::new();
    let mut journal = None;
    let mut output = None;
    while let Some(argument) = words.next() {
        let word = argument.to_string_lossy().into_owned();
        let flag = word.split_once('=').map_or(&*word, |(flag, _)| flag);
        let attached = attached_value(&argument);
        let takes_file = ["--output", "--journal"].contains(&flag);
        let mut value = || {
            let next = || words.next().filter(|next| !(takes_file && is_flag(next)));
            attached.map(OsString::from).or_else(next).ok_or(format!("{flag} needs a value"))
        };
        match (flag, attached) {
            ("--time-limit", _) => milliseconds = parse_number(flag, &value()?, 1)?,
            ("--iterations", _) => iterations = Some(parse_number(flag, &value()?, 0)?),
            ("--seed", _) => seed = parse_number(flag, &value()?, 0)?,
            ("--simd", _) => backend = parse_backend(&value()?.to_string_lossy())?,
            ("--journal", _) => journal = Some(value()?),
            ("--output", _) => output = Some(value()?).filter(|it| it != STREAM).map(PathBuf::from),
            ("--stats", None) => prints_stats = true,
            ("-h" | "--help", None) => return Ok(Action::Print(HELP.into())),
            ("-V" | "--version", None) => {
                return Ok(Action::Print(format!("wallplan {VERSION}{BUILD}\n")));
            }
            ("--", None) => inputs.extend(words.by_ref()),
            _ if is_flag(&argument) => {
                return Err(format!("unknown argument {}: see --help", quote(&word)));
            }
            _ => inputs.push(argument),
        }
    }
    if let Some(second) = inputs.get(1) {
        let second = quote(&second.to_string_lossy());
        return Err(format!("one input at a time: {second} is a second"));
    }
    let input = inputs.pop().filter(|input| input != STREAM).map(PathBuf::from);
    let journal = journal.map(|it| if it == STREAM { STDOUT.into() } else { it.into() });
    let length = Duration::from_millis(milliseconds);
    let limit =
        iterations.map_or(Limit::Time(length - OUTPUT_TIME.min(length / 10)), Limit::Iterations);
    let is_long = limit.estimated_seconds() >= (LONG_RUN - OUTPUT_TIME).as_secs_f64();
    let settings = Settings { limit, is_long, seed, backend };
    Ok(Action::Solve(Task { input, settings, prints_stats, journal, output }))
}

fn is_flag(word: &OsStr) -> bool {
    word.as_encoded_bytes().starts_with(b"-") && word != STREAM
}

/// Returns what follows the first `=` in `word`, byte for byte, since a file's name need not be
/// UTF-8.
#[allow(unsafe_code)]
fn attached_value(word: &OsStr) -> Option<&OsStr> {
    let value = word.as_encoded_bytes().splitn(2, |&byte| byte == b'=').nth(1)?;
    // SAFETY: the bytes of an `OsStr` may be split directly after an ASCII character.
    Some(unsafe { OsStr::from_encoded_bytes_unchecked(value) })
}

fn parse_number(flag: &str, word: &OsStr, least: u64) -> Result<u64, String> {
    let word = &word.to_string_lossy();
    let number = word.parse().ok().filter(|&number| number >= least);
    let found = quote(word);
    number.ok_or(format!("{flag} needs a whole number from {least} to {}: found {found}", u64::MAX))
}

fn parse_backend(name: &str) -> Result<Backend, String> {
    if !Backend::NAMES.contains(&name) {
        let known = Backend::NAMES.join(", ");
        let found = quote(name);
        return Err(format!("--simd needs one of {known}: found {found}"));
    }
    let fastest = Backend::fastest().name();
    Backend::named(name).ok_or(format!("this processor lacks {name}: its fastest is {fastest}"))
}

/// Warns of each `WALLPLAN_` variable that is set, unless this is the tuning build, which alone
/// reads them.
pub fn warn_of_knobs() {
    for (variable, _) in std::env::vars_os() {
        let variable = variable.to_string_lossy();
        if variable.starts_with(KNOB_PREFIX) && !cfg!(feature = "tuning") {
            let cause = "only a build with `--features tuning` reads it";
            say(format!("warning: {variable} is ignored: {cause}"));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_is_long_from_three_seconds_or_as_much_work() {
        let flags = ["--seed=0", "--time-limit=2999", "--time-limit=3000", "--iterations=420000"];
        let are_long = flags.map(|flag| {
            let action = parse([flag.into()].into_iter());
            matches!(action, Ok(Action::Solve(task)) if task.settings.is_long)
        });
        assert_eq!(are_long, [false, false, true, true]);
    }
}
