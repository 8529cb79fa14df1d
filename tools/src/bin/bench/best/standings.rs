//! The part of the report that judges solvers by the best known scores, and lists new records.
//!
//! An input's *best known score* is the least of its stored answer's score and of every valid score
//! in the report. An input has none if its stored answer cannot be read, or if the store has no
//! answer for it and no solver has completed it just now. In that second case, a saved run would
//! otherwise be measured against itself.

use super::store::{NewRecord, Store, Stored};
use crate::inputs::{Input, digest};
use crate::saved_run::{Case, SavedRun};
use crate::side::Side;
use crate::summary;
use statrs::statistics::Statistics;
use std::collections::{HashMap, HashSet};
use tools::problem::Problem;

/// Without `--cases`, the report lists at most this many new records.
const RECORDS_SHOWN: usize = 20;

/// The scores of one report's solvers and saved runs, compared with the best answers in the store.
pub struct Standings<'a> {
    store: &'a Store,
    sides: &'a [Side],
    /// What is known of each input in the report, by its digest.
    inputs: HashMap<String, Standing>,
    /// Each new record with its input's digest: the improvements first, then the first answers.
    new_records: Vec<(String, NewRecord)>,
}

/// The best scores that are known for one input.
struct Standing {
    /// The score of the stored answer, if there is a sound one.
    stored_score: Option<usize>,
    /// The best known score, if the input has one.
    best_known: Option<usize>,
    /// Whether a failed case on this input counts as 0 in the mean of best known score / own score.
    /// If not, the case is left out. This can be true even though the input has no best known
    /// score.
    counts_failures: bool,
}

impl<'a> Standings<'a> {
    /// Looks up the input of every case of the `sides` in the `store`. `inputs` are the inputs that
    /// the command line names.
    pub fn new(store: &'a Store, sides: &'a [Side], inputs: &[Input]) -> Self {
        // For each input that a solver has just run on: whether any such case succeeded.
        let mut solved_now = HashMap::new();
        for case in sides.iter().filter(|side| side.is_command).flat_map(|side| &side.run.cases) {
            *solved_now.entry(case.input()).or_insert(false) |= case.valid_score().is_some();
        }
        let files = inputs.iter().filter(|input| input.path().is_some());
        let problems = files.map(|input| input.board().problem);
        let mut problems = HashMap::<_, _>::from_iter(problems.map(|it| (digest(&it), it)));
        let mut standings = HashMap::new();
        for case in sides.iter().flat_map(|side| &side.run.cases) {
            let input = case.input();
            let is_solved_now = solved_now.get(&input) == Some(&true);
            let standing = standings.entry(input).or_insert_with_key(|digest| {
                let generated = || Some(case.generated_input()?.board().problem);
                let problem = problems.remove(digest).or_else(generated);
                Standing::in_store(store, digest, problem, solved_now.contains_key(digest))
            });
            if standing.stored_score.is_some() || standing.counts_failures && is_solved_now {
                let own_score = case.score.filter(|_| case.failure.is_none());
                standing.best_known = standing.best_known.into_iter().chain(own_score).min();
            }
        }
        Self { store, sides, inputs: standings, new_records: new_records_in_order(store, inputs) }
    }

    /// Returns the end of a case's line under `--cases`: the best known score, and where it is.
    pub fn remark(&self, case: &Case) -> String {
        let digest = case.input();
        let standing = &self.inputs[&digest];
        let [_, answer] = self.store.files(&digest);
        let answer = answer.display();
        match (standing.best_known, standing.stored_score) {
            (None, _) => " (no best known)".into(),
            (Some(best), None) => format!(" (best known {best}, not stored)"),
            (Some(best), Some(stored)) if best == stored => {
                format!(" (best known {best}, in {answer})")
            }
            (Some(best), Some(stored)) => format!(" (best known {best}; {answer} scores {stored})"),
        }
    }

    /// Returns the part of the report that `--best` adds. It gives each solver's mean ratio of the
    /// best known score to its own, the new records, and a command that opens a record in the
    /// viewer.
    pub fn text(&self, lists_all_records: bool) -> String {
        let runs = self.sides.iter().map(|side| &side.run).filter(|run| !run.cases.is_empty());
        let mut lines = Vec::from_iter(runs.map(|run| self.measure(run)));
        if !lines.is_empty() {
            let folder = self.store.folder().display();
            let heading = format!(
                "Mean of best known score / own score, with the answers in {folder} (a failure is 0)"
            );
            lines.insert(0, heading);
        }
        if !lines.is_empty() || !self.new_records.is_empty() {
            lines.extend(self.record_lines(lists_all_records));
        }
        lines.extend(self.viewing_command());
        lines.into_iter().map(|line| line + "\n").collect()
    }

