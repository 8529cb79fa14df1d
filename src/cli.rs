//! The flags.

use crate::lanes::Backend;
use crate::planner::{Limit, Settings};
use crate::text::quote;
use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

pub const HELP: &str = "\
Solves AtCoder's \"Group Commands and Wall Planning\".

Usage: wallplan [OPTIONS] [INPUT] > ANSWER

Reads the file INPUT, or else stdin.

Options:
  --time-limit MS   End after about this many milliseconds [default: 1850]
  --iterations N    Do the work of routing N robots, and ignore the clock: a seed fixes the answer
  --seed N          Seed for the random numbers [default: 0]
  --simd NAME       portable, avx2 or avx512 [default: the fastest on this processor]
  --stats           Print score, lower bound, schedule, iterations and back end on stderr
  -h, --help        Print this help
  -V, --version     Print the version
";

/// The judge allows 2000, and a shared machine may stall a process for nearly 100.
const DEFAULT_MILLISECONDS: u64 = 1850;
/// Kept back from the time limit, to replay and print the answer.
const OUTPUT_TIME: Duration = Duration::from_millis(5);

pub enum Action {
    /// With no file, the input is stdin.
    Solve {
        file: Option<PathBuf>,
        settings: Settings,
        prints_stats: bool,
    },
    Help,
    Version,
}

/// Values follow their flag as a word or after `=`.
pub fn parse(mut words: impl Iterator<Item = OsString>) -> Result<Action, String> {
    let (mut milliseconds, mut iterations, mut seed) = (DEFAULT_MILLISECONDS, None, 0);
    let (mut backend, mut prints_stats) = (Backend::fastest(), false);
    let mut file = None;
    while let Some(argument) = words.next() {
        let word = argument.to_string_lossy().into_owned();
        let (flag, attached) =
            word.split_once('=').map_or((&*word, None), |(flag, value)| (flag, Some(value)));
        let mut value = || {
            let value =
                attached.map(String::from).or_else(|| Some(words.next()?.to_string_lossy().into()));
            value.ok_or(format!("{flag} needs a value"))
        };
        match (flag, attached) {
            ("--time-limit", _) => milliseconds = parse_number(flag, &value()?, 1)?,
            ("--iterations", _) => iterations = Some(parse_number(flag, &value()?, 0)?),
            ("--seed", _) => seed = parse_number(flag, &value()?, 0)?,
            ("--simd", _) => backend = parse_backend(&value()?)?,
            ("--stats", None) => prints_stats = true,
            ("-h" | "--help", None) => return Ok(Action::Help),
            ("-V" | "--version", None) => return Ok(Action::Version),
            _ if word.starts_with('-') => {
                return Err(format!("unknown argument {}: see --help", quote(&word)));
            }
            _ if file.is_none() => file = Some(argument.into()),
            _ => return Err(format!("one input at a time: {} is a second", quote(&word))),
        }
    }
    let length = Duration::from_millis(milliseconds);
    let length = length - OUTPUT_TIME.min(length / 10);
    let limit = iterations.map_or(Limit::Time(length), Limit::Iterations);
    Ok(Action::Solve { file, settings: Settings { limit, seed, backend }, prints_stats })
}

fn parse_number(flag: &str, word: &str, least: u64) -> Result<u64, String> {
    let number = word.parse().ok().filter(|&number| number >= least);
    number.ok_or(format!(
        "{flag} needs a whole number from {least} to {}: found {}",
        u64::MAX,
        quote(word)
    ))
}

fn parse_backend(name: &str) -> Result<Backend, String> {
    if !Backend::NAMES.contains(&name) {
        return Err(format!(
            "--simd needs one of {}: found {}",
            Backend::NAMES.join(", "),
            quote(name)
        ));
    }
    let fastest = Backend::fastest().name();
    Backend::named(name).ok_or(format!("this processor lacks {name}: its fastest is {fastest}"))
}
