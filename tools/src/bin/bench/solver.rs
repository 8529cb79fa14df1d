//! A solver as a process: running it and judging what it prints.

use crate::process::Process;
use crate::shell::{self, Invocation};
use crate::{build, scratch, script};
use anyhow::{Context, Result, anyhow, bail, ensure};
use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::PathBuf;
use std::process::{Command, ExitStatus};
use std::sync::Mutex;
use std::time::{Duration, SystemTime};
use tools::answer::Answer;
use tools::generate::{Case, Overrides};
use tools::problem::Problem;
use tools::text::MEBIBYTE;
use tools::{files, judge, sim};

/// Of a crash's stderr, the lines shown from its start and from its end, and their length.
const FIRST_LINES: usize = 2;
const LAST_LINES: usize = 3;
const LINE_LENGTH: usize = 200;
/// The most different warnings that are shown for one solver.
const MOST_WARNINGS: usize = 5;
/// The time that the tuning build gets to say whether it takes its variables.
const CHECK_PATIENCE: Duration = Duration::from_secs(60);

/// In a command, this stands for the solver seed.
pub const SEED_MARK: &str = "{solver-seed}";

pub struct Solver {
    /// The command as the user wrote it.
    name: String,
    invocation: Invocation,
    /// Whether it is this workspace's.
    pub is_own: bool,
    /// The file of the program, and when it was last changed before the run.
    program: (String, Option<SystemTime>),
    /// The different warnings that it has printed, up to one more than are shown.
    warnings: Mutex<HashSet<String>>,
}

/// A run that is under way.
pub struct Started<'a> {
    solver: &'a Solver,
    process: Process,
    stdout: File,
    stderr: File,
}

pub struct Run {
    /// Absent if the process had to be stopped.
    pub status: Option<ExitStatus>,
    pub time: Duration,
    pub stdout: File,
    pub stderr: File,
}

impl Solver {
    pub fn new(command: &str) -> Result<Self> {
        let mut invocation =
            shell::parse(command).with_context(|| format!("the command `{command}`"))?;
        let own_place = invocation.words.iter().position(|word| word == build::OWN_NAME);
        let is_tuning = own_place.is_some() && build::sets_a_knob(&invocation);
        if let Some(place) = own_place {
            invocation.words[place] = build::own_solver(is_tuning)?;
        }
        if let Some(fault) = script::fault(&invocation.words[0]) {
            bail!("cannot run {}: {fault}", invocation.words[0]);
        }
        let program = &invocation.words[own_place.unwrap_or(0)];
        let mut solver = Self {
            name: command.into(),
            is_own: own_place.is_some(),
            program: (program.clone(), script::time_of_change(program)),
            warnings: Mutex::default(),
            invocation,
        };
        if is_tuning {
            solver.check_knobs()?;
        }
        Ok(solver)
    }

    /// Runs the tuning build without a search, so that a misspelt knob shows before a long run.
    fn check_knobs(&mut self) -> Result<()> {
        self.invocation.words.push("--iterations=0".into());
        let case = Case::generate(0, Overrides::default());
        let crash = self.start(&case, None)?.finish(CHECK_PATIENCE)?.crash()?;
        self.invocation.words.pop();
        crash.map_or(Ok(()), |crash| {
            scratch::check_room().and(Err(anyhow!("`{}` fails: {crash}", self.name)))
        })
    }

