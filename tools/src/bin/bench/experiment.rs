//! Putting the solvers to the inputs.

use crate::best::Store;
use crate::execution::beginning;
use crate::inputs::Input;
use crate::keep::Shelf;
use crate::process;
use crate::saved_run::{Case, SavedRun};
use crate::scratch;
use crate::solver::Solver;
use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::iter::{ParallelBridge, ParallelIterator};
use std::num::NonZero;
use std::sync::OnceLock;
use std::time::Duration;
use tools::bound::Bound;

/// A solver that really runs, unlike a saved one.
pub struct Entrant {
    /// Among all the bench's arguments.
    pub place: usize,
    pub solver: Solver,
    pub shelf: Option<Shelf>,
}

/// What every entrant is put to.
pub struct Experiment {
    pub inputs: Vec<Input>,
    pub repeats: Option<u32>,
    pub deadline: Duration,
    pub processes: usize,
    pub store: Option<Store>,
    /// The first error that kept a case from being run or judged. No case starts after it.
    pub fault: OnceLock<String>,
}

/// At most one for each core, since each is timed.
pub fn processes(wanted: Option<NonZero<usize>>) -> Result<usize> {
    let cores = std::thread::available_parallelism().context("cannot count the cores")?;
    Ok(wanted.unwrap_or(cores).min(cores).get())
}

impl Experiment {
    /// Yields each input with each solver seed, which is `None` in a run without repeats.
    pub fn cases(&self) -> impl Iterator<Item = (&Input, Option<u32>)> {
        let seeds = (0..self.repeats.unwrap_or(1)).map(|seed| self.repeats.and(Some(seed)));
        self.inputs.iter().flat_map(move |input| seeds.clone().map(move |seed| (input, seed)))
    }

    /// Returns the report's word for the way in which the run has ended early, if it has.
    pub fn early_end(&self) -> Option<&'static str> {
        process::is_interrupted().then_some("interrupted").or(self.fault.get().and(Some("stopped")))
    }

    /// The solvers take each case together, so that a busy moment slows them alike. The results go
    /// in order into `runs`, which has one run for each argument.
    pub fn run(&self, entrants: &[Entrant], runs: &mut [SavedRun]) -> Result<()> {
        let planned = self.cases().count();
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.processes).build()?;
        let jobs =
            self.cases().flat_map(|case| entrants.iter().map(move |entrant| (case, entrant)));
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}, {eta} left")?;
        let progress = ProgressBar::new((planned * entrants.len()) as u64).with_style(style);
        let attempt = |(number, ((input, solver_seed), entrant)): (usize, (_, &Entrant))| {
            let result = entrant.attempt(input, solver_seed, self);
            let result = result.map_err(|error| self.fault.set(format!("{error:#}"))).ok()??;
            progress.inc(1);
            Some((number, (entrant.place, result)))
        };
        let jobs = jobs.enumerate().take_while(|_| self.early_end().is_none());
        let mut results: Vec<_> = pool.install(|| jobs.par_bridge().filter_map(attempt).collect());
        results.sort_by_key(|(number, _)| *number);
        for (_, (place, result)) in results {
            runs[place].cases.push(result);
        }
        for entrant in entrants {
            let run = &mut runs[entrant.place];
            run.planned_cases = (run.cases.len() < planned).then_some(planned);
        }
        Ok(())
    }
}

impl Entrant {
    /// Whether any of the `entrants` has finished a case. `runs` has one run for each
    /// argument.
    pub fn any_has_cases(entrants: &[Self], runs: &[SavedRun]) -> bool {
        entrants.iter().any(|entrant| !runs[entrant.place].cases.is_empty())
    }

    /// `None` if an interrupt cut it short. What it printed is kept even then.
    fn attempt(
        &self,
        input: &Input,
        solver_seed: Option<u32>,
        experiment: &Experiment,
    ) -> Result<Option<Case>> {
        let board = input.board();
        let mut execution =
            self.solver.start(&board, solver_seed)?.finish(2 * experiment.deadline)?;
        let (score, failure) = execution.judge(&board.problem, experiment.deadline)?;
        if let Some(store) = &experiment.store {
            store.offer(&input.source().name(), &board.problem, &beginning(&mut execution.stdout)?);
        }
        // The solver may have read its code again while it ran, as a shell does.
        self.solver.watch.check()?;
        if failure.is_some() {
            scratch::check_room()?;
        }
        if let Some(shelf) = &self.shelf {
            shelf.keep(input, &board, solver_seed, &mut execution)?;
        }
        if process::is_interrupted() && !execution.status.is_some_and(|status| status.success()) {
            return Ok(None);
        }
        Ok(Some(Case {
            source: input.source(),
            solver_seed,
            robots: board.problem.robots.len(),
            walls: board.wall_segments,
            lower_bound: Bound::of(&board.problem).total(),
            score,
            seconds: execution.time.as_secs_f64(),
            failure,
        }))
    }
}