    /// Returns the line that gives one run's mean of best known score / own score.
    fn measure(&self, run: &SavedRun) -> String {
        let mut ratios = Vec::new();
        let mut left_out = HashSet::new();
        for case in &run.cases {
            let digest = case.input();
            let standing = &self.inputs[&digest];
            match (case.valid_score(), standing.best_known) {
                // `min` turns the NaN of 0 / 0 into 1.
                (Some(own), Some(best)) => ratios.push((best as f64 / own).min(1.0)),
                (None, _) if standing.counts_failures => ratios.push(0.0),
                _ => _ = left_out.insert(digest),
            }
        }
        let figure = if ratios.is_empty() { "-".into() } else { format!("{:.4}", ratios.mean()) };
        let mut line = format!("  {figure:>6}  {}", run.label);
        if !left_out.is_empty() {
            line += &format!("; inputs left out, for want of a stored answer: {}", left_out.len());
        }
        line
    }

    fn record_lines(&self, lists_all: bool) -> Vec<String> {
        let count = self.new_records.len();
        let firsts = self.new_records.iter().filter(|(_, it)| it.earlier_score.is_none()).count();
        let mut lines = vec![format!("  New records: {count}, of which first answers: {firsts}")];
        let shown = if lists_all { count } else { count.min(RECORDS_SHOWN) };
        for (digest, NewRecord { input_name, score, earlier_score }) in &self.new_records[..shown] {
            let change =
                earlier_score.map_or("a first answer".into(), |it| format!("down from {it}"));
            let [_, answer] = self.store.files(digest);
            lines.push(format!("    {input_name}: {score}, {change}, in {}", answer.display()));
        }
        if shown < count {
            lines.push(format!(
                "    ... and {} more. --cases lists them all, and in any later run it names each \
                 input's stored answer.",
                count - shown
            ));
        }
        lines
    }

    /// Returns a line with the command that opens the first new record, or else an older record.
    fn viewing_command(&self) -> Option<String> {
        let new = self.new_records.iter().map(|(digest, _)| digest.clone());
        let cases = self.sides.iter().flat_map(|side| &side.run.cases);
        let old = cases.map(Case::input).filter(|it| self.inputs[it].stored_score.is_some());
        let digest = new.chain(old).find(|digest| self.store.input(digest).sound().is_some())?;
        Some(format!("See a record: {}", summary::vis_command(&self.store.files(&digest))))
    }
}

impl Standing {
    /// Looks up the input with this `digest` in the store. `problem` is that input, if it is known
    /// without the store. `is_tried_now` says whether a solver has just run on it.
    fn in_store(store: &Store, digest: &str, problem: Option<Problem>, is_tried_now: bool) -> Self {
        let [input_file, answer_file] = store.files(digest);
        let stored = match store.input(digest).sound().or(problem) {
            Some(problem) => store.score(&problem),
            None if answer_file.exists() => {
                let (answer, input) = (answer_file.display(), input_file.display());
                store.warn(format!("cannot score {answer} without a sound {input}"));
                Stored::Unreadable
            }
            None => Stored::Missing,
        };
        let counts_failures = match stored {
            Stored::Sound(_) => true,
            Stored::Missing | Stored::Damaged => is_tried_now,
            Stored::Unreadable => false,
        };
        let stored_score = stored.sound();
        Self { stored_score, best_known: stored_score, counts_failures }
    }
}

/// Lists the records that this run has set: first those that beat a stored answer, then those on
/// inputs that had none. Each kind is in the order of `inputs`.
fn new_records_in_order(store: &Store, inputs: &[Input]) -> Vec<(String, NewRecord)> {
    let mut unlisted = store.new_records();
    let count = unlisted.len();
    let digests = inputs.iter().map(Input::digest);
    let mut records =
        Vec::from_iter(digests.filter_map(|it| unlisted.remove_entry(&it)).take(count));
    records.sort_by_key(|(_, record)| record.earlier_score.is_none());
    records
}
