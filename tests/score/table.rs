//! The scores of a whole folder, as a table to print and a list of what fails the test.

use crate::samples::{self, CEILINGS};
use crate::scoring::{self, Scored};
use std::path::{Path, PathBuf};
use std::{fmt, thread};

/// A row for each input of a folder.
pub struct Table {
    rows: Vec<Row>,
    /// The faults that belong to no row, such as a ceiling for a file that does not exist.
    folder_faults: Vec<String>,
}

struct Row {
    file: String,
    ceiling: Option<usize>,
    result: Result<Scored, String>,
}

impl Table {
    /// Solves every input in `folder`, each with `iterations` of work.
    pub fn of(folder: &Path, iterations: u64) -> Self {
        let mut folder_faults = Vec::new();
        let mut ceilings = samples::ceilings(folder)
            .inspect_err(|cause| folder_faults.push(format!("{CEILINGS}: {cause}")))
            .unwrap_or_default();
        let inputs = samples::inputs(folder);
        let mut rows = Vec::new();
        for (path, result) in inputs.iter().zip(solve_all(&inputs, iterations)) {
            let file = samples::name(path);
            rows.push(Row { ceiling: ceilings.remove(&file), file, result });
        }
        for file in ceilings.keys() {
            folder_faults.push(format!("{CEILINGS}: there is no input named {file}"));
        }
        if rows.is_empty() {
            folder_faults.push(format!("{} holds no input", folder.display()));
        }
        Self { rows, folder_faults }
    }

    /// Lists all that fails the test, each as the name of a file and the cause.
    pub fn faults(&self) -> Vec<String> {
        let of_row = |row: &Row| Some(format!("{}: {}", row.file, row.fault()?));
        self.rows.iter().filter_map(of_row).chain(self.folder_faults.clone()).collect()
    }
}

/// Solves as many inputs at a time as there are cores, and keeps their order.
fn solve_all(inputs: &[PathBuf], iterations: u64) -> Vec<Result<Scored, String>> {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let mut results = Vec::new();
    for batch in inputs.chunks(cores) {
        thread::scope(|scope| {
            let start = |path| scope.spawn(move || scoring::solve(path, iterations));
            let threads = Vec::from_iter(batch.iter().map(PathBuf::as_path).map(start));
            results.extend(threads.into_iter().map(|thread| thread.join().unwrap()));
        });
    }
    results
}

impl Row {
    fn fault(&self) -> Option<String> {
        match (&self.result, self.ceiling) {
            (Err(cause), _) => Some(cause.clone()),
            (Ok(Scored { score, .. }), Some(ceiling)) if *score > ceiling => {
                Some(format!("the score {score} is over the ceiling {ceiling}"))
            }
            _ => None,
        }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let scored = Vec::from_iter(self.rows.iter().filter_map(|row| row.result.as_ref().ok()));
        let total_label = format!("total of {}", scored.len());
        let widths = self.rows.iter().map(|row| row.file.chars().count());
        let width = widths.fold(total_label.len(), usize::max);
        writeln!(out, "{:width$}  robots   score  lower bound  ceiling", "file")?;
        for row in &self.rows {
            write!(out, "{:width$}", row.file)?;
            if let Ok(Scored { robots, score, lower_bound }) = &row.result {
                let ceiling = row.ceiling.map_or("-".into(), |ceiling| ceiling.to_string());
                write!(out, "  {robots:6}  {score:6}  {lower_bound:11}  {ceiling:>7}")?;
            }
            match row.fault() {
                Some(fault) => writeln!(out, "  FAILED: {fault}")?,
                None => writeln!(out)?,
            }
        }
        if scored.is_empty() {
            return Ok(());
        }
        let score: usize = scored.iter().map(|it| it.score).sum();
        let lower_bound: usize = scored.iter().map(|it| it.lower_bound).sum();
        let quality = scored.iter().map(|it| it.quality()).sum::<f64>() / scored.len() as f64;
        writeln!(out, "{total_label:width$}  {score:14}  {lower_bound:11}  quality {quality:.3}")
    }
}
