//! Chooses a run's inputs and repeats: by the flags, or else from the saved run that it is compared
//! with.

use crate::inputs::Input;
use crate::saved_run::{Case, SavedRun};
use crate::side::Side;
use anyhow::{Context, Result, ensure};
use std::collections::HashSet;
use std::path::PathBuf;
use tools::generate::Overrides;
use tools::seeds;

const DEFAULT_SEEDS: std::ops::Range<u64> = 0..100;

#[derive(clap::Args)]
pub struct Choice {
    /// Seeds and ranges, such as 11,34,90-99, or a file with one seed a line [default: the inputs
    /// and repeats of the first saved run, or else 0-99]
    #[arg(long, value_parser = parse_seeds)]
    seeds: Option<Seeds>,
    /// Take this input file, or the files in this folder, in place of seeds. In a folder, answers
    /// (*.out, *.out.txt) and ceilings.tsv are passed over
    #[arg(long, value_name = "PATH", conflicts_with_all = ["seeds", "robots", "walls"])]
    inputs: Option<PathBuf>,
    #[command(flatten)]
    overrides: Overrides,
    /// Run each input with the solver seeds 0 to N - 1. `wallplan` and a checkout's folder get them
    /// as --seed; in any other command, write {solver-seed}
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1000))]
    repeats: Option<u32>,
}

#[derive(Clone)]
struct Seeds {
    list: Vec<u64>,
    file: Option<PathBuf>,
}

fn parse_seeds(text: &str) -> Result<Seeds, String> {
    let list = seeds::parse(text).map_err(|error| format!("{error:#}"))?;
    Ok(Seeds { list, file: seeds::file_in(text).map(PathBuf::from) })
}

impl Choice {
    /// Returns the inputs, and the number of times that each is to be run. If no flag chooses
    /// inputs, they are those of the `saved` run that the solvers are compared with.
    pub fn inputs(&self, saved: Option<&SavedRun>) -> Result<(Vec<Input>, Option<u32>)> {
        let Self { seeds, inputs, overrides, repeats } = self;
        if let Some(path) = inputs {
            return Ok((Input::read_all(path)?, *repeats));
        }
        if let (Some(saved), None, None, None) = (saved, seeds, overrides.robots, overrides.walls) {
            let last_seed = saved.cases.iter().filter_map(|case| case.solver_seed).max();
            return Ok((inputs_of(saved)?, repeats.or(last_seed.map(|it| it.saturating_add(1)))));
        }
        let seeds = seeds.as_ref().map_or(DEFAULT_SEEDS.collect(), |seeds| seeds.list.clone());
        overrides.warn_of_gaps(&seeds);
        Ok((seeds.into_iter().map(|seed| Input::Seed(seed, *overrides)).collect(), *repeats))
    }

    pub fn seeds_file(&self) -> Option<PathBuf> {
        self.seeds.as_ref()?.file.clone()
    }
}

/// Returns the inputs of a saved run. An input with several repeats appears only once.
fn inputs_of(saved: &SavedRun) -> Result<Vec<Input>> {
    let mut seen = HashSet::new();
    let firsts = saved.cases.iter().filter(|case| seen.insert(case.input()));
    let inputs: Option<_> = firsts.map(Case::generated_input).collect();
    inputs.with_context(|| format!("`{}` ran on files: name them with --inputs", saved.label))
}

/// Refuses a comparison that could show nothing, because a side shares no input with the first.
/// The commands among `sides` are to run on `inputs`.
pub fn refuse_strangers(sides: &[Side], inputs: &[Input]) -> Result<()> {
    let digests = |side: &Side| -> HashSet<String> {
        match side.is_command {
            true => inputs.iter().map(Input::digest).collect(),
            false => side.run.cases.iter().map(Case::input).collect(),
        }
    };
    let first = &sides[0];
    for rival in sides[1..].iter().filter(|rival| !(first.is_command && rival.is_command)) {
        let share_one = !digests(first).is_disjoint(&digests(rival));
        ensure!(share_one, "`{}` and `{}` have no input in common", first.argument, rival.argument);
    }
    Ok(())
}
