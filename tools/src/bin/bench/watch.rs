//! Notices when the code that a command runs changes during a run. The cases of two programs would
//! otherwise pass for those of one.
//!
//! Only programs and scripts are watched. Any other file that a command names may be one that the
//! solver itself writes, as in `--journal j.csv`. Code that the command does not name as a file
//! goes unnoticed, such as the class in `java Main`, or the program that a wrapper script starts.

use crate::script;
use anyhow::{Result, ensure};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::SystemTime;
use tools::writing;
use walkdir::{DirEntry, WalkDir};

/// A file with one of these extensions is a script, wherever it stands in a command.
const SCRIPT_EXTENSIONS: [&str; 17] = [
    "bash", "bat", "cmd", "dll", "go", "jar", "java", "jl", "js", "lua", "mjs", "php", "pl", "ps1",
    "py", "rb", "sh",
];
/// The file that one of these programs is given is a script, whatever its name.
const INTERPRETERS: [&str; 9] =
    ["bash", "dash", "node", "perl", "pypy", "python", "ruby", "sh", "zsh"];
/// The characters that may stand next to a file's name inside one word of a command, as in `sh -c
/// './sol | tee log'`.
const SEPARATORS: &str = " \t\n;|&<>()'\"=";

/// Detects edits to the programs and scripts that a command names. For each file it holds the
/// contents from before the run, and the size and time of modification at the last check.
pub struct Watch(BTreeMap<PathBuf, (Vec<u8>, Mutex<Stamp>)>);

/// A file's size and its time of modification, or `None` if those cannot be read.
type Stamp = Option<(u64, SystemTime)>;

impl Watch {
    /// Reads the programs and scripts among the `words` of a command.
    pub fn new(words: &[String]) -> Self {
        let mut code = Vec::from_iter(files_named(&words[0]));
        let mut previous = "";
        for name in names_in(words) {
            let is_script = is_interpreter(previous);
            code.extend(files_named(name).filter(|path| is_script || is_code(path)));
            if !name.starts_with('-') {
                previous = name;
            }
        }
        if names_in(words).any(is_cargo) {
            code.extend(rust_sources());
        }
        let with_contents = |path| fs::read(&path).ok().map(|it| (path, (it, Mutex::default())));
        Self(code.into_iter().filter_map(with_contents).collect())
    }

    /// Fails if a watched file is gone, or has other contents. Other solvers are being timed
    /// meanwhile, so a file is read again only if its size or its time of modification has changed.
    pub fn check(&self) -> Result<()> {
        for (path, (contents, stamp)) in &self.0 {
            let now = path.metadata().and_then(|it| Ok((it.len(), it.modified()?))).ok();
            let mut stamp = stamp.lock().unwrap();
            let is_same = now.is_some() && now == *stamp
                || fs::read(path).is_ok_and(|read| read == *contents);
            ensure!(is_same, "{} has changed during the run", path.display());
            *stamp = now;
        }
        Ok(())
    }
}

/// Yields each text in a command that could be a file's name: the parts of each word between
/// `SEPARATORS`, and then the whole word.
fn names_in(words: &[String]) -> impl Iterator<Item = &str> {
    words.iter().flat_map(|word| {
        let parts = word.split(|letter| SEPARATORS.contains(letter));
        parts.filter(move |part| part != word).chain([word.as_str()])
    })
}

/// Yields the file of this name and the program of this name on the `PATH`, as far as they exist.
fn files_named(name: &str) -> impl Iterator<Item = PathBuf> {
    let on_path = which::which(name).ok().filter(|it| !writing::are_same(it, Path::new(name)));
    on_path.into_iter().chain([name.into()]).filter(|path| path.is_file())
}

/// Tells whether a word of a command names cargo.
pub fn is_cargo(word: &str) -> bool {
    Path::new(word).file_stem().is_some_and(|stem| stem == "cargo")
}

/// Lists the Rust files under `src` in each package that holds the current folder. `cargo run`
/// builds those anew for each case.
fn rust_sources() -> Vec<PathBuf> {
    let current = std::env::current_dir().unwrap_or_default();
    let packages = current.ancestors().filter(|folder| folder.join("Cargo.toml").is_file());
    let entries = packages.flat_map(|folder| WalkDir::new(folder.join("src"))).flatten();
    let paths = entries.map(DirEntry::into_path);
    paths.filter(|path| path.extension() == Some("rs".as_ref())).collect()
}

/// Tells whether `word` names one of the `INTERPRETERS`. A version may follow the name, as in
/// `python3.12`.
fn is_interpreter(word: &str) -> bool {
    let stem = Path::new(word).file_stem().unwrap_or_default().to_string_lossy();
    INTERPRETERS.contains(&stem.trim_end_matches(char::is_numeric))
}

/// Tells whether a file is a script by its extension or its `#!` line, or is a binary that may be
/// run. Permission alone does not tell, because some file systems let every file be run.
fn is_code(path: &Path) -> bool {
    let head = script::head(path).unwrap_or_default();
    SCRIPT_EXTENSIONS.iter().any(|known| path.extension() == Some(known.as_ref()))
        || head.starts_with(b"#!")
        || head.contains(&0) && which::which(Path::new(".").join(path)).is_ok()
}