    /// Whatever its words may name.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        let Invocation { variables, words } = &self.invocation;
        let attached = words.iter().filter_map(|word| Some(word.split_once('=')?.1));
        let values = variables.iter().map(|(_, value)| value);
        let names = words.iter().chain(values).map(String::as_str).chain(attached);
        names.map(PathBuf::from).filter(|path| path.is_file())
    }

    /// Files stand in for pipes, so that a solver that reads or prints oddly cannot block us.
    pub fn start(&self, case: &Case, solver_seed: Option<u32>) -> Result<Started<'_>> {
        let stdin = scratch::file(case.to_string().as_bytes())?;
        let (stdout, stderr) = (scratch::file(&[])?, scratch::file(&[])?);
        let mut command = self.command(solver_seed);
        command.stdin(stdin).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
        let process = Process::start(&mut command)?;
        // Otherwise the cases of two builds would pass for those of one.
        let (program, changed) = &self.program;
        ensure!(
            script::time_of_change(program) == *changed,
            "{program} has changed during the run"
        );
        Ok(Started { solver: self, process, stdout, stderr })
    }

    /// Shows each line of `stderr` that is a warning, unless this solver has printed it before.
    fn pass_on_warnings(&self, stderr: &str) {
        let mut seen = self.warnings.lock().unwrap();
        for line in stderr.lines().filter(|line| line.contains("warning:")).map(shortened) {
            if seen.len() <= MOST_WARNINGS && seen.insert(line.clone()) {
                files::warn(match seen.len() <= MOST_WARNINGS {
                    true => format!("`{}` says: {line}", self.name),
                    false => format!("`{}` has more warnings, which --keep keeps", self.name),
                });
            }
        }
    }

    fn command(&self, solver_seed: Option<u32>) -> Command {
        let Invocation { variables, words } = &self.invocation;
        let fill = |text: &String| text.replace(SEED_MARK, &solver_seed.unwrap_or(0).to_string());
        let mut command = Command::new(&words[0]);
        command.args(words[1..].iter().map(fill));
        command.envs(variables.iter().map(|(name, value)| (name, fill(value))));
        command
    }

    /// Sees to it that repeats differ, or says that they may not.
    pub fn prepare_for_repeats(&mut self) {
        let name = &self.name;
        if name.contains(SEED_MARK) {
            return;
        }
        if self.is_own && !self.invocation.words.iter().any(|word| word.starts_with("--seed")) {
            self.invocation.words.push(format!("--seed={SEED_MARK}"));
        } else {
            files::warn(format!(
                "`{name}` is repeated as it is: write {SEED_MARK} where it takes a seed"
            ));
        }
    }
}

impl Started<'_> {
    pub fn finish(mut self, patience: Duration) -> Result<Run> {
        let (status, time) = self.process.finish(patience)?;
        self.solver.pass_on_warnings(&String::from_utf8_lossy(&beginning(&mut self.stderr)?));
        Ok(Run { status, time, stdout: self.stdout, stderr: self.stderr })
    }
}

impl Run {
    /// The score of a legal answer, and the reason for a failure.
    pub fn judge(
        &mut self,
        problem: &Problem,
        deadline: Duration,
    ) -> Result<(Option<usize>, Option<String>)> {
        let seconds = self.time.as_secs_f64();
        if let Some(crash) = self.crash()? {
            return Ok((None, Some(crash)));
        }
        let overrun = self.status.is_none().then(|| {
            format!("killed after {seconds:.2} s, at twice the --deadline: raise it for a long run")
        });
        let answer = match read_strictly(problem, &beginning(&mut self.stdout)?) {
            Ok(answer) => answer,
            Err(fault) => return Ok((None, overrun.or(Some(format!("illegal answer: {fault}"))))),
        };
        let distance = judge::final_distance(problem, &answer);
        let astray =
            (distance > 0).then(|| format!("robots end {distance} cells from their goals"));
        let late = (self.time >= deadline).then(|| format!("took {seconds:.2} s"));
        Ok((Some(sim::score(answer.commands.len(), distance)), overrun.or(astray).or(late)))
    }

    /// What went wrong, if the solver ended by itself with an error.
    pub fn crash(&mut self) -> io::Result<Option<String>> {
        let status = self.status.filter(|status| !status.success());
        status.map(|status| Ok(format!("{status}: {}", self.excerpt()?))).transpose()
    }

    /// Both ends of stderr, on one line: a panic gives its cause early, and Python last.
    fn excerpt(&mut self) -> io::Result<String> {
        let mut bytes = beginning(&mut self.stderr)?;
        if self.stderr.stream_position()? < self.stderr.metadata()?.len() {
            self.stderr.seek(SeekFrom::End(-(MEBIBYTE as i64)))?;
            (&self.stderr).take(MEBIBYTE as u64).read_to_end(&mut bytes)?;
        }
        let text = String::from_utf8_lossy(&bytes);
        let mut lines: Vec<&str> =
            text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
        if lines.len() > FIRST_LINES + LAST_LINES {
            lines.splice(FIRST_LINES..lines.len() - LAST_LINES, ["..."]);
        }
        let lines: Vec<String> = lines.into_iter().map(shortened).collect();
        Ok(if lines.is_empty() { "no message".into() } else { lines.join(" | ") })
    }
}

/// Makes a line of a solver's stderr fit to show.
fn shortened(line: &str) -> String {
    line.chars().filter(|letter| !letter.is_control()).take(LINE_LENGTH).collect()
}

/// As much of a stream as the tools read, and one byte more.
pub fn beginning(stream: &mut File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.rewind()?;
    stream.take((files::MOST_MEBIBYTES * MEBIBYTE + 1) as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub fn read_strictly(problem: &Problem, bytes: &[u8]) -> Result<Answer, String> {
    match judge::encoding_fault(bytes) {
        Some(fault) => Err(fault.into()),
        None => judge::read_answer(problem, bytes).map_err(|error| error.to_string()),
    }
}
