//! Runs solvers on many inputs, judges them and compares them.

mod best;
mod build;
mod choice;
mod comparison;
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
mod solver;
mod speed;
mod statistics;
mod summary;
mod watch;

use anyhow::{Result, ensure};
use best::Store;
use choice::Choice;
use clap::Parser;
use experiment::{Entrant, Experiment};
use inputs::Input;
use keep::Shelf;
use origin::Origin;
use saved_run::SavedRun;
use solver::Solver;
use std::collections::BTreeSet;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::OnceLock;
use std::time::Duration;
use tools::checkout::SOLVER_NAME;
use tools::{files, output, overwrites};

/// What a shell reports for a process that Ctrl-C has ended.
const INTERRUPTED: u8 = 130;

/// Runs solvers side by side on many inputs, and compares each with the first
#[derive(Parser)]
#[command(name = "bench", version)]
struct Args {
    /// A command in quotes, or the file of a saved run. In a command, the word `wallplan` stands for
    /// the solver of the checkout that holds the current folder, freshly built. If any command
    /// has a WALLPLAN_ variable, that is the tuning build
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
    /// Instead, measure speed at a fixed number of iterations: one build's on each back end, or
    /// that of a second build against the first
    #[arg(long, conflicts_with_all = [
        "seeds", "inputs", "robots", "walls", "repeats", "deadline", "jobs", "save", "keep",
        "best", "cases"
    ])]
    speed: bool,
    /// The inputs for each robot count when --speed compares two builds
    #[arg(long, value_name = "N", default_value_t = 10, requires = "speed",
        value_parser = clap::value_parser!(u32).range(1..))]
    boards: u32,
}

fn main() -> ExitCode {
    let args = Args::parse();
    let code = files::run_tool(|| {
        process::catch_signals()?;
        if args.speed { speed::measure(&args.solvers, args.boards) } else { run(&args) }
    });
    if process::is_interrupted() { INTERRUPTED.into() } else { code }
}

fn run(args: &Args) -> Result<()> {
    let load =
        |name: &String| is_saved_run(name).then(|| SavedRun::load(Path::new(name))).transpose();
    let saved = args.solvers.iter().map(load).collect::<Result<Vec<_>>>()?;
    let saves = saving::assign(&args.save, &saved)?;
    let runs_a_solver = saved.iter().any(Option::is_none);
    let (inputs, repeats) = args.choice.inputs(saved.iter().flatten().find(|_| runs_a_solver))?;
    choice::refuse_strangers(&args.solvers, &saved, &inputs)?;
    let open_store = |folder| Store::open(folder, runs_a_solver);
    let experiment = Experiment {
        inputs,
        repeats,
        deadline: Duration::from_millis(args.deadline.into()),
        processes: experiment::processes(args.jobs)?,
        store: args.best.as_deref().map(open_store).transpose()?,
        fault: OnceLock::new(),
    };
    let (mut runs, entrants) = line_up(args, saved, &experiment)?;
    refuse_overwrites(args, &experiment, &entrants)?;
    entrants.iter().flat_map(|entrant| &entrant.shelf).try_for_each(Shelf::create)?;
    // A mistake should show now, not after a long run.
    args.save.iter().try_for_each(|path| output::check_writable(path))?;
    for entrant in entrants.iter().filter(|it| !args.save.is_empty() && saves[it.place].is_none()) {
        let label = &runs[entrant.place].label;
        files::note(format!("`{label}` will not be saved: give --save once for each solver"));
    }
    experiment.run(&entrants, &mut runs)?;
    // One failure to save must cost neither the other files nor the report.
    let saves = runs.iter().zip(saves).filter(|(run, _)| !run.cases.is_empty());
    let saved = saves.filter_map(|(run, path)| Some(saving::save(run, path?)));
    let mut outcomes = Vec::from_iter(saved);
    let report = report::text(&mut runs, &entrants, &experiment, args.cases);
    outcomes.push(output::print_report(&report, &args.save));
    outcomes.extend(experiment.store.as_ref().map(Store::finish));
    let errors = outcomes.into_iter().filter_map(Result::err).map(|error| format!("{error:#}"));
    let faults = Vec::from_iter(errors.chain(faults_of_run(&runs, &entrants, &experiment)));
    ensure!(faults.is_empty(), faults.join("; "));
    Ok(())
}

