//! The inputs of a run: generated from seeds, or read from a folder.

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};
use tools::files;
use tools::generate::{Case, Overrides, input_text};
use tools::grid::{Edge, Walls};
use tools::problem::Problem;

/// What Windows and macOS leave in a folder, besides hidden files. In lower case.
const LITTER: [&str; 5] =
    ["thumbs.db", "ehthumbs.db", "ehthumbs_vista.db", "desktop.ini", "icon\r"];
/// The ends of the names under which Windows' alternate streams show up elsewhere.
const STREAMS: [&str; 2] = ["zone.identifier", "encryptable"];

pub enum Input {
    Seed(u64, Overrides),
    File(PathBuf, Box<Problem>),
}

impl Input {
    /// Every file but the system's own, by name. One that is no input is an error.
    pub fn in_folder(folder: &Path) -> Result<Vec<Self>> {
        let entries = folder.read_dir().and_then(|entries| entries.collect::<Result<Vec<_>, _>>());
        let entries = entries.with_context(|| format!("cannot open {}", folder.display()))?;
        let shown = entries.iter().filter(|entry| !is_litter(&entry.file_name().to_string_lossy()));
        let mut paths: Vec<_> =
            shown.map(|entry| entry.path()).filter(|path| !path.is_dir()).collect();
        ensure!(!paths.is_empty(), "{}: no files in the folder", folder.display());
        paths.sort();
        let read = |path: PathBuf| {
            let problem = files::parse(&path, Problem::read)?;
            Ok(Self::File(path, problem.into()))
        };
        paths.into_iter().map(read).collect()
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Seed(..) => None,
            Self::File(path, _) => Some(path),
        }
    }

    pub fn case(&self) -> Case {
        match self {
            Self::Seed(seed, overrides) => Case::generate(*seed, *overrides),
            Self::File(_, problem) => {
                Case { problem: (**problem).clone(), wall_segments: segments(&problem.walls) }
            }
        }
    }

    pub fn source(&self) -> Source {
        match self {
            &Self::Seed(seed, _) => Source::Seed { seed },
            Self::File(path, _) => {
                let file = path.file_name().unwrap_or_default().to_string_lossy().into();
                Source::File { file, digest: digest(&self.case().problem) }
            }
        }
    }
}

fn is_litter(name: &str) -> bool {
    let name = name.to_lowercase();
    name.starts_with('.')
        || LITTER.contains(&&*name)
        || STREAMS.iter().any(|end| name.ends_with(end))
}

/// How a saved run names an input.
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

/// Tells inputs apart, however they were saved or named.
pub fn digest(problem: &Problem) -> String {
    Sha256::digest(input_text(problem))[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}

fn segments(walls: &Walls) -> usize {
    let continues =
        |edge: Edge| edge.line > 0 && walls.contains(Edge { line: edge.line - 1, ..edge });
    Edge::rows().flatten().filter(|&edge| walls.contains(edge) && !continues(edge)).count()
}
