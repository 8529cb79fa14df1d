//! The store of the best answer known for each input. `tools/README.md` describes its format.

use crate::inputs::digest;
use crate::record::{CaseResult, Record};
use crate::solver::read_strictly;
use anyhow::{Context, Result, ensure};
use statrs::statistics::Statistics;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use tools::generate::input_text;
use tools::problem::Problem;
use tools::{files, judge, output};

pub struct Store {
    folder: PathBuf,
    news: Mutex<News>,
}

/// What this run has done to the store, and found in it.
#[derive(Default)]
struct News {
    /// By the input's name: the score that stood before this run, and the one that stands now.
    records: BTreeMap<String, (Option<usize>, usize)>,
    warnings: BTreeSet<String>,
    failed_writes: usize,
}

impl Store {
    /// Makes the folder, so that a mistake shows before a long run.
    pub fn open(folder: &Path) -> Result<Self> {
        files::create_folder(folder)?;
        Ok(Self { folder: folder.into(), news: Mutex::default() })
    }

    /// Those of the input, and of its answer.
    pub fn files(&self, digest: &str) -> [PathBuf; 2] {
        ["in", "out"].map(|role| self.folder.join(format!("{digest}.{role}.txt")))
    }

    /// Keeps what a solver has printed, if it is a record. A failure costs only that record.
    pub fn offer(&self, name: &str, problem: &Problem, answer: &[u8]) {
        let Ok(score) = score_of(problem, answer) else { return };
        if let Err(error) = self.replace(name, problem, answer, score) {
            self.warn(format!("the score {score} on {name} is not stored: {error:#}"));
            self.news.lock().unwrap().failed_writes += 1;
        }
    }

    fn replace(&self, name: &str, problem: &Problem, answer: &[u8], score: usize) -> Result<()> {
        let stands = |best: Option<usize>| best.is_some_and(|best| best <= score);
        if stands(self.best(problem)) {
            return Ok(());
        }
        // Another bench may set a record between our look and our write.
        let lock = self.folder.join(".lock");
        let turn = File::create(&lock).and_then(|file| file.lock().map(|()| file));
        let _turn = turn.with_context(|| format!("cannot lock {}", lock.display()))?;
        let old = self.best(problem);
        if stands(old) {
            return Ok(());
        }
        let [input_file, answer_file] = self.files(&digest(problem));
        if self.input(&digest(problem)).is_err() {
            self.set_aside(&input_file)?;
            output::write_atomically(&input_file, input_text(problem).as_bytes())?;
        }
        if old.is_none() {
            self.set_aside(&answer_file)?;
        }
        output::write_atomically(&answer_file, answer)?;
        self.news.lock().unwrap().records.entry(name.into()).or_insert((old, score)).1 = score;
        Ok(())
    }

    fn set_aside(&self, damaged: &Path) -> Result<()> {
        if damaged.exists() {
            let aside = files::set_aside(damaged, "damaged")?;
            self.warn(format!("{} is now {}", damaged.display(), aside.display()));
        }
        Ok(())
    }

    fn input(&self, wanted: &str) -> Result<Problem> {
        let [path, _] = self.files(wanted);
        let problem = files::parse(&path, Problem::read)?;
        ensure!(digest(&problem) == wanted, "{}: it holds another input", path.display());
        Ok(problem)
    }

    /// The stored answer's score, worked out afresh.
    fn best(&self, problem: &Problem) -> Option<usize> {
        let [_, path] = self.files(&digest(problem));
        if !path.exists() {
            return None;
        }
        let answer = files::parse(&path, files::read_all);
        let score = |bytes: Vec<u8>| score_of(problem, &bytes).context(path.display().to_string());
        self.unless_damaged(answer.and_then(score))
    }

    fn unless_damaged<T>(&self, read: Result<T>) -> Option<T> {
        read.map_err(|error| self.warn(format!("damaged in the store: {error:#}"))).ok()
    }

    /// Once, though each repeat finds the same.
    fn warn(&self, warning: String) {
        if self.news.lock().unwrap().warnings.insert(warning.clone()) {
            files::warn(warning);
        }
    }

    /// The contest's measure of each run, and the new records. A saved run's inputs are known only
    /// from the store; the `problems` are those that were really run.
    pub fn report(&self, runs: &[Record], problems: impl Iterator<Item = Problem>) -> String {
        let mut problems = HashMap::<_, _>::from_iter(problems.map(|it| (digest(&it), it)));
        let cases = runs.iter().flat_map(|run| &run.cases);
        let mut best = HashMap::new();
        for digest in BTreeSet::from_iter(cases.map(CaseResult::input)) {
            if self.files(&digest).iter().any(|file| file.exists()) {
                let problem = self.unless_damaged(self.input(&digest)).or(problems.remove(&digest));
                best.extend(problem.and_then(|it| self.best(&it)).map(|score| (digest, score)));
            }
        }
        let relative = |case: &CaseResult| {
            let best = best.get(&case.input()).map_or(f64::INFINITY, |&best| best as f64);
            case.valid_score().map_or(0.0, |own| if own <= best { 1.0 } else { best / own })
        };
        let mut lines =
            vec![format!("The contest's best / own, against {}", self.folder.display())];
        for run in runs {
            lines.push(format!("  {:.4}  {}", run.cases.iter().map(relative).mean(), run.label));
        }
        let records = &self.news.lock().unwrap().records;
        let firsts = records.values().filter(|(old, _)| old.is_none()).count();
        lines.push(format!("  New records: {}, of which first answers: {firsts}", records.len()));
        for (name, (old, new)) in records {
            lines.extend(old.map(|old| format!("    {name}: {new}, down from {old}")));
        }
        lines.join("\n") + "\n\n"
    }

    pub fn finish(self) -> Result<()> {
        let lost = self.news.lock().unwrap().failed_writes;
        ensure!(lost == 0, "records that could not be stored: {lost}");
        Ok(())
    }
}

/// Only of an answer that is legal and complete.
fn score_of(problem: &Problem, bytes: &[u8]) -> Result<usize> {
    let answer = read_strictly(problem, bytes).map_err(anyhow::Error::msg)?;
    let distance = judge::final_distance(problem, &answer);
    ensure!(distance == 0, "robots end {distance} cells from their goals");
    Ok(answer.commands.len())
}
