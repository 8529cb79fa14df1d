//! What a folder of samples holds: the inputs, and the file with their ceilings.

use crate::text;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// The file that gives inputs their *ceiling*, the highest score that passes the test.
pub const CEILINGS: &str = "ceilings.tsv";

/// The files that Windows and macOS leave in a folder, besides hidden ones, in lower case.
const SYSTEM_FILES: [&str; 5] =
    ["thumbs.db", "ehthumbs.db", "ehthumbs_vista.db", "desktop.ini", "icon\r"];
/// How the names of answers end, and the names of the notes that Windows attaches to a file.
const OTHER_ENDINGS: [&str; 4] = [".out", ".out.txt", "zone.identifier", "encryptable"];

/// Lists the inputs by name. Every file counts as one unless it is known to be something else, so
/// that no sample is ignored without a word.
pub fn inputs(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut inputs = Vec::from_iter(paths.filter(|path| !is_passed_over(path)));
    inputs.sort();
    inputs
}

fn is_passed_over(path: &Path) -> bool {
    let name = name(path).to_lowercase();
    path.is_dir()
        || name.starts_with('.')
        || name == CEILINGS
        || SYSTEM_FILES.contains(&name.as_str())
        || OTHER_ENDINGS.iter().any(|ending| name.ends_with(ending))
}

/// The file's name, as the table and the ceilings' file spell it.
pub fn name(path: &Path) -> String {
    path.file_name().unwrap().to_string_lossy().into()
}

/// Reads a text file in any encoding that the solver takes.
pub fn read_text(path: &Path) -> Result<String, String> {
    let bytes = fs::read(path).map_err(|error| format!("cannot read: {error}"))?;
    text::decode(&bytes).map_err(|error| error.to_string())
}

/// Reads the ceilings by file name. Each line but the heading holds a name, whitespace and a score.
pub fn ceilings(folder: &Path) -> Result<BTreeMap<String, usize>, String> {
    let mut ceilings = BTreeMap::new();
    for (number, line) in (1..).zip(read_text(&folder.join(CEILINGS))?.lines().map(str::trim)) {
        if line.is_empty() || line.split_whitespace().eq(["file", "ceiling"]) {
            continue;
        }
        let Some((name, ceiling)) = parse_ceiling(line) else {
            return Err(format!("line {number}: expected a file and a score: found {line:?}"));
        };
        if ceilings.insert(name.to_owned(), ceiling).is_some() {
            return Err(format!("line {number}: {name} has a ceiling already"));
        }
    }
    Ok(ceilings)
}

fn parse_ceiling(line: &str) -> Option<(&str, usize)> {
    let (name, ceiling) = line.rsplit_once(char::is_whitespace)?;
    Some((name.trim_end(), ceiling.parse().ok()?))
}
