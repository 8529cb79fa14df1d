//! A solver as a process: building it, running it and judging what it prints.

use crate::process::{self, Process};
use crate::script;
use crate::shell::{self, Invocation};
use anyhow::{Context, Result, bail, ensure};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;
use tools::answer::Answer;
use tools::generate::Case;
use tools::problem::Problem;
use tools::text::MEBIBYTE;
use tools::{files, judge, sim};

/// Of a crash's stderr, the lines shown from its start and from its end, and their length.
const FIRST_LINES: usize = 2;
const LAST_LINES: usize = 3;
const LINE_LENGTH: usize = 200;

pub const OWN_NAME: &str = "wallplan";
/// In a command, this stands for the solver seed.
pub const SEED_MARK: &str = "{solver-seed}";

pub struct Solver {
    invocation: Invocation,
    /// Whether it is this workspace's.
    pub is_own: bool,
}

/// A run that is under way.
pub struct Started {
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
        let own = invocation.words.iter_mut().find(|word| *word == OWN_NAME);
        let is_own = own.is_some();
        if let Some(word) = own {
            *word = build_own_solver()?;
        }
        let program = &invocation.words[0];
        if let Some(fault) = script::fault(program) {
            bail!("cannot run {program}: {fault}");
        }
        Ok(Self { invocation, is_own })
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
    pub fn start(&self, case: &Case, solver_seed: Option<u32>) -> Result<Started> {
        let (mut stdin, stdout, stderr) =
            (tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?);
        stdin.write_all(case.to_string().as_bytes())?;
        stdin.rewind()?;
        let mut command = self.command(solver_seed);
        command.stdin(stdin).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
        Ok(Started { process: Process::start(&mut command)?, stdout, stderr })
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
    pub fn prepare_for_repeats(&mut self, name: &str) {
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

impl Started {
    pub fn finish(self, patience: Duration) -> Result<Run> {
        let (status, time) = self.process.finish(patience)?;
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
        let shorten = |line: &&str| {
            line.chars().filter(|letter| !letter.is_control()).take(LINE_LENGTH).collect()
        };
        let lines: Vec<String> = lines.iter().map(shorten).collect();
        Ok(if lines.is_empty() { "no message".into() } else { lines.join(" | ") })
    }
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

/// Returns the path of the binary, wherever cargo is set to put it.
fn build_own_solver() -> Result<String> {
    let build = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
        .args([
            "build",
            "--release",
            "--quiet",
            "--message-format=json-render-diagnostics",
            "-p",
            OWN_NAME,
        ])
        .current_dir(files::workspace())
        .stderr(Stdio::inherit())
        .output()
        .context("cannot run cargo to build the solver")?;
    ensure!(!process::is_interrupted(), process::INTERRUPTED_EARLY);
    ensure!(build.status.success(), "the solver does not build");
    let executable = |line: &str| {
        let message: serde_json::Value = serde_json::from_str(line).ok()?;
        message["executable"].as_str().map(String::from)
    };
    String::from_utf8_lossy(&build.stdout)
        .lines()
        .find_map(executable)
        .context("cargo built no solver")
}
