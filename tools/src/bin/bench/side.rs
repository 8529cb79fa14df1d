//! The sides of a comparison. Each argument of `bench` is one *side*: a solver or a saved run.

use crate::keep::Shelf;
use crate::origin::Origin;
use crate::saved_run::SavedRun;
use crate::solver::Solver;
use anyhow::Result;
use std::path::{Path, PathBuf};
use tools::checkout::SOLVER_NAME;
use tools::files;

/// One argument of `bench`, with its results and the places where they are kept.
pub struct Side {
    /// The argument as the user wrote it.
    pub argument: String,
    /// Whether the argument is a command to run. Otherwise it is the file of a saved run.
    pub is_command: bool,
    /// The cases that were loaded from the file, or those that the command has finished.
    pub run: SavedRun,
    /// The solver of a command, once [`Side::equip`] has been called.
    pub solver: Option<Solver>,
    /// The command's part of the `--keep` folder.
    pub shelf: Option<Shelf>,
    /// The `--save` file that this side's results go to.
    pub save_to: Option<PathBuf>,
}

impl Side {
    /// Loads `argument` if it names a saved run. A command's solver is not built yet, so that the
    /// other arguments can be checked first.
    pub fn open(argument: &str, deadline_ms: u32) -> Result<Self> {
        let is_command = !is_saved_run(argument);
        let run = match is_command {
            true => SavedRun::new(deadline_ms),
            false => SavedRun::load(Path::new(argument))?,
        };
        let argument = argument.into();
        Ok(Self { argument, is_command, run, solver: None, shelf: None, save_to: None })
    }

    /// Stores the `solver` that will run this side's command, and notes its name and commit in the
    /// results. `jobs`, the number of solvers that will run at once, is noted there too.
    pub fn equip(&mut self, solver: Solver, jobs: usize) {
        let commit = solver.build.as_ref().and_then(|build| build.commit.clone());
        self.run.origin = Origin::new(commit, jobs);
        self.run.solver = solver.name.clone();
        self.run.label = solver.name.clone();
        self.solver = Some(solver);
    }

    /// Tells whether this side is a command that has finished at least one case.
    pub fn has_new_cases(&self) -> bool {
        self.is_command && !self.run.cases.is_empty()
    }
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
