//! A solver as a process: building it, running it and judging what it prints.

use crate::record::CaseResult;
use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::io::{Seek, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use tools::bound::Bound;
use tools::generate::{Case, Overrides};
use tools::problem::Problem;
use tools::{files, judge, sim};
use wait_timeout::ChildExt;

pub const OWN_NAME: &str = "wallplan";

pub struct Solver {
    words: Vec<String>,
}

pub struct Run {
    /// Absent if the process had to be killed.
    pub status: Option<ExitStatus>,
    time: Duration,
    stdout: File,
    pub stderr: String,
}

impl Solver {
    pub fn new(command: &str) -> Result<Self> {
        let mut words =
            shell_words::split(command).with_context(|| format!("the command `{command}`"))?;
        ensure!(!words.is_empty(), "a solver's command is empty");
        if let Some(word) = words.iter_mut().find(|word| *word == OWN_NAME) {
            *word = build_own_solver()?;
        }
        Ok(Self { words })
    }

    /// Files stand in for pipes, so that a solver that reads or prints oddly cannot block us.
    pub fn run(&self, case: &Case, patience: Duration) -> Result<Run> {
        let (mut stdin, mut stdout, mut stderr) =
            (tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?);
        stdin.write_all(case.to_string().as_bytes())?;
        stdin.rewind()?;
        let mut command = Command::new(&self.words[0]);
        command
            .args(&self.words[1..])
            .stdin(stdin)
            .stdout(stdout.try_clone()?)
            .stderr(stderr.try_clone()?);
        let started = Instant::now();
        let mut child = command.spawn().with_context(|| format!("cannot run {}", self.words[0]))?;
        let status = child.wait_timeout(patience)?;
        let time = started.elapsed();
        if status.is_none() {
            child.kill()?;
            child.wait()?;
        }
        stdout.rewind()?;
        stderr.rewind()?;
        let stderr =
            String::from_utf8_lossy(&files::read_all(stderr).unwrap_or_default()).into_owned();
        Ok(Run { status, time, stdout, stderr })
    }

    pub fn try_case(
        &self,
        seed: u64,
        overrides: Overrides,
        deadline: Duration,
    ) -> Result<CaseResult> {
        let case = Case::generate(seed, overrides);
        let run = self.run(&case, 2 * deadline)?;
        let (score, failure) = run.judge(&case.problem, deadline);
        Ok(CaseResult {
            seed,
            robots: case.problem.robots.len(),
            walls: case.wall_segments,
            lower_bound: Bound::of(&case.problem).total(),
            score,
            seconds: run.time.as_secs_f64(),
            failure,
        })
    }
}

impl Run {
    /// The score of a legal answer, and the reason for a failure.
    fn judge(&self, problem: &Problem, deadline: Duration) -> (Option<usize>, Option<String>) {
        let seconds = self.time.as_secs_f64();
        let answer = match self.status {
            None => Err(format!("killed after {seconds:.2} s")),
            Some(status) if !status.success() => Err(format!(
                "{status}: {}",
                self.stderr.trim().lines().next().unwrap_or("no message")
            )),
            Some(_) => judge::read_answer(problem, &self.stdout)
                .map_err(|error| format!("illegal answer: {error}")),
        };
        let answer = match answer {
            Ok(answer) => answer,
            Err(failure) => return (None, Some(failure)),
        };
        let distance = judge::final_distance(problem, &answer);
        let astray =
            (distance > 0).then(|| format!("robots end {distance} cells from their goals"));
        let late = (self.time >= deadline).then(|| format!("took {seconds:.2} s"));
        (Some(sim::score(answer.commands.len(), distance)), astray.or(late))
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
