//! A solver's command, and starting it on an input.

use crate::build::Build;
use crate::execution::{Execution, beginning, shortened};
use crate::process::Process;
use crate::shell::{self, Invocation};
use crate::watch::{Watch, is_cargo};
use crate::{knobs, scratch, script};
use anyhow::{Context, Result, bail};
use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, Mutex};
use std::time::Duration;
use tools::checkout::{self, SOLVER_NAME};
use tools::files;
use tools::generate::{Board, Overrides};

/// The bench shows at most this many different warnings from one solver's stderr.
const MOST_WARNINGS: usize = 5;
/// The longest wait for the trial run in which a tuning build checks its `WALLPLAN_` variables.
const CHECK_PATIENCE: Duration = Duration::from_secs(60);

/// The placeholder in a command that is replaced by the random seed of each repeat.
pub const SEED_MARK: &str = "{solver-seed}";

pub struct Solver {
    /// The solver's name in the report. It is the command as the user wrote it, with any
    /// `WALLPLAN_` variables that it inherits from the environment written in front.
    pub name: String,
    invocation: Invocation,
    /// The build that the command runs, if it names a checkout's folder or has the word `wallplan`.
    pub build: Option<Arc<Build>>,
    pub watch: Watch,
    /// The different warnings that the solver has printed. It stops growing at one more than are
    /// shown.
    warnings: Mutex<HashSet<String>>,
}

/// A solver that is running on one input, with the files that take its output.
pub struct Started<'a> {
    solver: &'a Solver,
    process: Process,
    stdout: File,
    stderr: File,
}

impl Solver {
    /// Makes a solver of each command of one run. Each checkout that they name is built once. Those
    /// are tuning builds if any command sets a knob.
    pub fn for_commands(commands: &[impl AsRef<str>]) -> Result<Vec<Self>> {
        let commands = commands.iter().map(AsRef::as_ref);
        let invocations = commands.clone().map(parse).collect::<Result<Vec<_>>>()?;
        let is_tuning = invocations.iter().any(knobs::are_set_for);
        let mut builds = HashMap::new();
        let mut solvers = Vec::new();
        for (command, mut invocation) in commands.zip(invocations) {
            let mut build = None;
            if let Some((place, word)) = word_for_checkout(&invocation)? {
                if !builds.contains_key(&word) {
                    let root = if word == SOLVER_NAME { checkout::find()? } else { (&word).into() };
                    builds.insert(word.clone(), Arc::new(Build::new(&root, is_tuning)?));
                }
                invocation.words[place] = builds[&word].program.to_string_lossy().into();
                build = Some(builds[&word].clone());
            }
            let mut solver = Self::new(command, invocation, build)?;
            if is_tuning && solver.build.is_some() {
                solver.check_knobs()?;
            }
            solvers.push(solver);
        }
        Ok(solvers)
    }

    fn new(command: &str, invocation: Invocation, build: Option<Arc<Build>>) -> Result<Self> {
        if let Some(fault) = script::fault(&invocation.words[0]) {
            bail!("cannot run {}: {fault}", invocation.words[0]);
        }
        Ok(Self {
            name: knobs::inherited_by(&invocation) + command,
            build,
            watch: Watch::new(&invocation.words),
            warnings: Mutex::default(),
            invocation,
        })
    }

    /// Appends words to the command, without showing them in its name.
    pub fn add_arguments(&mut self, words: &[&str]) {
        self.invocation.words.extend(words.iter().map(|&word| word.into()));
    }

    /// Runs the tuning build without a search, so that a misspelt knob shows before a long run.
    fn check_knobs(&mut self) -> Result<()> {
        self.invocation.words.push("--iterations=0".into());
        let board = Board::generate(0, Overrides::default());
        let mut execution = self.start(&board, None)?.finish(CHECK_PATIENCE)?;
        self.invocation.words.pop();
        execution.ensure_no_crash().with_context(|| format!("`{}` fails", self.name))
    }

    /// Yields each existing file that a word or a variable of the command names. The run must not
    /// write over those.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        let Invocation { variables, words } = &self.invocation;
        let attached = words.iter().filter_map(|word| Some(word.split_once('=')?.1));
        let values = variables.iter().map(|(_, value)| value);
        let names = words.iter().chain(values).map(String::as_str).chain(attached);
        names.map(PathBuf::from).filter(|path| path.is_file())
    }

    /// Starts the solver on `board`. Its stdin, stdout and stderr are files and not pipes, so that
    /// a solver that reads or prints oddly cannot block the bench.
    pub fn start(&self, board: &Board, solver_seed: Option<u32>) -> Result<Started<'_>> {
        self.watch.check()?;
        let stdin = scratch::file(board.to_string().as_bytes())?;
        let (stdout, stderr) = (scratch::file(&[])?, scratch::file(&[])?);
        let mut command = self.command(solver_seed);
        command.stdin(stdin).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
        let process = Process::start(&mut command)?;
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

    /// Makes sure that each repeat gets another seed. A checkout's solver gets `--seed`, unless its
    /// command has that flag. Any other command without `{solver-seed}` gets a warning.
    pub fn prepare_for_repeats(&mut self) {
        let name = &self.name;
        let has_seed = self.invocation.words.iter().any(|word| word.starts_with("--seed"));
        match (name.contains(SEED_MARK), self.build.is_some() && !has_seed) {
            (true, _) => {}
            (_, true) => self.invocation.words.push(format!("--seed={SEED_MARK}")),
            _ => files::warn(format!(
                "`{name}` is repeated as it is: write {SEED_MARK} where it takes a seed"
            )),
        }
    }
}

/// Splits a command into its words. A folder's name needs no quotes if it is the whole command.
fn parse(command: &str) -> Result<Invocation> {
    if Path::new(command).is_dir() {
        return Ok(Invocation { variables: Vec::new(), words: vec![command.into()] });
    }
    shell::parse(command).with_context(|| format!("the command `{command}`"))
}

/// Returns the word of a command that stands for a checkout's solver, and its place. That is a
/// checkout's folder in place of the program, or else the word `wallplan`. After `cargo`, that word
/// is only the name of a package or a binary, as in `cargo run -p wallplan`.
fn word_for_checkout(Invocation { words, .. }: &Invocation) -> Result<Option<(usize, String)>> {
    let own = words.iter().take_while(|word| !is_cargo(word)).position(|word| word == SOLVER_NAME);
    let place = checkout::is_checkout(Path::new(&words[0]))?.then_some(0).or(own);
    Ok(place.map(|place| (place, words[place].clone())))
}

impl Started<'_> {
    pub fn finish(self, patience: Duration) -> Result<Execution> {
        let Self { solver, process, stdout, stderr } = self;
        let mut execution = Execution::of(process, stdout, stderr, patience)?;
        solver.pass_on_warnings(&String::from_utf8_lossy(&beginning(&mut execution.stderr)?));
        Ok(execution)
    }
}
