//! Runs each solver on each input, several at once.

use crate::best::Store;
use crate::execution::beginning;
use crate::inputs::Input;
use crate::saved_run::Case;
use crate::scratch;
use crate::side::Side;
use crate::signals;
use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::iter::{ParallelBridge, ParallelIterator};
use std::sync::OnceLock;
use std::time::Duration;
use tools::bound::Bound;
use tools::files;

/// The most times that one case is run again because the bench was paused. A machine that is
/// always slow looks like one that keeps pausing.
const MOST_RERUNS: usize = 3;

/// The inputs and the conditions that are the same for all solvers of a run.
pub struct Experiment {
    pub inputs: Vec<Input>,
    pub repeats: Option<u32>,
    pub deadline: Duration,
    /// The number of solvers that run at once. It is at most one for each core, since each is timed.
    pub processes: usize,
    pub store: Option<Store>,
    /// The first error that kept a case from being run or judged. No case starts after it.
    pub fault: OnceLock<String>,
}

impl Experiment {
    /// Yields each input with each solver seed, which is `None` in a run without repeats.
    pub fn cases(&self) -> impl Iterator<Item = (&Input, Option<u32>)> {
        let seeds = (0..self.repeats.unwrap_or(1)).map(|seed| self.repeats.and(Some(seed)));
        self.inputs.iter().flat_map(move |input| seeds.clone().map(move |seed| (input, seed)))
    }

    /// Returns `interrupted` if a signal has ended the run early, `stopped` if an error has, and
    /// otherwise `None`.
    pub fn early_end(&self) -> Option<&'static str> {
        signals::is_interrupted().then_some("interrupted").or(self.fault.get().and(Some("stopped")))
    }

    /// Runs the solvers among `sides`, and adds the finished cases to each side, in order. The
    /// solvers take each input together, so that a busy moment slows them alike.
    pub fn run(&self, sides: &mut [Side]) -> Result<()> {
        let planned = self.cases().count();
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.processes).build()?;
        let commands = sides.iter().enumerate().filter(|(_, side)| side.is_command);
        let jobs = self.cases().flat_map(|case| commands.clone().map(move |side| (case, side)));
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}, {eta} left")?;
        let total = planned * commands.clone().count();
        let progress = ProgressBar::new(total as u64).with_style(style);
        let attempt = |(number, ((input, solver_seed), (place, side)))| {
            let case = self.attempt(side, input, solver_seed, MOST_RERUNS);
            let case = case.map_err(|error| self.fault.set(format!("{error:#}"))).ok()??;
            progress.inc(1);
            Some((number, place, case))
        };
        let jobs = jobs.enumerate().take_while(|_| self.early_end().is_none());
        let mut done: Vec<(usize, usize, Case)> =
            pool.install(|| jobs.par_bridge().filter_map(attempt).collect());
        done.sort_by_key(|&(number, ..)| number);
        for (_, place, case) in done {
            sides[place].run.cases.push(case);
        }
        for Side { run, .. } in sides.iter_mut().filter(|side| side.is_command) {
            run.planned_cases = (run.cases.len() < planned).then_some(planned);
        }
        Ok(())
    }

    /// Runs and judges one case of a `side` that is a command. Returns `None` if an interrupt has cut
    /// the case short. What the solver has printed goes to `--keep` and `--best` even then.
    ///
    /// A case during which the bench was paused is run again, because its time is unknown. That
    /// happens at most `reruns` times.
    fn attempt(
        &self,
        side: &Side,
        input: &Input,
        solver_seed: Option<u32>,
        reruns: usize,
    ) -> Result<Option<Case>> {
        let solver = side.solver.as_ref().expect("each command is equipped before the run");
        let board = input.board();
        let name = input.source().name();
        let mut execution = solver.start(&board, solver_seed)?.finish(2 * self.deadline)?;
        let was_paused = execution.ending.was_paused;
        let (score, failure) = execution.judge(&board.problem, self.deadline)?;
        if let Some(store) = &self.store {
            store.offer(&name, &board.problem, &beginning(&mut execution.stdout)?);
        }
        // The solver may have read its code again while it ran, as a shell does.
        solver.watch.check()?;
        if failure.is_some() {
            scratch::check_room()?;
        }
        if let Some(shelf) = &side.shelf {
            shelf.keep(input, &board, solver_seed, &mut execution)?;
        }
        let has_ended_well = execution.ending.status.is_some_and(|status| status.success());
        if signals::is_interrupted() && (was_paused || !has_ended_well) {
            return Ok(None);
        }
        if was_paused && reruns > 0 {
            files::note(format!("bench was suspended, so {name} is run again"));
            return self.attempt(side, input, solver_seed, reruns - 1);
        } else if was_paused {
            files::warn(format!("bench keeps being held up, so {name} counts as it was timed"));
        }
        Ok(Some(Case {
            source: input.source(),
            solver_seed,
            robots: board.problem.robots.len(),
            walls: board.wall_segments,
            lower_bound: Bound::of(&board.problem).total(),
            score,
            seconds: execution.ending.time.as_secs_f64(),
            failure,
        }))
    }
}
