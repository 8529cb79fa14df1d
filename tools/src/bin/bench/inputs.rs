//! The inputs of a run: generated from seeds, or read from files.

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};
use tools::files;
use tools::generate::{Board, Overrides, input_text};
use tools::grid::{Edge, Walls};
use tools::problem::Problem;

/// The lower-case names of the files, other than hidden ones, that Windows and macOS leave in a
/// folder.
const LITTER: [&str; 5] =
    ["thumbs.db", "ehthumbs.db", "ehthumbs_vista.db", "desktop.ini", "icon\r"];
/// Windows attaches data to a file in *alternate streams*. On other systems those show up as files
/// of their own, whose names have one of these endings.
const STREAMS: [&str; 2] = ["zone.identifier", "encryptable"];

/// The file beside the samples that holds the highest score allowed for each of them.
const CEILINGS_FILE: &str = "ceilings.tsv";

/// One input that the solvers are to run on.
pub enum Input {
    Seed(u64, Overrides),
    File(PathBuf, Box<Problem>),
}

impl Input {
    /// Reads the input file at `path`, whatever its name, or the inputs in the folder at `path`.
    pub fn read_all(path: &Path) -> Result<Vec<Self>> {
        let paths = if path.is_dir() { input_files_in(path)? } else { vec![path.into()] };
        let read = |path: PathBuf| {
            let problem = files::parse(&path, Problem::read)?;
            Ok(Self::File(path, problem.into()))
        };
        paths.into_iter().map(read).collect()
    }

    pub fn path(&self) -> Option<&Path> {
        if let Self::File(path, _) = self { Some(path) } else { None }
    }

    pub fn board(&self) -> Board {
        match self {
            Self::Seed(seed, overrides) => Board::generate(*seed, *overrides),
            Self::File(_, problem) => {
                Board { problem: (**problem).clone(), wall_segments: segments(&problem.walls) }
            }
        }
    }

    pub fn digest(&self) -> String {
        digest(&self.board().problem)
    }

    pub fn source(&self) -> Source {
        match self {
            &Self::Seed(seed, _) => Source::Seed { seed },
            Self::File(path, _) => {
                let file = path.file_name().unwrap_or_default().to_string_lossy().into();
                Source::File { file, digest: self.digest() }
            }
        }
    }
}

/// Lists the files in `folder` that are taken for inputs, sorted by name. It says on stderr how
/// many files it passes over, apart from those that an operating system has left there.
fn input_files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = folder.read_dir().and_then(|entries| entries.collect::<Result<Vec<_>, _>>());
    let entries = entries.with_context(|| format!("cannot open {}", folder.display()))?;
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let paths = entries.iter().map(|entry| entry.path());
    let (passed_over, mut inputs): (Vec<_>, Vec<_>) = paths
        .filter(|path| !is_litter(&name(path)) && !path.is_dir())
        .partition(|path| accompanies_inputs(&name(path)));
    if !passed_over.is_empty() {
        let count = passed_over.len();
        let noun = if count == 1 { "file" } else { "files" };
        files::note(format!(
            "passed over {count} {noun} in {}: answers, {CEILINGS_FILE} and a store's damaged \
             files are not inputs",
            folder.display()
        ));
    }
    ensure!(!inputs.is_empty(), "{}: no inputs in the folder", folder.display());
    inputs.sort();
    Ok(inputs)
}

/// Whether a lower-case file name is that of an answer, of the samples' ceilings, or of a damaged
/// file that `--best` has set aside, such as `NAME.out.damaged1.txt`.
fn accompanies_inputs(name: &str) -> bool {
    let stem = name.strip_suffix(".txt").unwrap_or(name);
    let unnumbered = stem.trim_end_matches(|letter: char| letter.is_ascii_digit());
    name == CEILINGS_FILE
        || stem.ends_with(".out")
        || [".in.damaged", ".out.damaged"].iter().any(|end| unnumbered.ends_with(end))
}

/// Whether a lower-case file name is hidden, or one that an operating system leaves behind.
fn is_litter(name: &str) -> bool {
    name.starts_with('.') || LITTER.contains(&name) || STREAMS.iter().any(|end| name.ends_with(end))
}

/// Where an input came from: a seed or a file. A saved run holds this in place of the input itself.
#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "a case needs a seed, or a file and its digest")]
pub enum Source {
    Seed { seed: u64 },
    File { file: String, digest: String },
}

impl Source {
    pub fn name(&self) -> String {
        match self {
            Self::Seed { seed } => format!("seed {seed}"),
            Self::File { file, .. } => file.clone(),
        }
    }

    pub fn file_name(&self) -> String {
        match self {
            Self::Seed { seed } => format!("{seed:04}.txt"),
            Self::File { file, .. } => file.clone(),
        }
    }
}

/// Returns a hash of the input's contents, in 16 hexadecimal digits. It depends neither on the name
/// of the input's file nor on its encoding or whitespace.
pub fn digest(problem: &Problem) -> String {
    Sha256::digest(input_text(problem))[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}

fn segments(walls: &Walls) -> usize {
    let continues =
        |edge: Edge| edge.line > 0 && walls.contains(Edge { line: edge.line - 1, ..edge });
    Edge::rows().flatten().filter(|&edge| walls.contains(edge) && !continues(edge)).count()
}
