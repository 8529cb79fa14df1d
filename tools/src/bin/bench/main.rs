//! Runs solvers on many inputs, judges them and compares them. This file holds the command line,
//! and [`conduct`] shows the course of a run.

mod best;
mod build;
mod choice;
mod comparison;
mod conduct;
mod execution;
mod experiment;
mod inputs;
mod keep;
mod knobs;
mod origin;
mod process;
mod ranking;
mod repeats;
mod report;
mod saved_run;
mod saving;
mod scratch;
mod script;
mod shell;
mod side;
mod signals;
mod solver;
mod speed;
mod statistics;
mod summary;
mod watch;

use choice::Choice;
use clap::Parser;
use std::num::NonZero;
use std::path::PathBuf;
use std::process::ExitCode;
use tools::checkout::SOLVER_NAME;
use tools::{files, output};

/// What a shell reports for a process that Ctrl-C has ended.
const INTERRUPTED: u8 = 130;

/// Runs solvers side by side on many inputs, and compares each with the first
#[derive(Parser)]
#[command(name = "bench", version)]
struct Args {
    /// A command in quotes, a checkout's folder, or the file of a saved run. A checkout's folder
    /// stands for its solver, freshly built, and so does the word `wallplan` for the checkout that
    /// holds the current folder. If any command has a WALLPLAN_ variable, those are tuning builds
    #[arg(default_value = SOLVER_NAME, value_name = "SOLVER")]
    solvers: Vec<String>,
    #[command(flatten)]
    choice: Choice,
    /// A run that takes this long fails, and at twice that it is stopped
    #[arg(long, value_name = "MS", default_value_t = 2000)]
    deadline: u32,
    /// Processes at once, at most one per core [default: one per core]
    #[arg(short, long)]
    jobs: Option<NonZero<usize>>,
    /// Save the first command's results as JSON; repeat for the next commands. Saved runs are
    /// written anew if every argument gets a file, or if none is a command. `-` is stdout
    #[arg(long, value_name = "FILE")]
    save: Vec<PathBuf>,
    /// Keep each input, answer and stderr of this run in a folder, under in/, out/ and err/. They
    /// replace those of the run before
    #[arg(long, value_name = "DIR", value_parser = output::folder_parser())]
    keep: Option<PathBuf>,
    /// Keep the best answer known for each input in this folder, and judge by those
    #[arg(long, value_name = "DIR", value_parser = output::folder_parser())]
    best: Option<PathBuf>,
    /// List every case. With --best, also show each input's best known score and its stored
    /// answer, and list every new record
    #[arg(long)]
    cases: bool,
    /// Measure speed in place of scores, at a fixed number of iterations. One solver is timed with
    /// each choice of --simd, and two solvers are compared
    #[arg(long, conflicts_with_all = [
        "seeds", "inputs", "robots", "walls", "repeats", "deadline", "jobs", "save", "keep",
        "best", "cases"
    ])]
    speed: bool,
    /// The number of inputs for each robot count when --speed compares two builds
    #[arg(long, value_name = "N", default_value_t = 10, requires = "speed",
        value_parser = clap::value_parser!(u32).range(1..))]
    boards: u32,
}

fn main() -> ExitCode {
    let args = Args::parse();
    let code = files::run_tool(|| {
        signals::catch()?;
        if args.speed { speed::measure(&args.solvers, args.boards) } else { conduct::run(&args) }
    });
    if signals::is_interrupted() { INTERRUPTED.into() } else { code }
}
