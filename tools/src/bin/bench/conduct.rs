//! The course of one run of `bench`: the checks before it, the run itself, saving and the report.

use crate::best::Store;
use crate::experiment::Experiment;
use crate::inputs::Input;
use crate::keep::Shelf;
use crate::side::Side;
use crate::solver::Solver;
use crate::{Args, choice, report, saving};
use anyhow::{Context, Result, ensure};
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::OnceLock;
use std::time::Duration;
use tools::{files, output, overwrites};

/// Runs the solvers that `args` name, and reports on them and on any saved runs. The error names
/// all that went wrong, failed cases included.
pub fn run(args: &Args) -> Result<()> {
    let sides = args.solvers.iter().map(|argument| Side::open(argument, args.deadline));
    let mut sides = sides.collect::<Result<Vec<_>>>()?;
    saving::assign(&args.save, &mut sides)?;
    let experiment = plan(args, &sides)?;
    equip_commands(args, &experiment, &mut sides)?;
    tell_apart(&mut sides);
    refuse_overwrites(args, &experiment, &sides)?;
    sides.iter().flat_map(|side| &side.shelf).try_for_each(Shelf::create)?;
    saving::check(&sides)?;
    experiment.run(&mut sides)?;
    // One failure to save must cost neither the other files nor the report.
    let mut outcomes = Vec::from_iter(sides.iter().map(saving::save));
    let report = report::text(&mut sides, &experiment, args.cases);
    outcomes.push(output::print_report(&report, &args.save));
    outcomes.extend(experiment.store.as_ref().map(Store::finish));
    let errors = outcomes.into_iter().filter_map(Result::err).map(|error| format!("{error:#}"));
    let faults = Vec::from_iter(errors.chain(faults_of_run(&sides, &experiment)));
    ensure!(faults.is_empty(), faults.join("; "));
    Ok(())
}

/// Works out from the command line what all solvers share: the inputs, the repeats, the deadline,
/// the number of jobs and the `--best` folder.
fn plan(args: &Args, sides: &[Side]) -> Result<Experiment> {
    let runs_a_solver = sides.iter().any(|side| side.is_command);
    let baseline = sides.iter().find(|side| runs_a_solver && !side.is_command);
    let (inputs, repeats) = args.choice.inputs(baseline.map(|side| &side.run))?;
    choice::refuse_strangers(sides, &inputs)?;
    let cores = std::thread::available_parallelism().context("cannot count the cores")?;
    Ok(Experiment {
        inputs,
        repeats,
        deadline: Duration::from_millis(args.deadline.into()),
        processes: args.jobs.unwrap_or(cores).min(cores).get(),
        store: args.best.as_deref().map(|it| Store::open(it, runs_a_solver)).transpose()?,
        fault: OnceLock::new(),
    })
}

/// Prepares each argument that is a command: it gets its solver, which may need a build, and its
/// `--keep` folders.
fn equip_commands(args: &Args, experiment: &Experiment, sides: &mut [Side]) -> Result<()> {
    let commands = Vec::from_iter(sides.iter_mut().filter(|side| side.is_command));
    let solvers = Solver::for_commands(&Vec::from_iter(commands.iter().map(|it| &it.argument)))?;
    for ((side, mut solver), number) in commands.into_iter().zip(solvers).zip(1..) {
        if experiment.repeats.is_some() {
            solver.prepare_for_repeats();
        }
        side.equip(solver, experiment.processes);
        side.shelf = args.keep.as_ref().map(|folder| Shelf::new(folder, number));
    }
    Ok(())
}

/// Makes the sides' names in the report unique, by adding a number such as ` #2` to a repeated one.
/// It also warns of each side whose deadline is not that of the first.
fn tell_apart(sides: &mut [Side]) {
    for place in 1..sides.len() {
        if sides[..place].iter().any(|earlier| earlier.run.label == sides[place].run.label) {
            sides[place].run.label += &format!(" #{}", place + 1);
        }
        let (first, own) = (&sides[0].run, &sides[place].run);
        if first.deadline_ms != own.deadline_ms {
            files::warn(format!(
                "the deadlines differ: {} ms for `{}`, and {} ms for `{}`",
                first.deadline_ms, first.label, own.deadline_ms, own.label
            ));
        }
    }
}

/// Fails if the run would write over a file that it reads, or would write one file twice.
fn refuse_overwrites(args: &Args, experiment: &Experiment, sides: &[Side]) -> Result<()> {
    let mut reads = Vec::from_iter(args.choice.seeds_file());
    reads.extend(experiment.inputs.iter().filter_map(Input::path).map(PathBuf::from));
    reads.extend(sides.iter().filter(|it| !it.is_command).map(|it| PathBuf::from(&it.argument)));
    reads.extend(sides.iter().flat_map(|side| &side.solver).flat_map(Solver::files));
    let shelves = || sides.iter().flat_map(|side| &side.shelf);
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

/// Describes what went wrong while the solvers ran: files not kept, an early end, or failed cases.
fn faults_of_run(sides: &[Side], experiment: &Experiment) -> Vec<String> {
    let mut faults = Vec::new();
    let shelves = sides.iter().flat_map(|side| &side.shelf);
    let unwritten = BTreeSet::from_iter(shelves.flat_map(Shelf::unwritten)).len();
    if unwritten > 0 {
        faults.push(format!("files that could not be kept: {unwritten}"));
    }
    let failures: usize = sides.iter().map(|side| side.run.failures()).sum();
    if let Some(end) = experiment.early_end() {
        faults.extend(experiment.fault.get().cloned());
        faults.push(match sides.iter().any(Side::has_new_cases) {
            true => format!("{end}: only the cases that were done count"),
            false => format!("{end} before any case was done"),
        });
    } else if failures > 0 {
        faults.push(format!("failed cases: {failures}"));
    }
    faults
}