/// Describes what went wrong while the solvers ran: files not kept, an early end, or failed cases.
fn faults_of_run(runs: &[SavedRun], entrants: &[Entrant], experiment: &Experiment) -> Vec<String> {
    let mut faults = Vec::new();
    let shelves = entrants.iter().flat_map(|entrant| &entrant.shelf);
    let unwritten = BTreeSet::from_iter(shelves.flat_map(Shelf::unwritten)).len();
    if unwritten > 0 {
        faults.push(format!("files that could not be kept: {unwritten}"));
    }
    let failures: usize = runs.iter().map(SavedRun::failures).sum();
    if let Some(end) = experiment.early_end() {
        faults.extend(experiment.fault.get().cloned());
        faults.push(match Entrant::any_has_cases(entrants, runs) {
            true => format!("{end}: only the cases that were done count"),
            false => format!("{end} before any case was done"),
        });
    } else if failures > 0 {
        faults.push(format!("failed cases: {failures}"));
    }
    faults
}

/// Tells whether an argument names a saved run: by its extension, or else by what the file holds.
fn is_saved_run(argument: &str) -> bool {
    let path = Path::new(argument);
    let holds_json = || files::read_text(path).is_ok_and(|text| text.trim_start().starts_with('{'));
    match argument.ends_with(".json") {
        true => path.exists() || !argument.contains(' '),
        false => argument != SOLVER_NAME && path.is_file() && holds_json(),
    }
}

fn refuse_overwrites(args: &Args, experiment: &Experiment, entrants: &[Entrant]) -> Result<()> {
    let mut reads = Vec::from_iter(args.choice.seeds_file());
    reads.extend(experiment.inputs.iter().filter_map(Input::path).map(PathBuf::from));
    reads.extend(args.solvers.iter().filter(|name| is_saved_run(name)).map(PathBuf::from));
    reads.extend(entrants.iter().flat_map(|entrant| entrant.solver.files()));
    let shelves = || entrants.iter().flat_map(|entrant| &entrant.shelf);
    let mut writes = args.save.clone();
    for shelf in shelves() {
        writes.extend(
            experiment.cases().flat_map(|(input, seed)| shelf.streams_of(&input.source(), seed)),
        );
    }
    if let Some(shelf) = shelves().next() {
        writes.extend(experiment.inputs.iter().filter_map(|input| shelf.copy_of(input)));
    }
    if let Some(store) = &experiment.store {
        let digests = experiment.inputs.iter().map(Input::digest);
        reads.extend(digests.flat_map(|digest| store.files(&digest)));
        reads.push(store.lock_file().into());
    }
    overwrites::refuse(&reads, &writes)
}

/// Returns a run for each argument, and an entrant for each that is a command. `saved` holds
/// each argument's saved run, if it is one.
fn line_up(
    args: &Args,
    saved: Vec<Option<SavedRun>>,
    experiment: &Experiment,
) -> Result<(Vec<SavedRun>, Vec<Entrant>)> {
    let commands = args.solvers.iter().zip(&saved).filter(|(_, saved)| saved.is_none());
    let mut solvers = Solver::for_commands(&Vec::from_iter(commands.map(|(name, _)| name)))?;
    let (mut runs, mut entrants) = (Vec::<SavedRun>::new(), Vec::new());
    for (place, saved) in saved.into_iter().enumerate() {
        let mut run = if let Some(saved) = saved {
            saved
        } else {
            let mut solver = solvers.remove(0);
            if experiment.repeats.is_some() {
                solver.prepare_for_repeats();
            }
            let commit = solver.build.as_ref().and_then(|build| build.commit.clone());
            let origin = Origin::new(commit, experiment.processes);
            let run = SavedRun::new(&solver.name, args.deadline, origin);
            let shelf = args.keep.as_ref().map(|folder| Shelf::new(folder, entrants.len() + 1));
            entrants.push(Entrant { place, solver, shelf });
            run
        };
        if runs.iter().any(|earlier| earlier.label == run.label) {
            run.label += &format!(" #{}", place + 1);
        }
        if let Some(first) = runs.first().filter(|first| first.deadline_ms != run.deadline_ms) {
            files::warn(format!(
                "the deadlines differ: {} ms for `{}`, and {} ms for `{}`",
                first.deadline_ms, first.label, run.deadline_ms, run.label
            ));
        }
        runs.push(run);
    }
    Ok((runs, entrants))
}
