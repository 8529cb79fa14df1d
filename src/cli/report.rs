//! All that the solver writes, during the search and after it. [`Reporter`] opens the files that
//! the flags name, hands the planner its watchers, and at the end delivers the answer and picks the
//! exit code.

use super::output::{self, say};
use super::{answer_file::AnswerFile, flags::Task, journal::Journal};
use super::{progress, progress::ProgressLine, signals, stats};
use crate::planner::{Clock, Outcome, Watcher};
use crate::problem::Problem;
use crate::writing::{self, STDOUT};
use std::fs::File;
use std::io::{self, IsTerminal, Write};
#[cfg(unix)]
use std::os::unix::fs::FileTypeExt;
use std::path::Path;
use std::process::ExitCode;

/// The outputs of one run. Each optional field is `None` if the run does not have that output.
pub struct Reporter<'a> {
    task: &'a Task,
    problem: &'a Problem,
    answer_file: Option<AnswerFile>,
    journal: Option<Journal<File>>,
    progress: Option<ProgressLine>,
}

impl<'a> Reporter<'a> {
    /// Opens the outputs that `task` asks for. Refuses a file that cannot be written, or that would
    /// overwrite the input or another output. Opening the journal empties its file, so that comes
    /// last, and a refusal changes no file.
    pub fn open(task: &'a Task, problem: &'a Problem) -> Result<Self, String> {
        let input = task.input.as_deref().unwrap_or(Path::new("/dev/stdin"));
        let output = task.output.as_deref();
        let journal = task.journal.as_deref();
        refuse_overwrite(output, journal, "journal")?;
        refuse_overwrite(output, Some(input), "input")?;
        refuse_overwrite(journal, Some(input), "input")?;
        refuse_overwrite(journal, output.or(Some(Path::new(STDOUT))), "answer")?;
        let unwritable = |path, error| format!("cannot write {path:?}: {error}");
        output.map(|it| writing::check(it).map_err(|error| unwritable(it, error))).transpose()?;
        let open = |it| writing::check(it).and_then(|()| writing::open(it));
        let journal =
            journal.map(|it| open(it).map_err(|error| unwritable(it, error))).transpose()?;
        let answer_file = output.map(AnswerFile::new);
        let progress =
            (task.settings.is_long && io::stderr().is_terminal()).then(ProgressLine::default);
        Ok(Self { task, problem, answer_file, journal: journal.map(Journal::new), progress })
    }

    /// Returns the outputs that must be told of each event during the search: the journal, the
    /// progress line and the `--output` file, as far as this run has them.
    pub fn watchers(&mut self) -> Vec<&mut dyn Watcher> {
        let journal = self.journal.as_mut().map(|it| it as &mut dyn Watcher);
        let progress = self.progress.as_mut().map(|it| it as &mut dyn Watcher);
        let answer_file = self.answer_file.as_mut().map(|it| it as &mut dyn Watcher);
        [journal, progress, answer_file].into_iter().flatten().collect()
    }

    /// Delivers the final `answer` and closes the other outputs. The answer goes to the `--output`
    /// file, or to stdout if there is no such file or writing it fails.
    pub fn print(mut self, answer: &str, outcome: &Outcome, clock: &dyn Clock) -> ExitCode {
        // The answer is saved first, since a terminal or the journal's pipe may block.
        let saved = self.answer_file.take().map(|file| file.save(answer, true));
        let is_saved = saved == Some(Ok(()));
        let is_watched = self.progress.take().is_some();
        let journal = self.journal.take().map_or(Ok(()), Journal::finish);
        self.say_warning_and_stats(outcome, clock);
        if is_saved
            && is_watched
            && let Some(path) = &self.task.output
        {
            progress::say_result(&outcome.best, path);
        }
        let printed = if is_saved { Ok(()) } else { output::print(answer) };
        let saved = saved.unwrap_or(Ok(())).map_err(|it| it + "; the answer goes to stdout");
        exit_code(&[saved, printed, journal])
    }

    fn say_warning_and_stats(&self, outcome: &Outcome, clock: &dyn Clock) {
        let sum = outcome.best.replay.distance;
        if sum > 0 {
            say(format!("found no complete answer: the distances to the goals add up to {sum}"));
        }
        if self.task.prints_stats {
            let stats = stats::text(outcome, &self.problem.walls, self.task.settings, clock);
            let _ = writeln!(io::stderr(), "{stats}");
        }
    }
}

/// Refuses to write to `path` if that is the file `other`, whose `role` the message names.
fn refuse_overwrite(path: Option<&Path>, other: Option<&Path>, role: &str) -> Result<(), String> {
    let Some((path, other)) = path.zip(other) else { return Ok(()) };
    // A terminal or `/dev/null` loses nothing by being shared.
    #[cfg(unix)]
    if path.metadata().is_ok_and(|found| found.file_type().is_char_device()) {
        return Ok(());
    }
    match writing::are_same(path, other) {
        true => Err(format!("{path:?} would overwrite the {role}, {other:?}")),
        false => Ok(()),
    }
}

/// Reports each failed write on stderr, and returns the exit code: 1 if any write failed, else the
/// code of the signal that stopped the search, else 0.
pub fn exit_code(writes: &[Result<(), String>]) -> ExitCode {
    let errors = Vec::from_iter(writes.iter().filter_map(|write| write.as_ref().err()));
    errors.iter().for_each(say);
    if errors.is_empty() { signals::exit_code().unwrap_or(0).into() } else { ExitCode::FAILURE }
}
